"""The Summary sheet: one printed page."""

from __future__ import annotations

from lightship.core.balance import ROUNDING
from lightship.core.mass import AXES
from lightship.core.uncertainty import Uncertainty
from lightship.language import say
from lightship.ship.model import FIGURES, TITLE_SYMBOLS
from lightship.ship.results import Results
from lightship.ship.sensitivity import uncertainty_notes
from lightship.workbook.own_parts import HEADLINE, HEADLINE_ROW
from lightship.workbook.writing import looks
from lightship.workbook.writing.curve import CurveSheet
from lightship.workbook.writing.page import Content, OwnPage
from lightship.workbook.writing.status import STATUS_ROW, write_status
from lightship.workbook.writing.summary_centres import write_centres, write_design_draught
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Wiring, quotient, reference, words
from lightship.workbook.writing.totals import Sums, Totals
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import Formula
from lightship.xlsx.charts import PALETTE, Chart, Series
from lightship.xlsx.tokens import quoted

_PARTICULARS = {"Lpp": "Lpp (m)", "B": "B (m)", "T": "T (m)", "D": "D (m)", "Cb": "Cb"}
_CHART_ROWS = 14
_VERDICTS = (("_for_dwt", "_dwt"), ("", ""))  # the endings of the messages, with a DWT and without


def _mass(sums: Sums) -> list[Formula]:
    return [Formula(sums["weight"]), *(Formula(sums.centre(axis)) for axis in AXES)]


