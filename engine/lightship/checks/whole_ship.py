"""Whether the ship as a whole is like any that has been built. Of one design, or of many at once.

The weight is held against built ships. The other bounds are our judgement, set well outside theirs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from lightship.basics.findings import Finding, warning
from lightship.basics.remarks import Pick, Remark, warning_if
from lightship.core.arrays import Truth, Value, anywhere, either, largest, negated, quotient
from lightship.core.hull import SEA_WATER
from lightship.core.mass import Mass
from lightship.methods import CATALOGUE
from lightship.methods.built_ships import built_ships
from lightship.methods.expression import Quantity, Symbol, compute, sqrt, walk
from lightship.methods.local_text import local_text
from lightship.methods.ship_types import ShipType

BANDS_IN_RANGE, BANDS_BEYOND_RANGE = 2.75, 4.0  # how far from the estimate is "well outside" its band
LCG_SHARES, LCG_SHARES_FAST = (0.36, 0.60), (0.28, 0.60)  # of Lpp
LOWEST_VCG, HIGHEST_VCG = 0.35, 1.3  # of D
HIGHEST_VCG_OF_BEAM = 0.75  # where D may be to a deck far below the top
OFF_CENTRE = 0.05  # of B: the farthest that the TCG may lie from the centreline
WIDE_STERN = 0.9  # the waterplane coefficient allowed to those ships, which their Cb does not show
_HIGH_SIDED = ("roro", "car_carrier", "ropax", "passenger", "fast_ferry")

_LPP, _B, _D, _T, _MCR, _SPEED = map(Symbol, ("Lpp", "B", "D", "T", "MCR", "speed"))
# The particular in doubt, its measure as shown and as worked out, and the bounds.
_PROPORTIONS: tuple[tuple[str, str, Quantity, float, float], ...] = (
    ("B", "Lpp/B", _LPP / _B, 1.3, 14),
    ("D", "Lpp/D", _LPP / _D, 2.2, 40),
    ("T", "B/T", _B / _T, 1.2, 14),
    ("MCR", "MCR/(Lpp·B)", _MCR / (_LPP * _B), 0.2, 60),
    ("speed", "Fn", 0.5144 * _SPEED / sqrt(9.81 * _LPP), 0.05, 1.6),
)


def _outside(value: Value, low: Value, high: Value) -> Truth:
    return (value < low) | (value > high)


def implausible_particulars(
    symbols: Mapping[str, Value], cell_of: Callable[[str], str], name_of: Callable[[str], str] = local_text
) -> Iterator[Remark]:
    for name, shown, measure, low, high in _PROPORTIONS:
        if not all(node.name in symbols for node in walk(measure) if isinstance(node, Symbol)):
            continue
        value, ratio = symbols[name], compute(measure, symbols)
        far = _outside(ratio, low, high) & (value != 0)
        said = {"name": name_of(name), "value": value, "measure": shown, "ratio": ratio, "low": low, "high": high}
        for factor in (1000, 0.001) if anywhere(far) else ():
            fits = far & negated(_outside(compute(measure, {**symbols, name: value * factor}), low, high))
            key = "checks.implausible_particular__thousand"
            yield from warning_if(fits, key, cell_of(name), meant=value * factor, **said)
            far = far & negated(fits)
        yield from warning_if(far, "checks.implausible_particular", cell_of(name), **said)


def implausible_ship(
    lightship: Mass, loads: Mass | None, symbols: Mapping[str, Value], ship_type: ShipType | None, cell: str
) -> Iterator[Remark]:
    """Without a type it may be a pontoon or part of a ship, and nothing is said."""
    if ship_type is None:
        return
    yield from _weight(lightship.weight, symbols, ship_type, cell)
    if lightship.lcg is not None and "Lpp" in symbols:
        low, high = LCG_SHARES_FAST if ship_type.name == "fast_ferry" else LCG_SHARES
        share = quotient(lightship.lcg, symbols["Lpp"])
        said = {"lcg": lightship.lcg, "share": share, "low": low, "high": high}
        yield from warning_if(_outside(share, low, high), "checks.implausible_ship__lcg", cell, **said)
    if lightship.tcg is not None and "B" in symbols:
        limit = OFF_CENTRE * symbols["B"]
        said = {"tcg": lightship.tcg, "limit": limit}
        yield from warning_if(abs(lightship.tcg) > limit, "checks.implausible_ship__tcg", cell, **said)
    if lightship.vcg is not None and {"B", "D"} <= symbols.keys():
        low, high = LOWEST_VCG * symbols["D"], HIGHEST_VCG * symbols["D"]
        if ship_type.name in _HIGH_SIDED:
            high = largest([high, HIGHEST_VCG_OF_BEAM * symbols["B"]])
        said = {"vcg": lightship.vcg, "low": low, "high": high}
        yield from warning_if(_outside(lightship.vcg, low, high), "checks.implausible_ship__vcg", cell, **said)
    if ship_type.name != "fast_ferry" and "demihull_beam" not in symbols:
        yield from _stability(lightship, loads, symbols, ship_type, cell)


def _weight(weight: Value, symbols: Mapping[str, Value], ship_type: ShipType, cell: str) -> Iterator[Remark]:
    built = built_ships(symbols, ship_type)
    if built is None:
        return

    def wording(pick: Pick) -> Finding:
        own = replace(built, estimate=pick(built.estimate), length=pick(built.length))
        return warning("checks.implausible_ship", cell, weight=pick(weight), comparison=own.sentence(pick(weight)))

    reach = built.fit.band ** either(built.in_range, BANDS_IN_RANGE, BANDS_BEYOND_RANGE)
    if anywhere(far := _outside(quotient(weight, built.estimate), 1 / reach, reach)):
        yield Remark(far, "warning", "implausible_ship", wording)


def _stability(
    lightship: Mass, loads: Mass | None, symbols: Mapping[str, Value], ship_type: ShipType, cell: str
) -> Iterator[Remark]:
    """Whatever load has no stated height is put at half the draught, which is kinder than any real stowage."""
    if lightship.vcg is None or not {"Lpp", "B", "T", "Cb"} <= symbols.keys():
        return
    known = dict(symbols)
    waterplane = compute(CATALOGUE["waterplane_coefficient"].expression, known)
    known["waterplane_coefficient"] = largest([waterplane, WIDE_STERN * (ship_type.name in _HIGH_SIDED)])
    for name in ("buoyancy_height", "metacentric_radius"):
        known[name] = compute(CATALOGUE[name].expression, known)
    weight, moment = lightship.weight, lightship.weight * lightship.vcg
    if loads is not None:
        placed, their_moment = loads.located()[2]
        weight, moment = weight + placed, moment + their_moment
    rest = SEA_WATER * known["Lpp"] * known["B"] * known["T"] * known["Cb"] - weight
    rest = either(rest > 0, rest, 0.0)
    kg, km = (
        quotient(moment + rest * known["T"] / 2, weight + rest),
        known["buoyancy_height"] + known["metacentric_radius"],
    )
    yield from warning_if(kg > km, "checks.implausible_ship__gm", cell, gm=km - kg, kg=kg, km=km)
