"""An input that the hull's own weight gives."""

import pytest

import lightship
from support.books import SHIP, codes, plain_book
from support.libreoffice import stored_values

HEADINGS = ("Item", "Weight", "LCG", "VCG", "Symbol", "Qty")


def book_of(tmp_path, symbol, paint="paint", **ship):
    items = [("Steel", 500, 50, 5, symbol, 2), ("Paint", paint, 50, 5)]
    return plain_book(tmp_path / "book.xlsx", items, SHIP | ship, HEADINGS)


@pytest.mark.parametrize(
    ("symbol", "paint", "ship", "steel", "origin"),
    [
        ("hull", "paint", {}, 1000, "ship"),
        ("Casco", "pintura", {}, 1000, "ship"),
        ("hull", "paint", {"steel_weight": None}, 1000, "ship"),
        ("hull", "paint", {"steel_weight": 1500}, 1500, "ship"),
        ("hull", "paint(steel_weight=250)", {"steel_weight": 1500}, 250, "given"),
    ],
)
def test_paint_is_of_the_hull_unless_told_otherwise(tmp_path, symbol, paint, ship, steel, origin):
    book = book_of(tmp_path, symbol, paint, **ship)
    item = lightship.calculate(book, output=book).items[1]
    assert item.weight == pytest.approx(0.008 * steel)
    assert item.sources["weight"].workings[0].inputs[0].origin == origin
    assert pytest.approx(1000 + 0.008 * steel) in list(stored_values(book).values())


@pytest.mark.parametrize("ship", [{}, {"casco": 2}])
def test_only_an_item_stands_in(tmp_path, ship):
    with pytest.raises(lightship.InputError) as refusal:
        lightship.calculate(book_of(tmp_path, None, **ship))
    assert codes(refusal.value.findings) == ["missing_input"]
