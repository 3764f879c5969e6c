"""Figures that nothing else holds in place."""

import pytest

import lightship
from lightship.importing.tables.areas import Curve
from support.books import plain_book

HEADINGS = ("Item", "Group", "Weight", "LCG", "VCG", "Aft", "Fwd")


def centre_of(curve, weights):
    return sum(
        own * (aft + fwd) / 2 for own, aft, fwd in zip(weights, curve.edges, curve.edges[1:], strict=False)
    ) / sum(weights)


def test_shifts_move_each_group_and_an_item_with_no_lcg_lies_at_the_ships(tmp_path):
    items = [("Winch", "A", 100, 40, 5, 20, 60), ("Crane", "B", 100, 50, 5, 30, 70), ("Paint", "B", 200, None, 5)]
    margins = [("Applies to", "LCG shift"), ("B", 4), ("Lightship", 1)]
    results = lightship.calculate(plain_book(tmp_path / "a.xlsx", items, {"Lpp": 100}, HEADINGS, Margins=margins))
    curve = results.curve
    assert (results.lightship.lcg, centre_of(curve, curve.weights)) == pytest.approx((48, 48))
    centres = [centre_of(curve, curve.groups[group]) for group in "AB"]
    assert centres == pytest.approx([41, (55 + 2 * 48) / 3], abs=0.05)


def test_a_condition_may_carry_150_per_cent_and_no_more(tmp_path):
    def aboard(percent):
        loads = [("Item", "Weight", "Full %"), ("Fuel", 100, percent)]
        return lightship.calculate(plain_book(tmp_path / "a.xlsx", Deadweight=loads)).conditions[0].deadweight.weight

    assert aboard(150) == 150
    with pytest.raises(lightship.InputError, match="150"):
        aboard(150.1)


@pytest.mark.parametrize(("area", "fits"), [(9.9, False), (10, True), (250, True), (251, False)])
def test_an_imported_section_must_fit_the_hull(area, fits):
    curve = type("Areas", (), {"points": [(0, 0), (50, area)]})
    assert Curve.fits(curve, {"B": 20, "T": 5, "D": 10}) == fits
