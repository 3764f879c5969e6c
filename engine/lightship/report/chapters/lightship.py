"""Adding up the lightship: moments by group, margins, uncertainty, and the table of all items."""

from __future__ import annotations

from lightship.basics.spelling import excerpt
from lightship.core.margins import Margin, combined, with_group_margins
from lightship.core.mass import AXES, Mass
from lightship.language import say
from lightship.methods.expression import Quantity, Symbol
from lightship.report.chapters.draft import Manuscript, mass_headings, moment_headings, partial_note, words
from lightship.report.chapters.items import by_group
from lightship.report.glossary import numbered
from lightship.report.notation import axis_symbol
from lightship.report.text import Numeral, fixed, typed
from lightship.report.word.tables import Total, WordRow
from lightship.ship.results import Results
from lightship.ship.sensitivity import uncertainty_notes


def margin_cells(results: Results) -> list[str]:
    """The weight that the margins add, and how far they move each centre."""
    pairs = zip(results.items_total.to_dict().values(), results.lightship.to_dict().values(), strict=True)
    return [fixed(None if before is None or after is None else after - before) for before, after in pairs]


def moments(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    total = results.items_total
    document.heading(say("report.moments"))
    rows = [[name, *draft.moment_cells(mass)] for name, mass in results.groups.items()]
    rows.append(Total([say("sheets.items_total"), *draft.moment_cells(total)]))
    document.table(
        say("report.moments"), [say("layout.group"), *moment_headings()], rows, alert=partial_note(results.items)
    )
    document.paragraph(say("sheets.totals_note"), keep_with_next=True)
    for axis, letter, (weight, moment) in zip(AXES, "xyz", total.located(), strict=True):
        if getattr(total, axis) is not None and (axis != "tcg" or moment):
            values = {f"M {letter}": moment, "W": weight}
            draft.derivations.equation(axis_symbol(axis), Symbol(f"M {letter}") / Symbol("W"), values, "m")
    draft.picture("side-view")


def margins(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    document.heading(say("layout.sheet_margins"))
    if not results.margins:
        document.paragraph(say("report.no_margins"))
        return
    document.paragraph(say("sheets.margins_note"))
    draft.remarks("margins")
    rows = [
        [entry.group or say("layout.lightship"), *map(typed, (entry.percent, entry.tonnes, *_shifts(entry).values()))]
        for entry in results.margins
    ]
    headings = words("sheets", "margin_percent", "margin_tonnes", "margin_lcg_shift", "margin_vcg_shift")
    document.table(say("report.margins_table"), [say("layout.applies_to"), *headings], rows)
    document.paragraph(say("report.margin_symbols"), style="Aside")
    stages = [[say("sheets.items_total"), *draft.moment_cells(results.items_total)]]
    groups = dict.fromkeys(entry.group for entry in results.margins if entry.group)
    for group in groups:
        margin, name = combined(results.margins, group), say("sheets.with_margin", name=excerpt(group, 100))
        _write_margin(draft, name, margin, results.groups[group])
        stages.append([name, *draft.moment_cells(margin.apply(results.groups[group]))])
    base = with_group_margins(results.groups, results.margins)
    if groups:
        stages.append([say("sheets.with_group_margins"), *draft.moment_cells(base)])
    _write_margin(draft, say("sheets.lightship"), combined(results.margins, None), base)
    stages.append(Total([say("sheets.lightship"), *draft.moment_cells(results.lightship)]))
    document.table(
        say("sheets.lightship"), [say("report.stage"), *moment_headings()], stages, alert=partial_note(results.items)
    )


def _shifts(margin: Margin) -> dict[str, float]:
    return {"lcg": margin.lcg_shift, "vcg": margin.vcg_shift}


def _write_margin(draft: Manuscript, name: str, margin: Margin, base: Mass) -> None:
    shifts = {axis: shift for axis, shift in _shifts(margin).items() if shift and getattr(base, axis) is not None}
    if not (margin.percent or margin.tonnes or shifts):
        return
    draft.document.paragraph(f"{name}:", keep_with_next=True)
    weight: Quantity = Symbol("W 0")
    if margin.percent:
        weight *= 1 + Symbol("p") / 100
    if margin.tonnes:
        weight += Symbol("δW")
    draft.derivations.equation("W", weight, {"W 0": base.weight, "p": margin.percent, "δW": margin.tonnes}, "t")
    for axis, shift in shifts.items():
        symbol = axis_symbol(axis)
        values = {f"{symbol} 0": getattr(base, axis), f"δ{symbol}": shift}
        draft.derivations.equation(symbol, Symbol(f"{symbol} 0") + Symbol(f"δ{symbol}"), values, "m")


def all_items(draft: Manuscript) -> None:
    document, results = draft.document, draft.results
    bare, whole = results.items_total, results.lightship
    document.heading(say("report.all_items"))
    rows: list[WordRow] = []
    for group, members in by_group(numbered(results.items)).items():
        rows += [[number, item.name, *draft.moment_cells(item.mass)] for number, item in members.items()]
        rows.append(Total(["", say("report.subtotal", name=group), *draft.moment_cells(results.groups[group])]))
    if results.margins:
        added = [None if getattr(whole, axis) is None else whole.moment(axis) - bare.moment(axis) for axis in AXES]
        weight, no_centres = fixed(whole.weight - bare.weight), [Numeral()] * len(AXES)
        rows.append(Total(["", say("sheets.items_total"), *draft.moment_cells(bare)]))
        rows.append(["", say("layout.sheet_margins"), weight, *no_centres, *map(draft.moment, added)])
        document.paragraph(say("report.all_items_margins"), keep_with_next=True)
    rows.append(
        Total(["", say("sheets.lightship" if results.margins else "layout.lightship"), *draft.moment_cells(whole)])
    )
    headings = [say("report.number"), say("layout.item"), *moment_headings()]
    document.table(say("report.all_items_table"), headings, rows, alert=partial_note(results.items))


def uncertainty(draft: Manuscript) -> None:
    document, spread = draft.document, draft.results.uncertainty
    if spread is None:
        return
    document.heading(say("report.uncertainty"))
    chance = 100 * spread.chance_margin_exceeded
    document.paragraph(say("report.uncertainty_intro", weight=spread.weight, margin=spread.margin, chance=chance))
    rows = [[entry.name, *map(fixed, (entry.weight, entry.lcg, entry.tcg, entry.vcg))] for entry in spread.largest]
    if spread.own_lcg or spread.own_vcg:
        rows.append([say("sheets.own_centres"), "", fixed(spread.own_lcg), "", fixed(spread.own_vcg)])
    rows.append(Total([say("sheets.all_items"), *map(fixed, (spread.weight, spread.lcg, spread.tcg, spread.vcg))]))
    note = " ".join([say("report.uncertainty_rows"), *uncertainty_notes(spread)])
    document.table(say("sheets.uncertainty"), [say("sheets.one_sigma"), *mass_headings()], rows, note)
