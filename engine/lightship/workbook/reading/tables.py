"""Finding each input sheet, its heading row, its columns and its filled rows."""

from __future__ import annotations

import re
from collections import defaultdict

from lightship.basics.findings import Finding, error, warning
from lightship.basics.numerals import readings
from lightship.basics.spelling import excerpt, fold, nearest
from lightship.language import LANGUAGES, translations
from lightship.workbook.layout import (
    INPUT_SHEETS,
    OUR_MARK,
    RESULT_MARK,
    SHIP,
    Column,
    InputTable,
    SheetLayout,
    plain_heading,
    split_unit,
)
from lightship.xlsx.book import Book
from lightship.xlsx.sheet import Sheet

HEADING_ROWS = 100  # how far down the headings are looked for
_ANY_UNIT = re.compile(r"\b(t|kg|kgs|g|kn|lb|lbs|kt|lt|m|mm|cm|ft|m2|mm2|cm2|ft2)\b")
_OTHER_ORIGIN = re.compile(r"midship|maestra|\bfp\b|\bppr\b")


def _plain_name(sheet: Sheet) -> str:
    return fold(sheet.name.removesuffix(OUR_MARK)).replace(" ", "")


def sheets_named(book: Book, layout: SheetLayout) -> list[Sheet]:
    wanted = [name.replace(" ", "") for name in layout.spellings]
    found = [sheet for sheet in book.sheets if _plain_name(sheet) in wanted]
    return [sheet for sheet in found if sheet.name.endswith(OUR_MARK)] or found


def language_of(book: Book) -> str | None:
    """The language in which the Ship sheet is named."""
    for sheet in sheets_named(book, SHIP):
        return LANGUAGES[SHIP.spellings.index(_plain_name(sheet))]
    return None


def find_tables(book: Book, findings: list[Finding]) -> dict[str, InputTable]:
    tables = {}
    for layout in INPUT_SHEETS:
        sheets = sheets_named(book, layout)
        if len(sheets) > 1:
            findings.append(error("input.repeated_sheet", first=sheets[0].name, second=sheets[1].name))
        elif sheets:
            if table := read_table(sheets[0], layout, findings):
                tables[layout.key] = table
        elif layout.required:
            english, spanish = translations(f"layout.sheet_{layout.key}")
            findings.append(error("input.missing_sheet", english=english, spanish=spanish))
        elif near := _misspelt_sheet(book, layout):
            findings.append(warning("input.unread_sheet", f"{near}!A1", name=near, meant=layout.title))
    return tables


def _misspelt_sheet(book: Book, layout: SheetLayout) -> str | None:
    stems = tuple(name[:-1].removesuffix("e") for name in layout.spellings)
    near = (sheet for sheet in book.sheets if fold(sheet.name).startswith(stems) and not sheet.hidden)
    return next((sheet.name for sheet in near if read_table(sheet, layout, [])), None)


def _matches(layout: SheetLayout, headings: dict[int, str]) -> dict[str, list[int]]:
    """The columns that each key could be. A bare heading outranks one with a remark after it."""
    exact: dict[str, list[int]] = defaultdict(list)
    loose: dict[str, list[int]] = defaultdict(list)
    for number, text in headings.items():
        whole, (name, remark) = plain_heading(text), split_unit(text)
        for column in layout.columns:
            if whole in column.spellings or (name in column.spellings and remark == fold(column.unit)):
                exact[column.key].append(number)
            elif name in column.spellings:
                loose[column.key].append(number)
    return {column.key: found for column in layout.columns if (found := exact[column.key] or loose[column.key])}


def _text_rows(sheet: Sheet) -> dict[int, dict[int, str]]:
    rows: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), cell in sheet.cells.items():
        if row <= HEADING_ROWS and isinstance(cell.value, str) and not cell.is_blank and len(cell.value) < 200:
            rows[row][column] = cell.value
    return dict(sorted(rows.items()))


