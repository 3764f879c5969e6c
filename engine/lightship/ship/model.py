"""What is known of a ship before anything is worked out. Of its source it has only labels, for findings."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, Protocol

from lightship.basics.findings import Finding
from lightship.methods.alternatives import alternatives
from lightship.methods.binding import Binder, Use
from lightship.methods.expression import Quantity
from lightship.methods.ship_types import ShipType
from lightship.methods.syntax import Call

SourceKind = Literal["empty", "number", "formula", "methods", "section_areas", "accommodation", "payload"]

FIGURES = ("weight", "lcg", "tcg", "vcg")
SYMBOL_ENDINGS = {"weight": "", "lcg": "_lcg", "tcg": "_tcg", "vcg": "_vcg"}
SPANISH_ENDINGS = {"weight": "", "lcg": "_xg", "tcg": "_yg", "vcg": "_kg"}
# The symbols that hold words for the report's title page, with their other spellings.
TITLE_SYMBOLS = {
    "name": ("name", "nombre"),
    "author": ("author", "autor", "autora"),
    "tutor": ("tutor", "tutora"),
    "institution": ("institution", "institucion", "institución", "universidad"),
}
CENTRE_UNCERTAINTIES = {"lcg": "lcg_uncertainty", "vcg": "vcg_uncertainty"}
SISTER_RATIOS = {"vcg_ratio": ("vcg", "depth"), "lcg_ratio": ("lcg", "length")}  # each one's figures: KG/D and LCG/Lpp
MARGIN_FIGURES = ("percent", "tonnes", "lcg_shift", "vcg_shift")
REQUIRED_FIGURES = ("weight", "x", "area", "amount", "value")


@dataclass(eq=False, slots=True)
class Entry:
    """One figure of one row, as it was given."""

    part: str  # ship, items, deadweight, areas, accommodation, margins or sisters
    row: int
    key: str
    cell: str
    kind: SourceKind = "empty"
    text: str = ""
    number: float | None = None  # of a "number"
    typed_as_text: bool = False
    scale: float = 1.0  # 100 where a percentage is held as a fraction
    formula: Quantity | None = None  # None for a "formula" that only the spreadsheet can work out
    reads: Mapping[str, Amount] | None = None  # what each symbol of `formula` stands for
    calls: tuple[Call, ...] = ()
    uses: tuple[Use, ...] = ()
    option: str = ""  # the rule of "section_areas", or the deck of "accommodation"
    broken: bool = False  # already reported
    assumed: bool = False  # still a template's guess

    @property
    def needs_spreadsheet(self) -> bool:
        return self.kind == "formula" and self.formula is None


@dataclass(eq=False, slots=True)
class Row:
    """`group` is its group, its deck, or the group that a margin applies to."""

    part: str
    number: int
    cell: str
    name: str
    entries: dict[str, Entry]
    group: str = ""
    symbol: str = ""
    labels: dict[str, str] = field(default_factory=dict)
    assumed: bool = False  # its value is still the template's
    names: dict[str, str] = field(default_factory=dict)  # every spelling of its symbol, and the figure that it means

    def __getitem__(self, key: str) -> Entry:
        return self.entries[key]


class Derived(NamedTuple):
    """An item's whole weight or one of its centres; with no row, the lightship's."""

    row: Row | None
    key: str


Amount = Entry | Derived
Answer = float | str | Finding | None  # a number, words, the reason that there is no value, or a blank


class Spreadsheet(Protocol):
    """Works out the formulas that the expression tree cannot hold. They may pass through nodes of its own."""

    iterates: bool

    def sources(self, node: Hashable) -> Sequence[Hashable]: ...

    def label(self, node: Hashable) -> str: ...

    def reads_anywhere(self, node: Hashable) -> bool:
        """Whether what it reads is known only once it is worked out."""

    def start(self, known: Callable[[Amount], float | None]) -> None:
        """Begin a design. `known` raises KeyError for what is not worked out yet."""

    def answer(self, entry: Entry) -> Answer: ...

    def doubts(self, affected: Callable[[Hashable], list[str]]) -> list[Finding]:
        """On the answers given so far. `affected` gives the cells of the figures that depend on a node."""


@dataclass(eq=False)
class Ship:
    ship_type: ShipType | None
    particulars: list[Row]
    items: list[Row]
    deadweight: list[Row]
    conditions: dict[str, str]  # each one's key among the deadweight's entries, and its name
    stations: list[Row]
    spaces: list[Row]
    margins: list[Row]
    sisters: list[Row]
    hull: Row | None
    entries: list[Entry]  # all that are filled
    binder: Binder
    findings: list[Finding]  # what is wrong or doubtful whatever the values
    names: dict[str, Amount] = field(default_factory=dict)  # what each symbol stands for
    spreadsheet: Spreadsheet | None = None
    waterlines: dict[str, float] = field(
        default_factory=dict
    )  # each one's key among the stations' entries, the lowest first

    def has(self, symbol: str) -> bool:
        return symbol.lower() in self.binder.symbols

    @cached_property
    def listed_loads(self) -> list[Row]:
        """The deadweight but for the payload, which is what these leave."""
        return [row for row in self.deadweight if row["weight"].kind != "payload"]

    def rows_of(self, part: str) -> list[Row]:
        by_part = {
            "ship": self.particulars,
            "items": self.items,
            "deadweight": self.deadweight,
            "areas": self.stations,
            "accommodation": self.spaces,
            "margins": self.margins,
            "sisters": self.sisters,
        }
        return by_part[part]

    @cached_property
    def steel_methods(self) -> dict[str, Use]:
        return alternatives(self.binder, "steel")

    @cached_property
    def whole_ship_methods(self) -> dict[str, Use]:
        return alternatives(self.binder, "lightship")


def groups_of(rows: list[Row]) -> list[str]:
    return list(dict.fromkeys(row.group for row in rows))
