"""The space that a ship's items can be in, and the most that they can weigh.

The bounds are generous judgements, meant to catch a slip and never a real design.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lightship.core.hull import SEA_WATER
from lightship.core.mass import Mass

LONGEST_SHIP, WIDEST_SHIP, TALLEST_SHIP = 500.0, 130.0, 90.0  # metres, for when the particulars are unknown
OVERHANG = 0.15  # of Lpp, beyond either perpendicular

# Each origin's distance from the aft perpendicular, in lengths; and 1 if x grows forward, else -1.
DATUMS = {"ap": (0.0, 1), "midships": (0.5, 1), "midships-aft": (0.5, -1), "fp": (1.0, -1), "fp-forward": (1.0, 1)}


@dataclass(frozen=True)
class Envelope:
    along: tuple[float, float]
    across: tuple[float, float]
    up: tuple[float, float]
    depth: float | None

    @classmethod
    def of(cls, symbols: Mapping[str, float], origin: str = "ap") -> Envelope:
        length, beam, depth = (symbols.get(name) for name in ("Lpp", "B", "D"))
        along = -LONGEST_SHIP, LONGEST_SHIP
        if length:
            start, direction = DATUMS[origin]
            spare = OVERHANG * length + 2
            ends = [(x - start * length) * direction for x in (-spare, length + spare)]
            along = min(ends), max(ends)
        top = max(15.0, min(0.45 * length, TALLEST_SHIP)) if length else TALLEST_SHIP
        if depth:  # masts and funnels stand far over the deck
            top = min(max(15.0, 4 * depth, depth + 0.25 * (length or 0)), depth + 50)
        half = 0.6 * (beam or WIDEST_SHIP) + 1
        return cls(along, (-half, half), (-(0.3 * depth + 3) if depth else -10.0, top), depth)

    def bounds(self, key: str) -> tuple[float, float]:
        return self.up if key == "vcg" else self.across if key == "tcg" else self.along

    def holds(self, key: str, value: float) -> bool:
        low, high = self.bounds(key)
        return low <= value <= high


def are_swapped(masses: Sequence[Mass], hull: Mass | None, envelope: Envelope) -> bool:
    """Whether the VCGs are lengths along the ship, and the LCGs heights."""
    pairs = [(mass.lcg, mass.vcg) for mass in masses if mass.lcg is not None and mass.vcg is not None]
    if len(pairs) < 2 or sum(not envelope.holds("vcg", lcg) for lcg, _ in pairs) > len(pairs) / 10:
        return False
    strays = sum(not envelope.holds("vcg", vcg) and envelope.holds("lcg", vcg) for _, vcg in pairs)
    if strays >= max(2, len(pairs) / 4):
        return True
    if hull is None or hull.lcg is None or hull.vcg is None or hull.vcg < 2 * abs(hull.lcg) or hull.lcg <= 0:
        return False
    # A hull's own centre is below its deck; and items spread further along a ship than up it.
    lcgs, vcgs = [lcg for lcg, _ in pairs], [vcg for _, vcg in pairs]
    return max(vcgs) - min(vcgs) > 1.5 * (max(lcgs) - min(lcgs)) and hull.vcg > 1.5 * (envelope.depth or 0)


def heaviest_possible(symbols: Mapping[str, float]) -> float:
    """The weight that would sink the ship; without its particulars, more than any ship's."""
    length = symbols.get("Lpp")
    if not length:
        return 1.5 * symbols.get("displacement", 5e5)
    return SEA_WATER * length * symbols.get("B", length / 2) * symbols.get("D", symbols.get("T", length / 8) * 2)
