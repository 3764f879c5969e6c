"""The Items and Deadweight sheets."""

from __future__ import annotations

import re

from lightship.basics.findings import error, note, warning
from lightship.basics.spelling import excerpt, fold
from lightship.language import say, translations
from lightship.methods.catalogue import CATALOGUE, canonical, known_as
from lightship.ship.double_counting import TOTAL_WORDS
from lightship.ship.model import CENTRE_UNCERTAINTIES, FIGURES, Entry, Row
from lightship.vocabulary.labels import is_lightship
from lightship.workbook.layout import ASSUMED_KEYS, RESULT_MARK, InputTable, split_unit
from lightship.workbook.reading.entries import CellReader, holds_the_same, row_of
from lightship.xlsx.addresses import Area, is_valid_name
from lightship.xlsx.tokens import tokenize

MAX_GROUPS = 1000

HULL_SYMBOLS = ("hull", "casco")
_PLAIN_FIGURES = ("qty", "factor", "aft", "fwd", "stated")
_SPARE_CONDITION = re.compile(r"(Other|Otra) \d %")  # as `template.spare_condition` heads it
_HULL_NAMES = re.compile(
    r"((hull|steel|aluminium|structure|structural|steelwork|weight|peso|de|del|aceros?|aluminio|casco|estructura) ?)+"
)


def find_conditions(reader: CellReader, table: InputTable) -> dict[str, str]:
    """Add each loading condition to the table's columns. Its heading or its cells must show per cent."""
    usual = [fold(name) for key in ("departure", "arrival") for name in translations(f"layout.{key}")]
    conditions: dict[str, str] = {}
    for number, heading in table.others.items():
        cells = [cell for row in table.rows if (cell := table.sheet.cells.get((row, number))) and not cell.is_blank]
        if heading.startswith(RESULT_MARK):
            continue
        in_percent = any(reader.book.styles.is_percent(cell.style) for cell in cells)
        address = table.sheet.address(table.heading_row, number)
        if "%" in heading or split_unit(heading)[0] in usual or in_percent:
            name = " ".join(re.sub(r"[(\[]?\s*%\s*[)\]]?", " ", heading).split()) or heading
            if name in conditions.values():
                reader.findings.append(error("input.repeated_column", address, name=heading, first=name))
            table.columns[key := f"condition {number}"] = number
            if not cells and _SPARE_CONDITION.fullmatch(heading):
                table.spare_conditions.append(key)
            else:
                conditions[key] = name
        elif cells and all(isinstance(cell.value, float) and 0 <= cell.value <= 100 for cell in cells):
            reader.findings.append(warning("input.unread_column__condition", address, name=heading))
    return conditions


def read_items(reader: CellReader, table: InputTable, percent_keys: tuple[str, ...] = ()) -> list[Row]:
    rows = []
    groups: dict[str, str] = {}
    # A sort may leave the template's copies behind, so they are found by the item's name.
    copies = {str(cell.value): n for n in table.rows if (cell := table.cell(n, "assumed_name")) and not cell.is_blank}
    for number in table.rows:
        name = reader.label(table, number, "name")
        if _adds_up_its_column(table, number, name):
            reader.findings.append(note("input.total_row", table.address(number), name=excerpt(name)))
            continue
        entries = {key: reader.entry(table, number, key, methods=True) for key in FIGURES}
        entries |= {key: reader.entry(table, number, key) for key in _PLAIN_FIGURES}
        entries |= {key: reader.entry(table, number, key, percent=True) for key in ("uncertainty", *percent_keys)}
        entries |= {
            key: reader.entry(table, number, key) for key in CENTRE_UNCERTAINTIES.values() if key in table.columns
        }
        group = reader.group(table, number, "group") or say("layout.no_group")
        symbol = reader.label(table, number, "symbol")
        if entries["weight"].kind == "empty":
            if not symbol and all(entries[key].kind == "empty" for key in (*FIGURES, *_PLAIN_FIGURES)):
                if name:
                    reader.findings.append(warning("input.row_left_out", table.address(number), name=excerpt(name)))
                continue
            reader.refuse(entries["weight"], error("input.missing_weight", name=excerpt(name)))
        if symbol and not is_valid_name(symbol):
            reader.findings.append(error("input.invalid_symbol", table.address(number, "symbol"), name=excerpt(symbol)))
            symbol = ""
        for key in ASSUMED_KEYS:
            copy = table.cell(copies.get(name, number), f"assumed_{key}")
            entries[key].assumed |= holds_the_same(table.cell(number, key), copy)
        name = name or say("layout.no_name", row=number)
        rows.append(row := row_of(table, number, name, entries, groups.setdefault(fold(group), group)))
        row.symbol, row.labels = canonical(symbol), {"note": reader.label(table, number, "note")}
    if len(groups) > MAX_GROUPS:
        reader.findings.append(error("input.too_large", table.address(table.heading_row, "group"), limit=MAX_GROUPS))
    return rows


def _adds_up_its_column(table: InputTable, number: int, name: str) -> bool:
    """A total under the items, as people add out of habit; counting it would double the weight."""
    column = table.columns["weight"]
    cell = table.sheet.cells.get((number, column))
    if cell is None or cell.formula is None or (name and not (TOTAL_WORDS.search(fold(name)) or is_lightship(name))):
        return False
    tokens = tokenize(cell.formula)
    areas = [Area.parse(token.text) for token in tokens if token.kind == "range" and not token.prefix]
    own = {column, *(n for n, heading in table.others.items() if heading.startswith(RESULT_MARK))}
    only_adds = not any(token.text in ("*", "/", "^") for token in tokens)
    several = sum(area.size for area in areas) > 1 or any(token.kind == "function" for token in tokens)
    in_table = all(area.left == area.right and area.left in own and area.top != number for area in areas)
    return bool(areas) and only_adds and several and in_table


def is_named_as_the_hull(name: str) -> bool:
    return bool(_HULL_NAMES.fullmatch(fold(name)))


def has_steel_method(entry: Entry) -> bool:
    methods = (CATALOGUE.get(known_as(call.name)) for call in entry.calls)
    return any(method and method.role in ("steel", "lightship") for method in methods)


def find_hull(items: list[Row]) -> Row | None:
    """The item that is the hull's structure, by the surest sign that any item gives."""
    signs = (
        lambda row: row.symbol.lower() in HULL_SYMBOLS,
        lambda row: has_steel_method(row["weight"]),
        lambda row: row["lcg"].kind == "section_areas",
        lambda row: is_named_as_the_hull(row.name),
    )
    return next((row for sign in signs for row in items if sign(row)), None)
