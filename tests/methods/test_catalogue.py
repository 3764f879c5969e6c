import csv
import math
import random

import numpy
import openpyxl
import pytest

from lightship import InputError, LightshipWarning, methods
from lightship.language import LANGUAGES, speaking
from lightship.methods import CATALOGUE
from lightship.methods.catalogue import describe
from lightship.methods.excel_syntax import to_excel
from lightship.methods.expression import compute
from lightship.methods.fleet import fleet
from support.books import DATA, run
from support.libreoffice import recalculated, stored_values

pytestmark = pytest.mark.filterwarnings("ignore::lightship.LightshipWarning")

EXAMPLES = list(csv.DictReader((DATA / "worked-examples.csv").read_text().splitlines()))


def inputs_of(row):
    pairs = (pair.split("=") for pair in row["inputs"].split(";") if pair)
    return {name.strip(): float(value) for name, value in pairs}


@pytest.mark.parametrize("row", EXAMPLES, ids=lambda row: row["method"])
def test_worked_example(row):
    value = getattr(methods, row["method"])(**inputs_of(row))
    assert value == pytest.approx(float(row["recomputed"]), rel=1e-7)
    assert value == pytest.approx(float(row["published"]), rel=0.004)


# The methods that have no published example, each worked by hand from its formula.
PARENT = {"parent_Lpp": 100, "parent_B": 10, "parent_D": 4, "parent_Cb": 0.1}
SCALED = {"Lpp": 1600, "B": 160, "D": 16, "Cb": 0.8}  # 2 × 32 × 8 × 2 times the parent
BOX = {"Lpp": 10, "B": 5, "D": 2}
BY_HAND = [
    ("nogid_steel", {"parent_steel": 3, **PARENT, **SCALED}, 3072),
    ("nogid_lightship", {"parent_lightship": 5, **PARENT, **SCALED}, 5120),
    ("tug_steel", {**BOX, "tug_steel_k": 0.18}, 18),
    ("tug_outfit", {**BOX, "tug_outfit_k": 0.1}, 10),
    ("diesel_electric_machinery", {"MCR": 10000}, 0.72 * 1318.2567),
    ("fast_craft_engines", {"MCR": 1430}, 5),
    ("fast_craft_machinery", BOX, 75.857758 / 45.66),
    ("fast_craft_electrical", BOX, 301.99517 / 592),
    ("fast_craft_outfit", {"Lpp": 10}, 135.51894 / 102.5),
    ("tanker_outfit", {"Lpp": 176.5, "B": 20}, 953.1),
    ("bulk_outfit", {"Lpp": 176.5, "B": 20}, 776.6),
    ("general_cargo_outfit", {"Lpp": 100, "B": 20}, 820),
    # IACS UR A1: two anchors of 38.5 t and 770 m of 152 mm; and at the top of a step, 1.02 t and 357.5 m of 28 mm.
    ("anchors_and_chain", {"equipment_number": 360}, 2.04 + 6.138132),
    ("anchors_and_chain", {"equipment_number": 12963}, 77 + 389.60275),
    ("watson_final_vcg_margin", {"D": 25}, 0.3),
    ("waterplane_coefficient", {"Cb": 0.7}, 0.8),
    ("buoyancy_height", {"T": 8, "Cb": 1}, 4),
    ("metacentric_radius", {"B": 20, "T": 4, "Cb": 1}, 8.06),
    *(
        (f"built_{name}", dict.fromkeys(fit.exponents, 0.5), fit.coefficient / 2 ** sum(fit.exponents.values()))
        for name, fit in fleet().items()
    ),
    ("erections_area", {"Lpp": 100}, 134),
    ("wetted_surface", {"Lpp": 100, "T": 10, "Cb": 0.5, "B": 20}, 2700),
    ("block_displacement", {"Lpp": 100, "B": 20, "T": 5, "Cb": 0.8}, 8200),
    ("buoyancy_lcg", {"Lpp": 100, "Cb": 0.725}, 52),
    ("kupras_machinery_vcg", {"double_bottom": 2, "engine_room_top": 12}, 5.5),
    ("kupras_outfit_vcg", {"D": 10, "Lpp": 100}, 11.25),
    ("kupras_outfit_vcg", {"D": 10, "Lpp": 200}, 12),
    ("kupras_outfit_vcg", {"D": 10, "Lpp": 300}, 12.5),
    ("watson_vcg_margin", {"D": 16}, 0.4),
    ("watson_engine", {"MCR": 1000, "engine_rpm": 100}, 83.01972),
    ("gearbox_torque_index", {"gearbox_hp": 500, "engine_rpm": 500, "rpm": 250}, 1.0592),
    ("controllable_propeller", {"propeller_diameter": 5}, 15),
    ("area_outfit", {"outfit_k": 0.4, "Lpp": 100, "B": 20}, 800),
    ("railings", {"accommodation_decks": 3}, 1.225),
    ("endurance", {"range_nm": 3000, "speed": 15}, 200),
    ("lube_oil", {"fuel_weight": 1000}, 30),
    ("spares", {"MCR": 500}, 13.1),
    ("fresh_water_generator", {"capacity": 10}, 1.521195),
    ("paint", {"steel_weight": 7000}, 49),
]


