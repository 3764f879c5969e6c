"""What ships: the committed workbooks, the messages, and the promise to old workbooks."""

import io
import re
import runpy
import shutil
import string
import subprocess
import sys
import tomllib

import pytest

import lightship
from lightship.api.creating import new_workbook
from lightship.language import LANGUAGES, topic
from lightship.xlsx.book import Book
from support.books import DATA, ROOT
from support.libreoffice import differences, stored_values

SOURCE = ROOT / "engine" / "lightship"
TOPICS = [path.stem for path in (SOURCE / "language").glob("*.toml")]


def formulas(data):
    return {(sheet.name, at): cell.formula for sheet in Book(data).sheets for at, cell in sheet.cells.items()}


def test_committed_workbooks_are_current():
    """By content, since the bytes also depend on the versions of zlib and XlsxWriter."""
    for path, data in runpy.run_path(ROOT / "tools" / "build_workbooks.py")["workbooks"]():
        assert formulas(path.read_bytes()) == formulas(data), f"{path.name}: run python tools/build_workbooks.py"
        assert differences(path, io.BytesIO(data)) == {}, path.name


def test_the_same_text_gives_the_same_bytes_in_another_process(tmp_path):
    subprocess.run([sys.executable, "-m", "lightship", "new", tmp_path / "b.xlsx", "--example", "tanker"], check=True)
    assert (tmp_path / "b.xlsx").read_bytes() == new_workbook(example_name="tanker")


@pytest.mark.parametrize(("name", "weight"), [("catamaran", 1455.297), ("tanker.es", 30606.562)])
def test_a_workbook_saved_in_format_1_opens_whole(name, weight, tmp_path):
    old = DATA / "format-1" / f"{name}.xlsx"
    book = shutil.copyfile(old, tmp_path / "book.xlsx")
    assert lightship.calculate(book, output=book).lightship.weight == pytest.approx(weight, abs=1e-3)
    assert [sheet.name for sheet in Book(book.read_bytes()).sheets[:-1]] == [  # the last is Floating
        sheet.name for sheet in Book(old.read_bytes()).sheets
    ]
    headings = (
        {at: text for at, text in stored_values(path).items() if str(text).startswith("→")} for path in (old, book)
    )
    assert next(headings).items() <= next(headings).items()


@pytest.mark.parametrize("name", TOPICS)
def test_every_message_has_both_languages_with_the_same_blanks(name):
    for key, entry in topic(name).items():
        assert set(entry) == set(LANGUAGES), key
        english, spanish = (
            {field for _, field, *_ in string.Formatter().parse(text) if field} for text in entry.values()
        )
        assert english == spanish, key


def test_every_message_that_the_code_names_exists():
    pattern = re.compile(rf'["\']({"|".join(TOPICS)})\.(\w+)["\']')
    named = {found for path in SOURCE.rglob("*.py") for found in pattern.findall(path.read_text("utf-8"))}
    assert len(named) > 300
    assert {(name, key) for name, key in named if key not in (*topic(name), "xlsx", "toml", "py", "html")} == set()


@pytest.mark.parametrize("encoding", ["cp850", "cp1252", "ascii"])
def test_a_console_that_is_not_utf8_and_a_path_with_accents(encoding, example, tmp_path, monkeypatch):
    (folder := tmp_path / "Mi diseño ñ").mkdir()
    book = shutil.move(example("ahts.es"), folder / "remolcador Ω.xlsx")
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    done = subprocess.run([sys.executable, "-m", "lightship", "calc", book], capture_output=True, check=True)
    assert b"4329,483" in done.stdout
    assert b"800 <= numeral_watson" in done.stdout


def test_messages_are_read_as_toml_would_read_them():
    for path in (ROOT / "engine" / "lightship" / "language").glob("*.toml"):
        assert topic(path.stem) == tomllib.loads(path.read_text(encoding="utf-8")), path.name
