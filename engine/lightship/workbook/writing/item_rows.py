"""The results beside Items and Deadweight."""

from __future__ import annotations

from lightship.core.mass import AXES
from lightship.language import say
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.items import HULL_SYMBOLS, is_named_as_the_hull
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing import looks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.hidden_tables import TextIndex
from lightship.workbook.writing.input_rows import InputRows
from lightship.workbook.writing.method_table import MethodTable
from lightship.workbook.writing.terms import BLANK, Wiring, group_numbers, quotient
from lightship.xlsx.tokens import quoted

_TRACED = ("weight", "lcg", "vcg")
_USUAL_HULL_NAMES = ("Steel", "Hull", "Structure", "Acero", "Aceros", "Casco", "Estructura")


def conditions_of(table: InputTable, named: dict[str, str]) -> dict[str, str]:
    """By the key of each loading condition, the spare ones too: the key of its result column."""
    spare = {key: str(table.sheet.value(table.heading_row, table.columns[key]))[:-2] for key in table.spare_conditions}
    return {key: f"condition {name}" for key, name in (named | spare).items()}


def result_keys(inputs: Inputs, part: str, is_live: bool) -> list[str]:
    table = inputs.tables[part]
    traced = [f"{key}_formula" for key in _TRACED if key in table.columns and is_live]
    keys = ["weight", "lcg", "vcg", "tcg", *traced[:1], *["source"] * is_live, *traced[1:]]
    keys += [*(f"{axis}_moment" for axis in AXES), "share"]
    if part == "deadweight":
        conditions = conditions_of(table, inputs.ship.conditions)
        return [
            *keys,
            *conditions.values(),
            "helper listed",
            *(f"helper {key}" for key in ("kind", *conditions) if is_live),
        ]
    return [*keys, "group", *(f"helper {key}" for key in ("factor", "rule", "rank") if is_live)]


def write_moments(columns: ResultColumns, number: int, total: str) -> None:
    weight = columns.cell(number, "weight")
    for axis in AXES:
        arm = columns.cell(number, axis)
        moment = f"IF(COUNT({weight},{arm})=2,{weight}*{arm},{BLANK})"
        columns.formula(number, f"{axis}_moment", moment, looks.COLUMN_MOMENT)
    share = f"IF(ISNUMBER({weight}),IFERROR({quotient(weight, total)},{BLANK}),{BLANK})"
    columns.formula(number, "share", share, looks.COLUMN_SHARE)


class ItemRows(InputRows):
    def __init__(self, wiring: Wiring, part: str, methods: MethodTable):
        super().__init__(wiring, part, methods)
        table = self.table
        self.left_out = [n for n in table.rows if n not in self.rows and table.is_filled(n, "weight")]
        self.numbers = sorted(set(self.numbers) - set(self.left_out))
        self.conditions = conditions_of(table, wiring.ship.conditions) if part == "deadweight" else {}
        if part == "items":
            self._groups = self.label_index("group", group_numbers(wiring.ship.items))
            names = [*_USUAL_HULL_NAMES, *(row.name for row in wiring.ship.items if is_named_as_the_hull(row.name))]
            self._hull_names = TextIndex(wiring.hidden, dict.fromkeys(names, 4))

    def write(self, total: str) -> None:
        for number in self.numbers:
            self.start_row(number)
            (self._write_item if self.part == "items" else self._write_load)(number)
            for axis in ("lcg", "vcg"):
                self.columns.formula(number, axis, self._if_filled(number, self.figure(number, axis, BLANK)))
            self.columns.formula(number, "tcg", self._if_filled(number, self.figure(number, "tcg", "0")))
            write_moments(self.columns, number, total)
            self._write_trace(number)

    def _if_filled(self, number: int, formula: str) -> str:
        return f"IF({self.is_empty(number, 'weight')},{BLANK},{formula})"

    def _write_item(self, number: int) -> None:
        columns = self.columns
        helpers = {"factor": self.figure(number, "factor", "1"), "rule": self.found("kind", number, "lcg")}
        for key, formula in (helpers | {"rank": self._rank_as_hull(number)}).items():
            columns.formula(number, f"helper {key}", self._if_filled(number, formula), looks.TEXT)
        parts = self.figure(number, "weight", BLANK), self.figure(number, "qty", "1")
        product = f"{'*'.join(parts)}*{columns.cell(number, 'helper factor')}"
        columns.formula(number, "weight", self._if_filled(number, product))
        columns.formula(number, "group", self._if_filled(number, self.label(number, "group", self._groups)), looks.TEXT)

    def _rank_as_hull(self, number: int) -> str:
        """The signs of `find_hull`. The first row with the lowest rank is the hull."""
        symbol, rule = f"TRIM({self.typed(number, 'symbol')})", self.columns.cell(number, "helper rule")
        by_name = f"IFERROR({self._hull_names.find(self.typed(number, 'name'))},{BLANK})"
        by_curve = f'IF(OR({rule}="linear",{rule}="strip"),3,{by_name})'
        by_method = f'IF({self.found("kind", number, "weight")}="steel",2,{by_curve})'
        return f"IF(OR({','.join(f'{symbol}={quoted(name)}' for name in HULL_SYMBOLS)}),1,{by_method})"

    def _write_load(self, number: int) -> None:
        columns, weight = self.columns, self.columns.cell(number, "weight")
        parts = self.figure(number, "weight", BLANK), *(self.figure(number, key, "1") for key in ("qty", "factor"))
        product = "*".join(parts)
        columns.formula(number, "weight", self._if_filled(number, product))
        # The payload is worked out from these, so they cannot read the row's own result.
        columns.formula(
            number, "helper kind", self._if_filled(number, self.found("kind", number, "weight")), looks.TEXT
        )
        listed = f'IF({columns.cell(number, "helper kind")}="payload",0,{product})'
        columns.formula(number, "helper listed", self._if_filled(number, listed), looks.TEXT)
        for key, column in self.conditions.items():
            columns.formula(number, f"helper {key}", self.figure(number, key, "100"), looks.TEXT)
            aboard = self._if_filled(number, f"{weight}*{columns.cell(number, f'helper {key}')}/100")
            columns.formula(number, column, aboard)

    def _write_trace(self, number: int) -> None:
        sources = []
        for key in (key for key in _TRACED if key in self.table.columns):
            self.write_formula_text(number, key, f"{key}_formula")
            source, label = self.found("source", number, key), quoted(f" {say(f'layout.{key}')}: ")
            sources.append(f'IF({source}="",{BLANK},{label}&{source})')
        self.columns.formula(
            number, "source", self._if_filled(number, f"TRIM({'&'.join(sources)})"), looks.COLUMN_WORDS
        )
