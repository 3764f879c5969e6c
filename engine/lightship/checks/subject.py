"""What the checks of sense look at, whether it comes from our workbook or from anyone's table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lightship.basics.findings import Effect
from lightship.core.mass import AXES, Mass, total
from lightship.language import figure, say
from lightship.methods.ship_types import ShipType
from lightship.vocabulary.labels import group_named

_LENGTH_TO_HEIGHT = 10  # a ship's LCG matters about this much less, metre for metre


@dataclass(eq=False, slots=True)
class Weight:
    name: str
    group: str
    mass: Mass
    aft: float | None
    fwd: float | None
    cell: Callable[[str], str]  # of "weight", "lcg" and so on
    by_method: bool = False

    def position(self, key: str) -> float | None:
        value: float | None = getattr(self.mass if key in AXES else self, key)
        return value


@dataclass
class Subject:
    weights: Sequence[Weight]
    symbols: Mapping[str, float]
    ship_type: ShipType | None = None

    @cached_property
    def total(self) -> Mass:
        return total(weight.mass for weight in self.weights)

    @cached_property
    def hull(self) -> Weight | None:
        return next((weight for weight in self.weights if group_named(weight.name) == "steel"), None)


def effect(before: Mass, after: Mass) -> Effect:
    """What the correction does to the weight and centres. 1 % of the VCG ranks with 1 % of the weight."""
    changes, harm = [], abs(after.weight - before.weight)
    if harm >= 0.0005:
        changes.append(say("checks.weight_change", change=float(after.weight - before.weight)))
    for axis in AXES:
        old, new = getattr(before, axis), getattr(after, axis)
        if old is not None and new is not None and abs(new - old) >= 0.0005:
            changes.append(f"{say('layout.' + axis)} {figure(new - old, '+.3f')} m")
            size = max(abs(after.vcg or 0.0), 1.0) * (_LENGTH_TO_HEIGHT if axis == "lcg" else 1)
            harm += abs(after.weight * (new - old)) / size
    return Effect(" " + say("checks.effect", changes="; ".join(changes)), harm) if changes else Effect()


def effect_of_replacing(whole: Mass, old: Mass, new: Mass | None) -> Effect:
    return effect(whole, total([whole, old.scaled(-1), *filter(None, [new])]))
