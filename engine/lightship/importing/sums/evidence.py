"""Weighing whether a row with no telling label is the sum of other rows."""

from __future__ import annotations

import string

from lightship.core.mass import total
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import Figure, significant_digits
from lightship.importing.tables.headings import MOMENTS
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import group_named

CONVINCING, DOUBTFUL = 3, 1  # points of evidence
_NEGLIGIBLE = 0.0051  # m; a centre in mm may still have been rounded to the centimetre


def leeway(figure: Figure, steps: float) -> float:
    """How far a total may lie from the sum of printed figures whose roundings add up to `steps`."""
    room = figure.slack + steps / 2
    return min(room, max(figure.step, 0.005 * abs(figure.value))) * 1.000001 if figure.in_whole_units else room


def centre_leeway(figure: Figure, items: list[Line], axis: str, centre: float) -> float:
    """As `leeway`, for a centre: the arms are rounded, and so are the weights that pull on it."""
    placed = [line for line in items if axis in line.figures]
    weight = abs(sum(line.weight for line in placed)) or 1.0
    # A result with decimals was not worked out from arms that had been rounded to the metre.
    rounded = [line for line in placed if figure.in_whole_units or not line.figures[axis].in_whole_units]
    of_arms = sum(abs(line.weight) * line.figures[axis].step for line in rounded) / 2
    of_weights = sum((line.figures["weight"].step * (line.figures[axis].value - centre)) ** 2 for line in placed) ** 0.5
    room = figure.step + (of_arms + of_weights) / weight
    return max(figure.own_step / 2 + (min(room, figure.step / 4) if figure.in_whole_units else room), _NEGLIGIBLE)


def evidence(line: Line, parts: list[Tally], at_an_edge: bool, others_named: bool) -> int:
    """Points for `line` being the sum of `parts`, whose weight it has. Items such as 2, 3 and 5 t earn few."""
    if line.has_centre and all(is_numbered_like(line.name, part.name) for part in parts):
        return 0
    figure = line.figures["weight"]
    items = [item for part in parts for item in part.items]
    miss = abs(figure.value - sum(part.shown for part in parts))
    digits = significant_digits(figure.value) if miss <= 1e-4 * abs(figure.value) else 0
    is_placed = any(item.has_centre for item in items)
    signs = (
        (min(max(digits - 2, 0), 3), True),  # each digit that agrees, from the third on
        (3, bool(group_named(line.name)) and not any(group_named(item.name) for item in items[:50])),
        (2, others_named and not line.name),
        (2, any(part.parts for part in parts)),
        (2 + any(key in MOMENTS for key in line.figures), is_placed and not line.has_centre),
        (1, len(parts) >= 3),
        (1, len(parts) >= 5),
        (1, at_an_edge),
        (-2, len(parts) == 1),
        (-3, "unit_weight" in line.figures),
    )
    by_centres = sum(_points_of_a_centre(line, items, axis) for axis in ("lcg", "vcg")) if line.has_centre else 0
    is_no_chance = digits >= 4 and len(parts) >= 3  # even if the row's centres are wrong
    return sum(points for points, holds in signs if holds) + (max(by_centres, -1) if is_no_chance else by_centres)


def _points_of_a_centre(line: Line, items: list[Line], axis: str) -> int:
    stated, centre = line.figures.get(axis), getattr(total(item.mass for item in items), axis)
    if not stated or centre is None:
        return 0
    room, arms = centre_leeway(stated, items, axis, centre), [a for i in items if (a := i.value(axis)) is not None]
    if abs(stated.value - centre) > room:
        return -2
    is_one_more_in_their_place = len(arms) > 1 and max(arms) == min(arms)
    return 3 if max(arms) - min(arms) > 4 * room else -1 if is_one_more_in_their_place else 0


def is_numbered_like(name: str, other: str) -> bool:
    """True for "Plate 12" and "Plate 9"; false for "Deck 1" and "Deck 1.2"."""
    stem = name.rstrip(string.digits)
    return stem != name and stem == other.rstrip(string.digits)


def is_at_their_centre(line: Line, parts: list[Tally]) -> bool:
    """Whether the row lies within 1 % of the centre of items that are spread about."""
    items = [item for part in parts for item in part.items]
    mass = total(item.mass for item in items)
    pairs = [(line.value(axis), getattr(mass, axis)) for axis in ("lcg", "vcg")]
    spread = len({item.value("lcg") for item in items}) > 2
    return spread and all(own and centre and abs(own - centre) <= 0.01 * abs(centre) for own, centre in pairs)


def adds_the_moments(line: Line, parts: list[Tally]) -> bool:
    for key in line.figures.keys() & set(MOMENTS) if len(parts) > 1 else ():
        figure, above = line.figures[key], [part.line.value(key) or 0.0 for part in parts if part.line]
        if (
            significant_digits(figure.value) >= 4
            and abs(sum(above) - figure.value) <= 1e-5 * abs(figure.value) + figure.step
        ):
            return sum(map(bool, above)) > 1
    return False
