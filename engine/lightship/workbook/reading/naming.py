"""The names by which formulas and methods reach each row's figures, in English and in Spanish."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from lightship.basics.findings import Finding, error, warning
from lightship.basics.spelling import excerpt
from lightship.language import translations
from lightship.methods.spanish_names import in_english, spanish_names
from lightship.ship.model import SPANISH_ENDINGS, SYMBOL_ENDINGS, Row
from lightship.workbook.layout import InputTable
from lightship.workbook.own_parts import own_names, state_rows
from lightship.workbook.reading.tables import language_of
from lightship.xlsx.book import Book
from lightship.xlsx.references import Place

# Only these are translated on an item. "reserva" is a fair Symbol for one, and must not become the input `reserve`.
_ITEM_SYMBOLS = ("hull", "anchors", "fuel_weight", "steel_weight")
_WORD = re.compile(r"[^\W\d][\w.]*")


def words_in(formulas: list[Place]) -> set[str]:
    """In lower case, all that might be a name in those formulas."""
    text = " ".join(sheet.cells[row, column].formula or "" for sheet, row, column in formulas)
    return set(_WORD.findall(text.lower()))


def name_rows(tables: dict[str, InputTable], rows: list[Row], findings: list[Finding]) -> None:
    """Give each row its `names`. A repeated symbol is reported, and loses its second definition."""
    first: dict[str, str] = {}
    for row in (row for row in rows if row.symbol):
        if row.part != "ship":
            row.names = {row.symbol + ending: key for key, ending in SYMBOL_ENDINGS.items()}
        address = tables[row.part].address(row.number, "name" if row.part == "ship" else "symbol")
        if taken := next((name for name in row.names if name.lower() in first), None):
            findings.append(error("input.repeated_symbol", address, name=taken, first=first[taken.lower()]))
            row.symbol, row.names = "", {}
        first |= dict.fromkeys(map(str.lower, row.names), address)


def add_translations(book: Book, rows: list[Row], used: Collection[str]) -> None:
    """Add the other language's names that are free: all in a Spanish workbook, and those `used` in an English one."""
    users = {name for name, _ in book.names} - own_names(book) | {table.name.lower() for table in book.tables}
    taken, is_spanish = users | {name.lower() for row in rows for name in row.names}, language_of(book) == "es"
    for row in (row for row in rows if row.symbol):
        others = {
            name: key
            for name, key in _spellings(row)
            if name.lower() not in taken and (is_spanish or name.lower() in used)
        }
        taken |= set(map(str.lower, others))
        row.names = others | row.names  # messages use the last


def symbol_owners(book: Book, rows: list[Row]) -> dict[Row, str]:
    """For each row with a Symbol, the item that it belongs to: the one of the last calc, if that is on another row."""
    earlier = {str(symbol).lower(): str(name) for symbol, name in state_rows(book, "symbol")}
    free = {(row.part, row.name) for row in rows if not row.symbol}
    owners = {row: earlier.get(row.symbol.lower(), row.name) for row in rows if row.symbol}
    swapped = {(row.part, row.name) for row, owner in owners.items() if owner != row.name}
    return {row: owner if (row.part, owner) in free | swapped else row.name for row, owner in owners.items()}


def symbols_left_behind(book: Book, tables: dict[str, InputTable], rows: list[Row]) -> Iterator[Finding]:
    for row, owner in symbol_owners(book, rows).items():
        if owner != row.name:
            names = {"symbol": row.symbol, "owner": excerpt(owner), "name": excerpt(row.name)}
            yield warning("input.symbol_moved", tables[row.part].address(row.number, "symbol"), **names)


def _spellings(row: Row) -> Iterator[tuple[str, str]]:
    if row.part == "ship":
        spanish = translations("template.name_type")[1] if row.symbol == "ship_type" else None
        yield spanish or spanish_names().get(row.symbol, row.symbol), "value"
        return
    english = in_english(row.symbol)
    for root in (english, spanish_names()[english]) if english in _ITEM_SYMBOLS else (row.symbol,):
        for endings in (SYMBOL_ENDINGS, SPANISH_ENDINGS):
            yield from ((root + ending, key) for key, ending in endings.items())
