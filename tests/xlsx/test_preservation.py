"""Nothing of the user's is lost."""

import io
import re

import openpyxl
import pytest
import xlsxwriter
from lxml import etree

import lightship
from lightship.xlsx.book import Book
from lightship.xlsx.references import resolve
from lightship.xlsx.tokens import joined, tokenize
from support.books import HEADINGS, ITEMS, SHIP, parts, plain_book, run, write_parts
from support.libreoffice import differences, recalculated, stored_values
from support.ooxml import decorate


@pytest.fixture
def rich(tmp_path):
    path = tmp_path / "rich.xlsm"
    book = xlsxwriter.Workbook(path)
    book.add_vba_project(io.BytesIO(b"stands in for a macro"), is_stream=True)
    sheets = {name: book.add_worksheet(name) for name in ("Untouched", "Ship", "Items", "Areas", "Summary")}
    tables = {
        "Untouched": [(1,), (2,), (3,)],
        "Ship": [("Symbol", "Value"), *SHIP.items()],
        "Areas": [("x", "Area"), (0, 1), (100, 1)],
        "Summary": [("My own summary",), ("=lightship_weight*rate",), ("=SUM(Parts[Weight])",), ("=Lpp*2",)],
    }
    for name, rows in tables.items():
        for n, row in enumerate(rows):
            sheets[name].write_row(n, 0, row)
    sheets["Untouched"].write_formula("A4", "=SUM(A1:A3)", None, 6)
    columns = [
        *({"header": text} for text in HEADINGS),
        {"header": "Mine", "formula": "=Parts[[#This Row],[Weight]]*Parts[[#This Row],[VCG]]"},
    ]
    data = [("Hull", 600, "section_areas", 5), *ITEMS[1:]]
    sheets["Items"].add_table("A1:E4", {"name": "Parts", "columns": columns, "data": data})
    sheets["Summary"].write_array_formula("C1:C3", "{=Untouched!A1:A3*Lpp}")
    book.define_name("rate", "=1.5")
    for sheet in sheets.values():
        decorate(book, sheet)
    chart = book.add_chart({"type": "bar"})
    chart.add_series({"values": "=Summary!$A$2:$A$4", "values_data": [0, 0, 0]})
    book.add_chartsheet("Picture").set_chart(chart)
    book.close()
    return path


def test_a_workbook_full_of_features_keeps_them_all(rich):
    before = parts(rich)
    assert run("calc", rich).status == 0
    after = parts(rich)
    changed = {name for name in before if after.get(name) != before[name]}
    assert changed == {
        *("[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"),
        *(f"xl/worksheets/sheet{n}.xml" for n in (2, 3, 4, 5)),
        *("xl/drawings/drawing4.xml", "xl/drawings/_rels/drawing4.xml.rels"),  # ours joins those on Areas
        "xl/charts/chart6.xml",  # its cached numbers
    }
    for name in changed - {"xl/charts/chart6.xml"}:
        old, new = (etree.fromstring(content[name]) for content in (before, after))
        kept = {etree.tostring(element, method="c14n") for element in new}
        rewritten = {
            etree.QName(element).localname for element in old if etree.tostring(element, method="c14n") not in kept
        }
        if name.startswith("xl/worksheets"):
            assert rewritten <= {"dimension", "cols", "sheetData"}, name
        elif "drawing" in name or "rels" in name:
            assert not rewritten, name
    assert re.findall(rb"<c:v>(.*?)</c:v>", after["xl/charts/chart6.xml"]) == [b"1500", b"1000", b"200"]
    first = rich.read_bytes()
    run("calc", rich)
    assert rich.read_bytes() == first


def test_the_users_formulas_get_fresh_values_and_their_summary_stays_theirs(rich):
    run("calc", rich)
    cells = stored_values(rich)
    assert [cells[f"Summary!A{row}"] for row in (1, 2, 3, 4)] == ["My own summary", 1500, 1000, 200]
    assert [cells[f"Summary!C{row}"] for row in (1, 2, 3)] == [100, 200, 300]
    assert [cells[f"Items!E{row}"] for row in (2, 3, 4)] == [3000, 900, 1200]
    assert cells["Summary (Lightship)!B9"] == 1000
    assert openpyxl.load_workbook(rich).defined_names["rate"].attr_text == "1.5"
    assert differences(rich, *recalculated(rich)) == {}


def patched(path, part, *replacements):
    content = parts(path)
    for old, new in replacements:
        content[part], count = re.subn(old, new, content[part])
        assert count, old
    write_parts(path, content)
    return path


ITEMS_PART = "xl/worksheets/sheet2.xml"


@pytest.mark.parametrize(
    "replacements",
    [
        [(rb' r="[A-Z]*\d+"', b"")],
        [(rb"<(/?)(?=[a-zA-Z])", rb"<\1x:"), (rb"xmlns=", b"xmlns:x=")],
        [(rb"<row", b"<!-- </row> -->\n  <row"), (rb"<v>600</v>", b"<v><![CDATA[600]]></v>")],
    ],
    ids=["no addresses", "prefixed", "comments"],
)
def test_sheets_as_other_programs_write_them(tmp_path, replacements):
    book = patched(plain_book(tmp_path / "book.xlsx"), ITEMS_PART, *replacements)
    assert lightship.calculate(book, output=book).lightship.lcg == 44
    cells = stored_values(book)
    assert [cells[f"Items!{column}3"] for column in "ABF"] == ["Engine", 300, 300]
    first = book.read_bytes()
    lightship.calculate(book, output=book)
    assert book.read_bytes() == first


