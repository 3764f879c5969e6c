"""Reading a formula as a sum: which cells it adds, and how many times each."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import NamedTuple

from lightship.importing.formats.grid import Grid, GridCell
from lightship.importing.tables.figures import is_number
from lightship.xlsx.addresses import Area
from lightship.xlsx.syntax_tree import Node, Unparsable, parse
from lightship.xlsx.tokens import tokenize

LARGEST_MARGIN = 50.0  # per cent
_PASSING_ON = ("ROUND", "ROUNDUP", "ROUNDDOWN", "CEILING", "CEILING.MATH", "FLOOR", "MROUND", "INT", "IFERROR", "VALUE")
_ROUNDING = 0.03  # how far such a function may move a figure
_DEEPEST = 25  # formulas that read formulas
_MOST_CELLS_READ = 3_000_000  # past this, formulas are not followed, and sums are known by their figures
_LARGEST_FACTOR = 4.0  # a weight times more than this is a moment or a cost
_ROW_NUMBER = re.compile(r"(?<=[A-Za-z$])\d+")


class Sum(NamedTuple):
    """Cells, each with its factor, and whatever else is added to them."""

    terms: dict[GridCell, float]
    rest: float = 0.0

    @property
    def value(self) -> float:
        return self.rest + math.fsum(factor * number(cell) for cell, factor in self.terms.items())

    def scaled(self, factor: float) -> Sum:
        return Sum({cell: own * factor for cell, own in self.terms.items()}, self.rest * factor)


class _NoSum(Exception):
    pass


def added(sums: list[Sum]) -> Sum:
    terms: dict[GridCell, float] = {}
    for part in sums:
        for cell, factor in part.terms.items():
            terms[cell] = terms.get(cell, 0.0) + factor
    return Sum({cell: factor for cell, factor in terms.items() if factor}, sum(part.rest for part in sums))


def number(cell: GridCell) -> float:
    value = cell[0].values.get(cell[1:])
    return value if isinstance(value, float) else 0.0


def is_round(factor: float) -> bool:
    """Whether a person would type it, as 1.035 or 2; a ratio of two ships' sizes is not."""
    return abs(factor) > 1e-9 and abs(factor - float(f"{factor:.5g}")) <= 1e-9 * abs(factor)


def change_of_unit(factor: float) -> float:
    """1000 or 0.001 if the factor takes a weight between kg and t, perhaps with a margin or for both sides; else 1."""
    return next((unit for unit in (1e3, 1e-3) if 0.9 <= abs(factor) / unit <= 2.5), 1.0)


def reads_other_rows(cell: GridCell) -> bool:
    """A quick test, to pass over the many formulas that only work on their own row."""
    formula = cell[0].formulas.get(cell[1:], "")
    return bool(formula) and ("!" in formula or ":" in formula or set(_ROW_NUMBER.findall(formula)) != {str(cell[1])})


@lru_cache(maxsize=4096)
def _tree(formula: str) -> Node | None:
    try:
        return parse(tokenize(formula))
    except Unparsable:
        return None