def read_table(sheet: Sheet, layout: SheetLayout, findings: list[Finding]) -> InputTable | None:
    """None when the sheet is empty or, with a finding, when a required column is missing."""
    if not layout.required and all(cell.is_blank for cell in sheet.cells.values()):
        return None
    required = [column for column in layout.columns if column.required]
    best: tuple[int, dict[int, str], dict[str, list[int]]] = 1, {}, {}
    for row, headings in _text_rows(sheet).items():
        found = _matches(layout, {n: text for n, text in headings.items() if not text.startswith(RESULT_MARK)})
        complete = all(column.key in found for column in required)
        if complete or len(found) > len(best[2]):
            best = row, headings, found
        if complete:
            break
    row, headings, found = best
    if missing := ", ".join(column.heading for column in required if column.key not in found):
        if layout.required or found:
            findings.append(error("input.missing_column", sheet.address(row, 1), columns=missing))
        else:  # a sheet of the user's own that happens to have the name
            findings.append(warning("input.unread_sheet__columns", sheet.address(row, 1), columns=missing))
        return None
    columns = {}
    for key, numbers in found.items():
        faults: list[Finding] = []
        column = layout.column(key)
        number = _best_of(column, numbers, headings, sheet, row, faults)
        if column.is_recent and (fault := next(iter(faults), None) or not_a_figure(sheet, row, number)):
            findings.append(not_read(headings[number], fault))
        else:
            columns[key] = number
            findings += faults
    table = InputTable(
        layout, sheet, row, columns, {n: text for n, text in headings.items() if n not in columns.values()}
    )
    known = {number for key, number in columns.items() if not key.startswith("assumed")}
    table.rows = sorted(
        {at[0] for at, cell in sheet.cells.items() if at[1] in known and at[0] > row and not cell.is_blank}
    )
    findings += _misspelt_headings(table)
    return table


def not_a_figure(sheet: Sheet, heading_row: int, column: int) -> Finding | None:
    """On the first cell under a heading that holds neither a number nor a formula."""
    for (row, own), cell in sheet.cells.items():
        if own == column and row > heading_row and not cell.is_blank and cell.formula is None:
            is_number = isinstance(cell.value, float) or (isinstance(cell.value, str) and readings(cell.value))
            if not is_number:
                return error("input.not_a_number", sheet.address(row, column), text=excerpt(str(cell.value)))
    return None


def not_read(heading: str, fault: Finding) -> Finding:
    """A warning, since a workbook with such a column of the user's own was calculated before it had a meaning."""
    return warning("input.unread_column__fault", fault.cell, name=heading, why=fault.message)


def _best_of(
    column: Column, numbers: list[int], headings: dict[int, str], sheet: Sheet, row: int, findings: list[Finding]
) -> int:
    own = {split_unit(text)[0] for text in translations(f"layout.{column.word or column.key}")}
    numbers = [number for number in numbers if split_unit(headings[number])[0] in own] or numbers
    cell, text = sheet.address(row, numbers[0]), headings[numbers[0]]
    if len(numbers) > 1 and column.key not in ("note", "description"):
        findings.append(error("input.repeated_column", sheet.address(row, numbers[1]), name=text, first=cell))
    remark = "" if plain_heading(text) in column.spellings else split_unit(text)[1]  # "Corrimiento KG" has no unit
    units = _ANY_UNIT.findall(remark)
    if column.unit and units and fold(column.unit) not in units:
        findings.append(error("input.wrong_unit", cell, name=text, unit=column.unit, found=units[0]))
    if column.unit == "m" and _OTHER_ORIGIN.search(remark):
        findings.append(error("input.wrong_origin", cell, name=text))
    return numbers[0]


def _misspelt_headings(table: InputTable) -> list[Finding]:
    """An optional column with a slip in its heading would otherwise be left out in silence."""
    absent = {
        name: column
        for column in table.layout.columns
        if column.key not in table.columns and not column.is_recent
        for name in column.spellings
    }
    found = []
    for number, text in table.others.items():
        name = split_unit(text)[0]
        if absent and not text.startswith(RESULT_MARK):
            near = nearest(name, absent, cutoff=0.8) or next((k for k in absent if sorted(k) == sorted(name)), None)
            if near and not absent[near].key.startswith(("note", "description", "assumed_")):
                cell = table.sheet.address(table.heading_row, number)
                found.append(warning("input.unread_column", cell, name=text, meant=absent[near].heading))
    return found
