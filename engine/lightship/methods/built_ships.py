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

FEWEST_TO_TELL = 10  # with fewer ships, one more or less in the band moves the share by over ten points


@dataclass(frozen=True)
class BuiltShips:
    """An estimate and its band, from `low` to `high`, in tonnes. `band_sentence` says how often the band held."""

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

    @property
    def band_sentence(self) -> str:
        """What was measured of the band for this type of ship."""
        words = {"count": self.count, "ships": self.ship_type.plural}
        if self.count < FEWEST_TO_TELL:
            return say("sheets.band_too_few", **words)
        if self.fit.in_band is None:
            return say("sheets.band_not_measured", **words)
        return say("sheets.band_measured", within=self.fit.in_band, **words)

    @property
    def rounded(self) -> dict[str, str]:
        """The estimate, low and high as they are printed: to three figures."""
        return {name: _three_figures(getattr(self, name)) for name in ("estimate", "low", "high")}

    def sentence(self, weight: float) -> str:
        percent = round(100 * (weight / self.estimate - 1))
        side = "above" if percent > 0 else "below" if percent < 0 else "same"
        yours = say(f"sheets.built_{side}", percent=abs(percent))
        text = say("sheets.built_sentence", opening=self.opening, yours=yours, **self.rounded)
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
