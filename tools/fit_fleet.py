"""Fits the estimate from built ships, and each template's Factor: ``python tools/fit_fleet.py SHIPS.csv [OUT.toml]``.

The CSV has ship_type, Lpp, B, D, T, Cb and lightship; and, where known, MCR, speed, crew, passengers and family.
Ships of one family are near-sisters, and are kept on one side of every validation.
A catamaran's Cb is on its whole beam.
"""

from __future__ import annotations

import sys
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy
import pandas

from lightship.language import speaking
from lightship.methods.fleet import SHIPPED_FLEET, Fit
from lightship.studies.designs import designs_of
from lightship.studies.sweeping import Sweeper
from lightship.workbook.building.builder import build_workbook
from lightship.workbook.building.sources import template

CARGO = ("tanker", "chemical_tanker", "gas_carrier", "bulk_carrier", "container", "general_cargo", "reefer", "coaster")
WORKING = ("offshore", "tug", "trawler", "research")
HIGH_SIDED = ("roro", "car_carrier", "ropax", "passenger")
# The types that each form is for, its particulars, and the types whose ships set its exponents.
# The depth of a high-sided ship is to any of several decks, and a catamaran's Cb on either of two beams.
FORMS = (
    (CARGO, ("Lpp", "B", "D"), CARGO),
    (WORKING, ("Lpp", "B", "D", "Cb"), CARGO + WORKING),
    (HIGH_SIDED, ("Lpp", "B", "T", "Cb"), (*HIGH_SIDED, "fast_ferry")),
    (("fast_ferry",), ("Lpp", "B", "T"), (*HIGH_SIDED, "fast_ferry")),
)
GIVEN = ("Lpp", "B", "T", "D", "Cb", "MCR", "speed", "crew", "passengers")
SHARE_IN_BAND = 0.8
PRIOR_SHIPS = 8  # a type's own scatter counts against the whole fleet's as its ships do against so many
FEWEST_SHIPS = 3
DEMIHULLS = 0.44  # of the beam, as the fast ferry's template assumes

Ships: TypeAlias = pandas.DataFrame


def power_law(ships: Ships, particulars: tuple[str, ...]) -> tuple[Any, dict[str, float]]:
    """The exponents, to two places; and each type's coefficient for those."""
    kinds = pandas.get_dummies(ships.ship_type).to_numpy(float)
    logs, weights = numpy.log(ships[list(particulars)].to_numpy(float)), numpy.log(ships.lightship.to_numpy(float))
    exponents = numpy.linalg.lstsq(numpy.c_[logs, kinds], weights, rcond=None)[0][: len(particulars)].round(2)
    means = pandas.Series(weights - logs @ exponents).groupby(ships.ship_type.to_numpy()).mean()
    return exponents, numpy.exp(means).to_dict()


def left_out_errors(ships: Ships) -> Any:
    """The log of estimate over lightship, each from a fit without its family."""
    errors = pandas.Series(numpy.nan, ships.index)
    for kinds, particulars, pool in FORMS:
        for family, own in ships[ships.ship_type.isin(kinds)].groupby("family"):
            exponents, coefficients = power_law(
                ships[ships.ship_type.isin(pool) & (ships.family != family)], particulars
            )
            estimates = own.ship_type.map(coefficients) * (own[list(particulars)] ** exponents).prod(axis=1)
            errors[own.index] = numpy.log(estimates / own.lightship)
    return errors


def scatters(ships: Ships, errors: Any) -> Any:
    squares = (errors**2).groupby(ships.ship_type)
    return numpy.sqrt((squares.sum() + PRIOR_SHIPS * (errors**2).mean()) / (squares.count() + PRIOR_SHIPS))


def bands(ships: Ships, errors: Any) -> Any:
    scatter = scatters(ships, errors)
    return scatter * (errors.abs() / ships.ship_type.map(scatter)).quantile(SHARE_IN_BAND)


def within_band(ships: Ships, errors: Any) -> Any:
    """Whether each ship lies within the band that is set without its family."""
    within = pandas.Series(False, ships.index)
    for family, own in ships.groupby("family"):
        others = ships.family != family
        within[own.index] = errors[own.index].abs() <= own.ship_type.map(bands(ships[others], errors[others]))
    return within


def through_template(kind: str, ships: Ships) -> tuple[Any, Any, Any]:
    """Over each known lightship: all but the structure, and the structure for a Factor of 1. Then the sweep itself."""
    given = ships[[name for name in GIVEN if name in ships]].copy()
    if kind == "fast_ferry":
        given["Cb"] = (given.Cb / DEMIHULLS).clip(upper=1)
    if kind not in ("fast_ferry", "ropax", "passenger"):
        given = given.drop(columns="passengers", errors="ignore")
    sweeper = Sweeper(kind, build_workbook(template(kind, Fit(0, 0, {}, 1, (0, 0)))), "en")
    swept = sweeper(designs_of({"calibration": [0.5, 1.0]}, given))
    if failed := [cause for cause in swept.errors if cause]:
        raise SystemExit(f"{kind}: {failed[0]}")
    half, whole = swept.figures["lightship_weight"].reshape(-1, 2).T / ships.lightship.to_numpy()
    return 2 * half - whole, 2 * (whole - half), swept


