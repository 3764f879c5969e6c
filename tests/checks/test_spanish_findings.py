"""In Spanish, findings and the command line use the words that the student sees."""

import re

import pytest

import lightship
from lightship.functions import FUNCTIONS
from lightship.functions.calling import call
from lightship.language import speaking, topic
from lightship.methods import CATALOGUE
from lightship.methods.ship_types import SHIP_TYPES, find_ship_type
from lightship.methods.spanish_names import spanish_names
from lightship.methods.tables import TABLES
from support.books import plain_book, run

ENGLISH = {
    *spanish_names(),
    *SHIP_TYPES,
    *TABLES,
    *["section_areas", "rule", "strip", "linear", "accommodation", "deck", "ship_type", "hull_lcg", "hull_vcg"],
    *["name", "LCG", "VCG"],
} - {"Lpp", "B", "T", "D", "Cb", "MCR", "DWT", "rpm", "offshore"}  # these are Spanish too
SHIP = {"tipo_de_buque": "Buque offshore", "Lpp": 100, "B": 20, "T": 6, "D": 10, "Cb": 0.7}
HEADINGS = ("Partida", "Peso", "XG", "KG", "Declarado")


def english_in(text):
    return ENGLISH.intersection(re.findall(r"\w+", text))


def book_of(tmp_path, weight, ship, lcg=50, stated=None):
    return plain_book(tmp_path / "a.xlsx", [("Uno", weight, lcg, 7, stated)], SHIP | ship, HEADINGS)


def messages(outcome, code):
    return " ".join(finding["message"] for finding in outcome.json["findings"] if finding["code"] == code)


@pytest.mark.parametrize("name", ["checks", "input", "methods", "cli", "studies"])
def test_the_messages_have_no_english_identifier(name):
    found = {key: english_in(re.sub(r"\{.*?\}", "", entry["es"])) for key, entry in topic(name).items()}
    assert {key: words for key, words in found.items() if words} == {}


@pytest.mark.parametrize(
    ("weight", "ship", "code", "words"),
    [
        ("watson_steel", {}, "out_of_range", "800 ≤ numeral_watson ≤ 1300"),
        ("acero_remolcador", {}, "out_of_range", "acero_remolcador no es para"),
        ("acero_watson", {"tipo_de_buque": "Arrastrero"}, "unchecked_coefficient", "k_watson = 0,041"),
        ("acero_watson", {"tipo_de_buque": None}, "missing_input", "indique tipo_de_buque"),
        ("rampa", {}, "missing_input", "rampa necesita longitud_rampa"),
        ("salvamento", {"tripulacion": None}, "missing_input", "tripulacion no tiene valor"),
        ("salvamento", {"tripulacion": -1}, "invalid_value", "tripulacion vale -1"),
        ("rampa(longitud=3)", {}, "unknown_input", "decir longitud_rampa? Admite: longitud_rampa, anchura_rampa"),
        ("rampa(longitud_rampa=3; ramp_length=3)", {}, "repeated_input", "longitud_rampa se da dos veces a rampa"),
        ("acero_watson(numeral_watson=900; area_casetas=3)", {}, "unused_input", "area_casetas no influye"),
        ("watson_stel", {}, "unknown_method", "decir acero_watson?"),
        ("curva_de_area", {}, "unknown_method", "decir curva_de_areas?"),
        ("pintura(peso_acero=sped)", {"velocidad": 12}, "unknown_symbol", "decir velocidad?"),
        ("rampa(", {}, "bad_syntax", "rampa(longitud_rampa=10; anchura_rampa=3)"),
        ("kg_kupras", {}, "wrong_column", "kg_kupras ("),
        ("curva_de_areas", {}, "wrong_column", "curva_de_areas da un XG"),
        ("habilitacion", {}, "missing_input", "habilitacion necesita filas"),
        ("habilitacion; chimenea", {}, "stands_alone", "habilitacion no puede"),
        ("habilitacion(z=1)", {}, "unknown_input", "solo admite cubierta="),
        (900, {"tipo_de_buque": "tankr"}, "unknown_ship_type", "decir Petrolero? Elija uno de: Petrolero, Quimiquero"),
        (900, {"tramos": 1}, "invalid_value", "tramos debe ser"),
        (900, {"velocidad": 900}, "implausible_particular", "velocidad vale 900"),
        (900, {"area_superestructura": 90}, "misspelt_symbol", "decir area_superestructuras,"),
    ],
)
def test_findings(tmp_path, weight, ship, code, words):
    outcome = run("calc", book_of(tmp_path, weight, ship), "--json", "--lang", "es")
    assert words in messages(outcome, code)
    assert english_in(" ".join(finding["message"] for finding in outcome.json["findings"])) == set()


