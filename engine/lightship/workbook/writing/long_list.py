"""A list of items that is too long for lookups. Each row has formulas of its own, and follows only its numbers."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.methods.excel_syntax import number_text
from lightship.ship.model import Entry, Row
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing import looks
from lightship.workbook.writing.input_rows import STOP, figure_keys, guard_table
from lightship.workbook.writing.item_rows import conditions_of, write_moments
from lightship.workbook.writing.method_sheet import MethodSheet
from lightship.workbook.writing.terms import BLANK, Wiring, group_numbers, reference, words
from lightship.xlsx.addresses import a1
from lightship.xlsx.tokens import quoted

LONGEST_LIVE_LIST = 1000  # rows; past it, lookups would slow down both calc and the spreadsheet


def is_long(inputs: Inputs, part: str) -> bool:
    return part in ("items", "deadweight") and len(inputs.ship.rows_of(part)) > LONGEST_LIVE_LIST


def term(wiring: Wiring, entry: Entry | None, default: str) -> str:
    """An entry's value in a formula of its own row. A number may be typed over it."""
    column = entry and wiring.inputs.column(entry)
    if not (entry and column):
        return default
    if entry in wiring.origins:
        default = reference(wiring.origins[entry])
    elif entry.typed_as_text:
        default = number_text(entry.number or 0.0)
    cell = a1(entry.row, column)
    if entry.kind == "number" and not entry.typed_as_text and entry.scale == 1 and default == BLANK:
        return cell
    return f"IF(ISNUMBER({cell}),{cell}{f'*{entry.scale:g}' * (entry.scale != 1)},{default})"


class LongList:
    def __init__(self, wiring: Wiring, part: str):
        self._wiring, self._part, self._columns = wiring, part, wiring.columns[part]
        self._table, self._rows = wiring.tables[part], wiring.ship.rows_of(part)
        self._keys = figure_keys(wiring.inputs, part)

    def write(self, total: str, methods: MethodSheet) -> None:
        wiring, columns, groups = self._wiring, self._columns, group_numbers(self._rows)
        users: dict[int, str] = {}
        for row in self._rows:
            self._write_row(row, total)
            if self._part == "items":
                columns.put(row.number, "group", groups[row.group], looks.COLUMN_TEXT)
            users |= {wiring.origins[entry][1]: row.name for entry in row.entries.values() if entry.uses}
        for number, name in users.items():
            methods.add_user(number, quoted(name[:100]))
        for number in self._table.rows:
            self._guard(number)
        guard_table(wiring, columns, {"weight": "key"}, "run_calc_row")

    def _write_row(self, row: Row, total: str) -> None:
        wiring, columns, number = self._wiring, self._columns, row.number
        multipliers = (term(wiring, row[key], "1") for key in ("qty", "factor") if key in self._keys)
        product = "*".join([term(wiring, row["weight"], BLANK), *multipliers])
        columns.formula(number, "weight", product)
        for axis, default in (("lcg", BLANK), ("tcg", "0"), ("vcg", BLANK)):
            columns.formula(number, axis, term(wiring, row[axis], default))
        write_moments(columns, number, total)
        if self._part == "deadweight":
            weight = columns.cell(number, "weight")
            columns.formula(number, "helper listed", "0" if row["weight"].kind == "payload" else weight, looks.TEXT)
            for key, column in conditions_of(self._table, wiring.ship.conditions).items():
                columns.formula(number, column, f"{weight}*{term(wiring, row.entries.get(key), '100')}/100")

    def _guard(self, number: int) -> None:
        """The row keeps a fingerprint of all that decided its formulas, and its Status takes it again."""
        columns = self._columns
        parts, values = zip(*self._fingerprint(number), strict=True)
        columns.put(number, "key", "|".join(values), looks.TEXT)
        is_same = "EXACT(" + '&"|"&'.join(parts) + f",{columns.cell(number, 'key')})"
        status = f'IF(IFERROR({is_same},FALSE),"","{STOP} "&{words("run_calc_row")})'
        columns.formula(number, "status", status, looks.ALERT)
        self._wiring.settled[columns.place(number, "status")] = ""

    def _fingerprint(self, number: int) -> Iterator[tuple[str, str]]:
        """Pieces of formula, each with the text that it gives now. None depends on the language of Excel."""
        yield f"ROW({a1(number, self._table.columns['weight'])})", str(number)
        for key in (key for key in ("group", "symbol", *self._keys) if key in self._table.columns):
            address, cell = a1(number, self._table.columns[key]), self._table.cell(number, key)
            value = cell.value if cell else None
            if cell and cell.formula is not None:
                continue
            if key in ("group", "symbol") and isinstance(value, float):
                yield f"({address}={value!r})*1", "1"
            else:
                yield f"T({address})", value if isinstance(value, str) else ""
            if key in ("weight", "lcg", "vcg"):
                yield f"COUNT({address})", str(int(isinstance(value, float)))
            elif key.startswith("condition") and isinstance(value, float):
                yield f"({address}<=1)*1", str(int(value <= 1))  # which is how typing 5 % over 5 shows
