"""Keeping an input sheet safe to sort: every column in sight, under a filter that takes in all of them."""

from __future__ import annotations

from collections.abc import Mapping

from lightship.workbook.own_parts import STATE, find_page, state_rows
from lightship.workbook.writing.columns import ResultColumns
from lightship.xlsx.appearance import has_filter, set_filter, unfold, widen_filter
from lightship.xlsx.book import Book


def is_from_an_earlier_version(book: Book) -> bool:
    return find_page(book, STATE) is not None and not state_rows(book, "problem")


def bring_into_sight(tables: Mapping[str, ResultColumns], is_earlier: bool) -> None:
    """Earlier versions grouped columns away, and had no filter. That is mended once; then the choice is the user's."""
    for columns in (tables[part] for part in ("items", "deadweight") if part in tables):
        sheet, table = columns.sheet, columns.table
        reach = table.heading_row, columns.last_row, max(*columns.numbers.values(), *table.columns.values())
        if is_earlier:
            unfold(sheet, range(1, reach[2] + 1))
        is_plain = not any(own.sheet is sheet for own in sheet.book.tables) and all(
            area.bottom < table.heading_row for area in sheet.merged
        )
        if is_earlier and is_plain and not has_filter(sheet):
            set_filter(sheet, *reach)
        widen_filter(sheet, *reach)
