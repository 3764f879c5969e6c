"""The whole report, chapter by chapter."""

from __future__ import annotations

from lightship.basics.spelling import excerpt
from lightship.language import say
from lightship.report.chapters import afloat, closing, comparisons, items, lightship, loading, opening, spread
from lightship.report.chapters.draft import Manuscript
from lightship.report.derivations import Derivations
from lightship.report.estimate import Estimate
from lightship.report.outputs import BLANK_SEAL, sealed_parts
from lightship.report.pictures.canvas import Picture
from lightship.report.word.document import Document
from lightship.report.word.package import parts_of, zipped

CHAPTERS = (
    opening.title_page,
    opening.summary,
    opening.particulars,
    items.lightship_items,
    items.accommodation,
    spread.continuous_method,
    comparisons.comparisons,
    lightship.moments,
    lightship.margins,
    lightship.uncertainty,
    spread.weight_curve,
    afloat.centres,
    loading.deadweight,
    loading.balance,
    afloat.floating,
    lightship.all_items,
    closing.findings,
    closing.sources,
)


def report_document(estimate: Estimate, pictures: dict[str, Picture]) -> bytes:
    document = Document()
    draft = Manuscript(estimate, estimate.results, document, Derivations(document, estimate.results), pictures)
    for chapter in CHAPTERS:
        chapter(draft)
    title = f"{say('sheets.summary_title')}: {excerpt(estimate.ship_name, 70)}"
    return zipped(sealed_parts(parts_of(document, title, BLANK_SEAL)))
