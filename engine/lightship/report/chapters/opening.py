"""The title page, the summary and the ship's particulars."""

from __future__ import annotations

from collections import Counter
from datetime import date

from lightship import __version__
from lightship.basics.spelling import excerpt
from lightship.language import say
from lightship.methods.catalogue import describe
from lightship.report.chapters.closing import has_assumptions, placeholders
from lightship.report.chapters.draft import Manuscript, mass_cells, mass_headings, partial_note, words
from lightship.report.chapters.lightship import margin_cells
from lightship.report.chapters.loading import verdict
from lightship.report.estimate import NAME_SYMBOLS
from lightship.report.glossary import meaning_of, unit_of
from lightship.report.notation import as_words, symbol_of
from lightship.report.text import share, typed, unit_words
from lightship.report.word.tables import RichCell, Total
from lightship.ship.model import TITLE_SYMBOLS
from lightship.ship.results import Particular


def _credits(draft: Manuscript) -> dict[str, Particular]:
    given = {symbol.lower(): own for symbol, own in draft.results.particulars.items() if isinstance(own.value, str)}
    return {
        role: given[name] for role, names in TITLE_SYMBOLS.items() if role != "name" for name in names if name in given
    }


def title_page(draft: Manuscript) -> None:
    document, estimate = draft.document, draft.estimate
    document.paragraph(say("report.title"), style="Title")
    document.paragraph(excerpt(estimate.ship_name, 200), style="Subtitle")
    for role, entry in _credits(draft).items():
        document.paragraph(say(f"report.by_{role}", name=excerpt(str(entry.value), 200)))
    document.paragraph(say("report.made_from", file=estimate.file_name, version=__version__, date=str(date.today())))
    document.contents()


def summary(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    document.heading(say("sheets.summary"))
    weight, lcg, _, vcg = mass_cells(results.lightship)
    document.paragraph(say("report.headline" if results.margins else "report.headline_bare", weight=weight))
    if results.lightship.lcg is not None and results.lightship.vcg is not None:
        document.paragraph(say("report.headline_centre", lcg=lcg, vcg=vcg))
    if judged := verdict(results.balance):
        document.paragraph(judged, style="Alert" if results.balance.excess else "BodyText")
    if unfilled := placeholders(results):
        document.paragraph(unfilled, style="Alert")
    elif has_assumptions(results):
        document.paragraph(say("report.has_assumptions"))
    counts = Counter(finding.severity for finding in results.findings)
    if counts["error"] or counts["warning"]:
        document.paragraph(say("report.open_count", error=counts["error"], warning=counts["warning"]), style="Alert")
    total = results.items_total
    rows = [[name, *mass_cells(mass), share(mass.weight, total.weight)] for name, mass in results.groups.items()]
    rows.append(Total([say("sheets.items_total"), *mass_cells(total), share(total.weight, total.weight)]))
    if results.margins:
        added = results.lightship.weight - total.weight
        rows.append([say("sheets.margins_added"), *margin_cells(results), share(added, total.weight)])
    rows.append(
        Total([say("sheets.lightship" if results.margins else "layout.lightship"), *mass_cells(results.lightship)])
    )
    headings = [say("layout.group"), *mass_headings(), say("sheets.share")]
    document.table(say("sheets.by_group"), headings, rows, alert=partial_note(results.items))
    draft.picture("breakdown")


def particulars(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    document.heading(say("report.particulars"))
    document.paragraph(say("report.axes"))
    draft.remarks("ship")
    listed = [
        entry
        for entry in results.particulars.values()
        if entry.symbol.lower() not in NAME_SYMBOLS and entry not in _credits(draft).values()
    ]
    if listed:
        headings = [*words("layout", "description", "symbol", "value", "unit"), say("report.origin")]
        assumed = say("report.assumed_note") if any(entry.assumed for entry in listed) else ""
        document.table(say("report.particulars_table"), headings, [_row(draft, entry) for entry in listed], assumed)
    for symbol, source in draft.estimate.derived.items():
        entry = results.particulars[symbol]
        label = meaning_of(entry) or entry.typed or symbol
        draft.derivations.source(label, symbol_of(symbol), source, unit_of(entry), say("report.in_particulars"))


def _row(draft: Manuscript, entry: Particular) -> list[str]:
    if entry.symbol == "ship_type":
        kind = draft.results.ship_type
        return [say("report.ship_type"), "", kind.title if kind else str(entry.value), "", entry.cell]
    value = entry.value if isinstance(entry.value, str) else typed(entry.value)
    origin = f"{entry.cell}, {say('report.assumed')}" if entry.assumed else entry.cell
    # While the value is the template's, so is what the sheet says of it, such as the ships that it was fitted to.
    of_guess = entry.description if entry.assumed and not describe(entry.symbol) else ""
    symbol = RichCell(as_words(symbol_of(entry.symbol)))
    return [of_guess or meaning_of(entry), symbol, value, unit_words(unit_of(entry)), origin]
