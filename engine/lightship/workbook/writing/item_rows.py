"""The results beside Items and Deadweight. All rows have the same formulas, so they may be sorted or filled."""

from __future__ import annotations

from lightship.core.mass import AXES
from lightship.ship.model import FIGURES
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing import looks
from lightship.workbook.writing.guards import LONGEST_LIVE_LIST, count_filled
from lightship.workbook.writing.hidden_tables import HiddenTable, TextIndex
from lightship.workbook.writing.method_table import EMPTY, MethodTable
from lightship.workbook.writing.rows import condition_key, group_numbers
from lightship.workbook.writing.terms import BLANK, Wiring, quotient
from lightship.xlsx.addresses import Area, a1
from lightship.xlsx.cells import Cell, Formula
from lightship.xlsx.tokens import quoted

_METHOD_KEYS = ("weight", "lcg", "vcg")
_EMPTY = Cell()


def _cell(table: InputTable, number: int, key: str) -> Cell:
    return table.sheet.cells.get((number, table.columns.get(key, 0)), _EMPTY)


def _figure_keys(inputs: Inputs, part: str) -> list[str]:
    keys = (*FIGURES, "qty", "factor", *(inputs.ship.conditions if part == "deadweight" else ()))
    return [key for key in keys if key in inputs.tables[part].columns]


def follows_edits(inputs: Inputs, part: str) -> bool:
    """Whether one set of formulas can serve every row. If not, each has its own, and a change asks for a calc."""
    table, rows = inputs.tables[part], inputs.ship.rows_of(part)
    if not 0 < len(rows) <= LONGEST_LIVE_LIST:
        return False
    groups = (_cell(table, row.number, "group") for row in rows)
    return (
        not any(area.left == table.columns.get("group") and area.top > table.heading_row for area in table.sheet.merged)
        and all(cell.formula is None and not isinstance(cell.value, float | bool) for cell in groups)
        and all(row[key].scale == rows[0][key].scale for key in _figure_keys(inputs, part) for row in rows)
    )


def _looked_up(inputs: Inputs, part: str) -> list[str]:
    """The columns in which text has a meaning."""
    rows = inputs.ship.rows_of(part)
    keys = _figure_keys(inputs, part)
    return [key for key in keys if key in _METHOD_KEYS or any(row[key].calls or row[key].typed_as_text for row in rows)]


def result_keys(inputs: Inputs, part: str) -> list[str]:
    conditions = map(condition_key, inputs.ship.conditions.values() if part == "deadweight" else ())
    keys = ["weight", *AXES, *(f"{axis}_moment" for axis in AXES), "share", *conditions, "group"]
    if follows_edits(inputs, part):
        keys += [*(f"found {key}" for key in _looked_up(inputs, part)), "state"]
    return keys


class ItemRows:
    """Formulas for each row as it stands."""

    def __init__(self, wiring: Wiring, part: str, total: str):
        self.wiring, self.part, self._total = wiring, part, total
        self.columns, self.table = wiring.columns[part], wiring.tables[part]
        self.rows = {row.number: row for row in wiring.ship.rows_of(part)}
        self.keys = _figure_keys(wiring.inputs, part)
        self._group_numbers = group_numbers(list(self.rows.values()))

    def write(self) -> None:
        for number in self.rows:
            self._write_row(number)

    def _term(self, number: int, key: str, default: str) -> str:
        entry = self.rows[number][key]
        return self.wiring.term(entry, None if default == BLANK and entry.kind == "number" else default)

    def _if_filled(self, number: int, formula: str) -> str:
        return formula

    def _group(self, number: int) -> float | Formula:
        return self._group_numbers[self.rows[number].group] if number in self.rows else 1

    def _write_row(self, number: int) -> None:
        columns, weight = self.columns, self.columns.cell(number, "weight")
        multipliers = (self._term(number, key, "1") for key in ("qty", "factor") if key in self.keys)
        product = "*".join([self._term(number, "weight", BLANK), *multipliers])
        columns.formula(number, "weight", self._if_filled(number, product))
        for axis in AXES:
            arm, own = self._term(number, axis, "0" if axis == "tcg" else BLANK), columns.cell(number, axis)
            columns.formula(number, axis, arm if axis != "tcg" and axis in self.keys else self._if_filled(number, arm))
            moment = f"IF(COUNT({weight},{own})=2,{weight}*{own},{BLANK})"
            columns.formula(number, f"{axis}_moment", moment, looks.COLUMN_MOMENT)
        columns.formula(number, "share", self._if_filled(number, quotient(weight, self._total)), looks.COLUMN_SHARE)
        for key, name in self.wiring.ship.conditions.items() if self.part == "deadweight" else ():
            aboard = f"{weight}*{self._term(number, key, '100')}/100"
            columns.formula(number, condition_key(name), self._if_filled(number, aboard))
        if self.part == "items":
            # Totals go by this number: a criterion made of the group's name would read "*" or ">" as a pattern.
            columns.put(number, "group", self._group(number), looks.COLUMN_TEXT)


