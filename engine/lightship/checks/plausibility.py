"""Weights far from what a ship of these particulars would have."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from lightship.basics.findings import Finding, InputError, error, warning
from lightship.basics.spelling import excerpt
from lightship.checks.envelope import heaviest_possible
from lightship.checks.subject import Subject, Weight, effect, effect_of_replacing
from lightship.core.hull import SEA_WATER
from lightship.core.mass import total
from lightship.methods import CATALOGUE
from lightship.methods.binding import Binder
from lightship.methods.catalogue import DOUBTFUL
from lightship.methods.expression import compute
from lightship.methods.ship_types import SHIP_TYPES, ShipType
from lightship.methods.syntax import Call
from lightship.methods.working import errors, work_out
from lightship.vocabulary import is_just, mentions
from lightship.vocabulary.labels import group_named, groups_mentioned

STEEL_TOLERANCE = 0.25
OTHER_FACTOR = 5.0  # the lesser methods are rough: in the published ships, real items differ from them fourfold
SHORTEST_FOR_OTHERS = 50.0  # metres; they are for ships, and give a tug 9.5 t of lifeboats
ALUMINIUM = 1 / 2.9

# The methods for each item that the vocabulary knows by name.
_METHODS = {
    "main_engine": ("main_engine", "watson_engine"),
    **{name: (name,) for name in ("paint", "cathodic_protection", "lifesaving", "electrical", "funnel")},
    **{name: (name,) for name in ("hull_piping", "navigation", "air_conditioning")},
}
_NAME_LISTS = tuple(f"item.{name}" for name in _METHODS)


def implausible_weights(subject: Subject, sure_of_type: bool = True) -> Iterator[Finding]:
    """Without a ship type the steel is compared with every type's, and is only noted unless `sure_of_type`."""
    heavy = dict(_kilos_for_tonnes(subject))
    yield from heavy.values()
    steel = _steel(subject)
    if steel and not any(weight.by_method or weight in heavy for weight in steel):
        yield from _implausible_steel(subject, steel, sure_of_type)
    symbols = (
        {"steel_weight": sum(weight.mass.weight for weight in steel)}
        if steel and heavy.keys().isdisjoint(steel)
        else {}
    )
    named: dict[str, list[Weight]] = {}
    for weight in subject.weights:
        if not weight.by_method and weight not in heavy and mentions(weight.name, *_NAME_LISTS):
            for name in (name for name in _METHODS if is_just(weight.name, f"item.{name}")):
                named.setdefault(name, []).append(weight)
    for name, weights in named.items():
        estimates = _estimates(_METHODS[name], symbols | dict(subject.symbols), subject.ship_type)
        if estimates and subject.symbols.get("Lpp", 0.0) >= SHORTEST_FOR_OTHERS:
            yield from _compared(subject, weights, estimates, 1 / OTHER_FACTOR, OTHER_FACTOR)


def _kilos_for_tonnes(subject: Subject) -> Iterator[tuple[Weight, Finding]]:
    limit, whole = heaviest_possible(subject.symbols), subject.total.weight
    heavy = [weight for weight in subject.weights if weight.mass.weight > limit and not weight.by_method]
    if len(heavy) > 1 and 2 * len(heavy) > len(subject.weights):
        yield from dict.fromkeys(
            heavy, error("checks.kg_for_t__all", heavy[0].cell("weight"), weight=whole, meant=whole / 1000)
        ).items()
        return
    for weight in heavy:
        yield weight, _kilos(subject, weight, sure=True)
    heaviest = max(subject.weights, key=lambda weight: weight.mass.weight, default=None)
    if heavy or heaviest is None or heaviest.by_method or len(subject.weights) < 4:
        return
    rest, hull = whole - heaviest.mass.weight, subject.hull
    # Beside a whole hull, nothing but a keel's ballast outweighs all the rest. Beside a part of one, something may.
    is_whole_hull = hull and hull.mass.weight > rest / 3 and not mentions(heaviest.name, "row.load")
    is_gear = bool(groups_mentioned(heaviest.name)) and "steel" not in groups_mentioned(heaviest.name)
    has_structure = hull or (is_gear and any("steel" in groups_mentioned(own.name) for own in subject.weights))
    times = 1 if is_whole_hull else 3 if has_structure else 30
    is_a_whole = group_named(heaviest.name) or mentions(heaviest.name, "row.lightship")
    if not is_a_whole and heaviest is not hull and heaviest.mass.weight > times * rest > 0:
        yield heaviest, _kilos(subject, heaviest, sure=False)


