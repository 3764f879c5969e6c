"""The columns that the engine adds to an input sheet, to the right of all that is the user's."""

from __future__ import annotations

from collections.abc import Iterable

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.language import say, translations
from lightship.workbook.layout import RESULT_MARK, InputTable
from lightship.workbook.own_parts import column_word, result_cells, result_columns
from lightship.workbook.writing import looks
from lightship.xlsx.addresses import LAST_ROW, Area, a1
from lightship.xlsx.appearance import set_column
from lightship.xlsx.cells import Cell, CellValue, Formula
from lightship.xlsx.own_row import own_cell, rows_below
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Position
from lightship.xlsx.styles import Style
from lightship.xlsx.tokens import tokenize

MOST_LIVE_STATIONS = 101
FORMULA_WIDTH = 66
_HIDDEN = ("group", "key", "found", "helper")  # each row's own bookkeeping, the same in every row
_CONSTANT = ("group", "key", "label")  # these may hold no formula
_ROOM = 200  # free columns, which are more than we ever add
_WIDTHS = {
    **dict.fromkeys(("lcg_moment", "tcg_moment", "vcg_moment"), 15),
    **dict.fromkeys(("lcg", "tcg", "vcg"), 9),
    **dict.fromkeys(("lcg_formula", "vcg_formula"), 40),
    "source": 60,
    **dict.fromkeys(("formula", "weight_formula"), FORMULA_WIDTH),
    **dict.fromkeys(("status", "label"), 44),
    **dict.fromkeys(("used", "shape"), 15),
    "weight": 11,
}


def spare_rows(part: str, filled: int) -> int:
    """How many empty rows under a table are ready to be filled."""
    return {"items": 20, "sisters": 5, "areas": max(MOST_LIVE_STATIONS - filled, 10)}.get(part, 10)


