"""Following formulas across a file: from a row to the sum that it stands for, and among labelled cells."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from lightship.core.mass import AXES
from lightship.importing.formats.grid import GridCell
from lightship.importing.sums.by_formula import constant, is_rounded_off, with_factors
from lightship.importing.sums.cells import SHARE, Cells
from lightship.importing.sums.formulas import LARGEST_MARGIN, change_of_unit, is_round, number
from lightship.importing.sums.margins import note_shift
from lightship.importing.sums.tally import Allowance, Structure, Tally, reached_from
from lightship.importing.tables.figures import MASS_UNITS
from lightship.importing.tables.labelled import Labelled
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.stated_centres import axis_labelled, centre_figure
from lightship.vocabulary.labels import label_of

_DEEPEST = 40  # sums of sums
_MULTIPLES = range(2, 51)  # of a list of parts: two sides, or twenty frames
_MOST_DIVISIONS = 5000
_NEARLY_A_THOUSAND = re.compile(r"(?:/\s*(?:100|10000)|\*\s*0\.(?:01|0001))\s*$")


class Links:
    """The tallies of a whole file. Those of labelled cells are made as they are asked for."""

    def __init__(self, structures: dict[Table, Structure], cells: Cells):
        self.cells, self.structures = cells, structures
        everything = (t for own in structures.values() for top in (*own.tops, *own.asides) for t in top.walk())
        self.rows = {tally.line: tally for tally in everything if tally.line and tally.line.table}
        self.loose: dict[GridCell, Tally] = {}
        self.workings: set[Tally] = set()  # that some other weight is worked out from
        self.in_other_unit: list[tuple[Line, Tally, float]] = []  # a formula takes the tally's kg for t, or t for kg
        self.skipped_texts: list[tuple[Line, Tally]] = []  # a formula, and a row of its range that is stored as text
        self._open: set[GridCell] = set()
        self._depths: dict[Tally, int] = {}  # how many labelled formulas lie under each
        self._follow_formulas()

    @property
    def tallies(self) -> list[Tally]:
        return [*self.rows.values(), *self.loose.values()]

    @cached_property
    def every(self) -> list[Tally]:
        """With the sums that no cell shows. This and `above` are for use once all links are made."""
        return list(reached_from([*self.tallies, *(own.whole for own in self.structures.values())]))

    @cached_property
    def _users(self) -> dict[Tally, list[Tally]]:
        users = defaultdict(list)
        for tally in self.every:
            for part in filter(None, (*tally.parts, tally.source)):
                users[part].append(tally)
        return users

    def above(self, tallies: Iterable[Tally], strictly: bool = False) -> set[Tally]:
        """All that take in any of those tallies, at any remove; and unless `strictly`, those themselves."""
        pending = list(tallies)
        found = set() if strictly else set(pending)
        while pending:
            pending += (users := [user for user in self._users.get(pending.pop(), ()) if user not in found])
            found.update(users)
        return found

    def _follow_formulas(self) -> None:
        for structure in self.structures.values():
            for stand_in, cell, factor, line in structure.borrowed:
                stand_in.line, stand_in.parts = (
                    None,
                    self._parts({cell: factor}, 0.0, line) or [constant(line, stand_in.shown)],
                )
        for line, tally in list(self.rows.items()):
            terms = None if tally.parts else self.cells.terms(line)
            if terms:
                self.workings.update(self.rows[row] for row in terms.rows if row in self.rows)
                rest = terms.rest + sum(row.weight * factor for row, factor in terms.rows.items())
                self.link(tally, self._parts(terms.cells, rest, line))
        for cell in self.cells.loose:
            self.tally_at(cell)
        for tally in (tally for structure in self.structures.values() for tally in structure.sums):
            tally.forget()
        self._attach_centres()
        for line, tally in self.rows.items():  # a linked centre beside a sum with a margin may have been shifted
            for axis in ("lcg", "vcg") if tally.source else ():
                if axis in line.figures and line.figures[axis].formula:
                    note_shift(tally.original, axis, line.figures[axis])

    def link(self, tally: Tally, parts: list[Tally]) -> bool:
        """Have an item stand for other tallies, unless it is among them."""
        source = Tally.joining(parts)
        if not parts or tally in source.reach():
            return False
        tally.source = source
        return True

    def tally_at(self, cell: GridCell, scale: float | None = None) -> Tally | None:
        """`scale` serves for a cell that has no unit of its own."""
        line, role = self.cells.role(cell)
        if line in self.rows and (role == "weight" or _is_same(number(cell) * (self.cells.scale(cell) or 1), line)):
            return self.rows[line]
        found = self.cells.label(cell) if role in ("", "weight", "twin") else None
        return self.labelled(found, scale) if found else None

    def labelled(self, found: Labelled, scale: float | None = None) -> Tally:
        cell = found.page.cell(*found.at)
        in_text = bool(found.sentence)
        row, role = self.cells.role(cell)
        if row in self.rows and role == "weight":
            return self.rows[row]
        if cell in self.loose and not in_text:
            return self.loose[cell]
        own = MASS_UNITS.get(found.unit(MASS_UNITS, headed=False)) or (None if in_text else self.cells.scale(cell))
        line = self.cells.loose_line(found, own or scale or 1.0)
        if row and role == "twin" and row in self.rows:  # such as its net weight, beside the one with a margin
            self.workings.add(self.rows[row])
            centres = {axis: row.figures[axis] for axis in AXES if axis in row.figures}
            line = replace(line, name=row.name, table=row.table, figures={**line.figures, **centres})
        self.loose[cell if cell not in self.loose else (cell[0], cell[1], -len(self.loose))] = tally = Tally.of(line)
        summed = self.cells.formulas.sum_in(cell) if len(self._open) < _DEEPEST and not in_text else None
        if summed:
            self._open.add(cell)
            unit = line.figures["weight"].scale
            parts = self._parts({term: k * unit for term, k in summed.terms.items()}, summed.rest * unit, line)
            self._open.discard(cell)
            depth = 1 + max((self._depths.get(own, 0) for part in parts for own in part.walk()), default=0)
            if depth < _DEEPEST and self.link(tally, _rounded_off(parts, line)):
                self._depths[tally] = depth
        return tally

    def _parts(self, terms: dict[GridCell, float], rest: float, line: Line) -> list[Tally]:
        """What a formula adds, with its margins; nothing if it is mostly something else than a sum of weights."""
        added: list[tuple[Tally, float]] = []
        margins: list[Tally] = []
        unit = line.figures["weight"].scale
        for cell, to_tonnes in terms.items():
            tally = None if cell in self._open else self.tally_at(cell, unit * change_of_unit(to_tonnes / unit))
            is_text = isinstance(cell[0].values[cell[1:]], str)  # which the formula skips, and we do not
            if is_text and not (tally and tally.line and tally.line.table):
                continue
            factor = self._factor(line, tally, None if is_text else number(cell), to_tonnes) if tally else 1.0
            if tally and factor == 1 and label_of(tally.name) == "margin" and len(terms) > 1:
                margins.append(tally)
            elif tally and is_round(factor) and abs(factor) >= SHARE and (factor < 2 or factor in _MULTIPLES):
                added.append((tally, factor))
            else:
                rest += to_tonnes * number(cell)
                self.workings.update([tally] if tally else [])
        parts = with_factors(added, line)
        weight = sum(part.shown for part in parts)
        if not parts or weight <= 0 < line.weight or abs(rest) > abs(weight):
            self.workings.update(tally for tally, _ in added)
            return []
        parts += [constant(line, rest)] if abs(rest) > 1e-9 * abs(weight) else []
        for margin in margins:
            parts = self._with_margin(parts, margin)
        return parts

    def _factor(self, line: Line, read: Tally, figure: float | None, to_tonnes: float) -> float:
        """How many times a formula counts what it reads, less any slip of units. `figure` is None for a text."""
        assert read.line
        scale = read.line.figures["weight"].scale
        if figure is None:
            figure = read.shown / scale
            self.skipped_texts.append((line, read))
        factor = to_tonnes * figure / read.shown if read.shown else 1.0
        is_unconverted = to_tonnes == line.figures["weight"].scale != scale and change_of_unit(factor) == 1
        if is_unconverted or _misses_a_zero(line, read, factor):  # such as long tons copied as they are
            self.in_other_unit.append((line, read, factor))
            return 1.0
        if change_of_unit(factor) != 1 and is_round(factor) and (read.parts or read.source):
            self.in_other_unit.append((line, read, change_of_unit(factor)))
            return factor / change_of_unit(factor)
        return factor

    def _with_margin(self, parts: list[Tally], margin: Tally) -> list[Tally]:
        """It is on the parts that its own formula reads, or else on all."""
        assert margin.line
        summed = self.cells.formulas.sum_in(margin.line.key())
        read = {self.tally_at(cell) for cell in summed.terms} if summed else set()
        base = [part for part in parts if part in read] if read <= set(parts) else []
        whole = Tally.over(base or parts)
        if margin.line.has_centre or not 0 < 100 * margin.shown <= LARGEST_MARGIN * whole.shown:
            return [*parts, margin]
        whole.margin = Allowance(margin.line, round(100 * margin.shown / whole.shown, 9))
        whole.shown, whole.step = whole.shown + margin.shown, whole.step + margin.step
        return [whole, *(part for part in parts if base and part not in base)]

    def _attach_centres(self) -> None:
        """A formula anywhere that divides a table's moments by a weight gives the centre of that weight."""
        divisions = [(grid, *at) for grid in self.cells.pages for at, text in grid.formulas.items() if "/" in text]
        for cell in [cell for cell in divisions if self.cells.role(cell)[0] not in self.rows][:_MOST_DIVISIONS]:
            quotient, found = self.cells.formulas.quotient_in(cell), self.cells.label(cell)
            if not quotient or not found or len(quotient[1].terms) > 1 or quotient[1].rest:
                continue
            ((divisor, factor),) = quotient[1].terms.items()
            over = [self.cells.role(other) for other in quotient[0]]
            axes = {role.removesuffix("_moment") for _, role in over} - {"weight", "twin"}
            tally = self.tally_at(divisor)
            if len(axes) != 1 or not axes <= set(AXES) or factor != 1 or not tally or not tally.line:
                continue
            moment = next(line.figures[role] for line, role in over if line and role.startswith(tuple(axes)))
            has_moments = any(role.endswith("_moment") for _, role in over)
            scale = moment.scale / (tally.line.figures["weight"].scale if has_moments else 1.0)
            figure = centre_figure(found.page, found.number, found.at, scale)
            if axis_labelled(found.label) in (*axes, ""):
                tally.centres.append((axes.pop(), figure, Line(found.page, cell[1], found.label, {}, cell[2])))


def _misses_a_zero(line: Line, read: Tally, factor: float) -> bool:
    """Whether it takes kg to t with a zero too few or too many. ``10*B8/1000`` is ten of a thing."""
    own, other = line.figures["weight"], read.line
    if not (other and other.table and other.table.unit_stated and line.table and line.table.unit_stated):
        return False
    is_converted = other.figures["weight"].scale < own.scale and bool(_NEARLY_A_THOUSAND.search(own.formula))
    return is_converted and round(factor, 9) in (0.1, 10)


def _is_same(weight: float, line: Line) -> bool:
    return abs(weight - line.weight) <= 1e-9 * abs(weight)


def _rounded_off(parts: list[Tally], line: Line) -> list[Tally]:
    """A sum that its formula rounds to tens or hundreds has the difference as a margin."""
    whole = Tally.over(parts)
    if not is_rounded_off(whole.shown, line.weight):
        return parts
    return [replace(whole, shown=line.weight, margin=Allowance(line, 100 * line.weight / whole.shown - 100))]
