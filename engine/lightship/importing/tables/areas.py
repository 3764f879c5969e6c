"""Section-area curves, down two columns or along two rows."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from lightship.basics.findings import Finding, note, warning
from lightship.importing.tables.figures import spelled, voted_mark
from lightship.importing.tables.headings import is_unit, read_heading
from lightship.importing.tables.model import Datum
from lightship.importing.tables.origins import from_aft, origin_named
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import particular_named
from lightship.importing.tables.units import LENGTH_UNITS, unit_called, unit_in
from lightship.vocabulary import mentions, plain
from lightship.xlsx.addresses import Area
from lightship.xlsx.sheet import Position

_FEWEST_STATIONS = 4
_REACH = 8  # how far from the areas their x is looked for
# A midship section, as a share of B × T and of B × D: a catamaran's is slim, and camber or a trunk adds to it.
_SLIMMEST, _FULLEST = 0.1, 1.25
_AREA_UNITS = {f"{unit}2": LENGTH_UNITS[unit] ** 2 for unit in ("mm", "cm", "in", "ft")}


@dataclass(eq=False)
class Curve:
    page: Page
    area: Area
    heading: str  # of its x or stations
    by_station: bool
    points: list[tuple[float, float]]  # x in metres, or the station's number; m²
    skipped: list[Position]  # cells of stations that could not be read

    @property
    def place(self) -> str:
        return f"{self.page.name}!{self.page.range_text(self.area)}"

    def fits(self, symbols: Mapping[str, float]) -> bool:
        """Whether its greatest area could be a section of the hull, up to the waterline or the deck."""
        beam, draught, depth = (symbols.get(name) for name in ("B", "T", "D"))
        greatest, height = max(area for _, area in self.points), depth or (draught and 3 * draught)
        if not beam or not height:
            return True
        return _SLIMMEST * beam * (draught or height / 2) <= greatest <= _FULLEST * beam * height


def find_curves(page: Page, mark: str | None) -> list[Curve]:
    curves = []
    for row, column, text in page.free_texts():
        if (row, column) in page.taken or not mentions(text, "heading.area", "heading.half"):
            continue
        if mentions(text, "heading.not_a_section"):
            continue
        if read_heading(text).role == "area" or plain(text).startswith("semiarea"):
            curve = _curve(page, (row, column), (1, 0), mark) or _curve(page, (row, column), (0, 1), mark)
            if curve:
                page.take(list(range(curve.area.top, curve.area.bottom + 1)), curve.area.left, curve.area.right)
                curves.append(curve)
    return curves


def _moved(at: Position, step: Position, count: int) -> Position:
    return at[0] + step[0] * count, at[1] + step[1] * count


def _neighbours(page: Page, head: Position, side: Position) -> list[Position]:
    """The headings that adjoin the areas' own, nearest first."""
    found = []
    for sign in (-1, 1):
        for n in range(1, _REACH + 1):
            if not page.text(*(at := _moved(head, side, sign * n))):
                break
            found.append((n, at))
    return [at for _, at in sorted(found)]


def _is_waterline(heading: str) -> bool:
    """Areas that go by draught are waterplanes."""
    return (particular_named(heading) or ("",))[0] == "T" and heading != "t"


def _curve(page: Page, head: Position, step: Position, mark: str | None) -> Curve | None:
    neighbours = _neighbours(page, head, (step[1], step[0]))
    roles = {at: read_heading(page.text(*at)).role for at in neighbours}
    if any(_is_waterline(page.text(*at)) for at in neighbours):
        return None
    if {"name", "vcg"} & set(roles.values()) and {"weight", "unit_weight"} & set(roles.values()):
        return None  # spaces with their deck areas
    for wanted in (("lcg", "arm"), ("station",)):
        for other in (at for at in neighbours if roles[at] in wanted):
            if curve := _read(page, head, other, step, mark, by_station=wanted == ("station",)):
                corners = [head, *neighbours, (curve.area.bottom, curve.area.right)]
                rows, columns = [at[0] for at in corners], [at[1] for at in corners]
                curve.area = Area(min(rows), min(columns), max(rows), max(columns))
                return curve
    return None


