"""What the workbook shows after one edit of the Spanish tanker template, in a running LibreOffice."""

import openpyxl
import pytest

from support.books import ROOT, run
from support.office import HEADING_ROW

CURRENT = "Actualizado."
STEEL = HEADING_ROW + 1
TOTAL = "→ Peso total"


def lightship_of(office):
    return office.lines("Resumen")["Peso en rosca, con márgenes"][:4]


def test_a_typed_steel_loses_what_belonged_to_the_guess(template):
    office = template("tanker")
    assert [office.cell("Partidas", STEEL, own) for own in ("Factor", "Incertidumbre %")] == [0.97, 13]
    office.fill("Partidas", STEEL, {"Peso": 23022.56})
    assert [office.cell("Partidas", STEEL, own) for own in (TOTAL, "Factor", "Incertidumbre %")] == [23022.56, "", ""]
    rest = office.row_of("Partidas", "Maquinaria restante")
    assert office.cell("Partidas", rest, "Nota").startswith("El resto de Watson")
    office.fill("Partidas", rest, {"Peso": 400, "XG": 60})
    assert [office.cell("Partidas", rest, own) for own in ("Nota", "Popa", "Proa")] == ["", "", ""]


def test_aluminium_stays_aluminium_under_another_method(template):
    office = template("fast_ferry")
    office.fill("Partidas", STEEL, {"Peso": "acero_watson"})
    assert office.cell("Partidas", STEEL, "Factor") == pytest.approx(1 / 2.9)
    office.fill("Partidas", STEEL, {"Peso": 300})
    assert office.cell("Partidas", STEEL, TOTAL) == 300


def test_the_pump_room_takes_the_students_deadweight(template):
    office = template("tanker")
    office.give(DWT=200000)
    assert office.cell("Partidas", "Cámara de bombas", TOTAL) == pytest.approx(313.05, abs=1e-3)  # as published


def test_the_formula_and_its_source_follow_the_drop_down(template):
    office = template("tanker")
    watson, murray = "Acero, Watson y Gilfillan (t)", "Acero de un granelero, Murray (t)"
    assert office.lines("Cálculos")[watson][1] == "Acero"
    office.fill("Partidas", STEEL, {"Peso": "acero_murray"})
    assert office.cell("Partidas", STEEL, "→ Fórmula del peso") == "0,03276596*Lpp^1,65*(B+D+T/2)*(0,5*Cb+0,4)"
    assert office.cell("Partidas", STEEL, "→ Fórmula del XG") == "=0,48*Lpp"
    assert office.cell("Partidas", STEEL, "→ Fuente").startswith("Peso: Murray")
    assert [office.lines("Cálculos")[title][1] for title in (watson, murray)] == ["", "Acero"]


def drop_downs(ship_type):
    book = openpyxl.load_workbook(ROOT / "templates" / f"{ship_type}.es.xlsx")
    for sheet in ("Partidas", "Peso muerto"):
        for rule in (own for own in book[sheet].data_validations.dataValidation if "!" in own.formula1):
            column = min(area.min_col for area in rule.sqref.ranges)
            yield from ((sheet, column, cell.value) for (cell,) in book["Guía"][rule.formula1.partition("!")[2]])


def test_every_method_in_a_drop_down_works_or_names_what_to_fill_in(template):
    office, offered = template("tanker"), list(drop_downs("tanker"))
    office.do("type", "Áreas", [(5, 1, "0"), (5, 2, "1"), (6, 1, "175"), (6, 2, "1")])
    office.fill("Habilitación", "", {"Espacio": "A", "Cantidad": 1, "Peso unitario": 1, "XG": 1, "KG": 1})
    rows = {"Partidas": office.row_of("Partidas", "Pintura"), "Peso muerto": office.row_of("Peso muerto", "Víveres")}
    asked = set()
    for sheet, column, method in offered:
        office.do("type", sheet, [(rows[sheet], column, method)])
        if (status := office.status()) != CURRENT:
            names = status.partition("Rellene en Buque: ")[2].split()
            assert names, (method, status)
            office.give(**dict.fromkeys(names, 1 if {"Cb_base", "capacidad"} & set(names) else 90))
            asked.add(method)
        assert office.status() == CURRENT, method
    assert len(offered) > 76
    assert "pintura" not in asked
    assert {"linea_ejes", "rampa"} <= asked


def fill(sheet, row, **contents):
    return lambda office: office.fill(sheet, row, {key.replace("_", " "): own for key, own in contents.items()})


def insert_an_item(office):
    office.do("insert_row", "Partidas", 8)
    office.fill("Partidas", 8, {"Partida": "Grúa", "Grupo": "Equipo", "Peso": 20})


def insert_a_station(office):
    office.do("insert_row", "Áreas", 6)
    office.fill("Áreas", 6, {"x": 5, "Área": 20})


