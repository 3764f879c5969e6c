"""From a layout to a table of rows, in tonnes and metres."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, product

from lightship.basics.findings import Finding, note, warning
from lightship.basics.spelling import excerpt
from lightship.core.mass import AXES
from lightship.importing.tables.columns import Columns, choose_columns
from lightship.importing.tables.headings import MOMENTS, WEIGHTS
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.lines import LineReader, Reading
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options
from lightship.importing.tables.stated_centres import centres_among
from lightship.importing.tables.units import MASS_UNITS
from lightship.vocabulary import mentions, plain
from lightship.vocabulary.labels import is_lightship, is_load
from lightship.xlsx.addresses import Area

_MOST_TRIED = 3000  # rows; a longer table is read in the likeliest way alone


class TableReader:
    """`totals_that_hold` counts them among some rows, to choose between two ways of reading those."""

    def __init__(self, options: Options, spacing: float | None, totals_that_hold: Callable[[list[Line]], int]):
        self.options, self._spacing, self._totals_that_hold = options, spacing, totals_that_hold
        self.tables: list[Table] = []

    def read(self, layout: Layout) -> bool:
        columns = choose_columns(layout, self.options, self._spacing) if layout.rows else None
        if columns is None:
            return False
        reader = LineReader(layout, columns, self.options.decimal, self._spacing)
        reading, doubts = self._best_reading(reader)
        lines = reader.read(reading)
        lines = [self._as_told(line, layout) for line in lines] if self.options.rows else lines
        if not any("weight" in line.figures for line in lines):
            return False
        centres, parts = centres_among(lines, layout, reader.units.get("lcg", "")), _by_condition(lines)
        centres = {line: own for line, own in centres.items() if line.told in (None, "total")}
        stated = any(reader.units.get(role) for role in WEIGHTS) or _has_a_column_of_units(layout, columns)
        stated = stated or any(line.figures["weight"].unit for line in lines if "weight" in line.figures)
        doubts = [*columns.findings, *reader.doubts.values(), *doubts, *_unread(layout, columns)]
        for part in parts:
            area = layout.area if len(parts) == 1 else layout.area._replace(top=part[0].row, bottom=part[-1].row)
            title = part[0].section if len(parts) > 1 else layout.title
            guessed = bool(columns.guessed) or columns.contested
            about = guessed, stated, centres, columns.has_two_weights, doubts
            self.tables.append(Table(layout, columns.of, part, area, title, *about, second_columns=columns.spills))
        return True

    def _as_told(self, line: Line, layout: Layout) -> Line:
        row = layout.page.on_sheet(Area(line.row, layout.left, line.row, layout.right))
        kinds = [kind for place, kind in self.options.rows if place.meets(layout.page.name, row)]
        return replace(line, told=kinds[-1]) if kinds else line

    def _best_reading(self, reader: LineReader) -> tuple[Reading, list[Finding]]:
        """Of the ways to read the table, the one that its own totals and moments bear out."""
        columns, layout = reader.columns, reader.layout
        is_marked = bool(layout.marked and layout.marked.columns)  # its Weight is then that of the whole row
        lone = not is_marked and "qty" in columns.of and "weight" in columns.of and "unit_weight" not in columns.of
        lone = lone and any(cell.value() != 1 for cell in reader.cells["qty"].values())
        told = {"qty", "weight"} <= self.options.columns.keys()
        likely = {role: reader.likely_mark(role) for role in (*WEIGHTS, *MOMENTS) if reader.ambiguous(role)}
        ways = [[mark, "," if mark == "." else "."] for mark in likely.values()]
        is_whole = lone and not told and _is_for_the_whole_quantity(layout, columns)
        readings = [
            Reading(dict(zip(likely, marks, strict=True)), multiply)
            for multiply in ([False] if is_whole else [True, False] if lone and not told else [lone])
            for marks in product(*ways)
        ]
        tried = readings if len(readings) > 1 and len(layout.rows) <= _MOST_TRIED else []
        scores = [self._support(reader.read(reading)) for reading in tried] or [0] * len(readings)
        best, *rivals = [reading for reading, score in zip(readings, scores, strict=True) if score == max(scores)]
        doubts = []
        if any(rival.multiply != best.multiply for rival in rivals):
            doubts.append(_quantity_doubt(layout, columns))
        for role in likely.keys() & set(WEIGHTS):
            sure = (
                reader.table_mark
                or (layout.page.grid.all_text and layout.page.decimal_mark)
                or _is_kilos(reader, role, best)
            )
            if not sure and any(rival.marks[role] != best.marks[role] for rival in rivals):
                row = reader.ambiguous(role)[0]
                cell, other = reader.cells[role][row], "," if best.marks[role] == "." else "."
                values = {"text": cell.digits, "value": cell.value(best.marks[role]), "other": cell.value(other)}
                place = layout.page.address(row, columns.of[role])
                doubts.append(
                    warning("importing.ambiguous_number", place, mark={".": "point", ",": "comma"}[other], **values)
                )
        return best, doubts

    def _support(self, lines: list[Line]) -> int:
        points = 0
        for line, axis in product(lines, AXES):
            weight, arm, moment = (line.figures.get(key) for key in ("weight", axis, f"{axis}_moment"))
            if weight and arm and moment and axis not in line.derived and moment.value:
                natural = any(abs(moment.scale / scale - 1) < 1e-9 for scale in (1.0, weight.scale * arm.scale))
                points += natural and abs(weight.value * arm.value - moment.value) <= 0.01 * abs(moment.value)
        return points + 2 * self._totals_that_hold(lines)


def _has_a_column_of_units(layout: Layout, columns: Columns) -> bool:
    """Of mass, that is. A budget has one too, with hours and square metres."""
    rows = layout.rows[:_MOST_TRIED] if "unit" in columns.of else []
    return any(plain(layout.page.text(row, columns.of["unit"])) in MASS_UNITS for row in rows)


def _is_for_the_whole_quantity(layout: Layout, columns: Columns) -> bool:
    """By the heading "Total weight", or by a formula that has multiplied already."""
    page, weight, qty = layout.page, columns.of["weight"], columns.of["qty"]
    multiplied = any(page.refers((row, weight), (row, qty)) for row in layout.rows[:20])
    return multiplied or mentions(layout.headings[weight].text, "row.total")


def _is_kilos(reader: LineReader, role: str, reading: Reading) -> bool:
    """Nobody gives a ship's weights to the gram."""
    cell = reader.cells[role][reader.ambiguous(role)[0]]
    return (cell.unit or reader.units[role]).startswith("k") and reading.marks[role] not in cell.digits


