"""The sheet that a marked copy gains: the lightship as stated and as corrected, and the findings with links."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from lightship.core.mass import Mass
from lightship.language import say
from lightship.review.checked import Checked
from lightship.review.copies import Copy
from lightship.review.wording import headline_of, in_full, kind_of
from lightship.workbook.own_parts import MARKS
from lightship.workbook.writing import looks
from lightship.workbook.writing.checks_sheet import MAX_LISTED
from lightship.workbook.writing.page import OwnPage
from lightship.xlsx.addresses import Area
from lightship.xlsx.appearance import open_at, set_links
from lightship.xlsx.sheet import Position, Sheet

_FIGURES = ("weight", "lcg", "vcg")

Figures = tuple[str, list[float | None]]


def lightships(checked: Checked) -> list[Figures]:
    """The weight, LCG and VCG as the file states them, and as they come out; each with its label."""

    def row(label: str, mass: Mass) -> Figures:
        return label, [getattr(mass, key) for key in _FIGURES]

    reading, mass = checked.reading, checked.lightship
    if not mass:
        return []
    if not reading:
        return [row(say("sheets.lightship"), mass)]
    stated = [reading.stated, *map(reading.stated_centres.get, _FIGURES[1:])]
    label = say("review.as_stated", cell=reading.cell) if reading.cell else say("review.not_stated")
    is_added_up = len(checked.seen.items) + len(checked.seen.margins) > 1
    return [(label, stated), row(say("review.as_corrected" if is_added_up else "review.as_read"), mass)]


def write_marks_sheet(copy: Copy, checked: Checked) -> None:
    page = OwnPage(copy.book, MARKS)
    page.paragraph(say("review.marks_of", name=Path(checked.path).name))
    if copy.remark:
        page.paragraph(say(f"review.{copy.remark}"))
    headline = headline_of(checked)
    page.paragraph(headline.text, replace(looks.TO_DO[headline.tone], size=14))
    if headline.tone == "question":
        page.paragraph(say("review.how_to_answer"))
    page.section(say("layout.lightship"))
    if rows := lightships(checked):
        page.headings("", *(say(f"sheets.{key}") for key in _FIGURES))
        for label, figures in rows:
            page.line([label, *("–" if value is None else value for value in figures)], looks.LABEL, looks.FIGURE)
    page.paragraph(say(f"review.{checked.verdict}"), looks.RESULT_LABEL)
    for text in checked.grounds():
        page.paragraph(text)
    if checked.comparison:
        page.paragraph(checked.comparison)
    set_links(page.sheet, _write_findings(page, copy, checked))
    page.finish()
    open_at(page.sheet)


def _write_findings(page: OwnPage, copy: Copy, checked: Checked) -> dict[Position, str]:
    """Returns each link's place and target."""
    page.section(say("review.findings"))
    findings, links = checked.every_finding(), {}
    if not findings:
        page.paragraph(say("sheets.no_findings"))
        return {}
    page.spanning([say(f"sheets.{word}") for word in ("cell", "severity", "finding", "code")], 2, *[looks.HEADING] * 4)
    for finding in findings[:MAX_LISTED]:
        place, cell = copy.find(finding.cell), finding.cell
        if place:
            cells = str(place[1]).replace("$", "")
            cell, links[page.row, 1] = f"{place[0].name}!{cells}", place[0].prefix + cells
            cell += f" ({say('review.hidden')})" * _is_hidden(*place)
        texts = [cell, say(f"general.{kind_of(finding)}"), in_full(finding), finding.code]
        styles = looks.LINK if place else looks.LABEL, looks.TINTED[finding.severity], looks.LABEL, looks.CODE
        page.spanning(texts, 2, *styles)
    if len(findings) > MAX_LISTED:
        page.paragraph(say("review.more_findings", count=len(findings) - MAX_LISTED))
    return links


def _is_hidden(sheet: Sheet, area: Area) -> bool:
    return sheet.hidden or area.top in sheet.hidden_rows or sheet.is_hidden(area.left)
