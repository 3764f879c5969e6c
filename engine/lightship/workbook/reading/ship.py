"""The Ship sheet: the symbols and their values."""

from __future__ import annotations

from dataclasses import replace

from lightship.basics.findings import error, warning
from lightship.basics.numerals import readings
from lightship.basics.spelling import excerpt, fold
from lightship.methods.catalogue import CATALOGUE, canonical, known_as, variable
from lightship.methods.ship_types import ShipType, find_ship_type, names_ship_type
from lightship.methods.spanish_names import in_english, spanish_names
from lightship.methods.working import unknown_ship_type
from lightship.ship.model import Entry, Row
from lightship.workbook.layout import InputTable
from lightship.workbook.own_parts import own_names
from lightship.workbook.reading.entries import CellReader, blank_entry, holds_the_same, row_of
from lightship.xlsx.addresses import is_valid_name

# Units that a figure might be typed in by mistake, for each unit that the methods expect.
OTHER_UNITS = {
    "m": {"mm", "cm", "km", "ft", "feet", "pies"},
    "m²": {"mm2", "cm2", "ft2"},
    "m³": {"l", "ft3"},
    "t": {"kg", "kn", "lb", "lt", "kt", "m3"},
    "kW": {"w", "mw", "hp", "bhp", "shp", "cv", "ps"},
    "hp": {"kw", "mw"},
    "kn": {"m/s", "km/h"},
    "nmi": {"km"},
    "h": {"day", "days", "dias"},
}


def read_particulars(reader: CellReader, table: InputTable) -> tuple[list[Row], ShipType | None]:
    labels_by_row = _listed_symbols(reader, table)
    rows, ship_type, spanish = [], None, _spanish_symbols(reader, table, labels_by_row)
    for number, typed in labels_by_row.items():
        symbol = "ship_type" if names_ship_type(typed) else spanish.get(typed) or canonical(typed)
        filled = table.is_filled(number, "value")
        if not is_valid_name(symbol):
            if filled and symbol:
                reader.findings.append(error("input.invalid_symbol", table.address(number), name=excerpt(symbol)))
            elif filled:
                reader.findings.append(warning("input.unnamed_value", table.address(number)))
            continue
        labels = {key: reader.label(table, number, key) for key in ("unit", "description")}
        if symbol == "ship_type" or (filled and _is_words(reader, table, number, symbol)):
            entry = blank_entry(table, number, "value")
            labels["words"] = reader.label(table, number, "value")
        else:
            entry = reader.entry(table, number, "value", methods=True)
            _check_unit(reader, entry, symbol, labels["unit"])
        if symbol == "ship_type" and labels["words"]:
            ship_type = find_ship_type(labels["words"])
            if ship_type is None:
                reader.findings.append(replace(unknown_ship_type(labels["words"]), cell=entry.cell))
        rows.append(row := row_of(table, number, typed, {"value": entry}))
        row.symbol, row.labels = symbol, labels
        row.assumed = holds_the_same(table.cell(number, "value"), table.cell(number, "assumed"))
        row.names = dict.fromkeys((symbol, typed) if typed in spanish else (symbol,), "value")
    return rows, ship_type


def _item_symbols(reader: CellReader) -> set[str]:
    tables = (table for table in reader.tables.values() if "symbol" in table.columns)
    return {reader.label(table, number, "symbol").lower() for table in tables for number in table.rows}


def _listed_symbols(reader: CellReader, table: InputTable) -> dict[int, str]:
    """By row. A template lists many inputs without a value, and such a row gives way to the user's own."""
    labels = {number: reader.label(table, number, "name") for number in table.rows}
    filled = {number for number in labels if table.is_filled(number, "value")}
    given = {known_as(name) for name in (*map(labels.__getitem__, filled), *_item_symbols(reader))}
    return {
        number: label
        for number, label in labels.items()
        if number in filled or not (variable(known_as(label)) and known_as(label) in given)
    }


def _spanish_symbols(reader: CellReader, table: InputTable, labels: dict[int, str]) -> dict[str, str]:
    """Each that is named in Spanish, with its English name.

    It stays the user's own symbol if the English name is in use, or if an earlier calc took it for their own.
    """
    ours, found = own_names(reader.book), {}
    taken = {label.lower() for label in labels.values()} | {name for name, _ in reader.book.names} - ours
    taken |= _item_symbols(reader)
    for number, typed in labels.items():
        english = in_english(typed)
        was_own = typed.lower() in ours and english.lower() not in ours
        is_words = table.is_filled(number, "value") and _is_words(reader, table, number, typed)
        if english != typed and english.lower() not in taken and is_valid_name(typed) and not (was_own or is_words):
            found[typed] = english
            taken.add(english.lower())
    return found


def _is_words(reader: CellReader, table: InputTable, number: int, symbol: str) -> bool:
    """A symbol of the user's own may hold what is no figure, such as the ship's name or a date."""
    cell = table.sheet.cells[number, table.columns["value"]]
    if variable(symbol) or cell.formula is not None:
        return False
    if type(cell.value) is not str:
        return isinstance(cell.value, bool) or reader.book.styles.is_date(cell.style)
    is_ours = in_english(symbol) in spanish_names()
    first_word = (known_as if is_ours else canonical)(cell.value.replace(";", "(").partition("(")[0].strip())
    return not readings(cell.value) and first_word not in CATALOGUE


def is_other_unit(expected: str, typed: str) -> bool:
    return fold(typed).strip("()[]. ") in OTHER_UNITS.get(expected, ())


def _check_unit(reader: CellReader, entry: Entry, symbol: str, unit: str) -> None:
    known = variable(symbol)
    if known and entry.kind != "empty" and is_other_unit(known.unit, unit):
        reader.refuse(entry, error("input.wrong_unit", name=symbol, unit=known.unit, found=unit))
