"""First-order uncertainty of the lightship, from independent normal errors in the weights and centres of items."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from math import erfc, hypot, sqrt

from lightship.core.mass import Mass

LARGEST_SHOWN = 5


@dataclass(frozen=True)
class Contribution:
    """What one standard deviation of one item does to the total, with the items derived from it."""

    name: str
    weight: float
    lcg: float
    tcg: float
    vcg: float


@dataclass(frozen=True)
class Uncertainty:
    """One standard deviation of the lightship before margins, in t and m."""

    weight: float
    lcg: float
    tcg: float
    vcg: float
    largest: list[Contribution]
    margin: float  # t
    chance_margin_exceeded: float
    share_rated: float  # of the weight, the part whose items state an uncertainty
    own_lcg: float = 0.0  # the parts of `lcg` and `vcg` that come from the items' centres, and not their weights
    own_vcg: float = 0.0
    share_vcg_rated: float = 0.0  # of the weight, the part whose items state an uncertainty of their VCG

    def to_dict(self) -> dict[str, object]:
        return asdict(self)


def contribution(name: str, base: Mass, change: Mass) -> Contribution:
    """The linear effect on `base` of a `change` in its weight and moments."""
    centres = (base.lcg, base.tcg, base.vcg)
    moves = [
        0.0 if centre is None else (moment - centre * weight) / located
        for centre, (located, _), (weight, moment) in zip(centres, base.located(), change.located(), strict=True)
    ]
    return Contribution(name, change.weight, *moves)


def combine(
    effects: Sequence[Contribution], margin: float, share_rated: float, of_centres: Sequence[Contribution] = ()
) -> Uncertainty:
    """`effects` are those of the weights, and `of_centres` those of the centres' own errors."""
    weight, lcg, tcg, vcg = (
        hypot(*(getattr(entry, axis) for entry in (*effects, *of_centres))) for axis in ("weight", "lcg", "tcg", "vcg")
    )
    chance = erfc(margin / weight / sqrt(2)) / 2 if weight else float(margin < 0)
    largest = sorted(effects, key=lambda entry: -abs(entry.weight))[:LARGEST_SHOWN]
    own_lcg, own_vcg = (hypot(*(getattr(entry, axis) for entry in of_centres)) for axis in ("lcg", "vcg"))
    return Uncertainty(weight, lcg, tcg, vcg, largest, margin, chance, share_rated, own_lcg, own_vcg)
