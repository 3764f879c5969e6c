"""Weight, buoyancy, shear and bending along the ship."""

from __future__ import annotations

from matplotlib.artist import Artist

from lightship.language import say
from lightship.report.pictures.canvas import Picture, add_legend, new_figure, tick_figures
from lightship.ship.results import Results
from lightship.xlsx.charts import PALETTE


def condition_colour(number: int) -> str:
    return f"#{PALETTE[number % len(PALETTE)]}"


def bending(results: Results) -> Picture | None:
    floating = results.floating
    if not (floating and (worst := floating.worst) and worst.beam):
        return None
    page = new_figure(6.2)
    loads, shears, moments = every = page.subplots(3, sharex=True)
    entries: list[tuple[Artist, str]] = [
        (loads.stairs(worst.beam.weight, worst.beam.x, color="black"), say("floating.curve_weight")),
        (
            loads.stairs(worst.beam.buoyancy, worst.beam.x, fill=True, color="#BFE0F5", zorder=0),
            say("floating.curve_buoyancy"),
        ),
    ]
    for number, own in enumerate(floating.conditions):
        if own.beam:
            shears.plot(own.beam.x, own.beam.shear, color=condition_colour(number))
            entries.append((moments.plot(own.beam.x, own.beam.bending, color=condition_colour(number))[0], own.name))
    titles = say("floating.loads_of", name=worst.name[:50]), say("floating.curve_shear"), say("floating.curve_bending")
    for axes, title in zip(every, titles, strict=True):
        axes.set_title(title, loc="left", fontsize=8)
        axes.axhline(0, color="#808080", linewidth=0.5)
        axes.grid()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(tick_figures())
    moments.set_xlabel(say("sheets.x_axis"))
    add_legend(page, entries)
    return Picture(page, say("floating.caption", name=worst.name))
