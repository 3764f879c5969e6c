"""Slips under which every sum still holds. Constructed: 600, 300 and 100 t make 1000 t at (44, 5.1)."""

from itertools import combinations

import pytest

from importing.sheets import remarks, workbook
from support.books import run

HEAD = "Item|Weight (t)|LCG|VCG\n"
ROWS = "Steel|600|50|5\nMachinery|300|20|3\nOutfit|100|80|12\n"
DETAILS = {
    "Steel": HEAD + "Shell|400|55|4\nDecks|200|40|7\nTotal|=SUM(B2:B3)",
    "Machinery": HEAD + "Engine|180|20|3\nShafting|120|20|3\nTotal|=SUM(B2:B3)",
    "Outfit": HEAD + "Anchors|60|80|12\nPaint|40|80|12\nTotal|=SUM(B2:B3)",
}


def summary(machinery):
    rows = f"Steel|=Steel!B4|50|5\nMachinery|{machinery}|20|3\nOutfit|=Outfit!B4|80|12\n"
    return {"S": HEAD + rows + "Total|=SUM(B2:B4)\nLightship|=B5*1.03", **DETAILS}


@pytest.fixture
def check(tmp_path):
    def check(*flags, **sheets):
        path = workbook(tmp_path / "in.xlsx", **sheets)
        return run("check", path, "--json", *flags).json["files"][0] | {"text": run("check", path, *flags).out}

    return check


@pytest.mark.parametrize("machinery", ["=Machinery!B4", "=Machinery!B3", "250"])
def test_chosen_tables_are_added_once_each_whatever_a_summary_says(machinery, check):
    weights = {2: 600, 3: 300, 4: 100}
    for numbers in (own for size in (1, 2, 3) for own in combinations(weights, size)):
        found = check(*(f"--table={n}" for n in numbers), **summary(machinery))
        bare = sum(weights[n] for n in numbers)
        has_margin = len(numbers) == 3 and machinery == "=Machinery!B4"
        assert found["lightship"]["weight"] == pytest.approx(bare * (1.03 if has_margin else 1)), numbers


def test_a_summary_that_reads_an_item_for_its_total(check):
    assert check(**summary("=Machinery!B4"))["reading"]["confirmed"]
    found = check(**summary("=Machinery!B3"))
    assert ("summary_differs", "S!B3") in remarks(found) and not found["reading"]["confirmed"]
    assert "300.000 t in Machinery!B4" in found["text"] and "If it is right as it stands" in found["text"]


WITH_MARGIN = HEAD + ROWS + "Subtotal|=SUM(B2:B4)\nMargin|=B5*0.05\nTotal with margin|=B5+B6\n"


def test_a_margin_applied_again(check):
    found = check(S=WITH_MARGIN + "Final lightship|=B7*1.05")
    assert remarks(found) == [("quantity_twice", "S!B8")]
    assert "weight -52.500 t" in found["text"] and "still counts S!B8" in found["text"]


@pytest.mark.parametrize("rest", ["Final lightship|=B7*1.02", "Building margin|=B7*0.05\nLightship|=B7+B8"])
def test_a_second_margin_is_no_slip(rest, check):
    assert remarks(check(S=WITH_MARGIN + rest)) == []


@pytest.mark.parametrize(("name", "expected"), [("Radar", [("kg_for_t", "S!B5")]), ("Lead ballast", [])])
def test_an_item_that_outweighs_the_hull_and_all_else(name, expected, check):
    found = check(S=HEAD + ROWS + f"{name}|1200|60|9\nLightship|=SUM(B2:B5)")
    assert [own for own in remarks(found) if own[0] == "kg_for_t"] == expected


@pytest.mark.parametrize(("name", "cell"), [("Total machinery", "S!B7"), ("Running total", "S!B9")])
def test_a_subtotal_that_takes_in_the_one_above(name, cell, check):
    steel = "Shell|400|55|4\nDecks|200|40|7\nTotal steel|=SUM(B2:B3)\n"
    machinery = f"Engine|180|20|3\nShafting|120|20|3\n{name}|=SUM(B4:B6)\n"
    found = check(S=HEAD + steel + machinery + "Outfit|100|80|12\nLightship|=B4+B7+B8")
    assert (found["lightship"]["weight"], remarks(found)) == (1000, [("total_mismatch", cell)])
    assert found["reading"]["confirmed"] and "weight -600.000 t" in found["text"]


def test_a_subtotal_is_told_from_a_running_total_by_its_moments(check):
    rows = "Shell|400|4|=B2*C2\nDecks|200|7|=B3*C3\nSubtotal|=SUM(B2:B3)||=SUM(D2:D3)\n"
    rows += "Engine|300|3|=B5*C5\nOutfit|100|12|=B6*C6\nSubtotal|=SUM(B4:B6)||=SUM(D5:D6)\n"
    found = check(S="Item|Weight (t)|VCG|Vertical moment\n" + rows + "Lightship|=B4+B7|=D8/B8|=D4+D7")
    assert [cell for code, cell in remarks(found) if code == "total_mismatch"] == ["S!B7"]
    assert "VCG +1.912 m" in found["text"]  # 5100/1000 - 5100/1600


def test_a_wrong_row_does_not_hide_an_averaged_centre(check):
    rows = "Steel|1|600|=B2*C2|50|5\nEngines|2|150|=B3*C3|20|3\nWinches|4|25|90|80|12\nBoats|2|5|=B5*C5|30|9\n"
    total = "Lightship|||=SUM(D2:D5)|=AVERAGE(E2:E5)"
    found = check(S="Item|Qty|Unit weight (t)|Total weight (t)|LCG|VCG\n" + rows + total)
    assert remarks(found) == [("centre_mismatch", "S!E6"), ("total_mismatch", "S!D4")]