def test_a_shared_formula_outlives_its_first_cell(tmp_path):
    book = plain_book(tmp_path / "book.xlsx", ship={"B": "=C2*2", "T": "=C3*2"})
    patched(
        book,
        "xl/worksheets/sheet1.xml",
        (rb"<f>C2\*2</f>(.*?</c>)", rb'<f t="shared" ref="B2:B3" si="0">C2*2</f>\1<c r="C2"><v>10</v></c>'),
        (rb"<f>C3\*2</f>(.*?</c>)", rb'<f t="shared" si="0"/>\1<c r="C3"><v>3</v></c>'),
    )
    assert lightship.calculate(book, values={"B": 25}, output=book).symbols["T"] == 6
    assert openpyxl.load_workbook(book)["Ship"]["B3"].value == "=C3*2"


def test_the_old_calculation_chain_goes(tmp_path):
    book = plain_book(tmp_path / "book.xlsx")
    kind = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"
    patched(
        book,
        "xl/_rels/workbook.xml.rels",
        (b"</Rel", b'<Relationship Id="x" Type="%b" Target="calcChain.xml"/></Rel' % kind),
    )
    patched(
        book, "[Content_Types].xml", (b"</Types>", b'<Override PartName="/xl/calcChain.xml" ContentType="x"/></Types>')
    )
    write_parts(book, parts(book) | {"xl/calcChain.xml": b"<calcChain/>"})
    lightship.calculate(book, output=book)
    assert not any(b"calcChain" in data for data in parts(book).values())


@pytest.mark.parametrize(
    "formula",
    [
        "MYMACRO(1)",
        "IFERROR(MYMACRO(1),0)",
        "[1]Other!A1",
        "RAND()",
        "SUM((C1,C2))",
    ],
)
def test_a_formula_that_cannot_be_worked_out_keeps_its_stored_value(tmp_path, formula):
    book = plain_book(tmp_path / "book.xlsx", [("Hull", "=Mine!A1*2", 1, 1)], Mine=[(1,), (1,)])
    patched(book, "xl/worksheets/sheet3.xml", (rb"<v>1</v>", f"<f>{formula}</f><v>21</v>".encode()))
    results = lightship.calculate(book, output=book)
    assert results.lightship.weight == 42
    assert [found.cell for found in results.findings if found.code == "stored_value_kept"] == ["Mine!A1"]


def test_formulas_mean_what_they_mean_in_a_spreadsheet(tmp_path):
    mine = [
        (1, "=A1:A3*10", "=SUM(Mine:Other!A1)", "=SUMPRODUCT(--(A1:A3>1))", '=IF(A1>0,"Lpp","B")&T'),
        (2, "=ROUND(A:A/3,2)", "=VLOOKUP(3,A1:B3,2,FALSE)", "=-A2^2", "=SUM(OFFSET(A1,1,0,2,1))"),
        (3, "=A1:A3*10", "=LOG10(Lpp)", "=1E3/B", '=INDIRECT("A2")'),
        (None, "=SUMPRODUCT(--ISNUMBER(A1:A4))", "=SUMPRODUCT(ROUND(A1:A3/3,1))", "=SUMPRODUCT(--ISBLANK(A1:A4))"),
    ]
    book = plain_book(tmp_path / "book.xlsx", Mine=mine, Other=[(5,)])
    lightship.calculate(book, output=book)
    cells = stored_values(book)
    assert [cells[f"Mine!{at}"] for at in ("B1", "B2", "B3", "C1", "E1")] == [10, 0.67, 30, 6, "Lpp6"]
    assert differences(book, *recalculated(book)) == {}


def test_notes_beside_our_summary_and_a_chart_on_it_are_kept(tmp_path):
    book = plain_book(tmp_path / "book.xlsx")
    lightship.calculate(book, output=book)
    workbook = openpyxl.load_workbook(book)
    workbook["Summary"]["H9"] = "=B9*2"
    chart = openpyxl.chart.BarChart()
    chart.add_data(openpyxl.chart.Reference(workbook["Items"], 2, 2, 2, 4))
    workbook["Summary"].add_chart(chart, "J2")
    workbook.save(book)
    lightship.calculate(book, output=book)
    assert stored_values(book)["Summary!H9"] == 2000
    assert len(openpyxl.load_workbook(book)["Summary"]._charts) == 3


@pytest.mark.parametrize(
    ("text", "area"),
    [
        ("[[#This Row],VCG]", "$D$3"),
        ("[@Weight]", "$B$3"),
        ("Parts[[#All],[LCG]:[VCG]]", "$C$1:$D$4"),
        ("Parts", "$A$2:$E$4"),
    ],
)
def test_table_references(rich, text, area):
    book = Book(rich.read_bytes())
    assert joined(resolve(book, (book.sheet("Items"), 3, 5), tokenize(text))) == f"Items!{area}"
