"""Still-water shear and bending of the hull as a beam. Shear is the weight aft of x less the buoyancy aft of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from lightship.core.shapes import Piece

INTERVALS = 100
_SHORTEST = 0.01  # m; a shorter piece is a point, since its slope would swamp the others' digits

Point = tuple[float, float]  # x, and tonnes


@dataclass(frozen=True)
class Spread:
    """Weights along the ship."""

    pieces: Sequence[Piece] = ()
    points: Sequence[Point] = ()

    def __add__(self, other: Spread) -> Spread:
        return Spread([*self.pieces, *other.pieces], [*self.points, *other.points])

    def reach(self) -> list[float]:
        return [*(x for piece in self.pieces for x in (piece.aft, piece.fwd)), *(x for x, _ in self.points)]


@dataclass(frozen=True)
class Bending:
    """Hogging is positive. The largest figures keep their signs, and may lie between two of `x`."""

    x: list[float]
    shear: list[float]  # t
    bending: list[float]  # t·m
    max_shear: float
    max_bending: float
    weight: list[float]  # t/m, between each x and the next
    buoyancy: list[float]


def _integrated(spread: Spread, wanted: Iterable[float]) -> dict[float, tuple[float, float, float]]:
    """At those x and wherever the load changes: the weight just aft of it, that just forward of it, and its moment."""
    changes: dict[float, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0], {x: [0.0, 0.0, 0.0] for x in wanted})
    for x, weight in spread.points:
        changes[x][0] += weight
    for piece in spread.pieces:
        if (length := piece.fwd - piece.aft) < _SHORTEST:
            changes[piece.moment / piece.weight if piece.weight else piece.aft][0] += piece.weight
            continue
        for x, per_metre, sign in ((piece.aft, piece.at_aft, 1), (piece.fwd, piece.at_fwd, -1)):
            changes[x][1] += sign * per_metre
            changes[x][2] += sign * (piece.at_fwd - piece.at_aft) / length
    found, last, moment, weight, per_metre, slope = {}, min(changes), 0.0, 0.0, 0.0, 0.0
    for x, (point, step, bend) in sorted(changes.items()):
        run, last = x - last, x
        moment += run * (weight + run * (per_metre / 2 + run * slope / 6))
        weight += run * (per_metre + run * slope / 2)
        found[x] = weight, weight + point, moment
        weight, per_metre, slope = weight + point, per_metre + run * slope + step, slope + bend
    return found


def still_water(weights: Spread, buoyancy: Sequence[Piece]) -> Bending:
    """
    >>> still_water(Spread(points=[(50, 1000)]), [Piece(0, 100, 10, 10)]).max_bending
    -12500.0
    """
    net = weights + Spread([piece.scaled(-1) for piece in buoyancy])
    first, last = min(reach := net.reach()), max(reach)
    x = [first + (last - first) * n / INTERVALS for n in range(INTERVALS)] + [last]

    def aft_of_each(found: dict[float, tuple[float, float, float]]) -> list[float]:
        return [found[own][0] for own in x[:-1]] + [found[last][1]]

    def per_metre(spread: Spread) -> list[float]:
        sums = aft_of_each(_integrated(spread, x))
        return [(after - before) * INTERVALS / (last - first) for before, after in pairwise(sums)]

    found = _integrated(net, x)
    return Bending(
        x=x,
        shear=aft_of_each(found),
        bending=[found[own][2] for own in x],
        max_shear=max((shear for own in found.values() for shear in own[:2]), key=abs),
        max_bending=max((own[2] for own in found.values()), key=abs),
        weight=per_metre(weights),
        buoyancy=per_metre(Spread(buoyancy)),
    )
