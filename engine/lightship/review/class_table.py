"""The tutor's table: a line for each file, and on a second sheet all their findings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lightship.basics.spelling import excerpt
from lightship.language import say
from lightship.review.checked import Checked
from lightship.review.wording import headline_of, in_full, in_two_parts, kind_of
from lightship.workbook.own_parts import CLASS, CLASS_FINDINGS
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.xlsx.appearance import set_filter
from lightship.xlsx.book import Book

_MOST_NAMED = 3  # of a file's findings, in its line
_MOST_LISTED = 200  # of a file's findings, on the second sheet


@dataclass
class Distance:
    """From what built ships suggest, as a fraction; and whether that is usual, or why it is not known."""

    share: float | None
    remark: str


def distance_of(file: Checked) -> Distance:
    built, mass = file.built_ships, file.lightship
    if not (built and mass):
        return Distance(None, file.no_comparison if mass else "")
    key = "band_beyond" if not built.in_range else "band_in" if built.low <= mass.weight <= built.high else "band_out"
    return Distance(float(mass.weight / built.estimate - 1), say(f"review.{key}"))


def class_key(files: Iterable[Checked]) -> str:
    """How to read the table, and how often the band held for each type of ship in it."""
    bands = dict.fromkeys(file.built_ships.band_sentence for file in files if file.built_ships)
    return " ".join([say("review.class_key"), *bands])


def gravest(file: Checked) -> list[str]:
    """The opening sentence of its first few errors and warnings."""
    grave = [finding for finding in file.findings if finding.severity != "note"]
    lines = [
        f"{finding.cell}: " * bool(finding.cell) + excerpt(in_two_parts(finding)[0], 150)
        for finding in grave[:_MOST_NAMED]
    ]
    return lines + [say("review.and_more", count=len(grave) - _MOST_NAMED)] * (len(grave) > _MOST_NAMED)


def class_table(files: Sequence[Checked], passed_over: Sequence[str]) -> bytes:
    """`passed_over` names the folder's other files, among which may be a student's only one."""
    book = Book.blank()
    _write_files(OwnPage(book, CLASS), files, passed_over)
    _write_findings(OwnPage(book, CLASS_FINDINGS), files)
    return book.to_bytes()


def _write_files(page: OwnPage, files: Sequence[Checked], passed_over: Sequence[str]) -> None:
    page.paragraph(class_key(files), looks.ASIDE)
    keys = (
        *(
            "checks.file",
            "review.to_do",
            "review.lightship_t",
            "sheets.lcg",
            "sheets.vcg",
            "review.stated_t",
            "review.is_confirmed",
        ),
        *("review.distance", "review.band", "checks.errors", "checks.warnings", "review.findings"),
    )
    top = page.line(list(map(say, keys)), looks.HEADING, looks.COLUMN_TITLE)
    for file in files:
        mass, distance = file.lightship, distance_of(file)
        figures = (mass.weight, mass.lcg, mass.vcg) if mass else (None, None, None)
        stated, verdict = file.reading.stated if file.reading else None, say(f"review.{file.verdict}")
        counts, headline = (file.count("error"), file.count("warning")), headline_of(file)
        page.line(
            [
                file.path,
                headline.text,
                *figures,
                stated,
                verdict,
                distance.share,
                distance.remark,
                *counts,
                "\n".join(gravest(file)),
            ],
            *(looks.LABEL, looks.TO_DO[headline.tone], *[looks.FIGURE] * 4, looks.INSET, looks.DIFFERENCE, looks.INSET),
            *(looks.COUNT, looks.COUNT, looks.LABEL),
        )
    set_filter(page.sheet, top, page.row - 1, len(keys))
    if passed_over:
        page.row += 1
        page.paragraph(say("review.passed_over", names=excerpt(", ".join(passed_over), 3000)))
    page.finish()


def _write_findings(page: OwnPage, files: Sequence[Checked]) -> None:
    page.row += 1
    keys = ("checks.file", "sheets.severity", "sheets.cell", "sheets.finding", "sheets.code")
    top = page.line(list(map(say, keys)), looks.HEADING)
    for file in files:
        for finding in file.findings[:_MOST_LISTED]:
            texts = [file.path, say(f"general.{kind_of(finding)}"), finding.cell, in_full(finding), finding.code]
            page.line(texts, looks.LABEL, looks.TINTED[finding.severity], looks.LABEL, looks.LABEL, looks.CODE)
        if (more := len(file.findings) - _MOST_LISTED) > 0:
            page.line([file.path, "", "", say("review.more_findings", count=more), ""], looks.LABEL)
    set_filter(page.sheet, top, page.row - 1, len(keys))
    page.finish()
