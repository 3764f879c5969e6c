"""The checks of sense, applied to a workbook of ours."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from lightship.basics.findings import Finding, note
from lightship.checks.envelope import Envelope
from lightship.checks.listing import absent_items, duplicate_items
from lightship.checks.placement import out_of_hull, swapped_columns, wrong_origin
from lightship.checks.plausibility import implausible_weights
from lightship.checks.subject import Subject, Weight
from lightship.ship.results import Item, Results

FIGURES = ("weight", "lcg", "tcg", "vcg")


def _cell(item: Item, key: str) -> str:
    return item.sources[key].cell if key in item.sources else item.cell


def _subject(items: list[Item], results: Results) -> Subject:
    weights = [
        Weight(
            item.name,
            item.group,
            item.mass,
            item.aft,
            item.fwd,
            partial(_cell, item),
            bool(item.sources["weight"].workings),
        )
        for item in items
    ]
    return Subject(weights, results.symbols, results.ship_type)


def sense(results: Results) -> Iterator[Finding]:
    light, loads = _subject(results.items, results), _subject(results.deadweight_items, results)
    envelope = Envelope.of(results.symbols)
    swapped = list(swapped_columns(light))
    shifted = [] if swapped else list(wrong_origin(light))
    yield from swapped or shifted
    if not swapped:
        yield from out_of_hull(light, envelope, ("tcg", "vcg")) if shifted else out_of_hull(light, envelope)
        yield from () if shifted else out_of_hull(loads, envelope)
    yield from dict.fromkeys(implausible_weights(light, sure_of_type=False))
    yield from duplicate_items(light)
    yield from duplicate_items(loads)
    yield from absent_items(light)


def numbers_as_text(results: Results) -> Iterator[Finding]:
    for items in (results.items, results.deadweight_items):
        for key in FIGURES:
            if texts := [item.sources[key] for item in items if item.sources[key].typed_as_text]:
                values = {"text": texts[0].text, "value": texts[0].value, "count": len(texts)}
                yield note("checks.number_as_text__own", texts[0].cell, **values)
