"""Putting the live workbook together."""

from __future__ import annotations

from lightship.findings import Finding
from lightship.language import say
from lightship.ship.figures import Figures
from lightship.ship.model import Entry
from lightship.ship.results import Results
from lightship.workbook.own_parts import CHECKS, CURVE, SUMMARY, WORKINGS, banner_cells, own_names
from lightship.workbook.reading.model import Inputs
from lightship.workbook.reading.spreadsheet import BookSpreadsheet
from lightship.workbook.reading.symbols import needs_own_cell
from lightship.workbook.writing import looks, rows
from lightship.workbook.writing.agreement import disagreements
from lightship.workbook.writing.areas import AreaWorkings, area_keys
from lightship.workbook.writing.checks_sheet import write_checks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.comparisons import Comparisons
from lightship.workbook.writing.curve import CurveSheet
from lightship.workbook.writing.guards import write_guards
from lightship.workbook.writing.item_rows import ItemRows, LiveItemRows, follows_edits, result_keys
from lightship.workbook.writing.item_status import ItemStatus
from lightship.workbook.writing.method_blocks import MethodBlocks
from lightship.workbook.writing.method_table import MethodTable
from lightship.workbook.writing.names import define_names, with_own_names
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.state import State
from lightship.workbook.writing.status import STATUS_ROW, write_status
from lightship.workbook.writing.summary import Summary
from lightship.workbook.writing.terms import Wiring
from lightship.workbook.writing.totals import FIELDS, Totals, write_decks
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.charts import Chart
from lightship.xlsx.drawings import place_charts, refresh_chart_caches
from lightship.xlsx.engine.calculator import formula_places
from lightship.xlsx.engine.written import calculate_written
from lightship.xlsx.excel_tables import match_table_headings
from lightship.xlsx.references import Place


