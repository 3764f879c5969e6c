"""The report is in the reader's words, says only what is true of its ship, and ends on one table of all items."""

import re
from dataclasses import replace

import pytest

from lightship.language import speaking
from lightship.methods import CATALOGUE
from lightship.methods.spanish_names import spanish_names
from lightship.methods.variables import VARIABLES
from lightship.report.composing import report_document
from lightship.report.estimate import read_estimate
from lightship.report.notation import result_symbol, symbol_of
from lightship.workbook.opening import opened
from support.books import DATA, HEADINGS, ROOT, plain_book, run

SPANISH_BOOKS = [*sorted(ROOT.glob("templates/*.es.xlsx")), *sorted(ROOT.glob("workbooks/*.es.xlsx"))]
SPANISH_BOOKS.remove(ROOT / "templates" / "functions.es.xlsx")
TEMPLATE = ROOT / "templates" / "tanker.es.xlsx"
SAME_IN_SPANISH = {"Lpp", "B", "T", "D", "Cb", "MCR", "DWT", "rpm"}
ENGLISH_NAMES = {*spanish_names(), *CATALOGUE, *VARIABLES, "accommodation", "strip", "linear"} - SAME_IN_SPANISH
WITH_SYMBOLS = (*HEADINGS, "Symbol")


def identifiers(text):
    return {word for word in re.findall(r"\w+", text) if "_" in word or word in ENGLISH_NAMES}


def own_prose(report):
    """All its words, with those of its equations; without the findings that it quotes, or the file's name."""
    findings = [row[2] for row in report.rows if row[0] in ("error", "aviso", "nota")]
    quoted = {*findings, *report.styled("Alert")}
    lines = [line for line in report.text.splitlines() if line not in quoted and ".xlsx" not in line]
    return "\n".join([*lines, *(node.text for node in report.body.xpath(".//m:t"))])


