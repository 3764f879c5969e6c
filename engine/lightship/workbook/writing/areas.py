"""The continuous weight method: its strips beside the stations on Areas, and its sums on Workings."""

from __future__ import annotations

from lightship.checks.ship import CURVE_LENGTH_TOLERANCE
from lightship.core.section_areas import RULES
from lightship.language import say, translations
from lightship.ship.model import Ship
from lightship.workbook.writing import looks
from lightship.workbook.writing.input_rows import InputRows
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Offer, Wiring, reference, words
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import Formula
from lightship.xlsx.charts import PALETTE, Chart, Series

_STRIP_KEYS = ("unit_weight", "arm", "unit_moment", "per_metre", "strip_weight", "strip_moment")
_HELPERS = ("area", "station", "next", "from", "to", "at aft", "at fwd")
_CHART_ROWS = 15


def rules_used(ship: Ship) -> list[str]:
    used = {entry.option for entry in ship.entries if entry.kind == "section_areas"}
    return [rule for rule in RULES if rule in used or rule == RULES[0]]  # which may be chosen at any time


def _column(key: str, rule: str) -> str:
    return f"{key} {rule}"


def area_keys(ship: Ship) -> list[str]:
    strips = (_column(key, rule) for rule in rules_used(ship) for key in _STRIP_KEYS)
    return ["x", "ratio", "dx", *strips, "label", "result", *(f"helper {key}" for key in _HELPERS)]


class AreaSums:
    """The LCG comes from the strips for w0 = 1, so it never depends on the weight that is spread."""

    def __init__(self, page: OwnPage, wiring: Wiring):
        self._page, self._wiring, self._columns = page, wiring, wiring.columns["areas"]
        self.lines: dict[str, str] = {}  # each result's cell, by its label
        self.integrals: dict[str, str] = {}
        self.peaks: dict[str, str] = {}
        self.spread: dict[str, str] = {}
        page.section(say("columns.label"))
        self.largest = self._line("largest_area", f"MAX({self._columns.span('helper area')})")
        for rule in rules_used(wiring.ship):
            self._write_rule(rule)

    def _line(self, word: str, formula: str, rule: str = RULES[0]) -> str:
        label = say(f"sheets.{word}", rule=say(f"sheets.rule_{rule}"))
        self.lines[label] = self._page.sheet.reference(
            self._page.line([label, Formula(formula)], looks.LABEL, looks.FIGURE), 2
        )
        return self.lines[label]

    def _write_rule(self, rule: str) -> None:
        wiring, items = self._wiring, self._wiring.columns["items"]
        weight, moment = (f"SUM({self._columns.span(_column(key, rule))})" for key in ("unit_weight", "unit_moment"))
        integral = self.integrals[rule] = self._line("integral", weight, rule)
        place = self._page.place(self._page.row, 2)
        self._line("curve_lcg", f"IFERROR({moment}/{integral},{NO_VALUE})", rule)
        if rule == RULES[0]:
            offer = Offer(rule, place, say("sheets.by_areas"), words("needs_stations"))
            wiring.offered["lcg"] |= dict.fromkeys(translations("template.name_areas"), offer)
        followers = [entry for entry in wiring.ship.entries if entry.kind == "section_areas" and entry.option == rule]
        wiring.origins |= dict.fromkeys(followers, place)
        if "helper rule" in items.numbers:
            spread = f'SUMIF({items.span("helper rule")},"{rule}",{items.span("weight")})'
        else:
            spread = next((reference(items.place(own.row, "weight")) for own in followers if own.part == "items"), "0")
        self.spread[rule] = self._line("spread_weight", spread, rule)
        self.peaks[rule] = self._line("w0", f"IF({integral}>0,{self.spread[rule]}/{integral},0)", rule)

    @property
    def ends(self) -> tuple[str, str]:
        return f"MIN({self._columns.span('x')})", f"MAX({self._columns.span('x')})"

    def pieces(self, rule: str) -> list[str]:
        """Four columns: each strip's ends, and A/Am at them."""
        keys = ("from", "to", "at aft", "at aft" if rule == "strip" else "at fwd")
        return [self._columns.body(f"helper {key}") for key in keys]


