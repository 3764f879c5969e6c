"""A reference to a cell of the formula's own row that stays there when cells are cut, dragged or shifted.

A plain reference would follow the moved cell, and so count it twice. This one counts rows down from the heading.
"""

from __future__ import annotations

import re

from lightship.xlsx.addresses import column_letters

_OWN_CELL = re.compile(r"OFFSET\(([A-Z]+)\$\d+,\$[A-Z]+(\d+),0\)")


def rows_below(heading_row: int, column: int) -> str:
    """The formula for the counting column."""
    return f"ROW()-ROW(${column_letters(column)}${heading_row})"


def own_cell(heading_row: int, column: int, row: int, counting_column: int) -> str:
    return f"OFFSET({column_letters(column)}${heading_row},${column_letters(counting_column)}{row},0)"


def with_plain_references(formula: str) -> str:
    """For an engine that moves no cell.

    >>> with_plain_references(f"2*{own_cell(4, 3, 7, 26)}")
    '2*C7'
    """
    return _OWN_CELL.sub(r"\1\2", formula) if "OFFSET" in formula else formula