class LiveItemRows(ItemRows):
    """Formulas for whatever a row may come to hold. Each starts with IF, by which `own_parts` knows it."""

    def __init__(self, wiring: Wiring, part: str, total: str, methods: MethodTable):
        super().__init__(wiring, part, total)
        self.methods, self.looked_up, table = methods, _looked_up(wiring.inputs, part), self.table
        self.left_out = {n for n in table.rows if n not in self.rows and not _cell(table, n, "weight").is_blank}
        self.numbers = sorted({*table.rows, *self.columns.spare_rows} - self.left_out)
        self._first = next(iter(self.rows.values()))
        self._groups = None
        if part == "items" and "group" in table.columns:
            groups = {str(_cell(table, n, "group").value or ""): row.group for n, row in self.rows.items()}
            self._groups = TextIndex(wiring.hidden, {text: self._group_numbers[own] for text, own in groups.items()})

    def write(self) -> None:
        for number in self.numbers:
            for key in self.looked_up:
                self.columns.formula(number, f"found {key}", self.methods.find(key, self.cell(number, key)), looks.TEXT)
            self._write_row(number)

    def cell(self, number: int, key: str) -> str:
        return a1(number, self.table.columns[key])

    def found(self, number: int, key: str) -> str:
        return self.columns.cell(number, f"found {key}")

    def _term(self, number: int, key: str, default: str) -> str:
        if key not in self.keys:
            return default
        cell, scale = self.cell(number, key), self._first[key].scale
        if key in self.looked_up:
            found = self.found(number, key)
            default = f"IF({found}={EMPTY},{default},{self.methods.value(found)})"
        return f"IF(ISNUMBER({cell}),{cell}{f'*{scale:g}' * (scale != 1)},{default})"

    def _if_filled(self, number: int, formula: str) -> str:
        return f'IF(TRIM({self.cell(number, "weight")})="",{BLANK},{formula})'

    def _group(self, number: int) -> float | Formula:
        if self._groups is None:
            return 1
        return Formula(self._if_filled(number, f"IFERROR({self._groups.find(self.cell(number, 'group'))},0)"))

    def find_symbols(self) -> list[str]:
        """Have each item's names find its row by its Symbol. Returns the test that there is no other symbol."""
        if (column := self.table.columns.get("symbol")) is None:
            return []
        sheet, top, wiring = self.table.sheet, self.table.heading_row, self.wiring
        area = Area(top, column, self.columns.last_row, column)
        symbols, table = f"{sheet.prefix}{area}", HiddenTable(wiring.hidden, 1 + len(FIGURES))
        for row in (row for row in self.rows.values() if row.symbol):
            own, text = table.add(), quoted(str(sheet.value(row.number, column) or row.symbol))
            tops = (sheet.reference(top, self.columns.numbers[key]) for key in FIGURES)
            figures = (f"OFFSET({start},{table.cell(own, 0)},0)" for start in tops)
            table.fill(own, list(map(Formula, (f"MATCH({text},{symbols},0)-1", *figures))))
            wiring.named |= {(row, key): table.place(own, n) for n, key in enumerate(FIGURES, 1)}
        known = f"COUNT({table.span(0)})" if table.count else "0"
        return [f"COUNTA({symbols})-{known}<={count_filled(self.table, area) - table.count}"]
