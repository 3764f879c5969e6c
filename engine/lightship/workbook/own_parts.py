"""Telling the sheets, columns and names that `calc` wrote from the user's own."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from lightship.basics.findings import InputError, error
from lightship.language import topic, translations
from lightship.ship.model import FIGURES
from lightship.workbook.layout import FORMAT, RESULT_MARK, InputTable
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellValue
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Position, Sheet

HEADLINE_ROW = 9  # on Summary; it never moves, so the user's formulas may point to it
HEADLINE = {f"lightship_{key}": (HEADLINE_ROW, column) for column, key in enumerate(FIGURES, 2)}
COPY_OF_TEXT = (4, 1)  # where a marked copy says that it is of a text file, and is to be read as one
_SPARE_MARK = "+"  # in earlier versions, the key of an empty row that had formulas ready; now it is a formula
BANNER_ROW = 6  # on the hidden sheet: the lightship in words, which the top of each input sheet shows
_FORMAT_ROW = 3
_BANNER = re.compile(rf"'?_lightship[^!]*!\$B\${BANNER_ROW}")


@dataclass(frozen=True)
class PageKind:
    key: str
    widths: tuple[float, ...]
    landscape: bool = True
    one_page: bool = False
    frozen_rows: int = 0
    grows: bool = False  # it has a column for each group, so all of its width is ours
    hidden: bool = False
    mark: str = "owned"  # the line under its title, by which it is known


SUMMARY = PageKind("summary", (44, 16, 12, 12, 12, 10), landscape=False, one_page=True, frozen_rows=3)
WORKINGS = PageKind("workings", (42, 15, 15, 17, 19, 15, 15, 32), frozen_rows=3)
CURVE = PageKind("curve", (34, *[15] * 10), frozen_rows=3, grows=True)
FLOATING = PageKind("floating", (44, *[15] * 7), frozen_rows=3, grows=True)
CHECKS = PageKind("checks", (10, 18, 100, 24), frozen_rows=5)
STATE = PageKind("state", (30, 20, 20), grows=True, hidden=True)
MARKS = PageKind("marks", (30, 12, 12, 12, 62, 24), mark="checked")
CLASS = PageKind("class", (30, 24, 14, 11, 11, 14, 23, 14, 21, 10, 12, 60), frozen_rows=4, mark="checked")
CLASS_FINDINGS = PageKind("class_findings", (30, 11, 20, 95, 22), frozen_rows=4, mark="checked")


def find_page(book: Book, kind: PageKind) -> Sheet | None:
    """Ours is known by the line under its title: a "Summary" of the user's own is never written over."""
    titles = [title.lower() for title in translations(f"sheets.{kind.key}")]
    for sheet in book.sheets:
        if sheet.name.lower().partition(" (lightship")[0] in titles:
            cell = sheet.first_rows(2).get((2, 1))
            if cell and cell.value in translations(f"sheets.{kind.mark}"):
                return sheet
    return None


def own_pages(book: Book) -> dict[Sheet, PageKind]:
    return {
        sheet: kind for kind in (SUMMARY, WORKINGS, CURVE, FLOATING, CHECKS, STATE) if (sheet := find_page(book, kind))
    }


def state_rows(book: Book, label: str) -> list[tuple[CellValue, CellValue]]:
    """The two values beside each such label on the hidden sheet. Refuses a workbook of a later format."""
    sheet = find_page(book, STATE)
    if sheet is None:
        return []
    number = sheet.value(_FORMAT_ROW, 2)
    if isinstance(number, float) and number > FORMAT:
        raise InputError(error("input.newer_format", found=number, known=FORMAT))
    rows = sorted(row for (row, column), cell in sheet.cells.items() if column == 1 and cell.value == label)
    return [(sheet.value(row, 2), sheet.value(row, 3)) for row in rows]


def own_names(book: Book) -> set[str]:
    """Those that an earlier calc defined, in lower case."""
    return {str(name).lower() for name, _ in state_rows(book, "name")}


@lru_cache(maxsize=1024)
def column_word(heading: str) -> str | None:
    """The entry in the catalogue that one of our headings was made from; None for a heading of the user's."""
    if not heading.startswith(RESULT_MARK):
        return None
    text = heading.removeprefix(RESULT_MARK)
    patterns = [(word, pattern) for word, entry in topic("columns").items() for pattern in entry.values()]
    exact = next((word for word, pattern in patterns if pattern == text), None)
    filled = ((word, pattern.split("{name}")) for word, pattern in patterns if "{name}" in pattern)
    return exact or next((word for word, (start, end) in filled if text.startswith(start) and text.endswith(end)), None)


def result_columns(table: InputTable) -> dict[str, int]:
    return {word: number for number, text in table.others.items() if (word := column_word(text))}


def result_cells(table: InputTable) -> list[Position]:
    """Our results beside the rows, but not what the user has put under them, such as a sum."""
    words, cells = result_columns(table), table.sheet.cells
    ours, key, status = (
        {n for n, text in table.others.items() if column_word(text)},
        words.get("key"),
        words.get("status"),
    )
    old = [at for at in cells if at[1] in ours and at[0] > table.heading_row]
    marked = {at[0] for at in old if at[1] == key and not cells[at].is_blank} if key else set(table.rows)
    spare = {row for row in marked if key and (cells[row, key].formula or cells[row, key].value == _SPARE_MARK)}
    spare -= set(table.rows)
    constant = (key, words.get("group"), words.get("label"), words.get("result"))

    def is_ours(at: Position) -> bool:
        formula = cells[at].formula or ""
        if at[0] in spare:
            return formula.startswith(("IF(", "IFERROR(")) or at[1] in constant or cells[at].is_blank
        return at[0] in marked or (at[1] == status and "lightship calc" in formula)

    return list(filter(is_ours, old))


def banner_cells(table: InputTable) -> list[Position]:
    """Where a new workbook keeps the lightship in view: a placeholder until the first calc, then a formula."""
    return [
        (1, column)
        for column in range(1, 8)
        if (cell := table.sheet.cells.get((1, column)))
        and (cell.value in translations("sheets.banner_waiting") or _BANNER.fullmatch(cell.formula or ""))
    ]


def users_formulas(book: Book, tables: Mapping[str, InputTable]) -> Iterator[Place]:
    pages, inputs = own_pages(book), {table.sheet: table for table in tables.values()}
    for sheet in book.sheets:
        kind = pages.get(sheet)
        if kind and (kind.grows or sheet.xml.stays_within(len(kind.widths))):
            continue
        ours = {*result_cells(inputs[sheet]), *banner_cells(inputs[sheet])} if sheet in inputs else set()
        for at, cell in sheet.cells.items():
            if cell.formula is not None and at not in ours and not (kind and at[1] <= len(kind.widths)):
                yield sheet, *at
