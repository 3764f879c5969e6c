"""A second opinion on a calculated workbook, from the `formulas` package."""

from __future__ import annotations

import io
import logging
import re
import tempfile
import warnings
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from lightship.basics.findings import Finding, InputError, error, note, warning
from lightship.basics.spelling import excerpt
from lightship.workbook.own_parts import users_formulas
from lightship.workbook.reading.tables import find_tables
from lightship.workbook.writing.agreement import agree
from lightship.xlsx.addresses import LAST_ROW, Area, a1, column_number
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.own_row import with_plain_references
from lightship.xlsx.references import Unresolvable, formula_tokens, is_lambda
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.tokens import Token, joined, tokenize

_MOST_LISTED = 20
_BEYOND_IT = {"LET", "LAMBDA", "OFFSET", "INDIRECT", "SUBTOTAL", "AGGREGATE", "ANCHORARRAY"}
_CELL = r"(?:'(?:[^']|'')+'!|\w+!)?\$?[A-Z]+\$?\d+"
_OUR_OFFSET = re.compile(rf"OFFSET\(({_CELL}),(1\+)?({_CELL}),(\d)\)")
_OF_THE_CELL_ITSELF = ("CELL(", "FORMULATEXT(", "ISFORMULA(")  # its format or its formula, which it cannot see
_CELL_KEY = re.compile(r"'\[book\.xlsx\](.*)'!([A-Z]+)(\d+)")


@dataclass(frozen=True)
class Verification:
    compared: int
    different: int
    findings: list[Finding]


def require_formulas() -> None:
    if find_spec("formulas") is None:
        raise InputError(error("cli.missing_extra", extra="verify", package="formulas openpyxl"))


def _second_opinion(data: bytes) -> dict[tuple[str, int, int], object]:
    import formulas

    logging.disable(logging.CRITICAL)
    try:
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            (path := Path(folder, "book.xlsx")).write_bytes(data)
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                solution = formulas.ExcelModel().loads(str(path)).finish().calculate()
    finally:
        logging.disable(logging.NOTSET)
    values = {}
    for key, result in solution.items():
        if cell := _CELL_KEY.fullmatch(str(key)):
            values[cell[1].replace("''", "'").upper(), int(cell[3]), column_number(cell[2])] = result.value[0, 0]
    return values


def _same(stored: CellValue, found: object) -> bool:
    found = found.item() if hasattr(found, "item") else found
    if isinstance(stored, float):
        return isinstance(found, int | float) and agree(stored, found)
    return str(stored) == str(found)


def _is_readable(formula: str, lambdas: set[str]) -> bool:
    import formulas

    called = {token.text.upper() for token in tokenize(formula) if token.kind == "function"}
    known = formulas.get_functions()
    if any(name in lambdas or name not in known or name.removeprefix("_XLFN.") in _BEYOND_IT for name in called):
        return False
    try:
        formulas.Parser().ast(f"={formula}")
    except Exception:  # it fails in many ways on what it does not know
        return False
    return True


def _for_the_second_engine(data: bytes) -> tuple[bytes, list[str]]:
    """The user's formulas in plain ranges. One that it cannot read is taken as it stands, and its cell is listed."""
    book, passed_over = Book(data), []
    lambdas = {name.name.upper() for name in book.names.values() if is_lambda(name.formula)}
    for sheet, row, column in list(users_formulas(book, find_tables(book, []))):
        cell = sheet.cells[row, column]
        try:
            tokens = formula_tokens(book, (sheet, row, column))
            formula = joined([_within_content(book, token) for token in tokens])
        except Unresolvable:
            formula = "["
        if not _is_readable(formula, lambdas) or (cell.array and formula != cell.formula) or book.iterates:
            passed_over.append(sheet.address(row, column))
            sheet.put(row, column, cell.value)
        elif formula != cell.formula:
            sheet.put(row, column, Formula(formula))
            sheet.cells[row, column].value = cell.value
    _follow_offsets(book)
    for name in lambdas:
        book.undefine(name)
    return book.to_bytes(), passed_over


def _follow_offsets(book: Book) -> None:
    """It lacks OFFSET, so each of ours becomes the cell that it leads to. What leads there is still verified."""

    def target(sheet: Sheet, found: re.Match[str]) -> str:
        start, steps = (tokenize(text)[0] for text in (found[1], found[3]))
        first, held = Area.parse(start.text), Area.parse(steps.text)
        rows = (book.sheet(steps.sheet) or sheet).value(held.top, held.left)
        if not isinstance(rows, float):
            return "NA()"
        return start.prefix + a1(first.top + int(rows) + bool(found[2]), first.left + int(found[4]))

    for sheet in book.sheets:
        for position, cell in list(sheet.cells.items()):
            direct = _OUR_OFFSET.sub(partial(target, sheet), with_plain_references(cell.formula or ""))
            if any(function in direct for function in _OF_THE_CELL_ITSELF):
                sheet.put(*position, cell.value)
            elif cell.formula and direct != cell.formula:
                sheet.put(*position, Formula(direct))
                sheet.cells[position].value = cell.value


def _within_content(book: Book, token: Token) -> Token:
    """It would make an array of a million rows for a whole column."""
    if token.kind != "range" or (area := Area.parse(token.text)).bottom < LAST_ROW:
        return token
    last = max((row for own in book.sheets for row, _ in own.cells), default=1)
    return token._replace(text=str(area._replace(bottom=max(last, area.top))))


def verify(data: bytes) -> Verification:
    """Compare every formula's stored value with what the second engine makes of it."""
    data, passed_over = _for_the_second_engine(data)
    try:
        second = _second_opinion(data)
    except Exception as cause:  # it fails in many ways on what it does not know
        return Verification(0, 0, [warning("cli.verify_failed", cause=str(cause)[:200])])
    compared, findings = 0, []
    for sheet in Book(data).sheets:
        for (row, column), cell in sheet.cells.items():
            if cell.formula is not None and cell.value is not None and cell.array is None:
                compared += 1
                found = second.get((sheet.name.upper(), row, column))
                if not _same(cell.value, found):
                    findings.append(
                        error("cli.verify_mismatch", sheet.address(row, column), ours=cell.value, theirs=str(found))
                    )
    cells = excerpt(", ".join(passed_over), 200)
    skipped = [note("cli.not_verified", cell, count=len(passed_over), cells=cells) for cell in passed_over[:1]]
    return Verification(compared, len(findings), findings[:_MOST_LISTED] + skipped)
