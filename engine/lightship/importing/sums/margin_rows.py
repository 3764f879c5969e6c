"""Entering a row that is a margin, or a total with one."""

from __future__ import annotations

import math
from typing import NamedTuple

from lightship.basics.findings import warning
from lightship.basics.spelling import excerpt
from lightship.importing.sums import margins
from lightship.importing.sums.cells import SHARE
from lightship.importing.sums.formulas import LARGEST_MARGIN
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.tally import Allowance, Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import Label

_FAR = 4  # times more or less


def _margin_starts(ledger: Ledger, at_foot: bool) -> list[int]:
    """What a margin may be on, likeliest first: at the foot, the whole table; else the rows just above."""
    starts = ledger.likely_starts()
    earlier_margin = any(tally.has_margin for tally in ledger.stack[ledger.floor : -1][-50:] if tally.parts)
    likeliest = starts[-1] if at_foot and not earlier_margin else starts[0]
    return [likeliest, *ledger.likely_starts(carried=True)]


def take_margin(ledger: Ledger, line: Line, label: Label, at_foot: bool, base: int | None) -> bool:
    """False if the row is no margin after all.

    `at_foot` says that no item follows it, and `base` is where the rows start that its formula reads.
    """
    if not ledger.open:
        return False
    starts = _margin_starts(ledger, at_foot) if base is None else [base]
    if (axis := margins.axis_named(line)) and label == "margin":
        return _take_centre_margin(ledger, line, axis, starts[0])
    percent, figure = margins.typed_percent(line, ledger.weight_from(starts[0])), line.figures.get("weight")
    if percent is not None or figure is None:
        return _enter(
            ledger, line, MarginFit(starts[0], percent or 0.0), base is not None, only_if_shifts=percent is None
        )
    if figure.value > SHARE * min(map(ledger.weight_from, starts[:1] if label == "margin" else starts)):
        return _take_total_with_margin(ledger, line, label, starts)
    fit = _fitted(ledger, line, starts, is_whole=False)
    return fit.is_on_these_rows(figure) and fit.is_possible and _enter(ledger, line, fit, base is not None)


class MarginFit(NamedTuple):
    """A margin on the open rows from `start` on."""

    start: int
    percent: float
    shown: float | None = None  # the weight with it
    announced: float | None = None  # the percentage in its label, where that is another

    @property
    def is_possible(self) -> bool:
        return 0 <= self.percent <= LARGEST_MARGIN

    def is_on_these_rows(self, figure: Figure) -> bool:
        """Typed far from its label's percentage, it is on something else. Just a tenth of it is a slip."""
        ratio = self.percent / self.announced if self.announced and not figure.formula else 1.0
        return 1 / _FAR < ratio < _FAR or math.isclose(ratio, 0.1, rel_tol=0.02)


def _enter(ledger: Ledger, line: Line, fit: MarginFit, by_formula: bool, only_if_shifts: bool = False) -> bool:
    """False if the row has a centre of its own, like an item, unless its formula makes it a share of the others."""
    base = Tally.over(ledger.stack[fit.start :])
    shifts = margins.shifts_in_row(line, base)
    if shifts is None and by_formula and not only_if_shifts:
        shifts = margins.shifts_from_place(line, base)
    if shifts is None or (only_if_shifts and not shifts):
        return False
    ledger.add_margin(Allowance(line, fit.percent, shifts, fit.announced), fit.start, fit.shown)
    return True


def _take_total_with_margin(ledger: Ledger, line: Line, label: Label, starts: list[int]) -> bool:
    figure, top = line.figures["weight"], ledger.stack[-1]
    if top.has_margin and (same := next(ledger.matching(figure, starts), None)) is not None:
        ledger.add_total(line, same)
        return True
    fit = _fitted(ledger, line, starts, is_whole=True)
    is_an_item = label == "margin" and not (2 * fit.percent).is_integer()  # as heavy as the rows above it
    if is_an_item or not fit.is_on_these_rows(figure):
        return False
    if fit.is_possible and not top.margin:
        ledger.add_margin(Allowance(line, fit.percent, announced=fit.announced), fit.start, fit.shown)
        ledger.add_total(line, fit.start)
        return True
    is_a_wrong_total = bool(top.parts and (label == "with_margin" or top.margin))
    if is_a_wrong_total:
        ledger.add_total(line, fit.start, agrees=False)
    return is_a_wrong_total


def _fitted(ledger: Ledger, line: Line, starts: list[int], is_whole: bool) -> MarginFit:
    """The first base on which the row is its label's percentage, or a round one. `is_whole`: it includes its base."""
    figure, announced = line.figures["weight"], margins.announced_percent(line)
    added = {start: figure.value - ledger.weight_from(start) * is_whole for start in starts}
    for start in starts:
        base, steps = ledger.weight_from(start), ledger.steps[-1] - ledger.steps[start]
        room = figure.slack + steps * (0.6 if is_whole else 0.1)
        percent = announced if announced is not None else margins.round_percent(added[start], base, room)
        if percent is not None and abs(base * percent / 100 - added[start]) <= room:
            return MarginFit(start, percent, base + added[start])
    start = min(starts, key=lambda own: (added[own] < 0, abs(added[own]))) if is_whole else starts[0]
    # No percentage fits, so it is so many tonnes, whatever is wrong with the total under it.
    base = ledger.weight_from(start)
    true = base if figure.formula or announced else sum(tally.mass.weight for tally in ledger.stack[start:])
    unmet = None if ledger.stack[-1].margin else announced
    return MarginFit(start, 100 * added[start] / (true or base or 1.0), base + added[start], unmet)


def _take_centre_margin(ledger: Ledger, line: Line, axis: str, start: int) -> bool:
    figure = line.figures.get(axis) or line.figures.get("weight")
    centre = getattr(Tally.over(ledger.stack[start:]).mass, axis)
    percent = margins.announced_percent(line)
    shift = centre * percent / 100 if centre is not None and percent else None
    if figure and figure.unit != "%" and not (percent and figure.value / figure.scale in (percent, percent / 100)):
        shift = figure.value if axis in line.figures else figure.value / figure.scale
    if shift is None or centre is None or not margins.is_shift(axis, shift, centre):
        ledger.result.findings.append(warning("importing.row_left_out", line.cell(), name=excerpt(line.name)))
    elif allowance := ledger.stack[-1].margin or ledger.add_margin(Allowance(line, 0.0), start).margin:
        allowance.shifts[axis] = shift
    return True
