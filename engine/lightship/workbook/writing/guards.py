"""The formulas that notice a change which the written formulas cannot follow, and ask for a new calc.

Each row keeps, in a hidden column, a fingerprint of all that decided its formulas: its position, its
text, and which of its cells held numbers. Its Status cell takes the fingerprint again, live.
"""

from __future__ import annotations

from collections.abc import Iterator

from lightship.language import say
from lightship.methods.catalogue import variable
from lightship.ship.model import Entry, Row
from lightship.workbook.fingerprints import MUST_STAY_FILLED, fingerprint
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.symbols import needs_own_cell
from lightship.workbook.writing import looks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.terms import Wiring
from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, a1, column_letters
from lightship.xlsx.appearance import set_highlights
from lightship.xlsx.tokens import quoted

LONGEST_LIVE_LIST = 1000  # rows; past it, lookups would slow down both calc and the spreadsheet
WATCHED_ROWS = 1000  # how far under a table a new row is noticed
_DOMAIN_TESTS = {"positive": "{0}>0", "not_negative": "{0}>=0", "fraction": "{0}>0,{0}<=1", "switch": "{0}*({0}-1)=0"}


def _main_columns(table: InputTable) -> list[int]:
    """The columns in which anything new means a new row."""
    return [table.columns[column.key] for column in table.layout.columns if column.required][:2]


def write_guards(wiring: Wiring, columns: ResultColumns) -> list[str]:
    """Write the Status column. Returns the tests, each true while the sheet needs no calc."""
    table, sheet = columns.table, columns.sheet
    message = quoted(say("sheets.run_calc_row"))
    rows = {row.number: row for row in wiring.ship.rows_of(table.layout.key)}
    previous = None
    for number in table.rows:
        same = same_print(columns, number, list(fingerprint(wiring.inputs, table, number)))
        tests = list(_sanity(wiring, rows[number], previous)) if number in rows else []
        condition = f"AND({same},{','.join(tests)})" if tests else same
        columns.formula(number, "status", f'IF(IFERROR({condition},FALSE),"",{message})', looks.ALERT)
        if len(table.rows) > LONGEST_LIVE_LIST:
            wiring.settled[columns.place(number, "status")] = ""
        previous = rows.get(number, previous)
    filled, main = set(table.rows), _main_columns(table)
    for number in columns.used_rows - filled:
        columns.put(number, "key", "-", looks.TEXT)
    for number in columns.rows_after_ends():
        if columns.is_free(number, "status") and not any(count_filled(table, Area(number, n, number, n)) for n in main):
            typed = ",".join(a1(number, column) for column in main)
            columns.formula(number, "status", f'IF(COUNTA({typed})=0,"",{message})', looks.ALERT)
    bottom = min(max(filled, default=table.heading_row) + WATCHED_ROWS, LAST_ROW)
    highlight(columns, bottom, "status", '<>""')
    counted = [Area(table.heading_row, column, bottom, column) for column in main]
    return [
        f"COUNTIF({sheet.span(table.heading_row, bottom, columns.numbers['status'])},{message})=0",
        same_headings(columns),
        *(f"COUNTA({sheet.prefix}{area})={count_filled(table, area)}" for area in counted),
    ]


def same_print(columns: ResultColumns, number: int, pieces: list[tuple[str, str]]) -> str:
    """Keep a row's fingerprint, and return the formula that compares it."""
    parts, values = zip(*pieces, strict=True)
    columns.put(number, "key", "|".join(values), looks.TEXT)
    return "EXACT(" + '&"|"&'.join(parts) + f",{columns.cell(number, 'key')})"


def same_headings(columns: ResultColumns) -> str:
    table = columns.table
    area = Area(table.heading_row, 1, table.heading_row, min(max(columns.numbers.values()) + 30, LAST_COLUMN))
    return f"COUNTA({table.sheet.prefix}{area})={count_filled(table, area)}"


def count_filled(table: InputTable, area: Area) -> int:
    """What COUNTA gives."""
    cells = table.sheet.cells
    found = map(cells.get, area.positions() if area.size < len(cells) else (at for at in cells if area.holds(*at)))
    return sum(cell is not None and (cell.formula is not None or cell.value is not None) for cell in found)


def _sanity(wiring: Wiring, row: Row, previous: Row | None) -> Iterator[str]:
    """Tests that fail when a number typed in the sheet is one that calc would refuse or question."""
    columns, table = wiring.columns[row.part], wiring.tables[row.part]
    for entry in row.entries.values():
        if entry.key not in table.columns:
            continue
        cell = a1(entry.row, table.columns[entry.key])
        if entry.kind == "formula" and entry.key != "value":
            # A formula may be replaced by a number, but not by text.
            yield f'T({cell})=""' + f",COUNTA({cell})=1" * (entry.key in MUST_STAY_FILLED)
        if entry.uses and not entry.uses[0].method.signed:
            yield f"{wiring.term(entry)}>=0"
        if entry.key == "percent" or entry.key.startswith("condition"):
            yield _same_notation(entry, cell)
    sheet = row.part
    known = variable(row.symbol) if sheet == "ship" else None
    if known and known.domain in _DOMAIN_TESTS and row["value"].kind != "empty":
        cell = a1(row.number, table.columns["value"])
        used = columns.cell(row.number, "used") if needs_own_cell(row["value"]) else cell
        yield f"ISNUMBER({used})," + _DOMAIN_TESTS[known.domain].format(used)
        if row.symbol == "stations" and row["value"].kind == "number" and not row["value"].typed_as_text:
            yield f"{cell}={row['value'].text}"
    if sheet == "areas" and "ratio" in columns.numbers:
        yield f"{columns.cell(row.number, 'ratio')}>=0"
        if previous:
            yield f"{columns.cell(previous.number, 'dx')}>=0"


def _same_notation(entry: Entry, cell: str) -> str:
    """Typing ``5 %`` over ``5`` stores 0.05 and changes the cell's format, which no formula can see."""
    if entry.scale != 1:
        return f"N({cell})<=1.5"
    if entry.kind == "formula":
        return "TRUE"
    small = not entry.typed_as_text and 0 < (entry.number or 0.0) <= 1
    return f"AND(N({cell})>0,N({cell})<=1)={str(small).upper()}"


def highlight(columns: ResultColumns, bottom: int, flag: str, is_raised: str) -> None:
    """An inserted row has no formulas, but it does inherit conditional formats."""
    table = columns.table
    top, first = table.heading_row + 1, _main_columns(table)[0]
    typed = ",".join(f"${column_letters(column)}{top}" for column in _main_columns(table))
    key, status = (f"${column_letters(columns.numbers[name])}{top}" for name in ("key", flag))
    outdated = f'OR({status}{is_raised},AND(COUNTA({typed})>0,{key}=""))'
    rules = [(Area(top, first, bottom, first), outdated, looks.OUTDATED_ROW)]
    if results := [number for name, number in columns.numbers.items() if name not in ("status", "key")]:
        rules.append((Area(top, min(results), bottom, max(results)), status + is_raised, looks.OUTDATED))
    set_highlights(columns.sheet, rules)
