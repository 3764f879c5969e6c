"""Working out one formula from its tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Protocol

from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import CellError, CellValue
from lightship.xlsx.engine.aggregates import AGGREGATES
from lightship.xlsx.engine.library import OMITTED, call_library, is_implemented
from lightship.xlsx.engine.scalars import scalar_functions
from lightship.xlsx.engine.values import NAME, REF, VALUE, Block, Data, Failed, Reference, as_text, attempt, lifted
from lightship.xlsx.references import SINGLE_VALUED, Place, Unresolvable
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.syntax_tree import Node

# These need Excel itself, or would change the file on every run.
_VOLATILE = {"NOW", "TODAY", "RAND", "RANDBETWEEN", "RANDARRAY", "CELL", "INFO", "SHEET", "SHEETS", "AREAS"}
_NEED_THE_CELL = {"FORMULATEXT", "ISFORMULA", "ISREF"}
# These take ranges, and see only the cell in line with the formula if an argument does arithmetic on one.
_OF_RANGES = {*AGGREGATES, "PRODUCT", "STDEV", "STDEV.S", "STDEV.P", "VAR", "SUMSQ"} - {"SUMPRODUCT"}
_OF_TEXT = {"LEN", "RIGHT", "UPPER"}
_DEEPEST_CALL = 12  # of LAMBDAs within LAMBDAs


class Surroundings(Protocol):
    """What a formula needs of the cells around it."""

    decimal_mark: str
    forms: Mapping[str, Form]

    def sheet(self, name: str) -> Sheet | None: ...
    def value(self, place: Place) -> CellValue: ...
    def block(self, reference: Reference) -> Block: ...
    def spill(self, place: Place) -> Block: ...
    def named_lambda(self, name: str) -> Node | None: ...


@dataclass(frozen=True)
class Closure:
    """A LAMBDA, with the names that it can see."""

    parameters: tuple[str, ...]
    body: Node
    names: Mapping[str, Operand]


Operand = Data | Reference | Closure
Form = Callable[..., Operand]  # a function that is given the interpreter, and its arguments as trees


def parameter_name(node: Node) -> str:
    return node.text.upper().removeprefix("_XLPM.").removeprefix("_XLOP.")


@dataclass
class Interpreter:
    """`in_array` is false where a range that stands for one value gives only its cell in line with the formula."""

    cells: Surroundings
    place: Place
    in_array: bool
    names: Mapping[str, Operand] = field(default_factory=dict)
    depth: int = 0

    @property
    def arrays(self) -> Interpreter:
        return self if self.in_array else replace(self, in_array=True)

    def single(self, node: Node) -> Data:
        """For an argument that is one value; an array makes the function apply to each of its cells."""
        return self.as_single(self.operand(node))

    def as_single(self, operand: Operand) -> Data:
        if isinstance(operand, Reference) and not self.in_array:
            operand = self.in_line(operand)
        if isinstance(operand, Reference) and operand.area.size == 1:
            return self.cells.value((operand.sheet, *operand.area[:2]))
        data = self.as_whole(operand)
        return data.at(0, 0) if isinstance(data, Block) and data.size == 1 else data

    def whole(self, node: Node) -> Data:
        """For an argument that may be a range."""
        return self.as_whole(self.operand(node))

    def as_whole(self, operand: Operand) -> Data:
        if isinstance(operand, Closure):
            return VALUE
        return self.cells.block(operand) if isinstance(operand, Reference) else None if operand is OMITTED else operand

    def in_line(self, reference: Reference) -> Reference | CellError:
        area, (_, row, column) = reference.area, self.place
        at = area.top if area.top == area.bottom else row, area.left if area.left == area.right else column
        return Reference(reference.sheet, Area(*at, *at)) if area.holds(*at) else VALUE

    def operand(self, node: Node) -> Operand:
        kind = node.kind
        if kind == "range":
            sheet = self.cells.sheet(node.sheet) if node.sheet else self.place[0]
            return Reference(sheet, Area.parse(node.text)) if sheet else REF
        if kind == "call":
            try:
                return self._call(node.text, node.args)
            except Failed as failure:
                return failure.value
        if kind == "name":
            return self._named(parameter_name(node))
        if kind == "array":
            rows = [[self.single(entry) for entry in row.args] for row in node.args]
            return Block.of([value for row in rows for value in row if not isinstance(value, Block)], len(rows[0]))
        if kind == ":":
            return self.cells.forms[":"](self, *node.args)
        if node.args:
            return self._operation(node)
        return _CONSTANTS[kind](node.text)

    def _operation(self, node: Node) -> Data:
        functions, chain = scalar_functions(self.cells.decimal_mark), []
        while node.kind in functions and node.args:  # in a loop, since thousands of terms may be added one by one
            chain.append(node)
            node = node.args[0]
        result = self.single(node)
        for step in reversed(chain):
            result = lifted(functions[step.kind], [result, *map(self.single, step.args[1:])])
        return result

    def _named(self, name: str) -> Operand:
        if name in self.names:
            return self.names[name]
        if tree := self.cells.named_lambda(name):
            return replace(self, names={}).operand(tree)
        return {"TRUE": True, "FALSE": False}.get(name, NAME)

    def apply(self, function: Operand, arguments: Sequence[Operand]) -> Operand:
        if not isinstance(function, Closure) or len(arguments) > len(function.parameters):
            return VALUE
        if self.depth > _DEEPEST_CALL:
            raise Unresolvable
        given = dict.fromkeys(function.parameters, OMITTED) | dict(zip(function.parameters, arguments, strict=False))
        return Interpreter(self.cells, self.place, True, {**function.names, **given}, self.depth + 1).operand(
            function.body
        )

    def _call(self, name: str, arguments: tuple[Node, ...]) -> Operand:
        if isinstance(own := self._named(name.removeprefix("_XLPM.")), Closure):
            return self.apply(own, [self.arrays.operand(argument) for argument in arguments])
        functions = scalar_functions(self.cells.decimal_mark)
        try:
            if name in self.cells.forms:
                return self.cells.forms[name](self, *arguments)
            if name in functions:
                return lifted(functions[name], [self.single(argument) for argument in arguments])
            if name in SINGLE_VALUED:
                return lifted(partial(self._single_valued, name), list(self._given(self.single, arguments)))
            return self.over_ranges(
                name, list(self._given((self if name in _OF_RANGES else self.arrays).whole, arguments))
            )
        except TypeError:  # too many arguments, or too few
            raise Unresolvable from None

    @staticmethod
    def _given(read: Callable[[Node], Data], arguments: tuple[Node, ...]) -> Iterator[Data]:
        return (OMITTED if argument.kind == "omitted" else read(argument) for argument in arguments)

    def _single_valued(self, name: str, *values: CellValue) -> CellValue:
        if name in _OF_TEXT and values:
            values = (as_text(values[0], self.cells.decimal_mark), *values[1:])
        result = call_library(name, values)
        return result.at(0, 0) if isinstance(result, Block) else result

    @staticmethod
    def over_ranges(name: str, arguments: Sequence[Data]) -> Data:
        if name in AGGREGATES:
            return attempt(AGGREGATES[name], *(0.0 if own is OMITTED else own for own in arguments))
        return call_library(name, arguments)


def knows_every_function(cells: Surroundings, tree: Node) -> bool:
    """Looked at beforehand, because IFERROR round a macro must not give its second argument."""
    pending = [tree]
    while pending:
        node = pending.pop()
        pending += node.args
        name = node.text
        if node.kind != "call" or name.startswith("_XLPM.") or name in cells.forms or cells.named_lambda(name):
            continue
        is_ours = name in AGGREGATES or name in scalar_functions(cells.decimal_mark)
        if name in _VOLATILE or name in _NEED_THE_CELL or not (is_ours or is_implemented(name)):
            return False
    return True


_CONSTANTS: dict[str, Callable[[str], CellValue]] = {
    "number": float,
    "text": str,
    "error": CellError,
    "omitted": lambda _: OMITTED,
}
