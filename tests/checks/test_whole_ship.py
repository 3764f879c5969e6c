"""The estimate from built ships, and whether the ship as a whole is plausible."""

import math
import runpy
import tomllib

import pandas
import pytest

import lightship
from lightship.methods.fleet import fleet
from lightship.methods.ship_types import SHIP_TYPES
from support.books import DATA, ROOT, codes, plain_book, run
from support.libreoffice import recalculated, stored_values

SHIP = {"ship_type": "container", "Lpp": 200, "B": 30, "T": 11, "D": 17, "Cb": 0.65, "MCR": 20000}
FIT = fleet()["container"]
ESTIMATE = FIT.coefficient * math.prod(SHIP[name] ** power for name, power in FIT.exponents.items())


def book_of(tmp_path, times=1.0, lcg=90, vcg=11, **ship):
    return plain_book(tmp_path / "book.xlsx", [("All", times * ESTIMATE, lcg, vcg)], SHIP | ship)


def said(results, code):
    return " ".join(finding.message for finding in results.findings if finding.code == code)


def test_calc_and_check_compare_with_built_ships(tmp_path):
    book = book_of(tmp_path, 1.14)
    for outcome in (run("calc", book), run("check", book)):
        assert f"17 built container ships suggest {round(ESTIMATE, -2):.0f} t (" in outcome.out
        assert "yours is 14 % above." in outcome.out
    built = run("calc", book, "--json").json["built_ships"]
    assert [built[key] for key in ("estimate", "low", "high", "count")] == pytest.approx(
        [ESTIMATE, ESTIMATE / FIT.band, ESTIMATE * FIT.band, 17]
    )
    assert "extrapolation" in run("calc", book, "--set", "Lpp=90").out
    assert run("calc", book, "--set", "ship_type=trawler", "--json").json["built_ships"] is None


def test_summary_has_it_as_a_formula(tmp_path):
    lightship.calculate(book := book_of(tmp_path, 0.9), output=book)
    cells = stored_values(*recalculated(book))
    label = "17 built container ships suggest"
    (row,) = (at[9:] for at, value in cells.items() if at.startswith("Summary") and value == label)
    assert [cells[f"Summary!{column}{row}"] for column in "BE"] == pytest.approx([ESTIMATE, -0.1])


def test_anyones_sheet_is_compared(tmp_path):
    (path := tmp_path / "own.csv").write_text("Item,Weight (t),LCG,VCG\nSteel,3000,95,9\nRest,2000,70,12\nTotal,5000")
    flags = [part for name, value in SHIP.items() for part in ("--set", f"{name}={value}")]
    (file,) = run("check", path, *flags, "--json").json["files"]
    assert file["built_ships"]["estimate"] == pytest.approx(ESTIMATE)
    assert "implausible_ship" in [finding["code"] for finding in file["findings"]]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, None),
        ({"times": 1.2}, None),
        ({"times": 0.6}, "40 % below"),
        ({"times": 1.6}, "60 % above"),
        ({"lcg": 66}, "0.33 of Lpp"),
        ({"lcg": 66, "ship_type": None}, None),
        ({"vcg": 4}, "VCG is 4.00 m"),
        ({"vcg": 21, "B": 22, "times": 0.8}, "loaded GM is -"),
    ],
)
def test_implausible_ship(tmp_path, changes, words):
    text = said(lightship.calculate(book_of(tmp_path, **changes)), "implausible_ship")
    assert words in text if words else not text


@pytest.mark.parametrize(("tcg", "warns"), [(0, False), (1.4, False), (-1.4, False), (1.6, True), (-1.6, True)])
def test_a_lightship_off_the_centreline(tmp_path, tcg, warns):
    headings = ("Item", "Weight", "LCG", "TCG", "VCG")
    book = plain_book(tmp_path / "book.xlsx", [("All", ESTIMATE, 90, tcg, 11)], SHIP, headings)
    text = said(lightship.calculate(book), "implausible_ship")
    assert f"TCG is {tcg:.2f} m; such a ship has it within 1.50 m" in text if warns else not text


def test_each_design_is_held_to_its_own_beam(tmp_path):
    headings = ("Item", "Weight", "LCG", "TCG", "VCG")
    book = plain_book(tmp_path / "book.xlsx", [("All", ESTIMATE, 90, "=side", 11)], SHIP | {"side": 0}, headings)
    swept = lightship.sweep(book, {"side": [0, -1.55], "B": [30, 32]})
    assert ["implausible_ship" in own for own in swept.warnings] == [False, False, True, False]


def test_heights_pasted_into_the_hidden_column():
    results = lightship.calculate(DATA / "cases" / "templates" / "pasted_kg_in_hidden_yg.xlsx")
    assert "se hayan pegado en ella los KG" in said(results, "implausible_ship")


def test_a_particular_typed_with_a_thousands_mark(tmp_path):
    book = book_of(tmp_path)
    assert "Was 8500 meant?" in said(lightship.calculate(book, values={"MCR": 8.5}), "implausible_particular")
    assert "Lpp/B 66.7" in said(lightship.calculate(book, values={"B": 3}), "implausible_particular")
    swept = lightship.sweep(book, {"MCR": [8.5, 8500]})
    assert ["implausible_particular" in own for own in swept.warnings] == [True, False]


@pytest.mark.parametrize("ship_type", SHIP_TYPES)
def test_a_template_shows_the_scatter_that_was_measured(ship_type):
    results, fit = lightship.calculate(ROOT / "templates" / f"{ship_type}.xlsx"), fleet().get(ship_type)
    assert "implausible_ship" not in codes(results.findings)
    assert results.symbols["calibration"] == (fit.factor if fit else 1)
    assert ("unchecked" in results.particulars["calibration"].description) == (fit is None)
    if fit:
        assert 100 * results.uncertainty.weight / results.items_total.weight == pytest.approx(fit.scatter, abs=1)


def test_the_script_recovers_the_law_of_a_constructed_fleet():
    sizes = [(100 + 10 * n, 18 + n + n * 7 % 5, 9 + n / 2 + n * 5 % 3) for n in range(14)]
    ships = pandas.DataFrame(sizes, columns=["Lpp", "B", "D"]).assign(ship_type="tanker", T=7, Cb=0.8)
    ships = ships.assign(lightship=0.5 * ships.Lpp * ships.B * ships.D**0.5, family=ships.index)
    script = runpy.run_path(ROOT / "tools" / "fit_fleet.py")
    fit = tomllib.loads(script["as_toml"](script["fitted"](ships)))["tanker"]
    assert (fit["coefficient"], fit["exponents"], fit["lengths"]) == (0.5, {"Lpp": 1, "B": 1, "D": 0.5}, [100, 230])
