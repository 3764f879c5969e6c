"""A Stated figure that differs from its item's weight, and the slip that may explain it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import log10

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.checks.slips import slips_of
from lightship.checks.subject import effect_of_replacing
from lightship.core.mass import Mass
from lightship.language import say
from lightship.ship.results import Item, Results

STATED_TOLERANCE = 0.02
HINT_TOLERANCE = 0.005
_MOST_HINTS = 3
_MOST_SEARCHED = 200  # items; further ones are reported without a hint


def stated_mismatches(results: Results) -> Iterator[Finding]:
    sheets = ((results.items, results.items_total), (results.deadweight_items, results.deadweight))
    differing = [
        (item, item.stated, whole)
        for items, whole in sheets
        for item in items
        if item.stated is not None and abs(item.stated - item.weight) > STATED_TOLERANCE * abs(item.weight)
    ]
    misstated = {item.weight: (excerpt(item.name), stated) for item, stated, _ in differing if item.symbol}
    for n, (item, stated, whole) in enumerate(differing):
        yield _mismatch(item, stated, whole, likely_slips(item, stated, misstated) if n < _MOST_SEARCHED else [])


def _mismatch(item: Item, stated: float, whole: Mass, hints: list[str]) -> Finding:
    as_stated: Mass = replace(item.mass, weight=stated, sums=None)
    change = effect_of_replacing(whole + item.mass.scaled(-1) + as_stated, as_stated, item.mass)
    hint = " " + say("checks.hint", slips=f"; {say('general.or')} ".join(hints)) if hints else ""
    values = {"name": excerpt(item.name), "stated": stated, "weight": item.weight, "effect": change, "hint": hint}
    source = item.sources["weight"]
    if not item.weight:
        return warning("checks.stated_mismatch__zero", item.sources["stated"].cell, **values)
    percent = 100 * (stated / item.weight - 1)
    return warning(
        "checks.stated_mismatch", item.sources["stated"].cell, percent=percent, source=excerpt(source.text), **values
    )


def likely_slips(item: Item, stated: float, misstated: Mapping[float, tuple[str, float]]) -> list[str]:
    """The single slips that reproduce the figure, closest first; failing those, one with the quantity forgotten too."""

    def miss(value: float) -> float:
        return abs(value / stated - 1)

    if not stated or not item.weight:
        return []
    source, multiplier = item.sources["weight"], item.qty * item.factor
    if plain := [words for value, words in _row_slips(item, stated) if miss(value) <= HINT_TOLERANCE]:
        return plain[:_MOST_HINTS]
    count, own = len(source.workings), source.value or 0.0
    slips = [(own + (slip.value - w.value) / count, slip) for w in source.workings for slip in slips_of(w, misstated)]
    for forgotten in (False, True) if item.qty != 1 else (False,):
        scale = multiplier / item.qty if forgotten else multiplier
        fitting = sorted(
            (pair for pair in slips if miss(pair[0] * scale) <= HINT_TOLERANCE), key=lambda pair: miss(pair[0] * scale)
        )
        # Slips that give the very same figure are one slip, seen from different parts of the formula.
        distinct = {f"{value:.9g}": (value, slip) for value, slip in reversed(fitting)}
        closest = sorted(distinct.values(), key=lambda pair: miss(pair[0] * scale))[:_MOST_HINTS]
        also = f", {say('checks.slip_and_quantity', qty=item.qty)}" if forgotten else ""
        if closest:
            return [
                say("checks.slip_in", slip=slip.words(), method=slip.method, also=also, value=value * scale)
                for value, slip in closest
            ]
    return []


def _row_slips(item: Item, stated: float) -> Iterator[tuple[float, str]]:
    if item.qty != 1:
        yield item.weight / item.qty, say("checks.slip_quantity", qty=item.qty)
        yield item.weight * item.qty, say("checks.slip_quantity_twice", qty=item.qty)
    if item.factor != 1:
        yield item.weight / item.factor, say("checks.slip_factor", factor=item.factor)
    yield -item.weight, say("checks.slip_sign")
    if stated / item.weight > 0 and (power := round(log10(stated / item.weight))):
        yield item.weight * 10.0**power, say("checks.slip_power", factor=10.0**power)
    workings = item.sources["weight"].workings
    for working in workings if len(workings) > 1 else ():
        yield working.value * item.qty * item.factor, say("checks.slip_one_method", method=working.method.name)
