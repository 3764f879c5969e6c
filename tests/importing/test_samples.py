"""The figures and findings are those that come with the samples; see tests/data/student-sheets."""

import pytest

import lightship
from importing.sheets import SAMPLES, figures, imported, remarks
from support.books import run
from support.libreoffice import convert

WORKBOOKS = ("tanker", "bulk-carrier", "coaster")


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def sample(request, tmp_path_factory):
    paths = [SAMPLES / f"{name}.xlsx" for name in WORKBOOKS]
    if request.param != "xlsx":
        paths = convert(paths, request.param, tmp_path_factory.mktemp(request.param))
    return dict(zip(WORKBOOKS, paths, strict=True))


def test_tanker(sample, tmp_path):
    found = imported(sample["tanker"], tmp_path)
    (table,) = found["tables"]
    assert len(table["items"]) == 23
    assert figures(table["total"]) == pytest.approx((26096.449, 126.3698, 13.0860), abs=1e-4)
    assert remarks(found) == [("total_mismatch", "Rosca!C27")]
    results = lightship.calculate(tmp_path / "imported.xlsx")
    assert figures(results.lightship.to_dict()) == pytest.approx((26096.449 * 1.06, 127.3698, 13.5860), abs=1e-4)
    assert [results.symbols[name] for name in ("Lpp", "B", "T", "D", "Cb", "DWT")] == [276, 49, 19.09, 25.75, 0.86, 2e5]
    assert "Rosca!C4" in results.items[0].note


def test_bulk_carrier(sample, tmp_path):
    found = imported(sample["bulk-carrier"], tmp_path)
    assert [table["total"]["weight"] for table in found["tables"]] == pytest.approx([3321.41, 200.9221, 20380.73])
    assert found["particulars"] == {"Lpp": 241, "B": 38, "T": 15.15, "D": 21, "Cb": 0.838}
    assert found["tables"][1]["items"][0]["lcg"] == 8.625
    assert remarks(found) == [
        ("columns_swapped", "Hoja1!C27"),
        *(("moment_mismatch", f"Hoja1!E{row}") for row in (19, 20, 21, 22, 30)),
        ("number_as_text", "Hoja1!C19"),
        ("number_as_text", "Hoja1!D19"),
        ("summary_differs", "Hoja1!B31"),
        ("total_mismatch", "Hoja1!B15"),
        ("total_mismatch", "Hoja1!B32"),
    ]
    assert found["lightship"]["weight"] == pytest.approx(15750.87 + 835.72 + 3321.41 + 472.71)


def test_coaster(sample, tmp_path):
    found = imported(sample["coaster"], tmp_path, "--set", "Lpp=62")
    steel, machinery = found["tables"]
    assert (len(steel["items"]), len(machinery["items"]), machinery["total"]["weight"]) == (4, 5, 31.5)
    assert figures(steel["total"]) == pytest.approx((250, -2.348, 3.1672))
    assert remarks(found) == [
        ("margin_dilutes_centre", "Steel!E14"),
        ("number_as_text", "Machinery!C2"),
        ("out_of_hull", "Machinery!D3"),
        ("total_mismatch", "Machinery!B7"),
        ("unconfirmed_lightship", "Steel!A2:I14"),  # its two tables have no common total
    ]
    (short,) = (finding["message"] for finding in found["findings"] if finding["code"] == "total_mismatch")
    assert "leaves out row 5 (Steering gear), row 6 (Spares)." in short
    results = lightship.calculate(tmp_path / "imported.xlsx")
    assert results.groups["Steel"].lcg == pytest.approx(31 - 2.348)
    assert results.lightship.weight == pytest.approx(250 * 1.08 + 31.5)


def test_without_lpp_the_workbook_says_that_x_is_not_yet_from_the_stern(tmp_path):
    found = imported(SAMPLES / "coaster.xlsx", tmp_path)
    assert "missing_length" in [code for code, _ in remarks(found)]
    assert "out_of_hull" in [finding.code for finding in lightship.calculate(tmp_path / "imported.xlsx").findings]
    placed = lightship.calculate(tmp_path / "imported.xlsx", values={"x_midships": 31})
    assert placed.groups["Steel"].lcg == pytest.approx(31 - 2.348)


def resaved(text):
    english = text.replace(".", "").replace(",", ".")
    yield from (text.encode(encoding) for encoding in ("cp1252", "cp850", "utf-8", "utf-8-sig", "utf-16", "utf-16-be"))
    forms = [text.lower(), text.replace(";", "\t"), text.replace(";", " | "), f"sep=;\n{text}", english]
    forms += [english.replace(";", ","), text.replace("\n", "\n\n"), text.replace("\n", "\n;;;;;\n")]
    yield from (form.encode() for form in (*forms, text.replace("\n", "\r"), f"Cuaderno 2\nAutor: X\n\n{text}"))


CATAMARAN = (SAMPLES / "catamaran-outfit.csv").read_text(encoding="cp1252")


@pytest.mark.parametrize("data", list(resaved(CATAMARAN)), ids=range(16))
def test_the_correct_sheet_has_no_slip_however_it_is_saved(data, tmp_path):
    (tmp_path / "outfit.csv").write_bytes(data)
    found = imported(tmp_path / "outfit.csv", tmp_path)
    (table,) = found["tables"]
    assert figures(table["total"]) == pytest.approx((496.86, 30.2127, 9.2439), abs=1e-4)
    assert (len(table["items"]), table["items"][1]["name"].upper()) == (12, "PROTECCIÓN CATÓDICA")
    assert [finding["code"] for finding in found["findings"]] == ["partial_lightship"]


@pytest.mark.parametrize("to", ["xls", "ods"])
def test_the_correct_sheet_as_a_workbook(to, tmp_path):
    (tmp_path / "outfit.csv").write_text(CATAMARAN.replace(".", "").replace(",", ".").replace(";", ","), "utf-8-sig")
    (path,) = convert([tmp_path / "outfit.csv"], to, tmp_path)
    (file,) = run("check", path, "--json").json["files"]
    assert figures(file["lightship"]) == pytest.approx((496.86, 30.2127, 9.2439), abs=1e-4)
    assert [finding["code"] for finding in file["findings"]] == ["partial_lightship"]
