"""What every picture has in common: its size, lettering, colours and files."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from matplotlib import style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from lightship.basics.spelling import excerpt, one_line
from lightship.language import figure, say
from lightship.report.outputs import BLANK_SEAL, sealed
from lightship.ship.results import Results
from lightship.xlsx.charts import PALETTE

WIDTH = 6.7  # inches: the text's width, so that a point here is a point on the page
MARGIN_COLOUR, OTHERS_COLOUR = "#BFBFBF", "#606060"

_SETTINGS: dict[Any, Any] = {
    "font.size": 8,
    "text.parse_math": False,  # a dollar in a name is a dollar
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": 9,
    "grid.color": "#E6E6E6",
    "legend.frameon": False,
    "svg.hashsalt": "lightship",  # the same picture gives the same file
}


@contextmanager
def drawing() -> Iterator[None]:
    """Our own settings, whatever the user's matplotlibrc says."""
    with style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


@dataclass(frozen=True)
class Picture:
    figure: Figure
    caption: str

    def _saved(self, kind: str, metadata: dict[str, str | None]) -> bytes:
        stream = io.BytesIO()
        with drawing():
            self.figure.savefig(stream, format=kind, dpi=220, metadata=metadata)
        return sealed(stream.getvalue())

    @cached_property
    def png(self) -> bytes:
        return self._saved("png", {"Comment": BLANK_SEAL})

    @cached_property
    def svg(self) -> bytes:
        return self._saved("svg", {"Identifier": BLANK_SEAL, "Description": one_line(self.caption), "Date": None})


def new_figure(height: float) -> Figure:
    page = Figure(figsize=(WIDTH, height), layout="constrained")
    FigureCanvasAgg(page)
    return page


def tick_figures() -> FuncFormatter:
    return FuncFormatter(lambda value, _: figure(round(value, 9)))


def along_the_ship(page: Figure, y_title: str) -> Axes:
    axes = page.add_subplot()
    axes.set(xlabel=say("sheets.x_axis"), ylabel=y_title)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(tick_figures())
    return axes


def short(name: str, length: int = 30) -> str:
    return excerpt(one_line(name), length)


def add_legend(page: Figure, entries: Sequence[tuple[Artist, str]]) -> None:
    # The space keeps a name that starts with an underscore, which Matplotlib would leave out.
    names = [f" {short(name, 26)}" for _, name in entries]
    columns = max(1, min(6, 92 // (max(map(len, names)) + 7)))
    handles = [handle for handle, _ in entries]
    page.legend(handles, names, loc="outside lower center", ncols=columns, handletextpad=0.2, columnspacing=1.2)


@dataclass(frozen=True)
class Band:
    """Groups that share a colour."""

    name: str
    colour: str
    groups: list[str]


def bands(results: Results) -> list[Band]:
    """A colour for each group, as in the workbook's charts; past the palette, the lightest share one."""
    groups = list(results.groups)
    kept = groups
    if len(groups) > len(PALETTE):
        kept = sorted(groups, key=lambda name: -abs(results.groups[name].weight))[: len(PALETTE) - 1]
    own = [Band(name, f"#{colour}", [name]) for name, colour in zip(kept, PALETTE, strict=False)]
    rest = [name for name in groups if name not in kept]
    return own + [Band(say("report.other_groups", count=len(rest)), OTHERS_COLOUR, rest)] * bool(rest)


def group_colours(results: Results) -> dict[str, str]:
    return {group: band.colour for band in bands(results) for group in band.groups}
