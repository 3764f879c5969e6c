"""The functions that spill a table. It has no headings, so that it is the same in every language."""

from __future__ import annotations

from itertools import pairwise

from lightship.basics.findings import InputError, error
from lightship.core.mass import Mass, total
from lightship.core.weight_curve import (
    DEFAULT_STATIONS,
    MAX_STATIONS,
    MIN_STATIONS,
    GroupMargin,
    Load,
    between,
    weight_curve,
)
from lightship.functions.definition import Argument, SheetFunction, Step, Tabulated
from lightship.functions.totals import WEIGHTS

_LCG = Argument("lcg", "numbers")


def _group_totals(groups: list[float | str], weights: list[float], lcg: list[float], vcg: list[float]) -> Tabulated:
    members: dict[float | str, tuple[float | str, list[Mass]]] = {}
    for group, weight, x, z in zip(groups, weights, lcg, vcg, strict=True):
        key = group.lower() if isinstance(group, str) else group  # as Excel compares text
        members.setdefault(key, (group, []))[1].append(Mass(weight, lcg=x, vcg=z))
    sums = ((name, total(masses)) for name, masses in members.values())
    return [[name, mass.weight, *("" if arm is None else arm for arm in (mass.lcg, mass.vcg))] for name, mass in sums]


def _for_each_group(formula: str) -> str:
    return f"MAP(UNIQUE(groups_),LAMBDA(label,LET(own,(groups_=label)*weights_,{formula})))"


def _group_centres(arms: str) -> str:
    return _for_each_group(f'IF(ABS(SUM(own))>SUM(ABS(own))/10^12,SUM(own*{arms})/SUM(own),"")')


def _load(weight: float, lcg: float, aft: float, fwd: float) -> Load:
    if aft == lcg == fwd:
        return Load("", weight, lcg)
    if not between(lcg, aft, fwd):
        raise InputError(error("functions.bad_argument__ends", lcg=lcg))
    return Load("", weight, lcg, "ends", aft, fwd)


def _weight_curve(
    weights: list[float], lcg: list[float], Lpp: float, aft: list[float], fwd: list[float], intervals: float
) -> Tabulated:
    if not (intervals == int(intervals) and MIN_STATIONS <= intervals <= MAX_STATIONS):
        raise InputError(error("functions.bad_argument__intervals", low=MIN_STATIONS, high=MAX_STATIONS))
    curve = weight_curve(list(map(_load, weights, lcg, aft, fwd)), {"": GroupMargin()}, Lpp, None, int(intervals))
    spans = zip(pairwise(curve.edges), curve.weights, strict=True)
    return [[start, end, weight, weight / (end - start)] for (start, end), weight in spans]


def _poured(suffix: str) -> tuple[Step, ...]:
    """The items poured into intervals from `low` by `step`, and the moment that this leaves out."""
    part = "LET(run,(low#+edge*step#-origin#)/span#,part,IF(run<0,0,IF(run>1,1,run))"
    steps = {
        "origin": "IF(point,lcg_-step#/2,starts)",
        "span": "IF(point,step#,ends-starts)",
        "lever": "(lcg_-origin#)/span#",
        "behind": f"MAP(SEQUENCE(intervals_-1),LAMBDA(edge,{part},SUM(weights_*part*(4-6*lever#+part*(6*lever#-3))))))",
        "poured": "VSTACK(behind#,SUM(weights_))-VSTACK(0,behind#)",
        "gap": "SUM(weights_*lcg_)-SUM(poured#*(low#+step#*(place-0.5)))",
        "lacking": "IF(ABS(gap#)>SUM(ABS(poured#))*step#*intervals_/10^12,gap#,0)",
        "movable": "poured#*(place<>IF(lacking#>0,intervals_,1))",
    }
    return tuple((name + suffix, formula.replace("#", suffix)) for name, formula in steps.items())


# core.weight_curve, step for step: a first pouring tells whether the LCG needs an extra interval at each end.
_CURVE_STEPS: tuple[Step, ...] = (
    f"AND(intervals_=INT(intervals_),intervals_>={MIN_STATIONS},intervals_<={MAX_STATIONS})",
    ("point", "(aft_=lcg_)*(fwd_=lcg_)=1"),
    "MIN(point+(lcg_>aft_+0.000001)*(lcg_<fwd_-0.000001))>0",
    ("starts", "IF(aft_>3*lcg_-2*fwd_,aft_,3*lcg_-2*fwd_)"),
    ("ends", "IF(fwd_<3*lcg_-2*aft_,fwd_,3*lcg_-2*aft_)"),
    ("place", "SEQUENCE(intervals_)"),
    ("low_first", "MIN(0,starts)"),
    ("step_first", "(MAX(Lpp_,ends)-low_first)/intervals_"),
    *_poured("_first"),
    ("padded", "AND(lacking_first<>0,ABS(lacking_first)>SUM(movable_first)*step_first)"),
    ("step", "IF(padded,step_first*intervals_/(intervals_-2),step_first)"),
    ("low", "IF(padded,low_first-step,low_first)"),
    *_poured(""),
    ("moved", "movable*IF(SUM(movable)=0,0,ABS(lacking)/(SUM(movable)*step))"),
    ("curve", "poured-moved+IF(lacking>0,VSTACK(0,DROP(moved,-1)),VSTACK(DROP(moved,1),0))"),
)

TABLE_FUNCTIONS = (
    SheetFunction(
        "LS_GROUP_TOTALS",
        (Argument("groups", "labels"), WEIGHTS, _LCG, Argument("vcg", "numbers")),
        _group_totals,
        (),
        f"HSTACK(UNIQUE(groups_),{_for_each_group('SUM(own)')},{_group_centres('lcg_')},{_group_centres('vcg_')})",
    ),
    SheetFunction(
        "LS_WEIGHT_CURVE",
        (
            WEIGHTS,
            _LCG,
            Argument("Lpp", domain="positive"),
            Argument("aft", "numbers", optional=True, fallback="lcg"),
            Argument("fwd", "numbers", optional=True, fallback="lcg"),
            Argument("intervals", optional=True, default=DEFAULT_STATIONS),
        ),
        _weight_curve,
        _CURVE_STEPS,
        "HSTACK(low+step*(place-1),low+step*place,curve,curve/step)",
    ),
)
