"""A hull known by its section areas, and how it floats in sea water."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, fsum
from typing import NamedTuple, Protocol

from lightship.core.shapes import Piece

SEA_WATER = 1.025  # t/m³
_SLICES = 100  # at least, along the hull
_MOST_STEPS = 60
_SETTLED = 1e-10  # of the highest draught


class Wetted(NamedTuple):
    """The part of a section that is under water."""

    area: float
    breadth: float  # at the waterline
    moment: float  # of the area, about the baseline


DRY = Wetted(0.0, 0.0, 0.0)


class Section(Protocol):
    def at(self, draught: float) -> Wetted: ...


class MeasuredSection:
    """From its areas at several draughts, by a smooth curve that never falls (Steffen, 1990).

    Above them it is wall-sided.

    >>> MeasuredSection([2, 4], [20, 40]).at(3)
    Wetted(area=30.0, breadth=10.0, moment=45.0)
    """

    def __init__(self, draughts: Sequence[float], areas: Sequence[float]):
        self._z, self._areas = [0.0, *draughts], [0.0, *areas]
        self._breadths = _slopes(self._z, self._areas)
        self._integrals = [0.0]  # of the area, up to each draught
        for n in range(len(draughts)):
            self._integrals.append(self._within(n, self._z[n + 1])[2])

    def at(self, draught: float) -> Wetted:
        if draught <= 0:
            return DRY
        area, breadth, integral = self._within(bisect_right(self._z, draught) - 1, draught)
        return Wetted(area, breadth, area * draught - integral)

    def _within(self, n: int, draught: float) -> tuple[float, float, float]:
        """The area, its slope and its integral, from the cubic that starts at the nth draught."""
        area, breadth, rise = self._areas[n], self._breadths[n], draught - self._z[n]
        square = cube = 0.0
        if n + 1 < len(self._z):
            step, above = self._z[n + 1] - self._z[n], self._breadths[n + 1]
            mean = (self._areas[n + 1] - area) / step
            square, cube = (3 * mean - 2 * breadth - above) / step, (breadth + above - 2 * mean) / step**2
        return (
            area + rise * (breadth + rise * (square + rise * cube)),
            breadth + rise * (2 * square + 3 * rise * cube),
            self._integrals[n] + rise * (area + rise * (breadth / 2 + rise * (square / 3 + rise * cube / 4))),
        )


def _slopes(z: list[float], areas: list[float]) -> list[float]:
    """Those of the parabola through each point and its neighbours, cut back so that the curve cannot overshoot."""
    steps = [high - low for low, high in pairwise(z)]
    means = [(high - low) / step for (low, high), step in zip(pairwise(areas), steps, strict=True)]

    def at_end(own: int, other: int) -> float:
        slope = means[own] + (means[own] - means[other]) * steps[own] / (steps[own] + steps[other])
        return min(max(slope, 0.0), 2 * means[own])

    inner = [
        min((below * upper + above * lower) / (lower + upper), 2 * below, 2 * above)
        for (below, above), (lower, upper) in zip(pairwise(means), pairwise(steps), strict=True)
    ]
    return [at_end(0, 1), *inner, at_end(-1, -2)]


@dataclass(frozen=True)
class GuessedSection:
    """From its area and breadth at one draught. Below, the area is a power of the draught; above, it is wall-sided."""

    draught: float
    area: float
    breadth: float

    def at(self, draught: float) -> Wetted:
        if draught <= 0 or not self.area:
            return DRY
        power, below = self.breadth * self.draught / self.area, min(draught, self.draught)
        area, above = self.area * (below / self.draught) ** power, self.breadth * (draught - below)
        moment = area * below * power / (power + 1) + above * (below + draught) / 2
        return Wetted(area + above, power * area / below, moment)


def guessed_sections(
    x: Sequence[float], areas: Sequence[float], draught: float, beam: float, waterplane: float
) -> list[GuessedSection]:
    """Each breadth is the beam times a power of A/Am: the one power that gives a waterplane of that area."""
    largest = max(areas)

    def breadths(power: float) -> list[float]:
        return [max(beam * (area / largest) ** power, area / draught) if area else 0.0 for area in areas]

    low, high = 0.0, 1.0
    for _ in range(_MOST_STEPS):
        power = (low + high) / 2
        low, high = (power, high) if along(x, breadths(power)) > waterplane else (low, power)
    return [GuessedSection(draught, *own) for own in zip(areas, breadths(high), strict=True)]


def _pieces(x: Sequence[float], values: Sequence[float]) -> list[Piece]:
    return [Piece(*own) for own in zip(x, x[1:], values, values[1:], strict=False)]


def along(x: Sequence[float], values: Sequence[float]) -> float:
    """The integral of a curve that is straight between its points."""
    return fsum(piece.weight for piece in _pieces(x, values))


def _moment(x: Sequence[float], values: Sequence[float]) -> float:
    return fsum(piece.moment for piece in _pieces(x, values))


@dataclass(frozen=True)
class Afloat:
    """Tonnes and metres. The draughts are at the perpendiculars."""

    draught_aft: float
    draught_fwd: float
    displacement: float
    lcb: float
    km: float
    buoyancy: list[Piece]


class Hull:
    """Between two stations, its sections are a straight mix of theirs."""

    def __init__(self, x: Sequence[float], sections: Sequence[Section], length: float, highest: float):
        """`highest` is the greatest draught at which its areas were given."""
        self.length, self.highest = length, highest
        self._slices = [(x[0], sections[0], sections[0], 0.0)]
        for (aft, fwd), (behind, ahead) in zip(pairwise(x), pairwise(sections), strict=True):
            count = max(ceil(_SLICES * (fwd - aft) / (x[-1] - x[0])), 1)
            self._slices += [(aft + (fwd - aft) * n / count, behind, ahead, n / count) for n in range(1, count + 1)]
        self._x = [own[0] for own in self._slices]

    def _wetted(self, aft: float, fwd: float) -> tuple[tuple[float, ...], ...]:
        """The areas, the breadths and the moments of its slices, at those draughts."""
        found = []
        for x, behind, ahead, share in self._slices:
            draught = aft + (fwd - aft) * x / self.length
            own: Sequence[float] = ahead.at(draught)
            if share < 1:
                own = [a + (b - a) * share for a, b in zip(behind.at(draught), own, strict=True)]
            found.append(own)
        return tuple(zip(*found, strict=True))

    def at(self, aft: float, fwd: float) -> Afloat | None:
        """None if she would be out of the water."""
        x, (areas, breadths, moments) = self._x, self._wetted(aft, fwd)
        if (volume := along(x, areas)) <= 0:
            return None
        km = (along(x, moments) + along(x, [breadth**3 / 12 for breadth in breadths])) / volume
        buoyancy = [piece.scaled(SEA_WATER) for piece in _pieces(x, areas) if piece.fwd > piece.aft]
        return Afloat(aft, fwd, SEA_WATER * volume, _moment(x, areas) / volume, km, buoyancy)

    def floating(self, weight: float, lcg: float) -> Afloat | None:
        """With her buoyancy equal to the weight, and under it: Newton's method. None if it finds no such waterline."""
        x, volume, aft, fwd = self._x, weight / SEA_WATER, self.highest, self.highest
        for _ in range(_MOST_STEPS):
            areas, breadths, _ = self._wetted(aft, fwd)
            lacking, lacking_moment = volume - along(x, areas), volume * lcg - _moment(x, areas)
            levers = [own * breadth for own, breadth in zip(x, breadths, strict=True)]
            plane, plane_moment = along(x, breadths), _moment(x, breadths)
            tilted, tilted_moment = along(x, levers), _moment(x, levers)
            if (determinant := plane * tilted_moment - tilted * plane_moment) <= 0:
                return None
            rise = (lacking * tilted_moment - lacking_moment * tilted) / determinant
            rise_fwd = rise + self.length * (lacking_moment * plane - lacking * plane_moment) / determinant
            if (largest := max(abs(rise), abs(rise_fwd)) / self.highest) < _SETTLED:
                return self.at(aft, fwd)
            damping = min(1.0, 0.3 / largest)
            aft, fwd = aft + damping * rise, fwd + damping * rise_fwd
        return None
