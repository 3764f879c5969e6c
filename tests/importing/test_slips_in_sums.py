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


@pytest.mark.parametrize(
    "figures", [("=B3+B6+B9", "=SUM(B4:B5)", "=SUM(B7:B8)", "=SUM(B10:B11)"), (1000, 600, 300, 100)]
)
def test_every_total_may_stand_over_its_rows(figures, check):
    rows = "LIGHTSHIP|{}|44|5.1\nSTEEL|{}|50|5\nShell|400|55|4\nDecks|200|40|7\nMACHINERY|{}|20|3\nEngine|180|20|3\n"
    rows += "Shafting|120|20|3\nOUTFIT|{}|80|12\nAnchors|60|80|12\nPaint|40|80|12"
    found = check(S=HEAD + rows.format(*figures))
    assert (found["lightship"]["weight"], remarks(found), found["reading"]["confirmed"]) == (1000, [], True)


@pytest.mark.parametrize(
    ("formula", "weight", "expected"),
    [
        ("=Outfit!B4/100", 1000, [("kg_for_t", "S!B4")]),
        ("=Outfit!B4*0.0001", 1000, [("kg_for_t", "S!B4")]),
        ("=Outfit!B4/1000", 1000, []),
        ("=10*Outfit!B4/1000", 1900, []),
    ],
)
def test_kilos_converted_with_a_zero_missing(formula, weight, expected, check):
    outfit = "Item|Weight (kg)|LCG|VCG\nAnchors|60000|80|12\nPaint|40000|80|12\nTotal|=SUM(B2:B3)"
    found = check(S=HEAD + ROWS.replace("100", formula) + "Lightship|=SUM(B2:B4)", Outfit=outfit)
    assert (found["lightship"]["weight"], remarks(found)) == (pytest.approx(weight), expected)


@pytest.mark.parametrize(("margin", "expected"), [("$B$1", []), ("B2", [("not_a_number", "S!C5")])])
def test_a_reference_that_slid_onto_an_empty_cell(margin, expected, check):
    rows = f"Steel|600|=B4*(1+$B$1)|50|5\nMachinery|300|=B5*(1+{margin})|20|3\nOutfit|100|=B6*(1+$B$1)|80|12\n"
    found = check(
        S="Margin|0.05\n\nItem|Net weight (t)|Weight with margin (t)|LCG|VCG\n" + rows + "Lightship||=SUM(C4:C6)"
    )
    assert remarks(found) == expected and ("still counts" in found["text"]) == bool(expected)


def test_an_item_that_two_groups_both_claim(check):
    sheets = summary("=Machinery!B4") | {"Outfit": DETAILS["Outfit"].replace("Paint|40|80|12", "Shafting|120|20|3")}
    assert ("duplicate_item", "Outfit!B3") in remarks(check(**sheets))


def test_a_chosen_table_keeps_the_row_that_a_summary_misses(check):
    items = "Group|Item|Weight (t)|LCG|VCG\nHull|Shell|400|55|4\nHull|Decks|200|40|7\n"
    items += "Rest|Engine|180|20|3\nRest|Shafting|120|20|3\nRset|Outfit|100|80|12"
    sums = "".join(f'{group}|=SUMIF(Items!A:A,"{group}",Items!C:C)\n' for group in ("Hull", "Rest"))
    found = check("--table=2", S="Item|Weight (t)\n" + sums + "Lightship|=SUM(B2:B3)", Items=items)
    assert found["lightship"]["weight"] == 1000


def test_the_lightship_before_a_refit_is_not_in_kilos(check):
    rows = "Original lightship (inclining test)|1000|44|5\nBatteries|7|20|2\nWinch|5|30|6\nSeats|2|20|1\n"
    assert remarks(check(S=HEAD + rows + "New lightship|=SUM(B2:B5)")) == []


@pytest.mark.parametrize("name", ["Fuel oil de consumo (100 %)", "Gasoil (tanques llenos)"])
def test_fuel_is_known_by_a_longer_name(name, check):
    found = check(S=HEAD + ROWS + f"{name}|150|30|1\nLightship|=SUM(B2:B5)")
    assert remarks(found) == [("load_in_lightship", "S!B5")]


def test_a_plates_thickness_is_no_moment(check):
    rows = "Shell|12|400|55|4\nDecks|14|200|40|7\nTotal steel||=SUM(C2:C3)"
    assert check(S="Panel|t (mm)|Weight (t)|LCG|VCG\n" + rows)["lightship"]["tcg"] == 0


def test_a_slid_reference_is_followed_through_the_row(check):
    rows = "Steel|600|=B4*B1|=B4+C4|50|5\nMachinery|300|=B5*B2|=B5+C5|20|3\nLightship|||=SUM(D4:D5)"
    found = check(S="Margin|0.05\n\nItem|Net weight (t)|Margin (t)|Final weight (t)|LCG|VCG\n" + rows)
    assert remarks(found) == [("not_a_number", "S!D5")] and "in C5 reads B2" in found["text"]


@pytest.mark.parametrize(("last", "weight", "is_confirmed"), [("Final (t)", 1000, True), ("Loop 2 (t)", 900, False)])
def test_a_columns_own_total_does_not_show_that_it_is_the_one_meant(last, weight, is_confirmed, check):
    rows = "Steel|500|600|50|5\nMachinery|300|300|20|3\nOutfit|100|100|80|12\nLightship|=SUM(B2:B4)|=SUM(C2:C4)"
    found = check(S=f"Item|Loop 1 (t)|{last}|LCG|VCG\n" + rows)
    assert (found["lightship"]["weight"], found["reading"]["confirmed"]) == (weight, is_confirmed)


def test_a_group_that_the_lightship_forgets(check):
    found = check(S="Lightship (t)|=Steel!B4+Machinery!B4", **DETAILS)
    assert ("table_left_out", "Outfit!B4") in remarks(found) and not found["reading"]["confirmed"]
    assert remarks(check(S="Lightship (t)|=Steel!B4+Machinery!B4+Outfit!B4", **DETAILS)) == []


def test_a_margin_that_is_taken_off(check):
    found = check(S=HEAD + ROWS + "Subtotal|=SUM(B2:B4)\nMargin|=B5*0.05\nLightship|=B5-B6")
    assert ("total_mismatch", "S!B6") in remarks(found) and "still counts S!B6" in found["text"]


def test_a_total_rounded_up_is_no_slip(check):
    found = check(S=HEAD + ROWS.replace("600", "593.7") + "Lightship|=SUM(B2:B4)\nAdopted|=ROUNDUP(B5,-1)")
    assert (found["lightship"]["weight"], remarks(found)) == (pytest.approx(1000), [])


def test_a_typed_deadweight_is_not_typed_over_the_groups_formulas(check):
    items = "Group|Item|Weight (t)|LCG|VCG\n" + "".join(f"{row.split('|')[0]}|{row}\n" for row in ROWS.splitlines())
    sums = "".join(f"{own}|=SUMIF(Items!A:A,A{n},Items!C:C)\n" for n, own in enumerate(DETAILS, 2))
    rest = "Lightship|=SUM(B2:B4)\nDeadweight|4000\nDisplacement|=B5+B6"
    assert "typed_over_formula" not in dict(remarks(check(S="Item|Weight (t)\n" + sums + rest, Items=items)))
