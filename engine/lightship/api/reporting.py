"""The Word report of a workbook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lightship.basics.files import StrPath
from lightship.report.estimate import read_estimate
from lightship.report.lesson import Lesson, lesson_of
from lightship.ship.results import Results
from lightship.workbook.opening import opened

if TYPE_CHECKING:
    from lightship.report.pictures.canvas import Picture


def lesson_in(path: StrPath) -> Lesson:
    with opened(path) as book:
        return lesson_of(read_estimate(book, path).results)


def report_of(path: StrPath) -> tuple[Results, bytes, dict[str, Picture]]:
    """The results, the document, and its pictures by name."""
    with opened(path) as book:
        estimate = read_estimate(book, path)
        # Matplotlib takes half a second, which a refusal or --help should not wait for.
        from lightship.report.composing import report_document
        from lightship.report.pictures.gallery import draw_pictures

        pictures = draw_pictures(estimate)
        return estimate.results, report_document(estimate, pictures), pictures
