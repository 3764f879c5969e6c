"""Findings about the ship as a whole: its balance, its form and its centres."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from lightship.basics.remarks import Remark, warning_if
from lightship.basics.spelling import excerpt
from lightship.checks.whole_ship import implausible_particulars, implausible_ship
from lightship.core.arrays import anywhere, negated, quotient
from lightship.core.balance import DISPLACEMENT_TOLERANCE, ROUNDING
from lightship.core.mass import total
from lightship.language import say
from lightship.methods import CATALOGUE
from lightship.methods.expression import compute
from lightship.methods.local_text import shown_symbol
from lightship.ship.results import Item, Results

STRIP_TOLERANCE = 0.005  # of Lpp
CURVE_LENGTH_TOLERANCE = 0.15
OWN_TOTAL = "own_lightship"  # in a linked import, the symbol that points at the total on the user's sheet
OWN_TOTAL_TOLERANCE = 1e-4


def symbol_cell(results: Results, symbol: str) -> str:
    return results.particulars[symbol].cell if symbol in results.particulars else ""


def symbol_name(results: Results, symbol: str) -> str:
    """As a message should spell it."""
    return shown_symbol(symbol, results.particulars[symbol].typed if symbol in results.particulars else "")


def overweight(results: Results) -> Iterator[Remark]:
    balance = results.balance
    if balance.available is not None:
        excess, cell = balance.excess, symbol_cell(results, "displacement")
        figures = {
            "lightship": balance.lightship,
            "needed": balance.available + excess,
            "displacement": balance.displacement,
        }
        by_dwt = balance.dwt is not None and balance.dwt >= balance.deadweight
        yield from warning_if((excess > 0) & by_dwt, "estimate.overweight__dwt", cell, excess=excess, **figures)
        yield from warning_if((excess > 0) & negated(by_dwt), "estimate.overweight", cell, excess=excess, **figures)


def deadweight_over_dwt(results: Results) -> Iterator[Remark]:
    listed, dwt = results.balance.deadweight, results.balance.dwt
    if dwt is not None:
        cell = symbol_cell(results, "DWT")
        yield from warning_if(listed > dwt + ROUNDING, "estimate.deadweight_over_dwt", cell, listed=listed, dwt=dwt)


def payload_too_small(results: Results) -> Iterator[Remark]:
    """The payload is what all other loads leave, even one such as ballast that is never aboard with it."""
    loads = results.deadweight_items
    for condition in results.conditions[:1] if any(load.sources["weight"].kind == "payload" for load in loads) else ():
        for load, percent in zip(loads, condition.percentages, strict=True):
            is_ashore = (percent == 0) & (load.weight > 0) & (load.sources["weight"].kind != "payload")
            values = {"name": load.name, "condition": condition.name, "weight": load.weight}
            yield from warning_if(is_ashore, "estimate.payload_too_small", load.sources["weight"].cell, **values)


def displacement_mismatch(results: Results) -> Iterator[Remark]:
    symbols, method = results.symbols, CATALOGUE["block_displacement"]
    if "demihull_beam" not in symbols and all(name in symbols for name in ("displacement", *method.inputs)):
        typed, block = symbols["displacement"], compute(method.expression, symbols)
        figures = {"typed": typed, "block": block, "percent": 100 * (quotient(typed, block) - 1)}
        differs = abs(typed - block) > DISPLACEMENT_TOLERANCE * block
        yield from warning_if(
            differs, "estimate.displacement_mismatch", symbol_cell(results, "displacement"), **figures
        )


def draught_over_depth(results: Results) -> Iterator[Remark]:
    draught, depth = results.symbols.get("T"), results.symbols.get("D")
    if draught is not None and depth is not None:
        cell = symbol_cell(results, "T")
        yield from warning_if(draught > depth, "estimate.draught_over_depth", cell, draught=draught, depth=depth)


def _lacking(item: Item) -> list[str]:
    return [axis for axis in ("lcg", "vcg") if getattr(item, axis) is None and anywhere(item.weight != 0)]


def missing_centre(results: Results) -> Iterator[Remark]:
    for item in results.items:
        if axes := _lacking(item):
            values = {
                "name": item.name,
                "axes": ", ".join(say(f"layout.{axis}") for axis in axes),
                "weight": item.weight,
            }
            yield from warning_if(item.weight != 0, "estimate.missing_centre", item.sources[axes[0]].cell, **values)
    # Early on, a whole deadweight without centres is usual, and one finding says it.
    if lacking := [item for item in results.deadweight_items if _lacking(item)]:
        cell = lacking[0].sources[_lacking(lacking[0])[0]].cell
        names, weight = excerpt(", ".join(item.name for item in lacking), 200), sum(item.weight for item in lacking)
        weighs = sum(abs(item.weight) for item in lacking) > 0
        yield from warning_if(weighs, "estimate.missing_centre__deadweight", cell, names=names, weight=weight)


def area_curve(results: Results) -> Iterator[Remark]:
    areas = results.areas
    users = [item.sources["lcg"] for item in results.items if item.sources["lcg"].kind == "section_areas"]
    if areas is None or not users:
        return
    first, last = areas.x[0], areas.x[-1]
    length = results.symbols.get("Lpp", last - first)
    is_off = (abs(last - first - length) > CURVE_LENGTH_TOLERANCE * length) | (first < -CURVE_LENGTH_TOLERANCE * length)
    yield from warning_if(is_off, "estimate.areas_length", users[0].cell, first=first, last=last, length=length)
    for source in [source for source in users if source.option == "strip"][:1]:
        strip, linear = areas.centroid("strip"), areas.centroid("linear")
        differs = abs(strip - linear) > STRIP_TOLERANCE * length
        yield from warning_if(differs, "estimate.strip_differs", source.cell, strip=strip, linear=linear)


def own_total(results: Results) -> Iterator[Remark]:
    stated, weight = results.symbols.get(OWN_TOTAL), results.lightship.weight
    if stated is not None:
        differs, cell = abs(stated - weight) > OWN_TOTAL_TOLERANCE * weight, symbol_cell(results, OWN_TOTAL)
        yield from warning_if(differs, "checks.stated_mismatch__own", cell, stated=stated, weight=weight)


def unlike_built_ships(results: Results) -> Iterator[Remark]:
    symbols, cell = results.symbols, symbol_cell(results, "ship_type")
    yield from implausible_particulars(symbols, partial(symbol_cell, results), partial(symbol_name, results))
    # Where the template's payload is stowed is a guess, and no ground for doubting the ship.
    is_guess = (item.sources["weight"].kind == "payload" and "vcg" in item.assumed for item in results.deadweight_items)
    loads = total(item.mass for item, guess in zip(results.deadweight_items, is_guess, strict=True) if not guess)
    yield from implausible_ship(results.lightship, loads, symbols, results.ship_type, cell)


def ship_remarks(results: Results) -> list[Remark]:
    """Of one design, or of many at once."""
    checks = (
        overweight,
        deadweight_over_dwt,
        payload_too_small,
        displacement_mismatch,
        draught_over_depth,
        missing_centre,
        area_curve,
        own_total,
        unlike_built_ships,
    )
    return [remark for check in checks for remark in check(results)]
