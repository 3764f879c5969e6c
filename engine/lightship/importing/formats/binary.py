"""Grids from xls and xlsb workbooks, which give values alone: no formulas, and errors as empty cells."""

from __future__ import annotations

import io
import math

from lightship.basics.findings import InputError, error
from lightship.importing.formats.grid import Grid, GridValue, unreadable
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import CellError


def binary_grids(data: bytes) -> list[Grid]:
    try:
        import python_calamine as calamine
    except ImportError:
        raise InputError(error("importing.unreadable_file__old_format")) from None
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for about in book.sheets_metadata:
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            grid = Grid(about.name, hidden=about.visible != calamine.SheetVisibleEnum.Visible)
            top, left = sheet.start or (0, 0)
            for row, cells in enumerate(sheet.to_python(), top + 1):
                for column, content in enumerate(cells, left + 1):
                    grid.put(row, column, _value(content))
            for first, last in sheet.merged_cell_ranges or ():
                grid.merged.append(Area(first[0] + 1, first[1] + 1, last[0] + 1, last[1] + 1))
            grids.append(grid)
    except calamine.PasswordError:
        raise InputError(error("files.password")) from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a damaged file can make the reader panic, which is not an Exception
        raise unreadable() from None
    return grids


def _value(content: object) -> GridValue:
    if isinstance(content, bool | str):
        return content
    if isinstance(content, int | float):
        return float(content) if math.isfinite(content) else CellError("#NUM!")
    return str(content)
