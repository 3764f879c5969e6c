"""Solving a workbook for its balance."""

from __future__ import annotations

from lightship.api.calculating import calculate, check_suffix
from lightship.basics.files import StrPath
from lightship.basics.findings import by_severity
from lightship.checks import check_estimate
from lightship.language import current_language
from lightship.methods.spanish_names import in_english
from lightship.ship.evaluation import completed, evaluate
from lightship.ship.results import Results
from lightship.studies.left_behind import left_behind
from lightship.studies.solving import balancing_value
from lightship.studies.sweeping import Sweeper
from lightship.workbook.opening import opened
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.settings import Settings, apply_settings


def solve(path: StrPath, symbol: str, values: Settings, output: StrPath | None) -> tuple[str, float, Results]:
    """The symbol as the workbook spells it, its value at which the surplus is zero, and the results with that."""
    with opened(path) as book:
        check_suffix(path, output or path)
        apply_settings(book, values)
        ship = read_inputs(book).ship
        now = completed(evaluate(ship), check_estimate)
        if symbol.lower() not in map(str.lower, now.particulars):
            symbol = in_english(symbol)
        value = balancing_value(Sweeper(path, book.to_bytes(), current_language()), ship, now, symbol)
        name = next(own for own in now.particulars if own.lower() == symbol.lower())
        others = {key: own for key, own in values.items() if key.lower() != name.lower()}
        results = calculate(path, output=output, values={**others, name: value})
        results.findings = by_severity(results.findings + left_behind(ship, [name]))
        return name, value, results
