"""What one input cell holds: a number, a formula, methods, or a label."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cached_property

from lightship.basics.findings import Finding, InputError, error
from lightship.basics.numerals import AmbiguousNumber, decimal_mark, read_number, readings
from lightship.basics.spelling import excerpt, fold
from lightship.core.section_areas import RULES
from lightship.language import figure, translations
from lightship.methods.expression import Number, Symbol
from lightship.methods.local_text import name_suggestion
from lightship.methods.syntax import Call, Words, parse_calls
from lightship.ship.model import Entry, Row
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.guesses import untied
from lightship.workbook.reading.labels import LabelFormulas
from lightship.xlsx.book import Book
from lightship.xlsx.cells import Cell, CellError
from lightship.xlsx.sheet import Sheet

_DESCRIPTIVE = ("note", "description")
_RULE_NAMES = {"lineal": "linear", "franjas": "strip"}


def blank_entry(table: InputTable, row: int, key: str) -> Entry:
    return Entry(table.layout.key, row, key, table.address(row, key))


def row_of(table: InputTable, number: int, name: str, entries: dict[str, Entry], group: str = "") -> Row:
    return Row(table.layout.key, number, table.address(number), name, entries, group)


def holds_the_same(cell: Cell | None, copy: Cell | None) -> bool:
    """Whether a cell still holds what a template keeps a copy of."""
    if cell is None or copy is None or copy.is_blank:
        return False
    return cell.formula == copy.formula and (cell.formula is not None or cell.value == copy.value)


class CellReader:
    """Reads the cells of the input tables, adding what is wrong with them to `findings`."""

    def __init__(self, book: Book, tables: dict[str, InputTable], findings: list[Finding], labels: LabelFormulas):
        self.book, self.tables, self.findings = book, tables, findings
        self.entries: list[Entry] = []
        self.label_formulas = labels
        self._merged: dict[Sheet, dict[int, int]] = {}

    def refuse(self, entry: Entry, *problems: Finding) -> None:
        if entry.kind == "empty" and not entry.broken:
            self.entries.append(entry)  # so that what depends on it is not blamed
        entry.broken = True
        self.findings += [replace(problem, cell=problem.cell or entry.cell) for problem in problems]

    def raw_label(self, table: InputTable, row: int, key: str) -> float | str | bool | None:
        column = table.columns.get(key, 0)
        cell = table.sheet.cells.get((row, column))
        if cell is None or cell.formula is None:
            return cell.value if cell else None
        value = self.label_formulas.value((table.sheet, row, column), key not in _DESCRIPTIVE)
        if not isinstance(value, CellError):
            return value
        if key not in _DESCRIPTIVE and (cell.value is None or isinstance(cell.value, CellError)):
            self.findings.append(error("input.error_value__label", table.sheet.address(row, column), value=str(value)))
        return cell.value

    def group(self, table: InputTable, row: int, key: str) -> str:
        """A label that may be merged down over all the rows that it covers."""
        column = table.columns.get(key, 0)
        if table.sheet not in self._merged:
            self._merged[table.sheet] = {
                number: area.top
                for area in table.sheet.merged
                if area.left == column
                for number in range(area.top, min(area.bottom, table.rows[-1]) + 1)
            }
        return self.label(table, self._merged[table.sheet].get(row, row), key)

    def label(self, table: InputTable, row: int, key: str) -> str:
        value = self.raw_label(table, row, key)
        return f"{value:.15g}" if isinstance(value, float) else "" if value is None else str(value).strip()

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark of the other numbers typed as text. A comma there does not prove that 8.625 means 8625."""
        texts = [
            cell.value
            for table in self.tables.values()
            for key, column in table.columns.items()
            if key not in ("name", "group", "note", "description", "deck")
            for row in table.rows
            if (cell := table.sheet.cells.get((row, column))) and isinstance(cell.value, str)
        ]
        return decimal_mark(texts)

    def entry(self, table: InputTable, row: int, key: str, *, methods: bool = False, percent: bool = False) -> Entry:
        entry = blank_entry(table, row, key)
        cell = table.sheet.cells.get((row, table.columns.get(key, 0)))
        if cell is None:
            return entry
        if percent and self.book.styles.is_percent(cell.style):
            entry.scale = 100.0
        tied = untied(table, cell.formula) if cell.formula else None
        if not cell.is_blank and tied != "":
            self.entries.append(entry)
            self._classify(entry, cell, methods, percent)
        if tied:
            entry.text, entry.assumed = f"={tied}", True
        return entry

    def _classify(self, entry: Entry, cell: Cell, methods: bool, percent: bool) -> None:
        entry.kind = "number"
        if cell.formula is not None:
            entry.kind, entry.text = "formula", f"={cell.formula}"
        elif isinstance(cell.value, float):
            entry.text, entry.number = f"{cell.value:.15g}", cell.value * entry.scale
            if cell.style and self.book.styles.is_date(cell.style):
                self.refuse(entry, error("input.not_a_number__date"))
        elif isinstance(cell.value, CellError):
            self.refuse(entry, error("input.error_value", value=cell.value))
        elif isinstance(cell.value, bool):
            self.refuse(entry, error("input.not_a_number", text=str(cell.value).upper()))
        else:
            entry.text = str(cell.value).strip()
            try:
                self._read_text(entry, methods, percent)
            except InputError as refusal:
                self.refuse(entry, *refusal.findings)

    def _read_text(self, entry: Entry, methods: bool, percent: bool) -> None:
        entry.number = self._number(entry.text.removesuffix("%") if percent else entry.text)
        if entry.number is not None:
            entry.typed_as_text = True
            return
        if entry.text.startswith("="):
            raise InputError(error("input.not_a_number__formula", text=excerpt(entry.text)))
        if not methods or not re.match(r"[^\W\d]", entry.text):
            raise InputError(error("input.not_a_number", text=excerpt(entry.text)))
        entry.kind, entry.calls = "methods", tuple(parse_calls(entry.text))
        for call in entry.calls:
            name = fold(call.name)
            if name in ("section areas", "curva de areas"):
                entry.kind, entry.option = "section_areas", _rule(call)
            elif name in map(fold, translations("layout.sheet_accommodation")):
                entry.kind, entry.option = "accommodation", _option(call, ("deck", "cubierta"))
            elif name in map(fold, translations("template.name_payload")) and not call.arguments:
                entry.kind = "payload"
        if entry.kind != "methods" and len(entry.calls) > 1:
            raise InputError(error("input.stands_alone", name=entry.kind))

    def _number(self, text: str) -> float | None:
        try:
            return read_number(text)
        except AmbiguousNumber:
            found = readings(text)
            mark = "," if "," in text else "."
            if self._decimal_mark == mark:
                return found[mark]
            decimal, whole = (figure(value) for value in sorted(found.values(), key=abs))
            raise InputError(error("input.ambiguous_number", text=text, decimal=decimal, whole=whole)) from None


def _option(call: Call, names: tuple[str, ...]) -> str:
    """The one word that `section_areas` or `accommodation` may be given."""
    if not call.arguments:
        return ""
    (name, value), *others = call.arguments
    if others or fold(name) not in names or not isinstance(value, Symbol | Words | Number):
        raise InputError(
            error("input.unknown_input", method=call.name, option=names[0], hint=name_suggestion(name, names[:1]))
        )
    return (
        value.name if isinstance(value, Symbol) else value.text if isinstance(value, Words) else f"{value.value:.15g}"
    )


def _rule(call: Call) -> str:
    typed = fold(_option(call, ("rule", "regla"))) or RULES[0]
    rule = _RULE_NAMES.get(typed, typed)
    if rule not in RULES:
        raise InputError(error("input.unknown_rule", name=excerpt(typed), hint=name_suggestion(typed, RULES)))
    return rule
