"""What is said of the band of built ships is what was measured for that type."""

import re

import openpyxl
import pytest

from lightship.language import speaking
from lightship.methods.built_ships import built_ships
from lightship.methods.fleet import OWN_FLEET, fleet
from lightship.methods.ship_types import SHIP_TYPES
from support.books import ROOT, run

SHIP = {"Lpp": 150.0, "B": 25.0, "T": 9.0, "D": 13.0, "Cb": 0.7}


def sentence(ship_type):
    with speaking("en"):
        return built_ships(SHIP, SHIP_TYPES[ship_type]).band_sentence


def test_the_counts_are_those_of_the_validation_page():
    page = (ROOT / "docs" / "validation.md").read_text("utf-8")
    shares = dict(re.findall(r"^\| (\w+) \| \d+ \| [\d.]+ \| (\d+) \|", page, re.MULTILINE))
    del shares["all"]
    assert {kind: f"{100 * fit.in_band / fit.count:.0f}" for kind, fit in fleet().items()} == shares


def test_a_type_has_its_own_count_or_too_few_ships():
    assert sentence("tanker").startswith("28 of the 32 built tankers lay within the band")  # 88 %
    assert sentence("gas_carrier").startswith("9 built gas carriers are too few to tell")


@pytest.mark.parametrize(("line", "said"), [("", "has not been measured"), ("in_band = 0", "0 of the 10 built")])
def test_a_users_own_fleet_need_not_have_the_count(line, said, tmp_path, monkeypatch):
    own = "[tanker]\ncount = 10\ncoefficient = 50.0\nexponents = { Lpp = 1.0 }\nband = 1.1\nlengths = [50.0, 200.0]\n"
    (tmp_path / "fleet.toml").write_text(own + line)
    monkeypatch.setenv(OWN_FLEET, str(tmp_path / "fleet.toml"))
    monkeypatch.setattr("lightship.methods.built_ships.fleet", fleet.__wrapped__)
    assert said in sentence("tanker")


def test_the_report_and_the_class_table_quote_it(report_of, tmp_path):
    assert "28 de los 32 petroleros construidos quedaron dentro de la banda" in report_of("tanker.es").text
    run("check", ROOT / "workbooks" / "tanker.xlsx", "--summary", tmp_path / "class.xlsx", "--lang", "en")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "class.xlsx").worksheets[0].values for cell in row]
    assert "28 of the 32 built tankers" in " ".join(filter(None, map(str, cells)))
