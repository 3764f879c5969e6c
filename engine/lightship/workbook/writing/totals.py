"""The sums on Workings: groups, margins, the lightship, the deadweight and its conditions, and the decks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from lightship.core.mass import AXES
from lightship.language import say, translations
from lightship.ship.model import MARGIN_FIGURES, Row
from lightship.workbook.writing import looks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.item_rows import conditions_of
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.small_rows import WHOLE_SHIP
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Offer, Wiring, group_numbers, quotient, reference, words
from lightship.xlsx.addresses import a1
from lightship.xlsx.cells import Formula
from lightship.xlsx.references import Place
from lightship.xlsx.tokens import quoted

FIELDS = ("weight", "lcg_moment", "tcg_moment", "vcg_moment", "lcg_weight", "vcg_weight")
_ANY_NUMBER = '">-1E+99"'  # a criterion that every number meets, and no blank


@dataclass(frozen=True)
class Sums:
    """A row with a weight, its three moments, and the weight that has an LCG and a VCG."""

    page: OwnPage
    row: int

    def place(self, field: str) -> Place:
        return self.page.place(self.row, FIELDS.index(field) + 2)

    def __getitem__(self, field: str) -> str:
        return reference(self.place(field))

    def local(self, field: str) -> str:
        return a1(*self.place(field)[1:])

    @property
    def label(self) -> str:
        return self.page.sheet.reference(self.row, 1)

    def centre(self, axis: str) -> str:
        return quotient(self[f"{axis}_moment"], self["weight" if axis == "tcg" else f"{axis}_weight"])


@dataclass(frozen=True)
class MarginCells:
    factor: str
    lcg_shift: str
    vcg_shift: str


class Totals:
    def __init__(self, page: OwnPage, wiring: Wiring):
        ship, columns = wiring.ship, wiring.columns
        self._page, self._ship, self._wiring = page, ship, wiring
        self.margins: dict[str, MarginCells] = {}  # by group; the lightship's is under ""
        self.deadweight: Sums | None = None
        self.conditions: dict[str, Sums] = {}  # by key, the spare ones too
        self.listed = "0"  # the deadweight but for the payload
        page.section(say("sheets.totals"))
        page.paragraph(say("sheets.totals_note"), looks.ASIDE)
        self._headings("layout.group")
        self.groups, self.items = self._by_group(columns["items"], ship.items, say("sheets.items_total"))
        self.lightship = self._write_margins() if "margins" in columns else self.items
        if "deadweight" in columns:
            self._write_deadweight(columns["deadweight"])

    def _headings(self, first: str) -> None:
        self._page.headings(say(first), *(say(f"sheets.{field}") for field in FIELDS))

    def _sums(self, label: str | Formula, formula: Callable[[str], str], total: bool = False) -> Sums:
        figure, moment = (looks.TOTAL_FIGURE, looks.TOTAL_MOMENT) if total else (looks.FIGURE, looks.MOMENT)
        styles = looks.TOTAL_LABEL if total else looks.LABEL, figure, moment, moment, moment, figure
        return Sums(self._page, self._page.line([label, *(Formula(formula(field)) for field in FIELDS)], *styles))

    def _by_group(self, columns: ResultColumns, rows: list[Row], label: str) -> tuple[dict[str, Sums], Sums]:
        numbers = group_numbers(rows).items()
        groups = {group: self._sums(group, partial(_column_sum, columns, group=n)) for group, n in numbers}
        return groups, self._sums(label, partial(_column_sum, columns), total=True)

    def _write_margins(self) -> Sums:
        page = self._page
        page.section(say("layout.sheet_margins"))
        page.paragraph(say("sheets.margins_note"), looks.ASIDE)
        headings = (say(f"sheets.margin_{key}") for key in (*MARGIN_FIGURES, "factor"))
        page.headings(say("layout.applies_to"), *headings)
        first, numbers = page.row, group_numbers(self._ship.items)
        page.row += len(numbers) + 2
        self._headings("layout.applies_to")
        for n, group in enumerate(numbers):
            self._margin_row(first + n, group, numbers[group], self.groups[group])
        rows = [self._with_margin(say("sheets.with_margin", name=own), own, self.groups[own]) for own in numbers]
        label = say("sheets.with_group_margins")
        base = self._sums(label, lambda field: f"SUM({rows[0].local(field)}:{rows[-1].local(field)})")
        self._margin_row(first + len(numbers), "", WHOLE_SHIP, base)
        return self._with_margin(say("sheets.lightship"), "", base)

    def _margin_row(self, row: int, group: str, number: int, base: Sums) -> None:
        page, columns = self._page, self._wiring.columns["margins"]
        figures = (f"SUMIF({columns.span('group')},{number},{columns.span(f'margin_{key}')})" for key in MARGIN_FIGURES)
        factor = f"1+B{row}/100+IF(C{row}=0,0,C{row}/{base.local('weight')})"
        resume, page.row = page.row, row
        page.line([group or say("layout.lightship"), *map(Formula, (*figures, factor))], looks.LABEL, looks.FIGURE)
        page.row = resume
        self.margins[group] = MarginCells(*(page.sheet.reference(row, column) for column in (6, 4, 5)))

    def _with_margin(self, label: str, group: str, base: Sums) -> Sums:
        margin, prefix = self.margins[group], self._page.sheet.prefix

        def formula(field: str) -> str:
            value = base.local(field)
            if shift := {"lcg_moment": margin.lcg_shift, "vcg_moment": margin.vcg_shift}.get(field):
                value = f"({value}+{shift}*{base.local(field.replace('moment', 'weight'))})"
            return f"{margin.factor}*{value}".replace(prefix, "")

        return self._sums(label, formula, total=not group)

    def _write_deadweight(self, columns: ResultColumns) -> None:
        self._page.section(say("layout.sheet_deadweight"))
        self._headings("sheets.condition")
        self.deadweight = self._sums(say("sheets.deadweight"), partial(_column_sum, columns), total=True)
        for key, column in conditions_of(columns.table, self._ship.conditions).items():
            weights = columns.span(column)
            formulas = {"weight": f"SUM({weights})"}
            for axis in AXES:
                formulas[f"{axis}_moment"] = f"SUMPRODUCT({weights},{columns.span(axis)})"
                formulas[f"{axis}_weight"] = f"SUMIF({columns.span(axis)},{_ANY_NUMBER},{weights})"
            self.conditions[key] = self._sums(Formula(self._condition_name(key)), formulas.__getitem__)
        self.listed = self._figure("listed", f"SUM({columns.span('helper listed')})")
        self._write_payload()

    def _condition_name(self, key: str) -> str:
        """It follows the heading. A spare condition has none until it is named or filled."""
        columns = self._wiring.columns["deadweight"]
        position = columns.table.heading_row, columns.table.columns[key]
        heading, now = columns.sheet.reference(*position), quoted(str(columns.sheet.value(*position)))
        typed = f'TRIM(SUBSTITUTE(SUBSTITUTE({heading},"(%)",""),"%",""))'
        if key in self._ship.conditions:
            return f"IF({heading}={now},{quoted(self._ship.conditions[key])},{typed})"
        return f"IF(AND({heading}={now},COUNTA({columns.typed_span(key)})=1),{BLANK},{typed})"

    def _figure(self, word: str, formula: str) -> str:
        row = self._page.line([say(f"sheets.{word}"), Formula(formula, named=True)], looks.LABEL, looks.FIGURE)
        return self._page.sheet.reference(row, 2)

    def _write_payload(self) -> None:
        wiring, payload = self._wiring, NO_VALUE
        for symbol, less in (("displacement", f"-{self.lightship['weight']}"), ("DWT", "")):
            if allowed := wiring.symbol(symbol):
                payload = f"IF(ISNUMBER({allowed}),MAX(0,{allowed}{less}-{self.listed}),{payload})"
        place = self._page.place(self._page.row, 2)
        self._figure("payload_left", payload)
        offer = Offer("payload", place, say("sheets.by_payload"), words("needs_displacement"))
        wiring.offered["weight"] |= dict.fromkeys(translations("template.name_payload"), offer)
        wiring.origins |= {entry: place for entry in self._ship.entries if entry.kind == "payload"}


def _column_sum(columns: ResultColumns, field: str, group: int | None = None) -> str:
    in_group = f"{columns.span('group')},{group}" if group else ""
    if field.endswith("_weight"):
        located = f"{columns.span(field.removesuffix('_weight'))},{_ANY_NUMBER}"
        return f"SUMIFS({columns.span('weight')},{located}{f',{in_group}' if group else ''})"
    return f"SUMIF({in_group},{columns.span(field)})" if group else f"SUM({columns.span(field)})"


def write_decks(page: OwnPage, wiring: Wiring) -> None:
    """The accommodation by deck, which the items that say `accommodation` point to."""
    ship, columns = wiring.ship, wiring.columns["accommodation"]
    page.section(say("sheets.by_deck"))
    fields = ("weight", "lcg", "vcg")
    page.headings(say("layout.deck"), *(say(f"sheets.{field}") for field in fields))
    rows = {}
    for deck, number in (*group_numbers(ship.spaces).items(), ("", None)):
        sums = [_column_sum(columns, "weight", number)]
        sums += [
            quotient(*(_column_sum(columns, f"{axis}_{part}", number) for part in ("moment", "weight")))
            for axis in fields[1:]
        ]
        sums = [f"IF(COUNT({columns.span('weight')})=0,{NO_VALUE},{formula})" for formula in sums]
        styles = (looks.LABEL, looks.FIGURE) if deck else (looks.TOTAL_LABEL, looks.TOTAL_FIGURE)
        rows[deck] = page.line([deck or say("sheets.total"), *map(Formula, sums)], *styles)
    for column, key in enumerate(fields, 2):
        for word in (*translations("template.name_accommodation"), *translations("layout.sheet_accommodation")):
            place = page.place(rows[""], column)
            wiring.offered[key][word] = Offer("accommodation", place, say("sheets.by_spaces"), words("needs_spaces"))
    for entry in ship.entries:
        if entry.kind == "accommodation":
            wiring.origins[entry] = page.place(rows[entry.option], fields.index(entry.key) + 2)
