"""The input sheets and their columns, format 1, and how their names are recognised."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from lightship.basics.spelling import fold
from lightship.language import knows, say, translations
from lightship.xlsx.cells import Cell
from lightship.xlsx.sheet import Sheet

FORMAT = 1
RESULT_MARK = "→ "  # starts the heading of each column that the engine owns
OUR_MARK = " (Lightship)"  # ends the name of a sheet of ours, where the user has one of the same name
ASSUMED_KEYS = ("weight", "lcg", "vcg", "qty", "factor")  # a template keeps a copy of its guesses for these

_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_UNIT_WORD = re.compile(r"[ ,](t|kg|lb|m|mm|cm|ft|m2|%)$")


@lru_cache(maxsize=1024)
def plain_heading(text: str) -> str:
    """
    >>> plain_heading("Weight(%)"), plain_heading(" ÁREA [m²]:")
    ('weight %', 'area m2')
    """
    return fold(re.sub(r"[()\[\].:]", " ", text).replace("%", " %"))


def split_unit(text: str) -> tuple[str, str]:
    """A heading's name, and the unit or remark after it."""
    if remarks := _BRACKETED.findall(text):
        return plain_heading(_BRACKETED.sub(" ", text)), fold(" ".join(remarks))
    plain = plain_heading(text)
    unit = _UNIT_WORD.search(plain)
    return (plain[: unit.start()].rstrip(" ,"), unit[1]) if unit else (plain, "")


@dataclass(frozen=True)
class Column:
    key: str
    unit: str = ""
    required: bool = False
    word: str = ""  # its entry in the message catalogue, where that is not its key
    is_recent: bool = False  # a saved workbook may have a column of the user's own with this heading

    @property
    def heading(self) -> str:
        return say(f"layout.{self.word or self.key}")

    @cached_property
    def spellings(self) -> frozenset[str]:
        key = f"layout.{self.word or self.key}"
        others = ";".join(translations(f"{key}_also")).split(";") if knows(f"{key}_also") else []
        return frozenset(plain_heading(text) for text in (*translations(key), *others) if text)


@dataclass(frozen=True)
class SheetLayout:
    key: str
    columns: tuple[Column, ...]
    required: bool = False

    @property
    def title(self) -> str:
        return say(f"layout.sheet_{self.key}")

    @cached_property
    def spellings(self) -> tuple[str, ...]:
        return tuple(fold(text) for text in translations(f"layout.sheet_{self.key}"))

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)


def _item_columns(is_lightship: bool) -> tuple[Column, ...]:
    return (
        Column("name", required=True, word="item"),
        Column("group"),
        Column("weight", "t", required=True),
        Column("lcg", "m", is_lightship),
        Column("vcg", "m", is_lightship),
        Column("tcg", "m"),
        Column("qty"),
        Column("factor"),
        Column("aft", "m"),
        Column("fwd", "m"),
        Column("uncertainty", "%"),
        Column("stated", "t"),
        Column("symbol"),
        Column("note"),
        *(Column(f"{axis}_uncertainty", "m", is_recent=True) for axis in ("lcg", "vcg") if is_lightship),
        *(Column(f"assumed_{key}") for key in ("name", *ASSUMED_KEYS)),
    )


SHIP = SheetLayout(
    "ship",
    (
        Column("name", required=True, word="symbol"),
        Column("value", required=True),
        Column("unit"),
        Column("description"),
        Column("assumed"),
    ),
    required=True,
)
ITEMS = SheetLayout("items", _item_columns(is_lightship=True), required=True)
DEADWEIGHT = SheetLayout("deadweight", _item_columns(is_lightship=False))
AREAS = SheetLayout("areas", (Column("x", "m", required=True), Column("area", "m²", required=True)))
ACCOMMODATION = SheetLayout(
    "accommodation",
    (
        Column("name", required=True, word="space"),
        Column("deck"),
        Column("kind"),
        Column("amount", required=True),
        Column("rate", "kg"),
        Column("lcg", "m"),
        Column("vcg", "m"),
    ),
)
MARGINS = SheetLayout(
    "margins",
    (
        Column("name", required=True, word="applies_to"),
        Column("percent", "%"),
        Column("tonnes", "t"),
        Column("lcg_shift", "m"),
        Column("vcg_shift", "m"),
    ),
)
SISTERS = SheetLayout(
    "sisters",
    (
        Column("name", required=True, word="sister"),
        Column("weight", "t", required=True, word="lightship"),
        *(Column(key, "m", is_recent=True) for key in ("length", "depth", "lcg", "vcg")),
    ),
)
INPUT_SHEETS = (SHIP, ITEMS, AREAS, ACCOMMODATION, DEADWEIGHT, MARGINS, SISTERS)


@dataclass
class InputTable:
    layout: SheetLayout
    sheet: Sheet
    heading_row: int
    columns: dict[str, int]
    others: dict[int, str]  # the heading of every other column, ours included
    rows: list[int] = field(default_factory=list)  # those with anything in a known column
    spare_conditions: list[str] = field(default_factory=list)  # the keys of those that are neither named nor filled

    def cell(self, row: int, key: str) -> Cell | None:
        return self.sheet.cells.get((row, self.columns.get(key, 0)))

    def is_filled(self, row: int, key: str) -> bool:
        cell = self.cell(row, key)
        return cell is not None and not cell.is_blank

    def address(self, row: int, key: str = "") -> str:
        return self.sheet.address(row, self.columns.get(key) or next(iter(self.columns.values())))
