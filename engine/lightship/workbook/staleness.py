"""Whether the results stored in a workbook of ours are those of its present inputs."""

from __future__ import annotations

from collections.abc import Iterator
from math import isclose

from lightship.basics.findings import Finding, note, warning
from lightship.core.mass import AXES
from lightship.ship.model import FIGURES
from lightship.ship.results import Results
from lightship.workbook.own_parts import HEADLINE, STATE, SUMMARY, find_page, result_columns, state_rows
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.references import Place

_SAME = 1e-7


def stale_results(inputs: Inputs, results: Results | None) -> list[Finding]:
    """`results` are those of the inputs as they stand, if they can be calculated."""
    book = inputs.book
    if find_page(book, STATE) is None:
        return []
    for (sheet, row, column), fresh in _result_cells(inputs, results) if results else ():
        stored = sheet.value(row, column)
        if isinstance(stored, float) and fresh is not None and not isclose(stored, fresh, rel_tol=_SAME, abs_tol=_SAME):
            return [warning("checks.stale_results", sheet.address(row, column), stored=stored, fresh=fresh)]
    current, unchanged = (next(iter(state_rows(book, label)), (None,))[0] for label in ("current", "unchanged"))
    if current is False:
        return [warning("checks.stale_results__layout")]
    if not isinstance(unchanged, bool):
        is_same = results is not None and _has_the_same_totals(inputs, results)
        return [(note if is_same else warning)("checks.stale_results__unstored")]
    return [] if unchanged else [note("checks.stale_results__checks")]


def _result_cells(inputs: Inputs, results: Results) -> Iterator[tuple[Place, float | None]]:
    for part, items in (("items", results.items), ("deadweight", results.deadweight_items)):
        columns = result_columns(inputs.tables[part]) if items else {}
        for row, item in zip(inputs.ship.rows_of(part), items, strict=True):
            sheet = inputs.tables[part].sheet
            yield from (((sheet, row.number, columns[key]), getattr(item, key)) for key in FIGURES if key in columns)
    if summary := find_page(inputs.book, SUMMARY):
        for position, key in zip(HEADLINE.values(), FIGURES, strict=True):
            yield (summary, *position), getattr(results.lightship, key)


def _has_the_same_totals(inputs: Inputs, results: Results) -> bool:
    masses = [results.lightship, *([results.deadweight] if results.deadweight_items else [])]
    fresh = [figure for mass in masses for figure in (mass.weight, *map(mass.moment, AXES))]
    return all(
        isinstance(kept, float) and isclose(kept, figure, rel_tol=_SAME, abs_tol=_SAME)
        for (_, kept), figure in zip(state_rows(inputs.book, "figure"), fresh, strict=False)
    )
