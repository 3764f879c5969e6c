"""Against closed forms: a box barge, a wall-sided parabolic hull, and Wigley's hull."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lightship.core.bending import Spread, still_water
from lightship.core.hull import Hull, MeasuredSection, guessed_sections
from lightship.core.shapes import Piece, trapezoid

seeded = settings(derandomize=True, max_examples=25, deadline=None)
lengths, beams, draughts = st.floats(20, 300), st.floats(5, 50), st.floats(2, 15)


def hull(length, area_at, levels, stations=201):
    x = [length * n / (stations - 1) for n in range(stations)]
    sections = [MeasuredSection(levels, [area_at(2 * own / length - 1, z) for z in levels]) for own in x]
    return Hull(x, sections, length, levels[-1])


@seeded
@given(lengths, beams, draughts, st.floats(-0.1, 0.1), st.booleans())
def test_a_box_barge(length, beam, draught, lever, has_one_waterline):
    box = hull(length, lambda _, z: beam * z, [draught, 2 * draught], stations=2)
    if has_one_waterline:
        sections = guessed_sections([0, length], [beam * draught] * 2, draught, beam, length * beam)
        box = Hull([0, length], sections, length, draught)
    afloat = box.floating(1.025 * length * beam * draught, length * (0.5 - lever))
    trim = 12 * draught * lever
    assert (afloat.draught_aft, afloat.draught_fwd) == pytest.approx((draught + trim / 2, draught - trim / 2))
    assert afloat.km == pytest.approx(draught / 2 + trim**2 / 24 / draught + beam**2 / 12 / draught, rel=1e-4)


@seeded
@given(lengths, beams, draughts, st.floats(-0.03, 0.03))
def test_a_parabolic_hull(length, beam, draught, lever):
    parabolic = hull(length, lambda u, z: beam * z * (1 - u * u), [draught, 2 * draught])
    weight = 1.025 * 2 / 3 * length * beam * draught
    afloat, trim = parabolic.floating(weight, length * (0.5 - lever)), 20 * draught * lever
    assert (afloat.draught_aft, afloat.draught_fwd) == pytest.approx((draught + trim / 2, draught - trim / 2), rel=1e-3)
    level = parabolic.floating(weight, length / 2)
    assert level.km == pytest.approx(draught / 2 + 2 * beam**2 / 35 / draught, rel=1e-3)
    even = still_water(Spread([Piece(0, length, weight / length, weight / length)]), level.buoyancy)
    assert even.max_bending == pytest.approx(weight * length / 32, rel=1e-3)  # it hogs
    assert abs(even.max_shear) == pytest.approx(weight / 6 / 3**0.5, rel=1e-3)


def test_wigleys_hull_between_its_draughts():
    wigley = hull(100, lambda u, z: 10 * (1 - u * u) * (z**2 / 6 - z**3 / 108), [1, 2, 3, 4, 5, 6])
    z = 4.5
    volume, breadth = 2000 / 3 * (z**2 / 6 - z**3 / 108), 10 * (z / 3 - z**2 / 36)
    afloat = wigley.floating(1.025 * volume, 50)
    assert afloat.draught_aft == pytest.approx(z, abs=0.002)
    assert afloat.km == pytest.approx((2000 / 3 * (z**3 / 9 - z**4 / 144) + 400 / 105 * breadth**3) / volume, abs=0.04)


@seeded
@given(st.lists(st.tuples(st.floats(10, 300), st.floats(0.05, 0.95), st.floats(1e-4, 30)), min_size=1, max_size=8))
def test_shear_and_bending_close_at_the_ends(loads):
    pieces = [
        Piece(0, 100, 40, 40),
        *(trapezoid(w, 100 * at, 100 * at - run, 100 * at + run / 2) for w, at, run in loads),
    ]
    weight = sum(own.weight for own in pieces) + 50
    lcg = (sum(own.moment for own in pieces) - 150) / weight
    afloat = hull(100, lambda u, z: 20 * z**1.2 * (1 - u**4), [2, 4, 6, 8], stations=21).floating(weight, lcg)
    beam = still_water(Spread(pieces, [(-3, 50)]), afloat.buoyancy)
    assert [beam.shear[0], beam.shear[-1], beam.bending[0], beam.bending[-1]] == pytest.approx([0] * 4, abs=1e-2)


def test_a_weight_amidships_sags_a_barge():
    beam = still_water(Spread([Piece(40, 60, 50, 50)]), [Piece(0, 100, 10, 10)])
    assert (beam.max_bending, beam.shear[40], beam.shear[60]) == pytest.approx((-10000, -400, 400))


def test_a_centre_beyond_the_hull_finds_no_waterline():
    assert hull(100, lambda _, z: 10 * z, [4, 8], stations=2).floating(1000, 120) is None
