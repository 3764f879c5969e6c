"""Names, groups and ship types that a formula gives. They decide what the ship is, so they are worked out first."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from lightship.workbook.layout import InputTable
from lightship.workbook.reading.stored_values import StoredValues, with_ship_names
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellValue
from lightship.xlsx.dependencies import Dependencies
from lightship.xlsx.engine.calculator import Calculator
from lightship.xlsx.references import Place


class LabelFormulas:
    def __init__(self, book: Book, ship: InputTable, stored: StoredValues):
        self._book, self._ship, self._stored = book, ship, stored
        self._deciding: dict[Place, None] = {}
        self._read: dict[Place, CellValue] = {}

    @cached_property
    def _view(self) -> Book:
        return with_ship_names(self._book, self._ship)

    @cached_property
    def _calculator(self) -> Calculator:
        return self._stored.calculator(self._view)

    def value(self, place: Place, decides: bool) -> CellValue:
        if decides:
            self._deciding[place] = None
        self._read[place] = self._calculator.value(place)
        return self._read[place]

    def would_change(self, typed: Mapping[Place, float]) -> bool:
        """Whether any would read otherwise, even a note, if those cells held those numbers."""
        if self._read:
            self._calculator.start(lambda place: typed.get(place, KeyError))
        return any(self._calculator.value(place) != value for place, value in self._read.items())

    def overruled(self) -> set[Place]:
        return self._calculator.overruled if self._deciding else set()

    def depend_on(self, places: set[Place]) -> bool:
        return bool(self._deciding) and not places.isdisjoint(Dependencies(self._view).upstream(self._deciding))

    def with_values(self, typed: Mapping[Place, float]) -> tuple[CellValue, ...]:
        """What they would be if those cells held those numbers."""
        self._calculator.start(lambda place: typed.get(place, KeyError))
        return tuple(map(self._calculator.value, self._deciding))