def test_every_method_is_spoken_of_in_spanish(tmp_path):
    items = [(f"Fila {n}", name, 50, 5) for n, name in enumerate(CATALOGUE)]
    findings = run("calc", plain_book(tmp_path / "a.xlsx", items, SHIP), "--json", "--lang", "es").json["findings"]
    assert len(findings) > 50
    assert english_in(" ".join(finding["message"] for finding in findings)) == set()


def test_a_slip_is_shown_as_a_spanish_formula(tmp_path):
    book = book_of(tmp_path, "tuberias_casco", {}, stated=0.0047 * 100 * 100 * 20)
    text = messages(run("calc", book, "--json", "--lang", "es"), "stated_mismatch")
    assert "Lpp*B en lugar de RAIZ(Lpp*B) en tuberias_casco" in text


def test_a_symbol_is_spelt_as_on_the_sheet(tmp_path):
    book = book_of(tmp_path, "pintura(peso_acero=sped)", {"speed": 12})
    assert "decir speed?" in messages(run("calc", book, "--json", "--lang", "es"), "unknown_symbol")
    book = book_of(tmp_path, 900, {"speed": 900})
    assert "speed vale 900" in messages(run("calc", book, "--json", "--lang", "es"), "implausible_particular")


def test_a_templates_symbol_is_no_slip(tmp_path):
    book = book_of(tmp_path, 900, {"dwt_camara_bombas": 9000})
    assert messages(run("calc", book, "--json", "--lang", "es"), "misspelt_symbol") == ""


def test_studies(tmp_path):
    book = book_of(tmp_path, 900, {"desplazamiento": 8610, "DWT": 5000})
    swept = run("sweep", book, "--vary", "manga=20/22", "eslora=90/100", "--json", "--lang", "es")
    text = messages(swept, "left_behind")
    assert "desplazamiento está escrito a mano" in text
    assert "como desplazamiento_bloque" in text
    assert english_in(text) == set()
    solve = ("solve", book, "--for", "T", "--json", "--lang", "es")
    cure = "desplazamiento=desplazamiento_bloque"
    assert cure in messages(run(*solve), "left_behind")
    assert run(*solve, "--set", cure).json["value"] == pytest.approx(5900 / (1.025 * 100 * 20 * 0.7))


def test_the_methods_command():
    listed = run("methods", "--lang", "es").out
    names = [line.split()[0] for line in listed.splitlines() if line.startswith("  ")]
    assert sorted(names) == sorted([*map(spanish_names().get, CATALOGUE), "curva_de_areas", "habilitacion"])
    assert "  longitud_rampa " in run("methods", "ramp", "--lang", "es").out
    assert run("methods", "curva_de_areas", "--lang", "es").out.startswith("curva_de_areas: ")
    inputs = ("Lpp=100", "B=20", "T=6", "D=10", "Cb=0,7", "tipo_de_buque=petrolero", "--lang", "es")
    worked = run("methods", "acero_watson", *inputs).out
    assert "k_watson = 0,032" in worked
    assert english_in(worked) == set()
    assert "watson_k" in run("methods", "acero_watson", *inputs, "--json").json["inputs"]


def test_each_type_that_new_offers_is_taken(tmp_path):
    text = run("new", tmp_path / "a.xlsx", "--type", "petrolera", "--lang", "es").err
    assert "decir petrolero?" in text
    offered = text.partition("entre: ")[2].partition(".")[0].split(", ")
    assert [find_ship_type(name).name for name in offered] == list(SHIP_TYPES)


def test_an_excel_functions_argument_keeps_its_name():
    with speaking("es"), pytest.raises(lightship.InputError, match="steel_weight vale -1"):
        call(FUNCTIONS["LS_PAINT"], [[[-1]]])


def test_local_formula():
    paint = CATALOGUE["paint"]
    with speaking("en"):
        assert paint.local_formula == "steel_weight*(0.008-0.002*MIN(MAX(steel_weight-2000,0),10000)/10000)"
    with speaking("es"):
        assert paint.local_formula == "peso_acero*(0,008-0,002*MIN(MAX(peso_acero-2000;0);10000)/10000)"
        for method in CATALOGUE.values():
            assert english_in(f"{method.local_formula} {method.range_text()}") == set()
            assert "." not in method.local_formula
