"""A table with a row for each ship, from any file that `import` can read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from lightship.basics.files import StrPath
from lightship.basics.findings import Finding, InputError, concerning, error
from lightship.basics.numerals import AmbiguousNumber, decimal_mark, read_number, readings
from lightship.basics.spelling import excerpt, fold
from lightship.importing.formats.opening import Grid, read_grids
from lightship.language import figure
from lightship.methods.catalogue import canonical, known_as, variable
from lightship.methods.ship_types import names_ship_type
from lightship.workbook.layout import RESULT_MARK, split_unit
from lightship.workbook.reading.ship import is_other_unit
from lightship.workbook.reading.tables import HEADING_ROWS
from lightship.xlsx.cells import CellError

NAME = "name"
_NAME_HEADINGS = ("name", "ship", "nombre", "buque", "nome", "navio")
_NOTE_HEADINGS = ("note", "notes", "remarks", "comments", "nota", "notas", "observaciones", "comentarios")
_SUMMARY_ROWS = ("total", "totals", "totales", "sum", "suma", "mean", "average", "media", "promedio")
_TEXT_COLUMNS = (NAME, "areas", "ship_type")


@dataclass(frozen=True)
class ColumnHeading:
    key: str  # the heading without its unit; a known symbol is spelt as the catalogue spells it
    text: str
    cell: str


@dataclass
class ShipRow:
    number: int
    values: dict[str, float | str] = field(default_factory=dict)  # an empty cell has no entry
    cells: dict[str, str] = field(default_factory=dict)
    problems: list[Finding] = field(default_factory=list)

    @property
    def cell(self) -> str:
        return next(iter(self.cells.values()))


@dataclass
class ShipTable:
    headings: list[ColumnHeading]
    rows: list[ShipRow]


def column_key(text: str) -> str:
    """
    >>> column_key(" LPP (m)"), column_key("Nombre"), column_key("Ship type"), column_key("Paint (hull).Qty")
    ('Lpp', 'name', 'ship_type', 'Paint (hull).Qty')
    """
    bare = text.strip()
    if bare.endswith((")", "]")):
        bare = bare[: max(bare.rfind("("), bare.rfind("["), 0)].strip() or bare
    if fold(bare) in _NAME_HEADINGS:
        return NAME
    if fold(bare) == "areas":
        return "areas"
    if names_ship_type(bare):
        return "ship_type"
    underscored = canonical(fold(bare).replace(" ", "_"))
    return underscored if variable(underscored) else bare


def english_key(key: str) -> str:
    """A column keeps its own name in the results, but "Potencia (hp)" must be known for an MCR in the wrong unit."""
    return known_as(fold(key).replace(" ", "_"))


def read_ship_table(path: StrPath, is_known: Callable[[str], bool] = lambda key: False) -> ShipTable:
    """`is_known` recognises further column keys, which helps to tell the headings from a title."""
    with concerning(path):
        return table_in([grid for grid in read_grids(path) if not grid.hidden], is_known)


def table_in(grids: list[Grid], is_known: Callable[[str], bool]) -> ShipTable:
    def score(cells: dict[int, float | str | bool]) -> int:
        keys = (column_key(text) for text in cells.values() if isinstance(text, str))
        return sum(key in _TEXT_COLUMNS or variable(key) is not None or is_known(key) for key in keys)

    by_grid = {grid: _rows_of(grid) for grid in grids}
    candidates = [
        (score(rows[number]), len(rows[number]), grid, number)
        for grid, rows in by_grid.items()
        for number in list(rows)[:HEADING_ROWS]
        if all(isinstance(value, str) and not readings(value) for value in rows[number].values())
    ]
    if not candidates:
        raise InputError(error("studies.no_table"))
    *_, grid, top = max(candidates, key=lambda candidate: candidate[:2])
    return _read(grid, by_grid[grid], top)


def _rows_of(grid: Grid) -> dict[int, dict[int, float | str | bool]]:
    rows: dict[int, dict[int, float | str | bool]] = defaultdict(dict)
    for (row, column), value in sorted(grid.values.items()):
        rows[row][column] = value
    return dict(rows)


def _read(grid: Grid, rows: dict[int, dict[int, float | str | bool]], top: int) -> ShipTable:
    unread = {
        n for n, text in rows[top].items() if str(text).startswith(RESULT_MARK) or fold(str(text)) in _NOTE_HEADINGS
    }
    headings = {
        column: ColumnHeading(column_key(str(text)), str(text).strip(), grid.address(top, column))
        for column, text in rows[top].items()
        if column not in unread
    }
    body = {
        number: {n: value for n, value in cells.items() if n not in unread}
        for number, cells in rows.items()
        if number > top
    }
    problems = _heading_problems(list(headings.values()))
    if not any(body.values()):
        problems.append(error("studies.no_table", grid.address(top + 1, 1)))
    if problems:
        raise InputError(problems)
    texts = {
        column: [
            _without_unit(text, heading.key) for cells in body.values() if isinstance(text := cells.get(column), str)
        ]
        for column, heading in headings.items()
        if heading.key not in _TEXT_COLUMNS
    }
    overall = decimal_mark(text for column in texts.values() for text in column)
    marks = {column: decimal_mark(own) or overall for column, own in texts.items()}
    ships = []
    for number, cells in body.items():
        if cells:
            ships.append(ship := ShipRow(number))
            for column, value in cells.items():
                _read_cell(ship, headings.get(column), value, grid.address(number, column), marks.get(column))
            if fold(name := str(ship.values.get(NAME, ""))) in _SUMMARY_ROWS:
                ship.problems.append(error("studies.total_row", ship.cells[NAME], name=name))
    return ShipTable(list(headings.values()), ships)


def _heading_problems(headings: list[ColumnHeading]) -> list[Finding]:
    problems = []
    first: dict[str, ColumnHeading] = {}
    for heading in headings:
        if (earlier := first.setdefault(heading.key.lower(), heading)) is not heading:
            problems.append(error("input.repeated_column", heading.cell, name=heading.text, first=earlier.cell))
        known, unit = variable(english_key(heading.key)), split_unit(heading.text)[1]
        if known and is_other_unit(known.unit, unit):
            problems.append(error("input.wrong_unit", heading.cell, name=heading.key, unit=known.unit, found=unit))
    return problems


def _read_cell(
    ship: ShipRow, heading: ColumnHeading | None, value: float | str | bool, cell: str, mark: str | None
) -> None:
    if heading is None:
        # Often a decimal comma in a comma-separated file, which shifts every figure after it.
        ship.cells.setdefault("", cell)
        ship.problems.append(error("studies.stray_cell", cell, text=excerpt(str(value))))
        return
    ship.cells[heading.key] = cell
    if isinstance(value, CellError | bool):
        ship.problems.append(error("input.error_value", cell, value=str(value).upper()))
    elif heading.key in _TEXT_COLUMNS:
        ship.values[heading.key] = f"{value:.15g}" if isinstance(value, float) else value.strip()
    elif isinstance(value, float):
        ship.values[heading.key] = value
    else:
        try:
            number = read_number(_without_unit(value, heading.key), mark)
            ship.values[heading.key] = value.strip() if number is None else number
        except AmbiguousNumber as doubt:
            decimal, whole = map(figure, sorted(readings(str(doubt)).values(), key=abs))
            ship.problems.append(error("methods.ambiguous_number", cell, text=value, decimal=decimal, whole=whole))


def _without_unit(text: str, key: str) -> str:
    known = variable(english_key(key))
    unit = known.unit.lower() if known and known.unit != "-" else ""
    return text.strip()[: -len(unit)] if unit and text.strip().lower().endswith(unit) else text


def blame_row(row: ShipRow, findings: list[Finding], places: dict[str, str]) -> list[Finding]:
    """Point each finding at the table's own cell, where it concerns a workbook cell that the row filled."""
    return [replace(found, cell=row.cells[places[found.cell]]) if found.cell in places else found for found in findings]
