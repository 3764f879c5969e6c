"""Beside each row of Ship: the value that is used, where it comes from, and what is wrong with it."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from lightship.methods.catalogue import variable
from lightship.ship.model import Row
from lightship.workbook.reading.ship import OTHER_UNITS
from lightship.workbook.writing import looks
from lightship.workbook.writing.input_rows import InputRows, Stop
from lightship.workbook.writing.terms import has_a_figure, words
from lightship.xlsx.tokens import quoted

SHIP_KEYS = ("used", "formula", "source")
_DOMAIN_TESTS = {"positive": "{0}>0", "not_negative": "{0}>=0", "fraction": "{0}>0,{0}<=1", "switch": "{0}*({0}-1)=0"}


class ShipRows(InputRows):
    """A name points to its symbol's row, so unlike the other sheets' rows these must keep their order."""

    def write(self, numeric: Collection[str]) -> None:
        """`numeric` are the symbols that have a number now."""
        for number in self.numbers:
            row = self.rows.get(number)
            if row and row.symbol:
                self._write_symbol(row, row.symbol in numeric)
            else:
                self.columns.count_row(number)
                is_new = f"NOT({self.is_empty(number, 'value')})" if not self.table.is_filled(number, "value") else ""
                self.write_status(number, [(is_new, words("new_symbol"))] if is_new else [])
        self.guard({"value": "key"}, "new_symbol")

    def _write_symbol(self, row: Row, is_numeric: bool) -> None:
        number, columns, sheet = row.number, self.columns, self.table.sheet
        is_same = f"TRIM({{}})={quoted(row.name)}"
        stops = [(f"NOT({is_same.format(self.typed(number, 'name'))})", words("symbol_changed"))]
        # A sort moves the row's formulas with it, so only a test from outside can notice one.
        is_in_place = is_same.format(sheet.reference(number, self.table.columns["name"]))
        self.wiring.state.require(is_in_place, words("symbol_moved", name=row.name))
        if has_a_figure(row):
            self.start_row(number, self.methods.fallback(row.symbol))
            cell = self.typed(number, "value")
            used = f"IF(ISNUMBER({cell}),{cell},{self.found('value', number, 'value')})"
            columns.formula(number, "used", used, looks.COLUMN_ANY)
            self.write_formula_text(number, "value", "formula")
            columns.formula(number, "source", self.found("source", number, "value"), looks.COLUMN_WORDS)
            stops += self._stops(row, is_numeric)
        else:
            columns.count_row(number)
        if row.symbol == "ship_type":
            stops.append((f"ISERROR({self.wiring.types.number})", words("unknown_type")))
        self.write_status(number, stops)

    def _stops(self, row: Row, is_numeric: bool) -> Iterator[Stop]:
        number, known, wiring = row.number, variable(row.symbol), self.wiring
        cell, used = self.typed(number, "value"), self.columns.cell(number, "used")
        if not (known or is_numeric):
            return
        yield f"ISERROR({cell})", words("formula_error")
        is_filled = f"NOT({self.is_empty(number, 'value')})"
        yield f"AND({is_filled},NOT(ISNUMBER({used})))", self.found("remark", number, "value")
        if wiring.is_named_at_its_value(row):
            needs_number = f"AND({is_filled},NOT(ISNUMBER({cell})))" if not is_numeric else f"NOT(ISNUMBER({cell}))"
            yield needs_number, words("type_a_number")
            # Cutting the cell takes its name along.
            name = list(row.names)[-1]
            at = self.table.sheet.reference(number, self.table.columns["value"])
            own = self.table.sheet.reference(number, self.columns.numbers["used"])
            wiring.state.require(f"ROW({at})=ROW({own})", words("symbol_moved", name=name))
        elif not known:
            yield f"NOT(ISNUMBER({used}))", words("type_a_number")
        if known and known.domain in _DOMAIN_TESTS:
            allowed = _DOMAIN_TESTS[known.domain].format(used)
            yield f"IF({is_filled},NOT(AND({allowed})),FALSE)", words(f"must_be_{known.domain}")
        if known and known.unit in OTHER_UNITS and "unit" in self.table.columns:
            others = quoted("|".join(("", *sorted(OTHER_UNITS[known.unit]), "")))
            is_other = f'ISNUMBER(FIND("|"&LOWER(TRIM({self.typed(number, "unit")}))&"|",{others}))'
            yield f"AND({is_filled},{is_other})", words("wrong_unit", unit=known.unit)
