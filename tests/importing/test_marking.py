"""`check --mark` and `--summary`. The copies are read back with openpyxl, LibreOffice and a schema validator."""

import io
import re
import shutil

import openpyxl
import pytest
import xlsxwriter
from lxml import etree
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from support.books import DATA, ROOT, edit, parts, plain_book, run, write_parts
from support.libreoffice import convert, recalculated
from support.ooxml import decorate, schema_errors

SAMPLES = DATA / "student-sheets"
SHEET = "Lightship check"
# 1000 t at LCG 44 m and VCG 5.1 m. The total leaves out the last row.
ROWS = [("Item", "Weight (t)", "LCG (m)", "VCG (m)"), ("Steel", 600, 50, 5), ("Machinery", 300, 20, 3)]
ROWS += [("Outfit", 100, 80, 12), ("Lightship", 900, 44, 5.1)]


def student(path, rows=ROWS, dress=None, title="Pesos"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    if dress:
        dress(book.active)
    book.save(path)
    return path


def marked(source, *words, name="marked.xlsx"):
    outcome = run("check", source, "--mark", source.with_name(name), "--json", *words)
    assert outcome.status in (0, 1), outcome.err
    return source.with_name(name), outcome.json["files"][0]


def rows_of(sheet):
    return [[value for value in row if value is not None] for row in sheet.iter_rows(values_only=True)]


def notes(path):
    cells = ((sheet, cell) for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row)
    return {f"{sheet.title}!{cell.coordinate}": cell.comment.text for sheet, cell in cells if cell.comment}


@pytest.mark.parametrize("name", ["bulk-carrier.xlsx", "coaster.xlsx", "tanker.xlsx"])
@pytest.mark.parametrize("language", ["en", "es"])
def test_each_finding_is_on_its_cell_and_listed_with_a_link(name, language, tmp_path):
    source = shutil.copyfile(SAMPLES / name, tmp_path / name)
    output, found = marked(source, "--lang", language)
    old, new = openpyxl.load_workbook(source), openpyxl.load_workbook(output)
    listed = new.worksheets[-1]
    assert new.sheetnames[:-1] == old.sheetnames and new.active is listed
    assert [sheet.title for sheet in new if sheet.sheet_view.tabSelected] == [listed.title]
    links = {(row[0].hyperlink.location.replace("'", ""), row[2].value) for row in listed if row[0].hyperlink}
    for finding in found["findings"]:
        sheet, cells = finding["cell"].split("!")
        cell = new[sheet][cells.split(":")[0]]
        opening = finding["message"][:60]  # on the command line, it goes on to name flags
        assert opening in cell.comment.text and " --" not in cell.comment.text and cell.fill.fill_type == "solid"
        assert any(place == finding["cell"] and opening in text and " --" not in text for place, text in links)
    for sheet in old:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            twin = new[sheet.title][cell.coordinate]
            kept = (
                "value",
                "data_type",
                "number_format",
                "font",
                "border",
                "alignment",
                *["fill"] * (not twin.comment),
            )
            assert [repr(getattr(twin, key)) for key in kept] == [repr(getattr(cell, key)) for key in kept]
    assert source.read_bytes() == (SAMPLES / name).read_bytes()
    assert schema_errors(output) == []


def test_the_lightship_is_given_as_stated_and_as_corrected(tmp_path):
    output, _ = marked(student(tmp_path / "a.xlsx"))
    rows = rows_of(openpyxl.load_workbook(output)[SHEET])
    assert ["As stated, in Pesos!B5", 900, 44, 5.1] in rows
    assert next(row[1:] for row in rows if row and row[0].startswith("Added up again")) == pytest.approx(
        [1000, 44, 5.1]
    )


def test_a_slip_in_an_item_is_not_passed_off_as_corrected(tmp_path):
    rows = [*ROWS[:4], ("Paint", 5, 50, 5), ("Anchors", 12000, 90, 9), ("Lightship", "=SUM(B2:B6)")]
    output, found = marked(student(tmp_path / "a.xlsx", rows), "--set", "Lpp=60", "B=10", "D=6", "T=4")
    assert "kg_for_t" in [finding["code"] for finding in found["findings"]]
    text = str(rows_of(openpyxl.load_workbook(output)[SHEET]))
    assert "slips still in it" in text and re.search(r"still counts [^.]*Pesos!B6", text)


PRICED = [
    ("Item", "Qty", "Unit weight (t)", "Total weight (t)"),
    ("Steel", 1, 600, "=B2*C2"),
    ("Engines", 2, 150, "=B3*C3"),
]


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([*PRICED, ("Winches", 4, 25, "=C4"), ("Lightship", None, None, "=SUM(D2:D4)")], "D4"),
        ([*ROWS[:4], ("Subtotal", "=SUM(B2:B4)"), ("Margin 6 %", "=B5*0.03"), ("Lightship", "=B5+B6")], "B6"),
        ([*ROWS[:3], ("Gasoil", 110, 30, 1), ROWS[3], ("Lightship", "=SUM(B2:B5)")], "B4"),
    ],
    ids=["quantity forgotten", "margin not as labelled", "fuel"],
)
def test_a_total_that_agrees_with_a_slip_is_not_confirmed(rows, cell, tmp_path):
    output, _ = marked(student(tmp_path / "a.xlsx", rows))
    text = str(rows_of(openpyxl.load_workbook(output)[SHEET]))
    assert "slips still in it" in text and f"still counts Pesos!{cell} as" in text and f"Pesos!{cell}" in notes(output)


