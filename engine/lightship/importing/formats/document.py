"""A report, in Word or PDF, as a series of lines, tables and pictures; and the one grid that shows them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.pasted import with_equations_joined
from lightship.language import say
from lightship.xlsx.addresses import Area

_FIGURE = re.compile(r"[-+−–(≈~]? ?[.,]?\d[\d.,'’ ]*(?:[eE][-+]?\d+)?[)*]? ?(?:%|[^\W\d_]{1,3}[.·]?m?[23²³]?)?|[-–—]")
# Not a sentence such as "Table 3 shows".
_CAPTION = re.compile(r"(?i:tab(?:le|la|leau|elle|ell?a|el|lo|\.)|[cq]uadro|таблица) ?(?:[A-Z]?[-.]?\d+)++(?! [a-z])")
_CONTINUED = re.compile(r"(?i)\bcont(?:inu\w+|\.|'?d\b)|\(suite\)|fortsetzung|lanjutan")
# The Symbol font's signs are stored as private characters. Control characters cannot be put in a workbook.
_PLAIN = {0xF000 + code: chr(code) for code in range(32, 63)} | dict.fromkeys(range(32), " ")
_PLAIN |= {0xF044: "Δ", 0xF0D1: "∇", 0xF0B4: "×", 0xF0D7: "·", 0xF0B7: "•", 0xAD: "-", 0x2010: "-", 0x2011: "-"}
_PLAIN |= {0xFB00 + n: letters for n, letters in enumerate(("ff", "fi", "fl", "ffi", "ffl"))} | {0x200B: ""}
_MOST_HEADING_ROWS = 4


class ReportCell(NamedTuple):
    column: int  # from 0
    text: str
    width: int = 1
    height: int = 1


class ReportRow(NamedTuple):
    cells: list[ReportCell]
    page: int = 0  # a Word file does not tell its pages

    @property
    def has_figures(self) -> bool:
        return any(is_figure(cell.text) for cell in self.cells)


@dataclass
class ReportTable:
    rows: list[ReportRow]
    width: int
    caption: Prose | None = None


class Prose(NamedTuple):
    text: str
    page: int = 0
    warning: str = ""  # the key of a message on why this is no table


class ReportPicture(NamedTuple):
    page: int = 0


Block = ReportTable | Prose | ReportPicture


class CellBox(NamedTuple):
    """A cell by its edges, in any unit."""

    text: str
    left: float
    right: float
    row: int
    height: int = 1


def is_figure(text: str) -> bool:
    return len(text) < 30 and bool(_FIGURE.fullmatch(text))


def is_caption(text: str) -> bool:
    return bool(_CAPTION.match(text))


def plain(text: str) -> str:
    return " ".join(text.translate(_PLAIN).split())


def joined(lines: Iterable[str]) -> str:
    """A cell's lines as one text. Two figures must not be taken for one with a space between its thousands."""
    texts = [line for line in lines if line]
    return ("; " if any(is_figure(a) and is_figure(b) for a, b in pairwise(texts)) else " ").join(texts)


def raised(before: str, text: str) -> str:
    """A superscript as text. A footnote's number must not become one more digit of a figure."""
    return f"^{text}" if before[-1:].isdigit() and re.match(r"[-−–]?\d", text) else text


def table_of(boxes: Sequence[CellBox], tolerance: float, page: int = 0) -> ReportTable:
    """Edges within `tolerance` are one, unless that would leave a cell no column."""
    edges: list[float] = []
    for edge in sorted({edge for box in boxes for edge in (box.left, box.right)}):
        if not edges or edge - edges[-1] > tolerance:
            edges.append(edge)
    rows = [ReportRow([], page) for _ in range(max(box.row for box in boxes) + 1)]
    for box in sorted(boxes, key=lambda box: box.left):
        left, right = bisect_right(edges, box.left), bisect_right(edges, box.right)
        if left == right and tolerance:
            return table_of(boxes, 0, page)
        rows[box.row].cells.append(ReportCell(left - 1, box.text, right - left, box.height))
    return ReportTable(rows, len(edges) - 1)


def as_prose(rows: Iterable[Iterable[str]], page: int) -> list[Prose]:
    """A table whose columns are in doubt, with a warning on its first line."""
    return [Prose(" | ".join(row), page, "" if n else "grids.unclear_columns") for n, row in enumerate(rows)]


def document_grid(blocks: Iterable[Block], name: str) -> Grid:
    """Prose in the first column, and each table under its caption, between blank rows."""
    grid, row, tables = Grid(name, all_text=True), 1, 0
    parts = _with_captions(_with_tables_continued(_with_equations(list(blocks))))
    for n, block in enumerate(parts):
        if isinstance(block, ReportTable):
            tables += 1
            row = _put_table(grid, block, row + ((row - 1) in grid.places), tables) + 1
        elif isinstance(block, ReportPicture):
            grid.has_pictures = True
        else:
            grid.put(row, 1, block.text)
            grid.places[row] = say("grids.on_page", page=block.page) if block.page else ""
            is_pictured = _label(block) and any(
                isinstance(near, ReportPicture) for near in parts[max(n - 1, 0) : n + 2]
            )
            if key := block.warning or ("grids.unread_picture" if is_pictured else ""):
                grid.findings.append(warning(key, grid.address(row, 1), caption=excerpt(block.text, 80)))
            row += 1
    return grid


