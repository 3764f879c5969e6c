"""Putting the live workbook together."""

from __future__ import annotations

from lightship.basics.findings import Finding
from lightship.language import say
from lightship.ship.figures import Figures
from lightship.ship.model import CENTRE_UNCERTAINTIES, Row
from lightship.ship.results import Results
from lightship.workbook.own_parts import CHECKS, CURVE, FLOATING, SUMMARY, WORKINGS, banner_cells, own_names
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.naming import symbol_owners
from lightship.workbook.reading.spreadsheet import BookSpreadsheet
from lightship.workbook.writing.agreement import disagreements
from lightship.workbook.writing.alarms import write_alarms
from lightship.workbook.writing.areas import AreaSums, StationRows, area_keys
from lightship.workbook.writing.checks_sheet import write_checks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.comparisons import Comparisons
from lightship.workbook.writing.curve import CurveSheet, LiveCurve, can_be_live
from lightship.workbook.writing.curve_shapes import SHAPE_KEYS, Shapes
from lightship.workbook.writing.floating_sheet import write_floating
from lightship.workbook.writing.in_sight import bring_into_sight, is_from_an_earlier_version
from lightship.workbook.writing.input_rows import helper_keys
from lightship.workbook.writing.item_rows import ItemRows, result_keys
from lightship.workbook.writing.item_status import ItemStatus
from lightship.workbook.writing.long_list import LongList, is_long
from lightship.workbook.writing.method_sheet import MethodSheet
from lightship.workbook.writing.method_table import MethodTable
from lightship.workbook.writing.names import define_names, with_own_names
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.ship_rows import SHIP_KEYS, ShipRows
from lightship.workbook.writing.small_rows import (
    MARGIN_KEYS,
    SISTER_KEYS,
    SPACE_KEYS,
    MarginRows,
    SisterRows,
    SpaceRows,
    sister_ratios,
)
from lightship.workbook.writing.state import State
from lightship.workbook.writing.status import STATUS_ROW, write_status
from lightship.workbook.writing.summary import Summary
from lightship.workbook.writing.terms import Wiring, words
from lightship.workbook.writing.totals import FIELDS, Totals, write_decks
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.charts import Chart
from lightship.xlsx.drawings import place_charts, refresh_chart_caches
from lightship.xlsx.engine.calculator import formula_places
from lightship.xlsx.engine.written import Written
from lightship.xlsx.excel_tables import match_table_headings
from lightship.xlsx.references import Place

_WATCHED = {
    "ship": ("value",),
    "items": ("aft", "fwd", "uncertainty", *CENTRE_UNCERTAINTIES.values(), "stated"),
    "deadweight": ("aft", "fwd"),
    "areas": ("x", "area"),
    "sisters": ("depth", "vcg"),
}
_KEYS = {"ship": SHIP_KEYS, "accommodation": SPACE_KEYS, "margins": MARGIN_KEYS, "sisters": SISTER_KEYS}


