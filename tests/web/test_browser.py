"""The student's and the tutor's whole path, in Chromium."""

import shutil
import zipfile

import docx
import openpyxl
import pytest
from playwright.sync_api import expect

from support.books import DATA, ROOT, run

SAMPLES = DATA / "student-sheets"


def test_a_student_settles_a_reading_and_takes_everything_away(visit):
    page = visit.page
    visit.sees("h1", visit.words("web.home_title"))
    visit.choose("files", SAMPLES / "coaster.xlsx")
    # The steel is 250 t with a margin of 8 %, at -2.348 m from midships; the machinery is 31.5 t.
    visit.sees("#headline", visit.words("review.to_do_question", count=1))
    visit.weighs("301.500")
    expect(page.locator("tr[data-role=item]")).to_have_count(9)
    expect(page.get_by_role("link", name=visit.words("web.get_report"))).to_have_count(0)
    visit.tab_to(page.locator(".findings").get_by_role("link", name="Machinery!B7"))
    page.keyboard.press("Enter")
    expect(page.locator("td.error:focus")).to_have_text("28")
    expect(page.locator("tr:has(td:focus) + tr")).to_contain_text("Steering gear")

    visit.press("button", "web.use_table")
    visit.weighs("270.000")
    expect(page.locator("tr[data-role=item]")).to_have_count(4)
    visit.press("button", "web.undo")
    visit.weighs("301.500")
    visit.press("button", "web.use", weight=270.0)
    visit.weighs("270.000")
    visit.type("Lpp", "sixty\n")
    visit.sees("[role=alert]", "sixty")
    visit.type("Lpp", visit.figure("60.0\n"))
    visit.sees(".list tbody tr:last-child", visit.figure("27.652"))
    expect(page.locator(".list tbody tr").first).to_contain_text(visit.figure("27.826"))  # its own -2.174 m
    expect(page.locator("#verdict")).to_have_text(visit.words("review.told"))

    marked = openpyxl.load_workbook(visit.download("web.get_marked"))
    assert "[margin_dilutes_centre]" in marked["Steel"]["E14"].comment.text
    assert marked.sheetnames[-1] == visit.words("sheets.marks")
    lightship = run("calc", visit.download("web.get_workbook"), "--json").json["lightship"]
    assert (lightship["weight"], lightship["lcg"]) == pytest.approx((270, 27.652))
    report = docx.Document(visit.download("web.get_report"))
    assert any(visit.figure("270.0") in cell.text for table in report.tables for cell in table._cells)


def test_a_tutor_checks_a_class(visit, tmp_path):
    page, folder = visit.page, tmp_path / "clase"
    for name, source in (
        ("a/pesos.xlsx", "tanker.xlsx"),
        ("b/pesos.xlsx", "coaster.xlsx"),
    ):
        (folder / name).parent.mkdir(parents=True)
        shutil.copy(SAMPLES / source, folder / name)
    (folder / "c").mkdir()
    shutil.copy(ROOT / "tests/data/cases/reading/pounds.csv", folder / "c" / "equipo.csv")
    shutil.copy(ROOT / "workbooks" / "ahts.xlsx", folder / "c")
    (folder / "c" / "roto.xlsx").write_bytes(b"PK\x03\x04")
    (folder / "c" / "plano.dwg").write_bytes(b"AC10" + bytes(21_000_000))
    visit.choose("folder", folder)
    visit.sees("h1", visit.words("web.class_title", count=5))
    verdicts = [
        visit.words(f"review.{key}") for key in ("unconfirmed", "asking", "calculated", "confirmed", "not_read")
    ]
    expect(page.locator(".class .verdict")).to_have_text(verdicts)
    expect(page.locator(".box.warning")).to_have_text(visit.words("review.passed_over", names="clase/c/plano.dwg"))

    visit.tab_to(page.get_by_role("link", name="clase/c/ahts.xlsx"))
    page.keyboard.press("Enter")
    visit.sees("#verdict", visit.words("review.calculated"))
    visit.press("link", "web.to_class")
    visit.tab_to(page.get_by_role("link", name="clase/b/pesos.xlsx"))
    page.keyboard.press("Enter")
    visit.press("button", "web.use", weight=270.0)
    visit.weighs("270.000")
    visit.press("link", "web.to_class")
    visit.sees(".class tbody tr:nth-child(2)", visit.figure("270.000"))

    table = openpyxl.load_workbook(visit.download("web.get_table")).worksheets[0]
    assert [cell.value for cell in table["C"][4:6]] == pytest.approx([26096.449 * 1.06, 270])
    ending = f"-{visit.words('web.name_marked')}.xlsx"
    names = zipfile.ZipFile(visit.download("web.get_all_marked")).namelist()
    assert names == [name + ending for name in ("a/pesos", "b/pesos", "c/ahts", "c/equipo")]
    visit.press("button", "web.delete_all", count=5)
    expect(page.locator("h1")).to_have_text(visit.words("web.home_title"))
    expect(page.locator(".deletion")).to_have_count(0)


