"""Operators, and the functions of single values in which the 15th digit or the decimal mark matters."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from functools import cache, partial

from lightship.xlsx.cells import CellValue
from lightship.xlsx.engine.texts import text_functions
from lightship.xlsx.engine.values import (
    DIV0,
    NOT_AVAILABLE,
    NUM,
    VALUE,
    Failed,
    as_number,
    as_text,
    as_truth,
    checked,
    is_error,
    sort_key,
    to_15_digits,
)

COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_CANCELLED = 1e-15  # a sum this much smaller than its terms is shown, and taken, as 0


def _compare(sign: str, left: CellValue, right: CellValue) -> bool:
    """An empty cell is 0, "" or FALSE, as the other side needs."""
    pair = checked(left), checked(right)
    blank = next((type(value)() for value in pair if value is not None), 0.0)
    return bool(COMPARISONS[sign](*(sort_key(blank if value is None else value) for value in pair)))


def _add(left: float, right: float) -> float:
    return 0.0 if abs(left + right) < _CANCELLED * abs(left) else left + right


def _power(base: float, exponent: float) -> float:
    if not base and exponent <= 0:
        raise Failed(DIV0 if exponent else NUM)
    return math.pow(base, exponent)


def _round(way: str, number: float, places: float = 0.0) -> float:
    digits = Decimal(f"{number:.15g}").scaleb(int(places))
    return float(digits.to_integral_value(way).scaleb(-int(places)))


def _to_multiple(way: Callable[[float], float], number: float, step: float) -> float:
    if number > 0 > step:
        raise Failed(NUM)
    return to_15_digits(way(to_15_digits(number / step)) * step) if number else 0.0


_OF_NUMBERS: dict[str, Callable[..., float]] = {
    "+": _add,
    "-": lambda left, right: _add(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "negative": operator.neg,
    "percent": lambda number: number / 100,
    "POWER": _power,
    "ABS": abs,
    "SQRT": math.sqrt,
    "EXP": math.exp,
    "LN": math.log,
    "LOG10": math.log10,
    "INT": lambda number: float(math.floor(to_15_digits(number))),
    "TRUNC": partial(_round, ROUND_DOWN),
    "ROUNDDOWN": partial(_round, ROUND_DOWN),
    "ROUNDUP": partial(_round, ROUND_UP),
    "ROUND": partial(_round, ROUND_HALF_UP),
    "CEILING": lambda number, step: step and _to_multiple(math.ceil, number, step),
    "FLOOR": partial(_to_multiple, math.floor),
    "MOD": lambda number, by: _add(number, -by * math.floor(to_15_digits(number / by))),
}
_OF_ANY_VALUE: dict[str, Callable[..., CellValue]] = {
    **{sign: partial(_compare, sign) for sign in COMPARISONS},
    "NA": lambda: NOT_AVAILABLE,
    "NOT": lambda value: not as_truth(value),
    "ISNUMBER": lambda value: type(value) is float,
    "ISTEXT": lambda value: type(value) is str,
    "ISNONTEXT": lambda value: type(value) is not str,
    "ISLOGICAL": lambda value: type(value) is bool,
    "ISBLANK": lambda value: value is None,
    "ISERROR": is_error,
    "ISERR": lambda value: is_error(value) and value != NOT_AVAILABLE,
    "ISNA": lambda value: is_error(value) and value == NOT_AVAILABLE,
    "N": lambda value: 0.0 if isinstance(checked(value), str) else as_number(value),
    "T": lambda value: value if isinstance(value, str) else "",
}


@cache
def scalar_functions(mark: str) -> dict[str, Callable[..., CellValue]]:
    """By name or sign, for a computer with that decimal mark."""

    def of_numbers(function: Callable[..., float]) -> Callable[..., CellValue]:
        return lambda *values: function(*[as_number(value, mark) for value in values])

    def join(*values: CellValue) -> str:
        return "".join(as_text(value, mark) for value in values)

    return {
        **{name: of_numbers(function) for name, function in _OF_NUMBERS.items()},
        **_OF_ANY_VALUE,
        **text_functions(mark),
        **dict.fromkeys(("&", "CONCATENATE"), join),
        "VALUE": lambda value: VALUE if isinstance(value, bool) else as_number(value, mark),
    }
