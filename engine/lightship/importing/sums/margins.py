"""Recognising a margin, on the weight and on the centres."""

from __future__ import annotations

import re

from lightship.importing.sums.evidence import centre_leeway
from lightship.importing.sums.formulas import LARGEST_MARGIN
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.headings import read_heading
from lightship.importing.tables.model import Line
from lightship.vocabulary import plain

_PERCENTAGE = re.compile(r"(\d+(?:[.,]\d+)?)\s*%|%(\d+(?:[.,]\d+)?)")  # Turkish puts the sign first


def announced_percent(line: Line) -> float | None:
    """The percentage in the row's label; or, if it has no weight, in any other of its cells."""
    others = () if "weight" in line.figures else line.page.rows[line.row].values()
    match = next(filter(None, (_PERCENTAGE.search(t) for t in (line.name, *others) if isinstance(t, str))), None)
    return float((match[1] or match[2]).replace(",", ".")) if match else None


def round_percent(added: float, base: float, room: float) -> float | None:
    """The whole or half percentage that `added` is of `base`."""
    percent = round(200 * added / base) / 2 if base > 0 else 0.0
    return percent if 0 < percent <= LARGEST_MARGIN and abs(base * percent / 100 - added) <= room else None


def typed_percent(line: Line, base: float) -> float | None:
    """The margin, where the row's figure is a percentage and not a weight."""
    figure, announced = line.figures.get("weight"), announced_percent(line)
    if figure is None or figure.formula:
        return None if figure else announced
    typed = figure.value / figure.scale
    is_marked = figure.unit == "%" or line.page.text(figure.at[0], figure.at[1] + 1) == "%"
    if is_marked or typed == announced or (announced is None and "%" in line.name and typed >= 0.5):
        return typed if typed <= LARGEST_MARGIN else None
    is_fraction = 0 < typed < 0.5 and (abs(100 * typed - (announced or 0)) < 1e-9 or figure.value < 1e-3 * base)
    return 100 * typed if is_fraction else None


def axis_named(line: Line) -> str:
    """The centre that a row such as "Margin on KG" is about."""
    roles = (read_heading(word).role for word in plain(re.sub(r"\(.*?\)", "", line.name)).split() if len(word) > 1)
    return next((role for role in roles if role in ("lcg", "vcg")), "")


def is_shift(axis: str, shift: float, centre: float) -> bool:
    """Whether a designer might move a centre so far. Nobody lowers the VCG for safety."""
    return 0 < shift <= max(1.5, 0.15 * centre) if axis == "vcg" else abs(shift) <= max(2.5, 0.03 * abs(centre))


def shifts_in_row(line: Line, base: Tally) -> dict[str, float] | None:
    """What a margin's own row does to the centres. None if it has a place of its own, like an item."""
    shifts = {}
    for axis in ("lcg", "vcg"):
        figure, centre = line.figures.get(axis), getattr(base.mass, axis)
        if not figure or not figure.value or centre is None:
            continue
        shown = shown_centre(base, axis)
        if min(abs(figure.value - centre), abs(figure.value - (shown or centre))) <= centre_leeway(
            figure, base.items, axis, centre
        ):
            continue
        if f"{axis}_moment" in line.figures or not is_shift(axis, figure.value, centre):
            return None
        shifts[axis] = figure.value
    return shifts


def shifts_from_place(line: Line, base: Tally) -> dict[str, float] | None:
    """How far a margin with a centre of its own moves that of its base. None if it is off the centreline."""
    before, after = base.mass, base.mass + line.mass
    if line.value("tcg") or before.tcg or None in (before.lcg, before.vcg, line.value("lcg"), line.value("vcg")):
        return None
    return {axis: getattr(after, axis) - getattr(before, axis) for axis in ("lcg", "vcg")}


def shown_centre(tally: Tally, axis: str) -> float | None:
    """The centre that the sheet gives for a sum."""
    if tally.margin or not tally.line:
        return shown_centre(tally.parts[0], axis) if len(tally.parts) == 1 else None
    stated = [figure for own, figure, _ in tally.centres if own == axis]
    return (
        tally.line.value(axis) if axis not in tally.line.derived and not stated else stated[0].value if stated else None
    )


def dilutes(tally: Tally, axis: str, figure: Figure) -> bool:
    """Whether a stated centre is the moment without margin, divided by the weight with it."""
    centre = getattr(tally.bare, axis)
    if centre is None or not tally.has_margin or not tally.shown:
        return False
    room = centre_leeway(figure, tally.items, axis, centre)
    return abs(figure.value - tally.bare.moment(axis) / tally.shown) <= room < abs(figure.value - centre)


def note_shift(tally: Tally, axis: str, figure: Figure) -> None:
    """Take a stated centre after a margin as that margin's shift, if it can be one."""
    margined = tally
    while not margined.margin and len(margined.parts) == 1:
        margined = margined.parts[0]
    centre, before = getattr(tally.mass, axis), shown_centre(margined, axis)
    if centre is None and margined.margin:  # its parts may be cells that stand for sums elsewhere
        centre = getattr(Tally.over([part.original for part in margined.parts]).mass, axis)
    if (
        axis == "tcg"
        or not margined.margin
        or centre is None
        or axis in margined.margin.shifts
        or dilutes(tally, axis, figure)
    ):
        return
    room = centre_leeway(figure, tally.items, axis, centre)
    if abs(figure.value - centre) <= room or (before is not None and abs(figure.value - before) <= room):
        return
    shifts = [figure.value - base for base in (before, centre) if base is not None]
    shift = next((round(20 * s) / 20 for s in shifts if abs(round(20 * s) / 20 - s) <= room), round(shifts[0], 3))
    if is_shift(axis, shift, centre):
        margined.margin.shifts[axis] = shift