def test_a_row_that_a_formula_adds_twice_counts_once(tmp_path):
    _, found = marked(student(tmp_path / "a.xlsx", [*ROWS[:4], ("Lightship", "=SUM(B2:B4)+B3")]))
    (finding,) = (own for own in found["findings"] if own["severity"] == "error")
    assert found["lightship"]["weight"] == 1000 and "It counts twice row 3 (Machinery)" in finding["message"]


def test_the_effect_on_a_centre_is_what_mending_the_total_does(tmp_path):
    rows = [(*ROWS[0], "Vertical moment"), *((*row, f"=B{n}*D{n}") for n, row in enumerate(ROWS[1:4], 2))]
    _, found = marked(
        student(tmp_path / "a.xlsx", [*rows, ("Lightship", "=SUM(B3:B4)", None, "=E5/B5", "=SUM(E2:E4)")])
    )
    assert "VCG -7.650 m" in found["findings"][0]["message"] and found["reading"]["confirmed"]  # 5100/1000 - 5100/400


def test_findings_that_check_names_only_by_their_cells_are_marked_too(tmp_path):
    rows = [(*ROWS[0], "Vertical moment"), *((f"Steel {n}", 10, 30, 2, 20 if n > 8 else 90 + n) for n in range(1, 40))]
    output, found = marked(student(tmp_path / "a.xlsx", rows))
    assert sum(finding["code"] == "moment_mismatch" for finding in found["findings"]) == 5
    assert {cell for cell, text in notes(output).items() if "[moment_m" in text} == {
        f"Pesos!E{n}" for n in range(2, 10)
    }


@pytest.fixture
def rich(tmp_path):
    path = tmp_path / "rich.xlsm"
    book = xlsxwriter.Workbook(path)
    book.add_vba_project(io.BytesIO(b"stands in for a macro"), is_stream=True)
    own, other = book.add_worksheet("L'eslora & más"), book.add_worksheet("Untouched")
    for n, row in enumerate(ROWS):
        own.write_row(n, 0, row)
    own.write_formula("B5", "=SUM(B2:B3)", None, 900)
    own.write_rich_string("C3", "2", book.add_format({"bold": True}), "0")
    own.write_comment("B5", "Ask the tutor", {"visible": True})
    other.write_column("A1", ["a", "b", "c"])
    for sheet in (own, other):
        decorate(book, sheet)
    chart = book.add_chart({"type": "bar"})
    chart.add_series({"values": "=Untouched!$A$1:$A$3"})
    book.add_chartsheet("Picture").set_chart(chart)
    book.close()
    return path


