"""Constructed files of several sheets or tables. 600, 300 and 100 t make 1000 t at (44, 5.1)."""

import pytest

import lightship
from importing.sheets import figures, imported, remarks, workbook
from support.books import run

HEAD = "Item|Weight (t)|LCG|VCG\n"
ROWS = "Steel|600|50|5\nMachinery|300|20|3\nOutfit|100|80|12\n"
STEEL = HEAD + "Shell|400|55|4\nDecks|200|40|7\nTotal|=SUM(B2:B3)|50|5"
REST = "Machinery|300|20|3\nOutfit|100|80|12\nLightship|=SUM(B2:B4)"
CONDITION = "Departure\n" + HEAD + "Lightship|{}|44|5.1\nFuel oil|200|30|1\nCargo|800|60|5"


@pytest.fixture
def read(tmp_path):
    def read(*flags, text=None, encoding="utf-8", **sheets):
        if text is None:
            return imported(workbook(tmp_path / "in.xlsx", **sheets), tmp_path, *flags)
        (tmp_path / "in.txt").write_text(text, encoding=encoding)
        return imported(tmp_path / "in.txt", tmp_path, *flags)

    return read


def counted(found):
    items = [item for table in found["tables"] for item in table["items"]] + found["labelled"]
    return sorted(item["name"] for item in items if item["counted"] and not item["deadweight"])