@pytest.mark.parametrize(("name", "inputs", "expected"), BY_HAND)
def test_by_hand(name, inputs, expected):
    assert CATALOGUE[name](**inputs) == pytest.approx(expected, rel=1e-6)


def test_nogids_published_example():
    parent = {"parent_steel": 4980, "parent_Lpp": 138, "parent_B": 22.6, "parent_D": 12, "parent_Cb": 0.72}
    assert methods.nogid_steel(**parent, Lpp=143.2, B=23.4, D=12.6, Cb=0.729) == pytest.approx(5510, abs=5)


def test_every_method_has_an_expected_value():
    assert {row["method"] for row in EXAMPLES} | {name for name, *_ in BY_HAND} == set(CATALOGUE)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_method_and_input_has_its_words(language):
    with speaking(language):
        for method in CATALOGUE.values():
            assert method.title and method.source and method.evidence_text
            assert all(map(describe, method.inputs))
            assert method.remark or method.evidence != "doubtful"


def random_cases():
    """Each method on inputs scattered round one of its examples."""
    scatter = random.Random(7)
    starts = {row["method"]: inputs_of(row) for row in EXAMPLES} | {name: inputs for name, inputs, _ in BY_HAND}
    for name, method in CATALOGUE.items():
        typed = [f"{key}={value}" for key, value in starts[name].items()]
        known = run("methods", name, *typed, "--json").json["inputs"] if typed else {}
        for _ in range(5):
            values = {key: (known[key] or 0.5) * scatter.uniform(0.7, 1.3) for key in method.inputs}
            cells = {key: f"{chr(ord('B') + n)}{{row}}" for n, key in enumerate(values)}
            yield name, values, "=" + to_excel(method.expression, lambda symbol, cells=cells: cells[symbol.name])


def python_values(cases):
    return [compute(CATALOGUE[name].expression, values) for name, values, _ in cases]


def test_ironcalc_gives_the_same():
    cases, model = list(random_cases()), pytest.importorskip("ironcalc").create("methods")
    for row, (_, values, formula) in enumerate(cases, 1):
        model.update_cell_with_formula(0, row, 1, formula.replace("{row}", str(row)))
        for column, value in enumerate(values.values(), 2):
            model.update_cell_with_number(0, row, column, value)
    model.evaluate()
    found = [model.get_cell_value(0, row, 1) for row in range(1, len(cases) + 1)]
    assert found == pytest.approx(python_values(cases), rel=1e-12)


