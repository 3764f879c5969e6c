"""From a sum to the items that it is made of, each with its factor, its margins and its centre."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

from lightship.basics.findings import Finding, note, warning
from lightship.basics.spelling import excerpt
from lightship.checks.envelope import DATUMS
from lightship.core.mass import AXES, Mass, total
from lightship.importing.sums.links import Links
from lightship.importing.sums.margins import shown_centre
from lightship.importing.sums.tally import Allowance, Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line
from lightship.importing.tables.origins import from_aft
from lightship.language import say

StatedCentre = tuple[Line, Figure]  # a centre, and the row or label that gives it

_SAME_CENTRE = 0.005  # of its distance; a summary's centre is often copied to fewer figures
_LEAST_SHIFT = 0.051  # m
_DEEPEST = 40  # sums that stand for sums
_MOST_OPENED = 4


@dataclass(eq=False)
class Counted:
    line: Line
    places: dict[str, StatedCentre]
    factor: float = 1.0
    margins: tuple[Tally, ...] = ()  # from the outermost in
    under: str = ""  # the name of the outermost row that it counts in place of

    @classmethod
    def of(cls, tally: Tally, factor: float = 1.0, margins: tuple[Tally, ...] = ()) -> Counted:
        """As it stands, whatever it adds."""
        line = tally.line
        assert line
        return cls(line, {axis: (line, line.figures[axis]) for axis in AXES if axis in line.figures}, factor, margins)

    def mass(self, length: float) -> Mass:
        """Without its margins, and with x from the aft perpendicular."""
        lcg, tcg, vcg = (position(axis, self.places[axis], length) if axis in self.places else None for axis in AXES)
        return Mass(self.line.weight * self.factor, lcg, tcg or 0.0, vcg)

    def with_margins(self, length: float) -> Mass:
        mass = self.mass(length)
        for margin in (tally.margin for tally in self.margins if tally.margin):
            mass = mass.scaled(1 + margin.percent / 100).shifted(*shifts_of(margin))
        return mass


def position(axis: str, place: StatedCentre, length: float) -> float:
    return from_aft(place[1].value, place[0].origin, length) if axis == "lcg" else place[1].value


def shifts_of(margin: Allowance) -> tuple[float, float]:
    """Forward and up."""
    return margin.shifts.get("lcg", 0.0) * DATUMS[margin.line.origin][1], margin.shifts.get("vcg", 0.0)


@dataclass
class Count:
    items: list[Counted] = field(default_factory=list)
    summaries: list[Line] = field(default_factory=list)  # rows whose items count in their place
    findings: list[Finding] = field(default_factory=list)

    def mass(self, length: float) -> Mass:
        return total(item.with_margins(length) for item in self.items)


class ItemCounter:
    def __init__(self, links: Links, length: float):
        self._length = length
        self._opened = Counter[Tally]()  # in the present count
        self._depth = 0
        self._repeats: dict[Tally, list[Tally]] = defaultdict(list)
        for tally in links.tallies:
            if tally.source:
                self._repeats[tally.original].append(tally)

    def repeats(self, tally: Tally) -> list[Tally]:
        """The cells elsewhere that give the same weight again."""
        return self._repeats.get(tally.original, [])

    def count(self, root: Tally) -> Count:
        """An item that is added and taken off again does not count."""
        result, merged = Count(), dict[tuple[Line, tuple[Tally, ...]], Counted]()
        self._opened.clear()
        for item in self._items(root, result):
            first = merged.setdefault((item.line, item.margins), item)
            first.factor += item.factor if first is not item else 0.0
        result.items = [item for item in merged.values() if abs(item.factor) > 1e-9]
        return result

    def _items(self, root: Tally, count: Count) -> list[Counted]:
        items: list[Counted] = []
        # A loop, not a recursion: a running total may be thousands of sums deep. -1 marks a tally not yet entered.
        pending: list[tuple[Tally, float, tuple[Tally, ...], int]] = [(root, 1.0, (), -1)]
        while pending:
            tally, factor, margins, start = pending.pop()
            if start >= 0:
                self._lend_centres(tally, items, start)
            elif tally.parts:
                inner = (*margins, tally) if tally.margin else margins
                pending.append((tally, factor, margins, len(items)))
                pending += [(part, factor * tally.times, inner, -1) for part in reversed(tally.parts)]
            elif not tally.source and not tally.centres and tally not in self._repeats:
                items.append(Counted.of(tally, factor, margins))
            else:
                for item in self._in_place_of(tally, count):
                    item.factor, item.margins = item.factor * factor, margins + item.margins
                    items.append(item)
        return items

    def _details(self, source: Tally, count: Count) -> list[Counted]:
        """No items, if the sum lies too deep or is met too often, as in a design spiral: its own figure then counts."""
        self._opened[source] += 1
        if self._depth >= _DEEPEST or self._opened[source] > _MOST_OPENED:
            return []
        self._depth += 1
        items = self._items(source, count)
        self._depth -= 1
        return items

    def _in_place_of(self, tally: Tally, count: Count) -> list[Counted]:
        line, own = tally.line, Count()
        assert line
        details, in_table = self._details(tally.source, own) if tally.source else [], bool(line.table)
        from_tables = sum(bool(item.line.table) for item in details)
        is_difference = any(item.factor < 0 for item in details) and from_tables < len(details) - 1
        is_plain = len(details) == 1 and not details[0].margins
        if not details or is_plain or is_difference or (in_table and not from_tables):
            alone = [Counted.of(tally)]
            if is_plain:
                alone[0].places = details[0].places | alone[0].places
            self._lend_centres(tally, alone, 0)
            return alone
        count.findings += own.findings
        count.summaries += [line, *own.summaries]
        if in_table:
            values = {"name": excerpt(line.name), "weight": line.weight, "where": _where(details)}
            count.findings.append(note("importing.counted_once", line.cell("weight"), **values))
            self._keep_its_centre(tally, details, count.findings)
        for item in details:
            item.under = line.name if in_table or not item.under else item.under
        self._lend_centres(tally, details, 0)
        return details

    def _lend_centres(self, tally: Tally, items: list[Counted], start: int) -> None:
        """Items from a list with no centres take that of their sum, wherever the file gives it."""
        for axis in ("lcg", "vcg"):
            given = (centre_of(other, axis) for other in (tally, tally.original, *self.repeats(tally)))
            place = next(filter(None, given), None)
            lacking = [item for item in items[start:] if axis not in item.places] if place else []
            if not place or not lacking:
                continue
            if len(lacking) < len(items) - start:
                if any(item.line.table and axis in item.line.table.columns for item in lacking):
                    continue  # a gap in a column, which the author must fill
                place = self._remaining_centre(axis, place, items[start:])
            for item in lacking:
                item.places = item.places | {axis: place}

    def _remaining_centre(self, axis: str, place: StatedCentre, items: list[Counted]) -> StatedCentre:
        """Where the items without a centre must lie, for all of them to have the one that is stated."""
        placed = total(item.with_margins(self._length) for item in items if axis in item.places)
        rest = sum(item.with_margins(self._length).weight for item in items if axis not in item.places)
        whole = position(axis, place, self._length) * (placed.weight + rest)
        figure = place[1]._replace(value=(whole - placed.moment(axis)) / (rest or 1.0))
        line = place[0]
        return Line(line.page, line.row, line.name, {}, line.column, derived=frozenset({axis})), figure

    def _keep_its_centre(self, tally: Tally, details: list[Counted], findings: list[Finding]) -> None:
        """A summary's row may put its items elsewhere than they are. With no slip to explain that, it is followed."""
        line, source = tally.line, tally.source
        assert line and source
        mass = total(item.with_margins(self._length) for item in details)
        if not all(part.agrees for part in source.reach()) or abs(mass.weight - line.weight) > 0.005 * abs(line.weight):
            return
        shifts = {}
        for axis in ("lcg", "vcg"):
            figure, centre = line.figures.get(axis), getattr(mass, axis)
            if not figure or centre is None or "/" in figure.formula:  # a quotient is worked out from the items
                continue
            room = max(_SAME_CENTRE * abs(figure.value), figure.own_step, _LEAST_SHIFT)
            stated = (value for part in source.reach() if part.parts or part.source for value in _stated(part, axis))
            shift = position(axis, (line, figure), self._length) - centre
            if abs(shift) > room and not any(abs(value - figure.value) <= figure.slack for value in stated):
                shifts[axis] = shift * (DATUMS[line.origin][1] if axis == "lcg" else 1)
                values = {"name": excerpt(line.name), "axis": say(f"layout.{axis}"), "where": _where(details)}
                findings.append(warning("importing.summary_differs__centre", line.cell(axis), shift=shift, **values))
        moved = replace(Tally.over([source]), margin=Allowance(line, 0.0, shifts))
        for item in details if shifts else ():
            item.margins = (moved, *item.margins)


def centre_of(tally: Tally, axis: str) -> StatedCentre | None:
    if tally.line and axis in tally.line.figures:
        return tally.line, tally.line.figures[axis]
    return next(((line, figure) for own, figure, line in tally.centres if own == axis), None)


def _stated(tally: Tally, axis: str) -> list[float]:
    values = [figure.value for own, figure, _ in tally.centres if own == axis]
    own = shown_centre(tally, axis)
    moment = tally.line.value(f"{axis}_moment") if tally.line and tally.shown else None
    return values + ([] if own is None else [own]) + ([] if moment is None else [moment / tally.shown])


def _where(items: list[Counted]) -> str:
    places = (item.line.table.place if item.line.table else item.line.cell("weight") for item in items)
    return excerpt(", ".join(dict.fromkeys(places)), 100)
