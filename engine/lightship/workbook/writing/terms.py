"""How the formulas that we write refer to a ship's figures."""

from __future__ import annotations

from collections import defaultdict

from lightship.methods.excel_syntax import number_text
from lightship.ship.model import Entry, Row
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.type_table import TypeTable
from lightship.xlsx.addresses import a1
from lightship.xlsx.cells import CellValue
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Sheet

BLANK = '""'


class Wiring:
    """What every part of the written workbook needs to know of the others."""

    def __init__(self, inputs: Inputs, columns: dict[str, ResultColumns], hidden: Sheet):
        self.inputs, self.ship, self.tables, self.columns = inputs, inputs.ship, inputs.tables, columns
        self.origins: dict[Entry, Place] = {}  # our cell that works out a method, once that is written
        self.offered: dict[str, dict[str, Place]] = defaultdict(dict)  # by column: what else may be typed, and its cell
        self.named: dict[tuple[Row, str], Place] = {}  # the cells that find the figures of an item with a Symbol
        self.settled: dict[Place, CellValue] = {}  # the Status of a long list: slow to work out, and blank after a calc
        self.hidden, self.types = hidden, TypeTable(hidden, inputs)

    def place(self, entry: Entry) -> Place:
        """The cell that holds its value."""
        return self.origins.get(entry) or self.inputs.place(entry)

    def term(self, entry: Entry, default: str | None = None, *, own_row: bool = True) -> str:
        """An entry's value in a formula. With a `default`, the cell may be emptied and filled at will.

        In its `own_row` the reference is relative, so that it follows the row through a sort.
        """
        sheet, row, column = self.inputs.place(entry)
        if not column:
            return default or "NA()"
        cell = a1(row, column) if own_row else sheet.reference(row, column)
        if entry in self.origins:
            default = reference(self.origins[entry])
        elif entry.typed_as_text:
            default = number_text(entry.number or 0.0)
        value = cell if entry.scale == 1 else f"{cell}*{number_text(entry.scale)}"
        return value if default is None else f"IF(ISNUMBER({cell}),{value},{default})"

    @property
    def items_in_place(self) -> str:
        """A formula, true while every item has the row, the group and the kind of LCG that the last calc saw."""
        items = self.columns["items"]
        return f"SUM({items.span('state')})=0" if "state" in items.numbers else "TRUE"


def reference(place: Place) -> str:
    return place[0].reference(place[1], place[2])


def quotient(top: str, bottom: str) -> str:
    """A centre: blank when no weight has one."""
    return f"IF(ABS({bottom})<1E-9,{BLANK},{top}/{bottom})"
