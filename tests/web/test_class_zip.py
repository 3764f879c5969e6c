"""A class as Moodle hands it over, on the page and on the command line."""

import io
import json
import zipfile

import openpyxl
import pytest
from playwright.sync_api import expect

from lightship.api import hand_ins
from lightship.api.hand_ins import Unpacker
from support.books import DATA, run
from support.page import Visitor

CORPUS = DATA / "corpus"


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def listing(steel):
    return f"Item,Weight (t)\nSteel,{steel}\nOutfit,70\nMachinery,30\nLightship,{steel + 100}"


@pytest.fixture(scope="module")
def moodle(tmp_path_factory):
    """The zip, and the lightship of each row by its name; 0 for a hand-in that has none."""
    known = [json.loads(line) for line in (CORPUS / "finals" / "expected.jsonl").read_text("utf-8").splitlines()]
    names = [
        "psv_final_submission.xlsx",
        "lancha_practicos.csv",
        "ferry_cuaderno_pesos.docx",
        "hydrostatics_handin.xlsx",
    ]
    names += ["buque_de_carga_anexo.pdf", "patrol_boat_thesis_chapter.pdf", "research_vessel_report.docx"]
    weights = {own["file"]: (own.get("lightship") or [0])[0] for own in known}
    sent = [(name, (CORPUS / "finals" / name).read_bytes(), name, weights[name]) for name in names]
    sent += [("empty.csv", b"", "empty.csv", 0), ("cut.xlsx", b"PK\x03\x04", "cut.xlsx", 0)]
    sent += [("bad.zip", b"PK", "bad.zip", 0), ("plano.dwg", b"AC10", "", 0)]
    sent += [("work.zip", zipped({"pesos.csv": listing(4000)}), "work/pesos.csv", 4100)]
    sent += [("pesos.csv", listing(500 + n), "pesos.csv", 600 + n) for n in range(30 - len(sent))]
    files, rows = {"__MACOSX/._x.xlsx": b""}, {}
    for n, (name, data, shown, weight) in enumerate(sent):
        files[f"Alumno Ñ{n:02}_{7000 + n}_assignsubmission_file/{name}"] = data
        rows[f"Alumno Ñ{n:02}/{shown}".rstrip("/")] = weight
    (path := tmp_path_factory.mktemp("moodle") / "entrega.zip").write_bytes(zipped(files))
    return path, rows


def weights_in(files):
    return {own["path"]: own["lightship"]["weight"] if own["lightship"] else 0 for own in files}


def test_the_command_gives_each_its_row(moodle, tmp_path):
    path, rows = moodle
    found = weights_in(run("check", path, "--json").json["files"])
    assert {name.removeprefix(f"{path}/"): own for name, own in found.items()} == pytest.approx(rows, rel=1e-3)


def test_the_page_gives_each_its_row(moodle, page_server):
    visitor = Visitor(page_server.url)
    address = visitor.upload(moodle[0])
    assert weights_in(json.loads(visitor.wait(f"{address}json").data)["files"]) == pytest.approx(moodle[1], rel=1e-3)
    sheet = openpyxl.load_workbook(io.BytesIO(visitor.wait(f"{address}table").data)).worksheets[0]
    assert {row[0]: row[2] or 0 for row in list(sheet.values)[4:34]} == pytest.approx(moodle[1], rel=1e-3)


def test_rows_come_in_one_by_one(moodle, visit):
    visit.choose("files", moodle[0])
    visit.sees("#actions", visit.words("web.running"))
    expect(visit.page.locator("tbody th")).to_have_text(list(moodle[1]))
    expect(visit.page.locator("tbody .to-do").first).to_be_visible()
    expect(visit.page.locator("[data-pending]")).to_have_count(0, timeout=300_000)
    visit.sees("#file-30", visit.figure("617.000"))


def unpacked(tmp_path, files):
    (path := tmp_path / "class.zip").write_bytes(zipped(files))
    (folder := tmp_path / "in" / "here").mkdir(parents=True)
    return Unpacker(folder).unpack(path, "class.zip", ""), folder


def test_names_stay_within_the_folder(tmp_path):
    found, folder = unpacked(tmp_path, dict.fromkeys(["../up.csv", "/root.csv", "a\\..\\..\\b.csv", "C:/NUL.csv"], "x"))
    assert len(found) == 4
    assert {own.path for own in found} == set(tmp_path.rglob("*.csv")) == set(folder.glob("*/*.csv"))


@pytest.mark.parametrize("limit", ["MOST_FILES", "MOST_ENTRIES", "MOST_UNPACKED"])
def test_past_a_limit_nothing_is_unpacked(limit, tmp_path, monkeypatch):
    monkeypatch.setattr(hand_ins, limit, 2)
    found, folder = unpacked(tmp_path, dict.fromkeys(["a.csv", "b.csv", "c.csv"], "x"))
    assert ([own.refusal.code for own in found], list(folder.iterdir())) == (["too_large"], [])


def test_nesting_is_limited(tmp_path):
    files = {"a.csv": "x"}
    for _ in range(3):
        files = {"more.zip": zipped(files)}
    assert [own.fault for own in unpacked(tmp_path, files)[0]] == ["review.too_large__nested"]
