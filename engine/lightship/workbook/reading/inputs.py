"""Reading all the input sheets, and tying each method to its inputs."""

from __future__ import annotations

import re
from dataclasses import replace

from lightship.basics.findings import Finding, InputError, error
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.methods.binding import Binder, Use
from lightship.methods.catalogue import CATALOGUE
from lightship.methods.syntax import Call
from lightship.ship.model import Entry, Row, Ship, groups_of
from lightship.workbook.own_parts import own_names, users_formulas
from lightship.workbook.reading.entries import CellReader
from lightship.workbook.reading.formulas import bind_formulas
from lightship.workbook.reading.guesses import leftover_factors
from lightship.workbook.reading.items import find_conditions, find_hull, read_items
from lightship.workbook.reading.labels import LabelFormulas
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.naming import add_translations, name_rows, symbols_left_behind, words_in
from lightship.workbook.reading.ship import read_particulars
from lightship.workbook.reading.small_sheets import (
    find_waterlines,
    read_margins,
    read_sisters,
    read_spaces,
    read_stations,
)
from lightship.workbook.reading.spreadsheet import tests_for_blank
from lightship.workbook.reading.stored_values import StoredValues
from lightship.workbook.reading.tables import find_tables
from lightship.xlsx.book import Book


def read_inputs(book: Book) -> Inputs:
    """Problems in single cells are left in the ship's `findings`, so that the rest can be examined too."""
    findings: list[Finding] = []
    own_names(book)  # which refuses a later format, before anything in it is misread
    tables = find_tables(book, findings)
    if "ship" not in tables or "items" not in tables:
        raise InputError(findings)
    formulas = list(users_formulas(book, tables))
    stored = StoredValues(book, tables["ship"], formulas)
    reader = CellReader(book, tables, findings, LabelFormulas(book, tables["ship"], stored))
    particulars, ship_type = read_particulars(reader, tables["ship"])
    items = read_items(reader, tables["items"])
    if not items:
        findings.append(error("input.no_items", tables["items"].address(tables["items"].heading_row + 1)))
    conditions = find_conditions(reader, tables["deadweight"]) if "deadweight" in tables else {}
    deadweight = read_items(reader, tables["deadweight"], tuple(conditions)) if "deadweight" in tables else []
    named, used = particulars + items + deadweight, words_in(formulas)
    name_rows(tables, named, findings)
    add_translations(book, named, used)
    _estimate_blanks(reader, particulars)
    blanks = {row.symbol: row["value"].cell for row in particulars if row["value"].kind == "empty"}
    valued = [name for row in named if row.part != "ship" or row.symbol not in blanks for name in row.names]
    findings += [*leftover_factors(items), *symbols_left_behind(book, tables, items + deadweight)]
    waterlines = find_waterlines(reader, tables["areas"]) if "areas" in tables else {}
    ship = Ship(
        waterlines=waterlines,
        findings=findings,
        entries=reader.entries,
        ship_type=ship_type,
        particulars=particulars,
        items=items,
        deadweight=deadweight,
        conditions=conditions,
        stations=read_stations(reader, tables["areas"]) if "areas" in tables else [],
        spaces=read_spaces(reader, tables["accommodation"]) if "accommodation" in tables else [],
        margins=read_margins(reader, tables["margins"], groups_of(items)) if "margins" in tables else [],
        sisters=read_sisters(reader, tables["sisters"]) if "sisters" in tables else [],
        hull=find_hull(items),
        binder=Binder(valued, ship_type, blanks),
    )
    _bind_methods(reader, ship)
    inputs = Inputs(book, ship, tables, reader.label_formulas, formulas, used, stored)
    bind_formulas(inputs)
    return inputs


def _estimate_blanks(reader: CellReader, particulars: list[Row]) -> None:
    """A formula that reads an empty `wetted_surface` gets that method's value, as the Ship sheet shows."""
    formulas = (entry.text.lower() for entry in reader.entries if entry.kind == "formula")
    blanks = [row for row in particulars if row["value"].kind == "empty" and row.symbol in CATALOGUE]
    texts = [text for text in formulas if not tests_for_blank(text)] if blanks else []
    read = set(re.findall(r"\w+", " ".join(texts)))
    for row in (row for row in blanks if not read.isdisjoint(map(str.lower, row.names))):
        entry = row["value"]
        entry.kind, entry.text, entry.calls = "methods", row.name, (Call(row.symbol),)
        reader.entries.append(entry)


def _bind_methods(reader: CellReader, ship: Ship) -> None:
    bound: dict[Call, tuple[Use, list[Finding]]] = {}
    for entry in ship.entries:
        if entry.broken or not entry.calls:
            continue
        if entry.kind == "section_areas":
            _check_section_areas(reader, ship, entry)
        elif entry.kind == "accommodation":
            _check_accommodation(reader, ship, entry)
        elif entry.kind == "payload":
            _check_payload(reader, ship, entry)
        for call in entry.calls if entry.kind == "methods" else ():
            try:
                use, remarks = bound.get(call) or bound.setdefault(call, ship.binder.bind(call))
            except InputError as refusal:
                reader.refuse(entry, *refusal.findings)
                continue
            entry.uses += (use,)
            ship.findings += [replace(remark, cell=entry.cell) for remark in remarks]
            _check_column(reader, entry, use)


def _check_column(reader: CellReader, entry: Entry, use: Use) -> None:
    """A weight must be in tonnes and a centre in metres, along the right axis."""
    column, method = reader.tables[entry.part].layout.column(entry.key), use.method
    other_axis = method.role in ("lcg", "vcg") and not entry.key.startswith(method.role)
    if column.unit and (method.unit != column.unit or other_axis):
        reader.refuse(entry, error("input.wrong_column", method=method.name, title=method.title, name=column.heading))


def _check_section_areas(reader: CellReader, ship: Ship, entry: Entry) -> None:
    if entry.key != "lcg":
        reader.refuse(entry, error("input.wrong_column__areas"))
    elif len(ship.stations) < 2:
        reader.refuse(entry, error("input.missing_input__areas"))


def _check_payload(reader: CellReader, ship: Ship, entry: Entry) -> None:
    if (entry.part, entry.key) != ("deadweight", "weight"):
        reader.refuse(entry, error("input.wrong_column__payload"))
    elif not (ship.has("DWT") or ship.has("displacement")):
        reader.refuse(entry, error("input.missing_input__payload"))


def _check_accommodation(reader: CellReader, ship: Ship, entry: Entry) -> None:
    decks = {fold(deck): deck for deck in groups_of(ship.spaces)}
    if entry.key not in ("weight", "lcg", "vcg"):
        reader.refuse(entry, error("input.wrong_column__accommodation"))
    elif not decks:
        reader.refuse(entry, error("input.missing_input__accommodation"))
    elif entry.option and fold(entry.option) not in decks:
        hint = suggestion(entry.option, decks.values())
        reader.refuse(entry, error("input.unknown_deck", name=excerpt(entry.option), hint=hint))
    elif entry.option:
        entry.option = decks[fold(entry.option)]
