"""Which cells make a weight table, and what its columns hold."""

import pytest

from importing.sheets import surveyed, workbook
from lightship.basics.findings import InputError
from lightship.importing.tables.headings import read_heading
from support.cases import assert_holds, cases

MISREAD = ("pounds", "long_tons", "unit_nobody", "newtons", "moments_in_kg", "long_item_codes", "merged_heading")
MISREAD += ("two_revisions", "comparison_after_list", "stiffener_section")
WEIGHTS = "Item|Weight (t)|LCG|VCG\nHull steel|30|20|4\nMain engine|10|8|2"


@pytest.mark.parametrize("case", [case for case in cases("reading") if case.id.startswith(MISREAD)])
def test_a_table_that_was_misread(case, tmp_path):
    assert_holds(case, tmp_path)


@pytest.mark.parametrize(
    ("text", "role"),
    [
        ("KG / m", "vcg"),
        ("kg/m", "unit_weight"),
        ("kg/stuk", "unit_weight"),
        ("z from keel (mm)", "vcg"),
        ("Total lb", "weight"),
        ("Unit lb", "unit_weight"),
        ("P (kPa)", "ignored"),
        ("Material (€)", "ignored"),
        ("Peso del motor (1500 kW)", "weight"),
        ("Freeboard P", ""),
        ("Steel W", "weight"),
    ],
)
def test_what_a_heading_says(text, role):
    assert read_heading(text).role == role


@pytest.mark.parametrize(
    "sheet",
    [
        "Work|Measure|Price|Amount\nShell|8400|8|67200\nFrames|1250|9|11250\nChests|620|12|7440\nTotal|||85890",
        "Area of WP|96|171|190|203\nx (m)|0|2|4|6",
        "Area|96|171|190|203\nLever|0|1|2|3",
    ],
    ids=["budget", "waterplanes", "levers"],
)
def test_a_table_of_something_else_is_not_read(tmp_path, sheet):
    with pytest.raises(InputError) as refused:
        surveyed(workbook(tmp_path / "a.xlsx", S=sheet))
    assert refused.value.findings[0].code == "no_table"


def test_a_budget_beside_the_weights_raises_no_warning(tmp_path):
    budget = "Chapter|Material (€)|Hours|Cost (€)\nHull|50|4|90\nMachinery|70|3|99\nOutfit|20|2|40\nTotal|140|9|229"
    _, findings = surveyed(workbook(tmp_path / "a.xlsx", S=WEIGHTS, Budget=budget))
    assert "unread_table" not in [finding.code for finding in findings]


def test_headings_go_down_as_far_as_one_is_merged(tmp_path):
    sheet = "Item|Weight (kg)|||LCG\n|Estimated|Weighed|Current\nHull|300|310|310|5\nEngine|100||100|2"
    survey, _ = surveyed(workbook(tmp_path / "a.xlsx", ["S!A1:A2", "S!B1:D1"], S=sheet))
    assert survey.structures[survey.tables[0]].total.weight == pytest.approx(0.41)


@pytest.mark.parametrize(
    ("title", "length"),
    [("Tug of 65 t. Lpp 29,5 m; B 11 m", 29.5), ("Basis ship, LBP 40 m", None), ("Lpp 2 of 3", None)],
)
def test_the_length_in_a_sentence(tmp_path, title, length):
    survey, _ = surveyed(workbook(tmp_path / "a.xlsx", S=f"{title}\n\n{WEIGHTS}"))
    assert survey.symbols.get("Lpp") == length
