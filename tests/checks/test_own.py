"""The checks on our own workbooks, and the command."""

import shutil

import openpyxl
import pytest

import lightship
from importing.sheets import SAMPLES
from lightship.workbook.building.sources import TEMPLATES
from support.books import HEADINGS, ITEMS, ROOT, SHIP, edit, parts, plain_book, run, write_parts


def checked(path, *flags):
    outcome = run("check", path, "--json", *flags)
    return outcome.status, outcome.json["files"][0]["findings"]


@pytest.mark.parametrize(
    ("ship", "item", "hint"),
    [
        ("ahts", "Steel", "B-T for B+T"),
        ("tanker", "Steel", "the exponent 1.35 for 1.36"),
        ("tanker", "Cathodic protection", "B left out in wetted_surface"),
        ("tanker", "Paint", 'the stated 23022.558 t of "Steel"'),
        ("ropax", "Propellers", "the quantity forgotten"),
        ("ropax", "Hull piping", "SQRT(Lpp)*B for SQRT(Lpp*B)"),
    ],
)
def test_the_first_hint_is_the_published_slip(example, ship, item, hint):
    (message,) = (f["message"] for f in checked(example(ship))[1] if f["message"].startswith(f'"{item}" is stated'))
    assert f"gives that figure: {hint}" in message


@pytest.mark.parametrize(
    ("method", "stated", "hint"),
    [
        ("engine_room_piping", 0.00981 * 5000 / 0.7457, "MCR in hp for kW"),
        ("funnel", 0.034 * 100 * 20, "a power of ten"),
        ("service_tanks", 1.2 + 0.009 * 5000, "0.009 for 0.0009"),
        ("funnel", 0.0034 * 100 + 20, "0.0034*Lpp+B for 0.0034*Lpp*B"),
        ("funnel", 0.0034 * 100, "B left out"),
        ("funnel", 6.8 * 1.13, None),
    ],
)
def test_each_kind_of_slip(tmp_path, method, stated, hint):
    rows = [("Thing", method, 20, 5, stated), ("Near enough", "funnel", 30, 5, 6.8 * 1.019)]
    path = plain_book(tmp_path / "a.xlsx", rows, SHIP | {"MCR": 5000}, (*HEADINGS, "Stated"))
    (finding,) = (f for f in lightship.calculate(path).findings if f.code == "stated_mismatch")
    assert finding.cell == "Items!E2"
    assert hint in finding.message if hint else "Hint" not in finding.message


@pytest.mark.parametrize(
    ("items", "ship", "code", "cell"),
    [
        ((*ITEMS, ITEMS[1]), {}, "duplicate_item", "B5"),
        ([(name, weight, vcg, lcg) for name, weight, lcg, vcg in ITEMS], {}, "columns_swapped", "D4"),
        ((*ITEMS, ("Mast", 1, 250, 12)), {}, "out_of_hull", "C5"),
        ([(name, weight, lcg - 50, vcg) for name, weight, lcg, vcg in ITEMS], {}, "out_of_hull", "C3"),
        ((*ITEMS, ("Winch", 45000, 80, 12)), {}, "kg_for_t", "B5"),
        ([(name, 1000 * weight, lcg, vcg) for name, weight, lcg, vcg in ITEMS], {}, "kg_for_t", "B2"),
        (ITEMS, {"ship_type": "tanker"}, "implausible_weight", "B2"),
    ],
)
def test_check_and_the_checks_sheet_agree(tmp_path, items, ship, code, cell):
    path = plain_book(tmp_path / "a.xlsx", items, SHIP | ship)
    before = path.read_bytes()
    found = [(f["code"], f["cell"]) for f in checked(path)[1] if f["severity"] != "note"]
    assert [own for own in found if own[0] not in ("implausible_ship", "low_vcg")] == [(code, f"Items!{cell}")]
    assert path.read_bytes() == before
    assert run("calc", path).status == 0
    assert code in [cell.value for cell in openpyxl.load_workbook(path)["Checks"]["D"]]


@pytest.mark.parametrize("text", ["300", "300,0"])
def test_a_number_as_text_is_noted_once(tmp_path, text):
    path = plain_book(tmp_path / "a.xlsx", [("Engine", text, 20, 3)])
    assert [f["cell"] for f in checked(path)[1] if f["code"] == "number_as_text"] == ["Items!B2"]
    assert "number_as_text" in [finding["code"] for finding in run("calc", path, "--json").json["findings"]]


def test_the_ropax_has_no_electrical_installation(example):
    (message,) = (f["message"] for f in checked(example("ropax"))[1] if f["code"] == "missing_item")
    assert "named for: Electrical." in message


@pytest.mark.parametrize("name", [f"{name}{language}" for name in TEMPLATES for language in ("", ".es")])
def test_no_false_alarm_on_a_template(name):
    alarms = {"duplicate_item", "columns_swapped", "out_of_hull", "kg_for_t", "implausible_weight", "missing_item"}
    assert not alarms & {finding.code for finding in lightship.calculate(ROOT / "templates" / f"{name}.xlsx").findings}


def test_a_workbook_that_cannot_be_calculated_lists_its_problems(tmp_path):
    status, findings = checked(plain_book(tmp_path / "a.xlsx", [("Hull", "watsn_steel", 50, 5), ("Mast", None, 5, 5)]))
    assert (status, [f["cell"] for f in findings]) == (1, ["Items!B3", "Items!B2"])


def test_stale_results(tmp_path):
    def stale(path):
        return [f["severity"] for f in checked(path)[1] if f["code"] == "stale_results"]

    path = plain_book(tmp_path / "a.xlsx")
    assert run("calc", path).status == 0
    assert stale(path) == []
    assert stale(edit(path, {"Items!A5": "Mast", "Items!B5": 3}, tmp_path / "longer.xlsx")) == ["warning"]
    content = parts(path)  # as saved with calculation set to manual
    items = "xl/worksheets/sheet2.xml"
    write_parts(path, content | {items: content[items].replace(b"<v>300</v>", b"<v>350</v>", 1)})
    assert stale(path) == ["warning"]


def test_a_folder_gives_a_line_for_each_file_and_a_bad_one_stops_nothing(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "class")
    (tmp_path / "class" / "broken.xlsx").write_bytes(b"PK\x03\x04")
    (tmp_path / "class" / "~$tanker.xlsx").write_bytes(b"lock")
    outcome = run("check", tmp_path / "class")
    lines = outcome.out.rpartition("\n\n")[2].splitlines()[1:]
    assert (outcome.status, len(lines)) == (1, 5)
    assert "unreadable_file" in lines[0]
    assert "496.860" in lines[2]
    assert lines[3].split()[1:3] == ["301.500", "-"]  # x from midships, and no Lpp
    assert "total_mismatch" in lines[4]


def test_exit_status(tmp_path):
    paths = (SAMPLES / "catamaran-outfit.csv", SAMPLES / "tanker.xlsx", tmp_path / "absent.xlsx", tmp_path)
    assert [run("check", path).status for path in paths] == [0, 1, 2, 2]
