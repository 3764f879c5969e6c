"""A grid, indexed for searching, with a record of the cells that have been understood."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property

from lightship.importing.formats.grid import Grid, GridCell, GridValue
from lightship.importing.tables.figures import is_number, spelled, voted_mark
from lightship.importing.tables.units import MASS_UNITS, units_declared
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import CENTRE_WORDS
from lightship.xlsx.addresses import Area, column_letters
from lightship.xlsx.sheet import Position
from lightship.xlsx.tokens import tokenize

_LARGEST_MERGE = 5000
_OF_CENTRES = (*CENTRE_WORDS, "row.kg")


class Page:
    """On a `turned` page the sheet's columns are rows. Addresses and cells are always the sheet's own."""

    def __init__(self, grid: Grid, within: Area | None = None, turned: bool = False):
        self.grid, self.name, self.turned = grid, grid.name, turned
        self.title = "" if grid.all_text else grid.name  # a file's name says little of what is in it
        self.rows: dict[int, dict[int, GridValue]] = {}
        cells = ((at, value) for at, value in grid.values.items() if within is None or within.holds(*at))
        for (row, column), value in sorted(((at[::-1], value) for at, value in cells) if turned else cells):
            self.rows.setdefault(row, {})[column] = value
        merged = (area.turned() if turned else area for area in grid.merged if area.size <= _LARGEST_MERGE)
        self.merges = {at: area for area in merged for at in area.positions()}
        self.taken: set[Position] = set()  # by a table or a curve
        self.released: set[Position] = set()  # within a table's columns, but in none of its rows
        self.explained: set[Position] = set()  # figures outside tables that were read
        self._numbers = list(self.rows)

    def cell(self, row: int, column: int) -> GridCell:
        return (self.grid, column, row) if self.turned else (self.grid, row, column)

    def address(self, row: int, column: int) -> str:
        return self.grid.address(*self.cell(row, column)[1:])

    def on_sheet(self, area: Area) -> Area:
        return area.turned() if self.turned else area

    def range_text(self, area: Area) -> str:
        return str(self.on_sheet(area)).replace("$", "")

    def column_name(self, column: int) -> str:
        return str(column) if self.turned else column_letters(column)

    def row_name(self, row: int) -> str:
        return column_letters(row) if self.turned else str(row)

    def formula(self, row: int, column: int) -> str:
        return self.grid.formulas.get((column, row) if self.turned else (row, column), "")

    def refers(self, at: Position, to: Position) -> int:
        """How many times the formula in one cell reads another."""
        ranges = (token for token in tokenize(self.formula(*at)) if token.kind == "range" and not token.prefix)
        return sum(Area.parse(token.text).holds(*self.cell(*to)[1:]) for token in ranges)

    def value(self, row: int, column: int) -> GridValue | None:
        cells = self.rows.get(row)
        return cells.get(column) if cells else None

    def is_number(self, row: int, column: int) -> bool:
        return is_number(self.value(row, column))

    def text(self, row: int, column: int) -> str:
        """The cell's words on one line; empty if it holds a number."""
        return self._texts.get((row, column), "")

    @cached_property
    def _texts(self) -> dict[Position, str]:
        cells = (((row, column), value) for row, own in self.rows.items() for column, value in own.items())
        return {at: " ".join(value.split()) for at, value in cells if isinstance(value, str) and not is_number(value)}

    def shown_text(self, row: int, column: int) -> str:
        """As `text`, but every part of a merged cell has its words."""
        merge = self.merges.get((row, column))
        return self.text(merge.top, merge.left) if merge else self.text(row, column)

    def below(self, row: int, left: int = 1, right: int = 1 << 20, last: int = 1 << 30) -> Iterator[int]:
        """The rows under `row`, down to `last`, that have anything between those columns."""
        for n in range(bisect_right(self._numbers, row), bisect_right(self._numbers, last)):
            if any(left <= column <= right for column in self.rows[self._numbers[n]]):
                yield self._numbers[n]

    def above(self, row: int, count: int) -> list[int]:
        """The nearest filled rows over `row`, going up."""
        end = bisect_left(self._numbers, row)
        return self._numbers[max(end - count, 0) : end][::-1]

    def cells(self, row: int, left: int, right: int) -> dict[int, GridValue]:
        return {column: value for column, value in self.rows.get(row, {}).items() if left <= column <= right}

    def take(self, rows: list[int], left: int, right: int) -> None:
        self.taken.update((row, column) for row in rows for column in self.cells(row, left, right))

    def is_free(self, row: int, column: int) -> bool:
        return (row, column) not in self.taken or (row, column) in self.released

    def is_unread(self, row: int, column: int) -> bool:
        at = row, column
        return at not in self.taken and at not in self.explained and self.is_number(row, column)

    def free_texts(self) -> Iterator[tuple[int, int, str]]:
        return ((*at, text) for at, text in self._texts.items() if at not in self.taken or at in self.released)

    @cached_property
    def units_in_remarks(self) -> set[str]:
        """The units of weights and centres by sentences that stand alone in their row, such as "All masses in kg"."""
        texts = (self.text(row, min(cells)) for row, cells in self.rows.items() if len(cells) == 1)
        return {
            unit
            for text in texts
            if mentions(text, "heading.weight", "unit.lt", "unit.st", *_OF_CENTRES)
            for unit in units_declared(text, in_brackets=False)
            if mentions(text, "unit.lt", "unit.st", *(("heading.weight",) if unit in MASS_UNITS else _OF_CENTRES))
        }

    @cached_property
    def decimal_mark(self) -> str | None:
        texts = (value for cells in self.rows.values() for value in cells.values() if isinstance(value, str))
        return voted_mark(filter(None, map(spelled, texts)))
