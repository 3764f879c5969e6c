"""The section-area curve, the weight curve and the breakdown of weight."""

from __future__ import annotations

from math import fsum

import numpy
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from lightship.language import say
from lightship.report.pictures.canvas import (
    MARGIN_COLOUR,
    Picture,
    add_legend,
    along_the_ship,
    bands,
    group_colours,
    new_figure,
    short,
    tick_figures,
)
from lightship.report.text import fixed, share
from lightship.ship.results import Results
from lightship.xlsx.charts import PALETTE

HEAVIEST_SHOWN = 10

Bar = tuple[str, float, str]  # name, tonnes, colour


def _mark_lcg(axes: Axes, name: str, lcg: float, dashes: str = "--") -> tuple[Artist, str]:
    return axes.axvline(lcg, color="black", linewidth=1, linestyle=dashes), f"{name} {fixed(lcg)} m"


def section_areas(results: Results, remark: str) -> Picture | None:
    """`remark` is the sheet's own word on the curve, which must go wherever the picture goes."""
    areas = results.areas
    if areas is None:
        return None
    page, colour = new_figure(2.7), f"#{PALETTE[0]}"
    axes = along_the_ship(page, f"{say('layout.area')} (m²)")
    axes.fill_between(areas.x, areas.areas, color=colour, alpha=0.15, linewidth=0)
    (line,) = axes.plot(areas.x, areas.areas, color=colour, marker="o" if len(areas.x) <= 100 else "", markersize=2.5)
    axes.set_ylim(bottom=0)
    axes.grid()
    axes.set_title(short(remark, 90), loc="right", fontsize=8, fontstyle="italic")
    entries = [(line, say("report.section_area")), _mark_lcg(axes, say("report.centroid"), areas.centroid())]
    sources = (item.sources["lcg"] for item in results.items + results.deadweight_items)
    if any(source.kind == "section_areas" and source.option == "strip" for source in sources):
        entries.append(_mark_lcg(axes, say("report.by_strips"), areas.centroid("strip"), ":"))
    add_legend(page, entries)
    return Picture(page, say("sheets.areas_chart"))


def weight_curve(results: Results) -> Picture | None:
    curve, lcg = results.curve, results.lightship.lcg
    if curve is None or lcg is None:
        return None
    layers = [
        (band.name, band.colour, numpy.sum([curve.groups[name] for name in band.groups], axis=0))
        for band in bands(results)
    ]
    if results.margins:
        layers.append((say("layout.sheet_margins"), MARGIN_COLOUR, numpy.array(curve.margins)))
    page = new_figure(3.3 + 0.05 * len(layers))
    axes = along_the_ship(page, "t/m")
    lengths = numpy.diff(curve.edges)
    above, below = numpy.zeros(len(lengths)), numpy.zeros(len(lengths))
    entries: list[tuple[Artist, str]] = []
    for name, colour, weights in layers:
        heights = weights / lengths
        base = numpy.where(heights >= 0, above, below)  # deductions hang under the axis
        entries.append((axes.stairs(base + heights, curve.edges, baseline=base, fill=True, color=colour), name))
        above, below = above + heights.clip(min=0), below + heights.clip(max=0)
    total = axes.stairs(curve.weights / lengths, curve.edges, color="black", linewidth=0.8)
    axes.set_ylim(1.05 * below.min(), 1.05 * above.max())
    axes.grid(axis="y")
    add_legend(page, [*entries, (total, say("sheets.total")), _mark_lcg(axes, say("layout.lcg"), lcg)])
    return Picture(page, say("report.curve_caption"))


def breakdown(results: Results) -> Picture:
    whole, colours = results.items_total.weight, group_colours(results)
    groups = [(band.name, fsum(results.groups[g].weight for g in band.groups), band.colour) for band in bands(results)]
    if added := results.lightship.weight - whole if results.margins else 0.0:
        groups.append((say("layout.sheet_margins"), added, MARGIN_COLOUR))
    heaviest = sorted(results.items, key=lambda item: -abs(item.weight))[:HEAVIEST_SHOWN]
    panels = {say("report.by_group"): groups} if len(groups) > 1 else {}
    panels[say("report.heaviest")] = [(item.name, item.weight, colours[item.group]) for item in heaviest]
    heights = [len(bars) for bars in panels.values()]
    page = new_figure(0.35 * len(panels) + 0.2 * sum(heights))
    grid = page.subplots(len(panels), squeeze=False, sharex=True, height_ratios=heights)
    for axes, (title, bars) in zip(grid[:, 0], panels.items(), strict=True):
        _draw_bars(axes, title, bars, whole)
    weights = [0.0, *(weight for bars in panels.values() for _, weight, _ in bars)]
    grid[0, 0].set_xlim(min(weights), max(weights) + 0.45 * (max(weights) - min(weights)))
    return Picture(page, say("report.breakdown_caption"))


def _draw_bars(axes: Axes, title: str, bars: list[Bar], whole: float) -> None:
    names, weights, colours = zip(*bars, strict=True)
    rows = range(len(bars))
    axes.barh(rows, weights, color=colours, height=0.72)
    for row, weight in zip(rows, weights, strict=True):
        text = f"{fixed(weight, 1 if whole >= 100 else 3)} t  ({share(weight, whole)})"
        axes.annotate(text, (max(weight, 0), row), (4, 0), textcoords="offset points", va="center")
    axes.set_yticks(rows, [short(name, 36) for name in names])
    axes.set(xticks=[], ylim=(len(bars) - 0.5, -0.5))
    axes.set_title(title, loc="left", fontweight="bold")
    axes.tick_params(length=0)
    axes.spines[["bottom", "left"]].set_visible(False)
    axes.axvline(0, color="black", linewidth=0.8)


def built_band(results: Results) -> Picture | None:
    """The lightship against the band of built ships of its type."""
    built, weight = results.built_ships, results.lightship.weight
    if built is None:
        return None
    page = new_figure(1.3)
    axes = page.add_subplot()
    band = axes.axvspan(built.low, built.high, 0.25, 0.75, color=f"#{PALETTE[0]}", alpha=0.25, linewidth=0)
    middle = axes.axvline(built.estimate, 0.25, 0.75, color=f"#{PALETTE[0]}")
    (own,) = axes.plot(weight, 0, "D", color="#C00000")
    least, most = min(built.low, weight), max(built.high, weight)
    axes.set(xlim=(least - 0.3 * (most - least), most + 0.3 * (most - least)), ylim=(-1, 1), yticks=[], xlabel="t")
    axes.xaxis.set_major_formatter(tick_figures())
    axes.spines["left"].set_visible(False)
    add_legend(
        page, [(own, say("report.band_own")), (middle, say("report.band_middle")), (band, say("report.band_usual"))]
    )
    return Picture(page, f"{built.sentence(weight)} {built.band_sentence}")
