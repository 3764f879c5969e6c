"""A small file for each rule. The ship is always 600 t at (50, 5), 300 t at (20, 3) and 100 t at (80, 12)."""

from dataclasses import FrozenInstanceError
from typing import NamedTuple

import pytest

from importing.sheets import workbook
from lightship.importing.audit.auditing import audit
from lightship.importing.survey import survey_file
from lightship.importing.tables.options import Options
from support.books import run

HEAD = "Item|Weight (t)|LCG (m)|VCG (m)\n"
ROWS = "Steel|600|50|5\nMachinery|300|20|3\nOutfit|100|80|12\n"
SHIP = HEAD + ROWS
WHOLE = SHIP + "Lightship|1000|44|5.1\n"
OTHER = HEAD + "Steel|700|50|5\nMachinery|300|20|3\nOutfit|100|80|12\nLightship|1100\n"
PLATES = HEAD + "Shell|400|55|4\nDecks|200|40|7\n"
LOADS = "Fuel oil|90|30|2\nFresh water|10|10|6\n"
PLAIN, WITH_MARGIN = (1000, 44, 5.1), (1050, 44, 5.1)
ASKS = "unconfirmed_lightship"


class Case(NamedTuple):
    sheets: str | dict
    lightship: tuple | None = PLAIN  # the weight, and as many centres as matter
    confirmed: bool = True
    codes: str = ""  # of its errors and warnings
    loads: float = 0.0


