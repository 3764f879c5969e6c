"""The results beside Accommodation, Margins and Sister ships."""

from __future__ import annotations

from lightship.language import say
from lightship.methods.accommodation_rates import RATES, spellings_of
from lightship.ship.model import MARGIN_FIGURES, SISTER_RATIOS
from lightship.workbook.layout import InputTable
from lightship.workbook.reading.small_sheets import whole_ship_names
from lightship.workbook.writing import looks
from lightship.workbook.writing.hidden_tables import TextIndex
from lightship.workbook.writing.input_rows import InputRows
from lightship.workbook.writing.terms import BLANK, group_numbers, words

SPACE_KEYS = ("rate", "weight", "lcg", "vcg", "lcg_moment", "vcg_moment", "group")
MARGIN_KEYS = (*(f"margin_{key}" for key in MARGIN_FIGURES), "group")
SISTER_KEYS = ("weight", "against")
_SMALL_MARGIN = 0.25  # per cent; under it, 0.05 was probably typed for 5
WHOLE_SHIP = -1  # what a margin on the lightship has for a group's number


class SpaceRows(InputRows):
    def write(self) -> None:
        columns, spaces = self.columns, self.wiring.ship.spaces
        decks = self.label_index("deck", group_numbers(spaces))
        kinds = {text: rate.kg for rate in RATES.values() for text in spellings_of(rate)}
        kinds |= {row.labels["kind"]: RATES[row.labels["rate"]].kg for row in spaces if row.labels["rate"]}
        rates = TextIndex(self.wiring.hidden, kinds)
        for number in self.numbers:
            self.start_row(number)
            rate, weight = columns.cell(number, "rate"), columns.cell(number, "weight")
            figures = {
                "rate": self.figure(number, "rate", rates.find(self.typed(number, "kind"))),
                "weight": f"{self.figure(number, 'amount', 'NA()')}*{rate}/1000",
                "group": self.label(number, "deck", decks),
            }
            for axis in ("lcg", "vcg"):
                arm = columns.cell(number, axis)
                figures[axis] = self.figure(number, axis, BLANK)
                figures[f"{axis}_moment"] = f"IF(ISNUMBER({arm}),{weight}*{arm},{BLANK})"
            for key, formula in figures.items():
                style = looks.COLUMN_FIGURE if key in ("weight", "lcg", "vcg") else looks.COLUMN_MOMENT
                columns.formula(number, key, f"IF({self.is_empty(number, 'amount')},{BLANK},{formula})", style)
            stops = [
                (self.is_empty(number, "amount"), words("no_amount")),
                (f"AND(ISERROR({rate}),{self.is_empty(number, 'rate')})", words("unknown_kind")),
                self.failure(number, ("weight", "lcg", "vcg")),
                (f"MIN({weight},{rate})<0", words("must_be_not_negative")),
            ]
            self.write_status(number, stops, unless=self.is_empty(number, "kind", *self.keys))
        self.guard({"amount": "weight"})


class MarginRows(InputRows):
    def write(self) -> None:
        columns, groups = self.columns, group_numbers(self.wiring.ship.items)
        whole = dict.fromkeys((*whole_ship_names(), say("layout.lightship")), WHOLE_SHIP)
        targets = self.label_index("name", groups | {"": WHOLE_SHIP}, groups | whole)
        for number in self.numbers:
            self.start_row(number)
            is_empty = self.is_empty(number, *self.keys)
            for key in MARGIN_FIGURES:
                columns.formula(number, f"margin_{key}", f"IF({is_empty},{BLANK},{self.figure(number, key, '0')})")
            columns.formula(number, "group", self.label(number, "name", targets), looks.TEXT)
            percent = columns.cell(number, "margin_percent")
            stops = [
                (f"{columns.cell(number, 'group')}=0", words("unknown_target")),
                self.failure(number, MARGIN_KEYS),
                (f"OR({percent}<=-100,{percent}>100)", words("impossible_percent")),
            ]
            remark = f"IF(AND({percent}<>0,ABS({percent})<{_SMALL_MARGIN}),{words('small_percent')},{BLANK})"
            self.write_status(number, stops, [remark], unless=is_empty)
        self.guard({key: f"margin_{key}" for key in MARGIN_FIGURES})


def sister_ratios(table: InputTable) -> list[str]:
    """Those that the sheet has the columns for."""
    return [name for name, keys in SISTER_RATIOS.items() if table.columns.keys() >= set(keys)]


class SisterRows(InputRows):
    def write(self, lightship: str) -> None:
        columns, ratios = self.columns, sister_ratios(self.table)
        for number in self.numbers:
            self.start_row(number)
            columns.formula(number, "weight", self.figure(number, "weight", BLANK))
            weight = columns.cell(number, "weight")
            against = f"IF(ISNUMBER({weight}),IFERROR({weight}/{lightship}-1,{BLANK}),{BLANK})"
            columns.formula(number, "against", against, looks.COLUMN_DIFFERENCE)
            for name in ratios:
                centre, size = (self.figure(number, key, BLANK) for key in SISTER_RATIOS[name])
                ratio = f"IF(OR({centre}={BLANK},{size}={BLANK}),{BLANK},IF({size}=0,{BLANK},{centre}/{size}))"
                columns.formula(number, name, ratio)
            self.write_status(number, [self.failure(number, ["weight", *ratios])])
        self.guard({"weight": "weight"})