# Each edit, and words of what Summary must then say.
BREAKS = {
    "part of a row sorted": (
        lambda o: o.do("sort", "Partidas", (5, 1, 30, 8), 1, False),
        "ya no está junto a su partida",
    ),
    "Ship sorted": (lambda o: o.do("sort", "Buque", (5, 1, 60, 12), 1, True), "se ha movido o borrado la fila"),
    "a main value cut": (lambda o: o.do("cut_and_paste", "Buque", (6, 2, 6, 2), 7, 2), "Lpp"),
    "a row of Ship deleted": (lambda o: o.do("delete_row", "Buque", 7), "la fila de B"),
    "an item inserted": (insert_an_item, "Partidas: Una fila no tiene resultados"),
    "a station inserted": (insert_a_station, "Áreas: Una fila no tiene resultados"),
    "the anchors deleted": (lambda o: o.do("delete_row", "Partidas", o.row_of("Partidas", "Anclas y cadena")), "error"),
    "a total": (fill("Partidas", "", Partida="Suma total", Grupo="Equipo", Peso=5000), "parece un total"),
    "a new group": (fill("Partidas", "", Partida="Vela", Grupo="Velas", Peso=5), "Elija un grupo"),
    "a decimal point": (fill("Partidas", STEEL, Cantidad="1.5"), "fila 5: Una celda de esta fila tiene texto"),
    "a weight erased": (fill("Partidas", STEEL + 1, Peso=None), "fila 6: Escriba un peso"),
    "a heading changed": (lambda o: o.do("type", "Partidas", [(4, 3, "Peso (kg)")]), "su encabezado"),
    "a condition without %": (lambda o: o.do("type", "Peso muerto", [(4, 9, "Lastre")]), "termine con %"),
    "Cb in per cent": (lambda o: o.give(Cb=80), "Buque, fila 10: Debe ser mayor que 0 y como mucho 1"),
    "a symbol emptied": (lambda o: o.give(xg_maquinas=None), "Escriba un número"),
    "power in hp": (fill("Buque", "MCR", Unidad="hp"), "debe estar en kW"),
    "a new symbol": (fill("Buque", "", Símbolo="mio", Valor=3), "Un símbolo nuevo"),
    "half a station": (fill("Áreas", 5, x=0), "necesita x y Área"),
    "a curve not typed": (fill("Partidas", STEEL, XG="curva_de_areas"), "Rellene la hoja Áreas"),
    "a margin on nothing": (fill("Márgenes", "", Peso_t=5), "Indique a qué se aplica"),
    "an unknown kind": (fill("Habilitación", "", Espacio="A", Tipo="Sauna", Cantidad=9), "Elija un Tipo"),
}


@pytest.mark.parametrize("name", BREAKS)
def test_an_edit_that_breaks_the_totals_says_what_broke(template, name):
    office, (edit, words) = template("tanker"), BREAKS[name]
    edit(office)
    assert office.status().startswith("DESACTUALIZADO. ")
    assert words in office.status()
    assert office.banner() == office.status()


ALARMS = {
    "heights under TCG": (fill("Partidas", STEEL, YG=9), "fuera de crujía"),
    "kilograms": (fill("Partidas", STEEL + 1, Peso=255000), "buques construidos"),
    "spaces that no item takes": (fill("Habilitación", "", Espacio="A", Tipo="Cocina", Cantidad=9), "no cuenta"),
    "ballast beside the payload": (fill("Peso muerto", "", Partida="Lastre", Peso=900, **{"Salida %": 0}), "al 0 %"),
    "percentages left behind": (fill("Peso muerto", "", **{"Llegada %": 10}), "porcentajes pero no carga"),
}


@pytest.mark.parametrize("name", ALARMS)
def test_an_unlikely_ship_is_not_shown_in_green(template, name):
    office, (edit, words) = template("tanker"), ALARMS[name]
    assert "·" in office.banner()
    edit(office)
    assert words in office.banner()
    assert "·" not in office.banner()  # which is what turns it red


def test_calc_warns_of_ballast_that_is_taken_off_the_payload(tmp_path):
    book = openpyxl.load_workbook(ROOT / "templates" / "tanker.es.xlsx")
    sheet = book["Peso muerto"]
    assert [cell.value for cell in sheet[HEADING_ROW][5:8]] == ["YG (m)", "Salida %", "Llegada %"]
    assert "carga_util" in [cell.value for cell in sheet["C"]]
    sheet["A14"], sheet["C14"], sheet["G14"] = "Lastre", 900, 0
    book.save(tmp_path / "ship.xlsx")
    found = {own["code"]: own["cell"] for own in run("calc", tmp_path / "ship.xlsx", "--json").json["findings"]}
    assert found["payload_too_small"] == "Peso muerto!C14"


def test_a_row_that_is_emptied_is_gone(template):
    office = template("tanker")
    row = office.row_of("Partidas", "Maquinaria restante")
    before, weight = lightship_of(office)[0], office.cell("Partidas", row, TOTAL)
    office.fill("Partidas", row, dict.fromkeys(("Partida", "Grupo", "Peso", "XG", "KG")))
    assert (office.status(), lightship_of(office)[0]) == (CURRENT, pytest.approx(before - 1.05 * weight))