WITHIN_A_TABLE = {
    "a margin with a decimal comma": Case(SHIP + "Total|1000\nMargen 7,5 %\nRosca|1075", (1075, 44, 5.1)),
    "a margin with its sign beside it": Case(SHIP + "Total|1000\nMargin|5|%\nLightship|1050", WITH_MARGIN),
    "a margin as a fraction": Case(SHIP + "Total|1000\nMargin|0.05\nLightship|1050", WITH_MARGIN),
    "a margin in tonnes": Case(SHIP + "Total|1000\nMargin|37\nLightship|1037", (1037, 44, 5.1)),
    "a margin that nothing names": Case(SHIP.replace("600", "600.2") + "Total|1000.2\nLightship|1050.21", (1050.21,)),
    "a margin in a formula": Case(SHIP + "Lightship|=SUM(B2:B4)*1.05", WITH_MARGIN),
    "a tenth of the margin": Case(
        SHIP + "Total|1000\nMargin 5 %|5.1\nLightship|1005.1", (1005.1,), False, "total_mismatch"
    ),
    "a percentage on the VCG": Case(SHIP + "Total|1000\nMargin on KG 3 %\nLightship|1000", (1000, 44, 5.253)),
    "a shift of the VCG": Case(SHIP + "Total|1000\nVCG margin|||0.2\nLightship|1000|44|5.3", (1000, 44, 5.3)),
    "a group's margin under the total's centres": Case(
        PLATES + "Margin 10 %|60\nSubtotal|660\nEngine|340|20|3\nSubtotal|340\nLightship|1000|39.8|4.32",
        (1000, 39.8, 4.32),
    ),
    "a named subtotal that skips a row": Case(
        HEAD + "Shell|400|55|4\nDecks|140|40|7\nMast|60|40|7\nTotal steel|540|50|5\nEngine|400|35|5.25\nLightship|1000",
        codes="total_mismatch",
    ),
    "a zero too many": Case(SHIP + "Lightship|10000", codes="total_mismatch"),
    "a total in tonnes under kilos": Case(
        "Item|Weight (kg)\nSteel|600000\nMachinery|400000\nTotal|1000\nMargin 5 %|50\nLightship|1050",
        (1050,),
        codes="missing_centre",
    ),
    "a total over its rows": Case(
        HEAD + "STRUCTURE|600\nShell|400|55|4\nDecks|200|40|7\n", (600, 50, 5), False, "partial_lightship"
    ),
    "a negative in brackets": Case(
        SHIP + "Old mast|'(100)|80|12\nLightship|900", (900, 40, 13 / 3), codes="number_as_text"
    ),
    "a deduction": Case(SHIP + "Less test weights|100|80|12\nLightship|900", (900, 40, 13 / 3)),
    "a total weight is for the whole quantity": Case(
        "Item|Qty|Total weight (t)|LCG|VCG\nSteel|1|600|50|5\nMachinery|2|300|20|3\nOutfit|4|100|80|12", confirmed=False
    ),
    "a wrong transverse moment": Case(
        "Item|Weight (t)|LCG|TCG|VCG|Transverse moment\nSteel|600|50|0.1|5|60\nMachinery|300|20|0.2|3|60\n"
        "Outfit|100|80|-1|12|-10\nLightship|1000",
        codes="moment_mismatch",
    ),
    "a fluid KG": Case(
        WHOLE + "\n\n\n" + HEAD + "Lightship|1000|44|5.1\n" + LOADS + "Displacement|1100\nKG corrected|||5", loads=100
    ),
    "a written sum": Case("Lightship = 600 + 300 + 100 = 900 t", (900,), False, "total_mismatch"),
    "a written sum that holds": Case("Lightship = 600.4 + 300.4 + 100.4 = 1001 t", (1001,), False),
}
REREADING = {
    "kilos with no unit, and their moments": Case(
        "Item|Weight|LCG|VCG|Long. moment\nSteel|600000|50|5|30000000\nMachinery|300000|20|3|6000000\n"
        "Outfit|100000|80|12|8000000\nLightship|1000000|44|5.1|44000000",
        confirmed=False,
        codes="kg_for_t",
    ),
    "one row in kilos": Case(
        "Lpp|100\nB|20\nD|10\n\nItem|Weight|LCG|VCG\n" + ROWS + "Winch|450000|85|12", (451000,), False, "kg_for_t"
    ),
    "a unit told by a formula": Case(
        {
            "S": SHIP.replace("600", "=Hull!B4/1000") + "Lightship|=SUM(B2:B4)",
            "Hull": "Item|Weight|LCG|VCG\nShell|400000|55|4\nDecks|200000|40|7\nTotal|=B2+B3",
        }
    ),
    "swapped centres": Case("Item|Weight (t)|VCG|LCG\n" + ROWS + "Lightship|1000", codes="columns_swapped"),
    "results under their own headings": Case(
        SHIP + "Total|1000\n\n\nMargins\n" + HEAD + "Margin 5 %|50\nLightship|1050", WITH_MARGIN
    ),
    "an origin in the title": Case(
        "Lpp|100\n\nWeights, measured from the forward perpendicular\n" + WHOLE, (1000, 56, 5.1)
    ),
    "an origin on a sheet of remarks": Case(
        {"Notes": "Lpp|200\nLCG measured from midships, positive aft", "S": WHOLE}, (1000, 56, 5.1)
    ),
    "the AP aft of midships": Case(
        "Lpp|200\nLCG is measured from midships; the AP is 100 m aft of midships\n" + WHOLE, (1000, 144, 5.1)
    ),
    "an origin with no Lpp": Case("LCG measured from midships\n" + WHOLE, (1000, None, 5.1), False, "missing_length"),
    "sides of midships": Case(
        "Lpp|100\n\n" + HEAD + "Steel|600|0 Pr|5\nMachinery|300|30 Pp|3\nOutfit|100|30 Pr|12\nLightship|1000",
    ),
    "a shift of an x that runs aft": Case(
        "Lpp|100\n\nLCG measured from the FP\n" + SHIP + "Total|1000\nMargin 5 %|50|1|\nLightship|1050|45|5.1",
        (1050, 55, 5.1),
    ),
}
BETWEEN_TABLES = {
    "a row named like a table": Case(
        {"S": "Item|Weight (t)\nSteel|600\nMachinery|400\nLightship|1000", "T": PLATES + "Total steel|600"},
        (1000, 50, 5),
        codes="missing_centre",
    ),
    "a table's own margin": Case(
        {
            "S": SHIP.replace("600", "=T!B6") + "Lightship|=SUM(B2:B4)",
            "T": PLATES + "Total|600\nMargin 10 %|60\nTotal steel|=B4+B5",
        },
        (1060, 47000 / 1060, 5400 / 1060),
    ),
    "a typed row with a margin over its table": Case(
        {"S": SHIP.replace("600", "630.00") + "Lightship|1030", "T": "Margin|5\n\n" + PLATES + "Total steel|600"},
        (1030,),
    ),
    "a miscopied row": Case(
        {"S": SHIP.replace("600", "623") + "Lightship|1023", "T": PLATES.replace("400", "432") + "Total steel|632"},
        (1032,),
        codes="total_mismatch",
    ),
    "a row that differs from its table": Case(
        {"S": SHIP.replace("600", "655") + "Lightship|1055", "T": PLATES + "Total steel|600"},
        (1055,),
        False,
        ASKS + " summary_differs",
    ),
    "a sure slip beside an open one": Case(
        {"S": SHIP.replace("600", "655") + "Lightship|=SUM(B2:B3)", "T": PLATES + "Total steel|600"},
        (1055,),
        False,
        ASKS + " summary_differs total_mismatch",
    ),
    "an equal figure that nothing ties": Case(
        {
            "S": HEAD + "Shell|600|50|5\nEngine|300|20|3\nCranes|100|80|12\nLightship|1000",
            "T": "Model|Weight (t)\nA|170\nB|130\nTotal|300",
        }
    ),
    "a margin in a sentence": Case(SHIP + "Total|1000\n\n\nWith a margin of 5 % the lightship is 1050 t", WITH_MARGIN),
    "a rounded figure, adopted": Case(
        SHIP.replace("100|", "87.3|") + "Total|987.3\n\n\nAdopted lightship: 1000 t", (1000,)
    ),
    "lists with a stated total": Case(
        {"Steel": PLATES, "Machinery": HEAD + "Engine|300|20|3\nShaft|100|80|12", "Result": "Lightship|1000|t"}
    ),
    "lists with no total": Case(
        {"Steel": PLATES, "Machinery": HEAD + "Engine|300|20|3\nShaft|100|80|12"}, PLAIN, False, ASKS
    ),
    "one list with no unit": Case(
        {"S": SHIP.replace("600", "=T!B4") + "Lightship|=SUM(B2:B4)", "T": PLATES.replace(" (t)", "") + "Total|=B2+B3"},
        confirmed=False,
    ),
}
LOADS_AMONG_ITEMS = {
    "cargo in a plain total": Case(SHIP + "Cargo|2000|50|5\nTotal|3000", confirmed=False, loads=2000),
    "fuel in the lightship's own total": Case(
        SHIP + "Fuel oil|100|44|5.1\nLightship|1100", (1100, 44, 5.1), False, "load_in_lightship"
    ),
    "rows that a deadweight adds": Case(SHIP + "\nNets|30|5|8\nSalt|20|9|2\nDeadweight|50", confirmed=False, loads=50),
    "rows under a heading of loads": Case(SHIP + "Deadweight\nNets|30|5|8\nSalt|20|9|2", confirmed=False, loads=50),
    "rows after the lightship": Case(WHOLE + "Nets|30|5|8\nSalt|20|9|2\nTotal|1050", loads=50),
    "rows beside a lightship": Case(HEAD + "Lightship|1000|44|5.1\nNets|30|5|8\n" + LOADS, confirmed=False, loads=130),
    "tanks of sea water": Case(
        {"A": WHOLE, "B": "Space|Vol. m3|Weight (t)|LCG|VCG\nNo. 1|200|205|50|4\nNo. 2|400|410|40|4"}, loads=615
    ),
    "loads listed twice": Case({"A": WHOLE, "B": HEAD + LOADS, "C": HEAD + LOADS}, loads=100),
    "only loads": Case(HEAD + LOADS, None, False, "only_deadweight", 100),
}
CHOOSING = {
    "two alike": Case({"A": WHOLE, "B": OTHER}, PLAIN, False, ASKS),
    "the final one": Case({"A": OTHER, "Final": WHOLE}),
    "an earlier one": Case({"Preliminary": OTHER, "B": WHOLE}),
    "the one that a condition uses": Case(
        {"A": OTHER, "B": WHOLE, "C": HEAD + "Lightship|=B!B5|44|5.1\n" + LOADS}, loads=100
    ),
    "a parent ship's, beside ours": Case({"Parent ship": OTHER, "B": WHOLE}),
    "a parent ship's, beside our figure": Case({"Parent ship": OTHER, "B": "Lightship|1000|t"}, (1000,), False, ASKS),
    "only a parent ship's": Case({"Parent ship": WHOLE}, PLAIN, False, ASKS),
    "only a parent ship's list": Case({"Parent ship": PLATES}, None, False, "no_lightship"),
    "a first guess": Case("Lightship|900|t\n\n\n" + WHOLE),
    "a later figure": Case(WHOLE + "\n\n\nThe lightship is 1130 t", PLAIN, False, ASKS),
    "a stale summary": Case({"Summary": "Lightship|900|t", "B": WHOLE}, codes="summary_differs"),
    "a part beside a stated whole": Case({"Steel": PLATES, "B": "Lightship|1000|t"}, (1000,), False),
    "one group": Case(PLATES + "Total steel|600", (600, 50, 5), False, "partial_lightship"),
    "a load on a crane": Case(HEAD + "Block|600|50|5\nPiping|9|5|5\nTotal lift|609", None, False, "no_lightship"),
    "a shopping list": Case("Item|Weight (kg)\nApples|3\nPears|2\nTotal|5", None, False, "no_lightship"),
}
CONFIRMING = {
    "all in order": Case(WHOLE),
    "no total": Case(SHIP, confirmed=False),
    "no unit": Case(WHOLE.replace(" (t)", ""), confirmed=False),
    "a unit in the moments": Case(
        "Item|Weight|LCG|VCG|Long. moment (t·m)\nSteel|600|50|5|30000\nMachinery|400|35|5.25|14000\nLightship|1000"
    ),
    "an unknown unit": Case(WHOLE.replace("(t)", "(quintales)"), confirmed=False, codes="ambiguous_reading"),
    "an unknown unit is not judged as tonnes": Case(
        "Lpp|90\nB|2\nD|2\n\n" + WHOLE.replace("(t)", "(quintales)").replace("|12\n", "|6\n").replace("|5.1", ""),
        (1000,),
        False,
        "ambiguous_reading",
    ),
    "no name for the total or its rows": Case(
        HEAD + "Alfa|600|50|5\nBravo|300|20|3\nDelta|100|80|12\nTotal|1000", confirmed=False
    ),
    "another centre elsewhere": Case(
        {"A": SHIP + "Total|1000", "B": HEAD + "Lightship|1000|44|5.2\n" + LOADS}, confirmed=False, loads=100
    ),
    "a repeated item": Case(SHIP + "Outfit|100|80|12\nLightship|1100", (1100,), False, "duplicate_item"),
    "rows after the total": Case(SHIP + "Total|1000\nMast|50|10|30", (1050,), False, ASKS),
    "a margin that nothing adds": Case(WHOLE + "Margin 5 %|50", WITH_MARGIN, False, ASKS),
    "a mark that may part thousands": Case("Lightship|'1.250|t", (1250,), False, ASKS),
}
CASES = WITHIN_A_TABLE | REREADING | BETWEEN_TABLES | LOADS_AMONG_ITEMS | CHOOSING | CONFIRMING


