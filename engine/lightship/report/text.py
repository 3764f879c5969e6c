"""Users' words and our figures, made fit to print."""

from __future__ import annotations

import math

from lightship.language import figure, say, unit_text

ABSENT = "–"


class Numeral(str):
    """A figure as printed; a table sets it to the right and never wraps it."""


def fixed(value: float | None, decimals: int = 3) -> Numeral:
    return Numeral(ABSENT if value is None else figure(value, f".{decimals}f"))


def typed(value: float) -> Numeral:
    """With no more decimals than it needs, and never an exponent.

    >>> typed(0.000455), typed(32000.0), typed(1 / 3), typed(2e-9)
    ('0.000455', '32000', '0.3333333', '0.000000002')
    """
    decimals = max(3, 6 - math.floor(math.log10(abs(value)))) if value else 1
    return Numeral(fixed(value, decimals).rstrip("0").rstrip(".,"))


def share(part: float, whole: float) -> Numeral:
    return Numeral(f"{fixed(100 * part / whole, 1)} %" if whole else ABSENT)


def difference(value: float, reference: float) -> Numeral:
    """How far `value` is above `reference`, in per cent."""
    return Numeral(f"{figure(100 * (value / reference - 1), '+z.1f')}\u00a0%" if reference else ABSENT)


def with_unit(number: str, unit: str) -> str:
    return number if unit in ("", "-") else f"{number}\u00a0{unit_words(unit)}"


def unit_words(unit: str) -> str:
    return say(f"report.{unit}s") if unit in ("day", "year") else unit_text(unit)
