"""All that follows from the ship type, looked up live by the text of its cell."""

from __future__ import annotations

from collections.abc import Iterable

from lightship.language import say, translations
from lightship.methods.built_ships import built_ships
from lightship.methods.catalogue import Method
from lightship.methods.excel_syntax import to_excel
from lightship.methods.ship_types import BY_TYPE, SHIP_TYPES, ShipType
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing.hidden_tables import HiddenTable, TextIndex
from lightship.workbook.writing.page import Content
from lightship.xlsx.cells import Formula
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.tokens import quoted

_FIELDS = (
    "name",
    "title",
    *BY_TYPE,
    "low",
    "high",
    "opening",
    "estimate",
    "band",
    "shortest",
    "longest",
    "beyond",
    "held",
)
_ABSENT, _UNBOUNDED = "-", 1e99


class TypeTable:
    """`table["watson_k"]` is the cell with the chosen type's. One that it lacks is text, so that sums with it fail."""

    def __init__(self, sheet: Sheet, inputs: Inputs):
        self._ship = ship = inputs.ship
        row = next((row for row in ship.particulars if row.symbol == "ship_type"), None)
        self.can_change = row is not None
        kinds: list[ShipType | None] = [None, *SHIP_TYPES.values()] if row else [None]
        every, self._chosen = HiddenTable(sheet, len(_FIELDS)), HiddenTable(sheet, 2)
        spellings = {"": 1}
        for number, kind in enumerate(kinds, 1):
            every.add(self._facts(kind))
            for text in (kind.name, *translations(f"variables.type_{kind.name}")) if kind else ():
                spellings[text] = number
        found = "1"
        if row:
            own, *position = inputs.place(row["value"])
            spellings[str(own.value(*position) or row.labels["words"])] = kinds.index(ship.ship_type) + 1
            spellings[row.labels["words"]] = kinds.index(ship.ship_type) + 1
            found = TextIndex(sheet, spellings).find(own.reference(*position))
        self.number = self._chosen.cell(self._chosen.add(["type", Formula(found)]), 1)
        for column, field in enumerate(_FIELDS):
            self._chosen.add([field, Formula(f"INDEX({every.span(column)},{self.number})")])

    def __getitem__(self, field: str) -> str:
        return self._chosen.cell(_FIELDS.index(field) + 1, 1)

    @property
    def is_extrapolated(self) -> str:
        return f"OR(Lpp<{self['shortest']},Lpp>{self['longest']})"

    def suits(self, method: Method) -> str:
        """A formula, true while the chosen type is one that the method is for."""
        return self.is_one_of(method.ship_types) if method.ship_types else "TRUE"

    def is_one_of(self, types: Iterable[str]) -> str:
        names = quoted("|".join(("", *types, "")))
        return f'ISNUMBER(FIND("|"&{self["name"]}&"|",{names}))'

    def _facts(self, kind: ShipType | None) -> list[Content]:
        coefficients = (kind and kind.coefficient(name) for name in BY_TYPE)
        low, high = kind.numeral_range if kind else (None, None)
        facts: list[Content] = [kind.name if kind else _ABSENT, kind.title if kind else " "]
        facts += [*(own.value if own else _ABSENT for own in coefficients), low or -_UNBOUNDED, high or _UNBOUNDED]
        built = built_ships({row.symbol: 1.0 for row in self._ship.particulars}, kind)
        if built is None:
            return [*facts, say("sheets.built_none"), *[_ABSENT] * 6]
        estimate = Formula(f"IFERROR({to_excel(built.method.expression)},{quoted(_ABSENT)})", named=True)
        return [
            *facts,
            built.opening,
            estimate,
            built.fit.band,
            *built.fit.lengths,
            built.beyond_range,
            built.band_sentence,
        ]
