"""Reports in Word and PDF: whether their grids are right, and what is said of those that cannot be read."""

import io
import subprocess
import sys
from pathlib import Path

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from lightship.api.checking import check_file
from lightship.api.hand_ins import files_under
from lightship.api.importing import import_file
from lightship.api.marking import marked_copy
from lightship.importing.formats import pdf_pages, word
from lightship.importing.formats.opening import read_grids
from lightship.importing.tables.options import Options
from lightship.xlsx.book import Book
from lightship.xlsx.package import OLE_SIGNATURE
from support.page import Visitor, served

READING = Path(__file__).parents[1] / "data" / "cases" / "reading"
HEAD = ["Item", "Weight (t)", "LCG (m)", "VCG (m)"]
ITEMS = [["Steel", "910", "30.0", "4.5"], ["Machinery", "240", "", "2.8"], ["Outfit", "330", "33.0", "7.0"]]
TABLE = [HEAD, *ITEMS, ["Lightship", "1480", "", ""]]
SLIP = [HEAD, *ITEMS, ["Lightship", "1840", "", ""]]
EDGES = (60, 200, 280, 360, 440)


def shown(path):
    """The grid's rows, with their cells parted by bars."""
    (grid,) = read_grids(path)
    height, width = map(max, zip(*grid.values, strict=True))
    return bars([[grid.values.get((r, c), "") for c in range(1, width + 1)] for r in range(1, height + 1)])


def bars(rows):
    return ["|".join(row).rstrip("|") for row in rows]


def said(path, code):
    return [finding.message for finding in check_file(path, Options()).findings if finding.code == code]


def picture():
    file = io.BytesIO()
    Image.new("RGB", (300, 100), "grey").save(file, "PNG")
    return io.BytesIO(file.getvalue())


class Pdf(Canvas):
    def __init__(self, folder, **options):
        self.path = folder / "a.pdf"
        super().__init__(str(self.path), initialFontSize=10, **options)

    def table(self, rows, top=700, ruled=False, edges=EDGES):
        """Names are set to the left, and figures to the right."""
        levels = [top]
        for row in rows:
            for n, cell in enumerate(row):
                for down, text in enumerate(cell.split("\n")):
                    draw, x = (self.drawRightString, edges[n + 1] - 4) if n else (self.drawString, edges[0] + 4)
                    draw(x, levels[-1] - 13 - 11 * down, text)
            levels.append(levels[-1] - 18 - 11 * max(cell.count("\n") for cell in row))
        if ruled:
            self.grid(edges, levels)
        return self

    def done(self):
        self.save()
        return self.path


class Word:
    def __init__(self, folder):
        self.path, self.document = folder / "a.docx", docx.Document()

    def table(self, rows, within=None):
        table = (within or self.document).add_table(len(rows), len(rows[0]))
        for row, texts in zip(table.rows, rows, strict=True):
            for cell, text in zip(row.cells, texts, strict=True):
                cell.text = text
        return table

    def xml(self, content):
        self.document.element.body.insert(-1, parse_xml(f"<w:p {nsdecls('w', 'm')}>{content}</w:p>"))

    def done(self):
        self.document.save(self.path)
        return self.path


either_way = pytest.mark.parametrize("ruled", [False, True])


@pytest.mark.parametrize("name", ["report.docx", "report.pdf"])
def test_a_report_is_imported_and_marked_whatever_its_extension(name, tmp_path):
    (path := tmp_path / "a.txt").write_bytes((READING / name).read_bytes())
    mass = import_file(path, Options()).survey.lightship
    assert (mass.weight, mass.lcg, mass.vcg) == pytest.approx((1480, 27.75, 4.782), abs=0.001)
    assert Book(marked_copy(path, check_file(path, Options()))[1]).has_tab("a")
    assert str(READING / name) in files_under([str(READING)])


@either_way
@pytest.mark.parametrize("angle", [0, 90, 270])
def test_an_empty_cell_moves_no_figure_even_on_a_page_set_sideways(ruled, angle, tmp_path):
    pdf = Pdf(tmp_path)
    pdf.translate(300, 420)
    pdf.rotate(angle)
    pdf.translate(-250, -650)
    assert shown(pdf.table(TABLE, ruled=ruled).done()) == bars(TABLE)


@either_way
def test_wrapped_cells_and_an_empty_column(ruled, tmp_path):
    rows = [["Item", "Weight\n(t)", "TCG\n(m)", "VCG\n(m)"], ["Steel of the\nMain Hull", "910", "", "4.5"]]
    rows += [["Engines", "240", "", "2.8"], ["Outfit and\ndeck gear", "330", "", "7.0"]]
    assert shown(Pdf(tmp_path).table(rows, ruled=ruled).done()) == [row.replace("\n", " ") for row in bars(rows)]


