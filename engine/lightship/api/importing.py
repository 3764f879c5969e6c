"""Importing a file: reading it, checking it, and writing a workbook of ours."""

from __future__ import annotations

import os
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from lightship.api.calculating import check_suffix
from lightship.basics.files import StrPath, read_bytes, refuse_input, require_suffix
from lightship.basics.findings import InputError, by_severity, concerning, error
from lightship.basics.saving import write_output
from lightship.importing.audit.auditing import Audit, audit
from lightship.importing.audit.folding import folded, questions_first
from lightship.importing.drafting import Drafter
from lightship.importing.recording import imported_workbook
from lightship.importing.survey import Survey, survey_file
from lightship.importing.tables.options import Options
from lightship.ship.results import Results
from lightship.workbook.opening import garbage_collection_paused
from lightship.xlsx.book import Book


@dataclass
class Imported:
    survey: Survey
    audit: Audit
    results: Results | None
    output: str


@garbage_collection_paused()
def import_file(path: StrPath, options: Options, output: str | None = None, link: bool = False) -> Imported:
    output = _output(path, output, link)
    survey = survey_file(path, options)
    with concerning(path):
        own = _own_workbook(path) if link else None
        found, drafter = audit(survey), Drafter(survey, options.origin, own)
        draft = drafter.draft(found.findings)
        said = {finding.code for finding in found.findings}
        drafter.findings = [own for own in drafter.findings if own.code != "missing_length" or own.code not in said]
        found.findings = [*chain(*questions_first(by_severity(found.findings + folded(drafter.findings))))]
        results, data = imported_workbook(draft, survey, found, own)
    found.findings += write_output(output, data)
    return Imported(survey, found, results, output)


def _own_workbook(path: StrPath) -> Book:
    try:
        return Book(read_bytes(path))
    except InputError:
        raise InputError(error("importing.bad_option__link")) from None


def _output(source: StrPath, typed: str | None, link: bool) -> str:
    """If none is typed, the first name beside the source that no file has."""
    file = Path(source)
    if typed is None:
        suffix = ".xlsm" if link and file.suffix.lower() == ".xlsm" else ".xlsx"
        names = (file.parent / f"{file.stem}-lightship{f'-{n}' if n > 1 else ''}{suffix}" for n in count(1))
        return str(next(name for name in names if not os.path.lexists(name)))
    refuse_input(typed, source)
    if link:
        check_suffix(source, typed)
    else:
        require_suffix(typed, ".xlsx")
    return typed
