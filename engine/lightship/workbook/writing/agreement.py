"""The sheet and Python work everything out independently. A difference must never reach the user as a result."""

from __future__ import annotations

import math
from collections.abc import Iterator

from lightship.basics.findings import Finding, error
from lightship.core.mass import AXES, Mass
from lightship.ship.figures import Figures
from lightship.ship.results import Results
from lightship.workbook.writing.curve import CurveSheet
from lightship.workbook.writing.terms import Wiring
from lightship.workbook.writing.totals import Sums, Totals
from lightship.xlsx.references import Place


def agree(first: float, second: float, scale: float = 1.0) -> bool:
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-9 * scale)


def disagreements(
    wiring: Wiring, figures: Figures, results: Results, totals: Totals, curve: CurveSheet | None
) -> Iterator[Finding]:
    for entry in wiring.ship.entries:
        if entry.kind != "number" and (value := figures.get(entry)) is not None:
            yield from _compared(
                wiring.place(entry), value / (entry.scale if entry.kind == "formula" else 1), entry.cell
            )
    pairs: list[tuple[Sums | None, Mass]] = [
        (totals.lightship, results.lightship),
        (totals.deadweight, results.deadweight),
    ]
    pairs += zip(totals.conditions.values(), (condition.deadweight for condition in results.conditions), strict=False)
    expected = []
    for sums, mass in pairs:
        if sums:
            expected.append((sums.place("weight"), mass.weight))
            expected += [(sums.place(f"{axis}_moment"), mass.moment(axis)) for axis in AXES]
    if curve and results.curve:
        expected += zip(curve.weight_places(), results.curve.weights, strict=True)
    scale = sum(abs(item.weight) for item in results.items + results.deadweight_items)
    for place, value in expected:
        yield from _compared(place, value, place[0].address(*place[1:]), scale)


def _compared(place: Place, value: float, cell: str, scale: float = 1.0) -> Iterator[Finding]:
    found = place[0].value(*place[1:])
    if not isinstance(found, float) or not agree(found, value, scale):
        yield error("input.engines_disagree", cell, sheet=str(found), engine=value)
