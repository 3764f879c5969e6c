"""Checking a file, ours or anyone's. Nothing is written."""

from __future__ import annotations

import os
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path

from lightship.api.hand_ins import SUFFIXES, HandIn
from lightship.basics.files import StrPath
from lightship.basics.findings import Finding, InputError, by_severity, error, internal_error
from lightship.checks import check_estimate
from lightship.importing.audit.auditing import audit
from lightship.importing.survey import survey_file
from lightship.importing.tables.options import Options
from lightship.language import current_language
from lightship.methods.built_ships import built_ships
from lightship.review.checked import Checked
from lightship.review.seeing import seen_in_survey, seen_in_workbook
from lightship.ship.evaluation import completed, evaluate
from lightship.ship.headlines import headlines_of
from lightship.workbook.layout import ITEMS
from lightship.workbook.opening import garbage_collection_paused, opened, results_of
from lightship.workbook.own_parts import CLASS, MARKS, STATE, find_page
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.reading.tables import sheets_named
from lightship.workbook.settings import apply_settings, ship_table
from lightship.workbook.staleness import stale_results
from lightship.xlsx.book import Book


def without_outputs(paths: list[str], *outputs: str | None) -> list[str]:
    """Less the marked copies and the table that an earlier run wrote into a folder that is checked."""
    places = [Path(output).resolve() for output in outputs if output]

    def is_output(path: str) -> bool:
        if any(map(Path(path).resolve().is_relative_to, places)):
            with suppress(InputError), opened(path) as book:
                return bool(find_page(book, MARKS) or find_page(book, CLASS))
        return False

    return [path for path in paths if not is_output(path)] or paths


def check_hand_in(file: HandIn, options: Options) -> Checked:
    if file.fault:
        return Checked(file.name, [file.refusal], current_language(), readable=False)
    return replace(check_file(file.path, options), path=file.name)


def check_file(path: StrPath, options: Options) -> Checked:
    try:
        if Path(path).is_dir():
            raise InputError(error("checks.unreadable_file__no_files", suffixes=", ".join(SUFFIXES)))
        return _check_ours(path, options) or _check_foreign(path, options)
    except InputError as refusal:
        return Checked(str(path), refusal.findings, refusal.language, readable=False)
    except BaseException as cause:  # one file must not stop a whole class's; a panic is no Exception
        if isinstance(cause, KeyboardInterrupt | SystemExit) or os.environ.get("LIGHTSHIP_DEBUG"):
            raise
        return Checked(str(path), [internal_error(cause)], current_language(), readable=False)


def _is_ours(book: Book) -> bool:
    return bool(find_page(book, STATE) or (sheets_named(book, ITEMS) and ship_table(book)))


def _check_ours(path: StrPath, options: Options) -> Checked | None:
    with ExitStack() as stack:
        try:
            book = stack.enter_context(opened(path))
            is_pointed_at = options.sheet or options.columns or options.area or options.total or options.marked
            if is_pointed_at or not _is_ours(book):
                return None
        except InputError:
            return None
        stale: list[Finding] = []
        try:
            inputs = read_inputs(book)
            made = evaluate(inputs.ship)
            stale = stale_results(inputs, made.results)
            results = results_of(book) if apply_settings(book, options.settings) else completed(made, check_estimate)
        except InputError as refusal:
            return Checked(str(path), by_severity(refusal.findings + stale), current_language())
        findings = by_severity(stale + results.findings)
        checked = Checked(str(path), findings, current_language(), results.lightship, built_ships=results.built_ships)
        checked.seen, checked.headlines = seen_in_workbook(inputs, results), headlines_of(results)
        return checked


@garbage_collection_paused()
def _check_foreign(path: StrPath, options: Options) -> Checked:
    survey = survey_file(path, options)
    found = audit(survey)
    built = built_ships(survey.symbols, survey.ship_type)
    checked = Checked(str(path), found.findings, current_language(), survey.lightship, True, found.confirmation, built)
    checked.seen = seen_in_survey(survey, found.findings)
    return checked
