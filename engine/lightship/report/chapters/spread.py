"""Weight along the length: the continuous method, and the weight curve."""

from __future__ import annotations

from itertools import pairwise
from math import fsum

from lightship.basics.spelling import excerpt
from lightship.core.section_areas import AreaCurve
from lightship.language import say
from lightship.methods.expression import Symbol
from lightship.report.chapters.draft import Manuscript, words
from lightship.report.notation import as_math, axis_symbol
from lightship.report.text import fixed, typed
from lightship.report.word import omml
from lightship.report.word.tables import Total
from lightship.ship.results import Item

MOST_ROWS = 100  # a longer table of strips shows only its two ends


def continuous_method(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    if results.areas is None:
        return
    followers: dict[str, Item] = {}
    for item in [*filter(None, [results.hull]), *results.items, *results.deadweight_items]:
        if item.sources["lcg"].kind == "section_areas":
            followers.setdefault(item.sources["lcg"].option, item)
    document.heading(say("report.continuous"))
    document.paragraph(say("report.continuous_intro", largest=typed(max(results.areas.areas))), keep_with_next=True)
    _write_definitions(draft)
    draft.remarks("areas")
    draft.picture("section-areas")
    if not followers:
        document.paragraph(say("report.areas_unused", lcg=results.areas.centroid()))
    for rule, item in followers.items():
        _write_rule(draft, results.areas, rule, item)


def _write_definitions(draft: Manuscript) -> None:
    x, equals, times = omml.plain("x"), omml.plain("="), omml.plain("⋅")
    ratio = omml.fraction(omml.plain("A") + omml.bracketed(x), as_math("A m"))
    dx = omml.upright("\u00a0d") + x
    draft.document.equation(omml.plain("w") + omml.bracketed(x) + equals + as_math("w 0") + times + ratio, True)
    draft.document.equation(omml.plain("I") + equals + omml.integral(ratio + dx), True)
    draft.document.equation(omml.plain("M") + equals + omml.integral(x + times + ratio + dx))


def _write_rule(draft: Manuscript, areas: AreaCurve, rule: str, item: Item) -> None:
    document, pieces = draft.document, areas.pieces(rule)
    integral, moment = areas.integral(rule), fsum(piece.moment for piece in pieces)
    values, peak = {"W": item.weight, "I": integral, "M": moment}, item.weight / integral
    document.paragraph(say(f"report.rule_{rule}"), " ", say("report.spread_item", name=item.name), keep_with_next=True)
    draft.derivations.equation("w 0", Symbol("W") / Symbol("I"), values, "t/m")
    draft.derivations.equation(axis_symbol("lcg"), Symbol("M") / Symbol("I"), values, "m")
    rows: list[list[str]] = [
        [
            *(fixed(piece.aft), fixed(piece.fwd), fixed(piece.at_aft * max(areas.areas)), fixed(piece.at_aft, 4)),
            *(fixed(piece.weight, 4), fixed(piece.moment), fixed(peak * piece.at_aft), fixed(peak * piece.weight)),
        ]
        for piece in pieces
    ]
    note = say("report.strips_note")
    if len(rows) > MOST_ROWS:
        note += " " + say("report.strips_cut", count=len(rows))
        rows[20:-20] = [["…"] * len(rows[0])]
    rows.append(Total([say("sheets.total"), "", "", "", fixed(integral, 4), fixed(moment), "", fixed(item.weight)]))
    headings = [*words("sheets", "from", "to"), "A (m²)", "A/Am", "I (m)", "M (m²)", "w (t/m)", say("sheets.weight")]
    document.table(say("report.strips", name=excerpt(item.name, 100)), headings, rows, note)


def weight_curve(draft: Manuscript) -> None:
    document, curve = draft.document, draft.results.curve
    if curve is None:
        return
    document.heading(say("sheets.curve_title"))
    document.paragraph(say("report.curve_intro"))
    if draft.results.margins:
        document.paragraph(say("report.curve_margins"))
    draft.picture("weight-curve")
    rows: list[list[str]] = []
    moments = []
    for (aft, fwd), weight in zip(pairwise(curve.edges), curve.weights, strict=True):
        middle = (aft + fwd) / 2
        moments.append(weight * middle)
        rows.append([*map(fixed, (aft, fwd, middle, weight / (fwd - aft), weight)), draft.moment(moments[-1])])
    whole, moment = fsum(curve.weights), fsum(moments)
    rows.append(Total([say("sheets.total"), "", fixed(moment / whole), "", fixed(whole), draft.moment(moment)]))
    headings = words("sheets", "from", "to", "middle", "per_metre", "weight", "lcg_moment")
    document.table(say("report.curve_table"), headings, rows)
