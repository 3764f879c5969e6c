"""A barge of 100 × 20 m, in a workbook: 2,050 t to each metre of draught."""

import docx
import openpyxl
import pytest

import lightship
from support.books import ROOT, edit, plain_book, run
from support.libreoffice import recalculated

SHIP = {"Lpp": 100, "B": 20, "T": 4, "D": 7, "Cb": 1}
HEADINGS = ("Item", "Weight", "LCG", "VCG", "Aft", "Fwd")
STEEL = [("Steel", 2050, 50, 4, 0, 100)]
CARGO = ("Cargo", 6150, 50, 5, 25, 75, 50)


def barge(tmp_path, cargo=CARGO, draughts=(1, 3, 6), ship=SHIP, items=STEEL, areas=None, **sheets):
    areas = areas or [
        ("x", "Area", *(f"Area at {z}" for z in draughts)),
        *((x, 140, *(20 * z for z in draughts)) for x in (0, 100)),
    ]
    loads = [(*HEADINGS, "Half %"), cargo]
    return plain_book(tmp_path / "barge.xlsx", items, ship, HEADINGS, Areas=areas, Deadweight=loads, **sheets)


def floated(path):
    found = lightship.calculate(path).to_dict()
    return found["floating"], {own["code"]: own["cell"] for own in found["findings"] if own["severity"] != "note"}


def beside(path, sheet, label):
    rows = openpyxl.load_workbook(path, data_only=True)[sheet].values
    return next(row[1:] for row in rows if row[0] == label)


@pytest.mark.parametrize(("draughts", "basis"), [((1, 3, 6), "bonjean"), ((4,), "waterline")])
def test_every_condition_is_floated(draughts, basis, tmp_path):
    floating, warnings = floated(barge(tmp_path, draughts=draughts))
    light, loaded, half = floating["conditions"]
    assert (floating["basis"], warnings) == (basis, {})
    assert [own["draught_aft"] for own in (light, loaded, half)] == pytest.approx([1, 4, 2.5])
    assert (loaded["km"], loaded["gm"]) == pytest.approx((2 + 400 / 48, 2 + 400 / 48 - 4.75))
    assert (loaded["max_bending"], abs(loaded["max_shear"])) == pytest.approx((-6150 * 50 / 8, 6150 / 4))
    assert (half["max_bending"], half["rough"]) == (pytest.approx(-3075 * 50 / 8), basis == "waterline")


def test_margins_are_afloat_too(tmp_path):
    margins = [("Applies to", "Weight %", "LCG shift", "VCG shift"), ("Lightship", 10, -2, 0.5)]
    light = floated(barge(tmp_path, Margins=margins))[0]["conditions"][0]
    assert (light["trim"], light["km"] - light["gm"]) == pytest.approx((12 * 1.1 * 0.02, 4.5))
    assert light["bending"][-1] == pytest.approx(0, abs=1e-3)


def test_particulars_alone_invent_no_trim(tmp_path):
    floating, _ = floated(barge(tmp_path, ("Cargo", 6150, 54, 5, 25, 75, 50), draughts=()))
    loaded = floating["conditions"][1]
    assert (floating["basis"], loaded["level_lcb"], loaded["draught"]) == ("particulars", 53, pytest.approx(4))
    assert loaded["gm"] == pytest.approx(2 + 0.0806 * 100 - 4.75)  # the catalogue's BM, for Cwp = 1
    assert {loaded[key] for key in ("trim", "draught_aft", "draught_fwd", "max_bending", "max_shear", "x")} == {None}
    assert floated(barge(tmp_path, draughts=(), ship={"Lpp": 100}))[0] is None


@pytest.mark.parametrize(
    ("cargo", "unknown", "known", "words"),
    [
        (("Cargo", 6150, 50, 5), "max_bending", "trim", "how far they reach: Cargo"),
        (("Cargo", 6150, 80, 5, 25, 75), "max_bending", None, ""),
        (("Cargo", 6150, None, 5), "trim", None, "no LCG: Cargo"),
        (("Cargo", 6150, 50, None, 25, 75), "gm", "max_bending", "no VCG: Cargo"),
        (("Cargo", 11000, 50, 5, 25, 75), "draught_aft", None, "deeper than 6.30 m"),
    ],
)
def test_what_is_not_known_is_said(cargo, unknown, known, words, tmp_path):
    loaded = floated(barge(tmp_path, cargo))[0]["conditions"][1]
    assert loaded[unknown] is None and loaded[known or "weight"] is not None and words in " ".join(loaded["remarks"])