def test_charts_shapes_notes_and_macros_are_kept(rich):
    output, _ = marked(rich, name="marked.xlsm")
    before, after = parts(rich), parts(output)
    assert {name for name in before if after.get(name) != before[name]} == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"),
        *("xl/worksheets/sheet1.xml", "xl/comments1.xml", "xl/drawings/vmlDrawing1.vml"),
    }
    unmarked = re.sub(rb'(<c r="(?:B5|C3)") s="\d+"| tabSelected="1"', rb"\1", after["xl/worksheets/sheet1.xml"])
    original = re.sub(rb'(<c r="(?:B5|C3)") s="\d+"| tabSelected="1"', rb"\1", before["xl/worksheets/sheet1.xml"])
    assert len({etree.canonicalize(re.sub(r' spans="\S+"', "", own.decode())) for own in (unmarked, original)}) == 1
    shapes = [
        {shape.get("id"): shape for shape in etree.fromstring(own["xl/drawings/vmlDrawing1.vml"]).iter("{*}shape")}
        for own in (before, after)
    ]
    enlarged = [key for key, shape in shapes[0].items() if etree.tostring(shape) != etree.tostring(shapes[1][key])]
    assert len(enlarged) == 1 and "visibility:visible" in shapes[1][enlarged[0]].get("style")
    every_id = re.findall(rb'id="(_x0000_s\d+)"', b"".join(after.values()))
    assert len(shapes[1]) == len(shapes[0]) + 1 and len(set(every_id)) == len(every_id)
    texts = notes(output)
    assert texts["L'eslora & más!B5"].startswith("Ask the tutor\n\nLightship (B5):\nError: This total is not")
    assert texts["L'eslora & más!A1"] == texts["Untouched!A1"] == "A comment"
    assert schema_errors(output) == schema_errors(rich)


def test_macros_need_their_extension(rich):
    outcome = run("check", rich, "--mark", rich.with_name("out.xlsx"))
    assert outcome.status == 2 and ".xlsm" in outcome.err and not rich.with_name("out.xlsx").exists()


def test_libreoffice_finds_the_notes_of_every_sheet_and_keeps_them_closed(tmp_path):
    output, _ = marked(shutil.copyfile(SAMPLES / "coaster.xlsx", tmp_path / "a.xlsx"))
    (saved,) = recalculated(output)
    assert notes(saved) == notes(output) and {cell.split("!")[0] for cell in notes(saved)} == {"Steel", "Machinery"}
    assert not any(b"visibility:visible" in data for data in parts(saved).values())


def dressed(sheet):
    sheet["B5"].fill, sheet["B5"].font = PatternFill("solid", fgColor="FF003366"), Font(color="FFFFFFFF")
    sheet["B5"].comment = Comment("Mine", "Me")
    sheet["C3"] = "20"


def test_a_mended_copy_loses_its_marks_and_nothing_else(tmp_path):
    first, found = marked(student(tmp_path / "a.xlsx", dress=dressed))
    assert openpyxl.load_workbook(first)["Pesos"]["B5"].fill.fgColor.rgb == "FFB3171D"  # dark, under white letters
    again, same = marked(first, name="again.xlsx")
    assert same | {"path": ""} == found | {"path": ""} and notes(again) == notes(first)
    mended, clean = marked(edit(again, {"Pesos!B5": 1000, "Pesos!C3": 20}), name="mended.xlsx")
    book = openpyxl.load_workbook(mended)
    assert not clean["findings"] and book.sheetnames == ["Pesos", SHEET] and notes(mended) == {"Pesos!B5": "Mine"}
    assert (book["Pesos"]["B5"].fill.fgColor.rgb, book["Pesos"]["C3"].fill.fill_type) == ("FF003366", None)
    assert not any(cell.hyperlink for row in book[SHEET] for cell in row)


