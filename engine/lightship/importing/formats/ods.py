"""Grids from OpenDocument spreadsheets, read from their XML to keep errors, merges and formulas."""

from __future__ import annotations

import math
import re

from lightship.basics.findings import InputError, error
from lightship.importing.formats.grid import MAX_CELLS, Grid, GridValue, too_many_cells, unreadable
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import CellError
from lightship.xlsx.package import Element, Package, local_name

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_REFERENCE = re.compile(r"\[\$?('[^']*'|[^.\[\]]*)\.([$A-Z\d]+)(?::[^.\[\]]*\.([$A-Z\d]+))?\]")


def ods_grids(package: Package) -> list[Grid]:
    if b"encryption-data" in package.parts.get("META-INF/manifest.xml", b""):
        raise InputError(error("files.password"))
    root = package.xml("content.xml")
    hidden_styles = {
        properties.getparent().get(_STYLE + "name")
        for properties in root.iter(_STYLE + "table-properties")
        if properties.get(_TABLE + "display") == "false"
    }
    try:
        return [
            _grid(table, table.get(_TABLE + "style-name") in hidden_styles) for table in root.iter(_TABLE + "table")
        ]
    except InputError:
        raise
    except (ValueError, TypeError):
        raise unreadable() from None


def _grid(table: Element, hidden: bool) -> Grid:
    grid, row = Grid(table.get(_TABLE + "name", ""), hidden=hidden), 1
    for line in table.iter(_TABLE + "table-row"):
        rows, column = int(line.get(_TABLE + "number-rows-repeated", 1)), 1
        for cell in line:
            columns = int(cell.get(_TABLE + "number-columns-repeated", 1))
            if (value := _value(cell)) != "":
                if rows * columns > MAX_CELLS:
                    raise too_many_cells()
                for position in Area(row, column, row + rows - 1, column + columns - 1).positions():
                    grid.put(*position, value)
                    if formula := cell.get(_TABLE + "formula"):
                        grid.formulas[position] = _as_in_excel(formula)
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                grid.merged.append(Area(row, column, row + down - 1, column + across - 1))
            column += columns
        row += rows
    return grid


def _value(cell: Element) -> GridValue:
    kind = cell.get(_OFFICE + "value-type")
    is_error = cell.get(_LIBREOFFICE_TYPE) == "error"
    if kind in ("float", "percentage", "currency") and not is_error:
        number = float(cell.get(_OFFICE + "value"))
        return number if math.isfinite(number) else CellError("#NUM!")
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    text = "\n".join(map(_text, cell.iterchildren(_TEXT + "p")))
    return CellError(text) if is_error else text


def _text(element: Element) -> str:
    if local_name(element) in ("s", "tab", "line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _as_in_excel(formula: str) -> str:
    """
    >>> _as_in_excel("of:=SUM([.B2:.B4];[$Steel.E10])")
    'SUM(B2:B4,Steel!E10)'
    """

    def reference(match: re.Match[str]) -> str:
        return (f"{match[1]}!" if match[1] else "") + match[2] + (f":{match[3]}" if match[3] else "")

    return _REFERENCE.sub(reference, formula.partition("=")[2]).replace(";", ",")
