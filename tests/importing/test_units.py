"""Units, against their legal definitions."""

import pytest

from importing.sheets import surveyed, workbook
from lightship.basics.findings import InputError
from lightship.importing.tables.options import parse_map
from lightship.importing.tables.units import LENGTH_UNITS, MASS_UNITS

POUND, GRAVITY = 0.45359237, 9.80665
KILOS = {"t": 1000, "ton": 1000, "kg": 1, "g": 0.001, "N": 1 / GRAVITY, "kN": 1e3 / GRAVITY, "MN": 1e6 / GRAVITY}
KILOS |= {"lb": POUND, "kips": 453.59237, "ST": 907.18474, "LT": 1016.0469088}
KILOS |= {
    "pounds": POUND,
    "libras": POUND,
    "long tons": 1016.0469088,
    "toneladas cortas": 907.18474,
    "кг": 1,
    "长吨": 1016.0469088,
}
METRES = {"m": 1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "pulgadas": 0.0254, "Fuß": 0.3048, "мм": 0.001}
ROWS = "Hull steel|30|20|4\nMain engine|10|8|2\n"  # 40 at 17 and 3.5


def read(tmp_path, text, columns=""):
    """The first table's weight in kg and its centres; and the cells that are asked about."""
    survey, findings = surveyed(workbook(tmp_path / "a.xlsx", S=text), columns=parse_map(columns))
    mass = survey.structures[survey.tables[0]].total if survey.tables else survey.lightship
    asked = [finding.cell[2:] for finding in findings if finding.code == "ambiguous_reading"]
    return (mass.weight * 1000, mass.lcg, mass.vcg), asked


def close(*values):
    return pytest.approx(values, rel=1e-9)


def test_every_unit_is_tested():
    assert {round(1000 * size, 9) for size in MASS_UNITS.values()} == {round(size, 9) for size in KILOS.values()}
    assert set(LENGTH_UNITS.values()) == set(METRES.values())


@pytest.mark.parametrize("unit", KILOS)
@pytest.mark.parametrize(
    "sheet",
    [
        "Item|Weight ({0})|LCG (m)|VCG (m)\n" + ROWS,
        "Item|Weight, {0}|LCG, m|VCG, m\n" + ROWS,
        "Item|Weight|LCG|VCG\n|{0}|m|m\n" + ROWS,
        "All weights in {0}\n\nItem|Weight|LCG (m)|VCG (m)\n" + ROWS,
        "Item|Weight|LCG (m)|VCG (m)\n" + ROWS + "\nNote: the weights are in {0}.",
        "Item|Weight|LCG (m)|VCG (m)\nHull steel|30 {0}|20|4\nMain engine|10 {0}|8|2",
        "Item|Weight|Unit|LCG (m)|VCG (m)\nHull steel|30|{0}|20|4\nMain engine|10|{0}|8|2",
    ],
    ids=["bracket", "comma", "row", "title", "remark", "cell", "column"],
)
def test_a_weight_is_converted_wherever_its_unit_stands(tmp_path, sheet, unit):
    assert read(tmp_path, sheet.format(unit)) == (close(40 * KILOS[unit], 17, 3.5), [])


@pytest.mark.parametrize("unit", KILOS)
@pytest.mark.parametrize("sheet", ["Lightship|40|{}", "Lightship = 40 {}", "So the lightship comes to 40 {} in all."])
def test_a_stated_weight_is_converted(tmp_path, sheet, unit):
    if "in all" in sheet and unit in ("N", "MN", "g", "ST"):
        sheet = sheet.replace(" in all", "")
    assert read(tmp_path, sheet.format(unit))[0][0] == pytest.approx(40 * KILOS[unit])


@pytest.mark.parametrize("unit", METRES)
@pytest.mark.parametrize(
    "sheet",
    [
        "Item|Weight (t)|LCG ({0})|VCG ({0})\n" + ROWS,
        "Item|Weight (t)|LCG, {0} from AP|VCG in {0}\n" + ROWS,
        "Item|Weight|LCG|VCG\n|t|{0}|{0}\n" + ROWS,
        "Item|Weight (t)|LCG|VCG\nHull steel|30|20 {0}|4 {0}\nMain engine|10|8 {0}|2 {0}",
    ],
    ids=["bracket", "words", "row", "cell"],
)
def test_a_centre_is_converted_wherever_its_unit_stands(tmp_path, sheet, unit):
    assert read(tmp_path, sheet.format(unit)) == (close(40e3, 17 * METRES[unit], 3.5 * METRES[unit]), [])