def test_after_a_save_by_libreoffice_no_colour_of_ours_is_left(tmp_path):
    first, _ = marked(student(tmp_path / "a.xlsx", dress=dressed))
    (saved,) = recalculated(edit(first, {"Pesos!B5": 1000, "Pesos!C3": 20}))
    sheet = openpyxl.load_workbook(marked(saved, name="mended.xlsx")[0])["Pesos"]
    assert (sheet["B5"].fill.fgColor.rgb, sheet["B5"].comment.text.strip()) == ("FF595959", "Mine")
    assert (sheet["C3"].fill.fill_type, sheet["C3"].comment) == (None, None)


def test_when_the_last_note_goes_so_do_its_parts(tmp_path):
    first, _ = marked(student(tmp_path / "a.xlsx"))
    content = parts(first)
    content["xl/worksheets/sheet1.xml"] = content["xl/worksheets/sheet1.xml"].replace(b">900<", b">1000<")
    write_parts(first, content)
    mended, _ = marked(first, name="mended.xlsx")
    assert not [
        name for name, data in parts(mended).items() if re.search(rb"comments|vml|legacy", name.encode() + data)
    ]
    assert schema_errors(mended) == schema_errors(tmp_path / "a.xlsx")


def test_a_threaded_comment_is_left_alone(tmp_path):
    def thread(sheet):
        sheet["B5"].comment = Comment("[Threaded comment] Why?", "tc={0A}")

    output, _ = marked(student(tmp_path / "a.xlsx", dress=thread))
    assert notes(output)["Pesos!B5"] == "[Threaded comment] Why?"
    assert notes(output)["Pesos!C5"].startswith("Lightship (B5):")


def test_a_text_file_gives_a_plain_copy_that_reads_the_same(tmp_path):
    source = tmp_path / "pesos [v2] del buque de 1.250 toneladas.csv"
    lines = [
        "Partida;Peso (t);XG (m);KG (m)",
        "Acero;1.250;50,5;5,125",
        "=2+2;300,5;20;3",
        "007;100;80;12",
        "Total;1.550,5",
    ]
    source.write_text("\n".join(lines), encoding="cp1252")
    output, found = marked(source)
    sheet = openpyxl.load_workbook(output).worksheets[0]
    assert rows_of(sheet)[1:4] == [["Acero", 1250, 50.5, 5.125], ["=2+2", 300.5, 20, 3], ["007", 100, 80, 12]]
    assert sheet["A3"].data_type == "s" and "[total_mismatch]" in sheet["B5"].comment.text
    assert found["lightship"]["weight"] == 1650.5 and schema_errors(output) == []
    assert marked(output, name="again.xlsx")[1]["lightship"] == found["lightship"]


def test_the_copy_of_a_pasted_report_is_read_as_that_report(tmp_path):
    lines = ["\t".join(map(str, row)) for row in (*ROWS[:4], ("Total", 1000, 44, 5.1))]
    lines += [
        "",
        "A margin of 5 % is added to that total, which moves no centre, and so the lightship",
        "comes to 1050 t.",
    ]
    (path := tmp_path / "report.txt").write_text("\n".join(lines))
    for n in range(3):
        path, found = marked(path, name=f"{n}.xlsx")
        assert found["lightship"]["weight"] == pytest.approx(1050)


@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_other_formats_give_a_plain_copy(kind, tmp_path):
    output, _ = marked(*convert([student(tmp_path / "a.xlsx")], kind, tmp_path))
    assert rows_of(openpyxl.load_workbook(output)["Pesos"]) == list(map(list, ROWS))
    assert list(notes(output)) == ["Pesos!B5"]


def test_a_workbook_of_ours_is_marked_even_if_it_cannot_be_calculated(tmp_path):
    source = plain_book(tmp_path / "a.xlsx", items=[("Hull", "watson_stel", 50, 5)])
    assert "watson_steel" in notes(marked(source)[0])["Items!B2"]


def test_a_marked_workbook_of_ours_still_calculates(example):
    output, found = marked(example("ahts"))
    assert "[stated_mismatch]" in notes(output)["Items!L5"] and schema_errors(output) == []
    assert run("calc", output, "--json").json["lightship"] == found["lightship"]


