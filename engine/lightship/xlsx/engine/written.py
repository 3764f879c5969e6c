"""The formulas that we write, worked out by ironcalc: a second opinion on what Python makes of the same inputs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import accumulate, pairwise

import ironcalc

from lightship.findings import InputError, error
from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellError, CellValue
from lightship.xlsx.engine.library import put_value, value_in
from lightship.xlsx.engine.values import NOT_AVAILABLE
from lightship.xlsx.own_row import with_plain_references
from lightship.xlsx.references import Place, resolve
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.tokens import Token, joined, tokenize

_LONGEST_GAP = 1100  # rows
_EXCELS_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")


def calculate_written(book: Book, sheets: list[Sheet], given: Mapping[Place, CellValue]) -> None:
    """Give a value to each formula that was put on those sheets, which must read no others.

    Any other formula counts as its stored value, unless it is `given` one.
    """
    model = ironcalc.create("book")
    try:
        model.rename_sheet(0, sheets[0].name)
        for sheet in sheets[1:]:
            model.add_sheet(sheet.name)
    except ironcalc.WorkbookError:
        raise InputError(error("files.not_a_workbook")) from None
    gaps = _Gaps(sheets)
    for index, sheet in enumerate(sheets):
        own, rows = {place[1:]: value for place, value in given.items() if place[0] is sheet}, gaps.rows.get(sheet)
        for position, cell in sheet.cells.items():
            row, column = position
            if not (1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN):
                raise InputError(error("files.not_a_workbook"))
            if not cell.ours or position in own:
                value = "" if cell.value is None and cell.formula is not None else cell.value
                put_value(model, index, rows[row] if rows else row, column, own.get(position, value))
                continue
            formula = with_plain_references(cell.formula or "")
            if cell.named:
                formula = joined(resolve(book, (sheet, row, column), tokenize(formula)))
            formula = gaps.closed(sheet, formula) if gaps.rows else formula
            model.update_cell_with_formula(index, rows[row] if rows else row, column, f"={formula}")
    model.evaluate()
    for index, sheet in enumerate(sheets):
        rows = gaps.rows.get(sheet)
        for (row, column), cell in sheet.cells.items():
            if cell.ours:
                value = value_in(model, index, rows[row] if rows else row, column)
                cell.value = NOT_AVAILABLE if type(value) is CellError and value not in _EXCELS_ERRORS else value


class _Gaps:
    """ironcalc visits every cell of a range, so a long run of empty rows is left out of its model."""

    def __init__(self, sheets: list[Sheet]):
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self.rows: dict[Sheet, dict[int, int]] = {}
        for sheet in sheets:
            filled = sorted({row for row, _ in sheet.cells})
            steps = [min(row - before, _LONGEST_GAP) for before, row in pairwise([0, *filled])]
            if filled and sum(steps) < filled[-1]:
                self.rows[sheet] = dict(zip(filled, accumulate(steps), strict=True))

    def closed(self, sheet: Sheet, formula: str) -> str:
        if sheet not in self.rows and not any(other.prefix in formula for other in self.rows):
            return formula
        return joined([self._moved(sheet, token) for token in tokenize(formula)])

    def _moved(self, sheet: Sheet, token: Token) -> Token:
        rows = self.rows.get(self._sheets.get(token.sheet, sheet)) if token.kind == "range" else None
        if not rows:
            return token

        def moved(digits: re.Match[str]) -> str:
            row = int(digits[0])
            above = row if row in rows else max((own for own in rows if own < row), default=0)
            return str(min(rows.get(above, 0) + min(row - above, _LONGEST_GAP - 1), LAST_ROW))

        return token._replace(text=re.sub(r"\d+", moved, token.text))
