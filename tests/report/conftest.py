"""Reading a report back with python-docx, and its equations with Python's own arithmetic."""

import math
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import docx
import pytest
from lxml import etree

from lightship.methods.tables import TABLES
from support.books import ROOT, run

MATH = "http://schemas.openxmlformats.org/officeDocument/2006/math"
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
FUNCTIONS = {
    **{"sqrt": math.sqrt, "exp": math.exp, "ln": math.log, "log_10": math.log10, "min": min, "max": max},
    "choose": lambda test, then, otherwise: then if test else otherwise,
    **dict.fromkeys(("anchor", "ancla"), TABLES["anchor_kg"].value),
    **dict.fromkeys(("length", "largo"), TABLES["chain_length"].value),
    **dict.fromkeys(("diameter", "diámetro"), TABLES["chain_diameter"].value),
}


def as_python(element):
    """What a reader sees, brackets and all: an equation that lacks one gives another value."""
    kind = etree.QName(element).localname
    inner = [as_python(child) for child in element if not child.tag.endswith("Pr")]
    if kind == "t":
        return element.text.translate(str.maketrans({"−": "-", "⋅": "*", ",": "."}))
    if kind == "func" and inner[0] in ("if", "si"):
        return f"choose{inner[1]}"
    shapes = {"f": "(({})/({}))", "sSup": "{}**({})", "sSub": "{}_{}", "rad": "sqrt({}{})"}
    if kind in shapes:
        return shapes[kind].format(*inner)
    return f"({','.join(inner)})" if kind == "d" else "".join(inner)


@dataclass
class Sum:
    """An equation with its numbers put in."""

    text: str
    value: float
    printed: str

    @property
    def holds(self):
        half_a_digit = 0.5 * 10 ** -len(self.printed.partition(".")[2])
        return abs(self.value - float(self.printed)) <= half_a_digit + 1e-12 * abs(self.value)


def sum_in(text):
    """None for a line in symbols alone. Any other must evaluate, or the test fails here."""
    *sides, last = text.split("=")
    result = re.fullmatch(r"(-?[\d.]+)(\xa0.+)?", last)
    if result is None or len(sides) < 2:
        return None
    return Sum(text, eval(sides[-1], {"__builtins__": {}, **FUNCTIONS}), result[1])


class Report:
    def __init__(self, path):
        self.path, self.document = Path(path), docx.Document(path)
        self.body = self.document.element.body
        self.text = "\n".join("".join(t.text for t in p.iter(f"{{{WORD}}}t")) for p in self.body.iter(f"{{{WORD}}}p"))
        self.equations = [as_python(equation) for equation in self.body.iter(f"{{{MATH}}}oMath")]
        self.sums = [found for found in map(sum_in, self.equations) if found]
        self.rows = [
            ["".join(t.text for t in cell.iter(f"{{{WORD}}}t")) for cell in row.iter(f"{{{WORD}}}tc")]
            for row in self.body.iter(f"{{{WORD}}}tr")
        ]

    def figures(self, name, count=4):
        """Of every row with this name and that many figures after it; a dash is None."""
        found = []
        for row in self.rows:
            cells = row[row.index(name) + 1 :][:count] if name in row[:2] else []
            if len(cells) == count and all(re.fullmatch(r"-?\d+[.,]\d{3}|–", cell) for cell in cells):
                found.append([None if cell == "–" else float(cell.replace(",", ".")) for cell in cells])
        return found

    def styled(self, style):
        return [paragraph.text for paragraph in self.document.paragraphs if paragraph.style.name == style]


@pytest.fixture(scope="session")
def report_of(tmp_path_factory):
    """The report of a workbook, or of a worked ship by name. Each is written once."""

    @cache
    def written(book, *options):
        source = ROOT / "workbooks" / f"{book}.xlsx" if isinstance(book, str) else book
        output = tmp_path_factory.mktemp("report") / f"{source.stem}.docx"
        outcome = run("report", source, "-o", output, *options)
        assert outcome.status == 0, outcome.err
        return Report(output)

    return written


@pytest.fixture(scope="session")
def read_sum():
    """The `Sum` in a piece of OMML."""
    return lambda xml: sum_in(
        as_python(etree.fromstring(f'<m:oMath xmlns:m="{MATH}" xmlns:w="{WORD}">{xml}</m:oMath>'))
    )


@pytest.fixture(scope="session")
def read_report():
    return Report
