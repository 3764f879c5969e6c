"""Making a batch's next workbook out of its last, where only numbers differ."""

from __future__ import annotations

from collections.abc import Mapping

from lightship.ship.model import Entry
from lightship.studies.ship_table import NAME, ShipRow
from lightship.workbook.settings import typed_content
from lightship.workbook.writing.calculating import Calculation

_MOST_REPEATS = 250  # ironcalc keeps every formula that it has seen, so memory would creep up


def _is_only_a_number(entry: Entry) -> bool:
    """An item's figure may be a template's guess, which other cells are tied to."""
    return entry.part == "ship" and entry.kind == "number" and not entry.typed_as_text


class Repeater:
    def __init__(self, calculation: Calculation, row: ShipRow, places: Mapping[str, str]):
        """`places` has the key of the table's column for each cell that `row` was typed into."""
        self.calculation, self._values, self._left = calculation, row.values, _MOST_REPEATS
        typed = (entry for entry in calculation.inputs.ship.entries if entry.cell in places)
        self._entries = {places[entry.cell]: entry for entry in typed if _is_only_a_number(entry)}

    def repeats(self, row: ShipRow) -> bool:
        """Whether the calculation is now that of `row`."""
        self._left -= 1
        if self._left < 0 or row.values.keys() != self._values.keys():
            return False
        others = (key for key in row.values if key != NAME and key not in self._entries)
        typed = {entry: typed_content(row.values[key]) for key, entry in self._entries.items()}
        numbers = {entry: own for entry, own in typed.items() if isinstance(own, float)}
        if len(numbers) < len(typed) or any(row.values[key] != self._values[key] for key in others):
            return False
        return self.calculation.repeat(numbers)