def test_a_lightship_in_one_lump_and_a_multihull_get_no_figures(tmp_path):
    light = floated(barge(tmp_path, items=[("Everything", 2050, 50, 4)]))[0]["conditions"][0]
    assert light["max_bending"] is None and "Everything" in light["remarks"][0]
    floating, _ = floated(barge(tmp_path, ship=SHIP | {"demihull_beam": 5}))
    assert {own["gm"] for own in floating["conditions"]} == {None} and "multihull" in floating["remarks"][0]


@pytest.mark.parametrize(
    ("cell", "typed", "code"),
    [
        ("D3", 10, "areas_not_used"),
        ("D3", None, "areas_not_used"),
        ("A2", 40, "areas_not_used"),
        ("D3", "about 60", "unread_column"),
        ("D1", "Area at 3000", "unread_column"),
        ("D1", "Area at 10 ft", "unread_column"),
    ],
)
def test_bad_areas_warn_at_their_cell_and_the_weights_stand(cell, typed, code, tmp_path):
    assert floated(edit(barge(tmp_path), {f"Areas!{cell}": typed}))[1] == {code: f"Areas!{cell}"}


def test_spanish_headings_and_half_areas(tmp_path):
    areas = [("x", "Área", "Área a 2,5 m (m²)", "ÁREA A 9"), *((x, 70, 25, 90) for x in (0, 100))]
    floating, warnings = floated(barge(tmp_path, areas=areas))
    assert floating["conditions"][0]["draught_aft"] == pytest.approx(2) and "displacement_mismatch" in warnings


@pytest.mark.parametrize(
    ("cargo", "codes"),
    [
        (("Cargo", 6150, 54, 5, 25, 75), set()),  # a trim of 1.44 m
        (("Cargo", 6150, 54.3, 5, 25, 75), {"large_trim"}),
        (("Cargo", 6150, 45.7, 5, 25, 75), {"large_trim"}),
        (("Cargo", 6150, 50, 12.2, 25, 75), set()),  # a GM of 0.183 m
        (("Cargo", 6150, 50, 12.3, 25, 75), {"low_gm"}),
    ],
)
def test_large_trim_and_low_gm_warn(cargo, codes, tmp_path):
    assert floated(barge(tmp_path, cargo))[1].keys() - {"out_of_hull"} == codes


def test_summary_is_live_and_the_sheet_says_when_it_is_not(tmp_path):
    run("calc", path := barge(tmp_path))
    assert beside(path, "Floating", "GM (m)")[1] == pytest.approx(2 + 400 / 48 - 4.75)
    assert beside(path, "Summary", "This ship, with margins")[:3] == pytest.approx((4 / 7, 0.5, 100 / 12**0.5))
    (moved,) = recalculated(edit(path, {"Deadweight!C2": 52, "Deadweight!D2": 6}))
    km = 2 + 400 / 48
    assert beside(moved, "Summary", "All loads aboard")[:5] == pytest.approx((km, km - 5.5, 51.5, 50, 1.5))
    assert openpyxl.load_workbook(moved, data_only=True)["Floating"]["A3"].value.startswith("OUT OF DATE")
    (reshaped,) = recalculated(edit(path, {"Areas!D2": 50}))
    assert beside(reshaped, "Summary", "All loads aboard")[:5] == (
        pytest.approx(10.06),
        pytest.approx(4.56),
        51.5,
        "–",
        "–",
    )


def test_the_report_has_it(tmp_path):
    run("report", barge(tmp_path), "-o", tmp_path / "barge.docx")
    rows = [
        [cell.text for cell in row.cells]
        for table in docx.Document(tmp_path / "barge.docx").tables
        for row in table.rows
    ]
    assert ["Draught aft (m)", "1.00", "4.00", "2.50"] in rows


