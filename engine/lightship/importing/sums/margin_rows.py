"""Entering a row that is a margin, or a total with one."""

from __future__ import annotations

from lightship.findings import warning
from lightship.importing.sums import margins
from lightship.importing.sums.formulas import LARGEST_MARGIN
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line
from lightship.spelling import excerpt
from lightship.vocabulary.labels import Label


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
    figure, starts, announced = (
        line.figures.get("weight"),
        _margin_starts(ledger, at_foot) if base is None else [base],
        margins.announced_percent(line),
    )
    top = ledger.stack[-1]
    if (axis := margins.axis_named(line)) and label == "margin":
        return _take_centre_margin(ledger, line, axis, starts[0])
    percent = margins.typed_percent(line, ledger.weight_from(starts[0]))
    if percent is None and figure is None:
        shifts = margins.shifts_in_row(line, Tally.over(ledger.stack[starts[0] :]))
        if shifts and (allowance := ledger.add_margin(line, starts[0], 0.0).margin):
            allowance.shifts = shifts
        return bool(shifts)
    is_whole = bool(
        figure
        and percent is None
        and figure.value > 0.6 * min(map(ledger.weight_from, starts[:1] if label == "margin" else starts))
    )
    if figure and is_whole and top.has_margin and (same := next(ledger.matching(figure, starts), None)) is not None:
        ledger.add_total(line, same)
        return True
    start, shown, wrong = starts[0], None, False
    if figure and percent is None:
        start, percent, shown = _fitted_margin(ledger, figure, starts, announced, is_whole)
        wrong = announced is not None and percent != announced and not top.margin
        ratio = percent / announced if wrong and announced and not figure.formula else 1.0
        if not (1 / 4 < ratio < 4 or abs(10 * ratio - 1) < 0.02):  # a tenth of it is a slip of the decimal mark
            return False  # a margin on something else
        if is_whole and label == "margin" and not (2 * percent).is_integer():
            return False  # an item, as heavy as the rows above it
        if not 0 <= percent <= LARGEST_MARGIN or (is_whole and top.margin):
            if is_whole and (label == "with_margin" or top.margin) and top.parts:
                ledger.add_total(line, start, agrees=False)
            return is_whole and bool(top.parts) and (label == "with_margin" or bool(top.margin))
    shifts = {} if is_whole else margins.shifts_in_row(line, Tally.over(ledger.stack[start:]))
    if shifts is None and base is not None:  # its formula makes it a share of those rows, wherever it is put
        shifts = margins.shifts_from_place(line, Tally.over(ledger.stack[start:]))
    if shifts is None:
        return False
    allowance = ledger.add_margin(line, start, percent or 0.0, shown).margin
    assert allowance
    allowance.shifts, allowance.announced = shifts, announced if wrong else None
    if is_whole:
        ledger.add_total(line, start)
    return True


def _fitted_margin(
    ledger: Ledger, figure: Figure, starts: list[int], announced: float | None, is_whole: bool
) -> tuple[int, float, float]:
    """Where the margin's base starts, its percentage, and the weight with it."""

    def added(start: int) -> float:
        return figure.value - ledger.weight_from(start) * is_whole

    for start in starts:
        base, room = (
            ledger.weight_from(start),
            figure.slack + (ledger.steps[-1] - ledger.steps[start]) * (0.6 if is_whole else 0.1),
        )
        percent = announced if announced is not None else margins.round_percent(added(start), base, room)
        if percent is not None and abs(base * percent / 100 - added(start)) <= room:
            return start, percent, base + added(start)
    start = min(starts, key=lambda start: (added(start) < 0, abs(added(start)))) if is_whole else starts[0]
    # No percentage fits, so it is so many tonnes, whatever is wrong with the total under it.
    base = sum(tally.mass.weight for tally in ledger.stack[start:]) if not (figure.formula or announced) else 0.0
    return (
        start,
        100 * added(start) / (base or ledger.weight_from(start) or 1.0),
        ledger.weight_from(start) + added(start),
    )


def _take_centre_margin(ledger: Ledger, line: Line, axis: str, start: int) -> bool:
    figure = line.figures.get(axis) or line.figures.get("weight")
    centre = getattr(Tally.over(ledger.stack[start:]).mass, axis)
    percent = margins.announced_percent(line)
    shift = centre * percent / 100 if centre is not None and percent else None
    if figure and figure.unit != "%" and not (percent and figure.value / figure.scale in (percent, percent / 100)):
        shift = figure.value if axis in line.figures else figure.value / figure.scale
    if shift is None or centre is None or not margins.is_shift(axis, shift, centre):
        ledger.result.findings.append(warning("importing.row_left_out", line.cell(), name=excerpt(line.name)))
    elif allowance := ledger.stack[-1].margin or ledger.add_margin(line, start, 0.0).margin:
        allowance.shifts[axis] = shift
    return True
