"""A file's sheets as grids to show, with the rows that were counted and the findings on their cells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from lightship.basics.findings import Finding
from lightship.basics.spelling import excerpt
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.xlsx import xlsx_grids
from lightship.importing.tables.answers import Marked
from lightship.importing.tables.figures import is_number
from lightship.importing.tables.options import parse_place
from lightship.language import figure
from lightship.review.checked import Checked, SeenTable
from lightship.review.copies import Copy
from lightship.review.marking import marks_on
from lightship.workbook.own_parts import MARKS, find_page, own_pages
from lightship.xlsx.addresses import Area, a1, column_letters
from lightship.xlsx.sheet import Position, Sheet

# A browser slows down past some tens of thousands of cells. What has a finding is shown first.
_MOST_SHEETS, _MOST_ROWS, _MOST_COLUMNS, _MOST_CELLS = 40, 2000, 40, 40_000
_LAST_ROWS = 20  # always shown, so that a long table's corner can be pointed at
_LONGEST_TEXT = 200


@dataclass
class ShownCell:
    address: str
    text: str
    is_number: bool
    formula: str
    role: str  # "item", "margin", "total" or "load", as its row was read
    findings: list[Finding]
    anchor: str
    span: int = 1  # a lone text runs over the empty cells beside it


@dataclass
class ShownRow:
    number: int
    cells: list[ShownCell]
    role: str
    opens: list[tuple[SeenTable, Area]]  # the tables that start here


@dataclass
class ShownSheet:
    name: str
    index: int
    columns: dict[int, str]  # their letters, by number
    rows: list[ShownRow]
    is_cut: bool
    matters: bool  # something in it was counted or marked


@dataclass
class View:
    sheets: list[ShownSheet] = field(default_factory=list)
    anchors: dict[str, str] = field(default_factory=dict)  # of each place that a finding, table or candidate names
    is_cut: bool = False


class _Viewer:
    def __init__(self, copy: Copy, checked: Checked, marked: Sequence[Marked]):
        self.copy, self.marks, self.room = copy, marks_on(copy, checked), _MOST_CELLS
        self.roles: dict[Sheet, dict[Position, str]] = defaultdict(dict)
        self.tables: dict[tuple[Sheet, int], list[tuple[SeenTable, Area]]] = defaultdict(list)
        self.named: dict[Sheet, dict[Position, list[str]]] = defaultdict(lambda: defaultdict(list))
        self.anchors: dict[str, str] = {}
        seen, candidates = checked.seen, checked.reading.candidates if checked.reading else []
        for role, places in (
            ("total", seen.totals),
            ("load", seen.loads),
            ("margin", seen.margins),
            ("item", seen.items),
        ):
            for sheet, area in filter(None, map(copy.find, places)):
                self.roles[sheet] |= dict.fromkeys(area.positions(), role)
        read = [parse_place(table.place) for table in seen.tables]
        unread = (own for own in marked if not any(own.place.meets(*place) for place in read))
        tables = [*seen.tables, *(SeenTable(0, str(own.place), across=own.across) for own in unread)]
        self.turned: set[tuple[Sheet, int]] = set()
        for table in tables:
            if found := copy.find(table.place):
                self.turned |= {(found[0], row) for row in range(found[1].top, found[1].bottom + 1) if table.across}
                self.tables[found[0], found[1].top].append((table, found[1]))
        places = [own.cell for own in checked.every_finding()] + [own["cell"] for own in candidates]
        for place in places + [table.place for table in tables]:
            if corner := copy.corner(place):
                self.named[corner[0]][corner[1]].append(place)

    def matters(self, sheet: Sheet) -> bool:
        return bool(self.named[sheet] or self.roles[sheet])

    def show(self, sheet: Sheet, grid: Grid) -> ShownSheet:
        named, filled = self.named[sheet], sorted(grid.values)
        columns = sorted({column for _, column in filled})
        rows = list(dict.fromkeys(row for row, _ in filled))
        shown_columns = _first([column for _, column in named] + columns, _MOST_COLUMNS)
        most = min(_MOST_ROWS, self.room // max(len(shown_columns), 1))
        with_figures = [at[0] for at in filled if is_number(grid.values[at])]
        shown_rows = _first(
            [row for row, _ in named] + rows[:_LAST_ROWS] + rows[-_LAST_ROWS:] + with_figures + rows, most
        )
        self.room -= len(shown_rows) * len(shown_columns)
        lines = [self._row(sheet, grid, row, shown_columns) for row in shown_rows]
        is_cut = not (set(rows) <= set(shown_rows) and set(columns) <= set(shown_columns))
        letters = {column: column_letters(column) for column in shown_columns}
        return ShownSheet(self.copy.name_of(sheet), sheet.index, letters, lines, is_cut, self.matters(sheet))

    def _row(self, sheet: Sheet, grid: Grid, row: int, columns: list[int]) -> ShownRow:
        cells: list[ShownCell] = []
        for column in columns:
            position = row, column
            value, places = grid.values.get(position), self.named[sheet].get(position, [])
            anchor = f"s{sheet.index}-{a1(*position)}" if places else ""
            self.anchors |= dict.fromkeys(places, anchor)
            role, findings = self.roles[sheet].get(position, ""), self.marks[sheet].get(position, [])
            if value is None and not anchor and cells and _runs_on(cells[-1]) and not role:
                cells[-1].span += 1
                continue
            formula = (sheet.cells[position].formula or "") if position in grid.formulas else ""
            text = _text(sheet, position, value)
            cells.append(
                ShownCell(
                    a1(*position), text, is_number(value), excerpt(formula, _LONGEST_TEXT), role, findings, anchor
                )
            )
        # Where the items run across, a sign beside the row would say nothing.
        role = next((cell.role for cell in cells if cell.role), "") if (sheet, row) not in self.turned else ""
        return ShownRow(row, cells, role, self.tables.get((sheet, row), []))


def _runs_on(cell: ShownCell) -> bool:
    return not (cell.is_number or cell.role or cell.findings) and len(cell.text) > 20 * cell.span


def _first(numbers: list[int], most: int) -> list[int]:
    return sorted(islice(dict.fromkeys(numbers), most))


def _text(sheet: Sheet, position: Position, value: float | str | bool | None) -> str:
    """A number to three decimals, or three figures if it is small."""
    if not isinstance(value, float):
        return excerpt("" if value is None else str(value), _LONGEST_TEXT)
    is_percent = sheet.book.styles.is_percent(sheet.style_at(position))
    value *= 100 if is_percent else 1
    return figure(round(value, 3) if abs(value) >= 0.1 else float(f"{value:.3g}"), ".15g") + " %" * is_percent


def view_of(copy: Copy, checked: Checked, marked: Sequence[Marked] = ()) -> View:
    """Our own result sheets are left out, unless they have a finding."""
    viewer, book = _Viewer(copy, checked, marked), copy.book
    ours = {*own_pages(book), find_page(book, MARKS)}
    pairs = [
        (sheet, grid)
        for sheet, grid in zip(book.sheets, xlsx_grids(book), strict=True)
        if viewer.matters(sheet) or (grid.values and not sheet.hidden and sheet not in ours)
    ]
    pairs.sort(key=lambda pair: not viewer.matters(pair[0]))
    return View([viewer.show(*pair) for pair in pairs[:_MOST_SHEETS]], viewer.anchors, len(pairs) > _MOST_SHEETS)
