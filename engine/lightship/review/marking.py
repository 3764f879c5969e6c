"""The marked copy: the user's workbook, with each finding as a note on its coloured cell and on one added sheet."""

from __future__ import annotations

from collections import defaultdict

from lightship.basics.findings import SEVERITIES, Finding
from lightship.language import speaking
from lightship.review.checked import Checked
from lightship.review.copies import Copy
from lightship.review.marks_sheet import write_marks_sheet
from lightship.review.wording import in_full, label_of
from lightship.workbook.own_parts import MARKS, find_page
from lightship.workbook.writing.looks import TINTS
from lightship.xlsx.notes import set_notes
from lightship.xlsx.sheet import Position, Sheet

Marks = dict[Sheet, dict[Position, list[Finding]]]


def marks_on(copy: Copy, checked: Checked) -> Marks:
    """Each cell's findings. Both the cells and their findings come with the gravest first."""
    marks: Marks = defaultdict(lambda: defaultdict(list))
    for finding in sorted(checked.every_finding(), key=lambda finding: SEVERITIES.index(finding.severity)):
        if place := copy.corner(finding.cell):
            marks[place[0]][place[1]].append(finding)
    return marks


def marked(copy: Copy, checked: Checked) -> bytes:
    """The marks of an earlier check are taken off, so that a mended copy can be marked again."""
    styles, marks = copy.book.styles, marks_on(copy, checked)
    tinted = styles.filled_with({colour for pair in TINTS.values() for colour in pair})
    own_sheet = find_page(copy.book, MARKS)
    with speaking(checked.language):
        for sheet in [sheet for sheet in copy.book.sheets if sheet is not own_sheet]:
            for position in [at for at, cell in sheet.cells.items() if cell.style in tinted] if tinted else ():
                sheet.restyle(position, styles.untinted(sheet.style_at(position)))
            for position, findings in marks[sheet].items():
                sheet.restyle(position, styles.tinted(sheet.style_at(position), *TINTS[findings[0].severity]))
            set_notes(sheet, {position: "\n\n".join(map(_note, own)) for position, own in marks[sheet].items()})
        write_marks_sheet(copy, checked)
    return copy.book.to_bytes()


def _note(finding: Finding) -> str:
    return f"{label_of(finding)}: {in_full(finding)} [{finding.code}]"
