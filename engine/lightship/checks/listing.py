"""Items that are listed twice, or not at all."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.basics.findings import Finding, note, warning
from lightship.basics.spelling import excerpt, fold
from lightship.checks.subject import Subject, Weight, effect_of_replacing
from lightship.language import say
from lightship.vocabulary import lists, mentions
from lightship.vocabulary.labels import group_named

_FEWEST_FOR_A_LIST = 6  # a shorter estimate is by groups, and is not meant to name everything
_MOST_FOR_A_LIST = 2000
_WITHIN_OUTFIT = ("paint", "anchoring_and_mooring", "electrical", "lifesaving", "accommodation")


def duplicate_items(subject: Subject) -> Iterator[Finding]:
    """The same name, weight and place. Twins to port and starboard differ in name or in TCG."""
    seen: dict[tuple[object, ...], Weight] = {}
    for weight in subject.weights:
        mass = weight.mass
        placed = mass.lcg is not None or mass.vcg is not None
        first = seen.setdefault(
            (fold(weight.name), mass.weight, mass.lcg, mass.tcg, mass.vcg, placed or weight.group), weight
        )
        if first is not weight and mass.weight and weight.name:
            values = {"name": excerpt(weight.name), "weight": mass.weight, "first": first.cell("weight")}
            change = effect_of_replacing(subject.total, mass, None)
            yield warning("checks.duplicate_item", weight.cell("weight"), effect=change, **values)


def absent_items(subject: Subject) -> Iterator[Finding]:
    if not _FEWEST_FOR_A_LIST <= len(subject.weights) <= _MOST_FOR_A_LIST or not subject.hull:
        return
    texts = {text for weight in subject.weights for text in (weight.name, weight.group)}
    lumped = any(group_named(weight.name) == "outfit" for weight in subject.weights)
    absent = [
        say(f"items.{name}")
        for name in lists()["usual"]
        if not (lumped and name in _WITHIN_OUTFIT) and not any(mentions(text, f"usual.{name}") for text in texts)
    ]
    if absent:
        yield note("checks.missing_item", subject.weights[0].cell("name"), names=", ".join(absent))
