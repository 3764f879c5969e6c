"""A ship, with where each of its figures stands in a workbook."""

from __future__ import annotations

from dataclasses import dataclass

from lightship.ship.model import Entry, Ship
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.labels import LabelFormulas
from lightship.workbook.reading.stored_values import StoredValues
from lightship.xlsx.book import Book
from lightship.xlsx.references import Place


@dataclass
class Inputs:
    book: Book
    ship: Ship
    tables: dict[str, InputTable]
    label_formulas: LabelFormulas
    formulas: list[Place]  # all of the user's own, on any sheet
    words: set[str]  # in lower case, all that might be a name in those
    stored: StoredValues

    def column(self, entry: Entry) -> int | None:
        return self.tables[entry.part].columns.get(entry.key)

    def place(self, entry: Entry) -> Place:
        table = self.tables[entry.part]
        return table.sheet, entry.row, table.columns.get(entry.key, 0)
