"""The side view: each item's centre, sized by its weight and numbered as in the report's tables."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from lightship.language import say
from lightship.methods.catalogue import describe
from lightship.report.pictures.bending import condition_colour
from lightship.report.pictures.canvas import Picture, add_legend, along_the_ship, bands, group_colours, new_figure
from lightship.report.pictures.labels import Box, place
from lightship.report.text import fixed
from lightship.ship.results import Results

MOST_NUMBERED, NUMBERED_IN_A_CROWD = 60, 30

_LARGEST, _SMALLEST, _CROSS = 30.0, 3.5, 13.0  # diameters, in points
_INK = 5000.0  # the most that the squares of all diameters may add up to
_MOST_WATERLINES = 6
_LETTER, _LINE = 4.9, 9.5  # of a number at 7.5 pt
_NUMBERS_ACROSS = 4
# A made-up profile, in fractions of Lpp and D.
_OUTLINE = ((-0.025, 1), (-0.025, 0.62), (0.03, 0.45), (0.07, 0), (0.97, 0), (0.995, 0.12), (1, 0.6), (1.03, 1))


class Dot(NamedTuple):
    number: int
    x: float
    z: float
    weight: float
    colour: str


def side_view(results: Results) -> Picture | None:
    colours = group_colours(results)
    dots = [
        Dot(number, item.lcg, item.vcg, item.weight, colours[item.group])
        for number, item in enumerate(results.items, 1)
        if item.lcg is not None and item.vcg is not None
    ]
    dots.sort(key=lambda dot: -abs(dot.weight))
    if not dots or not dots[0].weight:
        return None
    page = new_figure(3.6 + 0.05 * len(bands(results)))
    axes = along_the_ship(page, say("report.z_axis"))
    outlined = _draw_hull(axes, results.symbols)
    area_per_tonne = min(_LARGEST**2 / abs(dots[0].weight), _INK / sum(abs(dot.weight) for dot in dots))
    sizes = [max(_SMALLEST, math.sqrt(area_per_tonne * abs(dot.weight))) for dot in dots]
    chosen = dots if len(dots) <= MOST_NUMBERED else dots[:NUMBERED_IN_A_CROWD]
    tints = [to_rgba(dot.colour, 0.9 if n < len(chosen) else 0.35) for n, dot in enumerate(dots)]
    axes.scatter(
        [dot.x for dot in dots],
        [dot.z for dot in dots],
        [size**2 for size in sizes],
        facecolors=[tint if dot.weight >= 0 else to_rgba("white") for dot, tint in zip(dots, tints, strict=True)],
        edgecolors=["white" if dot.weight >= 0 else dot.colour for dot in dots],
        linewidths=[0.4 if dot.weight >= 0 else 1.0 for dot in dots],
        zorder=3,
    )
    entries: list[tuple[Artist, str]] = [
        (Line2D([], [], marker="o", linestyle="", color=band.colour), band.name) for band in bands(results)
    ]
    if outlined and "T" in results.symbols:
        entries.append((axes.axhline(results.symbols["T"], color="#56B4E9", lw=0.7, ls="--"), describe("T")))
    entries += _draw_waterlines(axes, results)
    marks = [(dot.x, dot.z, size) for dot, size in zip(chosen, sizes, strict=False)]
    lcg, vcg = results.lightship.lcg, results.lightship.vcg
    if lcg is not None and vcg is not None:
        (cross,) = axes.plot(lcg, vcg, "P", color="#C00000", mec="white", mew=0.7, markersize=_CROSS - 2, zorder=5)
        entries.append((cross, say("report.lightship_centre")))
        marks.append((lcg, vcg, _CROSS))
        axes.set_title(say("report.centre_at", lcg=fixed(lcg), vcg=fixed(vcg)), loc="left", fontsize=8)
    axes.set_title(say("report.schematic") if outlined else "", loc="right", fontsize=8, fontstyle="italic")
    axes.margins(0.06, 0.1)
    add_legend(page, entries)
    page.draw_without_rendering()
    page.set_layout_engine("none")  # the numbers are placed for this layout
    numbered = _number(axes, chosen, marks)
    caption = [say("report.side_caption"), say("report.side_schematic" if outlined else "report.side_no_outline")]
    if any(dot.weight < 0 for dot in dots):
        caption.append(say("report.side_deductions"))
    if numbered < len(dots):
        caption.append(say("report.side_numbered", count=numbered))
    if len(dots) < len(results.items):
        caption.append(say("report.side_left_out", count=len(results.items) - len(dots)))
    return Picture(page, " ".join(caption))


def _draw_waterlines(axes: Axes, results: Results) -> list[tuple[Artist, str]]:
    """Only those whose trim is known."""
    conditions = results.floating.conditions if results.floating else []
    return [
        (
            axes.plot((0, results.symbols["Lpp"]), (own.draught_aft, own.draught_fwd), color=condition_colour(n), lw=1)[
                0
            ],
            own.name,
        )
        for n, own in enumerate(conditions[:_MOST_WATERLINES])
        if own.draught_aft is not None and own.draught_fwd is not None
    ]


def _draw_hull(axes: Axes, symbols: dict[str, float]) -> bool:
    length, depth = symbols.get("Lpp"), symbols.get("D")
    axes.axhline(0, color="#808080", linewidth=0.5)
    for x in (0, length) if length else ():
        axes.axvline(x, color="#808080", linewidth=0.5, linestyle="-.")
    if not (length and depth):
        return False
    axes.add_patch(Polygon([(x * length, z * depth) for x, z in _OUTLINE], facecolor="#F1F4F7", edgecolor="#808080"))
    return True


def _number(axes: Axes, dots: list[Dot], marks: list[tuple[float, float, float]]) -> int:
    """Items that share a centre share a label. Returns how many items were numbered."""
    scale = 72 / axes.figure.dpi

    def at(x: float, z: float, width: float, height: float) -> Box:
        across, up = axes.transData.transform((x, z)) * scale
        return Box(float(across), float(up), width, height)

    together: dict[tuple[float, float], list[int]] = defaultdict(list)
    for dot in dots:
        together[round(dot.x, 3), round(dot.z, 3)].append(dot.number)
    lines = [_in_lines(sorted(numbers)) for numbers in together.values()]
    wanted = [
        at(*centre, _LETTER * max(len(line) - line.count(",") for line in text) + 3, _LINE * len(text))
        for centre, text in zip(together, lines, strict=True)
    ]
    left, bottom, width, height = (value * scale for value in axes.bbox.bounds)
    frame = Box(left + width / 2, bottom + height / 2, width, height)
    boxes = place(wanted, [at(x, z, 0.9 * size, 0.9 * size) for x, z, size in marks], frame)
    backing = {"boxstyle": "square,pad=0.05", "facecolor": "white", "linewidth": 0}
    for (x, z), text, box in zip(together, lines, boxes, strict=True):
        if box:
            label_x, label_z = axes.transData.inverted().transform((box.x / scale, box.y / scale))
            axes.add_artist(Line2D([x, label_x], [z, label_z], linewidth=0.4, color="#303030", zorder=4))
            axes.text(label_x, label_z, "\n".join(text), ha="center", va="center", size=7.5, zorder=6, bbox=backing)
    return sum(len(numbers) for numbers, box in zip(together.values(), boxes, strict=True) if box)


def _in_lines(numbers: list[int]) -> list[str]:
    starts = range(0, len(numbers), _NUMBERS_ACROSS)
    return [", ".join(map(str, numbers[start : start + _NUMBERS_ACROSS])) for start in starts]
