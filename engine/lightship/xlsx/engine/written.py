"""The formulas that we write, worked out as a spreadsheet would: a second opinion on what Python makes of the inputs.

ironcalc does it where it is installed. Elsewhere our own interpreter does, more slowly.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any

from lightship.basics.findings import InputError, error
from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW, fixed
from lightship.xlsx.book import Book
from lightship.xlsx.cells import Cell, CellError, CellValue
from lightship.xlsx.engine import library
from lightship.xlsx.engine.calculator import Calculator
from lightship.xlsx.engine.values import NOT_AVAILABLE
from lightship.xlsx.own_row import with_plain_references
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Position, Sheet
from lightship.xlsx.tokens import Token, joined, tokenize

_LONGEST_GAP = 1100  # rows
# A text, a quoted sheet, or a word that could be a name: one that is no function, sheet or part of an address.
_WORD = re.compile(r""""[^"]*"|'[^']*'|(?<![\w.$!\\])[\w.\\?]+(?![\w.$!(\\?])""")
_EXCELS_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!")

_EMPTY = False, type(None), None

Values = Mapping[Position, CellValue]


def _stored(cell: Cell) -> CellValue:
    return "" if cell.value is None and cell.formula is not None else cell.value


class Written:
    """The formulas that were put on some sheets, which must read no others. They can be worked out again."""

    def __init__(self, book: Book, sheets: list[Sheet], alike: Mapping[Sheet, Mapping[Position, Position]]):
        """`alike` has cells that are known to give the same as another, which spares working them out.

        Every name of `book` must be that of one cell.
        """
        self._book, self._sheets, self._alike, self._gaps = book, sheets, alike, _Gaps(sheets)
        self._loaded: dict[Sheet, dict[Position, object]] = {sheet: {} for sheet in sheets}
        self._model: Any = library.ironcalc and library.ironcalc.create("book")
        if any(
            not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN) for sheet in sheets for row, column in sheet.cells
        ):
            raise InputError(error("files.not_a_workbook"))
        if self._model:
            try:
                self._model.rename_sheet(0, sheets[0].name)
                for sheet in sheets[1:]:
                    self._model.add_sheet(sheet.name)
            except library.ironcalc.WorkbookError:
                raise InputError(error("files.not_a_workbook")) from None

    @property
    def can_repeat(self) -> bool:
        return not self._gaps.rows

    def calculate(self, given: Mapping[Place, CellValue]) -> None:
        """Any other formula counts as its stored value, unless it is `given` one."""
        own: dict[Sheet, dict[Position, CellValue]] = {sheet: {} for sheet in self._sheets}
        for (sheet, row, column), value in given.items():
            own.get(sheet, {})[row, column] = value
        found = self._by_ironcalc(own) if self._model else self._by_interpreter(own)
        for sheet, values in found.items():
            cells = sheet.cells
            for position, value in values.items():
                value = NOT_AVAILABLE if type(value) is CellError and value not in _EXCELS_ERRORS else value
                if (cell := cells[position]).value != value or type(cell.value) is not type(value):
                    cell.value = value
                    sheet.written.add(position)

    def _by_ironcalc(self, given: Mapping[Sheet, Values]) -> dict[Sheet, Values]:
        for index, sheet in enumerate(self._sheets):
            self._load(index, sheet, given[sheet])
        self._model.evaluate()
        found: dict[Sheet, Values] = {}
        for index, sheet in enumerate(self._sheets):
            rows, alike = self._gaps.rows.get(sheet), self._alike.get(sheet, {})
            ours = [at for at, cell in sheet.cells.items() if cell.ours and at not in alike]
            values = {at: library.value_in(self._model, index, rows[at[0]] if rows else at[0], at[1]) for at in ours}
            found[sheet] = (
                values
                | {at: values[other] for at, other in alike.items()}
                | {at: value for at, value in given[sheet].items() if at in alike}
            )
        return found

    def _load(self, index: int, sheet: Sheet, given: Values) -> None:
        """Only what the model does not hold yet."""
        loaded, rows = self._loaded[sheet], self._gaps.rows.get(sheet)
        for position in loaded.keys() - sheet.cells.keys():
            del loaded[position]
            self._model.set_user_input(index, *position, "")
        for position, cell in sheet.cells.items():
            is_formula = cell.ours and position not in given
            value = cell.formula if is_formula else given.get(position, _stored(cell))
            content = is_formula, type(value), value
            if loaded.get(position, _EMPTY) == content:
                continue
            loaded[position] = content
            at = index, rows[position[0]] if rows else position[0], position[1]
            if is_formula:
                self._model.update_cell_with_formula(*at, f"={self._for_ironcalc(sheet, position)}")
            elif value is None:
                self._model.set_user_input(*at, "")
            else:
                library.put_value(self._model, *at, value)

    def _for_ironcalc(self, sheet: Sheet, position: Position) -> str:
        cell, other = sheet.cells[position], self._alike.get(sheet, {}).get(position)
        formula = fixed(*other) if other else with_plain_references(cell.formula or "")
        formula = _WORD.sub(self._as_a_cell, formula) if cell.named else formula
        return self._gaps.closed(sheet, formula) if self._gaps.rows else formula

    def _as_a_cell(self, word: re.Match[str]) -> str:
        name = self._book.names.get((word[0].lower(), None))
        return name.formula if name else word[0]

    def _by_interpreter(self, given: Mapping[Sheet, Values]) -> dict[Sheet, Values]:
        def known(place: Place) -> CellValue | type[KeyError]:
            sheet, position = place[0], place[1:]
            if position in given.get(sheet, ()):
                return given[sheet][position]
            if other := self._alike.get(sheet, {}).get(position):
                return calculator.value((sheet, *other))
            if not (cell := sheet.cells.get(position)):
                return None
            return KeyError if cell.ours else _stored(cell)

        calculator = Calculator(self._book, lambda _: None)
        # Where these two have an answer it is given, so elsewhere they have none.
        calculator.forms = {**calculator.forms, **dict.fromkeys(("CELL", "FORMULATEXT"), lambda *_: NOT_AVAILABLE)}
        calculator.start(known)
        return {
            sheet: {at: calculator.value((sheet, *at)) for at, cell in sheet.cells.items() if cell.ours}
            for sheet in self._sheets
        }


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
