"""Ship types and the coefficients that they give by default."""

from __future__ import annotations

from dataclasses import dataclass

from lightship.basics.spelling import fold
from lightship.language import say, translations


@dataclass(frozen=True)
class Coefficient:
    """`checked` is false for a value recalled from the literature and not seen in a source."""

    value: float
    checked: bool = False
    spread: float | None = None


@dataclass(frozen=True)
class ShipType:
    name: str
    watson_k: Coefficient | None = None
    numeral_range: tuple[float, float] | tuple[None, None] = (None, None)
    harvald_cso: Coefficient | None = None

    @property
    def range_checked(self) -> bool:
        return bool(self.watson_k and self.watson_k.checked)

    @property
    def plural(self) -> str:
        return say(f"variables.types_{self.name}")

    @property
    def title(self) -> str:
        return say(f"variables.type_{self.name}")

    def coefficient(self, name: str) -> Coefficient | None:
        return {"watson_k": self.watson_k, "harvald_cso": self.harvald_cso}.get(name)


def _seen(value: float, spread: float | None = None) -> Coefficient:
    return Coefficient(value, True, spread)


def _recalled(value: float, spread: float | None = None) -> Coefficient:
    return Coefficient(value, False, spread)


BY_TYPE = ("watson_k", "harvald_cso")  # the inputs that a type may give
SHIP_TYPES = {
    kind.name: kind
    for kind in (
        ShipType("tanker", _seen(0.032, 0.003), (1500, 40000), _seen(0.0752)),
        ShipType("chemical_tanker", _seen(0.036, 0.001), (1900, 2500), _recalled(0.0664)),  # a product carrier's Cso
        ShipType("gas_carrier"),
        ShipType("bulk_carrier", _seen(0.031, 0.002), (3000, 15000), _seen(0.07)),
        ShipType("container", _seen(0.036, 0.003), (6000, 13000)),
        ShipType("general_cargo", _recalled(0.033, 0.004), (2000, 7000), _seen(0.07)),
        ShipType("reefer", _seen(0.034, 0.002), (4000, 6000), _seen(0.0609)),
        ShipType("coaster", _seen(0.03, 0.002), (1000, 2000)),
        ShipType("offshore", _seen(0.045, 0.005), (800, 1300), _seen(0.0974)),
        ShipType("tug", _seen(0.044, 0.002), (350, 450), _seen(0.0892)),
        ShipType("trawler", _recalled(0.041, 0.001), (250, 1300)),
        ShipType("research", _seen(0.045, 0.002), (1300, 1500)),
        ShipType("fast_ferry", _seen(0.031, 0.006), (2000, 5000), _seen(0.0584)),
        ShipType("roro", _seen(0.031, 0.006), (2000, 5000), _seen(0.0584)),
        ShipType("car_carrier"),
        ShipType("ropax", _seen(0.038, 0.001), (5000, 15000), _seen(0.058)),
        ShipType("passenger", _seen(0.038, 0.001), (5000, 15000), _seen(0.058)),
    )
}
TANKERS = ("tanker", "chemical_tanker")
BULK_CARRIERS = ("bulk_carrier",)


def all_but(name: str) -> tuple[str, ...]:
    return tuple(other for other in SHIP_TYPES if other != name)


def names_ship_type(label: str) -> bool:
    """Whether a symbol or a heading means ``ship_type``."""
    return fold(label) in ("ship type", "tipo de buque")


def find_ship_type(text: str) -> ShipType | None:
    """The type that `text` names, by its key or its title in either language."""
    if text in SHIP_TYPES:
        return SHIP_TYPES[text]
    wanted = fold(text).replace(" ", "")
    for kind in SHIP_TYPES.values():
        names = (kind.name, *translations(f"variables.type_{kind.name}"))
        if wanted in (fold(name).replace(" ", "") for name in names):
            return kind
    return None
