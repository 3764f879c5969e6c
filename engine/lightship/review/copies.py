"""Any file as a workbook that can be marked: itself if it is an xlsx, or else a plain copy of its values."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import count

from lightship.basics.files import StrPath, read_bytes
from lightship.basics.findings import InputError
from lightship.basics.numerals import decimal_mark, readings
from lightship.basics.spelling import one_line
from lightship.importing.formats.grid import Grid, GridValue
from lightship.importing.formats.opening import read_grids
from lightship.language import translations
from lightship.workbook.own_parts import COPY_OF_TEXT, MARKS, find_page
from lightship.xlsx.addresses import Area
from lightship.xlsx.appearance import set_column, set_merges
from lightship.xlsx.book import Book
from lightship.xlsx.sheet import Sheet

_LONGEST_NAME = 31
_NARROWEST, _WIDEST = 10, 45


class Copy:
    """`figures` says what the check took each text for, which settles one like ``1.250``.

    `remark` is the key of a message on what the copy lacks, if it lacks anything.
    """

    def __init__(self, path: StrPath, figures: Mapping[str, float]):
        try:
            self.book = Book(read_bytes(path))
        except InputError:
            self.book, grids = Book.blank(), read_grids(path)
            self._sheets = {grid.name: self._add(grid, figures) for grid in grids}
            self.remark = "copy_of_text" if any(grid.all_text for grid in grids) else "copy_of_values"
        else:
            self._sheets, marks = {sheet.name: sheet for sheet in self.book.sheets}, find_page(self.book, MARKS)
            was_text = marks and marks.value(*COPY_OF_TEXT) in translations("review.copy_of_text")
            self.remark = "copy_of_text" if was_text else ""

    def name_of(self, sheet: Sheet) -> str:
        """As the file has it. A copy's sheet may have had to take another."""
        return next(name for name, own in self._sheets.items() if own is sheet)

    def find(self, place: str) -> tuple[Sheet, Area] | None:
        """Where a finding's place, such as ``Items!C7``, is in the copy."""
        name, _, cells = place.rpartition("!")
        sheet = self._sheets.get(name)
        return (sheet, Area.parse(cells)) if sheet and cells else None

    def corner(self, place: str) -> tuple[Sheet, tuple[int, int]] | None:
        """The cell that shows for a place: its first, or the first of the merged cells that cover it."""
        if not (found := self.find(place)):
            return None
        sheet, area = found
        return sheet, next((merge for merge in sheet.merged if merge.holds(area.top, area.left)), area)[:2]

    def _add(self, grid: Grid, figures: Mapping[str, float]) -> Sheet:
        stem = re.sub(r"[][*?:/\\]", "_", one_line(grid.name))[:_LONGEST_NAME].strip("' ") or "_"
        names = (f"{stem[: _LONGEST_NAME - 4]} {n}" if n > 1 else stem for n in count(1))
        sheet = self.book.add_sheet(next(name for name in names if not self.book.has_tab(name)), grid.hidden)
        mark = (
            decimal_mark(value for value in grid.values.values() if isinstance(value, str)) if grid.all_text else None
        )
        widths: dict[int, int] = defaultdict(lambda: _NARROWEST)
        for (row, column), value in grid.values.items():
            content = _as_typed(value, mark, figures.get(grid.address(row, column))) if grid.all_text else value
            sheet.put(row, column, content)
            if not isinstance(content, str) or (row, column + 1) in grid.values:  # a lone text runs over its neighbours
                widths[column] = max(widths[column], len(content if isinstance(content, str) else f"{content:.10g}"))
        for column, width in sorted(widths.items()):
            set_column(sheet, column, min(width + 2, _WIDEST))
        set_merges(sheet, grid.merged)
        return sheet


def _as_typed(value: GridValue, mark: str | None, read: float | None) -> GridValue:
    """A text file's figure as a number. One in doubt stays text, and so does a code such as 007."""
    if not isinstance(value, str) or re.match(r"\s*0\d|.*\d{16}", value):
        return value
    found = readings(value)
    if len(set(found.values())) == 1:
        return next(iter(found.values()))
    if read is not None:
        return next((number for number in found.values() if math.isclose(abs(number), abs(read))), value)
    return found.get(mark or "", value)