@either_way
@pytest.mark.parametrize("repeated", [[], [HEAD]])
def test_a_table_goes_on_past_a_footer_and_a_header(ruled, repeated, tmp_path):
    pdf = Pdf(tmp_path)
    for number, (rows, top) in enumerate([(TABLE[:3], 140), (repeated + TABLE[3:], 780)], 1):
        pdf.drawString(60, 810, "Tanker of 9000 t")
        pdf.drawString(400, 40, f"Booklet 2, sheet {number}")
        pdf.table(rows, top, ruled).showPage()
    assert shown(pdf.done()) == bars(TABLE)


@either_way
def test_a_frame_and_a_watermark_are_no_part_of_a_table(ruled, tmp_path):
    pdf = Pdf(tmp_path).table(TABLE, ruled=ruled)
    pdf.rect(30, 30, 530, 780)
    pdf.rotate(45)
    pdf.drawString(640, 300, "DRAFT 2")
    assert shown(pdf.done()) == bars(TABLE)


def test_headings_set_to_the_left_of_their_figures_on_two_pages(tmp_path):
    pdf = Pdf(tmp_path)
    for rows in (TABLE[1:3], TABLE[3:]):
        for x, heading in zip(EDGES, HEAD, strict=False):
            pdf.drawString(x + 4, 705, heading)
        pdf.table(rows).showPage()
    assert shown(pdf.done()) == bars(TABLE)


def test_rows_overleaf_in_other_columns_are_not_added(tmp_path):
    pdf = Pdf(tmp_path).table(TABLE[:3])
    pdf.showPage()
    pdf.table([["Outfit", "330", "7.0"], ["Paint", "12", "6.0"]], edges=(60, 150, 235, 315))
    assert "columns cannot be told apart" in said(pdf.done(), "unclear_columns")[0]


def test_columns_with_no_rules_between_rows(tmp_path):
    pdf = Pdf(tmp_path).table(TABLE)
    pdf.grid(EDGES, [700, 682, 610])
    assert shown(pdf.done()) == bars(TABLE)


def test_a_merged_cell_in_a_pdf(tmp_path):
    pdf = Pdf(tmp_path).table(TABLE, ruled=True).table([["", "", "Centre"]], 718, True, (60, 200, 280, 440))
    assert [str(area) for area in read_grids(pdf.done())[0].merged] == ["$C$1:$D$1"]


def test_a_figure_between_two_columns_is_not_guessed_at(tmp_path):
    pdf = Pdf(tmp_path).table(TABLE, edges=(60, 200, 250, 290, 335))
    pdf.drawString(64, 597, "Margin")
    pdf.drawString(236, 597, "1234567.89")
    assert "columns cannot be told apart" in said(pdf.done(), "unclear_columns")[0]


def test_a_footnote_mark_is_not_a_digit(tmp_path):
    pdf, document = Pdf(tmp_path), Word(tmp_path)
    text = pdf.beginText(60, 700)
    text.textOut("Lightship 1480")
    text.setFont("Helvetica", 6)
    text.setRise(4)
    text.textOut("2")
    pdf.drawText(text)
    document.document.add_paragraph("Lightship 1480").add_run("2").font.superscript = True
    assert shown(pdf.done()) == shown(document.done()) == ["Lightship 1480^2"]


def test_merged_nested_and_stacked_cells_in_word(tmp_path):
    document = Word(tmp_path)
    table = document.table([["Item", "Weight", "Centre", ""], ["", "", "x", "z"], ["A\nB", "1\n2", "3\n4", "5\n6"]])
    table.cell(0, 0).merge(table.cell(1, 0))
    table.cell(0, 2).merge(table.cell(0, 3))
    document.table([["C", "100\n200"]], within=document.table([[""]]).cell(0, 0))
    assert shown(document.done()) == ["Item|Weight|Centre", "||x|z", "A|1|3|5", "B|2|4|6", "", "C|100; 200"]
    assert [str(area) for area in read_grids(document.path)[0].merged] == ["$A$1:$A$2", "$C$1:$D$1"]


def test_tracked_changes_equations_and_text_boxes(tmp_path):
    document = Word(tmp_path)
    document.xml("<w:del><w:r><w:t>9</w:t></w:r></w:del><w:ins><w:r><w:noBreakHyphen/><w:t>8</w:t></w:r></w:ins>")
    document.xml("<w:moveFrom><w:r><w:t>Old</w:t></w:r></w:moveFrom><w:moveTo><w:r><w:t>New</w:t></w:r></w:moveTo>")
    a, b, c = (f"<m:r><m:t>{text}</m:t></m:r>" for text in ("W=", "1+2", "3"))
    document.xml(f"<m:oMath>{a}<m:f><m:num>{b}</m:num><m:den>{c}</m:den></m:f></m:oMath>")
    document.xml("<w:r><w:pict><w:txbxContent><w:p><w:r><w:t>Boxed</w:t></w:r></w:p></w:txbxContent></w:pict></w:r>")
    assert shown(document.done()) == ["-8", "New", "W=(1+2)/3", "Boxed"]