def _kilos(subject: Subject, weight: Weight, sure: bool) -> Finding:
    change = effect_of_replacing(subject.total, weight.mass, weight.mass.scaled(1e-3))
    values = {"name": excerpt(weight.name), "weight": weight.mass.weight, "meant": weight.mass.weight / 1000}
    if sure:
        return error("checks.kg_for_t", weight.cell("weight"), effect=change, **values)
    return warning("checks.kg_for_t__likely", weight.cell("weight"), effect=change, **values)


def _steel(subject: Subject) -> list[Weight]:
    """The whole structure, be it one item or a group of them."""
    groups = {group for group in {weight.group for weight in subject.weights} if group_named(group) == "steel"}
    if not groups and not subject.hull:
        return []
    named = [
        w
        for w in subject.weights
        if w.group in groups or is_just(w.name, "item.steel", "item.erections", allowing=("row.total",))
    ]
    return sorted(named, key=lambda weight: -weight.mass.weight)


def _estimates(
    names: tuple[str, ...], symbols: Mapping[str, float], ship_type: ShipType | None
) -> list[tuple[float, str]]:
    binder, found = Binder(symbols, ship_type), []
    for name in names:
        method = CATALOGUE[name]
        if method.evidence != DOUBTFUL and method.suits(ship_type):
            with suppress(InputError):
                working = work_out(binder.bind(Call(name))[0], symbols)
                found += [] if errors(working) else [(working.value, name)]
    return found


def _implausible_steel(subject: Subject, steel: list[Weight], sure_of_type: bool) -> Iterator[Finding]:
    symbols, ship_type = dict(subject.symbols), subject.ship_type
    if not {"Lpp", "B", "D"} <= symbols.keys():
        return
    if "Cb" not in symbols and {"displacement", "T"} <= symbols.keys():
        symbols["Cb"] = symbols["displacement"] / (SEA_WATER * symbols["Lpp"] * symbols["B"] * symbols["T"])
    names = tuple(name for name, method in CATALOGUE.items() if method.role == "steel")
    if "demihull_beam" in symbols:
        names = ("catamaran_steel",)
    by_k = [kind for _, _, kind in sorted((k.watson_k.value, k.name, k) for k in SHIP_TYPES.values() if k.watson_k)]
    kinds = [ship_type] if ship_type else [by_k[0], by_k[-1]]
    variants = [symbols]
    if not symbols.keys() & {"superstructure_area", "deckhouse_area"}:
        variants.append(symbols | {"deckhouse_area": compute(CATALOGUE["erections_area"].expression, symbols)})
    estimates = [found for kind in kinds for variant in variants for found in _estimates(names, variant, kind)]
    if not estimates:
        return
    light_alloy = any(mentions(text, "item.aluminium") for weight in steel for text in (weight.name, weight.group))
    may_be_alloy = light_alloy or "demihull_beam" in symbols or (ship_type and ship_type.name == "fast_ferry")
    low = (1 - STEEL_TOLERANCE) * (ALUMINIUM if may_be_alloy else 1)
    for finding in _compared(subject, steel, estimates, low, 1 + STEEL_TOLERANCE):
        unsure = not (sure_of_type or ship_type or "watson_k" in symbols) and finding.code == "implausible_weight"
        yield replace(finding, severity="note") if unsure else finding


def _compared(
    subject: Subject, weights: list[Weight], estimates: list[tuple[float, str]], low: float, high: float
) -> Iterator[Finding]:
    mass, least, most = total(weight.mass for weight in weights), min(estimates)[0], max(estimates)[0]
    if mass.weight <= 0 or least <= 0 or low * least <= mass.weight <= high * most:
        return
    if len(weights) == 1 and mass.weight > 200 * least and low * least <= mass.weight / 1000 <= high * most:
        yield _kilos(subject, weights[0], sure=False)
        return
    nearest = least if mass.weight < least else most
    change = effect(subject.total, total([subject.total, mass.scaled(nearest / mass.weight - 1)]))
    name = excerpt(", ".join(weight.name for weight in weights[:5]))
    methods = ", ".join(dict.fromkeys(method for _, method in estimates))
    values = {"weight": mass.weight, "least": least, "most": most, "percent": 100 * (mass.weight / nearest - 1)}
    key = "checks.implausible_weight" if most - least >= 0.05 else "checks.implausible_weight__one"
    yield warning(key, weights[0].cell("weight"), name=name, methods=methods, effect=change, **values)