class LiveWorkbook:
    """On creation it writes every formula of ours, in memory."""

    def __init__(self, inputs: Inputs, results: Results):
        self.book, self.inputs, self.ship, self._results = inputs.book, inputs, inputs.ship, results
        earlier_names = own_names(self.book)
        self.columns = {key: ResultColumns(table, self._result_keys(key)) for key, table in inputs.tables.items()}
        self._live_parts = [
            part for part in ("items", "deadweight") if part in inputs.tables and follows_edits(inputs, part)
        ]
        for part in self._live_parts:
            self.columns[part].keep_spare_rows(inputs.formulas)
        self.pages = {kind: OwnPage(self.book, kind) for kind in (SUMMARY, WORKINGS, CURVE, CHECKS)}
        self._state = State(self.book)
        self.wiring = Wiring(inputs, self.columns, self._state.page.sheet)
        self._blocks = MethodBlocks(self.pages[WORKINGS], self.wiring)
        self._areas = AreaWorkings(self.wiring) if len(self.ship.stations) > 1 else None
        self.totals = self._write_workings()
        self._tests = self._write_rows()
        self._state.watch(self._checksums())
        self.curve: CurveSheet | None = None
        self._charts: dict[OwnPage, list[Chart]] = {}
        self._write_results(define_names(self.wiring, self.pages[SUMMARY].sheet, earlier_names))

    def _result_keys(self, sheet: str) -> list[str]:
        ship = self.ship
        if sheet != "items" and not ship.rows_of(sheet):
            return []
        if sheet == "ship":
            return ["used"] if any(needs_own_cell(row["value"]) for row in ship.particulars) else []
        if sheet in ("items", "deadweight"):
            return result_keys(self.inputs, sheet)
        by_sheet = {"accommodation": rows.SPACE_KEYS, "areas": area_keys(ship)}
        return list(by_sheet.get(sheet, ()))

    def _method_entries(self) -> list[tuple[str, Entry]]:
        ship = self.ship
        every_row = ship.particulars + ship.items + ship.deadweight + ship.margins
        return [(row.name, entry) for row in every_row for entry in row.entries.values() if entry.uses]

    def _write_workings(self) -> Totals:
        page, wiring = self.pages[WORKINGS], self.wiring
        page.row = STATUS_ROW + 1
        comparisons = Comparisons(page, wiring)
        if self.ship.spaces:
            write_decks(page, wiring)
        blocks, entries = self._blocks, self._method_entries()
        if entries or comparisons.steel or comparisons.whole:
            page.section(say("sheets.methods"))
            page.paragraph(say("methods.evidence_key"), looks.ASIDE)
        wiring.origins |= blocks.write(entries)
        comparisons.write_methods(blocks)
        totals = Totals(page, wiring)
        comparisons.write(self.columns["items"], totals.lightship)
        return totals

    def _write_rows(self) -> list[str]:
        """Returns the tests, each true while the input sheets need no calc."""
        wiring, methods = self.wiring, MethodTable(self.wiring, self._blocks)
        rows.write_particulars(wiring)
        if self.ship.spaces:
            rows.write_spaces(wiring)
        tests = [f"ISNUMBER({wiring.types.number})", f"ISNUMBER({self.totals.lightship['weight']})"]
        for part, sums in (("items", self.totals.items), ("deadweight", self.totals.deadweight)):
            if sums and part in self._live_parts:
                (item_rows := LiveItemRows(wiring, part, sums["weight"], methods)).write()
                status = ItemStatus(item_rows)
                tests += status.write() + self._state.cap(status.signs_of_a_total())
            elif sums:
                ItemRows(wiring, part, sums["weight"]).write()
        for part, columns in self.columns.items():
            tests += [] if part in self._live_parts else write_guards(wiring, columns)
            for position in banner_cells(columns.table):
                columns.sheet.put(*position, Formula(self._state.banner))
        return tests

    def _checksums(self) -> list[str]:
        """Figures of which at least one moves when any input does."""
        totals = self.totals
        every_sums = [totals.lightship, *([totals.deadweight] if totals.deadweight else [])]
        figures = [sums[field] for sums in every_sums for field in FIELDS[:4]]
        figures += [sums["weight"] for sums in totals.conditions.values()]
        figures += [
            self.wiring.types.number,
            *(f"SUM({self.columns[part].span('state')})" for part in self._live_parts),
        ]
        for key, table in self.inputs.tables.items():
            for name in {"ship": ("value",), "items": ("aft", "fwd", "uncertainty", "stated")}.get(key, ()):
                if name in table.columns and table.rows:
                    figures.append(f"SUM({table.sheet.span(table.heading_row, table.rows[-1], table.columns[name])})")
        return figures

    def _write_results(self, names: list[str]) -> None:
        results = self._results
        page, chart, curve_current = self.pages[CURVE], None, self._state.current
        if results.curve:
            self.curve = CurveSheet(page, self.wiring, self.totals, results.curve, results.spreads)
            row = page.line(
                [say("sheets.curve_sound"), Formula(f"IF(IFERROR({self.curve.soundness()},FALSE),1,0)")],
                looks.LABEL,
                looks.WHOLE,
            )
            curve_current = f"AND({curve_current},{page.sheet.reference(row, 2)}=1)"
            chart = self.curve.chart()
        else:
            page.row = STATUS_ROW + 2
            page.paragraph(say("sheets.no_curve"))
        self._charts[page] = [chart] if chart else []
        summary = Summary(self.pages[SUMMARY], self.wiring, self.totals)
        self._charts[summary.page] = summary.finish(results, self._state, chart, curve_current)
        write_status(page, curve_current)
        write_status(self.pages[WORKINGS], self._state.current)
        write_checks(self.pages[CHECKS], results.findings, self._state.unchanged)
        self._state.finish(self._tests, names, summary.banner())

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
        pages = [page.sheet for page in (*self.pages.values(), self._state.page)]
        calculate_written(with_own_names(wiring, self.pages[SUMMARY].sheet), [*inputs, *pages], looped | wiring.settled)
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
            place_charts(self.columns["areas"].sheet, [self._areas.chart()] if self._areas else [], keep_position=True)
        for page, charts in self._charts.items():
            place_charts(page.sheet, charts)
        match_table_headings(self.book)
        refresh_chart_caches(self.book)
        self.book.recalculate_automatically()
        return self.book.to_bytes()
