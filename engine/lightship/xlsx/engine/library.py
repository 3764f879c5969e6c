"""The functions that we leave to ironcalc, one call at a time, with arguments that are already worked out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from lightship.xlsx.addresses import LAST_COLUMN, Area
from lightship.xlsx.cells import CellError, CellValue
from lightship.xlsx.engine.values import NAME, NUM, Block, Data
from lightship.xlsx.references import Unresolvable

try:
    import ironcalc
except ImportError:  # it has no wheel for every Python
    ironcalc = None  # type: ignore[assignment, unused-ignore]

OMITTED = CellError("#OMITTED")  # stands for an argument that is skipped, as in F(1,,3)
_GIVING_UP = ("#ERROR!", "#N/IMPL", "#N/IMPL!", "#CIRC!")
_A_WHOLE_COLUMN = 1_000_000  # rows


def put_value(model: Any, sheet: int, row: int, column: int, value: CellValue) -> None:
    if isinstance(value, float):
        model.update_cell_with_number(sheet, row, column, value)
    elif isinstance(value, bool):
        model.update_cell_with_bool(sheet, row, column, value)
    elif isinstance(value, CellError):
        model.set_user_input(sheet, row, column, value)
    elif value is not None:
        model.update_cell_with_text(sheet, row, column, value)


def value_in(model: Any, sheet: int, row: int, column: int) -> CellValue:
    value = model.get_cell_value(sheet, row, column)
    if type(value) is str and value[:1] == "#":
        return CellError(value) if model.get_cell_type(sheet, row, column) == ironcalc.CellType.ErrorValue else value
    return NUM if type(value) is float and not math.isfinite(value) else value


@cache
def is_implemented(name: str) -> bool:
    if not ironcalc:
        return False
    model = ironcalc.create("probe")
    model.update_cell_with_formula(0, 1, 1, f"={name}()")
    model.evaluate()
    return value_in(model, 0, 1, 1) != NAME


def call_library(name: str, arguments: Sequence[Data]) -> Data:
    """Raises Unresolvable where ironcalc gives up, or is not there."""
    if not ironcalc:
        raise Unresolvable
    model, left, texts = ironcalc.create("call"), 1, []
    model.add_sheet("given")
    blocks = [argument for argument in arguments if isinstance(argument, Block)]
    # Whole columns are cut, all alike, under the last thing in any of them.
    used = max(
        (
            block.height if block.rest is not None else max(block.cells, default=0) // block.width + 1
            for block in blocks
        ),
        default=1,
    )
    for argument in arguments:
        if not isinstance(argument, Block):
            texts.append(_literal(argument))
            continue
        if left + argument.width > LAST_COLUMN:
            raise Unresolvable
        for index, value in argument.filled():
            put_value(model, 1, index // argument.width + 1, left + index % argument.width, value)
        height = argument.height if argument.height < _A_WHOLE_COLUMN else used
        texts.append(f"given!{Area(1, left, height, left + argument.width - 1)}")
        left += argument.width
    try:
        model.update_cell_with_formula(0, 1, 1, f"={name}({','.join(texts)})")
        model.evaluate()
    except ironcalc.WorkbookError:
        raise Unresolvable from None
    _, height, _, width = model.get_sheet_dimensions(0)
    values = [value_in(model, 0, *at) for at in Area(1, 1, height, width).positions()]
    if isinstance(values[0], CellError) and values[0] in _GIVING_UP:
        raise Unresolvable
    return values[0] if len(values) == 1 else Block.of(values, width)


def _literal(value: CellValue) -> str:
    if value is OMITTED:
        return ""
    if value is None:
        return "given!XFD1"
    return '"' + value.replace('"', '""') + '"' if type(value) is str else str(value).upper()