@pytest.fixture
def folder(tmp_path):
    for name in ("one", "two"):
        (tmp_path / "class" / name).mkdir(parents=True)
        student(tmp_path / "class" / name / "pesos.xlsx", ROWS if name == "one" else ROWS[:4])
    (tmp_path / "class" / "two" / "pesos.csv").write_text("\n".join(",".join(map(str, row)) for row in ROWS))
    (tmp_path / "class" / "=broken.xlsx").write_bytes(b"PK\x03\x04 no workbook")
    (tmp_path / "class" / "one" / "plan.dwg").write_bytes(b"AC10")
    shutil.copy(ROOT / "templates" / "tanker.xlsx", tmp_path / "class")
    return tmp_path / "class"


def test_a_folder_gives_a_folder_and_a_table(folder):
    words = "check", folder, "--mark", folder / "marked", "--summary", folder / "class.xlsx", "--json"
    files = run(*words).json["files"]
    assert run(*words).json["files"] == files  # its own outputs are not taken for students' files
    copies = {path.relative_to(folder / "marked").as_posix() for path in (folder / "marked").rglob("*.xlsx")}
    assert copies == {"one/pesos.xlsx", "two/pesos.xlsx", "two/pesos (csv).xlsx", "tanker.xlsx"}
    table, listed = openpyxl.load_workbook(folder / "class.xlsx").worksheets
    headings, *rows, _, others = table.iter_rows(min_row=4, values_only=True)
    assert others[0] == "Not checked, as they are not spreadsheets or reports: one/plan.dwg"
    lines = {row[0]: dict(zip(headings, row, strict=True)) for row in rows}
    assert {name: line["How it was read"] for name, line in lines.items()} == {
        "=broken.xlsx": "Not read",
        **dict.fromkeys(("one/pesos.xlsx", "two/pesos.csv"), "Read as the file's own total confirms"),
        "tanker.xlsx": "Calculated by Lightship",
        "two/pesos.xlsx": "Read, but not confirmed",
    }
    one, tanker = lines["one/pesos.xlsx"], next(file for file in files if file["path"].endswith("tanker.xlsx"))
    assert (one["Lightship (t)"], one["As stated (t)"], one["Errors"]) == (1000, 900, 1)
    assert one["Findings"].startswith("Pesos!B5: This total is not") and table["A5"].data_type == "s"
    share = tanker["lightship"]["weight"] / tanker["built_ships"]["estimate"] - 1
    assert lines["tanker.xlsx"]["From built ships"] == pytest.approx(share) and one["From built ships"] is None
    messages = [finding["message"] for file in files for finding in file["findings"]]
    assert one["To do"].startswith("1 error")
    for row, message in zip(listed.iter_rows(min_row=5, values_only=True), messages, strict=True):
        assert message[:40] in row[3]
    assert schema_errors(folder / "class.xlsx") == []


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["one/pesos.xlsx", "--mark", "one/pesos.xlsx"], "would_overwrite_input"),
        (["one/pesos.xlsx", "--summary", "one/pesos.xlsx"], "would_overwrite_input"),
        (["one/pesos.xlsx", "--mark", "one"], "bad_option"),
        ([".", "--mark", "."], "bad_option"),
        ([".", "--mark", "out.xlsx"], "bad_option"),
        (["one/pesos.xlsx", "--mark", "out.csv"], "wrong_extension"),
        (["one/pesos.xlsx", "--mark", "out.xlsx", "--summary", "out.xlsx"], "bad_option"),
        ([".", "--summary", "out.csv"], "wrong_extension"),
    ],
)
def test_no_input_is_written_over(words, code, folder, monkeypatch):
    monkeypatch.chdir(folder)
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    outcome = run("check", *words)
    assert outcome.status == 2 and f"[{code}]" in outcome.err
    assert {path: path.read_bytes() for path in folder.rglob("*.*")} == before


def test_a_students_file_named_as_the_table_is_kept(folder):
    before = (folder / "tanker.xlsx").read_bytes()
    assert run("check", folder, "--summary", folder / "tanker.xlsx").status == 2
    assert (folder / "tanker.xlsx").read_bytes() == before