class Summary:
    def __init__(self, page: OwnPage, wiring: Wiring, totals: Totals):
        """Write the headline, which inputs may depend on. The rest follows once there are results."""
        self.page, self._wiring, self._totals, self._types = page, wiring, totals, wiring.types
        page.row = STATUS_ROW + 1
        page.paragraph(Formula(wiring.state.alarm), looks.WARNING, lines=2)
        page.headings(say("layout.sheet_ship"), *_PARTICULARS.values())
        figures = [Formula(own, named=True) if (own := wiring.symbol(symbol)) else None for symbol in _PARTICULARS]
        page.line([Formula(self._title()), *figures], looks.LABEL, looks.FIGURE)
        page.row = HEADLINE_ROW - 1
        self._mass_headings("", "")
        page.line(
            [say("sheets.lightship"), *_mass(totals.lightship), None], looks.HEADLINE_LABEL, looks.HEADLINE_FIGURE
        )
        page.sheet.row_heights[HEADLINE_ROW] = 22

    def _title(self) -> str:
        """The ship's name, or else its type."""
        rows = (row for row in self._wiring.ship.particulars if row.symbol.lower() in TITLE_SYMBOLS["name"])
        name = next((reference(self._wiring.inputs.place(row["value"])) for row in rows), BLANK)
        return f'IF({name}="",{self._types["title"]},{name}&"")'

    def _mass_headings(self, first: str, last: str) -> None:
        self.page.headings(first, *(say(f"sheets.{key}") for key in ("weight", *AXES)), last)

    def finish(self, results: Results, sheet: CurveSheet | None, curve_current: str) -> list[Chart]:
        page, state, curve = self.page, self._wiring.state, sheet and sheet.chart()
        counts = {level: sum(f.severity == level for f in results.findings) for level in ("error", "warning")}
        found, outdated = quoted(say("sheets.findings_count", **counts)), quoted(say("sheets.findings_outdated"))
        tally = Formula(f"IF({state.unchanged},{found},{outdated})")
        page.paragraph(tally, looks.ALERT if any(counts.values()) else looks.ASIDE)
        self._caution_on_centres(self._totals.items)
        groups = self._write_groups()
        if self._types.can_change and self._wiring.symbol("Lpp"):
            self._write_built_ships()
        self._write_deadweight()
        self._write_balance()
        write_centres(
            page, self._wiring, f"IF({curve_current},{sheet.radius_of_gyration},{NO_VALUE})" if sheet else NO_VALUE
        )
        write_design_draught(page, self._wiring, self._totals, results.floating)
        if results.uncertainty:
            self._write_uncertainty(results.uncertainty, state.unchanged)
        if curve:
            page.paragraph(
                Formula(f"IF({curve_current},{BLANK},{quoted(say('sheets.curve_outdated'))})"), looks.CAUTION
            )
        top, width = page.row, len(page.widths)
        series = Series(say("sheets.weight"), page.sheet, groups, groups._replace(left=2, right=2), PALETTE[0])
        height = max(8, min(groups.size + 5, 40))
        charts = [Chart("bars", say("sheets.groups_chart"), (series,), Area(top, 1, top + height - 1, width))]
        if curve:
            place = Area(top + height, 1, top + height + _CHART_ROWS, width)
            charts.append(Chart(curve.kind, curve.title, curve.series, place, curve.x_title, curve.y_title))
        write_status(page, state.problem)
        return charts

    def _write_groups(self) -> Area:
        page, totals = self.page, self._totals
        page.section(say("sheets.by_group"))
        self._mass_headings(say("layout.group"), say("sheets.share"))
        first, total = page.row, page.row + len(totals.groups)
        plain = looks.LABEL, *[looks.FIGURE] * 4, looks.SHARE
        strong = looks.TOTAL_LABEL, *[looks.TOTAL_FIGURE] * 4, looks.TOTAL_SHARE

        def share() -> Formula:
            return Formula(quotient(f"B{page.row}", f"$B${total}"))

        for group, sums in totals.groups.items():
            page.line([group, *_mass(sums), share()], *plain)
        page.line([say("sheets.items_total"), *_mass(totals.items), share()], *strong)
        changes = [Formula(f"IF(ISNUMBER({c}{total}),{c}{HEADLINE_ROW}-{c}{total},{BLANK})") for c in "BCDE"]
        page.line([say("sheets.margins_added"), *changes, share()], *plain)
        return Area(first, 1, total - 1, 1)

    def banner(self) -> str:
        """A formula for the lightship in words."""
        figures = {}
        for key in FIGURES:
            cell, decimals = self.page.sheet.reference(*HEADLINE[f"lightship_{key}"]), 1 if key == "weight" else 2
            figures[key] = f'"&IF(ISNUMBER({cell}),ROUND({cell},{decimals}),"–")&"'
        return f'"{say("sheets.banner", **figures)}"'

    def _caution_on_centres(self, sums: Sums) -> None:
        lacking = "+".join(f"ABS({sums['weight']}-{sums[f'{axis}_weight']})" for axis in ("lcg", "vcg"))
        caution = quoted(say("sheets.partial_centres"))
        self.page.paragraph(Formula(f"IF(IFERROR({lacking},0)>0.000001,{caution},{BLANK})"), looks.CAUTION)

    def _write_built_ships(self) -> None:
        page, types = self.page, self._types
        page.section(say("sheets.built_ships"))
        page.headings("", say("sheets.weight"), *(say(f"sheets.built_{word}") for word in ("low", "high", "yours")), "")
        estimate, band = f"B{page.row}", types["band"]
        figures = f"1*{types['estimate']}", f"{estimate}/{band}", f"{estimate}*{band}", f"B{HEADLINE_ROW}/{estimate}-1"
        contents = [Formula(types["opening"]), *(Formula(f"IFERROR({text},{BLANK})") for text in figures)]
        page.line([*contents, None], looks.LABEL, *[looks.ROUGH_FIGURE] * 3, looks.DIFFERENCE)
        remark = f"IF({types.is_extrapolated},{types['beyond']},{types['held']})"
        page.paragraph(Formula(f"IF(ISNUMBER({estimate}),{remark},{BLANK})", named=True), looks.ASIDE, lines=2)

    def _write_deadweight(self) -> None:
        page, totals = self.page, self._totals
        if totals.deadweight is None:
            return
        page.section(say("sheets.loading"))
        self._mass_headings(say("sheets.condition"), "")
        is_empty = f"COUNT({self._wiring.columns['deadweight'].span('weight')})=0"
        listed = [f"IF({is_empty},{BLANK},{own.text})" for own in _mass(totals.deadweight)]
        page.line([say("sheets.deadweight"), *map(Formula, listed), None], looks.LABEL, looks.FIGURE)
        names = [words("all_aboard"), *(load.label for load in totals.conditions.values())]
        for name, load in zip(names, (totals.deadweight, *totals.conditions.values()), strict=True):
            contents = [f"{words('loaded', name='')}&{name}", *self._loaded(load)]
            shown = (Formula(f'IF(OR({is_empty},{name}=""),{BLANK},{formula})') for formula in contents)
            page.line([*shown, None], looks.LABEL, looks.FIGURE)
        self._caution_on_centres(totals.deadweight)

    def _loaded(self, load: Sums) -> list[str]:
        def both(field: str) -> str:
            return f"({self._totals.lightship[field]}+{load[field]})"

        centres = (
            quotient(both(f"{axis}_moment"), both("weight" if axis == "tcg" else f"{axis}_weight")) for axis in AXES
        )
        return [both("weight"), *centres]

    def _write_balance(self) -> None:
        """As `core.balance`. The displacement and the DWT may each be given or not."""
        page = self.page
        page.section(say("sheets.balance"))

        def figure(label: str, formula: str, total: bool = False) -> str:
            styles = (looks.TOTAL_LABEL, looks.TOTAL_FIGURE) if total else (looks.LABEL, looks.FIGURE)
            return f"B{page.line([say(f'sheets.{label}'), Formula(formula, named=True)], *styles)}"

        def given(label: str, symbol: str) -> str:
            own = self._wiring.symbol(symbol)
            return figure(label, f"IF(ISNUMBER({own}),{own},{NO_VALUE})" if own else NO_VALUE)

        def less(first: str, second: str) -> str:
            return f"IF(ISNUMBER({first}),{first}-{second},{NO_VALUE})"

        available = figure("available", less(given("displacement", "displacement"), f"B{HEADLINE_ROW}"))
        dwt, listed = given("dwt", "DWT"), figure("listed", self._totals.listed)
        figure("surplus", less(available, f"IF(ISNUMBER({dwt}),{dwt},{listed})"), total=True)
        figure("payload_left", f"IF(ISNUMBER({dwt}),{dwt}-{listed},{less(available, listed)})")
        is_heavy = f"MAX({dwt},{listed})-{available}>{ROUNDING}"
        verdicts = [f"IF({is_heavy},{words(f'too_heavy{way}')},{words(f'carries{own}')})" for way, own in _VERDICTS]
        verdict = f"IF(ISNUMBER({available}),IF(ISNUMBER({dwt}),{','.join(verdicts)}),{words('no_displacement')})"
        row = page.paragraph(Formula(verdict), looks.CALM, lines=2)
        page.highlights.append((Area(row, 1, row, 1), f"IFERROR({is_heavy},FALSE)", looks.ALERT))

    def _write_uncertainty(self, uncertainty: Uncertainty, unchanged: str) -> None:
        """These need the engine, so they are withdrawn as soon as any figure changes."""
        page = self.page

        def guarded(*values: float) -> list[Content]:
            return [Formula(f'IF({unchanged},{value!r},"–")') for value in values]

        page.section(say("sheets.uncertainty"))
        self._mass_headings(say("sheets.one_sigma"), "")
        for entry in uncertainty.largest:
            page.line(
                [entry.name, *guarded(entry.weight, entry.lcg, entry.tcg, entry.vcg), None], looks.LABEL, looks.FIGURE
            )
        if uncertainty.own_lcg or uncertainty.own_vcg:
            lcg, vcg = guarded(uncertainty.own_lcg, uncertainty.own_vcg)
            page.line([say("sheets.own_centres"), None, lcg, None, vcg, None], looks.LABEL, looks.FIGURE)
        whole = guarded(uncertainty.weight, uncertainty.lcg, uncertainty.tcg, uncertainty.vcg)
        page.line([say("sheets.all_items"), *whole, None], looks.TOTAL_LABEL, looks.TOTAL_FIGURE)
        page.line(
            [say("sheets.chance"), *guarded(uncertainty.chance_margin_exceeded)], looks.TOTAL_LABEL, looks.TOTAL_SHARE
        )
        basis = '&" "&'.join(map(quoted, uncertainty_notes(uncertainty)))
        page.paragraph(
            Formula(f"IF({unchanged},{basis},{quoted(say('sheets.uncertainty_outdated'))})"), looks.ASIDE, lines=4
        )
