"""The Ship sheet: the symbols and their values."""

from __future__ import annotations

from dataclasses import replace

from lightship.findings import error, warning
from lightship.methods.catalogue import CATALOGUE, canonical, known_as, variable
from lightship.methods.ship_types import ShipType, find_ship_type, names_ship_type
from lightship.methods.spanish_names import in_english
from lightship.methods.working import unknown_ship_type
from lightship.numerals import readings
from lightship.ship.model import Entry, Row
from lightship.spelling import excerpt, fold
from lightship.workbook.layout import InputTable
from lightship.workbook.own_parts import own_names
from lightship.workbook.reading.entries import CellReader, blank_entry, is_assumed, row_of
from lightship.xlsx.addresses import is_valid_name

# Units that a figure might be typed in by mistake, for each unit that the methods expect.
_OTHER_UNITS = {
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
    rows, ship_type, spanish = [], None, _spanish_symbols(reader, table)
    for number in table.rows:
        typed = reader.label(table, number, "name")
        symbol = "ship_type" if names_ship_type(typed) else spanish.get(typed) or canonical(typed)
        cell = table.sheet.cells.get((number, table.columns["value"]))
        filled = cell is not None and not cell.is_blank
        if not is_valid_name(symbol):
            if filled and symbol:
                reader.findings.append(error("input.invalid_symbol", table.address(number), name=excerpt(symbol)))
            elif filled:
                reader.findings.append(warning("input.unnamed_value", table.address(number)))
            continue
        labels = {key: reader.label(table, number, key) for key in ("unit", "description")}
        labels["spanish"] = typed if typed in spanish else ""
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
        row.symbol, row.labels, row.assumed = symbol, labels, is_assumed(table, number, "value", "assumed")
    return rows, ship_type


def _spanish_symbols(reader: CellReader, table: InputTable) -> dict[str, str]:
    """Each that is named in Spanish, with its English name.

    It stays the user's own symbol if the English name is in use, or if an earlier calc took it for their own.
    """
    labels = {number: reader.label(table, number, "name") for number in table.rows}
    ours, found = own_names(reader.book), {}
    taken = {label.lower() for label in labels.values()} | {name for name, _ in reader.book.names} - ours
    for own in (own for own in reader.tables.values() if "symbol" in own.columns):
        taken |= {reader.label(own, number, "symbol").lower() for number in own.rows}
    for number, typed in labels.items():
        english, cell = in_english(typed), table.sheet.cells.get((number, table.columns["value"]))
        known, was_own = variable(english), typed.lower() in ours and english.lower() not in ours
        is_words = cell is not None and not cell.is_blank and _is_words(reader, table, number, typed)
        if known and english.lower() not in taken and is_valid_name(typed) and not (was_own or is_words):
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
    first_word = (known_as if in_english(symbol) != symbol else canonical)(
        cell.value.replace(";", "(").partition("(")[0].strip()
    )
    return not readings(cell.value) and first_word not in CATALOGUE


def is_other_unit(expected: str, typed: str) -> bool:
    return fold(typed).strip("()[]. ") in _OTHER_UNITS.get(expected, ())


def _check_unit(reader: CellReader, entry: Entry, symbol: str, unit: str) -> None:
    known = variable(symbol)
    if known and entry.kind != "empty" and is_other_unit(known.unit, unit):
        reader.refuse(entry, error("input.wrong_unit", name=symbol, unit=known.unit, found=unit))
