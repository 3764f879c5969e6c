"""The total and the centre of ranges, with and without margins."""

from __future__ import annotations

from math import fsum

from lightship.basics.findings import InputError, error
from lightship.core.margins import Margin
from lightship.core.mass import Mass, total
from lightship.functions.definition import Argument, SheetFunction

WEIGHTS, _POSITIONS = Argument("weights", "numbers"), Argument("positions", "numbers")
# A function cannot see a cell's format, so 5 must not pass for 500 %, nor 0.5 for 50 %.
_MARGIN_LIMIT = 0.5
_HAS_CENTRE = "ABS(SUM(weights_))>SUM(ABS(weights_))/10^12"
_CENTRE = "SUM(weights_*positions_)/SUM(weights_)"


def _centre(weights: list[float], positions: list[float], shift: float = 0.0) -> float:
    centre = Margin(lcg_shift=shift).apply(total(map(Mass, weights, positions))).lcg
    if centre is None:
        raise InputError(error("functions.bad_argument__no_centre"))
    return centre


def _weight_with_margin(weights: list[float], margin: float, tonnes: float) -> float:
    if abs(margin) >= _MARGIN_LIMIT:
        raise InputError(error("functions.bad_argument__margin", value=100 * margin, limit=100 * _MARGIN_LIMIT))
    return Margin(percent=100 * margin).apply(Mass(fsum(weights))).weight + tonnes


TOTAL_FUNCTIONS = (
    SheetFunction("LS_TOTAL_WEIGHT", (WEIGHTS,), lambda weights: fsum(weights), (), "SUM(weights_)"),
    SheetFunction("LS_CENTRE", (WEIGHTS, _POSITIONS), _centre, (_HAS_CENTRE,), _CENTRE),
    SheetFunction(
        "LS_WEIGHT_WITH_MARGIN",
        (WEIGHTS, Argument("margin"), Argument("tonnes", optional=True, default=0)),
        _weight_with_margin,
        (f"ABS(margin_)<{_MARGIN_LIMIT}",),
        "SUM(weights_)*(1+margin_)+tonnes_",
    ),
    SheetFunction(
        "LS_CENTRE_WITH_MARGIN", (WEIGHTS, _POSITIONS, Argument("shift")), _centre, (_HAS_CENTRE,), f"{_CENTRE}+shift_"
    ),
)
