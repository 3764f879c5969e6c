"""The line under each of our sheets' titles that says whether it is current."""

from __future__ import annotations

from lightship.language import say
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.xlsx.addresses import Area
from lightship.xlsx.appearance import set_highlights
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

STATUS_ROW = 3


def write_status(page: OwnPage, problem: str, opening: str = "sheets.outdated") -> None:
    """While the formula `problem` gives a text, the line turns red and all below is struck out. This ends the page."""
    bottom, page.row = page.row, STATUS_ROW
    fine = quoted(say("sheets.current"))
    page.paragraph(Formula(f'IF({problem}="",{fine},{quoted(say(opening) + " ")}&{problem})'), looks.CALM, lines=2)
    # Not `problem` itself: a conditional format that looks at another sheet needs an extension of the schema.
    outdated, width = f"$A${STATUS_ROW}<>{fine}", len(page.widths)
    line, body = Area(STATUS_ROW, 1, STATUS_ROW, width), Area(STATUS_ROW + 1, 1, bottom, width)
    set_highlights(page.sheet, [(line, outdated, looks.ALARM), (body, outdated, looks.OUTDATED), *page.highlights])
    page.finish()
