"""The Weight curve sheet."""

from __future__ import annotations

from itertools import pairwise

from lightship.core.weight_curve import DEFAULT_STATIONS, WeightCurve
from lightship.language import say
from lightship.ship.results import Results
from lightship.workbook.writing import looks
from lightship.workbook.writing.curve_shapes import Shapes
from lightship.workbook.writing.page import Content, OwnPage
from lightship.workbook.writing.terms import Wiring
from lightship.workbook.writing.totals import Totals
from lightship.xlsx.addresses import Area, a1, column_letters, fixed
from lightship.xlsx.cells import Formula
from lightship.xlsx.charts import PALETTE, Chart, Series
from lightship.xlsx.references import Place

_CHART = Area(5, 1, 22, 11)
_MIDDLE, _WEIGHT, _PER_METRE, _MARGINS, _FIRST_GROUP = 4, 5, 6, 7, 8
_SETTINGS = ("aftmost", "foremost", "start", "step", "lacking", "forward", "aft")
_MARGIN_COLOUR = "A6A6A6"
_MOST_TERMS = 200_000  # rows × groups × intervals, which the formulas go through at every change


def can_be_live(results: Results) -> bool:
    curve = results.curve
    return curve is not None and len(results.items) * len(results.groups) * len(curve.weights) <= _MOST_TERMS


class CurveSheet:
    """The curve as numbers, for a list that is too long for `LiveCurve`."""

    def __init__(self, page: OwnPage, wiring: Wiring, totals: Totals, curve: WeightCurve):
        self._page, self._wiring, self._totals, self._curve = page, wiring, totals, curve
        self._groups, self._count = list(totals.groups), len(curve.weights)
        self._first = _CHART.bottom + 3

    def write(self) -> str:
        """Returns a formula that is true while the curve is the ship's."""
        curve = self._curve
        self._write_headings()
        for n, (aft, fwd) in enumerate(pairwise(curve.edges)):
            tonnes = [curve.weights[n], curve.margins[n], *(curve.groups[group][n] for group in self._groups)]
            figures = [aft, fwd, (aft + fwd) / 2, tonnes[0], *(own / (fwd - aft) for own in tonnes)]
            self._page.line([n + 1, *figures], looks.WHOLE, looks.FIGURE)
        self._write_ending()
        return self._wiring.state.unchanged

    def _write_headings(self) -> None:
        self._page.row = self._first - 1
        words = ("interval", "from", "to", "middle", "weight", "per_metre", "margins_per_metre")
        self._page.headings(*(say(f"sheets.{word}") for word in words), *(f"{group} (t/m)" for group in self._groups))

    def _write_ending(self) -> None:
        page, weights, lightship = self._page, self._intervals(_WEIGHT), self._totals.lightship
        own = f"SUMPRODUCT({weights},{self._intervals(_MIDDLE)})/SUM({weights})", f"SUM({weights})"
        page.line([say("sheets.curve_total"), None, None, *map(Formula, own)], looks.TOTAL_LABEL, looks.TOTAL_FIGURE)
        wanted = lightship.centre("lcg"), lightship["weight"]
        page.line([say("sheets.lightship"), None, None, *map(Formula, wanted)], looks.LABEL, looks.FIGURE)
        page.section(say("sheets.how_spread"))
        page.paragraph(say("sheets.how_spread_items"))
        page.paragraph(say("sheets.how_spread_margins"))

    def _intervals(self, column: int) -> str:
        return _range(column, self._first, self._first + self._count - 1)

    @property
    def radius_of_gyration(self) -> str:
        """As in `core.weight_curve`."""
        prefix = self._page.sheet.prefix
        weights, x = (prefix + self._intervals(column) for column in (_WEIGHT, _MIDDLE))
        step = f"({prefix}{fixed(self._first, 3)}-{prefix}{fixed(self._first, 2)})"
        mean, square = (f"SUMPRODUCT({weights},{arms})/SUM({weights})" for arms in (x, f"{x},{x}"))
        return f"SQRT({square}-({mean})^2+{step}^2/12)"

    def weight_places(self) -> list[Place]:
        return [self._page.place(self._first + n, _WEIGHT) for n in range(self._count)]

    def chart(self) -> Chart:
        def series(name: str, column: int, colour: str) -> Series:
            x, y = (Area(self._first, n, self._first + self._count - 1, n) for n in (_MIDDLE, column))
            return Series(name, self._page.sheet, x, y, colour)

        if len(self._groups) > len(PALETTE):
            drawn = [series(say("layout.lightship"), _PER_METRE, PALETTE[0])]
        else:
            drawn = [series(group, _FIRST_GROUP + n, PALETTE[n]) for n, group in enumerate(self._groups)]
            drawn += [series(say("layout.sheet_margins"), _MARGINS, _MARGIN_COLOUR)] * bool(self._totals.margins)
        return Chart("stacked", say("sheets.curve_chart"), tuple(drawn), _CHART, say("sheets.x_axis"), "t/m")


