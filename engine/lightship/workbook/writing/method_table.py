"""Whatever text a cell may hold, with its value, a remark, its formula and its source, for the rows to look up.

They reach it by OFFSET. INDEX would depend on the whole table, and so make a loop of any method that reads an item.
"""

from __future__ import annotations

from collections.abc import Sequence

from lightship.basics.spelling import fold
from lightship.language import say
from lightship.methods.binding import STAND_INS, Use
from lightship.methods.catalogue import CATALOGUE, DOUBTFUL, Method
from lightship.methods.ship_types import BY_TYPE
from lightship.methods.spanish_names import local_name, spanish_names
from lightship.ship.model import Entry
from lightship.workbook.writing.hidden_tables import HiddenTable, TextIndex
from lightship.workbook.writing.method_sheet import MethodSheet, source_of
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Offer, Wiring, reference, words
from lightship.xlsx.cells import Formula

EMPTY, UNKNOWN = 0, 1  # the first two rows
_FIELDS = ("value", "remark", "formula", "source", "kind")  # after the text itself


class MethodTable:
    def __init__(self, wiring: Wiring, sheet: MethodSheet):
        self._wiring, self._sheet = wiring, sheet
        self._table = HiddenTable(wiring.hidden, 1 + len(_FIELDS))
        self._add("empty", BLANK)
        self._add("unknown", NO_VALUE, words("unknown_text"))
        self._numbers: dict[Method | Offer, int] = {}
        self._indexes: dict[str, TextIndex] = {}
        self._shown: dict[str, dict[int, int]] = {}  # by column: each of our rows, and its row on Workings
        self._anchor = self._table.cell(EMPTY, 1)

    def get(self, field: str, found: str) -> str:
        """`found` is the cell that holds what `find` gave."""
        cell = f"OFFSET({self._anchor},{found},{_FIELDS.index(field)})"
        return cell if field == "value" else f"TRIM({cell})"

    def find(self, key: str, cell: str, if_empty: int = EMPTY) -> str:
        """A formula for the row that goes with a cell of that column."""
        if key not in self._indexes:
            self._shown[key] = {}
            self._indexes[key] = TextIndex(self._wiring.hidden, self._texts(key))
        found = self._indexes[key].find(cell)
        found = found if if_empty == EMPTY else f'IF(TRIM({cell})="",{if_empty},{found})'
        return f"IF(ISNUMBER({cell}),{EMPTY},IFERROR({found},{UNKNOWN}))"

    def name_users(self, key: str, found: str, names: str) -> None:
        """Have Workings name the first row that uses each method. `found` and `names` are two columns of a table."""
        for number, row in self._shown.get(key, {}).items():
            self._sheet.add_user(row, f'IFERROR(INDEX({names},MATCH({number},{found},0))&"",{BLANK})')

    def fallback(self, name: str) -> int:
        """The row for an input whose Value is empty."""
        value = self._sheet.fallback(name)
        if value is None:
            return EMPTY
        if name in CATALOGUE:
            method = CATALOGUE[name]
            return self._add(name, value, formula=method.local_formula, source=source_of(method))
        origin = "stand_in" if name in STAND_INS else "by_type" if name in BY_TYPE else "by_default"
        return self._add(name, f"IFERROR(1*{value},{NO_VALUE})", source=say(f"sheets.{origin}"))

    def _add(self, text: str, value: str, remark: str = "", formula: str = "", source: str = "", kind: str = "") -> int:
        figures = [Formula(own, named=True) if own else None for own in (value, remark)]
        return self._table.add([text, *figures, formula or None, source or None, kind or None])

    def _texts(self, key: str) -> dict[str, int]:
        wiring, texts = self._wiring, {"": EMPTY}
        for method in (method for method in CATALOGUE.values() if _fits(method, key)):
            number = self._method(method)
            texts |= dict.fromkeys((method.name, spanish_names().get(method.name, method.name)), number)
            self._shown[key] |= {number: self._sheet.rows[method.name]} if method.name in self._sheet.rows else {}
        texts |= {text: self._offer(text, offer) for text, offer in wiring.offered.get(key, {}).items()}
        known = set(map(str.lower, texts))
        for entry in (entry for entry in wiring.ship.entries if entry.key == key):
            sheet, *position = wiring.inputs.place(entry)
            text = str(sheet.value(*position) or "")
            if (entry.calls or entry.typed_as_text) and text.lower() not in known:
                known.add(text.lower())
                texts[text] = self._typed(entry)
                self._shown[key] |= {texts[text]: wiring.origins[entry][1]} if entry.uses else {}
        return texts | dict.fromkeys(self._odd_blanks(key), EMPTY)

    def _odd_blanks(self, key: str) -> set[str]:
        """Cells that hold only a kind of space that TRIM does not know."""
        cells = (table.cell(row, key) for table in self._wiring.tables.values() for row in table.rows)
        return {cell.value for cell in cells if cell and isinstance(cell.value, str) and not fold(cell.value)}

    def _offer(self, text: str, offer: Offer) -> int:
        if offer not in self._numbers:
            value, lacking = reference(offer.place), offer.if_lacking
            remark = f'IF({value}&""={NO_VALUE},{lacking},{BLANK})'
            self._numbers[offer] = self._add(text, value, remark, offer.description, kind=offer.kind)
        return self._numbers[offer]

    def _typed(self, entry: Entry) -> int:
        if entry.typed_as_text:
            return self._table.add([entry.text, entry.number])
        place = self._wiring.origins[entry]
        if entry.uses:
            return self._estimate(entry.text, reference(place), [(use.method, use) for use in entry.uses])
        usual = self._wiring.offered[entry.key][entry.kind]
        kind = entry.option if entry.kind == "section_areas" else usual.kind
        return self._offer(entry.text, usual._replace(kind=kind, place=place))

    def _method(self, method: Method) -> int:
        if method not in self._numbers:
            if value := self._sheet.value(method):
                self._numbers[method] = self._estimate(method.name, value, [(method, None)])
            else:
                names = ", ".join(map(local_name, self._sheet.unlisted_inputs(method)))
                remark, about = words("needs_unlisted", names=names), (method.local_formula, source_of(method))
                self._numbers[method] = self._add(method.name, NO_VALUE, remark, *about)
        return self._numbers[method]

    def _estimate(self, text: str, cell: str, parts: Sequence[tuple[Method, Use | None]]) -> int:
        """Of one method, or of the mean of several."""
        methods, types = [method for method, _ in parts], self._wiring.types
        value = cell if methods[0].signed else f"IF({cell}>=0,{cell},{NO_VALUE})"
        remark = BLANK
        for beyond in filter(None, (self._sheet.is_out_of_range(*part) for part in parts)):
            remark = f"IF({beyond},{words('outside_range')},{remark})"
        for method in (method for method in methods if method.ship_types):
            remark = f'IF(OR({types["name"]}="-",{types.suits(method)}),{remark},{words("other_type")})'
        if any(method.evidence == DOUBTFUL for method in methods):
            remark = words("doubtful")
        empty = "&".join(name for part in parts for name in self._sheet.empty_inputs(*part)) or BLANK
        failure = f'IF({empty}="",{words("no_estimate")},{words("needs")}&{empty})'
        own = self._table.cell(self._table.count, 1)
        formula = "; ".join(method.local_formula for method in methods)
        return self._add(
            text,
            value,
            f"IF(ISNUMBER({own}),{remark},{failure})",
            formula if len(methods) == 1 else f"{say('sheets.mean')}: {formula}",
            " ".join(dict.fromkeys(map(source_of, methods))),
            "steel" * any(method.role in ("steel", "lightship") for method in methods),
        )


def _fits(method: Method, key: str) -> bool:
    """Whether the method may be typed in that column."""
    if key in ("weight", "value"):
        return key == "value" or method.unit == "t"
    is_length = key in ("lcg", "vcg", "lcg_shift", "vcg_shift")
    return is_length and method.unit == "m" and (method.role not in ("lcg", "vcg") or key.startswith(method.role))
