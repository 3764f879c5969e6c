"""What each row of Items and Deadweight says of itself, and the tests on those sheets as a whole."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.checks.envelope import OVERHANG
from lightship.language import say
from lightship.ship.model import FIGURES, Row
from lightship.ship.validation import FULLEST
from lightship.workbook.writing.hidden_tables import HiddenTable
from lightship.workbook.writing.input_rows import Stop
from lightship.workbook.writing.item_rows import ItemRows
from lightship.workbook.writing.terms import BLANK, words
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

_AS_A_WORD = ("{}", "{} *", "{}:*", "* {}", "* {} *")  # so that "Sumideros" is no sum
_TOTAL_NAMES = (
    *([pattern.format(word) for pattern in _AS_A_WORD] for word in ("total", "totales", "subtotal", "sum", "suma")),
    ["*lightship*", "*en rosca*"],
)


class ItemStatus:
    def __init__(self, rows: ItemRows):
        self._rows, self._columns, self._table, self._state = rows, rows.columns, rows.table, rows.wiring.state
        self._bounds = dict(self._write_bounds())

    def _write_bounds(self) -> Iterator[tuple[str, list[str]]]:
        """Those of `checks.envelope`. While a particular is empty, its bounds are far away."""
        length, beam, depth = map(self._rows.wiring.symbol, ("Lpp", "B", "D"))
        bounds = {
            "lcg": length and (f"-{OVERHANG}*{length}-2", f"{1 + OVERHANG}*{length}+2"),
            "tcg": beam and (f"-0.6*{beam}-1", f"0.6*{beam}+1"),
            "vcg": length and depth and (f"-0.3*{depth}-3", f"MIN(MAX(15,4*{depth},{depth}+0.25*{length}),{depth}+50)"),
        }
        for axis, ends in bounds.items():
            if ends:
                formulas = (f"IFERROR({end},{far})" for end, far in zip(ends, ("-1E+99", "1E+99"), strict=True))
                yield axis, [self._state.note("bound", Formula(formula, named=True)) for formula in formulas]

    def write(self, owners: dict[Row, str]) -> None:
        """`owners` has the item that each row's Symbol belongs to."""
        rows = self._rows
        others = [key for key in (*rows.keys, "stated", "symbol") if not key.startswith("condition")]
        for number in rows.numbers:
            unless = rows.is_empty(number, *others)
            stops, remarks = list(self._stops(number)), list(self._remarks(number))
            rows.write_status(number, stops, remarks, unless, self._left_behind(number))
        for number in rows.left_out:
            self._guard_total(number)
        if "symbol" in self._table.columns:
            self._find_symbols({row: owner for row, owner in owners.items() if row.part == rows.part})
        rows.guard({key: key for key in ("weight", "lcg", "vcg")})
        self._watch_for_totals()
        self._watch_conditions()

    def _left_behind(self, number: int) -> str:
        """What a row with no load says: its percentages may belong to a load that was moved."""
        if not self._rows.conditions:
            return BLANK
        return f"IF({self._rows.is_empty(number, *self._rows.conditions)},{BLANK},{words('lone_percent')})"

    def _stops(self, number: int) -> Iterator[Stop]:
        rows, own = self._rows, self._columns
        yield f"IFERROR({rows.is_empty(number, 'weight')},FALSE)", words("no_weight")
        if rows.part == "items":
            yield f'{rows.found("kind", number, "weight")}="payload"', words("payload_elsewhere")
        yield rows.failure(number, (*FIGURES, *rows.conditions.values()))
        if rows.part == "items":
            yield f"{own.cell(number, 'group')}=0", words("new_group")
        if percentages := ",".join(own.cell(number, f"helper {key}") for key in rows.conditions):
            yield f"OR(MIN({percentages})<0,MAX({percentages})>{FULLEST})", words("impossible_percent")

    def _remarks(self, number: int) -> Iterator[str]:
        rows, own = self._rows, self._columns
        yield from (rows.found("remark", number, key) for key in rows.looked_up)
        for axis, (low, high) in self._bounds.items():
            arm, outside = own.cell(number, axis), words("outside_hull", axis=say(f"layout.{axis}"))
            yield f"IF(AND(ISNUMBER({arm}),OR({arm}<{low},{arm}>{high})),{outside},{BLANK})"
        for axis in ("lcg", "vcg") if rows.part == "items" else ():
            yield f"IF(ISNUMBER({own.cell(number, axis)}),{BLANK},{words('no_centre', axis=say(f'layout.{axis}'))})"
        if shares := [own.cell(number, f"helper {key}") for key in rows.conditions]:
            is_small = ",".join(f"ABS({share}-0.5)<0.5" for share in shares)
            yield f"IF(OR({is_small}),{words('small_percent')},{BLANK})"
            is_ashore = f"{shares[0]}=0,{own.cell(number, 'helper listed')}>0"
            has_payload = f'COUNTIF({own.span("helper kind")},"payload")>0'
            yield f"IF(AND({is_ashore},{has_payload}),{words('not_with_payload')},{BLANK})"

    def _guard_total(self, number: int) -> None:
        """A row that adds up the others is left out, for as long as it is the same row."""
        rows, name = self._rows, str(self._table.sheet.value(number, self._table.columns["name"]) or "")
        self._columns.count_row(number)
        is_same = f'{rows.typed(number, "name")}&""={self._state.note("total", name or Formula(BLANK))}'
        is_total = f"AND({is_same},_xlfn.ISFORMULA({rows.typed(number, 'weight')}))"
        rows.write_status(number, [(f"NOT({is_total})", words("run_calc_row"))], unless=rows.is_empty(number, "weight"))
        rows.wiring.settled[self._columns.place(number, "status")] = ""

    def _watch_for_totals(self) -> None:
        """A total typed among the items would count twice. A typed Qty marks a real item."""
        columns, weights = self._columns, self._columns.span("weight")
        message = f"{quoted(self._table.sheet.name + ': ')}&{words('looks_like_total')}"
        for patterns in _TOTAL_NAMES:
            named = [f'COUNTIFS({columns.typed_span("name")},"{own}",{weights},">-1E+99"' for own in patterns]
            counts = [f"+{own})" for own in named]
            counts += [f'-{own},{columns.typed_span("qty")},">0")' for own in named if "qty" in self._table.columns]
            self._state.require_at_most_as_now("".join(counts)[1:], message)
        if self._rows.part == "items":
            is_half = f"AND(COUNT({weights})>2,ABS(2*MAX({weights})-SUM({weights}))<0.0001*MAX({weights}))"
            self._state.require_at_most_as_now(f"IF({is_half},1,0)", message)

    def _watch_conditions(self) -> None:
        """`calc` knows a loading condition by the per cent sign in its heading."""
        sheet = self._table.sheet
        for position in ((self._table.heading_row, self._table.columns[key]) for key in self._rows.conditions):
            cell, now = sheet.reference(*position), self._state.note("condition", str(sheet.value(*position)))
            self._state.require(f'OR({cell}={now},ISNUMBER(FIND("%",{cell})))', words("condition_heading"))
        for remark in map(words, ("lone_percent", "not_with_payload") if self._rows.conditions else ()):
            is_said = f'COUNTIF({self._columns.span("status")},"*"&{remark}&"*")>0'
            self._state.warn_if(is_said, f"{quoted(sheet.name + ': ')}&{remark}")

    def _find_symbols(self, owners: dict[Row, str]) -> None:
        """Have each item's names find its row by its Symbol, and notice one that is new or has left its item."""
        wiring, columns, state, sheet = self._rows.wiring, self._columns, self._state, self._table.sheet
        symbols, names = columns.typed_span("symbol"), columns.typed_span("name")
        table = HiddenTable(wiring.hidden, 2 + len(FIGURES))
        tops = [sheet.reference(self._table.heading_row, columns.numbers[key]) for key in FIGURES]
        for row, owner in owners.items():
            own, text = table.add(), quoted(str(sheet.value(row.number, self._table.columns["symbol"]) or row.symbol))
            found, item = table.cell(own, 0), table.cell(own, 1 + len(FIGURES))
            figures = (f"OFFSET({top},{found},0)" for top in tops)
            table.fill(own, [*map(Formula, (f"MATCH({text},{symbols},0)-1", *figures)), owner])
            wiring.named |= {(row, key): table.place(own, n) for n, key in enumerate(FIGURES, 1)}
            is_apart = f"AND(SUMPRODUCT(({names}={item})*1)>0,INDEX({names},1+{found})<>{item})"
            message = words("symbol_left_behind", symbol=row.symbol)
            if owner == row.name:
                state.require(f"NOT(IFERROR({is_apart},FALSE))", message)
            else:
                state.warn_if(is_apart, message)
        known = f"COUNT({table.span(0)})" if table.count else "0"
        state.require_at_most_as_now(f"COUNTA({symbols})-{known}", words("new_item_symbol"))