def test_a_table_typed_with_tabs(tmp_path):
    document = Word(tmp_path)
    for row in TABLE:
        document.document.add_paragraph("\t".join(row))
    assert shown(document.done()) == bars(TABLE)


def test_captions_under_tables_become_their_titles(tmp_path):
    document = Word(tmp_path)
    for number in (1, 2):
        document.table(ITEMS[:1])
        document.document.add_paragraph(f"Table {number}. Weights")
    assert shown(document.done()) == ["Table 1. Weights", *bars(ITEMS[:1]), "", "Table 2. Weights", *bars(ITEMS[:1])]


def test_a_finding_gives_its_page_or_table(tmp_path):
    pdf, document = Pdf(tmp_path), Word(tmp_path)
    pdf.showPage()
    assert said(pdf.table(SLIP).done(), "total_mismatch")[0].endswith("(page 2)")
    document.table(SLIP)
    assert said(document.done(), "total_mismatch")[0].endswith("(table 1 from the start)")
    document.document.add_paragraph("Table 4.2: Weights")
    assert said(document.done(), "total_mismatch")[0].endswith("(Table 4.2)")


@pytest.mark.parametrize(
    ("text", "words"), [("Table 3. Steel", '"Table 3. Steel" is a picture'), ("See", "has pictures")]
)
def test_a_table_that_is_a_picture_is_said_to_be_one(text, words, tmp_path):
    pdf, document = Pdf(tmp_path), Word(tmp_path)
    pdf.drawString(60, 710, text)
    pdf.drawImage(ImageReader(picture()), 60, 600)
    document.document.add_paragraph(text)
    document.document.add_picture(picture())
    assert words in said(pdf.done(), "unread_picture")[0]
    assert words in said(document.done(), "unread_picture")[0]


def test_a_scan_is_refused_and_recognised_text_is_doubted(tmp_path):
    for text, code in (("", "unreadable_file"), ("Lightship weight = 1480 t", "recognised_text")):
        pdf = Pdf(tmp_path)
        pdf.drawImage(ImageReader(picture()), 0, 0, 595, 842)
        pdf.drawString(60, 700, text, mode=3)
        assert "is a scan" in said(pdf.done(), code)[0]


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.pdf", (READING / "report.pdf").read_bytes()[:90], "PDF is damaged"),
        ("a.docx", (READING / "report.docx").read_bytes()[:900], "Word document is damaged"),
        ("a.doc", OLE_SIGNATURE + "WordDocument".encode("utf-16-le"), "save it as docx"),
        ("a.docx", OLE_SIGNATURE + "EncryptedPackage".encode("utf-16-le"), "Remove it in Word"),
    ],
    ids=["cut pdf", "cut docx", "doc", "password"],
)
def test_a_refusal_has_cause_and_cure(name, data, words, tmp_path):
    (tmp_path / name).write_bytes(data)
    assert words in check_file(tmp_path / name, Options()).findings[0].message


def test_a_pdf_with_a_password(tmp_path):
    assert said(Pdf(tmp_path, encrypt="secret").table(TABLE).done(), "password")


@pytest.mark.parametrize(
    ("module", "limit", "kind"),
    [(pdf_pages, "MAX_PAGES", "pdf"), (pdf_pages, "MAX_CHARACTERS", "pdf"), (word, "MAX_TEXT_BYTES", "docx")],
)
def test_limits(module, limit, kind, monkeypatch):
    monkeypatch.setattr(module, limit, 0)
    assert said(READING / f"report.{kind}", "too_large")


def test_the_page_takes_reports(tmp_path):
    with served(tmp_path) as server:
        visitor = Visitor(server.url)
        assert b".docx,.pdf" in visitor.ask("/").data
        page = visitor.wait(visitor.upload(READING / "report.pdf", READING / "report.docx"))
    assert page.data.count(b"1480") + page.data.count(b"1,480") >= 2


def test_calc_loads_neither_library(tmp_path):
    script = (
        "import sys; from lightship.cli import main; main(['new', sys.argv[1]]); main(['calc', sys.argv[1]]);"
        "print({'docx', 'pypdfium2', 'lightship.api.calculating'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script, tmp_path / "a.xlsx"], capture_output=True, text=True)
    assert run.stdout.splitlines()[-1] == "{'lightship.api.calculating'}"
