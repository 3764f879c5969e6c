"""The values of a workbook's cells, each worked out when it is first needed."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping

from lightship.basics.findings import InputError, error
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellError, CellValue
from lightship.xlsx.engine.forms import FORMS
from lightship.xlsx.engine.interpreter import Form, Interpreter, knows_every_function
from lightship.xlsx.engine.values import MOST_CELLS, Block, Reference, as_block
from lightship.xlsx.references import Place, Unresolvable, is_lambda, resolve
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.syntax_tree import Node, Unparsable, parse
from lightship.xlsx.tokens import MAX_LENGTH, MAX_NESTING, nesting, tokenize

CIRCULAR = CellError("#CIRC!")
FAILED = CellError("#ERROR!")  # of a formula that is beyond us and has no stored value
_NOT_STORABLE = (CIRCULAR, FAILED, "#CALC!", "#SPILL!")
MOST_PASSES = 1000  # round a circular reference, where the workbook asks for iteration
_DEEPEST = 4  # cells within cells, before the chain is put aside and taken up from its far end

Lambdas = Callable[[str], str | None]  # the LAMBDA of a function that the workbook calls but does not define


class _TooDeep(Exception):
    def __init__(self, place: Place, chain: list[Place]):
        self.place, self.chain = place, chain


def refuse_deep_formula(place: Place, formula: str) -> None:
    if len(formula) > MAX_LENGTH or (formula.count("(") > MAX_NESTING and nesting(tokenize(formula)) > MAX_NESTING):
        raise InputError(error("files.too_deep", place[0].address(*place[1:]), limit=MAX_NESTING))


def have_settled(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-13, abs_tol=1e-13)
    return old == new


class Calculator:
    """A formula that is beyond us, or that is in `distrusted`, keeps its stored value. The first go in `kept`."""

    forms: Mapping[str, Form] = FORMS

    def __init__(self, book: Book, lambdas: Lambdas, decimal_mark: str = "."):
        self.book, self.decimal_mark, self._lambdas = book, decimal_mark, lambdas
        self.kept: set[Place] = set()
        self.distrusted: Collection[Place] = ()
        self.overruled: set[Place] = set()  # those of them that were needed
        self.resized: set[Place] = set()  # formulas that spill over other cells than they did
        self._sheets = {sheet.name.lower(): sheet for sheet in book.sheets}
        self._trees: dict[Place | str, Node | None] = {}
        self._rows: dict[Sheet, dict[int, list[int]]] = {}
        self._given: Callable[[Place], CellValue | type[KeyError]] = lambda _: KeyError
        self._chain: list[Place] = []
        self._open: set[Place] = set()
        self._guesses: dict[Place, CellValue] = {}
        self._forget()

    def start(self, given: Callable[[Place], CellValue | type[KeyError]]) -> None:
        """Forget all values. `given` has those that are known from elsewhere, and gives KeyError for the rest."""
        self._given = given
        self._forget()

    def _forget(self) -> None:
        self._results: dict[Place, CellValue | Block] = {}
        self._blocks: dict[Reference, Block] = {}
        self._cells_held = 0

    def sheet(self, name: str) -> Sheet | None:
        return self._sheets.get(name.lower())

    def value(self, place: Place) -> CellValue:
        sheet, position = place[0], place[1:]
        if (given := self._given(place)) is not KeyError:
            return given  # type: ignore[return-value]
        cell = sheet.cells.get(position)
        anchor = position if cell and cell.formula is not None else sheet.spilled.get(position)
        if anchor is None:
            return cell.value if cell else None
        result = self.result((sheet, *anchor))
        if isinstance(result, Block):
            result = result.at(position[0] - anchor[0], position[1] - anchor[1])
        return 0.0 if result is None else result

    def spill(self, place: Place) -> Block:
        """All that the formula in that cell fills. A Ctrl+Shift+Enter array fills its range, whatever its result."""
        cell = place[0].cells.get(place[1:])
        if cell and cell.array and (not cell.spills or self._given(place) is not KeyError):
            return self.block(Reference(place[0], cell.array))
        return as_block(self.result(place) if cell and cell.array else self.value(place))

    def block(self, reference: Reference) -> Block:
        if reference not in self._blocks:
            sheet, (top, left, bottom, right) = reference
            width, columns = right - left + 1, self._filled(sheet)
            wanted = range(left, right + 1) if width < len(columns) else (n for n in columns if left <= n <= right)
            positions = sorted(
                (row, column)
                for column in wanted
                if (rows := columns.get(column))
                for row in rows[bisect_left(rows, top) : bisect_right(rows, bottom)]
            )
            cells = {(row - top) * width + column - left: self.value((sheet, row, column)) for row, column in positions}
            if self._cells_held > MOST_CELLS:
                self._blocks, self._cells_held = {}, 0
            self._blocks[reference] = Block(bottom - top + 1, width, cells)
            self._cells_held += len(cells)
        return self._blocks[reference]

    def _filled(self, sheet: Sheet) -> dict[int, list[int]]:
        """By column, the rows that hold anything."""
        if sheet not in self._rows:
            filled = {at for at, cell in sheet.cells.items() if cell.formula is not None or cell.value is not None}
            columns: dict[int, list[int]] = defaultdict(list)
            self._rows[sheet] = columns
            for row, column in sorted(filled | sheet.spilled.keys()):
                columns[column].append(row)
        return self._rows[sheet]

    def named_lambda(self, name: str) -> Node | None:
        if name not in self._trees:
            own = self.book.names.get((name.lower(), None))
            text = own.formula if own and own.formula not in ("", "#NAME?") else self._lambdas(name) or ""
            self._trees[name] = self._parsed((self.book.sheets[0], 1, 1), text) if is_lambda(text) else None
        return self._trees[name]

    def _parsed(self, place: Place, formula: str) -> Node | None:
        try:
            return parse(resolve(self.book, place, tokenize(formula))) if len(formula) <= MAX_LENGTH else None
        except (Unparsable, Unresolvable, RecursionError):
            return None

    def result(self, place: Place) -> CellValue | Block:
        """Of the formula in that cell, even if the cell is given a value."""
        if place in self._results:
            return self._results[place]
        if place in self._open:
            if not self.book.iterates:
                return CIRCULAR
            stored = place[0].value(*place[1:])
            return self._guesses.setdefault(place, stored if isinstance(stored, float) else 0.0)
        if not self._open:
            return self._from_the_top(place)
        if len(self._chain) > _DEEPEST:
            raise _TooDeep(place, list(self._chain))
        return self._enter(place)

    def _from_the_top(self, place: Place) -> CellValue | Block:
        for _ in range(MOST_PASSES):
            pending: list[tuple[Place, list[Place]]] = [(place, [])]
            while pending:
                try:
                    self._enter(pending[-1][0])
                    self._open.difference_update(pending.pop()[1])
                except _TooDeep as deep:
                    pending.append((deep.place, deep.chain))
                    self._open.update(deep.chain)
            latest = {at: as_block(self._results[at]).at(0, 0) for at in self._guesses if at in self._results}
            if all(have_settled(self._guesses[at], value) for at, value in latest.items()):
                return self._results[place]
            self._guesses |= latest
            self._forget()
        self._guesses.clear()
        return self._results.setdefault(place, CIRCULAR)

    def _enter(self, place: Place) -> CellValue | Block:
        self._chain.append(place)
        self._open.add(place)
        try:
            if place in self.distrusted:
                self.overruled.add(place)
            result = None if place in self.distrusted else self.work_out(place)
            self._results[place] = self._stored(place) if result is None else result
            return self._results[place]
        finally:
            self._open.discard(self._chain.pop())

    def work_out(self, place: Place) -> CellValue | Block:
        """The formula's own result, whatever is stored or given for its cell. None if it is beyond us."""
        cell = place[0].cells[place[1:]]
        if place not in self._trees:
            refuse_deep_formula(place, cell.formula or "")
            tree = self._parsed(place, cell.formula or "")
            self._trees[place] = tree if tree and knows_every_function(self, tree) else None
        try:
            if (tree := self._trees[place]) is None:
                raise Unresolvable
            result = Interpreter(self, place, cell.array is not None).single(tree)
        except (Unresolvable, RecursionError):
            self.kept.add(place)
            return None
        if cell.spills and cell.array and as_block(result).size != cell.array.size:
            self.resized.add(place)
        return 0.0 if result is None else result

    @staticmethod
    def _stored(place: Place) -> CellValue | Block:
        sheet, area = place[0], place[0].cells[place[1:]].array
        positions = area.positions() if area and area.size <= MOST_CELLS else [place[1:]]
        values = [FAILED if (value := sheet.value(*at)) is None else value for at in positions]
        return Block.of(values, area.right - area.left + 1) if area and len(values) > 1 else values[0]

    def store(self, places: Iterable[Place]) -> None:
        """Give those formulas their fresh values, save any that could not be worked out."""
        fresh = []
        for sheet, row, column in places:
            area = sheet.cells[row, column].array
            for at in area.positions() if area and area.size <= MOST_CELLS else [(row, column)]:
                fresh.append((sheet, at, self.value((sheet, *at))))
        for sheet, at, value in fresh:
            if not (isinstance(value, CellError) and value in _NOT_STORABLE):
                sheet.store(at, value)


def formula_places(book: Book) -> list[Place]:
    """Every formula but those that we have just written."""
    return [
        (sheet, *position)
        for sheet in book.sheets
        for position, cell in sheet.cells.items()
        if cell.formula is not None and not cell.ours
    ]
