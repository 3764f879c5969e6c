"""What `calc` makes of a template after a student's edits, in this version and in the released ones."""

import graphlib

import openpyxl
import pytest

import lightship
from lightship.xlsx.book import Book
from lightship.xlsx.dependencies import Dependencies
from lightship.xlsx.own_row import with_plain_references
from support.books import DATA, ROOT, codes, edit
from support.cases import assert_holds, cases
from support.libreoffice import stored_values

TANKER = ROOT / "templates" / "tanker.es.xlsx"


@pytest.mark.parametrize("case", cases("templates"))
def test_case(case, tmp_path):
    assert_holds(case, tmp_path)


# What that release's own calc gave.
SECOND_RELEASE = {
    "catamaran.es": (1455.2972199, 28.5791415, 7.3674648),
    "fast-ferry-template": (742.2498329, 28.4654624, 6.7431804),
    "tanker-template.es": (9992.6202825, 76.4434741, 9.6243407),
    "tanker": (30606.5615839, 126.7926588, 13.4977240),
}


@pytest.mark.parametrize("name", SECOND_RELEASE)
def test_a_workbook_of_the_second_release_opens_whole_with_its_columns_in_sight(name, tmp_path):
    old = DATA / "second-release" / f"{name}.xlsx"
    results = lightship.calculate(old, output=(new := tmp_path / "new.xlsx"))
    mass, before, after = results.lightship, openpyxl.load_workbook(old), openpyxl.load_workbook(new)
    assert (mass.weight, mass.lcg, mass.vcg) == pytest.approx(SECOND_RELEASE[name], abs=1e-6)
    assert not {"result_replaced", "leftover_factor"} & set(codes(results.findings))
    assert before.sheetnames == after.sheetnames[:-1]  # the last is Floating
    for sheet in before.worksheets[:8]:
        for column in (own for own in sheet.iter_cols() if not str(own[3].value).startswith("→")):
            assert [after[sheet.title][cell.coordinate].value for cell in column[1:]] == [c.value for c in column[1:]]
    items = after.worksheets[2]
    assert not any(own.hidden for own in items.column_dimensions.values() if own.min <= 14)
    assert items.auto_filter.ref.startswith("A4:")
    assert stored_values(new)[f"{after.worksheets[8].title}!A3"] in ("Up to date.", "Actualizado.")


def test_a_released_template_keeps_its_result_and_warns_at_the_factor(tmp_path):
    book = edit(DATA / "second-release" / "tanker-template.es.xlsx", {"Partidas!C5": 8000}, tmp_path / "a.xlsx")
    results = lightship.calculate(book)
    assert results.items[0].weight == pytest.approx(8000 * 0.97)
    assert [found.cell for found in results.findings if found.code == "leftover_factor"] == ["Partidas!H5"]


def test_a_typed_figure_is_not_calibrated_uncertain_or_assumed(tmp_path):
    changes = {"Partidas!C5": 8000, "Partidas!D5": 80, "Partidas!E5": 9, "Partidas!C7": "=300+100"}
    steel, _, rest, *_ = lightship.calculate(edit(TANKER, changes, tmp_path / "a.xlsx")).items
    assert (steel.weight, steel.uncertainty, steel.note, steel.assumed) == (8000, None, "", ())
    assert (rest.weight, rest.uncertainty, rest.note) == (400, None, "Supuesto: XG.")


def test_a_templates_loaded_ship_carries_its_payload():
    results = lightship.calculate(TANKER)
    assert results.loaded.weight == pytest.approx(1.025 * 175 * 32 * 12 * 0.8)
    assert results.balance.payload == pytest.approx(results.deadweight_items[-1].weight)
    assert lightship.calculate(TANKER, values={"DWT": 40000}).deadweight.weight == pytest.approx(40000)
    assert lightship.calculate(TANKER, values={"DWT": 10}).deadweight_items[-1].weight == 0


def test_english_names_work_in_a_spanish_template(tmp_path):
    changes = {"Partidas!C6": "=0.001*hull*speed/velocidad", "Partidas!D6": "=hull_lcg+house_lcg-xg_habilitacion"}
    results = lightship.calculate(edit(TANKER, changes, tmp_path / "a.xlsx"), values={"calibration": 1, "author": "A"})
    steel, own = results.items[:2]
    assert (own.weight, own.lcg, steel.factor) == pytest.approx((steel.weight / 1000, 0.48 * 175, 1))


def test_a_symbol_added_by_hand_replaces_the_templates_empty_row(tmp_path):
    changes = {"Buque!A110": "shaft_length", "Buque!B110": 40, "Partidas!C6": "=shaft_length"}
    book = edit(TANKER, changes, tmp_path / "a.xlsx")
    assert lightship.calculate(book, output=book).items[1].weight == 40


def test_a_formula_reads_the_estimate_that_an_empty_value_shows(tmp_path):
    book = edit(TANKER, {"Partidas!C6": "=superficie_mojada"}, tmp_path / "a.xlsx")
    assert lightship.calculate(book, output=book).items[1].weight == pytest.approx(175 * (1.7 * 12 + 0.8 * 32))


def test_a_symbol_that_a_sort_left_behind_warns_until_it_is_mended(tmp_path):
    cells = stored_values(TANKER)
    row = next(at.partition("!A")[2] for at, text in cells.items() if text == "Anclas y cadena" and "Partidas!A" in at)
    book = edit(TANKER, {f"Partidas!M{row}": None, "Partidas!M6": "anclas"}, tmp_path / "a.xlsx")
    for _ in range(2):
        found = lightship.calculate(book, output=book).findings
        assert [own.cell for own in found if own.code == "symbol_moved"] == ["Partidas!M6"]
    assert "anclas" in stored_values(book)["Partidas!B1"]
    edit(book, {f"Partidas!M{row}": "anclas", "Partidas!M6": None})
    assert "symbol_moved" not in codes(lightship.calculate(book).findings)


@pytest.mark.parametrize("name", ["templates/tanker.es", "templates/bulk_carrier", "workbooks/catamaran"])
def test_no_formula_depends_on_itself_when_every_range_counts(name):
    """That is the strictest way in which a spreadsheet may look for a circular reference."""
    book = Book((ROOT / f"{name}.xlsx").read_bytes())
    places = [(sheet, *at) for sheet in book.sheets for at, cell in sheet.cells.items() if cell.formula]
    for sheet, row, column in places:
        cell = sheet.cells[row, column]
        assert len(cell.formula) <= 8192
        cell.formula = with_plain_references(cell.formula)
    graph, sources = Dependencies(book), {}
    pending = list(places)
    while pending:
        if (node := pending.pop()) not in sources:
            sources[node] = graph.sources(node)
            pending += sources[node]
    assert len(list(graphlib.TopologicalSorter(sources).static_order())) > 4000


def test_nothing_that_the_user_types_is_hidden():
    for sheet in openpyxl.load_workbook(TANKER).worksheets[1:8]:
        hidden = [n for own in sheet.column_dimensions.values() if own.hidden for n in range(own.min, own.max + 1)]
        cells = (sheet.cell(row, column).value for column in hidden for row in range(5, sheet.max_row + 1))
        assert hidden
        assert all(value is None or value.startswith("=") for value in cells), sheet.title
