"""The load case and the weight curve as CSV."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from lightship.basics.csv_output import CsvField, csv_bytes
from lightship.core.weight_curve import WeightCurve
from lightship.language import say
from lightship.report.exports.digits import digits
from lightship.report.exports.load_case import LoadCase


def _csv(rows: Iterable[Sequence[CsvField]], mark: str) -> bytes:
    return csv_bytes(rows, ";" if mark == "," else ",", lambda value: digits(value, mark))


def load_case_csv(case: LoadCase, mark: str) -> bytes:
    keys = ("layout.item", "export.quantity", "export.unit_mass", "sheets.lcg", "sheets.tcg", "sheets.vcg")
    rows: list[Sequence[CsvField]] = [
        [say(key) for key in (*keys, "export.aft", "export.fwd", "layout.group", "layout.note")]
    ]
    for line in case.lightship + case.deadweight:
        mass, quantity = line.mass, line.quantity
        each = mass.weight / quantity if quantity else 0.0
        ends = line.ends or (mass.lcg, mass.lcg)
        rows.append([line.name, quantity, each, mass.lcg, mass.tcg, mass.vcg, *ends, line.group, line.note])
    return _csv(rows, mark)


def curve_csv(curve: WeightCurve, mark: str) -> bytes:
    headings = [say(f"sheets.{key}") for key in ("from", "to", "middle", "weight", "per_metre")]
    rows: list[Sequence[CsvField]] = [
        [*headings, *(f"{name} (t)" for name in (*curve.groups, say("layout.sheet_margins")))]
    ]
    for n, (aft, fwd) in enumerate(pairwise(curve.edges)):
        parts = (weights[n] for weights in (*curve.groups.values(), curve.margins))
        rows.append([aft, fwd, (aft + fwd) / 2, curve.weights[n], curve.weights[n] / (fwd - aft), *parts])
    return _csv(rows, mark)
