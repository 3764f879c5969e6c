"""Numbers typed as text, with either decimal mark."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from lightship.basics.findings import InputError, error

_PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other} ']\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?",
        re.ASCII,
    )
    for mark, other in ((".", ","), (",", "."))
}
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


class AmbiguousNumber(ValueError):
    """Text such as ``1,234``, where the mark may part decimals or thousands."""


def readings(text: str) -> dict[str, float]:
    """What `text` is worth under each decimal mark that fits it.

    >>> readings("12,5"), readings("1.234"), readings("heavy")
    ({',': 12.5}, {'.': 1.234, ',': 1234.0}, {})
    """
    text = text.translate(_PLAIN_SIGNS).strip()
    found = {}
    for mark, pattern in _PATTERNS.items():
        if len(text) < 100 and pattern.fullmatch(text):
            thousands = ",' " if mark == "." else ".' "
            value = float("".join(char for char in text if char not in thousands).replace(",", "."))
            if math.isfinite(value):
                found[mark] = value
    return found


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that the unambiguous numbers among `texts` agree on."""
    marks = {mark for found in map(readings, texts) if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


def read_number(text: str, mark: str | None = None) -> float | None:
    """The number in `text`, or None. `mark` settles a doubt, which otherwise raises AmbiguousNumber."""
    found = readings(text)
    values = set(found.values())
    if len(values) > 1:
        if mark is None:
            raise AmbiguousNumber(text)
        return found[mark]
    return values.pop() if values else None


def typed_number(text: str) -> float | None:
    """A number in a command or among a method's inputs, where a lone point is always the decimal mark."""
    try:
        return read_number(text, None if "," in text else ".")
    except AmbiguousNumber:
        decimal, whole = text.replace(",", "."), text.replace(",", "")
        raise InputError(error("methods.ambiguous_number", text=text, decimal=decimal, whole=whole)) from None
