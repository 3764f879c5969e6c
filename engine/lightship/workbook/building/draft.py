"""The content of a workbook that is yet to be built."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Assumed:
    """A template's guess, shown in its own colour."""

    value: float | str


@dataclass(frozen=True)
class Tied:
    """What belongs to the guess in the column `to` of the same row, and vanishes when that is replaced."""

    to: str
    formula: str  # without its "="
    for_other_methods: str = ""  # what stays when the guess gives way to another method, and not to a figure


# By the keys of the sheet's columns in `layout`. Text that starts with "=" is a formula in a column of
# figures, and stays text in a column of words. A loading condition's key is its name.
DraftRow = dict[str, float | str | Assumed | Tied | None]


@dataclass
class Draft:
    title: str = ""
    remarks: dict[str, str] = field(default_factory=dict)  # by sheet key: a sentence added to its instructions
    ship: list[DraftRow] = field(default_factory=list)  # a known symbol's unit and description are filled in
    items: list[DraftRow] = field(default_factory=list)
    areas: list[DraftRow] = field(default_factory=list)
    accommodation: list[DraftRow] = field(default_factory=list)
    deadweight: list[DraftRow] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    margins: list[DraftRow] = field(default_factory=list)
    sisters: list[DraftRow] = field(default_factory=list)
    scatter: float = 0.0  # per cent: how far the whole estimate is usually out, if that is known
