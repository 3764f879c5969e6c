"""Where ironcalc has no wheel, our own interpreter does its work."""

import os
import subprocess
import sys

import pytest

import lightship
from lightship.workbook.writing import totals
from lightship.xlsx.engine import library
from support.books import ROOT, plain_book, run
from support.libreoffice import differences, recalculated, stored_values


@pytest.fixture
def without(monkeypatch):
    monkeypatch.setattr(library, "ironcalc", None)
    library.is_implemented.cache_clear()
    yield
    library.is_implemented.cache_clear()


def test_a_process_without_it_writes_the_committed_template(tmp_path):
    env = os.environ | {"PYTHONPATH": str(ROOT / "tests" / "support" / "without_ironcalc")}
    command = [sys.executable, "-m", "lightship", "new", tmp_path / "a.xlsx", "--type", "tanker", "--lang", "es"]
    subprocess.run(command, env=env, check=True)
    assert differences(tmp_path / "a.xlsx", ROOT / "templates" / "tanker.es.xlsx") == {}


@pytest.mark.parametrize("name", ["catamaran.es", "bulk-carrier"])
def test_a_worked_ship_keeps_every_value(name, without, tmp_path):
    lightship.calculate(source := ROOT / "workbooks" / f"{name}.xlsx", output=tmp_path / "a.xlsx")
    assert differences(tmp_path / "a.xlsx", source) == {}


def test_the_sheet_is_still_checked(without, tmp_path, monkeypatch):
    monkeypatch.setattr(totals, "_column_sum", lambda *_, **__: "7")
    assert "[engines_disagree]" in run("calc", plain_book(tmp_path / "a.xlsx")).err


def test_a_function_that_we_lack_keeps_its_stored_value(without, tmp_path):
    (book,) = recalculated(plain_book(tmp_path / "a.xlsx", [("Steel", "=600*COS(PI()/3)", 50, 5)]))
    results = lightship.calculate(book, output=book)
    assert results.lightship.weight == pytest.approx(300)
    assert "stored_value_kept" in [own.code for own in results.findings]


def test_our_own_functions_agree_with_libreoffice(without, tmp_path):
    formulas = [
        'TRIM("  a   b ")',
        'LOWER("ÁB")',
        'LEFT("abc")',
        "LEFT(12.5,3)",
        'MID("abcd",2,9)',
        'MID("ab",5,1)',
        "NA()",
    ]
    formulas += [
        'EXACT("a","A")',
        'FIND("b","abcb",3)',
        'FIND("B","ab")',
        'SUBSTITUTE("a-b-c","-","+")',
    ]
    formulas += [f'SUBSTITUTE("a-b-c","-","+",{n})' for n in (1, 2, 3)] + ['SUBSTITUTE("ab","","x")']
    formulas += ["EXP(1)", "LN(2)", "LOG10(50)", "MEDIAN(4,1,2)", "MEDIAN(4,1,2,9)"]
    formulas += ["SMALL({4,1,2},2)", "LARGE({4,1,2},1)", "SMALL({4,1},3)", "LARGE({4,1},0)"]
    book = plain_book(tmp_path / "a.xlsx", Mine=[(f'=IFERROR({own},"error")',) for own in formulas])
    theirs = {at: value for at, value in stored_values(recalculated(book)[0]).items() if at.startswith("Mine")}
    lightship.calculate(book, output=book)
    assert len(theirs) >= 19 and {at: stored_values(book).get(at) for at in theirs} == pytest.approx(theirs)
