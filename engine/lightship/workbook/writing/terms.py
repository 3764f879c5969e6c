"""How the formulas that we write refer to a ship's figures."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from lightship.language import say
from lightship.methods.catalogue import variable
from lightship.methods.spanish_names import spanish_names
from lightship.methods.variables import MAIN_PARTICULARS
from lightship.ship.model import Entry, Row, groups_of
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.symbols import is_the_users, needs_own_cell
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.state import State
from lightship.workbook.writing.type_table import TypeTable
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.references import Place
from lightship.xlsx.tokens import quoted

BLANK = '""'
NO_VALUE = '"–"'  # not an error, since most methods lack inputs in any one workbook


class Offer(NamedTuple):
    """A word such as `section_areas` that a cell may hold in place of a method."""

    kind: str
    place: Place
    description: str
    if_lacking: str


class Wiring:
    """What every part of the written workbook needs to know of the others."""

    def __init__(self, inputs: Inputs, columns: dict[str, ResultColumns], state: State):
        self.inputs, self.ship, self.tables, self.columns = inputs, inputs.ship, inputs.tables, columns
        self.state, self.hidden = state, state.page.sheet
        self.origins: dict[Entry, Place] = {}  # our cell that works out a method, once that is written
        self.offered: dict[str, dict[str, Offer]] = defaultdict(dict)  # by column and word
        self.named: dict[tuple[Row, str], Place] = {}  # the cells that find the figures of an item with a Symbol
        self.settled: dict[Place, CellValue] = {}  # what ironcalc cannot work out, or would be slow to
        self.types = TypeTable(self.hidden, inputs)
        self.particular_of = {row["value"]: row for row in inputs.ship.particulars}
        self.listed = {row.symbol.lower(): row for row in inputs.ship.particulars if has_a_figure(row)}

    def place(self, entry: Entry) -> Place:
        """The cell that holds its value."""
        return self.origins.get(entry) or self.inputs.place(entry)

    def symbol(self, name: str) -> str | None:
        """A symbol in a formula, which gives a text while its Value is empty. None if there is no such symbol."""
        row = self.listed.get(name.lower())
        if row is None:
            return self.ship.binder.symbols.get(name.lower())
        may_be_empty = self.is_named_at_its_value(row) and row["value"].kind == "empty"
        if may_be_empty or any(is_the_users(own, row["value"]) for own in row.names):
            return reference(self.columns["ship"].place(row.number, "used"))
        return list(row.names)[-1]

    @cached_property
    def hull_position(self) -> str:
        """The cell with the hull's place among the rows of Items, counting the heading; 0 if there is no hull."""
        items, hull = self.columns["items"], self.ship.hull
        if "helper rank" not in items.numbers:
            return self.state.note("hull", Formula(str(hull.number - items.table.heading_row + 1 if hull else 0)))
        ranks = items.span("helper rank")
        return self.state.note("hull", Formula(f"IFERROR(MATCH(MIN({ranks}),{ranks},0),0)"))

    def of_hull(self, key: str) -> str:
        """A formula for the hull's name or factor, or its cell in one of our columns."""
        items, hull, otherwise = self.columns["items"], self.ship.hull, "1" if key == "factor" else BLANK
        if key == "factor" and "helper factor" not in items.numbers:
            typed = hull and self.inputs.column(hull[key]) and reference(self.inputs.place(hull[key]))
            return f"IF(ISNUMBER({typed}),{typed},1)" if typed else otherwise
        span = items.typed_span(key) if key == "name" else items.span(key if key in items.numbers else f"helper {key}")
        return f"IF({self.hull_position}=0,{otherwise},INDEX({span},{self.hull_position}))"

    def hull_checksums(self) -> list[str]:
        """Figures of which one moves when an area at a draught, its station or its heading changes."""
        if not self.ship.waterlines:
            return []
        columns, table = self.columns["areas"], self.tables["areas"]
        x, figures = columns.typed_span("x"), []
        for key in self.ship.waterlines:
            heading, areas = (table.heading_row, table.columns[key]), columns.typed_span(key)
            is_same = f"{table.sheet.reference(*heading)}={quoted(str(table.sheet.value(*heading)))}"
            figures.append(f"IF({is_same},SUM({areas})+SUMPRODUCT({areas},{x}),0)")
        return [self.state.note("areas", Formula("+".join(figures)))]

    def is_named_at_its_value(self, row: Row) -> bool:
        """Other names point to the Value used, so that a method may be typed over the number, or the cell emptied.

        A main particular has no method, and Goal Seek needs its own cell. A formula may test an empty cell.
        """
        entry = row["value"]
        if needs_own_cell(entry):
            return False
        if entry.kind == "empty" and not self.inputs.words.isdisjoint(map(str.lower, row.names)):
            return True
        is_main = row.symbol in MAIN_PARTICULARS and entry.kind != "empty"
        return is_main or row.symbol not in spanish_names() or not has_a_figure(row)


def has_a_figure(row: Row) -> bool:
    """Of a row of Ship: now, or once it is filled. The ship's name has none."""
    return bool(row.symbol) and bool(variable(row.symbol) or row["value"].kind != "empty")


def words(key: str, /, **values: object) -> str:
    """A message of `sheets.toml`, as a text in a formula."""
    return quoted(say(f"sheets.{key}", **values))


def group_numbers(rows: list[Row]) -> dict[str, int]:
    """Totals go by number: a criterion made of a group's name would read "*" or ">" as a pattern."""
    return {group: n for n, group in enumerate(groups_of(rows), 1)}


def reference(place: Place) -> str:
    return place[0].reference(place[1], place[2])


def quotient(top: str, bottom: str) -> str:
    """A centre: blank when no weight has one."""
    return f"IF(ABS({bottom})<1E-9,{BLANK},{top}/{bottom})"
