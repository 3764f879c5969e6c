"""The imported workbook, with a sheet that records how the source was read and what was found in it."""

from __future__ import annotations

import math
from itertools import count

from lightship.basics.findings import Finding, InputError, error
from lightship.importing.audit.auditing import Audit
from lightship.importing.describing import description, lightship_text
from lightship.importing.survey import Survey
from lightship.language import current_language, say, speaking
from lightship.ship.results import Results
from lightship.workbook.building.builder import add_input_sheets, build_workbook
from lightship.workbook.building.draft import Draft
from lightship.workbook.writing import looks
from lightship.workbook.writing.calculating import calculated
from lightship.workbook.writing.checks_sheet import MAX_LISTED
from lightship.xlsx.addresses import Area
from lightship.xlsx.appearance import set_column, set_merges, set_up_new_sheet
from lightship.xlsx.book import Book
from lightship.xlsx.fitting import lines_needed, row_height

_WIDTHS = (10, 22, 100, 24)


def imported_workbook(
    draft: Draft, survey: Survey, audit: Audit, own: Book | None = None
) -> tuple[Results | None, bytes]:
    """Our sheets are added to the user's `own` workbook, if it is given.

    A workbook with no lightship cannot be calculated yet, and has no results.
    """
    with speaking(current_language()):
        book = add_input_sheets(own, draft) if own else Book(build_workbook(draft))
        _record(
            book,
            survey.name,
            [*description(survey), lightship_text(survey.lightship, audit.confirmation)],
            audit.findings,
        )
        if not survey.lightship:
            return None, book.to_bytes()
        results, data = calculated(book)
        if own and not math.isclose(results.lightship.weight, survey.lightship.weight, rel_tol=1e-7):
            raise InputError(
                error(
                    "importing.bad_option__link_differs", read=survey.lightship.weight, linked=results.lightship.weight
                )
            )
        return results, data


def _record(book: Book, name: str, lines: list[str], findings: list[Finding]) -> None:
    """It is a sheet of the user's own, so later calculations leave it alone."""
    titles = (say("importing.sheet") + (f" {n}" if n > 1 else "") for n in count(1))
    sheet = book.add_sheet(next(title for title in titles if not book.has_tab(title)))
    set_up_new_sheet(sheet, looks.SLATE, landscape=True, one_page=False)
    sheet.put(1, 1, say("importing.sheet_title", name=name), looks.TITLE)
    lines = lines[-MAX_LISTED:]
    for row, text in enumerate(lines, 3):
        sheet.put(row, 1, text, looks.LABEL)
        sheet.row_heights[row] = row_height(lines_needed(text, sum(_WIDTHS)))
    set_merges(sheet, [Area(row, 1, row, len(_WIDTHS)) for row in range(3, len(lines) + 3)])
    top = len(lines) + 4
    for column, word in enumerate(("severity", "cell", "finding", "code"), 1):
        sheet.put(top, column, say(f"sheets.{word}"), looks.HEADING)
    for row, finding in enumerate(findings[:MAX_LISTED], top + 1):
        sheet.put(row, 1, say(f"general.{finding.severity}"), looks.SEVERITY[finding.severity])
        for column, text in enumerate((finding.cell, finding.message, finding.code), 2):
            sheet.put(row, column, text, looks.LABEL)
        sheet.row_heights[row] = row_height(max(map(lines_needed, (finding.cell, finding.message), _WIDTHS[1:])))
    for column, width in enumerate(_WIDTHS, 1):
        set_column(sheet, column, width)
