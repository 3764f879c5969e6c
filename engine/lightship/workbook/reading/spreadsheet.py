"""The formulas that the expression tree cannot hold, worked out in the workbook with the ship's figures in place."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property

from lightship.basics.findings import Finding, error, warning
from lightship.basics.numerals import readings
from lightship.basics.spelling import excerpt
from lightship.methods.binding import unfilled
from lightship.methods.local_text import name_suggestion
from lightship.ship.model import Amount, Answer, Derived, Entry
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.stored_values import inputs_digest
from lightship.workbook.reading.symbols import SymbolCells
from lightship.workbook.reading.unknown_symbols import undefined_names
from lightship.xlsx.cells import CellError, CellValue
from lightship.xlsx.dependencies import Dependencies
from lightship.xlsx.engine.calculator import CIRCULAR, FAILED
from lightship.xlsx.engine.values import NAME, NOT_AVAILABLE, as_block
from lightship.xlsx.references import Place

_TESTS_FOR_BLANK = ("ISBLANK(", "ISNUMBER(", "COUNT(", '""')
_MOST_DOUBTS = 100  # each is followed through the whole ship
_ROAMING = re.compile(r"(?i)\b(INDIRECT|OFFSET)\(")


def tests_for_blank(formula: str) -> bool:
    return any(test in formula.upper() for test in _TESTS_FOR_BLANK)


class BookSpreadsheet:
    """A ship's `Spreadsheet`. Its own nodes are the other cells and ranges that those formulas pass through."""

    def __init__(self, inputs: Inputs, cells: SymbolCells):
        self._inputs, self._amounts, self._view = inputs, cells.amounts, cells.view
        self._graph = Dependencies(cells.view)
        self.calculator = inputs.stored.calculator(cells.view)
        self.iterates = inputs.book.iterates

    def _node(self, node: Hashable) -> Hashable:
        return self._inputs.place(node) if isinstance(node, Entry) else node

    def sources(self, node: Hashable) -> Sequence[Hashable]:
        return [self._amounts.get(source, source) for source in self._graph.sources(self._node(node))]  # type: ignore[arg-type]

    def label(self, node: Hashable) -> str:
        return node[0].address(*node[1:]) if isinstance(node, tuple) and len(node) == 3 else ""

    def reads_anywhere(self, node: Hashable) -> bool:
        if isinstance(node, Entry | Derived):
            return isinstance(node, Entry) and node.needs_spreadsheet and bool(_ROAMING.search(node.text))
        cell = node[0].cells.get(node[1:]) if isinstance(node, tuple) and len(node) == 3 else None
        return bool(cell and _ROAMING.search(cell.formula or ""))

    def start(self, known: Callable[[Amount], float | None]) -> None:
        def given(place: Place) -> CellValue | type[KeyError]:
            amount = self._amounts.get(place)
            try:
                value = KeyError if amount is None else known(amount)
            except KeyError:
                return KeyError if isinstance(amount, Entry) and not amount.calls else CIRCULAR
            if isinstance(value, float):
                return NOT_AVAILABLE if math.isnan(value) else value / getattr(amount, "scale", 1.0)
            return "" if isinstance(amount, Derived) else KeyError

        self.calculator.start(given)

    def answer(self, entry: Entry) -> Answer:
        value = as_block(self.calculator.result(self._inputs.place(entry))).at(0, 0)
        if isinstance(value, CellError):
            return self._explain(self._inputs.place(entry), value)
        return str(value).upper() if isinstance(value, bool) else value

    def _explain(self, start: Place, value: CellError) -> Finding:
        """Follow an error value back to the cell where it arises."""
        place, seen = start, {start}
        while source := next((p for p in self._graph.precedents(place) if p not in seen and self._is_error(p)), None):
            seen.add(place := source)
        cell, wording = self.label(place), "" if place == start else "__elsewhere"
        if value == NAME and place[1:] in place[0].cells and (names := undefined_names(self._view, place)):
            hint = name_suggestion(names[0], (), self._inputs.ship.names)
            return error(f"input.unknown_symbol{wording}", name=names[0], hint=hint, cell=cell)
        if value == CIRCULAR:
            return error("input.circular_reference", loop=" → ".join(map(self.label, (start, place))))
        if value == FAILED or place in self.calculator.kept:
            return error("input.cannot_evaluate", cell=cell)
        return error(f"input.error_value{wording}", value=str(value), cell=cell)

    def _is_error(self, place: Place) -> bool:
        return isinstance(self.calculator.value(place), CellError)

    @cached_property
    def _upstream(self) -> dict[Place, Place]:
        entries = (entry for entry in self._inputs.ship.entries if entry.needs_spreadsheet and not entry.broken)
        return self._graph.upstream(map(self._inputs.place, entries), stop=self._amounts)

    def doubts(self, affected: Callable[[Hashable], list[str]]) -> list[Finding]:
        def in_order(places: set[Place]) -> list[Place]:
            return sorted(places, key=lambda place: (place[0].index, *place[1:]))

        calculator, labels = self.calculator, self._inputs.label_formulas.overruled()
        found = [warning("input.stored_value_kept", self.label(place)) for place in in_order(calculator.kept)]
        for place in in_order(calculator.overruled | calculator.resized | labels)[:_MOST_DOUBTS]:
            cells = affected(self._amounts.get(place, place)) or [self.label(place)] * (place in labels)
            then, stored = self._inputs.stored.distrusted.get(place), place[0].value(*place[1:])
            wording = (
                "__spill"
                if then is None
                else ""
                if then == inputs_digest(calculator, self._graph, place)
                else "__changed"
            )
            values = {
                "cells": excerpt(", ".join(cells), 400),
                "value": stored if isinstance(stored, float) else excerpt(str(stored)),
            }
            found += [warning(f"input.stored_value_differs{wording}", self.label(place), **values)] * bool(cells)
        return found

    def doubtful_sources(self) -> Iterator[Finding]:
        """Cells that a formula reads, and that would quietly give it a wrong value."""
        if not self._upstream:
            return
        ship, place_of = self._inputs.ship, self._inputs.place
        empty = {place_of(row["value"]): row for row in ship.particulars if row["value"].kind == "empty"}
        texts = {place_of(entry) for entry in ship.entries if entry.calls or entry.typed_as_text}
        for place, reader in self._upstream.items():
            entry, cell = self._amounts.get(reader), place[0].cells.get(place[1:])
            formula = (entry.text if isinstance(entry, Entry) else reader[0].cells[reader[1:]].formula or "").upper()
            if place in empty and (cell is None or cell.is_blank):
                if any(name.upper() in formula for name in empty[place].names) and not tests_for_blank(formula):
                    yield unfilled(empty[place].symbol, self.label(place))
            elif cell and cell.formula is None and type(cell.value) is str and (place in texts or readings(cell.value)):
                yield warning(
                    "input.number_as_text", self.label(place), text=excerpt(cell.value), user=self.label(reader)
                )
