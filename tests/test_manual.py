"""The manual is true: its commands run, its links lead somewhere, and what is generated is current."""

import os
import re
import runpy
import shlex
import shutil

import pytest

from lightship.cli import COMMANDS
from lightship.language import topic
from lightship.methods import CATALOGUE
from support.books import DATA, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(\w*) ?(\S*)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)
# These never end, change the user's own set-up or name a file of theirs; tests/web and tests/excel run them.
NOT_RUN = ("lightship serve", "lightship excel setup", "lightship excel doctor", 'lightship excel add-functions "C:')


def shown(page, kinds):
    return [(name, text) for kind, name, text in BLOCK.findall(page.read_text("utf-8")) if kind in kinds]


def commands(page):
    lines = (line.strip() for _, text in shown(page, ("", "sh", "console")) for line in text.splitlines())
    return [line for line in lines if line.startswith("lightship ") and not line.startswith(NOT_RUN)]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_what_a_page_shows_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(DATA / "student-sheets", "tests/data/student-sheets")
    for name, text in shown(page, ("csv",)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    for line in commands(page):
        outcome = run(*shlex.split(line, comments=True)[1:])
        # `check` exits with 1 when it finds the slips that the samples were made to show.
        assert outcome.status == 0 or (outcome.status == 1 and "student-sheets" in line), (
            line,
            outcome.err,
            outcome.out,
        )
    exec("\n".join(text for _, text in shown(page, ("python",))), {})


def test_every_command_is_shown():
    assert {line.split()[1] for page in PAGES for line in commands(page)} | {"excel", "serve"} == set(COMMANDS)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src=")(?!https?:)([^)" ]+)[)"]', page.read_text("utf-8")):
        path, _, anchor = target.partition("#")
        file = page.parent / path if path else page
        assert os.path.exists(file), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], target


def test_generated_tables_are_current():
    for path, text in runpy.run_path(ROOT / "tools" / "build_docs.py")["pages"]():
        assert path.read_text("utf-8") == text, "run python tools/build_docs.py"
    assert f"{len(CATALOGUE)} empirical methods" in PAGES[0].read_text("utf-8")


def test_every_code_of_calc_is_listed():
    listed = (ROOT / "docs" / "findings.md").read_text("utf-8")
    codes = {key.partition("__")[0] for name in ("input", "estimate", "files") for key in topic(name)}
    assert {code for code in codes if f"`{code}`" not in listed} == set()
