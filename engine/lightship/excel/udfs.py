"""The functions for xlwings, on Windows. Its "Import Functions" button finds them in this module."""

from __future__ import annotations

import inspect
from collections import deque
from collections.abc import Callable

import xlwings as xw

from lightship.basics.findings import InputError, error
from lightship.excel.converters import CellsIn, Refusal, ResultOut, as_cells
from lightship.functions import FUNCTIONS
from lightship.functions.calling import call
from lightship.functions.definition import SheetFunction, Tabulated, fitted
from lightship.language import say

CATEGORY = "Lightship"

_refusals: deque[tuple[str, str]] = deque(maxlen=10)


def _answer(function: SheetFunction, values: list[object]) -> float | Tabulated | Refusal:
    try:
        return call(function, [None if value is None else as_cells(value) for value in values])
    except InputError as refusal:
        finding = refusal.findings[0]
    except Exception as cause:  # xlwings would put it in the cell as text, which SUM skips
        finding = error("cli.internal_error", cause=f"{type(cause).__name__}: {cause}")
    _refusals.appendleft((function.name, finding.message))
    return Refusal(finding.message)


def _udf(function: SheetFunction) -> Callable[..., object]:
    kind, required = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.empty
    signature = inspect.Signature(
        [inspect.Parameter(each.name, kind, default=None if each.optional else required) for each in function.arguments]
    )

    def udf(*values: object, **named: object) -> object:
        given = signature.bind(*values, **named).arguments
        return _answer(function, [given.get(name) for name in signature.parameters])

    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = fitted(function.description)
    udf.__dict__["__signature__"] = signature  # xlwings writes the VBA from it
    for argument in function.arguments:
        xw.arg(argument.name, CellsIn, doc=fitted(function.help_for(argument)))(udf)
    # Last, because each of the other decorators puts the category back to its default.
    return xw.func(category=CATEGORY)(xw.ret(ResultOut)(udf))


def LS_PROBLEMS() -> list[list[str]]:
    rows = [[name, fitted(message)] for name, message in dict.fromkeys(_refusals)]
    return rows or [[say("functions.no_problems")]]


LS_PROBLEMS.__doc__ = say("functions.LS_PROBLEMS")
xw.func(category=CATEGORY, volatile=True)(LS_PROBLEMS)
globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
