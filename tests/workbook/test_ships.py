import csv
import random

import openpyxl
import pytest

import lightship
from lightship.workbook.building.sources import EXAMPLES, TEMPLATES
from support.books import DATA, codes, edit, plain_book, run
from support.libreoffice import differences, recalculated, stored_values

# Weight, LCG and VCG of the items, then with margins: recomputed before and apart from this code.
RECOMPUTED = {
    "catamaran": ((1385.997, 28.5791, 7.3675), (1455.297, 28.5791, 7.3675)),
    "tanker": ((28874.115, 125.7927, 12.9977), (30606.562, 126.7927, 13.4977)),
    "ahts": ((3935.894, 39.0922, 7.1958), (4329.483, 40.0922, 7.6958)),
    "ropax": ((10390.545, 73.7378, 6.8275), (11429.600, 73.7378, 6.8275)),
    "bulk-carrier": ((20263.840, 99.2370, 10.8350), (21277.032, 100.2370, 11.3350)),
}
ITEMS = list(csv.DictReader((DATA / "recomputed-items.csv").read_text().splitlines()))


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_new_then_calc_gives_the_recomputed_figures(name, language, tmp_path):
    book = tmp_path / "ship.xlsx"
    assert run("new", book, "--example", name, "--lang", language).status == 0
    created = book.read_bytes()
    results = run("calc", book, "--json").json
    for key, expected in zip(("items_total", "lightship"), RECOMPUTED[name], strict=True):
        assert [results[key][part] for part in ("weight", "lcg", "vcg")] == pytest.approx(expected, abs=6e-4)
    for key in ("items", "deadweight_items"):
        expected = [float(row["weight"]) for row in ITEMS if (row["ship"], row["list"]) == (name, key)]
        assert [item["weight"] for item in results[key]] == pytest.approx(expected, abs=6e-4)
    assert book.read_bytes() == created


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("tanker", "overweight", "cannot carry its 200000 t"),
        ("ahts", "out_of_range", "watson_numeral is 3103"),
        ("ropax", "displacement_mismatch", "15866 t"),
        ("bulk-carrier", "doubtful_method", "spares is doubtful"),
    ],
)
def test_each_ship_has_its_warning(name, code, words, example):
    assert any(found.code == code and words in found.message for found in lightship.calculate(example(name)).findings)


def test_the_balance(example):
    tanker, bulk, catamaran = (lightship.calculate(example(name)) for name in ("tanker", "bulk-carrier", "catamaran"))
    assert tanker.balance.surplus == pytest.approx(227751.8 - 30606.562 - 200000, abs=0.01)
    assert "The ship CANNOT carry its deadweight at this displacement." in stored_values(example("tanker")).values()
    assert bulk.balance.payload == pytest.approx(100000 - 3076.049, abs=0.01)
    assert catamaran.balance.surplus == pytest.approx(2288 - 1455.297 - 656.33, abs=0.01)
    assert not {"overweight", "displacement_mismatch"} & set(codes(catamaran.findings))
    departure, arrival = catamaran.conditions
    assert departure.deadweight.weight == pytest.approx(656.33, abs=0.01)
    assert arrival.deadweight.weight == pytest.approx(463.2 + 19.313, abs=0.01)


def test_structure_methods_and_the_first_estimate_stand_side_by_side(example):
    results = lightship.calculate(example("bulk-carrier"))
    weights = {entry.working.method.name: entry.weight for entry in results.structure_methods + results.first_estimates}
    published = {"garces_bulk_steel": 15844.64, "murray_steel": 15217.59, "bulk_lightship": 18765.19}
    assert {name: weights[name] for name in published} == pytest.approx(published, abs=0.01)
    assert "catamaran_steel" not in weights
    top = [value for at, value in stored_values(example("bulk-carrier")).items() if at.startswith("Workings!")][:90]
    assert all(pytest.approx(weight, abs=0.01) in top for weight in published.values())


def test_libreoffice_agrees_with_every_stored_value(example):
    books = [example(name) for name in (*EXAMPLES, "tanker.es")]
    for ours, theirs in zip(books, recalculated(*books), strict=True):
        assert differences(ours, theirs) == {}