class StationRows(InputRows):
    """Each station's row holds the strip that runs to the next station, over any empty rows."""

    def write(self, sums: AreaSums) -> None:
        columns, state = self.columns, self.wiring.state
        for number in self.numbers:
            self._write_station(number, sums)
            for rule in sums.integrals:
                self._write_strip(number, rule, sums.peaks[rule])
        # Copies, since these rows may be deleted.
        for number, (label, cell) in zip(self.numbers, sums.lines.items(), strict=False):
            columns.put(number, "label", label, looks.BLOCK_LABEL)
            columns.formula(number, "result", cell, looks.TOTAL_FIGURE)
        self.guard({"x": "x", "area": "helper area"})
        is_used = "+".join(sums.spread.values()) + "<>0"
        if length := self.wiring.symbol("Lpp"):
            (first, last), room = sums.ends, f"{CURVE_LENGTH_TOLERANCE}*{length}"
            is_off = f"OR(ABS({last}-{first}-{length})>{room},{first}<-{room})"
            state.warn_if(f"AND({is_used},{is_off})", words("areas_length"))

    def _write_station(self, number: int, sums: AreaSums) -> None:
        columns = self.columns
        self.start_row(number)
        x, ratio, key = (columns.cell(number, key) for key in ("x", "ratio", "key"))
        area, station, following, start, end = (columns.cell(number, f"helper {key}") for key in _HELPERS[:5])

        def of_station(column: str, rows_down: str) -> str:
            return f"OFFSET({columns.sheet.reference(self.table.heading_row, columns.numbers[column])},{rows_down},0)"

        stations = columns.span("helper station")
        later = f'IFERROR(SMALL({stations},COUNTIF({stations},"<="&{key})+1),{BLANK})'
        is_adjacent = f"{of_station('helper station', '1+' + key)}=1+{key}"
        helpers = {
            "area": self.figure(number, "area", BLANK),
            "station": f"IF(COUNT({x},{area})=2,{key},{BLANK})",
            "next": f'IF({station}="",{BLANK},IF({is_adjacent},1+{key},{later}))',
        }
        ends = {"from": x, "to": of_station("x", following), "at aft": ratio, "at fwd": of_station("ratio", following)}
        helpers |= {name: f'IF({following}="",0,1*{cell})' for name, cell in ends.items()}
        for name, formula in helpers.items():
            columns.formula(number, f"helper {name}", formula, looks.TEXT)
        columns.formula(number, "x", self.figure(number, "x", BLANK))
        share = f'IF({station}="",{BLANK},IF({sums.largest}>0,{area}/{sums.largest},0))'
        columns.formula(number, "ratio", share, looks.COLUMN_FINE)
        columns.formula(number, "dx", f'IF({following}="",{BLANK},{end}-{start})')
        stops = [
            self.failure(number, ("x", "helper area")),
            (f'{station}=""', words("half_a_station")),
            (f"{area}<0", words("must_be_not_negative")),
            (f"{end}<{start}", words("stations_out_of_order")),
        ]
        is_unused = f"AND({key}=MIN({stations}),{'+'.join(sums.spread.values())}=0)"
        remark = f"IF(IFERROR({is_unused},FALSE),{words('areas_unused')},{BLANK})"
        self.write_status(number, stops, [remark], unless=self.is_empty(number, "x", "area"))

    def _write_strip(self, number: int, rule: str, peak: str) -> None:
        columns = self.columns
        x, dx, aft, fwd = (columns.cell(number, key) for key in ("x", "dx", "ratio", "helper at fwd"))
        weight, arm, moment = (columns.cell(number, _column(key, rule)) for key in _STRIP_KEYS[:3])
        centroid = f"IF({aft}+{fwd}=0,0.5,({aft}+2*{fwd})/(3*({aft}+{fwd})))" if rule == "linear" else "0.5"
        formulas = {
            "unit_weight": f"({aft}+{fwd})/2*{dx}" if rule == "linear" else f"{aft}*{dx}",
            "arm": f"{x}+{dx}*{centroid}",
            "unit_moment": f"{weight}*{arm}",
            "per_metre": f"{peak}*{aft}",
            "strip_weight": f"{peak}*{weight}",
            "strip_moment": f"{peak}*{moment}",
        }
        for key, formula in formulas.items():
            style = looks.COLUMN_MOMENT if key == "strip_moment" else looks.COLUMN_FINE
            needed = aft if key == "per_metre" else dx
            columns.formula(number, _column(key, rule), f'IF({needed}="",{BLANK},{formula})', style)

    def chart(self, sums: AreaSums) -> Chart:
        """Of the user's own cells, where a spare row is truly empty."""
        columns, top = self.columns, self.table.heading_row + 1
        x, area = (Area(top, n, columns.last_row, n) for n in (self.table.columns["x"], self.table.columns["area"]))
        series = Series(say("layout.area"), columns.sheet, x, area, PALETTE[0])
        row, left = top + len(sums.lines) + 1, columns.numbers["label"]
        place = Area(row, left, row + _CHART_ROWS, max(columns.numbers.values()) + 3)
        return Chart("line", say("sheets.areas_chart"), (series,), place, say("sheets.x_axis"), "m²")
