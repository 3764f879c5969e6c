"""Choosing the shape that each item has on the weight curve."""

from __future__ import annotations

from typing import cast

from lightship.basics.findings import Finding, note, warning
from lightship.core.margins import combined, with_group_margins
from lightship.core.shapes import in_middle_third
from lightship.core.weight_curve import (
    DEFAULT_STATIONS,
    GroupMargin,
    Load,
    Shape,
    WeightCurve,
    between,
    hull_shape,
    weight_curve,
)
from lightship.ship.model import Ship
from lightship.ship.results import Item, Results

HEAVY_POINT = 0.25  # of the total: a point weight this large makes the curve meaningless


def allowances(results: Results) -> dict[str, GroupMargin]:
    whole = combined(results.margins, None)
    factor = whole.factor(with_group_margins(results.groups, results.margins).weight)
    own = {group: combined(results.margins, group) for group in results.groups}
    return {
        group: GroupMargin(own[group].factor(mass.weight) * factor, own[group].lcg_shift + whole.lcg_shift)
        for group, mass in results.groups.items()
    }


def hull_lcg_formulas(ship: Ship) -> list[str]:
    """The formulas, in lower case, that give an item the hull's shape as well as its LCG."""
    return [f"={name}".lower() for name, key in ship.hull.names.items() if key == "lcg"] if ship.hull else []


def spread_items(ship: Ship, results: Results) -> tuple[WeightCurve | None, list[Load], list[Finding]]:
    if results.lightship.lcg is None:
        return None, [], []
    length, by_group = results.symbols.get("Lpp"), allowances(results)
    items = dict(zip(ship.items, results.items, strict=True))
    hull = ship.hull
    follows_hull = hull_lcg_formulas(ship)
    loads, findings = [], []
    for row, item in items.items():
        findings += _remarks(item)
        if item.lcg is None:
            lcg = results.lightship.lcg - by_group[item.group].shift
            loads.append(Load(item.group, item.weight, lcg, hull_shape(lcg, length)))
            continue
        own_ends = item.aft is not None and item.fwd is not None
        model = hull if hull and not own_ends and row["lcg"].text.replace(" ", "").lower() in follows_hull else row
        shape, aft, fwd = _shape(items[model], item.lcg, length, is_hull=model is hull)
        loads.append(Load(item.group, item.weight, item.lcg, shape, aft, fwd))
        if shape == "point" and not own_ends and item.weight > HEAVY_POINT * results.items_total.weight:
            findings.append(note("estimate.heavy_point_weight", item.cell, name=item.name))
    stations = round(results.symbols.get("stations", DEFAULT_STATIONS))
    curve = weight_curve(loads, by_group, length, results.areas, stations)
    return curve, loads, findings


def _shape(item: Item, lcg: float, length: float | None, is_hull: bool) -> tuple[Shape, float, float]:
    source = item.sources["lcg"]
    if source.kind == "section_areas":
        return cast(Shape, source.option), 0.0, 0.0
    if item.aft is not None and item.fwd is not None and between(lcg, item.aft, item.fwd):
        return "ends", item.aft, item.fwd
    return hull_shape(lcg, length) if is_hull else "point", 0.0, 0.0


def _remarks(item: Item) -> list[Finding]:
    aft, fwd, lcg = item.aft, item.fwd, item.lcg
    if (aft is None) != (fwd is None):
        return [warning("estimate.one_end", item.sources["aft" if aft is None else "fwd"].cell, name=item.name)]
    if aft is None or fwd is None or lcg is None or item.sources["lcg"].kind == "section_areas":
        return []
    if aft > fwd:
        return [warning("estimate.ends_reversed", item.sources["aft"].cell, name=item.name, aft=aft, fwd=fwd)]
    if not aft <= lcg <= fwd:
        return [
            warning("estimate.lcg_outside_ends", item.sources["lcg"].cell, name=item.name, lcg=lcg, aft=aft, fwd=fwd)
        ]
    if between(lcg, aft, fwd) and not in_middle_third(lcg, aft, fwd):
        return [note("estimate.triangular_spread", item.sources["lcg"].cell, name=item.name)]
    return []
