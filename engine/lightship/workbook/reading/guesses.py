"""What belongs to a template's guess, such as its calibration, and leaves when the guess is replaced.

Such a cell holds `tied_to`'s formula, so that it empties itself in the spreadsheet. Here it is decided from what the
guess's cell holds, which spares a sweep the slow way of working out formulas.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.ship.model import Entry, Row
from lightship.workbook.layout import InputTable
from lightship.xlsx.addresses import Area
from lightship.xlsx.tokens import quoted

_TIED = re.compile(
    r'IF\(IFERROR\(([A-Z]+\d+)=(.+?),FALSE(?:\(\))?\),(.+?),(?:""|IF\(ISNUMBER\(\1\),"",(.+)\))\)',
)


def tied_to(cell: str, guess: float | str, value: str, for_other_methods: str = "") -> str:
    """
    >>> tied_to("C5", "watson_steel", "calibration")
    '=IF(IFERROR(C5="watson_steel",FALSE),calibration,"")'
    """
    otherwise = f'IF(ISNUMBER({cell}),"",{for_other_methods})' if for_other_methods else '""'
    return f"=IF(IFERROR({cell}={_operand(guess)},FALSE),{value},{otherwise})"


def _operand(content: float | str) -> str:
    if not isinstance(content, str):
        return f"{content:.15g}"
    return content[1:] if content.startswith("=") else quoted(content)


def untied(table: InputTable, formula: str) -> str | None:
    """The value's formula while the guess stands, and "" once it is replaced. None if only a calculation can tell."""
    if not (tied := _TIED.fullmatch(formula)):
        return None
    at, guess, value = Area.parse(tied[1]), tied[2], tied[3]
    cell = table.sheet.cells.get((at.top, at.left))
    if cell is None or cell.is_blank:
        return ""
    content = cell.value if cell.formula is None else f"={cell.formula}"
    if _operand(content).lower() == guess.lower():  # type: ignore[arg-type]
        return value
    if cell.formula is None and isinstance(cell.value, str):
        return tied[4] or ""
    return "" if guess.startswith('"') else None


def leftover_factors(items: list[Row]) -> Iterator[Finding]:
    """The templates of earlier versions have a plain Factor, which stays when the weight is replaced."""
    for row in items:
        weight, factor = row["weight"], row["factor"]
        if factor.assumed and _is_the_users_figure(weight):
            yield warning("input.leftover_factor", factor.cell, name=excerpt(row.name), factor=factor.text)


def _is_the_users_figure(weight: Entry) -> bool:
    return weight.kind in ("number", "formula") and not weight.assumed