def read(sheets, folder):
    return survey_file(workbook(folder / "a.xlsx", **({"S": sheets} if isinstance(sheets, str) else sheets)), Options())


@pytest.mark.parametrize("name", CASES)
def test_a_rule(name, tmp_path):
    case = CASES[name]
    survey = read(case.sheets, tmp_path)
    found, mass = audit(survey), survey.lightship
    figures = mass and (mass.weight, mass.lcg, mass.vcg)[: len(case.lightship or "xyz")]
    codes = {finding.code for finding in found.findings if finding.severity != "note"}
    loads = sum(item.line.weight for item in survey.loads.listed)
    meant = case.lightship and pytest.approx(case.lightship)
    assert (figures, found.confirmation.confirmed, codes, loads) == (
        meant,
        case.confirmed,
        {*case.codes.split()},
        case.loads,
    )


def test_the_loads_that_are_taken_out_of_a_list_are_named(tmp_path):
    (finding, *_) = audit(read(CASES["cargo in a plain total"].sheets, tmp_path)).findings
    assert (finding.code, finding.cell, "Cargo" in finding.message) == ("row_left_out", "S!B5", True)


def test_a_table_cannot_be_changed(tmp_path):
    (table,) = read(WHOLE, tmp_path).tables
    for thing, field in ((table, "title"), (table.lines[0], "name")):
        with pytest.raises(FrozenInstanceError):
            setattr(thing, field, "")


@pytest.mark.parametrize("command", ["check", "import"])
def test_the_question_comes_first_and_what_depends_on_it_waits(command, tmp_path):
    unplaced = WHOLE.replace("100|80|12", "100").replace("|44|5.1", "")
    path = workbook(tmp_path / "a.xlsx", A=unplaced, B=OTHER.replace("1100", "=SUM(B2:B3)").replace("100|80|12", "150"))
    printed = run(command, path).out
    assert printed.index("Which is the lightship?") < printed.index("LCG") < printed.index("[total_mismatch]")
    assert "[missing_centre]" not in printed
    assert "[missing_centre]" in run(command, path, "--table", "1").out