@pytest.mark.parametrize("book", SPANISH_BOOKS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_spanish_report_has_no_identifier_and_no_instruction(book, report_of):
    report = report_of(book)
    prose = own_prose(report)
    assert identifiers(prose) == set()
    assert re.findall(r"(?i)\b(?:escriba|elija|borre|indique|use|sustitúyalos|el suyo|su buque)\b", prose) == []
    assert [entry.text for entry in report.sums if not entry.holds] == []


@pytest.mark.parametrize("language", ["en", "es"])
def test_every_method_can_be_shown_without_an_identifier(language):
    with speaking(language):
        texts = [f"{result_symbol(method)} {method.remark}" for method in CATALOGUE.values()]
    texts += [symbol_of(name) for name in VARIABLES]
    assert [text for text in texts if "_" in text] == []


def test_symbols_typed_in_spanish_are_explained_in_words(report_of, tmp_path):
    items = [("Acero", 600, 50, 5, "casco"), ("Pintura", "pintura(peso_acero=casco)", "=casco_lcg", "=0.1*manga")]
    book = plain_book(tmp_path / "es.xlsx", items, {"eslora": 100, "manga": 20}, headings=WITH_SYMBOLS)
    report = report_of(book, "--lang", "es")
    assert "W1\xa0=\xa0600\xa0t: peso de «Acero»." in report.text
    assert "Se toma XG1\xa0=\xa050,000\xa0m: XG de «Acero»." in report.text
    assert "KG=0.1*B=0.1*20=2.000\xa0m" in report.equations
    assert identifiers(own_prose(report)) == set()


def test_a_users_symbol_is_not_taken_for_the_one_that_it_translates(report_of, tmp_path):
    book = plain_book(tmp_path / "own.xlsx", [("Ramp", "=2*manga+B", 1, 1)], {"B": 20, "manga": 3})
    assert "W=2*manga+B=2*3+20=26.000\xa0t" in report_of(book).equations


def test_a_condition_is_typeset(report_of, tmp_path):
    report = report_of(plain_book(tmp_path / "if.xlsx", [("Crane", "=IF(Lpp>80,7,3)", 1, 1)], {"Lpp": 100}))
    assert "W=choose(80<L_pp,7,3)=choose(80<100,7,3)=7.000\xa0t" in report.equations


def test_the_ship_has_one_required_deadweight(report_of, tmp_path):
    items = [("Pump room", "pump_room(DWT=0.8*displacement)", 1, 1)]
    report = report_of(plain_book(tmp_path / "dwt.xlsx", items, {"displacement": 50000, "DWT": 42000}))
    assert "DWT\u2032=0.8*Δ=0.8*50000=40000.000\xa0t" in report.equations
    assert "W=0.7*sqrt(DWT\u2032)=0.7*sqrt(40000)=140.000\xa0t" in report.equations
    assert "40000.000\xa0t: what this formula takes in place of DWT." in report.text
    assert "t: Required deadweight" not in report.text


def test_a_typed_calibration_is_not_said_to_be_fitted(report_of, tmp_path):
    run("calc", TEMPLATE, "--set", "calibration=1.02", "-o", tmp_path / "own.xlsx")
    fresh, own = report_of(TEMPLATE), report_of(tmp_path / "own.xlsx")
    assert "ajustado para que" in fresh.text and "ajustado para que" not in own.text
    assert "Supuestos de la plantilla: XG, KG, Factor." in fresh.text
    assert not re.search("Supuesto.*: .*Factor[.,]", own.text)
    assert ["Factor de calibración", "fc", "1,02"] in [row[:3] for row in own.rows]


def test_the_summary_names_the_particulars_that_are_not_this_ships(report_of):
    alerts = report_of(TEMPLATE).styled("Alert")
    assert "no se han introducido para este buque: eslora entre perpendiculares, manga" in alerts[0]
    assert "plantilla" not in report_of("tanker.es").text


@pytest.mark.parametrize(
    "book", sorted(DATA.glob("format-*/*.xlsx")), ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_the_instructions_of_an_earlier_release_are_left_out(book, report_of):
    assert (
        re.findall(r"(?:Type|Escriba) (?:each|cada|the|la|5)|a number, a formula|un número, una", report_of(book).text)
        == []
    )


def test_the_caveat_on_the_books_is_the_programs(report_of):
    text = report_of("tanker.es").text
    assert "El programa toma casi todas sus fórmulas de cinco proyectos publicados" in text
    assert not re.search("(?i)no se han (consultado|comprobado)|ajuste propio", text)


def test_the_last_table_of_weights_has_every_item_and_adds_up(report_of, tmp_path):
    items = [("Hull", 600, 50, 5, "Steel"), ("Engine", 300, 20, 3, "Other"), ("House", 100, 80, 12, "Steel")]
    margins = [("Applies to", "Weight %", "VCG shift"), ("Lightship", 10, 0.5)]
    report = report_of(plain_book(tmp_path / "all.xlsx", items, headings=(*HEADINGS, "Group"), Margins=margins))
    last = [table for table in report.document.tables if len(table.columns) == 9][-1]
    assert ["|".join(cell.text for cell in row.cells) for row in last.rows[1:]] == [
        "1|Hull|600.000|50.000|0.000|5.000|30000.0|0.0|3000.0",
        "3|House|100.000|80.000|0.000|12.000|8000.0|0.0|1200.0",
        "|Subtotal: Steel|700.000|54.286|0.000|6.000|38000.0|0.0|4200.0",
        "2|Engine|300.000|20.000|0.000|3.000|6000.0|0.0|900.0",
        "|Subtotal: Other|300.000|20.000|0.000|3.000|6000.0|0.0|900.0",
        "|Items, before margins|1000.000|44.000|0.000|5.100|44000.0|0.0|5100.0",
        "|Margins|100.000||||4400.0|0.0|1060.0",  # 100 t at 5.1 m, and 1100 t raised by 0.5 m
        "|Lightship, with margins|1100.000|44.000|0.000|5.600|48400.0|0.0|6160.0",
    ]


@pytest.mark.parametrize(
    ("ship", "cargo", "said"),
    [
        ({"displacement": 5000, "DWT": 3800}, 3600, "3600.000\xa0t: what the DWT leaves after the other loads"),
        ({"displacement": 5000}, 3800, "3800.000\xa0t: what the displacement leaves after the lightship"),
        ({"displacement": 1100}, 0, "0.000\xa0t: nothing is left for the payload"),
    ],
)
def test_a_payload_row_is_explained_and_counted_once(ship, cargo, said, read_report, tmp_path):
    """The lightship is 1000 t and the fuel 200 t. The cargo's row is made a payload here."""
    loads = [HEADINGS, ("Fuel", 200, 30, 2), ("Cargo", cargo, 50, 4)]
    path = plain_book(tmp_path / "payload.xlsx", ship=ship, Deadweight=loads)
    with opened(path) as book:
        estimate = read_estimate(book, path)
        sources = estimate.results.deadweight_items[1].sources
        sources["weight"] = sources["weight"]._replace(kind="payload", text="payload")
        estimate.results.balance = replace(estimate.results.balance, deadweight=200.0)
        (tmp_path / "payload.docx").write_bytes(report_document(estimate, {}))
    report = read_report(tmp_path / "payload.docx")
    assert said in report.text and "are in none of them" not in report.text
    assert report.figures("Deadweight listed", 1) == [[200 + cargo]]
    assert report.figures("Loads other than the payload", 1) == [[200]]
