"""Cell addresses. Rows and columns count from 1."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CORNER = re.compile(r"\$?([A-Za-z]*)\$?(\d*)")
_R1C1 = re.compile(r"(?i)(?:R\d*)?(?:C\d*)?")
_A1 = re.compile(r"([A-Za-z]{1,3})(\d+)")
_NAME = re.compile(r"[^\W\d][\w.]{0,254}")


@cache
def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**n for n, letter in enumerate(reversed(letters.upper())))


def a1(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def fixed(row: int, column: int) -> str:
    return f"${column_letters(column)}${row}"


def is_valid_name(name: str) -> bool:
    """Whether Excel takes `name` as a defined name: one word that cannot be read as a cell.

    >>> [is_valid_name(name) for name in ("Lpp", "B", "L1", "CB80", "R", "deck area")]
    [True, True, False, False, False, False]
    """
    cell = _A1.fullmatch(name)
    if cell and column_number(cell[1]) <= LAST_COLUMN and 1 <= int(cell[2]) <= LAST_ROW:
        return False
    if _R1C1.fullmatch(name) or re.match(r"(?i)_xl|R\d+C\d", name) or not name.replace(".", "_").isidentifier():
        return False
    return bool(_NAME.fullmatch(name)) and name.upper() not in ("TRUE", "FALSE", "VERDADERO", "FALSO")


@cache
def sheet_prefix(name: str) -> str:
    """The sheet's name as it stands before a reference in a formula."""
    plain = name.isascii() and name.isalpha() and is_valid_name(name)
    return f"{name}!" if plain else "'" + name.replace("'", "''") + "'!"


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    @lru_cache(maxsize=1 << 14)
    def parse(cls, text: str) -> Area:
        """From ``A1``, ``$A$1:B7``, ``A:C`` or ``2:5``."""
        corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
        rows = [int(corner[2]) for corner in corners if corner and corner[2]] or [1, LAST_ROW]
        columns = [column_number(corner[1]) for corner in corners if corner and corner[1]] or [1, LAST_COLUMN]
        return cls(min(rows), min(columns), max(rows), max(columns))

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: Area) -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def turned(self) -> Area:
        """With rows for columns."""
        return Area(self.left, self.top, self.right, self.bottom)

    def positions(self) -> list[tuple[int, int]]:
        return [(row, n) for row in range(self.top, self.bottom + 1) for n in range(self.left, self.right + 1)]

    def __str__(self) -> str:
        first = fixed(self.top, self.left)
        return first if self.size == 1 else f"{first}:{fixed(self.bottom, self.right)}"
