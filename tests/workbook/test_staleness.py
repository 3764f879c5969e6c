"""No result silently outlives its input. Each change is made in the sheet alone, and LibreOffice recalculates."""

import shutil
import string

import openpyxl
import pytest

import lightship
from support.books import ROOT, edit, parts, plain_book, write_parts
from support.libreoffice import differences, recalculated, stored_values

CATAMARAN = ROOT / "workbooks" / "catamaran.xlsx"

# Each change, and words of what Summary must then say.
NEEDS_CALC = {
    "another input": ({"Items!C19": "ramp(ramp_length=12; ramp_width=3)"}, "Items, row 19: This is no number"),
    "unknown method": ({"Items!E10": "machinery_kg"}, "Items, row 10: This is no number"),
    "number to text": ({"Items!G6": "2,5"}, "Items, row 6: A cell of this row holds text"),
    "weight erased": ({"Items!C6": None}, "Items, row 6: Type a weight"),
    "new group": ({"Items!B6": "Sails"}, "A new one needs lightship calc"),
    "missing input": ({"Items!C6": "ramp"}, "Add ramp_length, ramp_width to Ship"),
    "new item symbol": ({"Items!M6": "steel_weight"}, "a new or repeated Symbol"),
    "a total": ({"Items!A21": "Total", "Items!B21": "Outfit", "Items!C21": "=SUM(C6:C20)"}, "looks like a total"),
    "a sum of results": ({"Items!P22": "=SUM(P5:P20)"}, "looks like a total"),
    "distant row": ({"Items!C400": 9}, "A row has no grey results"),
    "unknown ship type": ({"Ship!B5": "raft"}, "Choose a ship type"),
    "new symbol": ({"Ship!A21": "bulb", "Ship!B21": 1}, "Ship, row 21: A new symbol"),
    "impossible Cb": ({"Ship!B10": 60}, "Ship, row 10: It must be over 0"),
    "station out of order": ({"Areas!A7": 1}, "Areas, row 6: The next x is smaller"),
}
# Changes that the totals follow, and what the row then says.
REMARKS = {
    "centre erased": ({"Items!D6": None}, "No LCG."),
    "far forward": ({"Items!D6": 300}, "LCG outside the hull."),
    "another type's method": ({"Items!C6": "tanker_outfit"}, "Not for this ship type."),
    "outside its range": ({"Items!C6": "electrical", "Ship!B6": 59}, "Outside the method's range."),
}
LIVE = {
    "numbers": {"Ship!B6": 85, "Items!C6": 80, "Items!D7": 30, "Areas!B9": 90, "Margins!B5": 8, "Deadweight!H7": 20},
    "empty cells filled": {"Items!G10": 2, "Items!H10": 0.5, "Items!F10": 1.5, "Margins!C5": 12, "Margins!D5": 1},
    "a second margin": {"Margins!A6": "Outfit", "Margins!B6": 3},
    "an empty row between stations": {"Areas!A9": None, "Areas!B9": None, "Items!D6": None},
    "cells emptied": {"Items!G6": None, "Items!H5": None},
    "formula to number and back": {"Items!D10": 70, "Items!E9": "=T/2"},
}


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("changed")
    changes = {name: change for name, (change, _) in (NEEDS_CALC | REMARKS).items()} | LIVE
    books = [edit(CATAMARAN, change, folder / f"{n}.xlsx") for n, change in enumerate(changes.values())]
    return dict(zip(changes, recalculated(*books), strict=True))


def test_changes_that_need_the_engine_say_so(changed):
    for name, (_, words) in NEEDS_CALC.items():
        status = stored_values(changed[name])["Summary!A3"]
        assert status.startswith("OUT OF DATE. "), name
        assert words in status, name


def test_a_missing_input_gives_no_number(changed):
    assert stored_values(changed["missing input"])["Items!P6"] == "#VALUE!"


def test_the_everyday_checks_are_live(changed):
    for name, (_, remark) in REMARKS.items():
        cells = stored_values(changed[name])
        assert (cells["Summary!A3"], cells.get("Items!O6")) == ("Up to date.", remark), name


def test_a_sum_typed_into_a_spare_row_is_kept(changed):
    lightship.calculate(book := changed["a sum of results"], output=book)
    cells = stored_values(book)
    assert (cells["Items!P22"], cells["Summary!A3"]) == (pytest.approx(1385.997, abs=1e-3), "Up to date.")


def row_of(address):
    sheet, _, cell = address.rpartition("!")
    return sheet, cell.lstrip(string.ascii_uppercase)


