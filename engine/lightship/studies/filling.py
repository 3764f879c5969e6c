"""Typing one row of a batch or a sweep into the template."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from lightship.basics.findings import Finding, InputError, error
from lightship.basics.numerals import AmbiguousNumber, decimal_mark, read_number
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.importing.formats.opening import read_grids
from lightship.methods import CATALOGUE
from lightship.methods.variables import VARIABLES
from lightship.ship.model import Row
from lightship.studies.ship_table import NAME, ColumnHeading, ShipRow
from lightship.workbook.layout import AREAS, plain_heading, split_unit
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.small_sheets import is_about_a_draught
from lightship.workbook.reading.tables import read_table, sheets_named
from lightship.workbook.settings import apply_settings, typed_content, unknown_symbols
from lightship.xlsx.book import Book

_AREA_WORDS = ("area", "areas", "a")
_WRONG_UNITS = ("mm", "cm", "ft")


@dataclass(frozen=True)
class Target:
    """A cell of the template. `scale` is 100 where it holds a percentage as a fraction."""

    sheet: str
    row: int
    column: int
    scale: float = 1.0


class Template:
    """What each column of the table means for one template."""

    def __init__(self, book: Book):
        inputs = read_inputs(book)
        self.ship_table = inputs.tables["ship"]
        self._cells = _item_cells(inputs)
        hull = inputs.ship.hull
        follows_curve = any(entry.kind == "section_areas" for entry in inputs.ship.entries)
        self._hull_lcg = _target(inputs, hull, "lcg") if hull and not follows_curve else None
        self._can_follow_curve = follows_curve or hull is not None

    def knows(self, key: str) -> bool:
        return key in (NAME, "areas") or _cell_key(key) in self._cells or not unknown_symbols(self.ship_table, [key])

    def plan(self, headings: list[ColumnHeading]) -> Filling:
        problems = [self._unknown(heading) for heading in headings if not self.knows(heading.key)]
        targets = {}
        for heading in headings:
            found = self._cells.get(_cell_key(heading.key), [])
            if len(found) > 1:
                problems.append(error("studies.ambiguous_item", heading.cell, name=heading.text))
            elif found:
                targets[heading.key] = found[0]
            elif heading.key == "areas" and not self._can_follow_curve:
                problems.append(error("studies.no_hull", heading.cell))
        if problems:
            raise InputError(problems)
        return Filling(targets, self._hull_lcg)

    def _unknown(self, heading: ColumnHeading) -> Finding:
        own = [str(self.ship_table.sheet.value(row, self.ship_table.columns["name"])) for row in self.ship_table.rows]
        known = [".".join(key) for key in self._cells] if "." in heading.key else [NAME, *CATALOGUE, *VARIABLES, *own]
        return error(
            "studies.unknown_column", heading.cell, name=excerpt(heading.text), hint=suggestion(heading.key, known)
        )


def _cell_key(key: str) -> tuple[str, str]:
    item, _, column = key.rpartition(".")
    return fold(item), plain_heading(column)


def _target(inputs: Inputs, row: Row, key: str) -> Target:
    entry, table = row.entries.get(key), inputs.tables[row.part]
    return Target(table.sheet.name, row.number, table.columns[key], entry.scale if entry else 1.0)


def _item_cells(inputs: Inputs) -> dict[tuple[str, str], list[Target]]:
    """By the row's name or symbol, and the column's heading."""
    cells = defaultdict(list)
    for row in inputs.ship.items + inputs.ship.deadweight + inputs.ship.margins:
        for column in inputs.tables[row.part].layout.columns:
            if column.key in row.entries and column.key in inputs.tables[row.part].columns:
                for name in {fold(row.name), *(fold(name) for name, key in row.names.items() if key == "weight")}:
                    for spelling in column.spellings:
                        cells[name, spelling].append(_target(inputs, row, column.key))
    return dict(cells)


@dataclass(frozen=True)
class Filling:
    targets: dict[str, Target]
    hull_lcg: Target | None  # where `section_areas` is typed, when a row brings a curve that nothing follows yet

    def fill(self, book: Book, row: ShipRow, folder: Path) -> dict[str, str]:
        """Returns, for each cell of the workbook that was filled, the key of its column in the table."""
        places = {}
        if "areas" in row.values:
            _write_areas(
                book, _read_areas(folder / str(row.values["areas"]).replace("\\", "/"), row.cells.get("areas", ""))
            )
            if self.hull_lcg:
                _type_into(book, self.hull_lcg, "section_areas")
        for key, value in row.values.items():
            if key in self.targets:
                places[_type_into(book, self.targets[key], value)] = key
        symbols = {key: value for key, value in row.values.items() if key not in (NAME, "areas", *self.targets)}
        return places | apply_settings(book, symbols)


def _type_into(book: Book, target: Target, value: float | str) -> str:
    sheet = book.sheet(target.sheet)
    assert sheet
    sheet.put(target.row, target.column, typed_content(value if isinstance(value, str) else value / target.scale))
    return sheet.address(target.row, target.column)


def _read_areas(path: Path, cell: str) -> list[tuple[float, float]]:
    """Two columns of numbers, x and area, under any titles; among more columns, those so headed."""
    try:
        grid = read_grids(path)[0]
    except InputError as refusal:
        raise InputError(
            error("studies.bad_areas__file", cell, path=path.name, cause=refusal.findings[0].message)
        ) from None
    refusal_of_layout = InputError(error("studies.bad_areas", cell, path=path.name))
    mark = decimal_mark(value for value in grid.values.values() if isinstance(value, str))
    try:
        numbers = {
            at: read_number(value, mark) if isinstance(value, str) else float(value)
            for at, value in grid.values.items()
        }
    except AmbiguousNumber:
        raise refusal_of_layout from None
    columns = sorted({column for (_, column), number in numbers.items() if number is not None})
    top = min((row for (row, _), number in numbers.items() if number is not None), default=0)
    above = max((row for row, _ in grid.values if row < top), default=0)
    headings = {column: split_unit(str(grid.values.get((above, column), ""))) for column in columns}
    x = [column for column, (name, _) in headings.items() if name == "x"]
    area = [column for column, (name, _) in headings.items() if name.partition(" ")[0] in _AREA_WORDS]
    if len(x) == len(area) == 1:
        columns = x + area
    elif len([n for n in columns if (above, n) in grid.values]) > 1:
        raise refusal_of_layout  # headed, but not as x and area: station numbers, perhaps
    if len(columns) != 2 or any(headings[column][1].startswith(_WRONG_UNITS) for column in columns):
        raise refusal_of_layout
    rows = sorted({row for row, column in grid.values if row >= top and column in columns})
    pairs = [(numbers.get((row, columns[0])), numbers.get((row, columns[1]))) for row in rows]
    stations = [(at, size) for at, size in pairs if at is not None and size is not None]
    if len(stations) < max(len(pairs), 2):
        raise refusal_of_layout
    return stations


def _write_areas(book: Book, stations: list[tuple[float, float]]) -> None:
    sheet = next(iter(sheets_named(book, AREAS)), None) or book.add_sheet(AREAS.title)
    if all(cell.is_blank for cell in sheet.cells.values()):
        for number, column in enumerate(AREAS.columns, 1):
            sheet.put(1, number, column.heading)
    problems: list[Finding] = []
    table = read_table(sheet, AREAS, problems)
    if table is None:
        raise InputError(problems)
    columns = table.columns["x"], table.columns["area"]
    of_draughts = [number for number, heading in table.others.items() if is_about_a_draught(heading)]
    for row in table.rows:
        for number in (*columns, *of_draughts):
            sheet.put(row, number, None)
    for row, station in enumerate(stations, table.heading_row + 1):
        for number, value in zip(columns, station, strict=True):
            sheet.put(row, number, value)
