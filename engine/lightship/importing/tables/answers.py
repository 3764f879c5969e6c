"""The parts of a file that a user can point at, and what they can say of each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from lightship.basics.spelling import fold
from lightship.xlsx.addresses import Area

Datum = Literal["ap", "midships", "midships-aft", "fp", "fp-forward"]
RowKind = Literal["item", "total", "load", "none"]


class Place(NamedTuple):
    sheet: str  # empty for every sheet
    area: Area

    def meets(self, sheet: str, area: Area) -> bool:
        return self.area.overlaps(area) and (not self.sheet or fold(self.sheet) == fold(sheet))

    def __str__(self) -> str:
        return f"{self.sheet}!" * bool(self.sheet) + str(self.area).replace("$", "")


class Adjustment(NamedTuple):
    """To what some rows weigh: `value` is a factor on each, or the weight of one in tonnes."""

    kind: Literal["times", "weight"]
    value: float


@dataclass(frozen=True)
class Mapped:
    column: int | None  # None: the table has no such column
    unit: str = ""


@dataclass(frozen=True)
class Marked:
    """Cells that the user says are a table. With `columns`, it has those and no others."""

    place: Place
    columns: Mapping[str, Mapped] = field(default_factory=dict)
    origin: Datum | None = None
    across: bool = False  # its items run across, so that its "columns" are rows of the sheet