def test_libreoffice_gives_the_same(tmp_path):
    cases, book = list(random_cases()), openpyxl.Workbook()
    for row, (_, values, formula) in enumerate(cases, 1):
        book.active.append([formula.replace("{row}", str(row)), *values.values()])
    book.save(tmp_path / "methods.xlsx")
    found = stored_values(*recalculated(tmp_path / "methods.xlsx"))
    assert [found[f"Sheet!A{row}"] for row in range(1, len(cases) + 1)] == pytest.approx(
        python_values(cases), rel=1e-12
    )


def test_arrays_give_what_floats_give():
    for row in EXAMPLES:
        if inputs := inputs_of(row):
            arrays = {name: numpy.array([value, value]) for name, value in inputs.items()}
            assert CATALOGUE[row["method"]](**arrays) == pytest.approx([float(row["recomputed"])] * 2, rel=1e-7)
    assert methods.spares(MCR=[500, 1000]) == pytest.approx([13.1, 86.15])


AHTS = {"Lpp": 79, "B": 21.4, "T": 8.19, "D": 9.1, "Cb": 0.704, "superstructure_area": 829}


def test_ship_type_gives_the_coefficient_and_a_typed_one_wins():
    assert methods.watson_steel(**AHTS, ship_type="offshore") == pytest.approx(2571.202 * 45 / 46, abs=1e-3)
    assert methods.watson_steel(**AHTS, ship_type="offshore", watson_k=0.023) == pytest.approx(1285.601, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "inputs", "code"),
    [
        ("watson_steel", {**AHTS, "ship_type": "offshore"}, "out_of_range"),
        ("cable_length", {"Lpp": 50}, "out_of_range"),
        ("electrical", {"Lpp": numpy.array([100, 50]), "MCR": 1000}, "out_of_range"),
        ("gearbox", {"gearbox_size": 800}, "out_of_range"),
        ("foundations", {"MCR": 10000, "rpm": 150}, "out_of_range"),
        ("pump_room", {"DWT": 1000, "ship_type": "tug"}, "out_of_range"),
        ("fuel", {"endurance": 10, "sfoc": 180, "MCR": 1000, "engine_load": 85}, "out_of_range"),
        ("spares", {"MCR": 1000}, "doubtful_method"),
    ],
)
def test_warnings(name, inputs, code):
    with pytest.warns(LightshipWarning) as caught:
        CATALOGUE[name](**inputs)
    assert {warning.message.code for warning in caught} == {code}


@pytest.mark.parametrize(
    ("name", "inputs", "code"),
    [
        ("foundations_alt", {"MCR": 30000}, "bad_estimate"),
        ("harvald_jensen_steel", {"harvald_cso": 0.07, "displacement": 50, "Lpp": 20, "B": 5, "D": 2}, "bad_estimate"),
        ("funnel", {"Lpp": 0, "B": 5}, "invalid_value"),
        ("funnel", {"Lpp": numpy.array([1, math.nan]), "B": 5}, "invalid_value"),
        ("funnel", {"Lpp": "long", "B": 5}, "not_a_number"),
        ("funnel", {"Lpp": 10}, "missing_input"),
        ("funnel", {"Lpp": 10, "B": 5, "T": 2}, "unknown_input"),
        ("block_at_08D", {"Cb": 1.2, "D": 10, "T": 5}, "invalid_value"),
    ],
)
def test_errors(name, inputs, code):
    with pytest.raises(InputError) as refusal:
        CATALOGUE[name](**inputs)
    assert [finding.code for finding in refusal.value.findings] == [code]


def test_command_evaluates_describes_and_lists():
    result = run("methods", "hull_piping", "lpp=83,16", "B=26.3", "--json").json
    assert result == {
        "value": pytest.approx(18.27879),
        "unit": "t",
        "inputs": {"Lpp": 83.16, "B": 26.3},
        "findings": [],
    }
    assert "0.0047*Lpp*SQRT(Lpp*B)" in run("methods", "hull_piping").out
    assert "Tuberías y bombas del casco" in run("methods", "--lang", "es").out
    wrong = run("methods", "hull_pipin")
    assert wrong.status == 2
    assert "Did you mean hull_piping?" in wrong.err
