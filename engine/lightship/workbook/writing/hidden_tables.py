"""Tables on the hidden sheet, side by side, to the right of its tests."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from lightship.workbook.writing import looks
from lightship.workbook.writing.page import Content
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Sheet

TOP = 3
_LONGEST_KEY = 250  # VLOOKUP fails past 255 characters


class HiddenTable:
    def __init__(self, sheet: Sheet, width: int):
        self.sheet = sheet
        self._left = max(4, *(column for row, column in sheet.cells if row == TOP - 1)) + 1
        self.count = 0
        sheet.put(TOP - 1, self._left + width, "|", looks.TEXT)  # where the next table finds that this one ends

    def add(self, contents: Sequence[Content] = ()) -> int:
        """Returns the row's number in the table, from 0."""
        self.count += 1
        self.fill(self.count - 1, contents)
        return self.count - 1

    def fill(self, number: int, contents: Sequence[Content]) -> None:
        for column, content in enumerate(contents):
            self.sheet.put(*self.place(number, column)[1:], content, looks.TEXT)

    def place(self, number: int, column: int) -> Place:
        return self.sheet, TOP + number, self._left + column

    def cell(self, number: int, column: int) -> str:
        return self.sheet.reference(*self.place(number, column)[1:])

    def span(self, first: int, last: int | None = None) -> str:
        """Of those columns."""
        end = self.cell(self.count - 1, first if last is None else last)
        return f"{self.cell(0, first)}:{end.removeprefix(self.sheet.prefix)}"


class TextIndex:
    """Gives the number that goes with a cell's text, in any letter case; or with its number."""

    def __init__(self, sheet: Sheet, numbers: Mapping[str, float], by_number: Mapping[float, float] | None = None):
        # VLOOKUP takes * ? and ~ for patterns. The first is common, and is replaced; the others need the slow form.
        keys = {"|" + re.sub(" +", " ", text).strip(" ").replace("*", "×"): number for text, number in numbers.items()}
        self._is_plain = not any(len(key) > _LONGEST_KEY or "?" in key or "~" in key for key in keys)
        self._table, self._has_numbers = HiddenTable(sheet, 2), bool(by_number)
        unique = {key.lower(): (key, number) for key, number in keys.items()}
        rows: list[Sequence[Content]] = [*unique.values(), *(by_number or {}).items()]
        for row in rows:
            self._table.add(row)
        self._range = self._table.span(0, 1)

    def find(self, cell: str) -> str:
        """A formula, which fails for a text that is not listed."""
        key = f'"|"&SUBSTITUTE(TRIM({cell}),"*","×")'
        if self._has_numbers:  # as text, a number would have each computer's own decimal mark
            key = f"IF(ISNUMBER({cell}),1*{cell},{key})"
        if self._is_plain:
            return f"VLOOKUP({key},{self._range},2,FALSE)"
        same = f"({self._table.span(0)}={key})"
        return f"SUMPRODUCT({same}*{self._table.span(1)})/SUMPRODUCT({same}*1)"