def test_feet_and_inches_in_one_cell(tmp_path):
    sheet = 'Item|Weight (t)|LCG|VCG\nHull steel|30|20\' 6"|4\'-3"\nMain engine|10|20\' 6"|51"'
    assert read(tmp_path, sheet)[0] == close(40e3, 20.5 * 0.3048, 4.25 * 0.3048)


@pytest.mark.parametrize(
    ("headings", "asked"),
    [
        ("Weight (quintales)|LCG (m)|VCG (m)", ["B1"]),
        ("Weight (t)|LCG (varas)|VCG (m)", ["C1"]),
        ("Weight (firkins)|LCG in cubits|VCG, ells", ["B1", "C1", "D1"]),
        ("Weight|LCG|VCG\n|firkins|m|m", ["B2"]),
        ("Weight (1000 kg)|LCG (m)|VCG (m)", ["B1"]),
        ("Weight (tons)|LCG (ft)|VCG (ft)", ["B1"]),
        ("Weight (lb)|LCG|VCG", ["C1"]),
        ("Weight (dry)|LCG (from AP)|VCG (above keel)", []),
        ("Peso (estimado)|XG (Ppp)|KG (LB)", []),
        ("Weight (Watson) (t)|LCG (in the hold)|VCG", []),
    ],
)
def test_only_a_unit_in_doubt_is_asked_about(tmp_path, headings, asked):
    assert sorted(read(tmp_path, f"Item|{headings}\n{ROWS}")[1]) == asked


def test_an_unknown_unit_in_a_row_is_asked_about(tmp_path):
    assert read(tmp_path, "Item|Weight|Unit|LCG\nHull|3000|kg|20\nEngine|10|quintales|8")[1] == ["B3"]
    assert read(tmp_path, "Item|Weight (t)|LCG\nHull|30|20\nEngine|10 quintales|8")[1] == ["B3"]


def test_in_is_no_unit_before_other_words(tmp_path):
    survey, _ = surveyed(workbook(tmp_path / "a.xlsx", S=f"Lpp = 240 in this design\n\nItem|Weight|LCG|VCG\n{ROWS}"))
    assert survey.symbols["Lpp"] == 240


def test_the_map_settles_a_unit(tmp_path):
    sheet = f"Item|Weight (quintales)|LCG (varas)|VCG (m)\n{ROWS}"
    assert read(tmp_path, sheet, "weight=B:st,lcg=C:in") == (close(40 * 907.18474, 17 * 0.0254, 3.5), [])
    assert parse_map("weight=B:N,lcg_moment=C:ft-lb")["lcg_moment"].unit == "lb*ft"
    with pytest.raises(InputError):
        parse_map("weight=B:quintales")


@pytest.mark.parametrize(
    ("weight", "moment", "metres"),
    [
        ("kg", "kg·m", 1),
        ("kg", "t·m", 1000),
        ("lb", "lb·ft", 0.3048),
        ("LT", "ft-LT", 0.3048),
        ("t", "kNm", 1 / GRAVITY),
    ],
)
def test_a_moment_alone_gives_the_centre_by_its_own_unit(tmp_path, weight, moment, metres):
    sheet = f"Item|Weight ({weight})|Vertical moment ({moment})\nHull steel|30|0.12\nMain engine|10|0.02"
    assert read(tmp_path, sheet)[0][2] == pytest.approx(0.0035 * metres)


def test_a_moment_gives_its_unit_to_bare_columns(tmp_path):
    sheet = "Item|Weight|LCG|Long. moment (lb-ft)\nHull steel|30|20|600\nMain engine|10|8|80"
    assert read(tmp_path, sheet)[0][:2] == close(40 * POUND, 17 * 0.3048)
