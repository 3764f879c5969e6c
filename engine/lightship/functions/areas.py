"""The continuous method: weight per metre in proportion to sectional area."""

from __future__ import annotations

from itertools import pairwise
from math import fsum

from lightship.basics.findings import InputError, error
from lightship.core.section_areas import AreaCurve
from lightship.functions.definition import Argument, SheetFunction, Step

_CURVE = (Argument("x", "numbers"), Argument("areas", "numbers"))
_WEIGHT, _RULE = Argument("weight"), Argument("rule", "rule", optional=True, default="linear")

_STRIPS: tuple[Step, ...] = (
    "ROWS(x_)>1",
    ("starts", "DROP(x_,-1)"),
    ("ends", "DROP(x_,1)"),
    ("lengths", "ends-starts"),
    ("at_start", "DROP(areas_,-1)"),
    ("at_end", 'IF(rule_="strip",at_start,DROP(areas_,1))'),
    ("volumes", "(at_start+at_end)/2*lengths"),
    "AND(MIN(lengths)>=0,MIN(areas_)>=0,SUM(volumes)>0)",
)
_SLOPES: Step = ("slopes", "(at_end-at_start)/IF(lengths=0,1,lengths)")


def _run_to(x: str) -> str:
    """How much of each strip's length lies aft of `x`."""
    return f"IF(starts>={x},0,IF(ends<={x},lengths,{x}-starts))"


def _curve(x: list[float], areas: list[float], rule: str) -> AreaCurve:
    for previous, following in pairwise(x):
        if following < previous:
            raise InputError(error("functions.bad_argument__order", x=following, previous=previous))
    curve = AreaCurve(tuple(x), tuple(areas))
    if min(areas) < 0 or max(areas) == 0 or curve.integral(rule) <= 0:
        raise InputError(error("functions.bad_argument__no_area"))
    return curve


def _per_metre(x: list[float], areas: list[float], weight: float, at: float | None, rule: str) -> float:
    curve = _curve(x, areas, rule)
    if at is None:
        return weight / curve.integral(rule)
    for piece in curve.spread(weight, rule):
        if piece.aft <= at < piece.fwd or at == piece.fwd == x[-1]:
            return piece.at_aft + (piece.at_fwd - piece.at_aft) * (at - piece.aft) / (piece.fwd - piece.aft)
    return 0.0


def _between(x: list[float], areas: list[float], weight: float, x_aft: float, x_fwd: float, rule: str) -> float:
    if x_fwd < x_aft:
        raise InputError(error("functions.bad_argument__reversed", aft=x_aft, fwd=x_fwd))
    pieces = _curve(x, areas, rule).spread(weight, rule)
    return fsum(piece.weight_aft_of(x_fwd) - piece.weight_aft_of(x_aft) for piece in pieces)


AREA_FUNCTIONS = (
    SheetFunction(
        "LS_AREA_LCG",
        (*_CURVE, _RULE),
        lambda x, areas, rule: _curve(x, areas, rule).centroid(rule),
        _STRIPS,
        "SUM(volumes*starts+lengths^2*(at_start+2*at_end)/6)/SUM(volumes)",
    ),
    SheetFunction(
        "LS_AREA_WEIGHT_PER_M",
        (*_CURVE, _WEIGHT, Argument("at", optional=True), _RULE),
        _per_metre,
        (*_STRIPS, _SLOPES, ("inside", "(starts<=at_)*((ends>at_)+(ends=at_)*(ends=MAX(x_))*(lengths>0))")),
        "weight_*IF(ISOMITTED(at),MAX(areas_),SUM(inside*(at_start+slopes*(at_-starts))))/SUM(volumes)",
    ),
    SheetFunction(
        "LS_AREA_WEIGHT_BETWEEN",
        (*_CURVE, _WEIGHT, Argument("x_aft"), Argument("x_fwd"), _RULE),
        _between,
        ("x_aft_<=x_fwd_", *_STRIPS, _SLOPES, ("near", _run_to("x_aft_")), ("far", _run_to("x_fwd_"))),
        "weight_*SUM((far-near)*(at_start+slopes*(far+near)/2))/SUM(volumes)",
    ),
)
