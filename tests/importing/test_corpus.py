import runpy

import pytest

from support.books import ROOT

SCORING = runpy.run_path(str(ROOT / "tools" / "score_corpus.py"))
CASES, RECORDED = SCORING["cases"](), SCORING["recorded"]()


@pytest.mark.parametrize("name", CASES)
def test_no_file_is_read_worse_than_it_was(name):
    grade, _, said = SCORING["graded"](CASES[name])
    assert not grade.is_worse_than(RECORDED[name]), "\n".join(said)
