"""Functions that sum up ranges and arrays. In either, only numbers count; text and TRUE count only if given alone."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from lightship.xlsx.cells import CellValue
from lightship.xlsx.engine.values import (
    NUM,
    VALUE,
    Block,
    Data,
    Failed,
    as_block,
    as_number,
    as_truth,
    checked,
    counted,
    is_error,
)

# What SUBTOTAL and AGGREGATE mean by their first argument, from 1.
BY_NUMBER = (
    *("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM", "VAR.S", "VAR.P", "MEDIAN"),
    *("MODE.SNGL", "LARGE", "SMALL", "PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC"),
)


def _numbers(arguments: Sequence[Data]) -> list[tuple[float, int]]:
    """Each with how many times it is there."""
    found = []
    for argument in arguments:
        if isinstance(argument, Block):
            checked(next((value for value, _ in counted(argument) if is_error(value)), None))
            found += [(value, times) for value, times in counted(argument) if type(value) is float]
        else:
            found.append((as_number(argument), 1))
    return found


def _sum(numbers: list[tuple[float, int]]) -> float:
    return math.fsum(value * times for value, times in numbers)


def _average(*arguments: Data) -> float:
    numbers = _numbers(arguments)
    return _sum(numbers) / sum(times for _, times in numbers)


def _median(*arguments: Data) -> float:
    numbers = sorted(value for value, times in _numbers(arguments) for _ in range(times))
    if not numbers:
        raise Failed(NUM)
    return (numbers[len(numbers) // 2] + numbers[(len(numbers) - 1) // 2]) / 2


def _nth(from_the_top: bool, numbers: Data, rank: CellValue) -> float:
    left = math.ceil(as_number(rank))
    for value, times in sorted(_numbers([numbers]), reverse=from_the_top) if left > 0 else ():
        if (left := left - times) <= 0:
            return value
    raise Failed(NUM)


def _count_if(test: Callable[[CellValue], bool], *arguments: Data) -> float:
    return float(sum(times for own in arguments for value, times in counted(as_block(own)) if test(value)))


def _count(*arguments: Data) -> float:
    count = _count_if(lambda value: type(value) is float, *(own for own in arguments if isinstance(own, Block)))
    for argument in arguments:
        with suppress(Failed):
            count += not isinstance(argument, Block) and math.isfinite(as_number(argument))
    return count


def _sum_of_products(*arguments: Data) -> float:
    blocks = [as_block(argument) for argument in arguments]
    if len({(block.height, block.width) for block in blocks}) != 1:
        raise Failed(VALUE)

    def product(values: Iterator[CellValue]) -> float:
        return math.prod(value if type(value) is float else 0.0 for value in map(checked, values))

    indexes = sorted({index for block in blocks for index in block.cells})
    terms = [product(block.cells.get(index, block.rest) for block in blocks) for index in indexes]
    if others := blocks[0].size - len(indexes):
        terms.append(others * product(block.rest for block in blocks))
    return math.fsum(terms)


def _truths(arguments: Sequence[Data]) -> list[bool]:
    truths = [as_truth(own) for own in arguments if not isinstance(own, Block)]
    for block in (own for own in arguments if isinstance(own, Block)):
        truths += [as_truth(value) for value, _ in counted(block) if value is not None and type(value) is not str]
    if not truths:
        raise Failed(VALUE)
    return truths


AGGREGATES: dict[str, Callable[..., CellValue]] = {
    "SUM": lambda *arguments: _sum(_numbers(arguments)),
    "AVERAGE": _average,
    "MEDIAN": _median,
    "SMALL": partial(_nth, False),
    "LARGE": partial(_nth, True),
    "MIN": lambda *arguments: min(_numbers(arguments), default=(0.0, 0))[0],
    "MAX": lambda *arguments: max(_numbers(arguments), default=(0.0, 0))[0],
    "COUNT": _count,
    "COUNTA": lambda *arguments: _count_if(lambda value: value is not None, *arguments),
    "COUNTBLANK": lambda cells: _count_if(lambda value: value in (None, ""), cells),
    "SUMPRODUCT": _sum_of_products,
    "AND": lambda *arguments: all(_truths(arguments)),
    "OR": lambda *arguments: any(_truths(arguments)),
}