SOUND = {
    "a factor in a summary's formula is a margin on its items": (
        {"S": HEAD + "Steel|=Hull!B4*1.1|50|5\n" + REST, "Hull": STEEL},
        (1060, 47000 / 1060, 5400 / 1060),
    ),
    "one side, in kg": (
        {
            "S": HEAD + "Steel|=2*Hull!B4/1000|50|5\n" + REST,
            "Hull": "Item|Weight|LCG|VCG\nShell|200000|55|4\nDecks|100000|40|7\n|=SUM(B2:B3)",
        },
        (1000, 44, 5.1),
    ),
    "labelled cells add up the tables": (
        {
            "Hull": STEEL,
            "More": HEAD + "Engines|300|20|3\nCranes|100|80|12\nTotal|=B2+B3",
            "S": "Sum|=Hull!B4+More!B4|t\nMargin|=0.05*B1|t\nLWT|=B1+B2|t\nDWT|3000|t\nDisplacement|=B3+B4|t",
        },
        (1050, 44, 5.1),
    ),
    "groups gathered by SUMIF": (
        {
            "List": "Group|Item|Weight|LCG|VCG\nSteel|Shell|400|55|4\nMachinery|Engines|300|20|3\n"
            "Steel|Decks|200|40|7\nMachinery|Cranes|100|80|12",
            "S": "Group|Weight\nSteel|=SUMIF(List!A:A,A2,List!C:C)\nMachinery|=SUMIF(List!A:A,A3,List!C:C)\n"
            "Lightship|=B2+B3",
        },
        (1000, 44, 5.1),
    ),
    "an old estimate, a parent ship and a difference are not rivals": (
        {
            "S": HEAD + "Steel|=Hull!B4|50|5\n" + REST,
            "Hull": STEEL,
            "Notes": "Lightship, first estimate|1100|t\n\nParent ship\nLightship|950|t\n\nΔ - lightship|=4000-S!B5",
        },
        (1000, 44, 5.1),
    ),
    "a typed lightship confirms the tables that make it": (
        {"Hull": STEEL, "More": HEAD + "Engines|300|20|3\nCranes|100|80|12", "Trim": CONDITION.format(1000)},
        (1000, 44, 5.1),
    ),
    "items across a row": (
        {"S": "|Steel|Machinery|Outfit|Total\nMass (t)|600|300|100|=SUM(B2:D2)\nLCG|50|20|80\nVCG|5|3|12"},
        (1000, 44, 5.1),
    ),
    "frame numbers": (
        {"S": "Frame spacing|500|mm\n\nItem|Weight|Frame|VCG\nSteel|600|100|5\nMachinery|300|40|3\nOutfit|100|160|12"},
        (1000, 44, 5.1),
    ),
    "a lightship that is only stated": ({"S": "Lightship|1000|t\nLCG|44|m\nKG|5.1|m"}, (1000, 44, 5.1)),
    "a lightship under its deadweight": (
        {"S": HEAD + "Fuel|200|30|1\nStores|800|60|5\nDeadweight|1000\nLightweight|1000|44|5.1\nDisplacement|2000"},
        (1000, 44, 5.1),
    ),
    "a second sum of some rows": (
        {"S": HEAD + ROWS + "Total|=SUM(B2:B4)\n\nSteel and engines|=B2+B3"},
        (1000, 44, 5.1),
    ),
    "moments headed only by their units": (
        {
            "S": "item|t|x (mm)|z (mm)|kg.mm x|kg.mm z\nSteel|600|50000|5000|=B2*C2|=B2*D2\n"
            "Machinery|300|20000|3000|=B3*C3|=B3*D3\nOutfit|100|80000|12000|=B4*C4|=B4*D4"
        },
        (1000, 44, 5.1),
    ),
    "a margin with a place of its own": (
        {"S": HEAD + ROWS + "Margin|=0.25*SUM(B2:B4)|49|10.1\nLightship|=SUM(B2:B5)"},
        (1250, 45, 6.1),
    ),
    "growth in service, after the full load": (
        {
            "S": HEAD
            + ROWS
            + "Lightship|=SUM(B2:B4)\nFuel|200|30|1\nFull load|=B5+B6\nFull load, end of life|=B7+B5*0.05"
        },
        (1000, 44, 5.1),
    ),
    "a difference from an earlier figure": (
        {"S": HEAD + ROWS + "Lightship|=SUM(B2:B4)\n\nChange|=B5-Data!B1", "Data": "First estimate|900|t"},
        (1000, 44, 5.1),
    ),
    "net and gross, of which the centre tells the one": (
        {
            "S": "Item|Net (t)|Gross (t)|LCG|VCG\nSteel|500|600|50|5\nMachinery|290|300|20|3\nOutfit|99|100|80|12\n"
            "Lightweight|889|1000|44|5.1"
        },
        (1000, 44, 5.1),
    ),
    "weights to add and to take off": (
        {
            "S": HEAD + "As inclined|1100|45|5\nBallast left aboard|150|60|4\nBoats|50|70|4\nLightship|=B2-B3+B4",
        },
        (1000, 44, 5.1),
    ),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_file_is_read_with_no_remark(name, read):
    sheets, mass = SOUND[name]
    found = read(**sheets)
    assert (figures(found["lightship"]), remarks(found)) == (pytest.approx(mass), [])


def test_the_items_under_a_summary_are_kept_and_its_total_confirms_them(read):
    found = read(S=HEAD + "Steel|=Hull!B4|50|5\n" + REST, Hull=STEEL)
    assert counted(found) == ["Decks", "Machinery", "Outfit", "Shell"]
    assert (found["reading"]["confirmed"], found["reading"]["cell"]) == (True, "S!B5")
    assert found["reading"]["message"] == "It agrees with the file's own total in S!B5."


def test_items_with_no_centres_take_their_summarys(read):
    found = read(S=HEAD + "Steel|=Hull!B4|50|5\n" + REST, Hull="Item|Weight\nShell|400\nDecks|200\nTotal|=B2+B3")
    assert (figures(found["lightship"]), len(counted(found))) == (pytest.approx((1000, 44, 5.1)), 4)


DOUBTFUL = {
    "two estimates": ({"A": HEAD + ROWS, "B": HEAD + ROWS.replace("600", "700")}, {1000, 1100}),
    "tables added": ({"Hull": STEEL, "More": HEAD + "Engines|300|20|3\nCranes|100|80|12"}, {1000, 600, 400}),
    "a condition with another lightship": (
        {"S": HEAD + ROWS + "Lightship|1000", "C": CONDITION.format(1037)},
        {1000, 1037},
    ),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_guess_is_said_to_be_one_and_each_candidates_flag_gives_it(name, read):
    sheets, weights = DOUBTFUL[name]
    found = read(**sheets)
    (doubt,) = (finding for finding in found["findings"] if finding["code"] == "unconfirmed_lightship")
    assert not found["reading"]["confirmed"]
    assert {candidate["weight"] for candidate in found["reading"]["candidates"]} == weights
    for candidate in found["reading"]["candidates"]:
        assert candidate["flags"][-1] in doubt["message"]
        told = read(*candidate["flags"], **sheets)
        assert told["lightship"]["weight"] == pytest.approx(candidate["weight"])
        assert "unconfirmed_lightship" not in [code for code, _ in remarks(told)]


MOMENTS = "Item|Weight|LCG|VCG|Mx|Mz\nShell|200|55|4|=B2*C2|=B2*D2\nDecks|100|40|7|=B3*C3|=B3*D3\n"
SLIPS = {
    "a range that stops short, on another sheet": (
        {"S": HEAD + "Steel|=Hull!B5|50|5\n" + REST, "Hull": HEAD + "A|300|55|4\nB|100|55|4\nC|200|40|7\n|=SUM(B2:B3)"},
        ("error", "total_mismatch", "Hull!B5"),
    ),
    "kg taken for tonnes": (
        {"S": HEAD + "Steel|=Hull!B4|50|5\n" + REST, "Hull": STEEL.replace("(t)", "(kg)").replace("00|", "00000|")},
        ("error", "kg_for_t", "S!B2"),
    ),
    "digits changed round in copying": (
        {"S": HEAD + "Steel|60.15|50|5\n" + REST, "Hull": HEAD + "Shell|40.34|55|4\nDecks|20.17|40|7\nTotal|60.51"},
        ("error", "total_mismatch", "S!B2"),
    ),
    "moments not doubled": (
        {"S": MOMENTS + "Total|=SUM(B2:B3)*2|=E4/B4||=SUM(E2:E3)|=SUM(F2:F3)"},
        ("error", "moment_mismatch", "S!E4"),
    ),
    "a centre diluted on another sheet": (
        {"S": MOMENTS + "Total|=SUM(B2:B3)|||=SUM(E2:E3)|=SUM(F2:F3)", "R": "Lightship|=S!B4*1.1|t\nHeight|=S!F4/B1"},
        ("error", "margin_dilutes_centre", "R!B2"),
    ),
    "a quantity applied twice": (
        {"S": "Item|Qty|Unit weight|Weight|LCG|VCG\nHull|1|600|=B2*C2|50|5\nEngines|2|150|=B3*C3*B3|20|3"},
        ("error", "quantity_twice", "S!D3"),
    ),
    "a quantity applied to a sum that has it already": (
        {
            "S": "Item|Qty|Unit weight|Weight|LCG|VCG\nHull|1|600|=B2*C2|50|5\nEngines|2|150|=B3*M!D2|20|3\n"
            "Cranes|2|50|=B4*C4|80|12\nLightship|||=SUM(D2:D4)",
            "M": "Item|Qty|Unit weight|Weight\nEngine|2|150|=B2*C2\nGearbox|2|9|=B3*C3",
        },
        ("warning", "quantity_twice", "S!D3"),
    ),
    "a row skipped, perhaps on purpose": (
        {"S": HEAD + "Steel|600|50|5\nCrane|40|44|5.1\nMachinery|300|20|3\nTotal|=B2+B4"},
        ("warning", "total_mismatch", "S!B5"),
    ),
}


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_named_at_its_cause_and_nowhere_else(name, read):
    sheets, slip = SLIPS[name]
    found = [f for f in read(**sheets)["findings"] if f["severity"] != "note" and f["code"] != "unconfirmed_lightship"]
    assert [(f["severity"], f["code"], f["cell"]) for f in found] == [slip]


def test_repeats_are_folded_and_the_most_harmful_comes_first(read):
    rows = [f"Part {n}|10|{n + 10}|5|{10 * (n + 10) + (n * n if n % 3 == 0 else 0)}" for n in range(1, 61)]
    found = read(S="Item|Weight|LCG|VCG|Mx\n" + "\n".join(rows))["findings"]
    assert [finding["cell"] for finding in found] == ["S!E61", "S!E58", "S!E55", "S!E52", "S!E49"]
    assert "Likewise in 15 more: S!E46, " in found[-1]["message"]


def test_a_stated_unit_is_never_overruled(read):
    found = read(S="Lpp|20\n\n" + HEAD + "Hull|30000|10|2\nEngine|9000|4|1\nWinch|4000|18|3")
    assert (found["lightship"]["weight"], remarks(found)) == (43000, [("kg_for_t", "S!B4")])


def test_a_column_that_is_not_read_is_named(read):
    (finding,) = read(S="Item|Weight|LCG|VCG|Girth\nSteel|600|50|5|31\nMachinery|300|20|3|17")["findings"]
    assert "E (Girth)" in finding["message"]


def test_every_loading_condition_comes_out_as_in_the_file(read, tmp_path):
    ballast = "Ballast arrival\n" + HEAD + "Lightship|1000|44|5.1\nFuel oil|20|30|1\nWater ballast|480|50|0.5"
    read(A=CONDITION.format(1000), B=ballast)
    results = lightship.calculate(tmp_path / "imported.xlsx")
    loaded = {condition.name: figures(condition.loaded.to_dict()) for condition in results.conditions}
    assert loaded == {
        "Departure": pytest.approx((2000, 98000 / 2000, 9300 / 2000)),
        "Ballast arrival": pytest.approx((1500, 68600 / 1500, 5360 / 1500)),
    }
    assert figures(results.loaded.to_dict()) == pytest.approx(loaded["Departure"])


def test_a_curve_that_cannot_be_the_hulls_is_left_out(read):
    found = read(S="Lpp|100\nB|20\nD|10\n\n" + HEAD + ROWS, Curve="x|Area\n0|0\n25|900\n50|1500\n100|0")
    assert remarks(found) == [("table_left_out", "Curve!A1:B5")]


CELLS = ["Partida", "Peso (t)", "XG (m)", "KG (m)"]
TABLE = [CELLS, ["Acero", "600,25", "50,00", "5,00"], ["Maquinaria", "299,75", "20,00", "3,00"]]
TABLE += [["Equipo de casco", "100,00", "80,00", "12,00"], ["Total", "1.000,00", "44,01", "5,10"]]
BEFORE = "En el cuaderno 1 se estimó un peso en rosca de 1.100 t, que aquí se revisa.\n\n"
AFTER = "\nTabla 3. Resumen\nSe añade un margen del 5 %, con lo que el peso en rosca\nqueda en 1.050,00 t.\n"
PASTED = {
    "with single spaces": "\n".join(map(" ".join, TABLE)),
    "with tabs": "\n".join(map("\t".join, TABLE)),
    "as Markdown": "\n".join(f"| {' | '.join(row)} |" for row in (CELLS, ["---"] * 4, *TABLE[1:])),
    "a cell to a line": "\n".join(cell for row in TABLE for cell in row),
    "across a page": "\n".join(map(" ".join, [*TABLE[:2], ["\nProyecto de un buque, página 7\n"], *TABLE[2:]])),
}


@pytest.mark.parametrize("form", PASTED)
def test_a_pasted_report_with_its_margin_in_a_sentence(form, read):
    found = read(text=BEFORE + PASTED[form] + AFTER)
    assert (figures(found["lightship"]), remarks(found)) == (pytest.approx((1050, 44.0075, 5.1005)), [])
    assert len(counted(found)) == 3


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Benennung;Gewicht [t];Leerschiffsgewicht;Brennstoff;Ladung", "cp1252"),
        ("Omschrijving;Gewicht;Leeg schip;Brandstof;Lading", "cp1252"),
        ("Poste;Poids;Navire lège;Gazole;Cargaison", "cp1252"),
        ("Voce;Peso;Nave scarica e asciutta;Gasolio;Carico", "cp1252"),
        ("Beskrivelse;Vekt;Lettskipsvekt;Smøreolje;Ferskvann", "cp1252"),
        ("Açıklama;Ağırlık;Boş gemi ağırlığı;Yakıt;Tatlı su", "cp1254"),
        ("Komponen;Berat;Berat kapal kosong;Bahan bakar;Muatan", "utf-8"),
        ("Наименование;Масса, т;Судно порожнем;Топливо;Груз", "cp1251"),
        ("项目;重量(t);空船重量;燃油;货物", "gb18030"),
    ],
)
def test_a_condition_in_another_language(words, encoding, read):
    text = "{};{};LCG;VCG\n{};1000;44;5.1\n{};200;30;1\n{};800;60;5\n".format(*words.split(";"))
    found = read(text=text, encoding=encoding)
    assert (figures(found["lightship"]), remarks(found)) == ((1000, 44, 5.1), [])


