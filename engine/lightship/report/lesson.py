"""A first estimate as the page shows it: rounded to what is known, in words and pictures."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

from lightship.core.mass import Mass
from lightship.language import figure, say, unit_text
from lightship.ship.results import Results

TOLD_BY_THE_LESSON = ("assumed_inputs", "placeholder_particulars")  # findings that it puts in its own words


class Drawn(NamedTuple):
    png: bytes
    caption: str


@dataclass
class Lesson:
    lightship: Mass
    spread: float | None  # one standard deviation, in tonnes
    vcg_spread: float | None  # in metres
    groups: list[tuple[str, Mass]]  # and the margins, so that they add up to the lightship
    items: list[tuple[str, Mass]]  # numbered as in the side view
    loading: list[tuple[str, float]]  # from the displacement down to the payload
    assumptions: list[tuple[str, str]]  # each in words, and its value with its unit
    pictures: dict[str, Drawn]

    def changes_from(self, earlier: Lesson) -> list[tuple[str, float, float]]:
        """Each weight that has changed by enough to show: its name, and what it was and is."""
        before, after = earlier._weights(), self._weights()
        rows = ((name, before[name], weight) for name, weight in after.items() if name in before)
        return [row for row in rows if rough(row[1]) != rough(row[2])]

    def _weights(self) -> dict[str, float]:
        masses = [(say("layout.lightship"), self.lightship), *self.groups]
        return {name: mass.weight for name, mass in masses} | dict(self.loading[-1:])


def rough(value: float, digits: int = 3, sign: str = "") -> str:
    """
    >>> rough(11493.4), rough(0.8234), rough(-47.2, 2, "+"), rough(0)
    ('11500', '0.823', '-47', '0')
    """
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return figure(float(round(value, decimals)), f"{sign}.12g")


def lesson_of(results: Results) -> Lesson:
    groups = list(results.groups.items())
    if added := results.lightship.weight - results.items_total.weight:
        groups.append((say("layout.sheet_margins"), Mass(added, None, 0.0, None)))
    assumed = (own for own in results.particulars.values() if own.assumed and own.description)
    return Lesson(
        lightship=results.lightship,
        spread=results.uncertainty.weight if results.uncertainty else None,
        vcg_spread=results.uncertainty.vcg if results.uncertainty else None,
        groups=groups,
        items=[(f"{number}. {item.name}", item.mass) for number, item in enumerate(results.items, 1)],
        loading=_loading(results),
        assumptions=[(own.description, _with_unit(own.value, own.unit)) for own in assumed],
        pictures=_pictures(results),
    )


def _with_unit(value: float | str, unit: str) -> str:
    text = value if isinstance(value, str) else rough(value)
    return text if unit in ("", "-") else f"{text} {unit_text(unit)}"


def _loading(results: Results) -> list[tuple[str, float]]:
    balance = results.balance
    if balance.payload is None:
        return []
    deadweight = balance.dwt or (balance.displacement or 0.0) - results.lightship.weight
    rows = [("displacement", balance.displacement)] * bool(balance.displacement)
    rows += [("deadweight_typed" if balance.dwt else "deadweight", deadweight)]
    rows += [("stores", deadweight - balance.payload), ("payload", balance.payload)]
    return [(say(f"web.loading_{key}"), value or 0.0) for key, value in rows]


def _pictures(results: Results) -> dict[str, Drawn]:
    # Matplotlib takes half a second, which the page's other jobs should not wait for.
    from lightship.report.pictures import charts
    from lightship.report.pictures.bending import bending
    from lightship.report.pictures.canvas import drawing
    from lightship.report.pictures.side_view import side_view

    with drawing():
        drawn = {
            "side-view": side_view(results),
            "breakdown": charts.breakdown(results),
            "weight-curve": charts.weight_curve(results),
            "bending": bending(results),
            "built-ships": charts.built_band(results),
        }
    return {name: Drawn(picture.png, picture.caption) for name, picture in drawn.items() if picture}
