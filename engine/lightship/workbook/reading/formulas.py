"""The user's formulas: as expression trees where they are plain arithmetic on the ship's figures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce

from lightship.basics.findings import Finding, warning
from lightship.methods.catalogue import variable
from lightship.methods.expression import FUNCTIONS, Function, Number, Operation, Quantity, Symbol, where
from lightship.ship.model import REQUIRED_FIGURES, Amount, Derived, Entry
from lightship.workbook.own_parts import HEADLINE_ROW, SUMMARY, own_pages
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.spreadsheet import BookSpreadsheet
from lightship.workbook.reading.symbols import SymbolCells, unsafe_names
from lightship.workbook.reading.unknown_symbols import refuse_unknown_symbols
from lightship.xlsx.addresses import Area
from lightship.xlsx.engine.calculator import refuse_deep_formula
from lightship.xlsx.references import Place, Unresolvable, resolve
from lightship.xlsx.syntax_tree import Node, Unparsable, parse
from lightship.xlsx.tokens import Token, tokenize

_MOST_TOKENS = 300  # a longer chain of operators is too deep a tree


class _BeyondTheTree(Exception):
    pass


def bind_formulas(inputs: Inputs) -> None:
    """Give the ship its names, its formulas as trees, and a spreadsheet for those that are not."""
    ship, cells = inputs.ship, SymbolCells(inputs)
    for place in inputs.formulas:
        refuse_deep_formula(place, place[0].cells[place[1:]].formula or "")
    own_symbols = {row["value"] for row in ship.particulars if not variable(row.symbol)}
    formulas = [entry for entry in ship.entries if entry.kind == "formula" and not entry.broken]
    readers: dict[Entry, list[Entry]] = defaultdict(list)
    for entry in (entry for entry in formulas if inputs.place(entry) not in inputs.stored.distrusted):
        try:
            entry.formula, entry.reads = _Translator(cells, inputs.place(entry)).translate(entry.text[1:])
        except (_BeyondTheTree, Unparsable, Unresolvable):
            continue
        for amount in entry.reads.values():
            source = amount.row[amount.key] if isinstance(amount, Derived) and amount.row else amount
            if isinstance(source, Entry) and (source.key not in REQUIRED_FIGURES or source in own_symbols):
                readers[source].append(entry)
    # What only the spreadsheet can work out may prove to be text or a blank, which the tree cannot take.
    pending = [entry for entry in formulas if entry.formula is None]
    while pending:
        for reader in readers.pop(pending.pop(), ()):
            reader.formula = reader.reads = None
            pending.append(reader)
    ship.findings += unsafe_names(inputs)
    refuse_unknown_symbols(inputs, cells.view)
    ship.spreadsheet = spreadsheet = BookSpreadsheet(inputs, cells)
    ship.findings += [*spreadsheet.doubtful_sources(), *_moving_references(inputs)]


class _Translator:
    def __init__(self, cells: SymbolCells, place: Place):
        self._cells, self._place = cells, place
        self._reads: dict[str, Amount] = {}

    def translate(self, formula: str) -> tuple[Quantity, dict[str, Amount]]:
        cell = self._place[0].cells[self._place[1:]]
        tokens = resolve(self._cells.view, self._place, tokenize(formula))
        if len(tokens) > _MOST_TOKENS or (cell.array and cell.array.size > 1):
            raise _BeyondTheTree
        return self._quantity(parse(tokens)), self._reads

    def _quantity(self, node: Node) -> Quantity:
        kind, args = node.kind, node.args
        if kind == "number":
            return Number(float(node.text))
        if kind == "range":
            return self._figure(node)
        if kind in ("+", "-", "*", "/", "^"):
            return Operation(kind, *map(self._quantity, args))
        if kind in ("negative", "percent"):
            return self._quantity(args[0]) * -1 if kind == "negative" else self._quantity(args[0]) / 100
        if kind != "call" or node.text not in FUNCTIONS:
            raise _BeyondTheTree
        if node.text == "IF" and len(args) == 3 and args[0][:2] == ("call", "ISNUMBER"):
            return self._quantity(args[1 if self._is_given(*args[0].args) else 2])
        if node.text == "IF" and len(args) == 3 and args[0].kind in ("<", ">", "<=", ">="):
            left, right, then, otherwise = map(self._quantity, (*args[0].args, *args[1:]))
            test = left < right if args[0].kind in ("<", ">=") else right < left
            return where(test, otherwise, then) if "=" in args[0].kind else where(test, then, otherwise)
        if node.text in ("MIN", "MAX") and args:
            return reduce(lambda *pair: Function(node.text, pair), map(self._quantity, args))
        if len(args) == FUNCTIONS[node.text][0] == 1:
            return Function(node.text, (self._quantity(args[0]),))
        raise _BeyondTheTree

    def _place_of(self, node: Node) -> Place:
        sheet = self._cells.view.sheet(node.sheet) if node.sheet else self._place[0]
        if node.kind != "range" or sheet is None or (area := Area.parse(node.text)).size != 1:
            raise _BeyondTheTree
        return sheet, area.top, area.left

    def _is_given(self, *nodes: Node) -> bool:
        """Whether a cell has a number, where that does not depend on any other cell."""
        if len(nodes) != 1:
            raise _BeyondTheTree
        sheet, row, column = self._place_of(nodes[0])
        amount, cell = self._cells.amounts.get((sheet, row, column)), sheet.cells.get((row, column))
        if isinstance(amount, Entry) and amount.kind == "number" and not amount.typed_as_text:
            return True
        if amount is None and (row, column) not in sheet.spilled and (cell is None or cell.is_blank):
            return False
        if amount is None and cell and cell.formula is None and type(cell.value) is str:
            return False
        raise _BeyondTheTree

    def _figure(self, node: Node) -> Quantity:
        amount = self._cells.amounts.get(self._place_of(node))
        if amount is None or _may_be_blank(amount):
            raise _BeyondTheTree
        self._reads[name := f"{node.sheet}!{node.text}"] = amount
        return Symbol(name) / amount.scale if isinstance(amount, Entry) and amount.scale != 1 else Symbol(name)


def _may_be_blank(amount: Amount) -> bool:
    if isinstance(amount, Entry) or amount.key not in ("lcg", "vcg"):
        return False
    return amount.row is None or amount.row[amount.key].kind in ("empty", "accommodation")


def _moving_references(inputs: Inputs) -> Iterator[Finding]:
    """Rows on our sheets move when items come and go, and a formula that points there does not follow."""
    pages = {sheet.name.lower(): kind for sheet, kind in own_pages(inputs.book).items() if not kind.hidden}

    def moves(token: Token) -> bool:
        kind = pages.get(token.sheet.lower()) if token.kind == "range" else None
        return kind is not None and (kind is not SUMMARY or Area.parse(token.text).bottom > HEADLINE_ROW)

    for sheet, row, column in inputs.formulas:
        formula = sheet.cells[row, column].formula or ""
        if "!" in formula and (target := next(filter(moves, tokenize(formula)), None)):
            yield warning("input.moving_reference", sheet.address(row, column), target=str(target))
