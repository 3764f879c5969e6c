"""Numbers as people write them in a table: with units, either decimal mark, and rounded."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from lightship.basics.numerals import readings
from lightship.basics.spelling import fold
from lightship.importing.formats.grid import GridValue, Position
from lightship.importing.tables.units import LENGTH_UNITS as LENGTH_UNITS
from lightship.importing.tables.units import MASS_UNITS as MASS_UNITS
from lightship.importing.tables.units import POWER_UNITS, unit_called

# "12.5 A" and "3.0 F" are distances aft and forward of midships.
SIDES = {"a": -1.0, "aft": -1.0, "popa": -1.0, "pp": -1.0, "f": 1.0, "fwd": 1.0, "proa": 1.0, "pr": 1.0}
_OTHER_UNITS = ("%", "m2", "m3", "tm", "kgm", "kt", "kts", "knots", "nudos", "nos", "nm", "millas", "ud", "uds", "pcs")
_UNITS = {*POWER_UNITS, *SIDES, *_OTHER_UNITS, "tpm", "dwt", "frame", "kg/m2", "t/m2", "kg/m"}

_NUMBER_AND_UNIT = re.compile(
    r"['≈~]?\s*(\()?([-+−–]?\s*[.,]?\d[\d.,'’´\s]*(?:[eE][-+]?\d+)?)\)?\s*(\D.{0,19})?", re.ASCII
)
_FRAME = re.compile(r"(?i)(?:#|fr\.?|spt\.?|cna\.?) ?(-?\d{1,3}(?:[.,]\d)?)")
_FEET_AND_INCHES = re.compile(r"""(-?)(\d+) ?(?:['’′]|ft)[ -]*(\d+(?:\.\d+)?) ?(?:["”″]|in)""")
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


class Figure(NamedTuple):
    """A number of a table, in tonnes and metres."""

    value: float
    at: Position
    step: float = 0.0  # the last place to which its column is printed
    own_step: float = 0.0  # the last place that it shows itself
    text: str = ""  # where it is stored as text
    formula: str = ""
    scale: float = 1.0  # from the file's unit to ours
    unit: str = ""  # typed in the cell

    @property
    def in_whole_units(self) -> bool:
        return self.step >= 0.99 * abs(self.scale)

    @property
    def slack(self) -> float:
        """How far the true value of a printed result may lie from it, rounded or cut short."""
        return self.step + self.own_step / 2 + 1e-9 * abs(self.value)

    def rescaled(self, factor: float) -> Figure:
        """The same figure, read in a unit that is `factor` times as large."""
        value = self.value / 1000 if factor == 1e-3 else self.value * factor
        step, own_step, scale = self.step * factor, self.own_step * factor, self.scale * factor
        return self._replace(value=value, step=step, own_step=own_step, scale=scale)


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
    return _unit(text[:30]) not in ("", *SIDES, "dwt", "tpm", "frame") and text not in ("T", "KG", "BHP")


def _unit(text: str) -> str:
    """The symbol of the unit, or the side of midships, that the text is; empty if it is neither."""
    bare = re.sub(r"[ .·*()\[\]]", "", fold(text))
    if bare in _UNITS:
        return bare
    return "in" if text in ('"', "”", "″") else unit_called(text) if bare.isalpha() else ""


@lru_cache(maxsize=1 << 17)
def _spelled_text(text: str) -> Spelled | None:
    """
    >>> [_spelled_text(text).value() for text in ("-22. 50", "12'5 t", "(3.5)", "1 250,5 kg")]
    [-22.5, 12.5, -3.5, 1250.5]
    """
    text = " ".join(text.translate(_ORDINARY).split())
    if frame := _FRAME.fullmatch(text):
        text = f"{frame[1]} frame"
    if both := _FEET_AND_INCHES.fullmatch(text):
        text = f"{both[1]}{12 * int(both[2]) + float(both[3]):g} in"
    match = _NUMBER_AND_UNIT.fullmatch(f"-{text[:-1]}" if text.endswith("-") else text)
    if not match:
        return None
    words = (match[3] or "").strip(" .·*()[]")
    unit = _unit(words)
    if not unit and words[:1] in ("m", "M") and _unit(words[1:]) in SIDES:
        unit = _unit(words[1:])
    digits = _RAISED_COMMA.sub(",", _STRAY_SPACE.sub("", match[2]).strip())
    values = {mark: -value if match[1] else value for mark, value in readings(digits).items() if abs(value) < _HUGE}
    return Spelled(values, digits, unit) if values and (unit or not words) else None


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
