"""Spanish names, and what a template says of itself."""

import openpyxl
import pytest

import lightship
from lightship.cli import main
from lightship.methods import CATALOGUE
from lightship.methods.spanish_names import spanish_names
from lightship.methods.variables import VARIABLES
from lightship.xlsx.addresses import is_valid_name
from support.books import ROOT, edit, plain_book, run
from support.libreoffice import stored_values


def test_every_name_has_a_spanish_one_of_its_own():
    names = [*spanish_names(), *spanish_names().values()]
    assert {*CATALOGUE, *VARIABLES} <= spanish_names().keys()
    assert len({name.lower() for name in names}) == len(names)
    assert all(map(is_valid_name, spanish_names().values()))


def test_methods_and_symbols_in_spanish(tmp_path):
    items = [
        ("Tubos", "tuberias_casco", "=eslora/2", 1),
        ("Hélice", "hélice_paso_controlable(diametro_helice=5)", 1, 1),
    ]
    book = plain_book(tmp_path / "a.xlsx", items, {"eslora": 100, "Manga": 25})
    for _ in range(2):
        results = lightship.calculate(book, output=book)
        assert [(item.weight, item.lcg) for item in results.items] == [(pytest.approx(23.5), 50), (15, 1)]
    for name in ("B", "manga"):
        assert lightship.calculate(book, values={name: 16}).items[0].weight == pytest.approx(18.8)


def test_a_spanish_word_beside_the_english_symbol_is_the_users_own(tmp_path):
    book = plain_book(tmp_path / "a.xlsx", [("Pipes", "hull_piping", "=manga", 1)], {"Lpp": 100, "B": 25, "manga": 3})
    (item,) = lightship.calculate(book, output=book).items
    assert (item.weight, item.lcg) == (pytest.approx(23.5), 3)


def test_a_wrong_call_is_explained_in_spanish(capsys):
    with pytest.raises(SystemExit):
        main(["calc", "--lang", "es"])
    assert "faltan estos argumentos: BOOK" in capsys.readouterr().err


def test_a_replaced_guess_is_no_longer_called_assumed(tmp_path):
    template = ROOT / "templates" / "tanker.xlsx"
    assert lightship.calculate(template).items[0].note.startswith("Assumed: LCG, VCG, Factor.")
    book = edit(template, {"Items!D5": 80}, tmp_path / "a.xlsx")
    assert lightship.calculate(book).items[0].note.startswith("Assumed: VCG, Factor.")


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_input_sheet_shows_the_lightship(tmp_path, language):
    run("new", book := tmp_path / "a.xlsx", "--type", "ropax", "--lang", language)
    workbook = openpyxl.load_workbook(book)
    assert workbook.active is workbook.worksheets[1]
    weight = f"{lightship.calculate(book).lightship.weight:.1f}".removesuffix(".0")
    cells = stored_values(book)
    for sheet in workbook.worksheets[1:8]:
        assert f" {weight} t " in cells.get(f"{sheet.title}!B1", cells.get(f"{sheet.title}!D1"))


def test_solve_takes_a_spanish_name():
    book = ROOT / "templates" / "tanker.es.xlsx"
    solved = run("solve", book, "--for", "calado", "--set", "DWT=40000", "--json").json
    assert (solved["symbol"], solved["balance"]["surplus"]) == ("T", pytest.approx(0, abs=1e-3))