def _quantity_doubt(layout: Layout, columns: Columns) -> Finding:
    cell = layout.page.address(layout.heading_row, columns.of["weight"])
    letters = {role: layout.page.column_name(columns.of[role]) for role in ("weight", "qty")}
    return warning("importing.ambiguous_reading__quantity", cell, **letters)


def _unread(layout: Layout, columns: Columns) -> list[Finding]:
    page = layout.page
    names = [f"{page.column_name(n)} ({excerpt(layout.headings[n].text, 30) or '…'})" for n in columns.unread]
    if not names:
        return []
    cell = page.address(max(layout.heading_row, layout.top), columns.unread[0])
    return [note("importing.unread_cells__columns", cell, columns=excerpt(", ".join(names), 200))]


def _by_condition(lines: list[Line]) -> list[list[Line]]:
    """Loading conditions listed under one set of headings are a table each."""
    parts = [[lines[0]]]
    starts_light = is_lightship(lines[0].name) and any(is_load(line.name) for line in lines)
    for before, line in pairwise(lines):
        again = starts_light and is_lightship(line.name) and any(is_load(other.name) for other in parts[-1])
        if again or (
            line.section != before.section
            and mentions(line.section, "row.condition")
            and (is_load(line.name) or is_lightship(line.name))
        ):
            parts.append([])
        parts[-1].append(line)
    return parts