def test_libreoffice_agrees_after_the_beam_is_changed_in_the_sheet_alone(example, tmp_path):
    book = example("catamaran")
    assert openpyxl.load_workbook(book)["Ship"]["A7"].value == "B"
    (live,) = recalculated(edit(book, {"Ship!B7": 28}, tmp_path / "changed.xlsx"))
    results = lightship.calculate(book, values={"B": 28}, output=tmp_path / "engine.xlsx")
    assert results.lightship.weight > 1460
    # The checks are of the last calc, and say so; the hidden sheet is how they know.
    found = differences(tmp_path / "engine.xlsx", live)
    assert {at for at in found if not at.startswith(("Checks!", "Floating!", "_lightship!"))} == {"Summary!A10"}
    assert found["Summary!A10"][1].startswith("Figures have changed")
    assert found["Checks!A3"][1].startswith("Figures have changed")


def test_verify_agrees(example):
    pytest.importorskip("formulas")
    verification = run("calc", example("catamaran"), "--verify", "--json").json["verification"]
    assert verification["compared"] > 1000
    assert verification["different"] == 0


def test_verify_takes_our_excel_functions_as_they_stand(tmp_path):
    pytest.importorskip("formulas")
    book = plain_book(tmp_path / "b.xlsx", [("Funnel", "=LS_FUNNEL(Lpp,B)", 1, 1)], {"Lpp": 100, "B": 20})
    run("excel", "add-functions", book)
    results = run("calc", book, "--verify", "--json").json
    assert results["lightship"]["weight"] == pytest.approx(6.8)
    assert results["verification"]["compared"] > 100
    assert results["verification"]["different"] == 0


def test_totals_do_not_depend_on_the_order_of_the_rows(example):
    path = example("catamaran")
    book = openpyxl.load_workbook(path)
    rows = [[cell.value for cell in row] for row in book["Items"]["A5:N20"]]
    random.Random(3).shuffle(rows)
    for cells, values in zip(book["Items"]["A5:N20"], rows, strict=True):
        for cell, value in zip(cells, values, strict=True):
            cell.value = value
    book.save(path)
    ship = lightship.calculate(path).lightship
    assert (ship.weight, ship.lcg, ship.vcg) == pytest.approx(RECOMPUTED["catamaran"][1], abs=6e-4)


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_template_calculates_and_says_what_it_assumes(kind, language, tmp_path):
    book = tmp_path / "ship.xlsx"
    assert run("new", book, "--type", kind.replace("_", "-"), "--lang", language).status == 0
    results = lightship.calculate(book)
    # Every built ro-ro that we know of is larger than those that Watson's K comes from.
    expected = {"placeholder_particulars", *["out_of_range"] * (kind == "roro")}
    assert {found.code for found in results.findings if found.severity != "note"} == expected
    assert all(entry.assumed for entry in results.particulars.values() if entry.symbol != "ship_type")
    own = {
        name: results.symbols[name] * 1.01 for name in ("Lpp", "B", "T", "D", "Cb", "MCR", "speed", "range_nm", "crew")
    }
    found = codes(lightship.calculate(book, values=own).findings)
    assert "assumed_inputs" in found
    assert "placeholder_particulars" not in found


def test_the_blank_template_asks_for_each_particular_once(tmp_path):
    book = tmp_path / "ship.xlsx"
    run("new", book)
    outcome = run("calc", book, "--json")
    assert outcome.status == 2
    cells = [found["cell"] for found in outcome.json["findings"]]
    assert sorted(cells) == sorted(f"Ship!B{row}" for row in (6, 7, 8, 9, 10, 17))
    assert run("calc", book, "--set", "ship_type=tanker", "Lpp=200", "B=32", "T=12", "D=18", "Cb=0,8").status == 0


def test_new_never_replaces_a_file_unasked(tmp_path):
    book = tmp_path / "mine.xlsx"
    book.write_text("a year of work")
    assert run("new", book).status == 2
    assert book.read_text() == "a year of work"
    assert run("new", book, "--force").status == 0
