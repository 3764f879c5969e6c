"""The Areas, Accommodation, Margins and Sisters sheets."""

from __future__ import annotations

import re

from lightship.basics.findings import error, warning
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.language import say, translations
from lightship.methods.accommodation_rates import RATES, find_rate
from lightship.ship.model import MARGIN_FIGURES, Entry, Row
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.entries import CellReader, row_of
from lightship.workbook.reading.tables import not_a_figure, not_read

_ABOUT_A_DRAUGHT = re.compile(r"areas? (?:at|a|al|hasta|to|up to) .*\d")
_WATERLINE = re.compile(
    r"areas? (?:at|a|al|hasta|to|up to) (?:(?:t|draught|draft|calado)[ =]*)?(\d+(?:[.,]\d+)?) ?m?(?: ?[(\[]m2?[)\]])?"
)
_DEEPEST = 100.0  # m; a greater draught is in another unit
_WHOLE_SHIP = ("lightship", "light ship", "lightweight", "rosca", "buque en rosca")


def whole_ship_names() -> tuple[str, ...]:
    """What a margin's row may call the lightship, and so no group with a margin can be called."""
    return *_WHOLE_SHIP, *map(fold, translations("layout.lightship"))


def _require(reader: CellReader, entry: Entry) -> None:
    if entry.kind == "empty":
        reader.refuse(entry, error("input.missing_input__cell", name=say(f"layout.{entry.key}")))


def is_about_a_draught(heading: str) -> bool:
    return bool(_ABOUT_A_DRAUGHT.match(fold(heading)))


def find_waterlines(reader: CellReader, table: InputTable) -> dict[str, float]:
    """Add each column such as "Area at 7.9" to the table's. Returns their draughts by their keys, the lowest first."""
    numbers: dict[float, int] = {}
    for number, heading in table.others.items():
        if not is_about_a_draught(heading):
            continue
        match, cell = _WATERLINE.fullmatch(fold(heading)), table.sheet.address(table.heading_row, number)
        draught = float(match[1].replace(",", ".")) if match else 0.0
        fault = not_a_figure(table.sheet, table.heading_row, number)
        if not 0 < draught < _DEEPEST or draught in numbers:
            fault = error("floating.bad_heading", cell)
        if fault:
            reader.findings.append(not_read(heading, fault))
        else:
            numbers[draught] = number
    table.columns |= {f"waterline {number}": number for number in numbers.values()}
    return {f"waterline {number}": draught for draught, number in sorted(numbers.items())}


def read_stations(reader: CellReader, table: InputTable) -> list[Row]:
    rows = [row_of(table, n, "", {key: reader.entry(table, n, key) for key in table.columns}) for n in table.rows]
    for row in rows:
        _require(reader, row["x"])
        _require(reader, row["area"])
    return rows


def read_spaces(reader: CellReader, table: InputTable) -> list[Row]:
    rows = []
    decks: dict[str, str] = {}
    for number in table.rows:
        name, kind = reader.label(table, number, "name"), reader.label(table, number, "kind")
        entries = {key: reader.entry(table, number, key) for key in ("amount", "rate", "lcg", "vcg")}
        if not kind and all(entry.kind == "empty" for entry in entries.values()):
            reader.findings.append(warning("input.row_left_out", table.address(number), name=excerpt(name)))
            continue
        _require(reader, entries["amount"])
        rate = find_rate(kind)
        if rate is None and entries["rate"].kind == "empty":
            hint = suggestion(kind, [known.title for known in RATES.values()])
            problem = error("input.unknown_kind", table.address(number, "kind"), name=excerpt(kind), hint=hint)
            reader.refuse(entries["rate"], problem)
        deck = reader.group(table, number, "deck") or say("layout.no_deck")
        rows.append(row_of(table, number, name or kind, entries, decks.setdefault(fold(deck), deck)))
        rows[-1].labels = {"kind": kind, "rate": rate.name if rate else ""}
    return rows


def read_margins(reader: CellReader, table: InputTable, groups: list[str]) -> list[Row]:
    """Each row's `group` is the group that it applies to, or empty for the lightship."""
    targets = {fold(group): group for group in groups}
    targets |= dict.fromkeys(whole_ship_names(), "")
    if table.rows and not table.columns.keys() & MARGIN_FIGURES:
        names = ", ".join(table.layout.column(key).heading for key in MARGIN_FIGURES)
        reader.findings.append(error("input.missing_column", table.address(table.heading_row), columns=names))
    for number, heading in table.others.items():
        if fold(heading) in map(fold, translations("layout.weight")):
            reader.findings.append(error("input.margin_unit", table.sheet.address(table.heading_row, number)))
    rows = []
    for number in table.rows:
        name = reader.label(table, number, "name")
        entries = {key: reader.entry(table, number, key, percent=key == "percent") for key in MARGIN_FIGURES[:2]}
        entries |= {key: reader.entry(table, number, key, methods=True) for key in MARGIN_FIGURES[2:]}
        if fold(name) in targets:
            rows.append(row_of(table, number, name, entries, targets[fold(name)]))
        elif any(entry.kind != "empty" for entry in entries.values()):
            known = [say("layout.lightship"), *groups]
            values = {"name": excerpt(name), "hint": suggestion(name, known), "known": excerpt(", ".join(known), 200)}
            reader.findings.append(error("input.unknown_group", table.address(number), **values))
    return rows


def read_sisters(reader: CellReader, table: InputTable) -> list[Row]:
    rows = []
    for number in table.rows:
        name = reader.label(table, number, "name") or say("layout.no_name", row=number)
        entries = {column.key: reader.entry(table, number, column.key) for column in table.layout.columns[1:]}
        if any(entry.kind != "empty" for entry in entries.values()):
            rows.append(row_of(table, number, name, entries))
    return rows
