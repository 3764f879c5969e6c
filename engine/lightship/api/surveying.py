"""Reading someone's file, with what must be said of a report's unread parts."""

from __future__ import annotations

from pathlib import Path

from lightship.files import StrPath
from lightship.findings import InputError, concerning
from lightship.importing.formats.document import placed, unread_parts
from lightship.importing.formats.opening import Grid, read_grids
from lightship.importing.survey import Survey, survey_grids
from lightship.importing.tables.options import Options


def surveyed(path: StrPath, options: Options) -> tuple[Survey, list[Grid]]:
    """The survey, and the grids that it was made from. Raises InputError."""
    with concerning(path):
        grids = read_grids(path)
        try:
            survey = survey_grids(grids, options, Path(path).name)
        except InputError as refusal:
            has_weights = all(finding.code != "no_table" for finding in refusal.findings)
            raise InputError(placed(refusal.findings + unread_parts(grids, has_weights), grids)) from None
    survey.findings += unread_parts(grids, survey.lightship is not None)
    return survey, grids
