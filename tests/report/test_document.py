"""The report says what `calc` says, in a document that Word's styles and LibreOffice can use."""

import re
import shutil
import subprocess
import zipfile

import pytest
from lxml import etree

from support.books import HEADINGS, ROOT, edit, plain_book, run
from support.libreoffice import convert, lacking

SHIPS = [f"{ship}{lang}" for ship in ("catamaran", "tanker", "ahts", "ropax", "bulk-carrier") for lang in ("", ".es")]
TOTALS = {
    "items_total": ("Items, before margins", "Partidas, sin márgenes"),
    "lightship": ("Lightship, with margins", "Peso en rosca, con márgenes"),
    "deadweight": ("Deadweight listed", "Peso muerto desglosado"),
}


def rounded(mass):
    return pytest.approx([mass[key] for key in ("weight", "lcg", "tcg", "vcg")], abs=0.000501)


@pytest.mark.parametrize("ship", SHIPS)
def test_totals_read_back_are_those_of_calc(ship, report_of, example):
    report, spanish = report_of(ship), ship.endswith(".es")
    calc = run("calc", example(ship), "--json").json
    for key, names in TOTALS.items():
        if key != "deadweight" or calc["deadweight_items"]:
            rows = report.figures(names[spanish])
            assert rows and all(row == rounded(calc[key]) for row in rows), key
    for name, mass in [*calc["groups"].items(), *((i["name"], i) for i in calc["items"] + calc["deadweight_items"])]:
        assert rounded(mass) in report.figures(name), name
    for condition in calc["conditions"]:
        name = f"{'Buque cargado' if spanish else 'Loaded ship'}: {condition['name']}"
        assert report.figures(name) + report.figures(f"{name} *") == [rounded(condition["loaded"])]
    (surplus,) = (row[1] for row in report.rows if row[0].startswith(("Surplus", "Sobrante")))
    assert float(surplus.replace(",", ".")) == pytest.approx(calc["balance"]["surplus"], abs=0.000501)
    assert all(finding["message"] in report.text for finding in calc["findings"])


@pytest.mark.parametrize("ship", SHIPS)
def test_every_substituted_equation_gives_its_printed_result(ship, report_of):
    sums = report_of(ship).sums
    assert len(sums) > 25
    assert [entry.text for entry in sums if not entry.holds] == []


def test_an_item_has_its_formula_its_numbers_and_its_source(report_of):
    report = report_of("catamaran")
    assert "W=0.0034*L_pp*B=0.0034*83.16*26.3=7.436\xa0t" in report.equations  # published: 7.44 t
    assert "Weight. Funnel. Source: Junco. Evidence: reports agree." in report.text
    assert "Weight 7.436\xa0t;  LCG 18.500\xa0m;  TCG 0.000\xa0m;  VCG 8.700\xa0m" in report.text


def test_what_is_constructed_doubtful_or_incomplete_says_so(report_of):
    catamaran = report_of("catamaran")
    assert "This curve is CONSTRUCTED" in catamaran.text
    assert "Type section_areas" not in catamaran.text
    assert "* Incomplete centres. Items with no LCG or no VCG: 7" in catamaran.text
    assert any("spares is doubtful" in text for text in report_of("bulk-carrier").styled("Alert"))
    assert "The other 96923.951 t of the DWT" in report_of("bulk-carrier").text  # 100000 less 3076.049 listed
    assert any("HEAVIER than its displacement" in text for text in report_of("ahts").styled("Alert"))


@pytest.mark.parametrize(("ship", "foreign"), [("tanker", r"\d,\d"), ("tanker.es", r"\d\.\d")])
def test_figures_have_the_languages_decimal_mark(ship, foreign, report_of):
    report = report_of(ship)
    in_equations = [node.text for node in report.body.xpath(".//m:t")]
    assert in_equations
    in_tables = [cell for row in report.rows for cell in row if len(cell) < 20]  # a finding may quote a formula
    assert [text for text in in_equations + in_tables if re.search(foreign, text)] == []


def test_lang_overrides_the_workbooks_language(report_of, tmp_path):
    report = report_of(plain_book(tmp_path / "plain.xlsx"), "--lang", "es")
    assert report.styled("Heading 1")[0] == "Resumen"
    assert "El peso en rosca es de 1000,000 t" in report.text


