"""``C2#`` stands for all the cells that the array formula in C2 fills."""

import pytest
import xlsxwriter

from lightship import calculate
from support.libreoffice import stored_values


@pytest.mark.parametrize(
    ("cells", "formula", "total", "shape"),
    [
        ("C2:C4", "5", 15, 31),
        ("C2:E3", "A1*2", 12, 23),
        ("C2:D4", "{1,2}", 9, 32),
        ("C2:E3", "A1:A2*10", 90, 23),
        ("C2:C3", "A1:A3", 3, 21),  # a result longer than its cells is cut short
        ("C2:C4", "A1:A3", 6, 31),
    ],
)
def test_a_result_is_spread_over_the_cells_of_its_array(tmp_path, cells, formula, total, shape):
    with xlsxwriter.Workbook(path := tmp_path / "book.xlsx") as book:
        book.add_worksheet("Ship").write_row("A1", ("Symbol", "Value"))
        items, mine = book.add_worksheet("Items"), book.add_worksheet("Mine")
        items.write_row("A1", ("Item", "Weight", "LCG", "VCG"))
        items.write_row("A2", ("All", "=SUM(_xlfn.ANCHORARRAY(Mine!C2))", 50, 5))
        mine.write_column("A1", (1, 2, 3))
        mine.write_array_formula(cells, f"{{={formula}}}")
        mine.write_formula("G1", "=10*ROWS(_xlfn.ANCHORARRAY(C2))+COLUMNS(_xlfn.ANCHORARRAY(C2))")
    assert calculate(path, output=path).lightship.weight == total
    stored = stored_values(path)
    assert (stored["Items!B2"], stored["Mine!G1"]) == (total, shape)
