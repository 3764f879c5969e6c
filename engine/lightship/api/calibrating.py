"""Fitting a workbook's structure to parent ships, and typing that Factor into it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy

from lightship.api.calculating import check_suffix
from lightship.basics.files import StrPath
from lightship.basics.findings import Finding, InputError, error
from lightship.basics.saving import rewrite
from lightship.studies.calibration import whole_parents
from lightship.studies.designs import designs_of, of_rows
from lightship.studies.figures import GROUP_PREFIX
from lightship.studies.filling import Template
from lightship.studies.ship_table import ColumnHeading, ShipRow, ShipTable
from lightship.studies.sweeping import Sweeper
from lightship.workbook.opening import opened
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.writing.calculating import calculated

_TEMPLATES_FACTOR = "calibration"
_TRIALS = [0.5, 1.0]


@dataclass(frozen=True)
class WrittenFactor:
    factor: float
    cell: str
    parents: int
    of: str  # what the parents gave: "lightship" or "steel"
    findings: list[Finding]


def write_factor(parents: ShipTable, path: StrPath, output: StrPath) -> WrittenFactor:
    """The hull's Factor with which the workbook, given each parent's particulars, has no bias on them.

    A known lightship is held against the workbook's, with its margins; failing that, a known steel against the
    hull's group.
    """
    with opened(path) as book:
        check_suffix(path, output)
        ship = read_inputs(book).ship
        role = "lightship" if whole_parents(parents, "lightship") else "steel"
        known = whole_parents(parents, role)
        if not (ship.hull and known):
            raise InputError(error("studies.no_factor" if ship.hull else "studies.no_factor__hull"))
        hull = ship.hull
        by_symbol = _TEMPLATES_FACTOR in hull["factor"].text.lower()
        key = _TEMPLATES_FACTOR if by_symbol else f"{hull.symbol or hull.name}.Factor"
        sweeper = Sweeper.of(path)
        designs = designs_of({key: _TRIALS}, [row.values for row, _ in known])
        swept, doubts = sweeper(designs), sweeper.survey(of_rows([row for row, _ in known]))
        if cause := next(filter(None, swept.errors), None):
            raise InputError(error("studies.no_factor__failed", cause=cause))
        weights = swept.figures["lightship_weight" if role == "lightship" else GROUP_PREFIX + hull.group]
        low, high = (weights.reshape(-1, 2) / numpy.array([[weight] for _, weight in known])).mean(axis=0).tolist()
        factor = round(_TRIALS[0] + (1 - low) * (_TRIALS[1] - _TRIALS[0]) / (high - low), 3) if high > low else 0.0
        if factor <= 0:
            raise InputError(error("studies.no_factor__negative", hull["factor"].cell))

        def change(data: bytes) -> tuple[str, bytes]:
            with opened(path, data) as own:
                filling = Template(own).plan([ColumnHeading(key, key, "")])
                (cell,) = filling.fill(own, ShipRow(0, {key: factor}), designs.folder)
                return cell, calculated(own)[1]

        cell, kept = rewrite(path, output, change)
        return WrittenFactor(factor, cell, len(known), role, doubts + kept)