class Formulas:
    """`weighs` tells whether a cell is a weight, by its column or its label; None if neither says."""

    def __init__(self, grids: list[Grid], weighs: Callable[[GridCell], bool | None]):
        self._grids, self._weighs = {grid.name.lower(): grid for grid in grids}, weighs
        self._sums: dict[GridCell, Sum | None] = {}
        self._weights: dict[GridCell, bool] = {}
        self._depth = self._cells_read = 0

    def sum_in(self, cell: GridCell) -> Sum | None:
        """None if the cell is typed, or its formula is no sum that gives its stored value."""
        if cell not in self._sums and cell[1:] in cell[0].formulas and self._depth < _DEEPEST:
            self._sums[cell] = None  # for a formula that comes back to itself
            self._depth += 1
            self._sums[cell] = self._read(cell)
            self._depth -= 1
        return self._sums.get(cell)

    def is_weight(self, cell: GridCell, depth: int = 0) -> bool:
        """By its column or label, or else because its formula adds weights. Each cell is judged once."""
        if cell not in self._weights:
            said = self._weighs(cell)
            self._weights[cell] = bool(said)
            if said is None and depth < _DEEPEST and (found := self.sum_in(cell)):
                factors = [factor for term, factor in found.terms.items() if self.is_weight(term, depth + 1)]
                self._weights[cell] = any(
                    is_round(k) and abs(k) / change_of_unit(k) <= _LARGEST_FACTOR for k in factors
                )
        return self._weights[cell]

    def quotient_in(self, cell: GridCell) -> tuple[list[GridCell], Sum] | None:
        """Of a formula that divides by a weight: the cells over the line, and that weight."""
        tree = self._tree_in(cell)
        while tree and tree.kind == "call" and tree.text in _PASSING_ON and tree.args:
            tree = tree.args[0]
        if tree is None or tree.kind != "/":
            return None
        try:
            divisor = self._sum(tree.args[1], cell[0])
        except (_NoSum, ArithmeticError, RecursionError):
            return None
        return (list(self._cells_under(tree.args[0], cell[0])), divisor) if self._is_weighed(divisor) else None

    def factors_in(self, cell: GridCell) -> list[GridCell | float]:
        """What a formula multiplies together, following the cells of its own row."""
        tree = self._tree_in(cell)
        pending, found = [tree] if tree else [], list[GridCell | float]()
        while pending and len(found) < _DEEPEST:
            node = pending.pop()
            if node.kind in ("*", "/"):
                pending += node.args[: 1 + (node.kind == "*")]
            elif node.kind == "number":
                found.append(float(node.text))
            elif node.kind == "range" and ":" not in node.text:
                for other in self._cells(node, cell[0]):
                    found.append(other)
                    if other[:2] == cell[:2] and (inner := self._tree_in(other)):
                        pending.append(inner)
        return found

    def _tree_in(self, cell: GridCell) -> Node | None:
        formula = cell[0].formulas.get(cell[1:])
        return _tree(formula) if formula else None

    def _read(self, cell: GridCell) -> Sum | None:
        tree, stored = self._tree_in(cell), number(cell)
        if tree is None:
            return None
        try:
            found = self._sum(tree, cell[0])
        except (_NoSum, ArithmeticError, RecursionError):
            return self._picked(tree, cell[0], stored)
        rounded = any(name in cell[0].formulas[cell[1:]].upper() for name in _PASSING_ON)
        room = abs(stored) * (_ROUNDING if rounded else 1e-7)
        return found if found.terms and abs(found.value - stored) <= room else None

    def _picked(self, tree: Node, grid: Grid, stored: float) -> Sum | None:
        """IF, MAX, a lookup and their like give one of the weights that they read."""
        same = [cell for cell in self._cells_under(tree, grid) if stored and number(cell) == stored]
        return next((Sum({cell: 1.0}) for cell in same if self.is_weight(cell)), None)

    def _cells_under(self, tree: Node, grid: Grid) -> Iterator[GridCell]:
        pending = [tree]
        while pending:
            node = pending.pop()
            pending += node.args
            if node.kind == "range":
                yield from self._cells(node, grid)

    def _place(self, node: Node, grid: Grid) -> tuple[Grid | None, Area]:
        return self._grids.get(node.sheet.lower()) if node.sheet else grid, Area.parse(node.text)

    def _cells(self, node: Node, grid: Grid) -> list[GridCell]:
        """Those of a range that hold a number. One stored as text is among them, and is worth 0."""
        own, area = self._place(node, grid)
        if own is None:
            return []
        self._cells_read += min(area.size, len(own.values))
        if self._cells_read > _MOST_CELLS_READ:
            return []
        places = area.positions() if area.size <= len(own.values) else [at for at in own.values if area.holds(*at)]
        return [(own, *at) for at in places if is_number(own.values.get(at))]

    def _is_weighed(self, found: Sum) -> bool:
        return any(map(self.is_weight, found.terms))

    def _sum(self, node: Node, grid: Grid) -> Sum:
        if node.kind == "number":
            return Sum({}, float(node.text))
        if node.kind == "range" and self._place(node, grid)[0]:
            return Sum(dict.fromkeys(self._cells(node, grid), 1.0))
        if node.kind == "call":
            return self._call(node, grid)
        if node.kind in ("+", "-"):
            parts = []
            while node.kind in ("+", "-"):  # in a loop, since hundreds of cells may be added one by one
                parts.append(self._sum(node.args[1], grid).scaled(1.0 if node.kind == "+" else -1.0))
                node = node.args[0]
            return added([self._sum(node, grid), *reversed(parts)])
        if node.kind not in ("negative", "percent", "*", "/", "^"):
            raise _NoSum
        left, *others = (self._sum(arg, grid) for arg in node.args)
        if not others:
            return left.scaled(-1.0 if node.kind == "negative" else 0.01)
        if node.kind == "*":
            return self._product(left, others[0])
        if node.kind == "/" and not self._is_weighed(others[0]):
            return left.scaled(1 / others[0].value)
        if node.kind == "^" and left.value < 0:
            raise _NoSum
        return Sum({}, left.value / others[0].value if node.kind == "/" else left.value ** others[0].value)

    def _product(self, left: Sum, right: Sum) -> Sum:
        """One side is the weight, and the other its factor."""
        small, large = sorted((left, right), key=lambda side: abs(side.value))
        weighed = [side for side in (large, small) if self._is_weighed(side)]
        is_margin = 1 <= small.value <= 1 + LARGEST_MARGIN / 100 and is_round(small.value)
        if len(weighed) == 1:
            weight = weighed[0]
        elif is_margin or (not weighed and not small.terms):
            weight = large
        elif not weighed and not large.terms:
            weight = small
        else:
            return Sum({}, left.value * right.value)
        return weight.scaled((small if weight is large else large).value)

    def _call(self, node: Node, grid: Grid) -> Sum:
        name, args = node.text, node.args
        if name in _PASSING_ON and args:
            return self._sum(args[0], grid)
        if name in ("SUM", "AVERAGE"):
            parts = [self._sum(arg, grid) for arg in args if arg.kind != "omitted"]
            return added(parts).scaled(1.0 if name == "SUM" else 1 / sum(len(part.terms) or 1 for part in parts))
        if name == "SUBTOTAL" and args and args[0].text in ("9", "109"):
            cells = (cell for arg in args[1:] for cell in self._sum(arg, grid).terms)
            return Sum({cell: 1.0 for cell in cells if "SUBTOTAL" not in cell[0].formulas.get(cell[1:], "").upper()})
        if name == "SUMIF" and len(args) == 3:
            return self._matching(args[2], args[:2], grid)
        if name == "SUMIFS" and len(args) % 2:
            return self._matching(args[0], args[1:], grid)
        raise _NoSum

    def _matching(self, summed: Node, tests: tuple[Node, ...], grid: Grid) -> Sum:
        """Only tests of equality are followed; with any other, the sum will not give the stored value."""
        if any(node.kind != "range" for node in (summed, *tests[::2])):
            raise _NoSum
        cells, start = self._cells(summed, grid), self._place(summed, grid)[1]
        for tested, criterion in zip(tests[::2], tests[1::2], strict=True):
            (own, area), wanted = self._place(tested, grid), self._criterion(criterion, grid)
            down, across = area.top - start.top, area.left - start.left
            values = own.values if own else {}
            cells = [cell for cell in cells if _meets(values.get((cell[1] + down, cell[2] + across), ""), wanted)]
        return Sum(dict.fromkeys(cells, 1.0))

    def _criterion(self, node: Node, grid: Grid) -> str:
        if node.kind == "&":
            return "".join(self._criterion(arg, grid) for arg in node.args)
        own, area = self._place(node, grid) if node.kind == "range" else (None, None)
        return _as_text(own.values.get((area.top, area.left), "")) if own and area else node.text.lower()


def _as_text(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower()


def _meets(value: object, criterion: str) -> bool:
    pattern = criterion.removeprefix("<>").removeprefix("=").replace("[", "[[]")
    return fnmatchcase(_as_text(value), pattern) != criterion.startswith("<>")
