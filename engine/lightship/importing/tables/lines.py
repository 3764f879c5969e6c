"""Reading a table's rows into figures in tonnes and metres."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from statistics import median

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.checks.envelope import LONGEST_SHIP
from lightship.core.mass import AXES
from lightship.importing.tables.columns import SAMPLE_ROWS, Columns
from lightship.importing.tables.figures import SIDES, Figure, Spelled, printed_places, spelled, voted_mark
from lightship.importing.tables.headings import LENGTHS, MOMENTS, WEIGHTS, units_of
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.model import Line
from lightship.importing.tables.products import SCALES, agreement
from lightship.importing.tables.units import (
    IMPERIAL,
    LENGTH_UNITS,
    MASS_UNITS,
    MOMENT_UNITS,
    UNKNOWN,
    unit_called,
    units_declared,
    unknown_unit,
)
from lightship.vocabulary import is_just, plain
from lightship.vocabulary.labels import label_of
from lightship.xlsx.addresses import column_letters
from lightship.xlsx.sheet import Position

FIGURES = (*WEIGHTS, "qty", *LENGTHS, *MOMENTS)


@dataclass(frozen=True)
class Reading:
    """The choices that the headings leave open."""

    marks: dict[str, str] = field(default_factory=dict)  # the decimal mark, by role
    multiply: bool = False  # whether a lone Weight column is for one of Qty


@dataclass(eq=False, slots=True)
class _Draft:
    """What may yet change of a line while its table is read. `as_line` holds the rest."""

    row: int
    name: str
    figures: dict[str, Figure]
    unread: dict[str, tuple[Position, str]]
    as_line: Callable[..., Line]
    derived: frozenset[str] = frozenset()

    def value(self, key: str) -> float:
        return self.figures[key].value if key in self.figures else 0.0

    def finished(self) -> Line:
        return self.as_line(
            row=self.row, name=self.name, figures=self.figures, unread=self.unread, derived=self.derived
        )


class LineReader:
    def __init__(self, layout: Layout, columns: Columns, decimal: str | None, spacing: float | None):
        self.layout, self.page, self.columns, self.of = layout, layout.page, columns, columns.of
        self.lengths = LENGTH_UNITS | ({"frame": spacing} if spacing else {})
        self.doubts: dict[Position, Finding] = {}
        self.cells = {role: self._cells(self.of[role]) for role in FIGURES if role in self.of}
        self.spilled: set[tuple[str, int]] = set()
        for role, column in columns.spills.items():
            more = {
                row: cell
                for row, cell in self._cells(column).items()
                if row not in self.cells[role] or not self.cells[role][row].value()
            }
            self.spilled |= {(role, row) for row in more}
            self.cells[role] |= {
                row: replace(cell, unit="aft") if role == "lcg" else cell for row, cell in more.items()
            }
        self.table_mark = voted_mark(cell for cells in self.cells.values() for cell in cells.values())
        self.marks = {role: decimal or voted_mark(cells.values()) for role, cells in self.cells.items()}
        self.units = {role: columns.units[role] or self._unstated_unit(role) for role in self.cells}
        self._settle_imperial_units()
        for role in [role for role in (*WEIGHTS, *LENGTHS) if self.cells.get(role) and role not in columns.told]:
            self._ask_about_unknown_unit(role)

    def _cells(self, column: int) -> dict[int, Spelled]:
        cells = ((row, spelled(self.page.value(row, column))) for row in self.layout.rows)
        return {row: cell for row, cell in cells if cell and (cell.unit != "frame" or "frame" in self.lengths)}

    def ambiguous(self, role: str) -> list[int]:
        """The rows whose figure could be a thousand times greater, with nothing in the column to tell."""
        cells = self.cells.get(role, {})
        return [] if self.marks.get(role) else [row for row, cell in cells.items() if cell.is_ambiguous]

    def likely_mark(self, role: str) -> str:
        rows = self.ambiguous(role)
        if not rows:
            return self.marks[role] or "."
        typed, other = (",", ".") if "," in self.cells[role][rows[0]].digits else (".", ",")
        unit = self.columns.units[role] or self.cells[role][rows[0]].unit
        if role in LENGTHS:
            return other if unit == "mm" else typed
        shared = self.table_mark or (self.page.decimal_mark if self.page.grid.all_text else None)
        return shared or (other if MASS_UNITS.get(unit, 1) < 0.01 else typed)

    def _unstated_unit(self, role: str) -> str:
        units, cells = units_of(role), self.cells[role]
        remarked = sorted(self.page.units_in_remarks & units.keys())
        agreed = remarked if len({units[unit] for unit in remarked}) == 1 else []
        titled = next((unit for unit in (*units_declared(self.layout.title), *agreed) if unit in units), "")
        if titled or role not in LENGTHS or not cells or any(cell.unit for cell in cells.values()):
            return titled
        mark = self.likely_mark(role)
        sizes = [size for cell in cells.values() if (size := abs(cell.value(mark)))]
        if any(unit in IMPERIAL for unit in self.columns.units.values()):
            return ""
        if len(sizes) < 2 or sum(size > LONGEST_SHIP for size in sizes) < 0.6 * len(sizes):
            return ""
        cell = self.page.address(next(iter(cells)), self.of[role])
        self.doubts[0, self.of[role]] = warning(
            "importing.ambiguous_reading__mm", cell, value=median(sizes), option=self._option(role)
        )
        return "mm"

    def _option(self, role: str) -> str:
        return f"{role}={column_letters(self.of[role])}"

    def _ask(self, wording: str, role: str, row: int = 0, **values: object) -> None:
        """One question for each column: at that row, or else at its heading."""
        layout, column = self.layout, self.of[role]
        headed = (n for n in range(layout.heading_row, layout.top - 1, -1) if self.page.text(n, column))
        cell = self.page.address(row or next(headed, layout.top), column)
        self.doubts[0, column] = warning(f"units.ambiguous_reading__{wording}", cell, **values)

    def _settle_imperial_units(self) -> None:
        """Beside pounds or feet, a bare centre is hardly in metres, and a ton need not be metric."""
        units = self.units
        arm = next((units[role] for role in LENGTHS if units.get(role) in IMPERIAL), "")
        bare = [role for role in LENGTHS if self.cells.get(role) and not units[role]]
        bare = [role for role in bare if not any(cell.unit in self.lengths for cell in self.cells[role].values())]
        is_metric = any(units.get(role) in LENGTH_UNITS for role in LENGTHS)
        if bare and not (arm or is_metric) and any(units.get(role) in IMPERIAL for role in WEIGHTS):
            arm = "ft"
            self._ask("feet", bare[0], option=",".join(f"{self._option(role)}:ft" for role in bare))
        units |= dict.fromkeys(bare, arm)
        for role in [role for role in WEIGHTS if units.get(role) == "ton" and role not in self.columns.told]:
            if (said := self._unstated_unit(role)) in ("lt", "st"):
                units[role] = said
            elif arm:
                self._ask("tons", role, option=self._option(role))

    def _ask_about_unknown_unit(self, role: str) -> None:
        """In the column's heading, in one of its cells, or in the column of units."""
        page, cells, units = self.page, self.cells[role], units_of(role)
        bare = [row for row, cell in cells.items() if cell.unit not in units]
        texts = [(0, unknown_unit(self.layout.headings[self.of[role]].text, units))] if bare else []
        texts += [(row, str(page.value(row, self.of[role]))) for row in bare if cells[row].unit == UNKNOWN]
        if role in WEIGHTS and "unit" in self.of:
            beside = ((row, page.text(row, self.of["unit"])) for row in bare)
            texts += [(row, text) for row, text in beside if plain(text) and unit_called(text) not in units]
        usual, other = ("t", "kg") if role in WEIGHTS else ("m", "ft")
        for row, text in [entry for entry in texts if entry[1] and self.units[role] != "frame"][:1]:
            option = f"{self._option(role)}:{other}"
            self._ask("unit", role, row, text=excerpt(text), unit=self.units[role] or usual, option=option)

    def read(self, reading: Reading) -> list[Line]:
        figures = {role: self._figures(role, reading.marks.get(role) or self.likely_mark(role)) for role in self.cells}
        self._match_unit_weights(figures)
        lines = self._lines(figures)
        self._multiply(lines, reading.multiply)
        for axis in AXES:
            _match_moments(lines, axis, axis in self.of, MOMENT_UNITS.get(self.units.get(f"{axis}_moment", "")))
        for line in lines if "lcg" not in self.of else ():
            _place_between_ends(line)
        return [line.finished() for line in lines]

    def _figures(self, role: str, mark: str) -> dict[int, Figure]:
        cells, grid = self.cells[role], self.page.grid
        units = MASS_UNITS if role in WEIGHTS else self.lengths if role in LENGTHS else {}
        places, usual = printed_places(cells.values(), mark), units.get(self.units[role], 1.0)
        figures = {}
        for row, cell in cells.items():
            column = self.columns.spills[role] if (role, row) in self.spilled else self.of[role]
            unit = cell.unit or (unit_called(self.page.text(row, self.of["unit"])) if "unit" in self.of else "")
            scale, own = 0.01 if (role, cell.unit) == ("qty", "%") else units.get(unit, usual), mark
            if role in LENGTHS and cell.is_ambiguous and abs(cell.value(mark) * scale) > 2 * LONGEST_SHIP:
                own = "," if mark == "." else "."
                values = {"text": cell.digits, "value": cell.value(own), "other": cell.value(mark)}
                self.doubts[row, column] = warning(
                    "importing.ambiguous_number__length", self.page.address(row, column), **values
                )
            decimals, formula = cell.decimals(own), self.page.formula(row, column)
            step = scale * 10.0 ** -max(decimals, places)
            value = cell.value(own) * (SIDES.get(cell.unit, 1.0) if role in LENGTHS else 1.0)
            value = value / 1000 if scale == 1e-3 else value * scale
            text = str(self.page.value(row, column)).strip() if cell.digits and not grid.all_text else ""
            text = "" if cell.unit == "frame" else text
            own_step = step if formula else scale * 10.0**-decimals
            figures[row] = Figure(value, (row, column), step, own_step, text, formula, scale, cell.unit)
        return figures

    def _match_unit_weights(self, figures: dict[str, dict[int, Figure]]) -> None:
        """Where only one of unit weight and total has a unit, their ratio gives the other's."""
        if not {"weight", "unit_weight"} <= figures.keys() or all(self.units[role] for role in WEIGHTS):
            return
        each, whole = ({row: figure.value for row, figure in figures[role].items()} for role in WEIGHTS[::-1])
        qty = {row: figures["qty"][row].value if row in figures.get("qty", {}) else 1.0 for row in each}
        agreeing, rows, scale = agreement(each, qty, whole)
        if scale != 1 and 2 * agreeing > rows:
            role, factor = ("weight", 1 / scale) if self.units["unit_weight"] else ("unit_weight", scale)
            figures[role] = {row: figure.rescaled(factor) for row, figure in figures[role].items()}

    def _lines(self, figures: dict[str, dict[int, Figure]]) -> list[_Draft]:
        page, layout = self.page, self.layout
        gaps = [after - before - 1 for before, after in pairwise(layout.rows[:SAMPLE_ROWS])]
        usual_gap = min(gaps, default=0)
        lines: list[_Draft] = []
        section = group = ""
        opens, previous = True, layout.rows[0] - 1 - usual_gap
        for row in layout.rows:
            gap, previous = row - previous - 1 - usual_gap, row
            own = {role: column[row] for role, column in figures.items() if row in column}
            name, column = self._name(row)
            merge = page.merges.get((row, self.of.get("weight", 0)))
            if merge and merge.top < row and lines and lines[-1].row >= merge.top and "weight" in lines[-1].figures:
                self._add_detail(lines[-1], name, own)
                continue
            unread = self._unread(row, own, column)
            if not own and not unread.keys() & set(WEIGHTS) and not _has_figure(name):
                section, opens = name or section, True
                continue
            self._share_merged(row, own, figures)
            if len(own) == 1 and is_just(section, "row.margin") and not label_of(name):
                name = f"{section}: {name}"
            last_group = group
            if "group" in self.of and column != self.of["group"]:
                group = page.shown_text(row, self.of["group"]) or group
            opens = opens or gap > 0 or bool(lines and group != last_group)
            note = page.text(row, self.of["note"]) if "note" in self.of else ""
            as_line = partial(
                Line, page, column=column, section=section, group=group, opens=opens, gap=max(gap, 0), note=note
            )
            lines.append(_Draft(row, name, own, unread, as_line))
            opens = False
        return lines

    def _name(self, row: int) -> tuple[str, int]:
        """From the column of names; or else any text in the row, as a total's label may be anywhere."""
        page, layout = self.page, self.layout
        column = self.of.get("name")
        if column and (value := page.value(row, column)) is not None:
            return f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split()), column
        if column and (merged := page.shown_text(row, column)):
            return merged, column
        last = max(self.of.values())
        for other in page.cells(row, (layout.names_from or layout).left if not column else layout.left, last):
            text = page.text(row, other)
            if other not in (self.of.get("note"), self.of.get("unit")) and plain(text) and text[0] not in "#=":
                return text, other
        return "", column or layout.left

    def _unread(self, row: int, own: dict[str, Figure], name_column: int) -> dict[str, tuple[Position, str]]:
        unread = {}
        for role in self.cells.keys() - own.keys():
            value = self.page.value(row, self.of[role])
            if value is not None and self.of[role] != name_column:
                text = " ".join(str(value).split())
                if "?" in text or (plain(text) and not is_just(text, "row.empty")) or text[0] == "#":
                    unread[role] = (row, self.of[role]), text
        return unread

    def _share_merged(self, row: int, own: dict[str, Figure], figures: dict[str, dict[int, Figure]]) -> None:
        """One centre may be merged down several items."""
        for role in LENGTHS if self.page.merges else ():
            merge = self.page.merges.get((row, self.of.get(role, 0)))
            if merge and role not in own and merge.top in figures[role]:
                own[role] = figures[role][merge.top]

    def _add_detail(self, line: _Draft, name: str, own: dict[str, Figure]) -> None:
        if name and name not in line.name:
            line.name = f"{line.name}; {name}" if line.name else name
        line.figures.pop("unit_weight", None)
        line.figures.pop("qty", None)
        for role in own.keys() & {*LENGTHS, *MOMENTS}:
            if line.figures.setdefault(role, own[role]).value != own[role].value and role in AXES:
                cell, first = (self.page.address(*figures[role].at) for figures in (own, line.figures))
                self.doubts[own[role].at] = warning("importing.ambiguous_reading__detail", cell, first=first)

    def _multiply(self, lines: list[_Draft], multiply: bool) -> None:
        details = _details_of_one_weight(lines)
        lines[:] = [line for line in lines if line not in details]
        for line in lines:
            figures = line.figures
            if (
                multiply
                and "qty" in figures
                and "weight" in figures
                and not is_just(line.name, "row.total", "row.subtotal")
            ):
                figures["unit_weight"] = figures.pop("weight")
            if "unit_weight" in figures and "weight" not in figures and "weight" not in line.unread:
                each, count = figures["unit_weight"], figures["qty"].value if "qty" in figures else 1.0
                if count != 1 and is_just(line.name, "row.total", "row.subtotal"):
                    continue
                figures["weight"] = each._replace(value=each.value * count, step=each.step * abs(count))
                line.derived |= {"weight"}