def test_headings_and_captions_are_words_own(report_of):
    report = report_of("catamaran")
    chapters, captions = report.styled("Heading 1"), report.styled("Caption")
    assert {"Summary", "The continuous method", "Margins", "Open findings", "Sources"} <= set(chapters)
    assert [entry.partition("\t")[2] for entry in report.styled("toc 1")] == chapters
    numbers = [int(re.match(r"Table (\d+)\. ", text)[1]) for text in captions if text.startswith("Table")]
    assert numbers == list(range(1, len(report.document.tables) + 1))
    assert len(captions) - len(numbers) == len(report.document.inline_shapes) == 4
    assert sum("SEQ" in node.text for node in report.body.xpath(".//w:instrText")) == len(captions)
    used = set(report.body.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val | .//w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in report.document.styles}


def test_a_workbook_changed_since_calc_is_calculated_afresh(report_of, tmp_path):
    book = plain_book(tmp_path / "plain.xlsx")
    run("calc", book)
    before = edit(book, {"Items!B2": 1600}).read_bytes()
    assert report_of(book).figures("Lightship") == [[2000, 47, 0, 5.05]] * 2
    assert book.read_bytes() == before


def test_no_particulars_missing_centres_and_a_deduction(report_of, tmp_path):
    items = [("Hull", 600, 50, None), ("Engine", 300, 20, None), ("Hole", -10, None, None)]
    report = report_of(plain_book(tmp_path / "bare.xlsx", items, ship={}))
    assert report.figures("Lightship") == [[890, 40, 0, None]] * 2
    assert "LCG=((M_x)/(W))=((36000)/(900))=40.000\xa0m" in report.equations
    assert "Items with no LCG or no VCG: 3, weighing 890.000 t" in report.text
    assert "whether the ship can carry its load was not checked" in report.text


def test_margins_on_a_group_and_on_the_whole_are_worked_out(report_of, tmp_path):
    items = [("Hull", 600, 50, 5, "Steel"), ("Rest", 400, 35, 5, "Other")]
    margins = [("Applies to", "Weight %", "Weight t", "VCG shift"), ("Steel", 10, 40, None), ("Lightship", 5, 0, 0.5)]
    report = report_of(plain_book(tmp_path / "m.xlsx", items, headings=(*HEADINGS, "Group"), Margins=margins))
    assert {"700.000", "1155.000", "5.500"} <= {entry.printed for entry in report.sums}
    assert all(entry.holds for entry in report.sums)
    assert report.figures("Lightship, with margins")[0] == [1155, 44.545, 0, 5.5]


def test_formulas_are_typeset_when_they_can_be_and_quoted_when_not(report_of, tmp_path):
    items = [("Sum", "=SUM(Mine!A1:A2)", "=-k^2+lpp-k*9", "=MAX(1,2)"), ("Long", "=" + "+".join(["12.345"] * 50), 1, 1)]
    report = report_of(plain_book(tmp_path / "f.xlsx", items, {"Lpp": 100, "k": -2}, Mine=[[1.5], [2]]))
    assert "Formula in Items!B2: =SUM(Mine!A1:A2) gives 3.500\xa0t." in report.text
    assert {"122.000", "2.000", "617.250"} <= {entry.printed for entry in report.sums}  # Excel's -k^2 is 4
    assert all(entry.holds for entry in report.sums)


def test_odd_names_stay_text(report_of, tmp_path):
    names = ["<w:p>&amp;", "a $\\frac$ b", "two\nlines", "_x0007_bell", "船舶", "{0} %s", "long " * 400]
    items = [(name, "=2*Lpp", n, n, name, name) for n, name in enumerate(names)]
    report = report_of(plain_book(tmp_path / "odd.xlsx", items, headings=(*HEADINGS, "Group", "Note")))
    for name in ("<w:p>&amp;", "a $\\frac$ b", "two lines", "船舶", "{0} %s", names[-1].strip()):
        assert report.figures(name)[0][0] == 200


def test_hundreds_of_items_are_all_listed(report_of, tmp_path):
    items = [(f"Part {n}", 2, n / 4, n % 10, f"Group {n % 20}") for n in range(400)]
    report = report_of(plain_book(tmp_path / "many.xlsx", items, headings=(*HEADINGS, "Group")))
    assert {name for name, *_ in items} <= {row[1] for row in report.rows}
    assert report.figures("Lightship") == [[800, 49.875, 0, 4.5]] * 2
    assert "Only 30 of the heaviest are numbered" in report.text


def test_a_templates_assumptions_are_marked(report_of, tmp_path):
    run("new", tmp_path / "new.xlsx", "--type", "container")
    report = report_of(tmp_path / "new.xlsx")
    assert any(row[1] == "Lpp" and row[-1].endswith("assumed") for row in report.rows)
    assert report.sums and all(entry.holds for entry in report.sums)


def test_libreoffice_keeps_every_equation_within_the_page(report_of, tmp_path):
    report = report_of(ROOT / "workbooks" / "catamaran.es.xlsx")
    (converted,) = convert([report.path], "odt", tmp_path)
    with zipfile.ZipFile(converted) as archive:
        content = etree.fromstring(archive.read("content.xml"))
    widths = content.xpath("//draw:frame[draw:object]/@svg:width", namespaces=content.nsmap)
    centimetres = [float(width[:-2]) * {"in": 2.54, "cm": 1}[width[-2:]] for width in widths]
    if not centimetres:
        lacking("LibreOffice Math")
    assert len(centimetres) == len(report.equations)
    fonts = subprocess.run(["fc-list"], capture_output=True, text=True).stdout if shutil.which("fc-list") else ""
    if "Liberation Serif" not in fonts or "OpenSymbol" not in fonts:
        lacking("One of the fonts Liberation Serif and OpenSymbol, on which an equation's width depends,")
    assert 10 < max(centimetres) < 16.5
