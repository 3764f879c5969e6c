"""What is known of the hull's form: its areas at some draughts, or only its particulars."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise

from lightship.basics.findings import Finding, InputError, warning
from lightship.core.hull import SEA_WATER, Hull, MeasuredSection, along, guessed_sections
from lightship.methods.catalogue import CATALOGUE
from lightship.methods.expression import compute
from lightship.ship.figures import Figures

PARTICULARS = ("Lpp", "B", "T", "Cb")
_SAME_LENGTH = 0.15  # of Lpp: how far the end stations may lie from the perpendiculars


def hull_of(figures: Figures, symbols: Mapping[str, float]) -> Hull | None:
    """None without areas at a draught. Raises InputError, with a warning, if they cannot be a hull's."""
    ship = figures.ship
    if not ship.waterlines or len(ship.stations) < 2:
        return None
    x = [figures.get(row["x"], 0.0) for row in ship.stations]
    draughts, areas = (
        list(ship.waterlines.values()),
        [[figures.get(row[key]) for key in ship.waterlines] for row in ship.stations],
    )
    if fault := next(_faults(figures, symbols, x, areas), None):
        raise InputError(fault)
    length = symbols["Lpp"]
    if len(draughts) > 1:
        return Hull(x, [MeasuredSection(draughts, own) for own in areas], length, draughts[-1])
    curve, box = [own[0] for own in areas], length * symbols["B"]
    waterplane = box * _waterplane_coefficient({**symbols, "Cb": along(x, curve) / box / draughts[0]})
    return Hull(x, guessed_sections(x, curve, draughts[0], symbols["B"], waterplane), length, draughts[0])


def _faults(
    figures: Figures, symbols: Mapping[str, float], x: list[float], areas: list[list[float]]
) -> Iterator[Finding]:
    rows, keys = figures.ship.stations, list(figures.ship.waterlines)
    first = rows[0][keys[-1]].cell
    for name in ("Lpp", *["B"] * (len(keys) == 1)):
        if not symbols.get(name):
            yield warning("floating.areas_not_used__particular", first, name=name)
    if max(abs(x[0]), abs(x[-1] - symbols["Lpp"])) > _SAME_LENGTH * symbols["Lpp"]:
        yield warning(
            "floating.areas_not_used__length", rows[0]["x"].cell, first=x[0], last=x[-1], length=symbols["Lpp"]
        )
    for row, own in zip(rows, areas, strict=True):
        for key, (below, area) in zip(keys, pairwise([0.0, *own]), strict=True):
            if area is None:
                yield warning("floating.areas_not_used__empty", row[key].cell)
            elif area < below:
                yield warning("floating.areas_not_used__falling", row[key].cell, area=area, below=below)
    if along(x, [own[-1] for own in areas]) <= 0:
        yield warning("floating.areas_not_used__empty", first)


def _waterplane_coefficient(symbols: Mapping[str, float]) -> float:
    estimate: float = compute(CATALOGUE["waterplane_coefficient"].expression, symbols)
    return symbols.get("waterplane_coefficient") or estimate


def block_displacement(symbols: Mapping[str, float]) -> float:
    """0 if a particular is missing."""
    length, beam, draught, block = (symbols.get(name, 0.0) for name in PARTICULARS)
    return SEA_WATER * length * beam * draught * block


def upright(symbols: Mapping[str, float], weight: float) -> tuple[float, float]:
    """The mean draught and KM from the particulars, with the volume growing as the draught to the power Cwp/Cb.

    KB is taken to grow in step with the draught, and BM to fall in step with it, as in a wall-sided hull.
    """
    waterplane, share = _waterplane_coefficient(symbols), weight / block_displacement(symbols)
    design = {**symbols, "waterplane_coefficient": waterplane}
    height, radius = (compute(CATALOGUE[name].expression, design) for name in ("buoyancy_height", "metacentric_radius"))
    depth = share ** (symbols["Cb"] / waterplane)
    return symbols["T"] * depth, height * depth + radius / depth