def _place_between_ends(line: _Draft) -> None:
    """A strip with only its ends has its weight spread evenly between them."""
    aft, fwd = line.figures.get("aft"), line.figures.get("fwd")
    if aft and fwd and "lcg" not in line.figures and aft.value != fwd.value:
        line.figures["lcg"] = aft._replace(value=(aft.value + fwd.value) / 2, text="", formula="")
        line.derived |= {"lcg"}


def _has_figure(label: str) -> bool:
    """Like "Margin 5 %" or "KG = 5.1", but not a sentence that mentions one."""
    return bool(re.search(r"[=:]\s*[-−]?\d", label) or (re.search(r"\d\s*%", label) and label.count(" ") < 7))


def _details_of_one_weight(lines: list[_Draft]) -> set[_Draft]:
    """Rows with no weight of their own, whose unit weights make up the weight in the row above them."""
    details: set[_Draft] = set()
    for n, head in enumerate(lines):
        end = n + 1
        while "weight" in head.figures and end < len(lines) and lines[end].figures.keys() & WEIGHTS == {"unit_weight"}:
            end += 1
        if end > n + 1:
            made = sum(line.value("unit_weight") * (line.value("qty") or 1) for line in lines[n:end])
            if abs(made - head.value("weight")) <= head.figures["weight"].slack:
                details.update(lines[n + 1 : end])
                head.name = "; ".join(filter(None, (line.name for line in lines[n:end])))
                head.figures.pop("unit_weight", None)
    return details


def _match_moments(lines: list[_Draft], axis: str, has_arm: bool, stated: float | None) -> None:
    """Bring the moments to t·m, by their products or else by their `stated` unit;
    and give an arm to a row that has only its moment."""
    key = f"{axis}_moment"
    weighed = [line for line in lines if key in line.figures and line.value("weight")]
    if not weighed:
        return
    weights, arms, moments = (
        {line.row: line.value(k) for line in weighed[:SAMPLE_ROWS]} for k in ("weight", axis, key)
    )
    arm_scale = next((line.figures[axis].scale for line in weighed if axis in line.figures), 1.0)
    own_scale = weighed[0].figures["weight"].scale * arm_scale
    # The first scale stands where no row bears out any.
    _, _, scale = agreement(weights, arms, moments, (1 / (stated or own_scale), 1 / own_scale, *SCALES))
    for line in lines:
        if key in line.figures:
            line.figures[key] = line.figures[key].rescaled(1 / scale)
    for line in weighed:
        moment, weight = line.figures[key], line.value("weight")
        if axis not in line.figures and axis not in line.unread and (moment.value or not has_arm):
            step = moment.step / abs(weight)
            line.figures[axis] = Figure(moment.value / weight, moment.at, step, step)
            line.derived |= {axis}
