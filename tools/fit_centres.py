"""Prints the figures of ``methods/real_centres.py``, and their scores: ``python tools/fit_centres.py SHIPS.csv``.

The CSV has ship_type, Lpp, B, D and vcg; and, where known, lcg_from_ap, T, Cb, MCR and speed.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy
import pandas

from lightship.language import speaking
from lightship.methods import real_centres
from lightship.workbook.building.builder import build_workbook
from lightship.workbook.building.sources import template
from lightship.workbook.opening import results_of
from lightship.workbook.settings import apply_settings
from lightship.xlsx.book import Book

GIVEN = ("Lpp", "B", "D", "T", "Cb", "MCR", "speed")


def centres(ship: Any, calibration: float) -> tuple[float | None, float | None]:
    """The VCG and LCG of the template's items, without margins."""
    book = Book(build_workbook(template(ship.ship_type)))
    given = {name: float(ship[name]) for name in GIVEN if pandas.notna(ship.get(name))}
    apply_settings(book, given | {"vcg_calibration": calibration})
    items = results_of(book).items_total
    return items.vcg, items.lcg


def rms(errors: Any) -> float:
    return float(numpy.sqrt(numpy.nanmean(numpy.square(errors))))


def main(path: str) -> None:
    ships = pandas.read_csv(path).dropna(subset=["Lpp", "B", "D", "vcg"])
    ships = ships[ships.ship_type.isin(real_centres.TYPES)]
    (plain, lcg), (raised, _) = (numpy.array([centres(own, n) for _, own in ships.iterrows()]).T for n in (0.0, 1.0))
    vcg, lengths = ships.vcg.to_numpy(), ships.Lpp.to_numpy()
    lacking, effect = vcg - plain, raised - plain
    left_out = effect * (lacking.sum() - lacking) / (effect.sum() - effect) - lacking
    slope, constant = numpy.polyfit(ships.D, vcg, 1)
    scatter = numpy.std(vcg - slope * ships.D - constant, ddof=2)
    shares = ships.get("lcg_from_ap", numpy.nan) / lengths
    ahead = lcg / lengths - shares
    print(f"{len(ships)} ships, of D from {ships.D.min()} to {ships.D.max()} m")
    print(f"KG = {slope:.2f}·D + {constant:.2f} m, give or take {scatter:.2f} m; LCG/Lpp = {numpy.nanmean(shares):.3f}")
    print(f"Templates with nothing fitted: VCG bias {-lacking.mean():+.2f} m")
    print(f"vcg_calibration = {lacking.sum() / effect.sum():.2f} m")
    print(f"Each ship left out: VCG bias {left_out.mean():+.2f} m, root mean square {rms(left_out):.2f} m")
    print(f"Worst {max(left_out, key=abs):+.2f} m; within two deviations: {sum(abs(left_out) <= 2 * rms(left_out))}")
    print(f"LCG/Lpp: bias {numpy.nanmean(ahead):+.3f}, root mean square {rms(ahead):.3f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    with speaking("en"):
        main(sys.argv[1])