def test_check_prints_the_lightship_or_that_there_is_none(tmp_path):
    sound = run("check", workbook(tmp_path / "a.xlsx", S=HEAD + ROWS + "Total|1000"))
    assert "1000.000 t, LCG 44.000 m, VCG 5.100 m. It agrees with the file's own total in S!B5." in sound.out
    tanks = run("check", workbook(tmp_path / "b.xlsx", Tanks=HEAD + "FO 1|85|30|1\nFW|20|5|6"))
    assert (tanks.status, "No lightship was found." in tanks.out) == (0, True)


def test_a_long_text_with_no_table_gives_a_screenful(tmp_path):
    lines = ["Peso (t)", "12,5", "XG", "3,2", "Texto del informe", "KG", "7", "Total", "15"] * 500
    (tmp_path / "a.txt").write_text("\n".join(lines), encoding="utf-8")
    assert len(run("check", tmp_path / "a.txt").out.splitlines()) < 25


def test_a_mistyped_lightship_does_not_take_in_the_table_above_it(read):
    engines = "Machinery\nItem|Weight (t)\nEngines|250.5\nShafts|49.5\nTotal|300\n\nSummary\n"
    found = read(S=engines + HEAD + ROWS.replace("600", "658.8") + "Lightship|1508.8")
    assert (found["lightship"]["weight"], remarks(found)) == (pytest.approx(1058.8), [("total_mismatch", "S!B12")])


@pytest.mark.parametrize(
    "table",
    [
        "Trade|Shifts|Rate|Pay\nSteel|1120|3|3360\nOutfit|740|2|1480\nMachinery|410|4|1640\nTotal|2270||6480",
        "Space|Vol. m3|Weight t|LCG|VCG\nNo. 1|100|70|50|4\nNo. 2|200|140|40|4\nNo. 3|210|147|30|4\nTotal|510|357",
    ],
)
def test_hours_and_the_contents_of_spaces_are_not_passed_off_as_a_lightship(table, tmp_path):
    path = workbook(tmp_path / "a.xlsx", S=table, Speed="kn|kW\n" + "\n".join(f"{v}|{v**3}" for v in range(8, 16)))
    assert run("check", path, "--json").json["files"][0]["lightship"] is None


def test_a_lightship_that_no_table_or_sum_accounts_for_is_not_passed_over(read):
    table = "\n".join(map("\t".join, TABLE))
    found = read(
        text=f"{table}\n\nAllowances are discussed in the next section of this report.\n\nLightweight 1037 44,0 5,1"
    )
    assert found["lightship"]["weight"] == 1037 or not found["reading"]["confirmed"]