@pytest.mark.parametrize(("vcg", "warns"), [(4.4, False), (4.5, True)])
def test_a_vcg_well_under_the_sisters_warns(vcg, warns, tmp_path):
    sisters = [("Ship", "Lightship", "Lpp", "D", "LCG", "VCG"), ("One", None, 80, 7, 36, vcg), ("Two", 1900)]
    run("calc", path := barge(tmp_path, **{"Sister ships": sisters}))
    assert ("low_vcg" in floated(path)[1]) == warns
    assert beside(path, "Summary", "Mean of your sister ships")[:2] == pytest.approx((vcg / 7, 0.45))
    assert ("well under" in str([*openpyxl.load_workbook(path, data_only=True)["Summary"].values])) == warns


@pytest.mark.parametrize(("vcg", "warns"), [(4.7, False), (4.6, True)])
def test_a_vcg_well_under_real_ships_warns(vcg, warns, tmp_path):
    run("calc", path := barge(tmp_path, ship=SHIP | {"ship_type": "coaster"}, items=[("Steel", 2050, 50, vcg, 0, 100)]))
    assert ("low_vcg" in floated(path)[1]) == warns  # 0.45 × 7 + 3.5 − 2 = 4.65 m
    assert ("well under" in str([*openpyxl.load_workbook(path, data_only=True)["Summary"].values])) == warns


def test_a_column_of_the_users_own_is_not_refused(tmp_path):
    sisters = [("Ship", "Lightship", "D", "LCG (from midships)"), ("One", 1900, "see the plan", -2)]
    assert floated(barge(tmp_path, **{"Sister ships": sisters}))[1].keys() == {"unread_column"}


def test_a_centre_has_its_own_uncertainty_and_what_follows_it_moves_with_it(tmp_path):
    headings = ("Item", "Weight", "LCG", "VCG", "LCG uncertainty", "VCG uncertainty (m)", "Symbol")
    items = [("Steel", 500, 50, 4, 2, 1, "hull"), ("Paint", 100, 40, "=hull_vcg"), ("Engine", 400, 10, 3, None, 2)]
    spread = lightship.calculate(plain_book(tmp_path / "a.xlsx", items, SHIP, headings)).uncertainty
    assert (spread.weight, spread.lcg, spread.vcg, spread.share_vcg_rated) == pytest.approx((0, 1, 1, 0.9))


@pytest.mark.parametrize("name", ["tanker.xlsx", "bulk_carrier.es.xlsx", "general_cargo.xlsx"])
def test_a_template_starts_with_what_was_measured(name):
    results = lightship.calculate(path := ROOT / "templates" / name)
    length = results.symbols["Lpp"]
    assert (results.uncertainty.vcg, results.uncertainty.lcg / length) == pytest.approx((1.42, 0.034), rel=0.06)
    assert results.curve.radius_of_gyration / length == pytest.approx(0.305, abs=0.006)
    assert results.items_total.vcg == pytest.approx(0.45 * results.symbols["D"] + 3.5, abs=1.3)
    if ".es" not in name:
        assert beside(path, "Summary", "All loads aboard")[1] == pytest.approx(results.floating.conditions[1].gm)


def test_a_batch_with_another_area_curve_does_not_float_on_the_old_one(tmp_path):
    (tmp_path / "hull.csv").write_text("x,Area\n0,70\n100,140")
    (tmp_path / "ships.csv").write_text("name,areas\nother,hull.csv")
    run("batch", barge(tmp_path), tmp_path / "ships.csv", "-o", tmp_path / "out")
    assert floated(tmp_path / "out" / "other.xlsx")[0]["basis"] == "particulars"


def test_the_sister_ships_of_a_template_can_be_calibrated_on(tmp_path):
    sister = dict(zip("ABEF", ("Parent", 10000, 80, 11), strict=True))
    book = edit(
        ROOT / "templates/tanker.xlsx", {f"Sister ships!{n}5": own for n, own in sister.items()}, tmp_path / "a.xlsx"
    )
    particulars = zip("PQRST", ("Lpp", "B", "T", "D", "Cb"), (175, 32, 12, 18, 0.8), strict=True)
    edit(book, {f"Sister ships!{n}{row}": own for n, *cells in particulars for row, own in enumerate(cells, 4)})
    assert run("calibrate", book, "--type", "tanker").status == 0