def _read(
    page: Page, head: Position, other: Position, step: Position, mark: str | None, by_station: bool
) -> Curve | None:
    pairs, skipped, blanks, n = [], [], 0, 0
    labels = [page.text(*other), page.text(*head)]
    last = head
    while blanks < 3:
        n += 1
        places = _moved(other, step, n), _moved(head, step, n)
        x, area = (spelled(page.value(*at)) for at in places)
        blanks = blanks + 1 if all(page.value(*at) is None for at in places) else 0
        if x and area:
            pairs.append((x, area))
            last = places[1]
        elif n == 1 and is_unit(page.text(*places[1])):
            labels = [f"{label} {page.text(*at)}" for label, at in zip(labels, places, strict=True)]
        elif x or (area and mentions(page.text(*places[0]), "origin.ap", "origin.fp")):
            skipped.append(places[bool(x)])
        elif not blanks:
            break
    if len(pairs) < _FEWEST_STATIONS:
        return None
    marks = [
        mark or voted_mark(pair[k] for pair in pairs) or page.decimal_mark or _only_mark(page, last) for k in (0, 1)
    ]
    length = LENGTH_UNITS.get(unit_in(labels[0], LENGTH_UNITS), 1.0)
    words = re.sub(r"\b(?:sq|square) (\w+)", lambda match: f"{unit_called(match[1])}2", plain(labels[1]))
    scale = next((_AREA_UNITS[word] for word in words.split() if word in _AREA_UNITS), 1.0)
    scale *= 2 if mentions(labels[1], "heading.half") or "1 / 2" in plain(labels[1]) else 1
    points = [(x.value(marks[0]) * LENGTH_UNITS.get(x.unit, length), area.value(marks[1]) * scale) for x, area in pairs]
    rising = sum(b[0] >= a[0] for a, b in pairwise(points))
    in_order = max(rising, len(points) - 1 - rising) >= 0.8 * (len(points) - 1) and points[0][0] != points[-1][0]
    steps = {round(abs(b[0] - a[0]), 9) for a, b in pairwise(points)}
    counts_intervals = steps == {1.0} and read_heading(labels[0]).role == "arm" and not unit_in(labels[0], LENGTH_UNITS)
    if not in_order or counts_intervals:  # as the levers of Simpson's rule do
        return None
    return Curve(page, Area(*last, *last), labels[0], by_station, points, skipped)


def _only_mark(page: Page, at: Position) -> str:
    return "," if "," in str(page.value(*at)) else "."


def station_span(numbers: list[float]) -> tuple[float, float]:
    """The stations at the two perpendiculars: 0 and 10 or 20, with any overhang beyond them; or the first and last.

    >>> station_span([-0.5, 0, 10, 20, 20.5]), station_span([1, 6, 11]), station_span([0, 3, 6])
    ((0.0, 20.0), (1, 11), (0, 6))
    """
    first, last = min(numbers), max(numbers)
    if first <= 0:
        return next(((0.0, end) for end in (10.0, 20.0) if end <= last <= 1.1 * end), (max(first, 0), last))
    return first, last


def usable_curve(
    curves: list[Curve], symbols: Mapping[str, float], told: Datum | None, findings: list[Finding]
) -> list[tuple[float, float]]:
    """The first that can be the hull's: x from the aft perpendicular, and the area. Each other gets a finding."""
    for n, curve in enumerate(curves):
        findings += [warning("importing.row_left_out__station", curve.page.address(*at)) for at in curve.skipped]
        points = _placed(curve, symbols.get("Lpp"), told)
        if points is None:
            findings.append(warning("importing.missing_length__areas", curve.place))
        elif min(area for _, area in points) < 0 or not any(area for _, area in points):
            findings.append(warning("importing.table_left_out__areas", curve.place))
        elif not curve.fits(symbols):
            findings.append(warning("importing.table_left_out__size", curve.place, area=max(a for _, a in points)))
        else:
            if curve.by_station:
                aft, forward = station_span([number for number, _ in curve.points])
                findings.append(note("importing.stations_read", curve.place, aft=float(aft), forward=float(forward)))
            findings += [
                warning("importing.table_left_out__curve", c.place, first=curve.place) for c in curves[n + 1 :]
            ]
            return points
    return []


def _placed(curve: Curve, length: float | None, told: Datum | None) -> list[tuple[float, float]] | None:
    """None if that needs an Lpp that nobody gave."""
    xs = [x for x, _ in curve.points]
    centred = min(xs) < -0.3 * max(xs) < 0
    origin = origin_named([curve.heading]) or ((told or "midships") if centred else "ap" if told != "fp" else told)
    if (curve.by_station or origin != "ap") and not length:
        return None
    if curve.by_station:
        aft, forward = station_span(xs)
        xs = [(x - aft) / (forward - aft) * (length or 0.0) for x in xs]
    else:
        xs = [from_aft(x, "fp-forward" if origin == "fp" and sum(xs) < 0 else origin, length or 0.0) for x in xs]
    points = [(round(x, 10), area) for x, (_, area) in zip(xs, curve.points, strict=True)]
    return sorted(points if xs[0] < xs[-1] else points[::-1], key=lambda point: point[0])
