"""Two published ships, redone from their Spanish templates in a running LibreOffice, with no calc.

The expected figures were recomputed from the reports apart from this code; docs/validation.md has them.
"""

import pytest

from lightship.language import say, speaking
from lightship.methods.local_text import local_text
from lightship.methods.spanish_names import local_name
from lightship.workbook.building.sources import example_source
from support.office import HEADING_ROW, as_typed

COLUMNS = {"Peso": "weight", "XG": "lcg", "KG": "vcg", "Cantidad": "qty", "Factor": "factor"}


def in_spanish(content):
    with speaking("es"):
        return local_text(content) if isinstance(content, str) else content


def type_rows(office, sheet, rows):
    """Over the template's own, from the top; those that are left are deleted."""
    columns, cells = office.headings(sheet), []
    left = [n for n, row in enumerate(office.do("values", sheet), 1) if n > HEADING_ROW + len(rows) and row[0]]
    for number in reversed(left):
        office.do("delete_row", sheet, number)
    for number, row in enumerate(rows, HEADING_ROW + 1):
        cells += [(number, columns[heading], as_typed(content)) for heading, content in row.items()]
    office.do("type", sheet, cells)


def item_rows(items, instead):
    with speaking("es"):
        words = [{"Partida": say(f"items.{item['name']}"), "Grupo": say(f"items.{item['group']}")} for item in items]
    return [
        own
        | {heading: in_spanish(instead.get(item.get(key), item.get(key))) for heading, key in COLUMNS.items()}
        | {"Símbolo": in_spanish(item.get("symbol"))}
        for item, own in zip(items, words, strict=True)
    ]


def redo(office, source, inputs, instead):
    with speaking("es"):
        values = {local_name(name): value for name, value in (source["ship"] | inputs).items() if name != "ship_type"}
    office.give(nombre="Mi buque", autor="Una alumna", **values)
    type_rows(office, "Partidas", item_rows(source["items"], instead))


def test_the_tanker(template):
    office, source = template("tanker"), example_source("tanker")
    inputs = {"rudder_area": 111.24, "shaft_length": 40, "propeller_diameter": 8, "gearbox_hp": 24200}
    plain = {item["weight"]: item["weight"].partition("(")[0] for item in source["items"] if "(" in str(item["weight"])}
    redo(office, source, inputs, plain)
    with speaking("es"):
        spaces = [
            {"Espacio": "Local", "Tipo": say(f"variables.kind_{row['kind']}"), "Cantidad": in_spanish(row["amount"])}
            | {"XG": row["lcg"], "KG": row["vcg"]}
            for row in source["accommodation"]
        ]
    type_rows(office, "Habilitación", spaces)
    office.fill("Márgenes", HEADING_ROW + 1, {"Peso %": "6%", "Corrimiento XG": 1, "Corrimiento KG": 0.5})
    summary = office.lines("Resumen")
    assert office.status() == "Actualizado."
    assert summary["Mi buque"][:2] == [276, 49]
    assert summary["Partidas, sin márgenes"][:4] == pytest.approx([28874.115, 125.7927, 0, 12.9977], abs=6e-4)
    assert summary["Peso en rosca, con márgenes"][:4] == pytest.approx([30606.562, 126.7927, 0, 13.4977], abs=6e-4)
    assert summary["Sobrante (negativo: exceso de peso)"][0] == pytest.approx(227751.8 - 30606.562 - 200000, abs=1e-3)
    assert summary["Buque cargado: todo lo desglosado"][0] == pytest.approx(230606.562, abs=1e-3)
    assert "El buque NO PUEDE llevar su peso muerto con este desplazamiento." in summary


def test_the_catamaran(template):
    office, source = template("fast_ferry"), example_source("catamaran")
    inputs = {"ramp_length": 10, "ramp_width": 3, "cable_length": "longitud_cable_roro", "kg_each": 90}
    instead = {
        "kupras_vcg(D=17.418)": "=0.01*17.418*(46.6+0.135*(0.81-Cb)*(Lpp/17.418)^2)+0.008*17.418*(Lpp/manga-6.5)",
        "paint(steel_weight=hull)": "paint",
        "electrical(cable_length=cable_length_roro)": "electrical",
        "ramp(ramp_length=10; ramp_width=3)": "ramp",
        "persons(count=passengers; kg_each=90)": "=passengers*0.09",
        "persons(count=crew; kg_each=90)": "=crew*0.09",
        "fuel(endurance=18; sfoc=188+1.9)": "=18*189.9*MCR/1000000",
        "gas_fuel(endurance=18; heat_rate=7285; calorific_value=53.6)": "=18*7285/53.6*MCR/1000000",
        "fuel(endurance=36; sfoc=0.4)": "=36*0.4*MCR/1000000",
    }
    type_rows(office, "Áreas", [{"x": x, "Área": area} for x, area in source["areas"]])
    redo(office, source, inputs, instead)
    arrivals = [{"Llegada %": load.get("arrival")} for load in source["deadweight"]]
    loads = item_rows(source["deadweight"], instead)
    type_rows(office, "Peso muerto", [load | arrival for load, arrival in zip(loads, arrivals, strict=True)])
    office.fill("Márgenes", HEADING_ROW + 1, {"Corrimiento KG": 0})
    type_rows(
        office, "Buques base", [{"Buque": f"Base {weight}", "Peso en rosca": weight} for weight in source["sisters"]]
    )
    summary, workings = office.lines("Resumen"), office.lines("Cálculos")
    assert (office.status(), office.status("Curva de pesos")) == ("Actualizado.", "Actualizado.")
    assert summary["Partidas, sin márgenes"][:4] == pytest.approx([1385.997, 28.5791, 0, 7.3675], abs=6e-4)
    assert summary["Peso en rosca, con márgenes"][:4] == pytest.approx([1455.297, 28.5791, 0, 7.3675], abs=6e-4)
    consumables = 109.382 + 78.287 + 0.461 + 5
    assert summary["Peso muerto desglosado"][0] == pytest.approx(85.5 + 375 + 2.7 + consumables, abs=2e-3)
    assert summary["Buque cargado: Llegada"][0] == pytest.approx(1455.297 + 463.2 + consumables / 10, abs=2e-3)
    assert workings["XG (m), lineal"][0] == pytest.approx(33.595, abs=1e-3)
    assert workings["Base 1385"][:2] == pytest.approx([1385, 1385 / 1455.297 - 1], abs=1e-6)
    assert office.cell("Partidas", HEADING_ROW + 1, "→ Forma en la curva de pesos") == "curva de áreas"