class LiveWorkbook:
    """On creation it writes every formula of ours, in memory."""

    def __init__(self, inputs: Inputs, results: Results):
        self.book, self.inputs, self.ship, self._results = inputs.book, inputs, inputs.ship, results
        earlier_names, is_earlier = own_names(self.book), is_from_an_earlier_version(self.book)
        owners = symbol_owners(self.book, self.ship.items + self.ship.deadweight)
        self.columns = {part: self._result_columns(part) for part in inputs.tables}
        bring_into_sight(self.columns, is_earlier)
        self.pages = {kind: OwnPage(self.book, kind) for kind in (SUMMARY, WORKINGS, CURVE, FLOATING, CHECKS)}
        self._state = State(self.book)
        self.wiring = Wiring(inputs, self.columns, self._state)
        self._charts: dict[OwnPage, list[Chart]] = {}
        self._areas_chart: list[Chart] = []
        self._write_workings()
        shapes = self._write_rows(owners)
        write_alarms(self.wiring, self.totals.lightship)
        self._state.watch(self._checksums())
        self._write_curve(shapes)
        self._state.mark()
        self._names = define_names(self.wiring, self.pages[SUMMARY].sheet, earlier_names)
        self._owners = {row.symbol: owner for row, owner in owners.items()}
        self._write_results()
        sheets = [
            *(table.sheet for table in inputs.tables.values()),
            *(page.sheet for page in (*self.pages.values(), self._state.page)),
        ]
        alike = {columns.sheet: columns.alike() for columns in self.columns.values()}
        self._written = Written(with_own_names(self.wiring, self.pages[SUMMARY].sheet), sheets, alike)

    def fits(self, results: Results) -> bool:
        """Whether the formulas would be the same for other results of the same ship."""
        old, new = self._results.curve, results.curve
        is_same_curve = old and new and (len(old.weights), old.padded) == (len(new.weights), new.padded)
        is_live = isinstance(self.curve, LiveCurve) and self._written.can_repeat
        return bool(is_same_curve) and is_live and results.symbols.keys() == self._results.symbols.keys()

    def show(self, results: Results) -> None:
        """Write again what is not a live formula, for results that it `fits`."""
        self._results = results
        self._state.rewind()
        for kind in (SUMMARY, FLOATING, CHECKS):
            self.pages[kind].start()
        self._write_results()

    def _result_columns(self, part: str) -> ResultColumns:
        inputs, is_live = self.inputs, not is_long(self.inputs, part)
        keys = list(area_keys(self.ship) if part == "areas" else _KEYS.get(part) or result_keys(inputs, part, is_live))
        keys += sister_ratios(inputs.tables[part]) if part == "sisters" else ()
        keys += SHAPE_KEYS if part == "items" and is_live and can_be_live(self._results) else ()
        columns = ResultColumns(inputs.tables[part], [*keys, *(helper_keys(inputs, part) if is_live else ())])
        if is_live:
            columns.keep_spare_rows(inputs.formulas)
        return columns

    def _write_workings(self) -> None:
        page, wiring = self.pages[WORKINGS], self.wiring
        page.row = STATUS_ROW + 1
        comparisons = Comparisons(page, wiring)
        self.totals = Totals(page, wiring)
        if "accommodation" in self.columns:
            write_decks(page, wiring)
        self._areas = AreaSums(page, wiring) if "areas" in self.columns else None
        self._methods = MethodSheet(page, wiring)
        comparisons.write(self._methods, self.totals.lightship)

    def _write_rows(self, owners: dict[Row, str]) -> Shapes | None:
        """Ship comes first, and Items last, so that the problem that is shown is a cause and not its effect."""
        wiring, totals, methods, shapes = self.wiring, self.totals, MethodTable(self.wiring, self._methods), None
        ShipRows(wiring, "ship", methods).write(self._results.symbols)
        if self._areas:
            (stations := StationRows(wiring, "areas", methods)).write(self._areas)
            self._areas_chart = [stations.chart(self._areas)] if len(self.ship.stations) > 1 else []
        if "accommodation" in self.columns:
            SpaceRows(wiring, "accommodation", methods).write()
        if "margins" in self.columns:
            MarginRows(wiring, "margins", methods).write()
        if "sisters" in self.columns:
            SisterRows(wiring, "sisters", methods).write(totals.lightship["weight"])
        for part, sums in (("items", totals.items), ("deadweight", totals.deadweight)):
            if sums and is_long(self.inputs, part):
                LongList(wiring, part).write(sums["weight"], self._methods)
            elif sums:
                (rows := ItemRows(wiring, part, methods)).write(sums["weight"])
                ItemStatus(rows).write(owners)
                shapes = Shapes(rows, self._areas) if "shape" in rows.columns.numbers else shapes
        self._state.require(f"1*{totals.lightship['weight']}>0", words("no_lightship"))
        self._methods.finish()
        for columns in self.columns.values():
            for position in banner_cells(columns.table):
                columns.sheet.put(*position, Formula(self._state.banner))
        return shapes

    def _checksums(self) -> list[str]:
        """Figures of which at least one moves when any input does."""
        totals = self.totals
        every_sums = [totals.lightship, *([totals.deadweight] if totals.deadweight and self.ship.deadweight else [])]
        figures = [sums[field] for sums in every_sums for field in FIELDS[:4]]
        figures += [sums["weight"] for sums in (*totals.conditions.values(), *totals.groups.values())]
        figures.append(self.wiring.types.number)
        figures += [sums["lcg_moment"] for sums in totals.conditions.values()] + self.wiring.hull_checksums()
        for part, columns in self.columns.items():
            figures += [
                f"SUM({columns.typed_span(key)})" for key in _WATCHED.get(part, ()) if key in columns.table.columns
            ]
        # The checks name cells, so they are also out of date once the rows are in another order.
        items = self.columns["items"]
        return [
            *figures,
            *[f"SUMPRODUCT({items.span('weight')},{items.span('key')})"] * (not is_long(self.inputs, "items")),
        ]

    def _write_curve(self, shapes: Shapes | None) -> None:
        state, page = self._state, self.pages[CURVE]
        self.curve: CurveSheet | None = None
        if self._results.curve:
            parts = page, self.wiring, self.totals, self._results.curve
            self.curve = LiveCurve(*parts, shapes) if shapes else CurveSheet(*parts)
        else:
            page.row = STATUS_ROW + 2
            page.paragraph(say("sheets.no_curve"))
        self._curve_is_current = is_current = self.curve.write() if self.curve else state.unchanged
        self._charts[page] = [self.curve.chart()] if self.curve else []
        write_status(page, f'IF(AND({state.problem}="",NOT({is_current})),{words("run_calc")},{state.problem})')
        write_status(self.pages[WORKINGS], state.problem)

    def _write_results(self) -> None:
        results, state = self._results, self._state
        summary = Summary(self.pages[SUMMARY], self.wiring, self.totals)
        self._charts[summary.page] = summary.finish(results, self.curve, self._curve_is_current)
        self._charts[self.pages[FLOATING]] = write_floating(self.pages[FLOATING], results.floating, state.unchanged)
        write_checks(self.pages[CHECKS], results.findings, state.unchanged)
        state.finish(self._names, self._owners, summary.banner())

    def calculate(self, figures: Figures) -> list[Finding]:
        """Give every formula its value. Returns where the sheet's figures are not Python's."""
        wiring, spreadsheet = self.wiring, self.ship.spreadsheet
        assert isinstance(spreadsheet, BookSpreadsheet)
        inputs = [table.sheet for table in self.inputs.tables.values()]
        users, calculator = formula_places(self.book), spreadsheet.calculator
        # Ours read the user's formulas on the input sheets; and the user's, on any sheet, may read ours.
        spreadsheet.start(figures.known)
        calculator.store(place for place in users if place[0] in inputs)
        looped: dict[Place, CellValue] = {
            wiring.origins[entry]: figures.get(entry) for entry in wiring.origins if entry in figures.looped
        }
        self._written.calculate(looped | wiring.settled)
        self._state.fix_figures()
        calculator = self.inputs.stored.calculator(self.book)
        calculator.start(lambda at: cell.value if (cell := at[0].cells.get(at[1:])) and cell.ours else KeyError)
        calculator.store(users)
        self._state.note_stored_values(self.inputs.stored, users)
        return list(disagreements(wiring, figures, self._results, self.totals, self.curve))

    def replaced_cells(self) -> list[Finding]:
        return [finding for columns in self.columns.values() for finding in columns.displaced()]

    def to_bytes(self) -> bytes:
        if "areas" in self.columns:
            place_charts(self.columns["areas"].sheet, self._areas_chart, keep_position=True)
        for page, charts in self._charts.items():
            place_charts(page.sheet, charts)
        match_table_headings(self.book)
        refresh_chart_caches(self.book)
        self.book.recalculate_automatically()
        return self.book.to_bytes()