def test_a_designer_makes_a_first_estimate(visit, tmp_path):
    particulars = {"Lpp": "180", "B": "30", "T": "10.5", "D": "15", "Cb": "0.82", "speed": "14"}
    visit.type("ship_type", visit.words("variables.type_bulk_carrier")[:5])
    for name, text in particulars.items():
        visit.type(name, visit.figure(text))
    visit.press("button", "web.estimate_button")
    visit.sees("#verdict", visit.words("web.estimate_warning"))
    run("new", tmp_path / "typed.xlsx", "--type", "bulk_carrier")
    typed = run("calc", tmp_path / "typed.xlsx", "--json", "--set", *map("=".join, particulars.items())).json
    expect(visit.page.locator("#weight")).to_contain_text(f"≈ {round(typed['lightship']['weight'], -1):.0f} t")
    assert visit.page.locator("img").evaluate_all("all => all.map(own => own.naturalWidth > 0)") == [True] * 4
    assert "_" not in visit.page.locator("main").inner_text()
    expect(visit.page.locator("#loading tr").first).to_contain_text("47700 t")  # 1.025 × 180 × 30 × 10.5 × 0.82
    book = openpyxl.load_workbook(visit.download("web.get_calculated"), data_only=True)
    assert book[visit.words("sheets.summary")]["B9"].value == pytest.approx(typed["lightship"]["weight"])

    visit.page.fill("[name=Lpp]", "190")
    visit.page.fill("[name=MCR]", visit.page.locator("#assumed td").first.inner_text())  # with its unit
    visit.language = "es" if visit.language == "en" else "en"
    visit.press("link", f"web.language_{visit.language}")
    expect(visit.page.locator("html")).to_have_attribute("lang", visit.language)
    expect(visit.page.locator("[name=Lpp]")).to_have_value("190")
    visit.press("button", "web.estimate_button")
    visit.sees("#changes", "180 m → 190 m")
    expect(visit.page.locator("#changes")).to_contain_text(f"{round(typed['lightship']['weight'], -1):.0f} → ")


def test_a_dropped_file_is_checked_and_the_language_can_change(visit):
    page, drop = (
        visit.page,
        """([name, size]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File(["Item,Weight\\nSteel,600\\nOutfit,100\\nTotal,650".padEnd(size)], name));
        document.dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
    }""",
    )
    page.evaluate(drop, ["huge.csv", 20_000_001])
    visit.sees("[role=alert]", visit.words("web.too_large", name="huge.csv", megabytes=20))
    page.evaluate(drop, ["pesos.csv", 0])
    visit.sees(".findings", "700")
    visit.language = "es" if visit.language == "en" else "en"
    visit.press("link", f"web.language_{visit.language}")
    visit.sees(".findings", {"en": "The total is 650 t", "es": "El total es 650 t"}[visit.language])
