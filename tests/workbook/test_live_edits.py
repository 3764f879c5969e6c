"""Edits are made in LibreOffice itself, which recalculates as it would for a student. No calc is run."""

import os

import pytest

import lightship
from support.books import ROOT
from support.student import Student

CURRENT = "Actualizado."
SEEDS = range(1, int(os.environ.get("LIGHTSHIP_EDIT_SEEDS", "2")) + 1)


def figures(mass):
    return pytest.approx([mass.weight, mass.lcg, mass.tcg, mass.vcg], rel=1e-9, abs=1e-9)


def assert_shows(office, results):
    summary, workings = ({str(k).lower(): v for k, v in office.lines(own).items()} for own in ("Resumen", "Cálculos"))
    masses = {"Peso en rosca, con márgenes": results.lightship, **results.groups}
    masses |= {"Buque cargado: todo lo desglosado": results.loaded}
    masses |= {f"Buque cargado: {condition.name}": condition.loaded for condition in results.conditions}
    for label, mass in masses.items():
        assert summary[label.lower()][:4] == figures(mass), label
    assert summary["sobrante (negativo: exceso de peso)"][0] == pytest.approx(results.balance.surplus)
    assert summary["carga útil que queda"][0] == pytest.approx(results.balance.payload)
    (built,) = (row for label, row in summary.items() if label.endswith("construidos indican"))
    assert built[0] == pytest.approx(results.built_ships.estimate)
    assert workings[f"esta estimación: {results.hull.name.lower()}"][1] == pytest.approx(results.hull.weight)
    for other in results.structure_methods:
        assert workings[other.title.lower()][1] == pytest.approx(other.weight), other.title
    for sister in results.sisters:
        assert workings[sister.name.lower()][0] == sister.lightship
    curve = office.lines("Curva de pesos")
    assert [row[4] for row in office.do("values", "Curva de pesos")[24:44]] == pytest.approx(results.curve.weights)
    assert CURRENT in curve


@pytest.mark.parametrize("seed", SEEDS)
def test_the_workbook_follows_random_edits(template, tmp_path, seed):
    ship_type = ("bulk_carrier", "tanker")[seed % 2]
    office = template(ship_type)
    student = Student(office, ROOT / "templates" / f"{ship_type}.es.xlsx", seed)
    edits = student.live_edits() * 2
    student.random.shuffle(edits)
    for number, edit in enumerate(edits):
        print(number, edit.__name__)
        edit()
        meant = lightship.calculate(student.write_meant(tmp_path / "meant.xlsx"))
        assert office.status() == CURRENT
        assert_shows(office, meant)
    office.do("save", saved := tmp_path / "saved.xlsx")
    results = lightship.calculate(saved, output=saved)
    assert list(results.lightship.to_dict().values()) == figures(meant.lightship)
    assert results.uncertainty.weight == pytest.approx(meant.uncertainty.weight)
    assert not {"result_replaced", "symbol_moved", "leftover_factor"} & {found.code for found in results.findings}
    office.do("open", saved)
    assert office.status() == CURRENT
    assert_shows(office, meant)
