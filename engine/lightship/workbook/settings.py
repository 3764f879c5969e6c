"""Giving values to symbols from outside the workbook, as ``--set`` does."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

from lightship.basics.findings import Finding, InputError, error
from lightship.basics.numerals import typed_number
from lightship.basics.spelling import excerpt
from lightship.language import unit_text
from lightship.methods.catalogue import CATALOGUE, describe, known_as, variable
from lightship.methods.local_text import name_suggestion
from lightship.methods.ship_types import names_ship_type
from lightship.methods.spanish_names import in_english, local_name, spanish_names
from lightship.methods.variables import VARIABLES
from lightship.ship.model import TITLE_SYMBOLS
from lightship.workbook.layout import SHIP, InputTable
from lightship.workbook.reading.tables import read_table, sheets_named
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.typed_formulas import stored_formula

Settings = Mapping[str, float | str]


def typed_content(value: float | str) -> CellValue | Formula:
    """What a cell holds when `value` is typed into it."""
    if not isinstance(value, str):
        return float(value) if math.isfinite(value) else str(value)
    text = value.strip()
    if text.startswith("="):
        return Formula(stored_formula(text[1:]), typed=True)
    number = typed_number(text)
    return (text or None) if number is None else number


def symbol_rows(table: InputTable) -> dict[str, int]:
    labels = {row: table.sheet.value(row, table.columns["name"]) for row in table.rows}
    rows = {_key(label): row for row, label in labels.items() if isinstance(label, str)}
    english = {in_english(key).lower(): row for key, row in rows.items()} | rows
    return {
        own.lower(): english[name.lower()] for name, own in spanish_names().items() if name.lower() in english
    } | english


def _key(symbol: str) -> str:
    name = symbol.strip().lower()
    titles = (english for english, spellings in TITLE_SYMBOLS.items() if name in spellings[:2])
    return "ship_type" if names_ship_type(symbol) else next(titles, name)


def unknown_symbols(table: InputTable, names: Iterable[str]) -> list[Finding]:
    """A symbol may be set if the Ship sheet lists it or some method takes it."""
    rows = symbol_rows(table)
    own = [str(table.sheet.value(row, table.columns["name"])) for row in rows.values()]
    return [
        error(
            "input.unknown_symbol__set", name=excerpt(name), hint=name_suggestion(name, [*CATALOGUE, *VARIABLES], own)
        )
        for name in names
        if _key(name) not in (*rows, "ship_type") and variable(known_as(name.strip())) is None
    ]


def ship_table(book: Book) -> InputTable | None:
    sheets = sheets_named(book, SHIP)
    return read_table(sheets[0], SHIP, []) if sheets else None


def apply_settings(book: Book, settings: Settings) -> dict[str, str]:
    """Type each value into the Ship sheet, in a new row if the symbol is not there. Returns the symbol by cell."""
    table = ship_table(book) if settings else None
    if table is None:
        return {}  # reading the inputs will say what is wrong
    if problems := unknown_symbols(table, settings):
        raise InputError(problems)
    sheet, rows, columns = table.sheet, symbol_rows(table), table.columns
    last = max(table.rows, default=table.heading_row)
    for name, value in settings.items():
        row = rows.get(_key(name))
        if row is None:
            symbol = known_as(_key(name))
            known = variable(symbol)
            row = last = rows[_key(name)] = last + 1
            for key, text in {
                "name": local_name(symbol),
                "unit": unit_text(known.unit) if known else "",
                "description": describe(symbol),
            }.items():
                if text and key in columns:
                    sheet.put(row, columns[key], text)
        sheet.put(row, columns["value"], typed_content(value))
        if "assumed" in columns:
            sheet.put(row, columns["assumed"], None)
    return {sheet.address(rows[_key(name)], columns["value"]): name for name in settings}
