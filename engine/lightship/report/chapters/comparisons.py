"""The estimate beside other structure methods, whole-ship formulas, sister ships and stated figures."""

from __future__ import annotations

from statistics import fmean

from lightship.basics.spelling import excerpt
from lightship.language import say
from lightship.methods.built_ships import BuiltShips
from lightship.methods.catalogue import weakest_evidence
from lightship.methods.working import cautions
from lightship.report.chapters.draft import Manuscript, words
from lightship.report.text import difference, fixed, share, typed
from lightship.report.word.tables import Total
from lightship.ship.results import Alternative, Item

AGREEMENT = 0.005  # a stated weight this near is not listed


def comparisons(draft: Manuscript) -> None:
    results = draft.results
    stated = any(item.stated is not None for item in results.items + results.deadweight_items)
    whole = results.first_estimates or results.sisters
    if results.structure_methods or whole or stated:
        draft.document.heading(say("report.comparisons"))
    if results.structure_methods:
        _write_structure(draft)
    if whole:
        _write_whole_ship(draft)
    if stated:
        _write_stated(draft)


def _write_structure(draft: Manuscript) -> None:
    document, methods, hull = draft.document, draft.results.structure_methods, draft.results.hull
    document.heading(say("report.structure"), 2)
    factor = f" {say('report.structure_factor', name=hull.name, factor=typed(hull.factor))}" if hull else ""
    document.paragraph(say("report.structure_intro") + factor)
    ours = hull.weight if hull else 0.0
    rows = [
        [
            *(entry.title, fixed(entry.working.value), fixed(entry.weight)),
            *(difference(entry.weight, ours), weakest_evidence(step.method for step in entry.working.steps())),
        ]
        for entry in methods
    ]
    weights = [entry.weight for entry in methods]
    if len(weights) > 1:
        mean, spread = fmean(weights), max(weights) - min(weights)
        rows.append([say("sheets.mean"), "", fixed(mean), difference(mean, ours)])
        rows.append([f"{say('sheets.spread')} ({say('report.of_mean', share=share(spread, mean))})", "", fixed(spread)])
    if hull:
        rows.append(Total([say("sheets.ours_named", name=excerpt(hull.name, 100)), "", fixed(ours)]))
    headings = words("sheets", "method", "by_method", "with_factor", "against_ours", "evidence")
    document.table(say("sheets.structure_methods"), headings, rows)
    _write_workings(draft, methods)


def _write_whole_ship(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    document.heading(say("report.whole_ship"), 2)
    draft.remarks("sisters")
    ours = results.lightship.weight
    if built := results.built_ships:
        document.paragraph(_against_built_ships(built, ours))
    others = [(entry.title, entry.weight) for entry in results.first_estimates]
    others += [(sister.name, sister.lightship) for sister in results.sisters]
    rows = [[name, fixed(weight), difference(weight, ours)] for name, weight in others]
    rows.append(Total([say("sheets.ours_named", name=say("layout.lightship")), fixed(ours)]))
    document.table(say("sheets.whole_ship"), words("sheets", "estimate", "weight", "against_ours"), rows)
    _write_workings(draft, results.first_estimates)


def _against_built_ships(built: BuiltShips, weight: float) -> str:
    ours = difference(weight, built.estimate)
    text = say("report.built_ships", count=built.count, ships=built.ship_type.plural, ours=ours, **built.rounded)
    shortest, longest = built.fit.lengths
    # How often the band held says nothing of a ship unlike those measured.
    trust = built.band_sentence if built.in_range else say("report.built_beyond", shortest=shortest, longest=longest)
    return f"{text} {trust}"


def _write_workings(draft: Manuscript, alternatives: list[Alternative]) -> None:
    results = draft.results
    for entry in alternatives:
        if not draft.derivations.is_shown(entry.working):
            draft.document.heading(entry.title, 3)
            draft.derivations.working("", "W", entry.working, say("report.in_comparisons"), {})
            found = cautions(entry.working, results.ship_type, results.symbols)
            draft.alerts(finding for finding in found if finding.code == "out_of_range")


def differs_from_stated(item: Item) -> bool:
    return item.stated is not None and abs(item.weight - item.stated) > AGREEMENT * abs(item.stated)


def _write_stated(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    document.heading(say("report.stated"), 2)
    pairs = [(item, item.stated) for item in results.items + results.deadweight_items if item.stated is not None]
    rows = [
        [item.name, fixed(item.weight), fixed(stated), fixed(item.weight - stated), difference(item.weight, stated)]
        for item, stated in pairs
        if differs_from_stated(item)
    ]
    agreeing = len(pairs) - len(rows)
    document.paragraph(say("report.stated_intro", count=len(pairs), agreeing=agreeing, percent=100 * AGREEMENT))
    if rows:
        headings = words("report", "calculated_t", "stated_t", "difference_t", "difference")
        document.table(say("report.stated_table"), [say("layout.item"), *headings], rows)