class ResultColumns:
    """Each is found again by its heading, wherever the user has moved it.

    A key such as ``"unit_weight strip"`` names the heading ``columns.unit_weight`` and fills it in.
    """

    def __init__(self, table: InputTable, keys: Iterable[str]):
        self.table, self.sheet = table, table.sheet
        self.numbers: dict[str, int] = {}
        self._displaced: dict[Position, Cell] = {}
        existing = {text: n for n, text in table.others.items() if column_word(text)}
        self._clear()
        last = self._last_used_column(set(existing.values()))
        keys = ("status", *keys, "key")
        for key in keys:
            word, _, name = key.partition(" ")
            spellings = (RESULT_MARK + text.format(name=name) for text in translations(f"columns.{word}"))
            self.numbers[key] = next((existing.pop(text) for text in spellings if text in existing), 0)
        for key in keys:
            word, _, name = key.partition(" ")
            if not self.numbers[key]:
                vacant = next((text for text in existing if column_word(text) == word), None)
                self.numbers[key] = existing.pop(vacant) if vacant else (last := last + 1)
                set_column(self.sheet, self.numbers[key], _WIDTHS.get(word, 12.5), word in _HIDDEN)
            heading = RESULT_MARK + say(f"columns.{word}", name=name)
            self.sheet.put(table.heading_row, self.numbers[key], heading, looks.COLUMN_HEADING)
        for number in (number for text, number in existing.items() if not self.sheet.is_hidden(number)):
            self.sheet.remove(table.heading_row, number)
        self.spare_rows: list[int] = []
        self.last_row = max(table.rows, default=table.heading_row + 1)

    def _rows_after_ends(self) -> list[int]:
        filled, table = set(self.table.rows), self.table
        ends = [number for number in (table.heading_row, *table.rows) if number + 1 not in filled]
        count = spare_rows(table.layout.key, len(filled))
        return sorted({end + n for end in ends for n in range(1, count + 1) if end + n <= LAST_ROW} - filled)

    def keep_spare_rows(self, formulas: list[Place]) -> None:
        """Take the empty rows in and under the table, as far as the user has nothing in our columns there."""
        last, ours = max(self.table.rows, default=0), self.numbers.values()
        for number in self._rows_after_ends():
            if all(self.is_free(number, key) for key in self.numbers):
                self.spare_rows.append(number)
            elif number > last:
                break
        spare = Area(min(self.spare_rows, default=0), min(ours), max(self.spare_rows, default=0), max(ours))
        if any(self._multiplies(place, spare) for place in formulas):
            self.spare_rows = []
        self.last_row = max([self.last_row, *self.spare_rows])

    def _multiplies(self, place: Place, area: Area) -> bool:
        """A spare row's results are empty texts, on which the user's product of two ranges would fail."""
        formula = place[0].cells[place[1:]].formula or ""
        if "*" not in formula or ":" not in formula:
            return False
        ranges = (token for token in tokenize(formula) if token.kind == "range")
        own = (Area.parse(token.text) for token in ranges if (token.sheet or place[0].name) == self.sheet.name)
        return any(one.bottom >= area.top and one.right >= area.left and one.left <= area.right for one in own)

    def _last_used_column(self, ours: set[int]) -> int:
        """A stray cell far to the right is not waited for."""
        tables = (table.area for table in self.sheet.book.tables if table.sheet is self.sheet)
        used = {column for (_, column), cell in self.sheet.cells.items() if not cell.is_blank}
        used |= {n for area in (*self.sheet.merged, *tables) for n in range(area.left, area.right + 1)} | ours
        start = max(*self.table.columns.values(), *ours)
        return next((n for n in sorted(used) if n >= start and used.isdisjoint(range(n + 1, n + _ROOM))), start)

    def _clear(self) -> None:
        constant = {number for word, number in result_columns(self.table).items() if word in _CONSTANT}
        for position in result_cells(self.table):
            cell = self.sheet.cells[position]
            if cell.formula is None and not cell.is_blank and position[1] not in constant:
                self._displaced[position] = cell
            self.sheet.remove(*position)

    def put(self, row: int, key: str, content: CellValue | Formula, style: Style = looks.COLUMN_FIGURE) -> None:
        position = row, self.numbers[key]
        if (old := self.sheet.cells.get(position)) and not old.is_blank and position not in self.sheet.written:
            self._displaced[position] = old
        self.sheet.put(*position, content, style)

    def formula(self, row: int, key: str, text: str, style: Style = looks.COLUMN_FIGURE) -> None:
        self.put(row, key, Formula(text), style)

    def is_free(self, row: int, key: str) -> bool:
        cell = self.sheet.cells.get((row, self.numbers[key]))
        return cell is None or cell.is_blank

    def cell(self, row: int, key: str) -> str:
        return a1(row, self.numbers[key])

    def typed(self, row: int, key: str) -> str:
        """The user's cell of that row, whatever has been cut and pasted since."""
        return own_cell(self.table.heading_row, self.table.columns[key], row, self.numbers["key"])

    def count_row(self, row: int) -> None:
        """Write what `typed` counts by."""
        self.formula(row, "key", rows_below(self.table.heading_row, self.numbers["key"]), looks.TEXT)

    def typed_span(self, key: str) -> str:
        return self.sheet.span(self.table.heading_row, self.last_row, self.table.columns[key])

    def body(self, key: str) -> str:
        """As `span` without the heading, for arithmetic on a whole column."""
        return self.sheet.span(self.table.heading_row + 1, self.last_row, self.numbers[key])

    def place(self, row: int, key: str) -> Place:
        return self.sheet, row, self.numbers[key]

    def span(self, key: str) -> str:
        """From the heading to the last row, so that deleting the first item does not break it."""
        return self.sheet.span(self.table.heading_row, self.last_row, self.numbers[key])

    def alike(self) -> dict[Position, Position]:
        """The cells of the spare rows, each with the first spare row's. Having no inputs, they give the same."""
        first, *others = self.spare_rows or [0]
        cells, own = self.sheet.cells, (*_CONSTANT, "result")
        columns = [
            n for key, n in self.numbers.items() if key not in own and (cell := cells.get((first, n))) and cell.ours
        ]
        return {(row, n): (first, n) for row in others for n in columns}

    def displaced(self) -> list[Finding]:
        """What the user had typed in these columns, which is now replaced."""
        return [
            warning("input.result_replaced", self.sheet.address(*at), text=excerpt(str(cell.formula or cell.value)))
            for at, cell in sorted(self._displaced.items())
        ]
