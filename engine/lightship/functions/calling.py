"""A function worked out in Python, from the cells that a spreadsheet hands over."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from lightship.basics.findings import InputError, error
from lightship.basics.spelling import excerpt
from lightship.functions.definition import RULES, Argument, SheetFunction, Tabulated
from lightship.language import Verbatim
from lightship.methods.variables import Variable


class ErrorValue:
    """Stands for a cell that holds an error, which must be told from an empty cell and from a label."""


RangeRows = Sequence[Sequence[object]]  # rows of cells; an empty one is None or ""


def call(function: SheetFunction, given: Sequence[RangeRows | None]) -> float | Tabulated:
    """None is an argument that was left out. Bad arguments raise InputError."""
    values: dict[str, Any] = {}
    ranges: dict[Argument, list[object]] = {}
    for argument, cells in zip(function.arguments, given, strict=True):
        if cells is None and not argument.optional:
            raise _refusal("empty", argument)
        if argument.is_range:
            ranges[argument] = [None] * len(next(iter(ranges.values()))) if cells is None else _line(argument, cells)
        else:
            values[argument.name] = argument.default if cells is None else _single(argument, cells)
    try:
        result = function.compute(**values, **_filled_rows(ranges))
    except ArithmeticError:
        result = math.nan
    figures = [cell for row in result for cell in row] if isinstance(result, list) else [result]
    if not all(isinstance(figure, str) or math.isfinite(figure) for figure in figures):
        raise InputError(error("methods.bad_estimate__undefined", method=function.name))
    return result


def _refusal(fault: str, argument: Argument, **values: object) -> InputError:
    return InputError(error(f"functions.bad_argument__{fault}", name=argument.name, **values))


def _is_empty(cell: object) -> bool:
    return cell is None or cell == ""


def _number(argument: Argument, cell: object) -> float:
    if _is_empty(cell):
        raise _refusal("empty", argument)
    if isinstance(cell, ErrorValue):
        raise _refusal("error", argument)
    if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal) or not math.isfinite(cell):
        raise _refusal("text", argument, text=excerpt(str(cell)))
    number = float(cell)
    if not Variable(argument.name, argument.unit, argument.domain).allows(number):
        # A function's arguments have the same names in every language.
        raise InputError(error(f"methods.invalid_value__{argument.domain}", name=Verbatim(argument.name), value=number))
    return number


def _single(argument: Argument, cells: RangeRows) -> float | str:
    if len(cells) != 1 or len(cells[0]) != 1:
        raise _refusal("several", argument)
    cell = cells[0][0]
    if argument.kind != "rule":
        return _number(argument, cell)
    if not isinstance(cell, str) or cell.lower() not in RULES:
        raise _refusal("rule", argument)
    return RULES[cell.lower()]


def _line(argument: Argument, cells: RangeRows) -> list[object]:
    if len(cells) > 1 and any(len(row) != 1 for row in cells):
        raise _refusal("block", argument)
    return [cell for row in cells for cell in row]


def _filled_rows(ranges: dict[Argument, list[object]]) -> dict[str, list[float | str]]:
    """The ranges without the rows that are empty in all. A row that is half filled is refused."""
    if not ranges:
        return {}
    first = next(iter(ranges))
    for argument, line in ranges.items():
        if len(line) != len(ranges[first]):
            raise _refusal("length", argument, count=len(line), other=first.name, wanted=len(ranges[first]))
    kept: dict[str, list[float | str]] = {argument.name: [] for argument in ranges}
    for number, row in enumerate(zip(*ranges.values(), strict=True), 1):
        if all(map(_is_empty, row)):
            continue
        for argument, cell in zip(ranges, row, strict=True):
            if _is_empty(cell) and not argument.fallback:
                raise _refusal("gap", argument, number=number)
            if _is_empty(cell):
                kept[argument.name].append(kept[argument.fallback][-1])
            elif argument.kind == "labels" and isinstance(cell, str):
                kept[argument.name].append(cell)
            else:
                kept[argument.name].append(_number(argument, cell))
    if not kept[first.name]:
        raise _refusal("empty", first)
    return kept
