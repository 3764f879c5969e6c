import os
import signal
import subprocess
import sys
import zipfile

import openpyxl
import pytest

import lightship
from support.books import DATA, parts, plain_book, run
from support.libreoffice import stored_values

ITEMS = [("Hull", "=Lpp*B", "=Lpp/2", 5), ("Engine (main)", 300, 20, 3)]


@pytest.fixture
def template(tmp_path):
    return plain_book(tmp_path / "template.xlsx", ITEMS, Margins=[("Applies to", "Weight %"), ("Lightship", 0)])


def batch(template, table, encoding="utf-8"):
    (ships := template.with_name("ships.csv")).write_text(table, encoding=encoding)
    return run("batch", template, ships, "-o", template.with_name("out"), "--json")


def weights(outcome):
    return {ship["name"]: ship["lightship"] and ship["lightship"]["weight"] for ship in outcome.json["ships"]}


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        ("name,Lpp,B\nÁgil,1000,12.5\nB,80,\n", "utf-8"),
        ("Mi flota;;\n\nNOMBRE;lpp (m);b\nÁgil;1.000;12,5 m\n;;\nB;80;\n", "cp1252"),
        ("B\tName\tLpp\r\n12,5\tÁgil\t1000\r\n\tB\t80\r\n", "utf-16"),
    ],
)
def test_a_workbook_for_each_row_and_a_summary(template, table, encoding):
    outcome = batch(template, table, encoding)
    assert outcome.status == 0
    assert weights(outcome) == {"Ágil": 12800, "B": 1900}
    assert "2/2" in outcome.err
    out = template.with_name("out")
    assert stored_values(out / "Ágil.xlsx")["Summary!B9"] == 12800
    rows = list(openpyxl.load_workbook(out / "summary.xlsx").active.values)
    assert [row[rows[0].index("Lightship (t)")] for row in rows[1:]] == [12800, 1900]
    assert b"<c:v>12800</c:v>" in parts(out / "summary.xlsx")["xl/charts/chart1.xml"]


def test_columns_for_an_item_a_margin_and_an_area_curve(template):
    outcome = batch(
        template, f"name,engine (main).weight,Lightship.Weight %,Lpp,areas\nA,funnel,10,220,{DATA / 'hull-220m.csv'}\n"
    )
    assert weights(outcome) == {"A": pytest.approx((4400 + 0.0034 * 4400) * 1.1)}
    assert lightship.calculate(template.with_name("out") / "A.xlsx").items[0].lcg == pytest.approx(110.4623, abs=1e-4)


def test_bad_rows_are_reported_and_stop_no_other(template):
    names = ["../up", "a\\b", "CON", "", "Summary", "GOOD", "x" * 200, "```"]
    rows = [
        "good,90,",
        "negative,-5,",
        "words,long,",
        "shifted,90,,5",
        "lost,90,nowhere.csv",
        *(f"{name},90," for name in names),
    ]
    outcome = batch(template, "name,Lpp,areas\n" + "\n".join(rows))
    assert outcome.status == 1
    found = [(ship["findings"][0]["code"], ship["findings"][0]["cell"]) for ship in outcome.json["ships"][1:]]
    assert found[:4] == [
        ("invalid_value", "ships!B3"),
        ("unknown_method", "ships!B4"),
        ("stray_cell", "ships!D5"),
        ("bad_areas", "ships!C6"),
    ]
    assert {code for code, _ in found[4:]} == {"bad_name"}
    written = {path.name for path in template.parent.rglob("*.xlsx")}
    assert written == {"template.xlsx", "good.xlsx", "summary.xlsx"}


def test_no_name_overwrites_an_input(template):
    (ships := template.with_name("ships.csv")).write_text("name,Lpp\ntemplate,90\n")
    before = template.read_bytes()
    assert run("batch", template, ships, "-o", template.parent).status == 1
    assert template.read_bytes() == before


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("Lppp", "Did you mean Lpp?"),
        ("Hul.Weight", "hull.weight?"),
        ("MCR (hp)", "not hp"),
        ("potencia (hp)", "not hp"),
    ],
)
def test_a_bad_column_stops_everything(template, heading, words):
    outcome = batch(template, f"name,{heading}\nA,1\n")
    assert outcome.status == 2
    assert words in outcome.err
    assert not template.with_name("out").exists()


def test_workers_start_as_they_do_on_windows(template):
    (ships := template.with_name("ships.csv")).write_text("name,Lpp\nA,90\nB,95\n")
    script = "import sys, multiprocessing as m, lightship.cli as c; m.set_start_method('spawn'); sys.exit(c.main())"
    subprocess.run(
        [sys.executable, "-c", script, "batch", template, ships, "-o", template.with_name("out")], check=True
    )
    assert stored_values(template.with_name("out") / "B.xlsx")["Summary!B9"] == 2200


@pytest.mark.skipif(os.name == "nt", reason="sends a signal to a process group")
def test_an_interrupt_leaves_only_whole_files(template):
    (ships := template.with_name("ships.csv")).write_text("name,Lpp\n" + "".join(f"s{n},90\n" for n in range(400)))
    out = template.with_name("out")
    command = [sys.executable, "-m", "lightship", "batch", template, ships, "-o", out]
    restore = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}  # a background job ignores it
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True, **restore) as process:
        process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 130
    assert "Traceback" not in said
    files = list(out.iterdir())
    assert 0 < len(files) < 400
    assert all(path.suffix == ".xlsx" and zipfile.ZipFile(path).testzip() is None for path in files)


def test_a_column_of_notes_is_passed_over_and_a_total_is_no_ship(template):
    outcome = batch(template, "name,Lpp,Notas\nA,80,first try\nB,90,\nTotal,170,\n")
    assert weights(outcome) == {"A": 1900, "B": 2100, "Total": None}
