"""The findings that remain open, and the sources of the methods."""

from __future__ import annotations

from lightship.language import say
from lightship.methods.variables import MAIN_PARTICULARS
from lightship.report.chapters.draft import Manuscript, words
from lightship.report.derivations import source_of
from lightship.report.glossary import meaning_of
from lightship.ship.results import Results

MOST_FINDINGS = 200


def has_assumptions(results: Results) -> bool:
    in_items = any(item.assumed for item in results.items + results.deadweight_items)
    return in_items or any(entry.assumed for entry in results.particulars.values())


def placeholders(results: Results) -> str:
    """The sentence that names the main particulars which are still the template's; empty if none is."""
    main = [entry for entry in results.particulars.values() if entry.assumed and entry.symbol in MAIN_PARTICULARS]
    return say("report.placeholders", names=", ".join(meaning_of(entry).lower() for entry in main)) if main else ""


def findings(draft: Manuscript) -> None:
    document, found = draft.document, draft.results.findings
    document.heading(say("report.findings"))
    if not found:
        document.paragraph(say("sheets.no_findings"))
        return
    document.paragraph(say("report.findings_intro"), keep_with_next=True)
    # These two tell the student how to fill in a template; the reader needs only the fact.
    facts = {"placeholder_particulars": placeholders(draft.results), "assumed_inputs": say("report.has_assumptions")}
    rows = [
        [say(f"general.{entry.severity}"), entry.cell, facts.get(entry.code) or entry.message]
        for entry in found[:MOST_FINDINGS]
    ]
    more = say("report.more_findings", count=len(found) - len(rows)) if len(found) > len(rows) else ""
    document.table(say("report.findings_table"), words("sheets", "severity", "cell", "finding"), rows, more)


def sources(draft: Manuscript) -> None:
    document, methods = draft.document, draft.derivations.methods
    document.heading(say("report.sources"))
    if has_assumptions(draft.results):
        document.paragraph(say("report.assumed_figures"))
    document.paragraph(say("report.own_figures"))
    if methods:
        document.paragraph(say("report.evidence_key"))
        rows = sorted([source_of(method), method.title, method.evidence_text] for method in methods)
        document.table(say("report.sources_table"), words("sheets", "source", "method", "evidence"), rows)
    keys = " ".join(method.source_key for method in methods) + " junco" * bool(draft.results.spaces)
    if books := [author for author in ("alvarino", "junco", "watson") if author in keys]:
        document.paragraph(say("report.books"), keep_with_next=True)
        for author in books:
            document.paragraph(say(f"report.book_{author}"))
