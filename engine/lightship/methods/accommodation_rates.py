"""Accommodation weights by space, layer or unit: Junco's, as the published reports quote him."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from lightship.basics.spelling import fold
from lightship.language import say, translations


@dataclass(frozen=True)
class Rate:
    name: str
    kg: float
    unit: str

    @property
    def title(self) -> str:
        return say(f"variables.kind_{self.name}")


_BY_SPACE = {
    "officers_cabin": 135,
    "crew_cabin": 160,
    "mess_and_lounge": 120,
    "corridor": 80,
    "private_bathroom": 250,
    "public_bathroom": 200,
    "galley": 200,
    "pantry": 200,
    "dry_store": 60,
    "laundry": 150,
    "cold_store": 190,
}
_BY_LAYER = {
    "subfloor": 28,
    "acoustic_insulation": 16,
    "flooring": 4,
    "carpet": 9,
    "ceiling": 17,
    "partitions": 26,
    "thermal_insulation": 8,
}
_BY_UNIT = {"bathroom": 500, "suite": 797, "single_cabin": 360}
_SHORT_NAMES = {"mess": "mess_and_lounge", "lounge": "mess_and_lounge", "officer_cabin": "officers_cabin"}

RATES = {
    name: Rate(name, kg, unit)
    for table, unit in ((_BY_SPACE, "kg/m²"), (_BY_LAYER, "kg/m²"), (_BY_UNIT, "kg"))
    for name, kg in table.items()
}


def spellings_of(rate: Rate) -> list[str]:
    short = [short for short, name in _SHORT_NAMES.items() if name == rate.name]
    return [*short, rate.name, *translations(f"variables.kind_{rate.name}")]


@cache
def _by_spelling() -> dict[str, Rate]:
    return {fold(text): rate for rate in RATES.values() for text in spellings_of(rate)}


def find_rate(kind: str) -> Rate | None:
    return _by_spelling().get(fold(kind.replace("’", "'")))