def template_errors(ships: Ships) -> tuple[dict[str, float], Any]:
    """Each type's Factor, which leaves no bias; and each ship's error with a Factor fitted without its family."""
    factors, errors = {}, pandas.Series(numpy.nan, ships.index)
    for kind, own in ships.groupby("ship_type"):
        rest, structure, _ = through_template(kind, own)
        factors[kind] = round(float((1 - rest).sum() / structure.sum()), 2)
        others = own.family.to_numpy()[:, None] != own.family.to_numpy()
        errors[own.index] = rest + structure * (others @ (1 - rest)) / (others @ structure) - 1
    return factors, errors


def fitted(ships: Ships) -> dict[str, Fit]:
    errors, (factors, of_templates) = left_out_errors(ships), template_errors(ships)
    band, scatter, fits = bands(ships, errors), scatters(ships, of_templates), {}
    in_band = within_band(ships, errors)
    for kinds, particulars, pool in FORMS:
        for kind in (kind for kind in kinds if kind in factors):
            exponents, coefficients = power_law(ships[ships.ship_type.isin(pool)], particulars)
            lengths = ships.Lpp[ships.ship_type == kind]
            fit = Fit(
                len(lengths),
                float(f"{coefficients[kind]:.4g}"),
                dict(zip(particulars, exponents.tolist(), strict=True)),
                round(float(numpy.exp(band[kind])), 3),
                (float(numpy.floor(lengths.min())), float(numpy.ceil(lengths.max()))),
                in_band=int(in_band[lengths.index].sum()),
            )
            fits[kind] = replace(fit, factor=factors[kind], scatter=round(100 * float(scatter[kind]), 1))
    report(ships, errors, in_band, of_templates)
    return fits


def report(ships: Ships, errors: Any, in_band: Any, of_templates: Any) -> None:
    print("| Type | Ships | Estimate: mean error | In its band | Template: mean error | Bias | Worst |")
    print("| --- " * 7 + "|")
    for kind, own in [*ships.groupby("ship_type"), ("all", ships)]:
        estimate, held, error = (100 * each[own.index] for each in (numpy.expm1(errors), in_band, of_templates))
        figures = f"{estimate.abs().mean():.1f} | {held.mean():.0f} | {error.abs().mean():.1f} | {error.mean():+.1f}"
        print(f"| {kind} | {len(own)} | {figures} | {error[error.abs().idxmax()]:+.0f} |")


def as_toml(fits: dict[str, Fit]) -> str:
    def written(value: object) -> str:
        if isinstance(value, dict):
            return "{ " + ", ".join(f"{name} = {own}" for name, own in value.items()) + " }"
        return str(list(value) if isinstance(value, tuple) else value)

    tables = (
        f"\n[{kind}]\n" + "".join(f"{name} = {written(value)}\n" for name, value in asdict(fit).items())
        for kind, fit in fits.items()
    )
    return (
        "# Written by tools/fit_fleet.py. docs/validation.md says from which ships, and how well it does.\n"
        + "".join(tables)
    )


def read_ships(path: str) -> Ships:
    ships = pandas.read_csv(path)
    if lacking := {"ship_type", "lightship", *GIVEN[:5]} - set(ships):
        raise SystemExit(f"{path}: add the columns {', '.join(sorted(lacking))}.")
    if unknown := set(ships.ship_type) - {kind for kinds, _, _ in FORMS for kind in kinds}:
        raise SystemExit(f"{path}: these are not ship types: {unknown}.")
    ships = ships.dropna(subset=["lightship", *GIVEN[:5]])
    ships["family"] = ships.get("family", pandas.Series(index=ships.index)).fillna(-1 - ships.index.to_series())
    ships = ships[ships.groupby("ship_type").family.transform("nunique") >= FEWEST_SHIPS]
    for kinds, particulars, pool in FORMS:
        if ships.ship_type.isin(kinds).any() and ships[ships.ship_type.isin(pool)].family.nunique() < 3 * len(
            particulars
        ):
            print(f"Too few families to fit the exponents of {', '.join(kinds)}; they are left out.")
            ships = ships[~ships.ship_type.isin(kinds)]
    if ships.empty:
        raise SystemExit(f"{path}: there are too few ships. For a few, use lightship calibrate.")
    return ships


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        raise SystemExit(__doc__)
    with speaking("en"):
        text = as_toml(fitted(read_ships(sys.argv[1])))
    Path(sys.argv[2] if len(sys.argv) > 2 else SHIPPED_FLEET).write_text(text, encoding="utf-8", newline="\n")
