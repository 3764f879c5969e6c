"""One slip in someone's sheet gives one finding, at its cell."""

import pytest

from importing.sheets import surveyed, workbook

HEAD = "Item|Weight|LCG|VCG|Mx|Mz\n"
SHIP = "Lpp|100\nB|20\nT|6\nD|10\nCb|0.7"
ROWS = "Shell|600|50|5|30000|3000\nEngine|300|20|3|6000|900\nCranes|100|80|12|8000|1200\n"
FORMULAS = "".join(f"Part {n}|{n}0.5|{n}0|{n}|=B{n}*C{n}|=B{n}*D{n}\n" for n in range(2, 6))

CASES = [
    (ROWS + "Total|=SUM(B3:B4)", "total_mismatch", "B5", "leaves out row 2 (Shell). "),
    (ROWS + "|=SUM(B3:B4)", "total_mismatch", "B5", "leaves out row 2 (Shell). "),
    (ROWS + "Mast|7|9|9\nGesamt|1002.4|43.9|5.12", "total_mismatch", "B6", "add up to 1007 t"),
    (ROWS + "Total|1300", "total_mismatch", "B5", "counts twice row 3 (Engine)"),
    (ROWS + "Subtotal|=SUM(B2:B4)\nMast|7|9|9|63|63\nTotal|=SUM(B2:B6)", "total_mismatch", "B7", "weight -1000.000 t"),
    (ROWS + "Subtotal|950\nMast|7|9|9|63|63\nTotal|957", "total_mismatch", "B5", "add up to 1000 t"),
    (ROWS + "Total|1000|||36000|3900", "total_mismatch", "E5", "leaves out row 4 (Cranes)"),
    (ROWS + "Total|1000\nMargin 5 %|80\nLightship|1080", "total_mismatch", "B6", "makes 1050.000 t"),
    (ROWS.replace("|300|", "|350|") + "Total|1000", "moment_mismatch", "B3", "those of 300.000 t"),
    (ROWS.replace("6000", "600") + "Total|1000|38.6|5.1|38600|5100", "moment_mismatch", "E3", "LCG +5.400 m"),
    (ROWS + "Total|1000|50.0|5.1", "centre_mismatch", "C5", "plain mean"),
    (ROWS + "Total|1000\n\nKG = 5,4 m", "centre_mismatch", "A7", "5.100 m"),
    (ROWS + "Margin|100\nTotal|1100|40|4.636", "margin_dilutes_centre", "D6", "4.636 m for 5.100 m"),
    (ROWS + "Spares|20\nTotal|1020|43.14|5", "missing_centre", "C5", "as if it lay at 0"),
    (ROWS.replace("|100|", "|'100|") + "Total|=SUM(B2:B4)", "number_as_text", "B4", "weight +100.000 t"),
    (FORMULAS.replace("=B4*C4", "1620"), "typed_over_formula", "E4", "=B4*C4"),
    (FORMULAS.replace("=B4*C4", "1500"), "moment_mismatch", "E4", "typed number"),
    (ROWS + "Cranes|100|80|12|8000|1200", "duplicate_item", "B5", "weight -100.000 t"),
    (ROWS + "Mast|2|8|85", "columns_swapped", "D5", "Swap the two"),
    (ROWS + "Mast|2|850|12", "out_of_hull", "C5", "It may be 85 m"),
    (ROWS + "Winch|45000|85|12", "kg_for_t", "B5", "type 45"),
    (ROWS + "Winch|4500|85|12\nTotal|1004.5", "kg_for_t", "B5", "counts 4.5 t"),
    (ROWS + "Navigation|2000|85|12", "kg_for_t", "B5", "type 2"),
    # Watson with K = 0.030, the least of any type: 0.030 × 2940^1.36 × 1.0167 = 1589 t.
    (ROWS.replace("Shell", "Steel"), "implausible_weight", "B2", "1589"),
]


@pytest.mark.parametrize(("rows", "code", "cell", "words"), CASES, ids=[f"{case[1]}-{case[2]}" for case in CASES])
def test_one_slip_gives_one_finding(tmp_path, rows, code, cell, words):
    _, findings = surveyed(workbook(tmp_path / "a.xlsx", S=HEAD + rows, Data=SHIP))
    (finding,) = (finding for finding in findings if finding.severity != "note")
    assert (finding.code, finding.cell) == (code, f"S!{cell}")
    assert words in finding.message


@pytest.mark.parametrize(
    "rows",
    [
        "Part a|9.11|11.25|10.14|102.57|92.44\nPart b|1.33|31.675|2.222|42.3|2.97\nTotal|10.45|13.86|9.13",
        "Pump|2|10|3\nFan|3|20|4\nWinch|5|70|11\nMast|10|60|20\nTotal|20|51.5|13.65",
        "Pump|10|10|3\nFan|10|10|3\nBoiler|20|10|3\nTotal|40",
        "Shell|600|50|5\nDecks|300|40|9\nTotal flooding CO2|4|20|6\nMargin plate|12|50|1",
        "Boat|4|30|14\nBoat|4|45|14\nOpenings|-2|50|10\nTotal|6",
    ],
    ids=["rounded figures", "items that add up", "and in one place", "misleading names", "twins and a deduction"],
)
def test_a_correct_table_has_no_finding(tmp_path, rows):
    survey, findings = surveyed(workbook(tmp_path / "a.xlsx", S=HEAD + rows, Data=SHIP))
    assert findings == []
    assert len(survey.structures[survey.tables[0]].items) == len(rows.splitlines()) - ("\nTotal|" in rows)


def test_quantity_times_unit_weight_and_an_items_own_ends(tmp_path):
    text = (
        "Item|Qty|Unit weight (kg)|Weight (t)|LCG|VCG|Aft|Fwd\nA|2|500|1|5|1|4|6\nBb|3|500|1.5|9|1|4|6\nCc|4|500|3|5|1"
    )
    _, findings = surveyed(workbook(tmp_path / "a.xlsx", S=text))
    assert [(f.code, f.cell) for f in findings] == [("total_mismatch", "S!D4"), ("lcg_outside_ends", "S!E3")]


def test_the_ahts_steel_as_published_is_implausible(tmp_path):
    ship = "Buque AHTS\nLpp|79\nB|21.4\nT|8.19\nD|9.1\nCb|0.704"
    _, findings = surveyed(workbook(tmp_path / "a.xlsx", S=HEAD + "Acero|1232.82|35.9|6.1\nResto|900|40|9", Data=ship))
    assert [(f.code, f.cell) for f in findings] == [("implausible_weight", "S!B2"), ("implausible_ship", "S!B2")]
