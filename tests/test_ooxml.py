"""What we write, against a third party's validator of the Office schemas."""

import pytest

from support.books import DATA, ROOT, run
from support.ooxml import schema_errors


@pytest.mark.parametrize(
    "words",
    [
        ["calc", ROOT / "workbooks" / "catamaran.es.xlsx", "--set", "B=27"],
        ["calc", ROOT / "templates" / "tanker.xlsx", "--set", "B=33"],
        ["calc", DATA / "format-1" / "catamaran.xlsx"],
        ["calc", DATA / "cases" / "formulas" / "table_and_language.xlsx", "--lang", "es"],
        ["import", DATA / "cases" / "imports" / "one_side_times_two.xlsx", "--link"],
        ["sweep", ROOT / "templates" / "tanker.xlsx", "--vary", "B=30/32"],
        ["report", ROOT / "workbooks" / "ahts.xlsx"],
    ],
    ids=lambda words: f"{words[0]} {words[1].name}",
)
def test_it_is_valid(words, tmp_path):
    output = tmp_path / ("out.docx" if words[0] == "report" else "out.xlsx")
    assert run(*words, "-o", output).status == 0
    assert schema_errors(output) == []