def _range(column: int, first: int, last: int) -> str:
    return f"{fixed(first, column)}:{fixed(last, column)}"


class LiveCurve(CurveSheet):
    """The same steps as `core.weight_curve`, in formulas over the whole of Items."""

    def __init__(self, page: OwnPage, wiring: Wiring, totals: Totals, curve: WeightCurve, shapes: Shapes):
        super().__init__(page, wiring, totals, curve)
        self._shapes, self._sums = shapes, list(shapes.totals(0))
        # The tables point to one another, so their rows are fixed before any is written.
        self._settings = self._first + self._count + 7
        self._factors = self._settings + len(_SETTINGS) + 2
        self._cumulative = self._factors + 2 + len(self._sums)

    def write(self) -> str:
        shifts = self._page.sheet.prefix + self._across(self._factors + 1)
        self._shapes.write(self._totals.lightship.centre("lcg"), shifts)
        self._write_intervals()
        self._write_settings()
        self._write_cumulative()
        return self._soundness()

    def _across(self, row: int) -> str:
        return f"{fixed(row, 4)}:{fixed(row, 3 + len(self._groups))}"

    def _setting(self, name: str) -> str:
        return fixed(self._settings + _SETTINGS.index(name), 2)

    def _column(self, group: str) -> int:
        """In the cumulative table, where B is x and C is the total with margins."""
        return 4 + self._groups.index(group)

    def _shift(self, group: str) -> str:
        return fixed(self._factors + 1, self._column(group))

    def _write_intervals(self) -> None:
        page, step, factors = self._page, self._setting("step"), self._across(self._factors)
        self._write_headings()
        for n in range(self._count):
            row, edge = page.row, self._cumulative + n
            groups = f"{a1(row, _FIRST_GROUP)}:{a1(row, _FIRST_GROUP + len(self._groups) - 1)}"
            figures = [f"B{edge}", f"B{edge + 1}", f"(B{row}+C{row})/2", f"F{row}*{step}", f"G{row}+SUM({groups})"]
            figures.append(f"SUMPRODUCT({groups}*({factors}-1))")
            figures += [self._per_metre(group, n) for group in self._groups]
            page.line([n + 1, *map(Formula, figures)], looks.WHOLE, looks.FIGURE)
        self._write_ending()

    def _per_metre(self, group: str, n: int) -> str:
        letter, forward, aft = column_letters(self._column(group)), self._setting("forward"), self._setting("aft")

        def raw(k: int) -> str:
            return f"({letter}{self._cumulative + k + 1}-{letter}{self._cumulative + k})"

        kept, received = "1", ""
        if n > 0:
            kept, received = f"{kept}-{aft}", f"+{forward}*{raw(n - 1)}"
        if n < self._count - 1:
            kept, received = f"{kept}-{forward}", f"{received}+{aft}*{raw(n + 1)}"
        return f"({raw(n)}*({kept}){received})/{self._setting('step')}"

    def _write_settings(self) -> None:
        page, cell, count = self._page, self._setting, self._count
        (aftmost, foremost), length = self._shapes.reach, self._shapes.length
        shifts = self._across(self._factors + 1)
        low, high = cell("aftmost"), cell("foremost")
        if self._curve.padded:
            low, high = f"({low}+MIN(0,{shifts}))", f"({high}+MAX(0,{shifts}))"
        first, last = self._cumulative, self._cumulative + count
        raw = f"({_range(3, first + 1, last)}-{_range(3, first, last - 1)})"
        lightship, lacking, step = self._totals.lightship, cell("lacking"), cell("step")
        noise = f"1E-12*C{last}*{step}*{count}"
        formulas = {
            "aftmost": f"MIN(0,{aftmost})",
            "foremost": f"MAX(IF({length}=0,1+{cell('aftmost')},{length}),0,{foremost})",
            "start": f"{low}-{step}" if self._curve.padded else low,
            "step": f"({high}-{low})/{count - 2 * self._curve.padded}",
            "lacking": f"{lightship['weight']}*{lightship.centre('lcg')}-SUMPRODUCT({raw}*{self._intervals(_MIDDLE)})",
            "forward": f"IF({lacking}>{noise},{lacking}/C{last - 1}/{step},0)",
            "aft": f"IF({lacking}<-{noise},-{lacking}/(C{last}-C{first + 1})/{step},0)",
        }
        page.row = self._settings
        for name in _SETTINGS:
            page.line([say(f"sheets.curve_{name}"), Formula(formulas[name])], looks.LABEL, looks.FIGURE)

    def _write_cumulative(self) -> None:
        page, margins = self._page, self._totals.margins
        page.row = self._factors - 1
        page.headings(say("sheets.weight_aft_of"), "x (m)", say("sheets.with_margins"), *self._groups)
        applying = [[margins[key] for key in (group, "") if key in margins] for group in self._groups]
        factors = ("*".join(margin.factor for margin in own) or "1" for own in applying)
        page.line([say("sheets.margin_factor"), None, None, *map(Formula, factors)], looks.LABEL, looks.FIGURE)
        shifts = ("+".join(margin.lcg_shift for margin in own) or "0" for own in applying)
        page.line([say("sheets.margin_lcg_shift"), None, None, *map(Formula, shifts)], looks.LABEL, looks.FIGURE)
        for name in self._sums:
            sums = (self._shapes.totals(n)[name] for n in range(1, len(self._groups) + 1))
            page.line([say(f"sheets.in_{name}"), None, None, *map(Formula, sums)], looks.LABEL, looks.FIGURE)
        right, step = 3 + len(self._groups), self._setting("step")
        for n in range(self._count + 1):
            row = page.row
            weights: list[Content] = [0.0] * len(self._groups)
            if n == self._count:
                weights = [Formula(self._totals.groups[group]["weight"]) for group in self._groups]
            elif n:
                weights = [Formula(self._weight_aft_of(group, row)) for group in self._groups]
            total = f"SUMPRODUCT({a1(row, 4)}:{a1(row, right)},{self._across(self._factors)})"
            page.line(
                [n, Formula(f"{self._setting('start')}+A{row}*{step}"), Formula(total), *weights],
                looks.WHOLE,
                looks.FIGURE,
            )

    def _weight_aft_of(self, group: str, row: int) -> str:
        sums = {name: fixed(self._factors + 2 + n, self._column(group)) for n, name in enumerate(self._sums)}
        number, x = self._groups.index(group) + 1, f"($B{row}-{self._shift(group)})"
        return self._shapes.weight_aft_of(number, x, self._setting("step"), sums)

    def _soundness(self) -> str:
        """It fails when an item has no shape, the ends must move out to reach the LCG, or `stations` changes."""
        prefix, passed = self._page.sheet.prefix, f"{self._setting('forward')}:{self._setting('aft')}"
        tests = [f"ISNUMBER({prefix}{fixed(self._first + self._count, _MIDDLE)})"]
        if not self._curve.padded:
            tests += [f"MIN({prefix}{passed})>=0", f"MAX({prefix}{passed})<=1.000001"]
        if stations := self._wiring.symbol("stations"):
            tests.append(f"IF(ISNUMBER({stations}),{stations},{DEFAULT_STATIONS})={self._count}")
        return self._wiring.state.note("curve", Formula(f"IFERROR(AND({','.join(tests)}),FALSE)", named=True))
