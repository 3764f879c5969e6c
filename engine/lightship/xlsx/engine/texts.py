"""The functions of text that our own formulas use. Positions count from 1."""

from __future__ import annotations

import re
from collections.abc import Callable

from lightship.xlsx.cells import CellValue
from lightship.xlsx.engine.values import VALUE, Failed, as_number, as_text


def _whole(number: float, least: int) -> int:
    if number < least:
        raise Failed(VALUE)
    return int(number)


def _find(wanted: str, text: str, start: float = 1) -> float:
    if (found := text.find(wanted, _whole(start, 1) - 1)) < 0:
        raise Failed(VALUE)
    return found + 1.0


def _substitute(text: str, old: str, new: str, which: float | None = None) -> str:
    if which is None:
        return text.replace(old, new) if old else text
    count = _whole(which, 1)
    parts = text.split(old, count) if old else [text]
    return old.join(parts[:-1]) + new + parts[-1] if len(parts) > count else text


# Each with how many of its first arguments are texts. The rest are numbers.
_FUNCTIONS: dict[str, tuple[int, Callable[..., CellValue]]] = {
    "TRIM": (1, lambda text: re.sub(" +", " ", text).strip(" ")),
    "LOWER": (1, str.lower),
    "LEFT": (1, lambda text, count=1: text[: _whole(count, 0)]),
    "MID": (1, lambda text, start, count: text[_whole(start, 1) - 1 :][: _whole(count, 0)]),
    "EXACT": (2, lambda one, other: one == other),
    "FIND": (2, _find),
    "SUBSTITUTE": (3, _substitute),
}


def text_functions(mark: str) -> dict[str, Callable[..., CellValue]]:
    def typed(texts: int, function: Callable[..., CellValue]) -> Callable[..., CellValue]:
        return lambda *values: function(
            *[(as_text if n < texts else as_number)(own, mark) for n, own in enumerate(values)]
        )

    return {name: typed(*entry) for name, entry in _FUNCTIONS.items()}