def test_changed_numbers_give_what_calc_gives(changed):
    for name in LIVE:
        again = changed[name].with_name("again.xlsx")
        lightship.calculate(changed[name], output=again)
        cells = stored_values(changed[name])
        assert cells["Summary!A3"] == "Up to date.", name
        assert cells["Summary!B9"] != pytest.approx(1455.297, abs=0.01) or cells["Summary!C9"] != pytest.approx(
            28.579, abs=0.01
        )
        found, rows = differences(changed[name], again), set(map(row_of, cells))
        # The findings, which are text, are those of the last calc; and calc adds a spare row for each one used.
        found = {at: pair for at, pair in found.items() if row_of(at) in rows or at.startswith("Summary")}
        stale = {at for at, (live, fresh) in found.items() if not isinstance(live, str) and not isinstance(fresh, str)}
        assert {at for at in stale if not at.startswith(("_lightship", "Floating"))} == set(), name


def test_the_harness_sees_a_planted_wrong_value(tmp_path):
    content = parts(CATAMARAN)
    (part,) = (name for name, data in content.items() if b">Weight estimate<" in data)
    assert b"<v>1455.297" in content[part]
    write_parts(
        planted := tmp_path / "planted.xlsx", content | {part: content[part].replace(b"<v>1455.297", b"<v>1455.298", 1)}
    )
    assert list(differences(planted, *recalculated(planted))) == ["Summary!B9"]


def test_rows_inserted_and_deleted_between_runs(tmp_path):
    book = shutil.copyfile(CATAMARAN, tmp_path / "book.xlsx")
    workbook = openpyxl.load_workbook(book)
    items = workbook["Items"]
    items.delete_rows(6)
    items.insert_rows(5)
    items["A5"], items["C5"], items["D5"], items["E5"] = "Crane", 20, 50, 10
    items.insert_cols(17)
    items["Q4"], items["Q5"] = "Mine", "kept"
    workbook["Ship"].insert_rows(6, 2)
    workbook.save(book)
    results = lightship.calculate(book, output=book)
    assert results.items_total.weight == pytest.approx(1385.997 - 154 + 20, abs=1e-3)
    cells = stored_values(book)
    assert (cells["Items!Q5"], cells["Summary!A3"]) == ("kept", "Up to date.")
    assert not [at for at, value in cells.items() if str(value).startswith("►")]
    assert sum(name.startswith("xl/charts/chart") for name in parts(book)) == 4
    (saved,) = recalculated(book)
    assert differences(book, saved) == {}
    lightship.calculate(saved, output=saved)
    assert sum(name.startswith("xl/charts/chart") for name in parts(saved)) == 4
    assert len(openpyxl.load_workbook(saved)["Items"].conditional_formatting) == 2


def test_a_symbol_that_is_removed_does_not_linger(tmp_path):
    book = edit(CATAMARAN, {"Items!M5": "frame"}, tmp_path / "book.xlsx")
    with pytest.raises(lightship.InputError, match=r"hull is used in .*Items!D8.* but is not a symbol"):
        lightship.calculate(book)


def test_a_number_typed_over_a_result_is_reported(tmp_path):
    book = edit(CATAMARAN, {"Items!P6": 999, "Items!P40": "=SUM(P5:P20)"}, tmp_path / "book.xlsx")
    results = lightship.calculate(book, output=book)
    assert [found.cell for found in results.findings if found.code == "result_replaced"] == ["Items!P6"]
    assert stored_values(book)["Items!P40"] == pytest.approx(1385.997, abs=1e-3)


def test_groups_that_are_numbers_or_merged_are_followed(tmp_path):
    workbook = openpyxl.load_workbook(edit(CATAMARAN, {"Items!B6": 200.5, "Items!B7": 200.5}, tmp_path / "book.xlsx"))
    workbook["Items"].merge_cells("B8:B9")
    workbook.save(book := tmp_path / "book.xlsx")
    lightship.calculate(book, output=book)
    changed = edit(book, {"Items!B10": 200.5, "Items!C9": 11.335}, tmp_path / "changed.xlsx")
    cells = stored_values(*recalculated(changed))
    assert (cells["Summary!A3"], cells["Summary!A16"], cells["Summary!B16"]) == ("Up to date.", "200.5", 308 + 65)
    assert cells["Summary!B9"] == pytest.approx(1455.297 + 1.05 * 10, abs=1e-3)


def test_a_long_list_follows_its_numbers_and_asks_for_the_rest(tmp_path):
    items = [(f"Part {n}", "funnel" if n == 1 else 2, n / 20, 5) for n in range(1001)]
    before = lightship.calculate(book := plain_book(tmp_path / "book.xlsx", items), output=book).lightship.weight
    number = edit(book, {"Items!B2": 12}, tmp_path / "number.xlsx")
    method = edit(book, {"Items!B3": "hull_piping"}, tmp_path / "method.xlsx")
    number, method = map(stored_values, recalculated(number, method))
    assert (number["Summary!A3"], number["Summary!B9"]) == ("Up to date.", pytest.approx(before + 10))
    assert "lightship calc" in number["Weight curve!A3"]
    assert method["Summary!A3"] == "OUT OF DATE. Items, row 3: Run lightship calc"
