"""The answers that the page takes by pointing, given as flags; and what a mended file keeps of them."""

import json

import pytest

from lightship.api.checking import check_file
from lightship.importing.formats.opening import read_grids
from lightship.importing.tables.options import Options, parse_change, parse_marked, parse_row
from lightship.language import LANGUAGES, speaking
from lightship.review.mending import carry_over
from lightship.review.wording import headline_of, in_full, in_two_parts
from support.books import DATA, run

LIST = "Item,Weight (t),LCG (m)\nSteel,600,30\nEngine,100,10\nSubtotal,700,\nOutfit,200,40\nOranges,1000,35\n"


def written(tmp_path, text, folder="old"):
    (path := tmp_path / folder / "ship.csv").parent.mkdir()
    path.write_text(text)
    return path


@pytest.mark.parametrize(
    ("text", "flags", "weight", "lcg"),
    [
        (LIST, ["--row", "B6=load"], 900, 30),
        (LIST, ["--row", "ship!A5:A6=none"], 700, 19000 / 700),
        (LIST, ["--row", "A6=none", "--row", "A6=item"], 1900, 62000 / 1900),
        (LIST.replace("Subtotal,700", "Part one,750"), ["--row", "A4=total", "--row", "A6=load"], 900, 30),
        (LIST, ["--table", "A1:C3", "--columns", "A1:C3"], 700, 19000 / 700),
        ("a,3,4000,10\nb,1,6000,20", ["--columns", "A1:D2 name=A,weight=C:kg,lcg=D", "--table", "1"], 10, 16),
        ("a,3,4000,10\nb,1,6000,20", ["--columns", "A1:D2 name=A,qty=B,unit_weight=C:kg,lcg=D"], 18, 240 / 18),
        ("a,b\n4,6\n10,20", ["--columns", "A1:B3 across,name=1,weight=2:lt,lcg=3:ft"], 10.16047, 4.8768),
        (
            "a,4,-5\nb,6,5",
            ["--columns", "A1:C2 name=A,weight=B,lcg=C,origin=midships", "--table", "B1", "--set", "Lpp=40"],
            10,
            21,
        ),
    ],
)
def test_flags_give_every_answer(text, flags, weight, lcg, tmp_path):
    (file,) = run("check", written(tmp_path, text), *flags, "--json").json["files"]
    assert (file["lightship"]["weight"], file["lightship"]["lcg"]) == pytest.approx((weight, lcg))


@pytest.mark.parametrize(
    ("mended", "weight", "dropped"),
    [
        (LIST.replace("Engine", "Paint,10,30\nEngine").replace(",700,", ",710,"), 910, 0),
        (LIST.replace("Oranges", "Winch"), 1900, 1),
        (LIST + "Oranges,5,1\n", 1905, 1),
    ],
)
def test_an_answer_follows_its_row_or_is_dropped(mended, weight, dropped, tmp_path):
    old, new = written(tmp_path, LIST), written(tmp_path, mended, "new")
    options = Options(rows=(parse_row("ship!B6=load"),))
    kept, progress = carry_over(read_grids(old), read_grids(new), options, check_file(old, options))
    assert (check_file(new, kept).lightship.weight, progress.dropped) == (pytest.approx(weight), dropped)


def test_a_unit_is_not_kept_for_figures_that_were_converted(tmp_path):
    old, new = written(tmp_path, "Steel,4000\nOutfit,6000"), written(tmp_path, "Steel,4\nOutfit,6", "new")
    options = Options(marked=(parse_marked("ship!A1:B2 name=A,weight=B:kg"),))
    for path, count in ((old, 1), (new, 0)):
        assert len(carry_over(read_grids(old), read_grids(path), options, check_file(old, options))[0].marked) == count


def test_errors_lead_even_where_the_reading_is_confirmed(tmp_path):
    rows = "Item,Weight (t),LCG (m),Moment (t m)\nSteel,600,30,18000\nMachinery,100,10,100\n"
    rows += "Outfit,200,40,8000\nLightship,900,,"
    checked = check_file(written(tmp_path, rows), Options())
    assert checked.verdict == "confirmed"
    assert headline_of(checked).text.startswith("1 error")


@pytest.mark.parametrize("language", LANGUAGES)
def test_findings_open_briefly_and_name_no_flag(language):
    paths = [path for folder in ("imports", "reading") for path in (DATA / "cases" / folder).glob("*.[ctm]*")]
    with speaking(language):
        findings = [own for path in paths for own in check_file(path, Options()).every_finding()]
        assert len(findings) > 20
        assert [own.message for own in findings if " --" in in_full(own) or len(in_two_parts(own)[0]) > 110] == []


MEANT = {
    own["file"]: own["lightship"]
    for own in map(json.loads, (DATA / "doubtful/answers.jsonl").read_text("utf-8").splitlines())
}


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("draga_entrega.pdf", "--weight B6=387,6"),
        ("atunero_memoria.docx", "--weight A17=69.9"),
        ("pontona_grua.xlsx", "--times A4:A11=2"),
        ("pontona_grua.xlsx", "--times A4:A17=2 --times A14:A17=0.5"),
        ("goleta.csv", "--times A1:C40=0.046"),
        ("coaster.csv", "--times A17:A18=-1 --row A4:A5=none --row A9:A10=none --row A15=none"),
    ],
)
def test_what_a_file_says_in_words_can_be_told(name, flags, tmp_path):
    path, output = DATA / "doubtful" / name, tmp_path / "out.xlsx"
    (file,) = run("check", path, *flags.split(), "--json").json["files"]
    assert file["lightship"]["weight"] == pytest.approx(MEANT[name]) and not file["reading"]["confirmed"]
    assert "your_answer" in [own["code"] for own in file["findings"]]
    run("import", path, "-o", output, *flags.split())
    assert run("calc", output, "--json").json["lightship"]["weight"] == pytest.approx(MEANT[name])


def test_a_factor_is_dropped_once_the_figures_change(tmp_path):
    old, new = written(tmp_path, LIST), written(tmp_path, LIST.replace("200", "400"), "new")
    options = Options(changes=(parse_change("ship!B5=2", "times"),))
    for path, count in ((old, 1), (new, 0)):
        assert len(carry_over(read_grids(old), read_grids(path), options, check_file(old, options))[0].changes) == count
