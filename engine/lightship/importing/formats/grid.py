"""A sheet of any file, reduced to what its cells hold."""

from __future__ import annotations

from dataclasses import dataclass, field

from lightship.basics.files import MAX_ROWS
from lightship.basics.findings import Finding, InputError, error
from lightship.xlsx.addresses import Area, a1
from lightship.xlsx.sheet import Position

GridValue = float | str | bool

MAX_CELLS = 3_000_000


@dataclass(eq=False)
class Grid:
    """Rows and columns count from 1. Only filled cells are in `values`, with text as it was typed."""

    name: str
    values: dict[Position, GridValue] = field(default_factory=dict)
    formulas: dict[Position, str] = field(default_factory=dict)  # xls and xlsb files do not tell
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    all_text: bool = False  # a text file, where a number cannot be anything but text
    places: dict[int, str] = field(default_factory=dict)  # of a report's rows, like "page 12"
    findings: list[Finding] = field(default_factory=list)  # on the parts of a report that could not be read
    has_pictures: bool = False

    def address(self, row: int, column: int) -> str:
        return f"{self.name}!{a1(row, column)}"

    def put(self, row: int, column: int, value: GridValue | None) -> None:
        if value is None or (isinstance(value, str) and not value.strip()):
            return
        self.values[row, column] = value
        if len(self.values) > MAX_CELLS:
            raise too_many_cells()

    def refuse_if_too_long(self) -> None:
        if len(self.values) > MAX_ROWS and len({row for row, _ in self.values}) > MAX_ROWS:
            raise too_many_rows(self)


GridCell = tuple[Grid, int, int]


def too_many_rows(grid: Grid) -> InputError:
    return InputError(error("files.too_large__rows", grid.address(MAX_ROWS + 1, 1), limit=MAX_ROWS))


def too_many_cells() -> InputError:
    return InputError(error("grids.too_large__cells", limit=MAX_CELLS))


def unreadable() -> InputError:
    return InputError(error("grids.unreadable_file__damaged"))
