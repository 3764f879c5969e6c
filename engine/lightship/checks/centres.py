"""Whether the lightship's VCG is like other ships', and whether she floats well. The bounds are our judgement."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.basics.findings import Finding, note, warning
from lightship.checks.ship import symbol_cell
from lightship.language import say
from lightship.methods import real_centres as real
from lightship.ship.hull_form import block_displacement
from lightship.ship.results import Results

UNDER_REAL_SHIPS = 2.0  # m, which is about 1.5 times their scatter
UNDER_SISTERS = 0.1  # of their mean KG/D
LARGE_TRIM = 0.015  # of Lpp
LOW_GM = 0.15  # m
SAME_DISPLACEMENT = 0.05


def usual_vcg(results: Results) -> float | None:
    """That of real ships of this depth; None for a type or a depth that they do not cover."""
    depth, kind = results.symbols.get("D", 0.0), results.ship_type
    is_covered = kind and kind.name in real.TYPES and real.DEPTHS[0] <= depth <= real.DEPTHS[1]
    return real.VCG_PER_DEPTH * depth + real.VCG_CONSTANT if is_covered else None


def real_ships_note() -> str:
    low, high = real.DEPTHS
    return say("floating.real_ships_note", count=real.COUNT, low=low, high=high, scatter=real.VCG_SCATTER)


def low_vcg(results: Results) -> Iterator[Finding]:
    vcg, depth, ratios = results.lightship.vcg, results.symbols.get("D"), results.sister_ratios.get("vcg_ratio")
    if vcg is None or not depth:
        return
    cell = results.hull.sources["vcg"].cell if results.hull else symbol_cell(results, "D")
    if ratios and vcg / depth < (1 - UNDER_SISTERS) * (theirs := sum(ratios) / len(ratios)):
        values = {"ratio": vcg / depth, "theirs": theirs, "usual": theirs * depth}
        yield warning("floating.low_vcg__sisters", cell, vcg=vcg, bound=100 * UNDER_SISTERS, **values)
    elif (usual := usual_vcg(results)) and usual - vcg > UNDER_REAL_SHIPS:
        yield warning("floating.low_vcg", cell, vcg=vcg, usual=usual, count=real.COUNT, bound=UNDER_REAL_SHIPS)


def floats_badly(results: Results) -> Iterator[Finding]:
    """One finding of each kind, on the worst condition. A lightship may trim as it likes."""
    conditions = results.floating.conditions if results.floating else []
    limit, cell = LARGE_TRIM * results.symbols.get("Lpp", 0.0), symbol_cell(results, "Lpp")
    if heaviest := max(results.deadweight_items, key=lambda item: item.weight, default=None):
        cell = heaviest.sources["lcg"].cell  # where the cure most likely lies
    is_measured = results.floating and results.floating.basis == "bonjean"
    trimmed = [own for own in conditions[1:] if (is_measured or not own.is_rough) and abs(own.trim or 0.0) > limit]
    for own in sorted(trimmed, key=lambda own: -abs(own.trim or 0.0))[:1]:
        key = "floating.large_trim" + "__head" * ((own.trim or 0.0) < 0)
        yield warning(key, cell, name=own.name, trim=abs(own.trim or 0.0), bound=100 * LARGE_TRIM)
    tender = [own for own in conditions if own.gm is not None and own.gm < LOW_GM]
    for own in sorted(tender, key=lambda own: (own.is_guessed or own.is_rough, own.gm))[:1]:
        is_unsure = own.is_guessed or own.is_rough
        key = "floating.low_gm" + "__unsure" * is_unsure
        yield (note if is_unsure else warning)(key, symbol_cell(results, "B"), name=own.name, gm=own.gm, bound=LOW_GM)


def hull_mismatch(results: Results) -> Iterator[Finding]:
    design, block = results.floating and results.floating.design, block_displacement(results.symbols)
    if design and block and abs(design.displacement / block - 1) > SAME_DISPLACEMENT:
        yield warning(
            "floating.displacement_mismatch__areas", symbol_cell(results, "Cb"), areas=design.displacement, block=block
        )
