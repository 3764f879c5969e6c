"""The grid of a PDF: its prose and its tables, without the headers and footers of its pages."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from lightship.basics.findings import InputError, error, warning
from lightship.importing.formats.document import Block, ReportPicture, document_grid
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.pdf_lines import PrintedLine, lines_of
from lightship.importing.formats.pdf_ruled import with_ruled_tables
from lightship.importing.formats.pdf_unruled import with_unruled_tables

if TYPE_CHECKING:
    from lightship.importing.formats.pdf_pages import Printed

_MARGIN, _WIDE_MARGIN = 0.095, 0.18  # of a page's height; the wide one is for what most pages repeat
_SAME_HEIGHT = 4  # points
_UNDER_HEADINGS = 4.5  # sizes of the type, down to a table's first row
_PAGE_NUMBER = re.compile(r"(?i)[-– ]*(?:p\w*\.? ?)?\d{1,4}(?: ?(?:/|of|de|von) ?\d+)?[-– ]*")


def pdf_grid(data: bytes, name: str) -> Grid:
    from lightship.importing.formats.pdf_pages import printed_pages

    pages = printed_pages(data)
    bodies = _without_furniture(pages)
    if not any(bodies):
        raise InputError(error("grids.unreadable_file__scan"))
    grid = document_grid(_blocks(pages, bodies), name)
    if scanned := [page.number for page in pages if page.is_recognised and page.pictures]:
        grid.findings.append(warning("grids.recognised_text", page=scanned[0]))
    return grid


def _blocks(pages: list[Printed], bodies: list[list[PrintedLine]]) -> Iterator[Block]:
    parts: list[PrintedLine | Block] = []
    for page, lines in zip(pages, bodies, strict=True):
        pictures = [(y, ReportPicture(page.number)) for y in page.pictures if _from_edge(y, page) > _MARGIN]
        found: list[tuple[float, PrintedLine | Block]] = [*with_ruled_tables(lines, page.floors), *pictures]
        parts += [part for _, part in sorted(found, key=lambda own: own[0])]
    for _, run in groupby(parts, key=lambda part: isinstance(part, PrintedLine)):
        group = list(run)
        yield from with_unruled_tables([part for part in group if isinstance(part, PrintedLine)])
        yield from (part for part in group if not isinstance(part, PrintedLine))


def _from_edge(y: float, page: Printed) -> float:
    return min(y - page.top, page.top + page.height - y) / page.height


def _without_furniture(pages: list[Printed]) -> list[list[PrintedLine]]:
    """The lines of each page, less those at its top and foot that number it or that other pages repeat."""
    lines = [list(lines_of(page)) for page in pages]
    marks = {
        line: _marks(line, page)
        for page, own in zip(pages, lines, strict=True)
        for n, line in enumerate(own)
        if _from_edge(line.y, page) < _WIDE_MARGIN and not _is_of_a_table(line, own[max(n - 1, 0) : n + 3])
    }
    repeats = Counter(mark for own in marks.values() for mark in own)

    def is_furniture(line: PrintedLine, page: Printed) -> bool:
        times = max((repeats[mark] for mark in marks.get(line, ())), default=0)
        is_number = bool(_PAGE_NUMBER.fullmatch(line.text))
        if _from_edge(line.y, page) < _MARGIN:
            return times > 1 or (times == 1 and is_number)
        return times > (1 if is_number else max(2, len(pages) / 2))

    return [[line for line in own if not is_furniture(line, page)] for page, own in zip(pages, lines, strict=True)]


def _marks(line: PrintedLine, page: Printed) -> set[tuple[int, str]]:
    """What the same header has in common on another page: its height, and its text but for the page's number."""
    text, height = line.text[:200], round((line.y - page.top) / _SAME_HEIGHT)
    numbers = re.finditer(r"\d{1,4}", text)
    texts = (f"{text[: own.start()]}#{int(own[0]) - page.number}{text[own.end() :]}" for own in numbers)
    return {(height, own) for own in (text, *texts)}


def _is_of_a_table(line: PrintedLine, around: list[PrintedLine]) -> bool:
    """Rows and headings recur at the edges of pages too."""
    rows = (own for own in around if own is not line and abs(own.y - line.y) < _UNDER_HEADINGS * line.size)
    alike = (row.figures and len(row.phrases) <= len(line.phrases) + 1 for row in rows)
    return len(line.figures) > 1 or (len(line.phrases) > 1 and any(alike))
