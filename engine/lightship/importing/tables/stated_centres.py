"""Results written under a table, such as "LCG  12.3" or "KG = 5,1 m"."""

from __future__ import annotations

import re

from lightship.core.mass import AXES
from lightship.importing.tables.figures import Figure, Spelled, spelled
from lightship.importing.tables.headings import read_heading
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.model import Line
from lightship.importing.tables.page import Page
from lightship.importing.tables.units import LENGTH_UNITS, unit_called, unit_in, unit_opening
from lightship.vocabulary import is_just, mentions, plain, without
from lightship.vocabulary.labels import label_of
from lightship.xlsx.sheet import Position

_ASSIGNMENT = re.compile(r"([^\d=:;,]+?)\s*[=:]\s*([-−]?\d[\d.,]*\d|\d)\s*(?=(.{0,30}))(?:(?:[mc]?m|ft|in)\b)?")
_ABOUT_A_CENTRE = (
    *("heading.lcg", "heading.tcg", "heading.vcg", "heading.centre", "heading.along", "heading.across", "heading.up"),
    *(
        "heading.weight",
        "heading.base",
        "row.filler",
        "row.total",
        "row.lightship",
        "row.margin",
        "row.with",
        "row.without",
    ),
    *(
        "item.steel",
        "item.machinery",
        "item.outfit",
        "item.accommodation",
        "row.gravity",
        "origin.measured",
        "origin.ap",
    ),
    *("origin.midships", "standing.final", "standing.own", "heading.aft", "heading.fwd"),
)
_TELLING = ("heading.lcg", "heading.tcg", "heading.vcg", "heading.centre", "row.kg")


def axis_labelled(label: str) -> str:
    """The centre that a label such as "LCG from AP" gives, if any."""
    if not mentions(label, *_TELLING) or without(label, *_ABOUT_A_CENTRE) or _is_a_margin(label):
        return ""
    role = read_heading(label).role
    role = "vcg" if plain(label).startswith("kg ") and role not in AXES else role
    return role if role in AXES and label.strip("()[] ") not in ("kg", "Kg") else ""


def _is_a_margin(label: str) -> bool:
    """True for "VCG margin", which is a shift; false for "VCG with margin"."""
    return label_of(label) == "margin" or plain(label).startswith(("marg", "marx"))


def stated_centres(line: Line, layout: Layout, unit: str) -> list[tuple[str, Figure]]:
    page, found = line.page, []
    cells = list(page.cells(line.row, layout.left, layout.right + 1))
    for n, column in enumerate(cells):
        text = page.text(line.row, column)
        if not mentions(text, *_TELLING):
            continue
        pairs = [
            (label, spelled(f"{digits} {unit_opening(rest)}"), column)
            for label, digits, rest in _ASSIGNMENT.findall(text[:300])
        ]
        after = next((other for other in cells[n + 1 :] if page.text(line.row, other) != "="), None)
        if not pairs and after:
            pairs = [(text, spelled(page.value(line.row, after)), after)]
        for label, number, place in pairs:
            if number and (axis := axis_labelled(label)):
                beside = unit_in(unit_called(page.text(line.row, place + 1)), LENGTH_UNITS)
                scale = LENGTH_UNITS.get(number.unit or beside or read_heading(label).unit or unit, 1.0)
                found.append((axis, centre_figure(page, number, (line.row, place), scale)))
    return found


def centre_figure(page: Page, number: Spelled, at: Position, scale: float) -> Figure:
    mark = ("," if "," in number.digits else ".") if scale == 1 else page.decimal_mark or "."
    step = scale * 10.0 ** -number.decimals(mark)
    return Figure(number.value(mark) * scale, at, min(step, 0.01), step, formula=page.formula(*at), scale=scale)


def centres_among(lines: list[Line], layout: Layout, unit: str) -> dict[Line, list[tuple[str, Figure]]]:
    """The rows that are no items, but give the centre of those above them."""
    found = {}
    for line in lines:
        is_a_whole_item = len(line.figures) > 2 and "weight" in line.figures and not mentions(line.name, *_TELLING)
        if is_a_whole_item or is_just(line.name.partition(":")[0], "row.margin"):
            continue
        if len(line.figures) <= 3 and (stated := stated_centres(line, layout, unit)):
            own = {figure.at for _, figure in stated}
            if "weight" not in line.figures or line.figures["weight"].at in own:
                found[line] = stated
        elif _is_about_centres(line) and line is not lines[0] and (line.name or line is lines[-1]):
            found[line] = [(axis, line.figures[axis]) for axis in AXES if axis in line.figures]
    return found


def _is_about_centres(line: Line) -> bool:
    """A row with centres and no weight, called "Centre of gravity" or the like, or nothing."""
    named = is_just(line.name, "heading.centre", "row.total", "row.lightship", allowing=_ABOUT_A_CENTRE)
    return line.has_centre and "weight" not in line.figures and (named or not line.name)
