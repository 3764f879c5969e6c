"""Numbers as people write them in a table: with units, either decimal mark, and rounded."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from lightship.importing.formats.grid import GridValue, Position
from lightship.numerals import readings
from lightship.spelling import fold

_TONNES: tuple[str, ...] = (
    "t",
    "tn",
    "tm",
    "te",
    "mt",
    "ton",
    "tons",
    "tonne",
    "tonnes",
    "tonelada",
    "toneladas",
    "tns",
)
_TONNES += ("tonn", "tonnen", "tonnellate", "т", "тонн", "吨")
_KILOS = ("kg", "kgs", "kgf", "kilo", "kilos", "kilogramos", "kilograms", "quilos", "кг")
_METRES = ("m", "mts", "metro", "metros", "metre", "metres", "meter", "meters", "м", "米")
MASS_UNITS = {**dict.fromkeys(_TONNES, 1.0), **dict.fromkeys(_KILOS, 1e-3), "lb": 0.45359237e-3, "lbs": 0.45359237e-3}
MASS_UNITS |= {"lt": 1.0160469088, "kn": 1 / 9.80665}
LENGTH_UNITS = {**dict.fromkeys(_METRES, 1.0), "mm": 1e-3, "cm": 1e-2, "ft": 0.3048, "feet": 0.3048, "pies": 0.3048}
POWER_UNITS = {"kw": 1.0, "mw": 1000.0, "hp": 0.7457, "bhp": 0.7457, "cv": 0.7355}
# "12.5 A" and "3.0 F" are distances aft and forward of midships.
SIDES = {"a": -1.0, "aft": -1.0, "popa": -1.0, "pp": -1.0, "f": 1.0, "fwd": 1.0, "proa": 1.0, "pr": 1.0}
_OTHER_UNITS = ("%", "m2", "m3", "tm", "kgm", "kt", "kts", "knots", "nudos", "nos", "nm", "millas", "ud", "uds", "pcs")
_UNITS = {
    *MASS_UNITS,
    *LENGTH_UNITS,
    *POWER_UNITS,
    *SIDES,
    *_OTHER_UNITS,
    "tpm",
    "dwt",
    "frame",
    "kg/m2",
    "t/m2",
    "kg/m",
    "",
}

_NUMBER_AND_UNIT = re.compile(
    r"['≈~]?\s*(\()?([-+−–]?\s*[.,]?\d[\d.,'’´\s]*(?:[eE][-+]?\d+)?)\)?\s*(\D.{0,11})?", re.ASCII
)
_FRAME = re.compile(r"(?i)(?:#|fr\.?|spt\.?|cna\.?) ?(-?\d{1,3}(?:[.,]\d)?)")
# Invisible characters are dropped, and full-width ones become their ASCII twins.
_ORDINARY = dict.fromkeys((0x200B, 0x200E, 0x200F, 0xFEFF)) | {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_STRAY_SPACE = re.compile(r"(?<=[-+−–.,])\s+|\s+(?=[.,])")
_RAISED_COMMA = re.compile(r"['’´](?=\d{1,2}$|\d{4,}$)")
_FINEST_PRINT = 2  # in a column printed more finely, 55.5 may still stand for 55.496
_HUGE = 1e15


@dataclass(frozen=True, slots=True)
class Spelled:
    """A cell that can be read as a number. `values` has its worth under each decimal mark that fits."""

    values: dict[str, float]
    digits: str = ""  # as typed, if it is text
    unit: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(self.values) > 1 and self.values["."] != self.values[","]

    def value(self, mark: str = ".") -> float:
        return self.values[mark] if mark in self.values else next(iter(self.values.values()))

    def decimals(self, mark: str = ".") -> int:
        if not self.digits or "e" in self.digits.lower():
            return decimals_of(self.value(mark))
        return len(self.digits.partition(mark if mark in self.values else next(iter(self.values)))[2])


@dataclass(slots=True)
class Figure:
    """A number of a table, in tonnes and metres."""

    value: float
    at: Position
    step: float = 0.0  # the last place to which its column is printed
    own_step: float = 0.0  # the last place that it shows itself
    text: str = ""  # where it is stored as text
    formula: str = ""
    scale: float = 1.0  # from the file's unit to ours
    unit: str = ""  # typed in the cell

    def rescaled(self, factor: float) -> Figure:
        from dataclasses import replace

        value = self.value / 1000 if factor == 1e-3 else self.value * factor
        return replace(
            self, value=value, step=self.step * factor, own_step=self.own_step * factor, scale=self.scale * factor
        )

    @property
    def in_whole_units(self) -> bool:
        return self.step >= 0.99 * abs(self.scale)

    @property
    def slack(self) -> float:
        """How far the true value of a printed result may lie from it, rounded or cut short."""
        return self.step + self.own_step / 2 + 1e-9 * abs(self.value)


def decimals_of(value: float) -> int:
    return len(f"{value:.9f}".rstrip("0").partition(".")[2])


def significant_digits(value: float) -> int:
    return len(f"{abs(value):.8e}".partition("e")[0].replace(".", "").rstrip("0"))


def spelled(value: GridValue | None) -> Spelled | None:
    if isinstance(value, str):
        return _spelled_text(value) if len(value) < 60 else None
    return Spelled({".": value}) if isinstance(value, float) and abs(value) < _HUGE else None


def is_number(value: GridValue | None) -> bool:
    return abs(value) < _HUGE if isinstance(value, float) else spelled(value) is not None


@lru_cache(maxsize=1 << 14)
def is_a_unit(text: str) -> bool:
    """Whether a cell holds only a unit, such as "[t]" or "kW"."""
    unit = re.sub(r"[ .·*()\[\]]", "", fold(text[:20]))
    return (
        bool(unit) and unit in _UNITS and unit not in (*SIDES, "dwt", "tpm", "frame") and text not in ("T", "KG", "BHP")
    )


@lru_cache(maxsize=1 << 17)
def _spelled_text(text: str) -> Spelled | None:
    """
    >>> [_spelled_text(text).value() for text in ("-22. 50", "12'5 t", "(3.5)", "1 250,5 kg")]
    [-22.5, 12.5, -3.5, 1250.5]
    """
    text = " ".join(text.translate(_ORDINARY).split())
    if frame := _FRAME.fullmatch(text):
        text = f"{frame[1]} frame"
    match = _NUMBER_AND_UNIT.fullmatch(f"-{text[:-1]}" if text.endswith("-") else text)
    if not match:
        return None
    unit = re.sub(r"[ .·*()\[\]]", "", fold(match[3] or ""))
    if unit[:1] == "m" and unit[1:] in SIDES:
        unit = unit[1:]
    digits = _RAISED_COMMA.sub(",", _STRAY_SPACE.sub("", match[2]).strip())
    values = {mark: -value if match[1] else value for mark, value in readings(digits).items() if abs(value) < _HUGE}
    return Spelled(values, digits, unit) if values and unit in _UNITS else None


def voted_mark(cells: Iterable[Spelled]) -> str | None:
    """The decimal mark that most of the unambiguous texts have."""
    marks = [mark for cell in cells if cell.digits and len(cell.values) == 1 for mark in cell.values]
    points = marks.count(".")
    return None if 2 * points == len(marks) else "." if 2 * points > len(marks) else ","


def printed_places(cells: Iterable[Spelled], mark: str) -> int:
    """The decimals that a whole number in the same column stands for."""
    most = 0
    for cell in cells:
        most = max(most, cell.decimals(mark))
        if most >= _FINEST_PRINT:
            return _FINEST_PRINT
    return most
