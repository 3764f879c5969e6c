"""What a calculation gives."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from lightship.basics.findings import Finding
from lightship.core.balance import Balance
from lightship.core.margins import Margin
from lightship.core.mass import Mass
from lightship.core.section_areas import AreaCurve
from lightship.core.uncertainty import Uncertainty
from lightship.core.weight_curve import Load, WeightCurve
from lightship.methods.built_ships import BuiltShips, built_ships
from lightship.methods.ship_types import ShipType
from lightship.methods.working import Working
from lightship.ship.flotation import Floating
from lightship.ship.model import SourceKind

if TYPE_CHECKING:
    import pandas


class Source(NamedTuple):
    """Where one figure comes from."""

    cell: str  # like "Items!C7"; the row's first cell when the sheet lacks the column
    kind: SourceKind
    text: str  # as typed; a formula starts with "="
    value: float | None
    workings: tuple[Working, ...] = ()  # of "methods": the value is their mean
    option: str = ""  # the rule of "section_areas", or the deck of "accommodation"
    typed_as_text: bool = False  # of a "number"


@dataclass(frozen=True)
class Item:
    """A row of Items or Deadweight. Its weight is ``sources["weight"].value × qty × factor``."""

    name: str
    group: str
    mass: Mass
    cell: str
    sources: dict[str, Source]  # weight, lcg, tcg, vcg, qty, factor, aft, fwd, uncertainty, stated
    qty: float = 1.0
    factor: float = 1.0
    aft: float | None = None
    fwd: float | None = None
    uncertainty: float | None = None  # per cent
    stated: float | None = None
    symbol: str = ""
    note: str = ""
    assumed: tuple[str, ...] = ()  # the keys of `sources` that still hold a template's guess

    @property
    def weight(self) -> float:
        return self.mass.weight

    @property
    def lcg(self) -> float | None:
        return self.mass.lcg

    @property
    def tcg(self) -> float | None:
        return self.mass.tcg

    @property
    def vcg(self) -> float | None:
        return self.mass.vcg

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "group": self.group, **self.mass.to_dict(), "cell": self.cell}


@dataclass(frozen=True)
class Particular:
    """A row of Ship that has a value."""

    symbol: str
    value: float | str
    unit: str
    description: str
    source: Source
    assumed: bool = False  # still the template's assumption
    typed: str = ""  # its symbol as the sheet spells it, which may be in Spanish

    @property
    def cell(self) -> str:
        return self.source.cell


@dataclass(frozen=True)
class Space:
    """A row of Accommodation. `rate` is kg for each m² or unit of `amount`."""

    name: str
    deck: str
    kind: str
    amount: float
    rate: float
    mass: Mass


@dataclass(frozen=True)
class Condition:
    name: str
    percentages: list[float]  # one for each deadweight item
    deadweight: Mass
    loaded: Mass


@dataclass(frozen=True)
class Alternative:
    """A method shown for comparison. `weight` is its value times the hull item's Factor, for steel."""

    title: str
    working: Working
    weight: float


@dataclass(frozen=True)
class Sister:
    name: str
    lightship: float


@dataclass
class Results:
    """The estimate, in tonnes and metres. `docs/python.md` says which attributes are public."""

    language: str
    ship_type: ShipType | None
    particulars: dict[str, Particular]
    symbols: dict[str, float]  # the value of every numeric symbol, of Ship and of items
    items: list[Item]
    hull: Item | None  # the item taken as the hull's structure
    groups: dict[str, Mass]  # before margins
    items_total: Mass
    margins: list[Margin]
    lightship: Mass
    deadweight_items: list[Item]
    deadweight: Mass
    loaded: Mass
    conditions: list[Condition]
    balance: Balance
    areas: AreaCurve | None
    spaces: list[Space]
    sisters: list[Sister]
    structure_methods: list[Alternative] = field(default_factory=list)
    first_estimates: list[Alternative] = field(default_factory=list)
    curve: WeightCurve | None = None  # None when no item has an LCG
    uncertainty: Uncertainty | None = None  # None when no item states one
    findings: list[Finding] = field(default_factory=list)
    floating: Floating | None = None  # None without areas at a draught, or Lpp, B, T and Cb
    sister_ratios: dict[str, list[float]] = field(default_factory=dict)  # by the keys of `SISTER_RATIOS`
    loads: list[Load] = field(default_factory=list, repr=False, compare=False)  # each item's shape on the curve

    @property
    def built_ships(self) -> BuiltShips | None:
        return built_ships(self.symbols, self.ship_type)

    def to_dict(self) -> dict[str, Any]:
        """What ``lightship calc --json`` prints."""
        return {
            "items": [item.to_dict() for item in self.items],
            "groups": {name: mass.to_dict() for name, mass in self.groups.items()},
            "items_total": self.items_total.to_dict(),
            "lightship": self.lightship.to_dict(),
            "deadweight_items": [item.to_dict() for item in self.deadweight_items],
            "deadweight": self.deadweight.to_dict(),
            "loaded": self.loaded.to_dict(),
            "conditions": [
                {
                    "name": entry.name,
                    "deadweight": entry.deadweight.to_dict(),
                    "loaded": entry.loaded.to_dict(),
                }
                for entry in self.conditions
            ],
            "balance": self.balance.to_dict(),
            "curve": self.curve and self.curve.to_dict(),
            "uncertainty": self.uncertainty and self.uncertainty.to_dict(),
            "radius_of_gyration": self.curve and self.curve.radius_of_gyration,
            "floating": self.floating and self.floating.to_dict(),
            "built_ships": built.to_dict() if (built := self.built_ships) else None,
            "findings": [finding.to_dict() for finding in self.findings],
        }

    def to_dataframe(self) -> pandas.DataFrame:
        """The lightship's items: name, group, weight, lcg, tcg, vcg and cell."""
        import pandas

        frame = pandas.DataFrame([item.to_dict() for item in self.items])
        return frame.astype(dict.fromkeys(("weight", "lcg", "tcg", "vcg"), float))
