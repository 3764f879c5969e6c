"""The centres beside other ships', and how she floats."""

from __future__ import annotations

from statistics import fmean

from lightship.basics.spelling import excerpt
from lightship.checks.centres import real_ships_note, usual_vcg
from lightship.language import say
from lightship.methods import real_centres as real
from lightship.report.chapters.draft import Manuscript, words
from lightship.report.text import fixed
from lightship.ship.model import SISTER_RATIOS

_CONDITIONS_ACROSS = 4


def _ratio(value: float | None, size: float | None) -> str:
    return fixed(value / size if value is not None and size else None)


def centres(draft: Manuscript) -> None:
    results = draft.results
    length, depth, mass = results.symbols.get("Lpp"), results.symbols.get("D"), results.lightship
    radius = results.curve.radius_of_gyration if results.curve else None
    if not length or radius is None:
        return
    rows = [
        [
            say("floating.this_ship"),
            _ratio(mass.vcg, depth),
            _ratio(mass.lcg, length),
            fixed(radius),
            _ratio(radius, length),
        ]
    ]
    if any(results.sister_ratios.values()):
        rows.append(
            [say("floating.sisters"), *(fixed(fmean(own) if own else None) for own in results.sister_ratios.values())]
        )
    note = say("floating.radius_note")
    if usual := usual_vcg(results):
        rows.append([say("floating.real_ships"), _ratio(usual, depth), fixed(real.LCG_SHARE)])
        note += " " + real_ships_note()
    draft.document.table(
        say("floating.centres"), ["", *words("floating", *SISTER_RATIOS, "radius", "radius_ratio")], rows, note
    )


def floating(draft: Manuscript) -> None:
    document, afloat = draft.document, draft.results.floating
    if afloat is None or all(own.draught is None for own in afloat.conditions):
        return
    document.heading(say("sheets.floating_title"))
    document.paragraph(say(f"floating.report_{afloat.basis}"), " ", say("floating.left_out"))
    names, rows = afloat.table()
    for first in range(0, len(names), _CONDITIONS_ACROSS):
        part = slice(first, first + _CONDITIONS_ACROSS)
        cells = [[label, *(fixed(own, 2 if "(m)" in label else 0) for own in values[part])] for label, values in rows]
        document.table(say("sheets.floating_title"), ["", *(excerpt(name, 40) for name in names[part])], cells)
    for statement in afloat.statements():
        document.paragraph(statement)
    draft.picture("bending")
