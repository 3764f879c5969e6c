"""What each symbol stands for, and which of a workbook's cells hold the ship's figures."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lightship.basics.findings import Finding, error, warning
from lightship.language import say
from lightship.ship.model import FIGURES, SYMBOL_ENDINGS, Amount, Derived, Entry
from lightship.workbook.own_parts import HEADLINE, SUMMARY, find_page, own_names, result_columns
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.addresses import Area
from lightship.xlsx.book import Book, DefinedName
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.tokens import tokenize


def needs_own_cell(entry: Entry) -> bool:
    """A name cannot point at text, so a value typed as text or as a method is worked out beside it."""
    return entry.typed_as_text or entry.broken or bool(entry.calls)


def is_the_users(name: str, entry: Amount) -> bool:
    """A symbol whose value is ``=Lpp`` takes it from the user's own name Lpp, which stays as it is."""
    return isinstance(entry, Entry) and entry.text.lower() == f"={name.lower()}"


def is_a_cell_elsewhere(name: str) -> bool:
    """Like R and C in English Excel: F and C in Spanish, L and C in French, Z and S in German."""
    return bool(re.fullmatch(r"(?i)[FL]\d*(C\d*)?|Z\d*(S\d*)?|S\d*", name))


def unsafe_names(inputs: Inputs) -> Iterator[Finding]:
    ship, tables = inputs.ship, {table.name.lower() for table in inputs.book.tables}
    for row in (row for row in ship.particulars + ship.items + ship.deadweight if row.symbol):
        cell = inputs.tables[row.part].address(row.number, "name" if row.part == "ship" else "symbol")
        endings = ("",) if row.part == "ship" else SYMBOL_ENDINGS.values()
        for name in (row.symbol + ending for ending in endings if (row.symbol + ending).lower() in tables):
            yield error("input.name_taken__table", cell, name=name)
        if is_a_cell_elsewhere(row.symbol):
            yield warning("input.invalid_symbol__elsewhere", cell, name=row.symbol)


class SymbolCells:
    """Fills in the ship's `names`. `view` is the workbook as calc would name it, and `amounts` is by its cells."""

    def __init__(self, inputs: Inputs):
        self._inputs, book = inputs, inputs.book
        self._ours, self._names = own_names(book), dict(book.names)
        # For figures that have no cell until calc has written one. Its name is one that no real sheet can have.
        self._spare = _blank_sheet(book, "*")
        self._summary = find_page(book, SUMMARY) or _blank_sheet(book, say("sheets.summary"))
        self.amounts: dict[Place, Amount] = {
            inputs.place(entry): entry for entry in inputs.ship.entries if not needs_own_cell(entry) or entry.broken
        }
        self._results = {part: result_columns(table) for part, table in inputs.tables.items()}
        for name in self._ours:
            self._names.pop((name, None), None)
        self._name_particulars()
        self._name_items()
        self._name_the_lightship()
        is_new = self._summary not in book.sheets and not book.sheet(self._summary.name)
        self.view = book.view(self._names, self._spare, *[self._summary] * is_new)

    def _name_particulars(self) -> None:
        for row in (row for row in self._inputs.ship.particulars if row.symbol):
            entry, used = row["value"], self._results["ship"].get("used")
            place = self._inputs.place(entry)
            if needs_own_cell(entry):
                place = self._cell_for(entry, (place[0], row.number, used) if used else None)
            for name in row.names:
                self._define(name, entry, place, self._inputs.place(entry), row.cell)

    def _name_items(self) -> None:
        ship, tables = self._inputs.ship, self._inputs.tables
        for row in ship.items + ship.deadweight:
            sheet, columns = tables[row.part].sheet, self._results[row.part]
            typed_at = tables[row.part].address(row.number, "symbol") if row.symbol else ""
            for key in FIGURES:
                own = (sheet, row.number, columns[key]) if key in columns else None
                place = self._cell_for(Derived(row, key), own) if own or row.symbol else None
                for name in (name for name, figure in row.names.items() if figure == key):
                    assert place
                    self._define(name, Derived(row, key), place, own or (sheet, row.number, 0), typed_at)

    def _name_the_lightship(self) -> None:
        book, taken = self._inputs.book, {name.lower() for name in self._inputs.ship.names}
        is_reachable = self._summary in book.sheets or not book.sheet(self._summary.name)
        for (name, position), key in zip(HEADLINE.items(), FIGURES, strict=True):
            place = self._cell_for(Derived(None, key), (self._summary, *position) if is_reachable else None)
            if name not in taken and self._is_free(name, place):
                self._define(name, Derived(None, key), place, place, "")

    def _cell_for(self, amount: Amount, place: Place | None) -> Place:
        place = place or (self._spare, len(self.amounts) + 1, 1)
        self.amounts[place] = amount
        return place

    def _define(self, name: str, amount: Amount, place: Place, near: Place, typed_at: str) -> None:
        key = name.lower(), None
        self._inputs.ship.names[name] = amount
        if key in self._names and is_the_users(name, amount):
            return
        if not self._is_free(name, near):
            formula = self._names[key].formula
            self._inputs.ship.findings.append(error("input.name_taken", typed_at, name=name, formula=formula))
        self._names[key] = DefinedName(name, place[0].reference(*place[1:]))

    def _is_free(self, name: str, place: Place) -> bool:
        """There is no such name; or it is broken, or points to the symbol's own row or column already."""
        existing = self._names.get((name.lower(), None))
        if existing is None or "#REF!" in existing.formula:
            return True
        tokens = tokenize(existing.formula)
        if len(tokens) != 1 or tokens[0].kind != "range" or self._inputs.book.sheet(tokens[0].sheet) is not place[0]:
            return False
        area = Area.parse(tokens[0].text)
        return area.size == 1 and (area.top == place[1] or area.left == place[2])


def _blank_sheet(book: Book, name: str) -> Sheet:
    sheet = Sheet(book, name, "", -1)
    sheet.cells = {}
    return sheet
