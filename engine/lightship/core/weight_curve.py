"""The lightship in equal intervals along the length, keeping its weight and its LCG.

Each interval's weight is taken to act at its middle. Integrating the items over the intervals
leaves the LCG a little out, so every interval then passes the same small fraction of its weight
to its neighbour. That keeps each group's weight, and cannot make an interval negative.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, sqrt
from typing import Literal

from lightship.core.section_areas import AreaCurve
from lightship.core.shapes import Piece, prohaska, prohaska_ends, trapezoid

DEFAULT_STATIONS, MIN_STATIONS, MAX_STATIONS = 20, 4, 1000

# "ends": between its own ends. "length": over the whole length. The last two follow the area curve.
Shape = Literal["point", "ends", "length", "prohaska", "linear", "strip"]

SHORTEST = 1e-6  # m; an LCG nearer than this to an end is a point weight


@dataclass(frozen=True)
class Load:
    group: str
    weight: float
    lcg: float
    shape: Shape = "point"
    aft: float = 0.0
    fwd: float = 0.0


@dataclass(frozen=True)
class GroupMargin:
    """What the margins do to a group: multiply its weight, and move it forward."""

    factor: float = 1.0
    shift: float = 0.0


@dataclass(frozen=True)
class WeightCurve:
    """Tonnes in each interval between `edges`. `weights` is the sum of `groups` and `margins`."""

    edges: list[float]
    weights: list[float]
    groups: dict[str, list[float]]
    margins: list[float]
    padded: bool = False  # an interval was added at each end, to make room for the LCG

    @property
    def radius_of_gyration(self) -> float | None:
        """In pitch, about the LCG, from the spread along the length alone. None if deductions leave it no meaning."""
        middles = [(aft + fwd) / 2 for aft, fwd in pairwise(self.edges)]
        whole, first, second = (
            fsum(weight * x**power for weight, x in zip(self.weights, middles, strict=True)) for power in range(3)
        )
        square = second / whole - (first / whole) ** 2 + (self.edges[1] - self.edges[0]) ** 2 / 12
        return sqrt(square) if square > 0 else None

    def to_dict(self) -> dict[str, object]:
        return {"edges": self.edges, "weights": self.weights, "groups": self.groups, "margins": self.margins}


def between(lcg: float, aft: float, fwd: float) -> bool:
    return aft + SHORTEST < lcg < fwd - SHORTEST


def hull_shape(lcg: float, length: float | None) -> Shape:
    """Prohaska's hull while its ordinates stay positive, else a trapezoid, else a point."""
    if length is None or not between(lcg, 0, length):
        return "point"
    return "prohaska" if min(prohaska_ends(lcg, length)) >= 0 else "length"


def weight_curve(
    loads: Sequence[Load],
    allowances: Mapping[str, GroupMargin],
    length: float | None,
    areas: AreaCurve | None = None,
    stations: int = DEFAULT_STATIONS,
) -> WeightCurve:
    """The intervals run from the aft perpendicular to the forward one, or on to any overhang."""
    shapes = [pieces_of(load, length, areas) for load in loads]
    reach = [x for load, pieces in zip(loads, shapes, strict=True) for x in _reach(load, pieces)]
    low = min(0.0, *reach)
    high = max(length or low + 1, 0.0, *reach)
    curve = _binned(loads, shapes, allowances, low, high, stations, padded=False)
    if curve is None:
        shifts = [0.0, *(allowance.shift for allowance in allowances.values())]
        low, high = low + min(shifts), high + max(shifts)
        pad = (high - low) / (stations - 2)
        curve = _binned(loads, shapes, allowances, low - pad, high + pad, stations, padded=True)
    assert curve is not None
    return curve


def pieces_of(load: Load, length: float | None, areas: AreaCurve | None) -> list[Piece]:
    if load.shape == "point":
        return []
    if load.shape == "ends":
        return [trapezoid(load.weight, load.lcg, load.aft, load.fwd)]
    if load.shape in ("linear", "strip"):
        assert areas
        return areas.spread(load.weight, load.shape)
    assert length
    if load.shape == "length":
        return [trapezoid(load.weight, load.lcg, 0, length)]
    return prohaska(load.weight, load.lcg, length)


def _reach(load: Load, pieces: list[Piece]) -> tuple[float, ...]:
    return (pieces[0].aft, pieces[-1].fwd) if pieces else (load.lcg,)


def _binned(
    loads: Sequence[Load],
    shapes: list[list[Piece]],
    allowances: Mapping[str, GroupMargin],
    low: float,
    high: float,
    stations: int,
    padded: bool,
) -> WeightCurve | None:
    step = (high - low) / stations
    edges = [low + step * n for n in range(stations)] + [high]
    groups = {name: [0.0] * stations for name in allowances}
    for load, pieces in zip(loads, shapes, strict=True):
        # A box one interval long shares a point weight between two middles by the lever rule.
        box = Piece(load.lcg - step / 2, load.lcg + step / 2, load.weight / step, load.weight / step)
        for piece in pieces or [box]:
            _pour(piece, groups[load.group], low - allowances[load.group].shift, step)

    def weighted(bins: Mapping[str, list[float]], less: float = 0.0) -> list[float]:
        return [fsum((allowances[name].factor - less) * bins[name][n] for name in bins) for n in range(stations)]

    raw = weighted(groups)
    wanted = fsum(
        load.weight * allowances[load.group].factor * (load.lcg + allowances[load.group].shift) for load in loads
    )
    lacking = wanted - fsum(weight * (low + step * (n + 0.5)) for n, weight in enumerate(raw))
    forward = lacking > 0
    movable = fsum(raw[:-1] if forward else raw[1:]) * step
    negligible = abs(lacking) <= 1e-12 * fsum(map(abs, raw)) * (high - low)
    if not negligible and not padded and abs(lacking) > movable:
        return None
    if not negligible and movable:
        groups = {name: _passed_on(bins, abs(lacking) / movable, forward) for name, bins in groups.items()}
    return WeightCurve(edges, weighted(groups), groups, weighted(groups, less=1), padded)


def _pour(piece: Piece, bins: list[float], origin: float, step: float) -> None:
    """Add a piece to the intervals it covers; what lies beyond the curve stays in the end interval."""
    first, last = (min(max(int((x - origin) // step), 0), len(bins) - 1) for x in (piece.aft, piece.fwd))
    inner = (piece.weight_aft_of(origin + step * n) for n in range(first + 1, last + 1))
    sign = max if piece.weight >= 0 else min  # rounding must not flip the sign at a triangle's tip
    for n, (before, after) in enumerate(pairwise([0.0, *inner, piece.weight]), first):
        bins[n] += sign(after - before, 0.0)


def _passed_on(bins: list[float], fraction: float, forward: bool) -> list[float]:
    ordered = bins if forward else bins[::-1]
    moved = [weight * fraction for weight in ordered[:-1]]
    result = [weight - out + into for weight, out, into in zip(ordered, [*moved, 0.0], [0.0, *moved], strict=True)]
    return result if forward else result[::-1]
