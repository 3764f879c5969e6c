"""What built ships of the same type suggest for a ship's lightship."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from lightship.core.arrays import Truth, Value
from lightship.language import figure, say
from lightship.methods.catalogue import CATALOGUE, Method
from lightship.methods.expression import compute
from lightship.methods.fleet import Fit, fleet
from lightship.methods.ship_types import ShipType


@dataclass(frozen=True)
class BuiltShips:
    """Four built ships in five lie between `low` and `high`, in tonnes."""

    ship_type: ShipType
    fit: Fit
    estimate: Value
    length: Value

    @property
    def method(self) -> Method:
        return _method_for(self.ship_type)

    @property
    def count(self) -> int:
        return self.fit.count

    @property
    def low(self) -> Value:
        return self.estimate / self.fit.band

    @property
    def high(self) -> Value:
        return self.estimate * self.fit.band

    @property
    def in_range(self) -> Truth:
        shortest, longest = self.fit.lengths
        return (self.length >= shortest) & (self.length <= longest)

    @property
    def opening(self) -> str:
        return say("sheets.built_opening", count=self.count, ships=self.ship_type.plural)

    @property
    def beyond_range(self) -> str:
        return say("sheets.built_beyond", shortest=self.fit.lengths[0], longest=self.fit.lengths[1])

    def sentence(self, weight: float) -> str:
        figures = {name: _three_figures(getattr(self, name)) for name in ("estimate", "low", "high")}
        percent = round(100 * (weight / self.estimate - 1))
        side = "above" if percent > 0 else "below" if percent < 0 else "same"
        yours = say(f"sheets.built_{side}", percent=abs(percent))
        text = say("sheets.built_sentence", opening=self.opening, yours=yours, **figures)
        return text if self.in_range else f"{text} {self.beyond_range}"

    def to_dict(self) -> dict[str, object]:
        figures = {name: getattr(self, name) for name in ("estimate", "low", "high", "count", "in_range")}
        return figures | {"ship_type": self.ship_type.name, "lengths": list(self.fit.lengths)}


def _method_for(ship_type: ShipType) -> Method:
    return CATALOGUE[f"built_{ship_type.name}"]


def _three_figures(tonnes: float) -> str:
    decimals = 2 - math.floor(math.log10(tonnes))
    return figure(round(tonnes, decimals), f".{max(decimals, 0)}f")


def built_ships(symbols: Mapping[str, Value], ship_type: ShipType | None) -> BuiltShips | None:
    """None for a type without data, or a ship that lacks one of the particulars."""
    fit = fleet().get(ship_type.name) if ship_type else None
    if not (ship_type and fit and fit.exponents.keys() <= symbols.keys()):
        return None
    estimate = compute(_method_for(ship_type).expression, symbols)
    if isinstance(estimate, float) and not estimate > 0:
        return None
    return BuiltShips(ship_type, fit, estimate, symbols["Lpp"])