def _put_table(grid: Grid, table: ReportTable, top: int, number: int) -> int:
    """Returns the row under it."""
    name = _label(table.caption) or say("grids.in_table", number=number)
    rows = [ReportRow([ReportCell(0, table.caption.text)], table.caption.page)] if table.caption else []
    for row, (cells, page) in enumerate(rows + table.rows, top):
        grid.places[row] = say("grids.on_page", page=page) if page else name
        for column, text, width, height in cells:
            grid.put(row, column + 1, text)
            if text and width * height > 1:
                grid.merged.append(Area(row, column + 1, row + height - 1, column + width))
    return top + len(rows) + len(table.rows)


def _label(block: Block | None) -> str:
    """Like "Table 3.1", if this is a table's caption."""
    found = _CAPTION.match(block.text) if isinstance(block, Prose) else None
    return found[0] if found else ""


def _with_equations(blocks: list[Block]) -> list[Block]:
    lines = with_equations_joined([block.text if isinstance(block, Prose) else "" for block in blocks])
    return [
        block._replace(text=line.strip()) if isinstance(block, Prose) else block
        for block, line in zip(blocks, lines, strict=True)
    ]


def _with_captions(blocks: list[Block]) -> list[Block]:
    """A caption between two tables, or a table and a picture, goes the way that most in the document do."""
    captions = {n: block for n, block in enumerate(blocks) if isinstance(block, Prose) and _label(block)}
    shown = {n for n, block in enumerate(blocks) if not isinstance(block, Prose)}
    usual = 1 if sum((n + 1 in shown) - (n - 1 in shown) for n in captions) >= 0 else -1
    taken = set()
    for step in (usual, -usual):
        for n, caption in captions.items():
            if n not in taken and n + step in shown:
                shown.remove(n + step)
                taken.add(n)
                if isinstance(table := blocks[n + step], ReportTable):
                    table.caption = caption
    given = {id(block.caption) for block in blocks if isinstance(block, ReportTable)}
    return [block for block in blocks if id(block) not in given]


def _with_tables_continued(blocks: list[Block]) -> list[Block]:
    """A table that goes on overleaf is made one, without its repeated headings."""
    result: list[Block] = []
    for block in blocks:
        end = len(result)
        while end and isinstance(last := result[end - 1], Prose) and _is_continuation_mark(last):
            end -= 1
        above = result[end - 1] if end else None
        if not isinstance(block, ReportTable):
            result.append(block)
        elif isinstance(above, ReportTable) and _is_overleaf(block, above) and (rest := _rest_of(above, block)):
            above.rows += rest
            del result[end:]
        elif any(_is_stray(block, other) for other in result[-_MOST_HEADING_ROWS:] if isinstance(other, ReportTable)):
            result += as_prose(([cell.text for cell in row.cells] for row in block.rows), block.rows[0].page)
        else:
            result.append(block)
    return result


def _is_overleaf(table: ReportTable, above: ReportTable) -> bool:
    return table.rows[0].page > above.rows[-1].page


def _is_stray(table: ReportTable, above: ReportTable) -> bool:
    """Whether its rows, with no headings, would pass for more of the table above, but in other columns."""
    is_bare = sum(is_figure(cell.text) for cell in table.rows[0].cells) > 1
    return _is_overleaf(table, above) and is_bare and table.width != above.width


def _is_continuation_mark(line: Prose) -> bool:
    return (len(line.text) < 50 or is_caption(line.text)) and bool(_CONTINUED.search(line.text))


def _rest_of(above: ReportTable, table: ReportTable) -> list[ReportRow]:
    """The rows that `table` adds to the one before the page break; none if it is another table."""
    rows = table.rows
    for heading in above.rows[:_MOST_HEADING_ROWS]:
        if rows and rows[0].cells == heading.cells and not heading.has_figures:
            rows = rows[1:]
    first = next((row for row in rows if sum(bool(cell.text) for cell in row.cells) > 1), None)
    return rows if table.width == above.width and (rows is not table.rows or not first or first.has_figures) else []


def placed(findings: Iterable[Finding], grids: Sequence[Grid]) -> list[Finding]:
    """Each finding ends with its page or its table, since a report has no cells that its author could look up."""

    def with_place(finding: Finding) -> Finding:
        name, _, cells = finding.cell.rpartition("!")
        row = re.search(r"\d+", cells)
        place = next((grid.places.get(int(row[0])) for grid in grids if row and grid.name == name), None)
        message = f"{finding.message} ({place})" if place else finding.message
        return replace(finding, message=message, likewise=tuple(map(with_place, finding.likewise)))

    return [with_place(finding) for finding in findings]


def unread_parts(grids: Sequence[Grid], has_weights: bool) -> list[Finding]:
    """Findings on what a report shows that could not be read."""
    found = [finding for grid in grids for finding in grid.findings]
    if not has_weights and not found and any(grid.has_pictures for grid in grids):
        return [warning("grids.unread_picture__any")]
    return found
