"""From a sheet's XML to its cells."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lightship.xlsx.addresses import LAST_ROW, Area, column_number
from lightship.xlsx.cells import Cell, CellError, CellValue, decode_text, rich_text
from lightship.xlsx.package import Element, damaged, tag
from lightship.xlsx.tokens import joined, moved, tokenize

if TYPE_CHECKING:
    from lightship.xlsx.sheet import Position, Sheet

_CELL, VALUE, FORMULA, _INLINE = map(tag, ("c", "v", "f", "is"))
_DIGITS = "0123456789"


def read_cells(sheet: Sheet, last_row: int = LAST_ROW) -> dict[Position, Cell]:
    cells: dict[Position, Cell] = {}
    try:
        for _, rows in sheet.xml.blocks() if last_row == LAST_ROW else sheet.xml.blocks(size=0):
            if rows and rows[0][0] > last_row:
                break
            for number, row in rows:
                column = 0
                for element in row.iterchildren(_CELL):
                    address = element.get("r")  # a cell may leave it out, and then follows the one before
                    column = column_number(address.rstrip(_DIGITS)) if address else column + 1
                    cell = cells[position := (number, column)] = Cell(None, None, int(element.get("s") or 0))
                    if len(element):
                        _fill(cell, element, sheet, position)
    except (ValueError, IndexError, AttributeError):
        raise damaged() from None
    masters = {key: (at, tokenize(cells[at].formula or "")) for at, key in sheet.shared_masters.items() if at in cells}
    for (number, column), key in sheet.shared_followers.items():
        if key in masters and (number, column) in cells:
            (top, left), tokens = masters[key]
            cells[number, column].formula = joined(moved(tokens, number - top, column - left))
    return cells


def _fill(cell: Cell, element: Element, sheet: Sheet, position: Position) -> None:
    for part in element[:]:  # a slice is much quicker to make than an iterator
        name = part.tag
        if name == VALUE:
            cell.value = _value(element.get("t"), part.text, sheet)
        elif name == _INLINE:
            cell.value = rich_text(part)
        elif name == FORMULA:
            cell.formula, kind = part.text, part.get("t")
            if kind == "shared":
                (sheet.shared_masters if cell.formula else sheet.shared_followers)[position] = part.get("si")
            elif kind in ("array", "dataTable"):
                cell.formula = cell.formula or "TABLE()"
                cell.array = Area.parse(part.get("ref")) if part.get("ref") else Area(*position, *position)
                cell.spills = element.get("cm") is not None


def _value(kind: str | None, text: str | None, sheet: Sheet) -> CellValue:
    if not text:
        return "" if kind == "str" else None
    if kind == "s":
        return sheet.book.shared_strings[int(text)]
    if kind in ("str", "d", "inlineStr"):
        return decode_text(text)
    if kind == "e":
        return CellError(text)
    if kind == "b":
        return text.strip() in ("1", "true")
    number = float(text)
    return number if math.isfinite(number) else CellError("#NUM!")
