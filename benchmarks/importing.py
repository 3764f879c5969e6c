"""Whether reading a file takes time in step with its size: ``python benchmarks/importing.py``.

Each shape is read at a usual size and at ten times that. No formula has a stored value, so all are worked out.
"""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import openpyxl

from lightship.api.checking import check_file
from lightship.importing.tables.options import Options

Sheets = dict[str, list[Sequence[object]]]
HEADINGS = ("Item", "Weight (t)", "LCG (m)", "VCG (m)")
PARTS = ("Hull steel", "Main engine", "Outfit", "Paint", "Piping", "Anchors", "Joinery", "Cables")


def weights(copy_of: str = "") -> list[Sequence[object]]:
    rows = [(name, f"={copy_of}!B{n}" if copy_of else 90.5 - 9 * n, 5 * n, n / 2) for n, name in enumerate(PARTS, 2)]
    return [HEADINGS, *rows, ("Lightship", f"=SUM(B2:B{len(PARTS) + 1})")]


def chain(size: int) -> Sheets:
    return {
        "Weights": weights(),
        "Steps": [("Weight", "=Weights!B2"), *(("Weight", f"=B{n}+0.5") for n in range(1, size))],
    }


def backward_chain(size: int) -> Sheets:
    return {"Weights": weights(), "Steps": [*(("Step", f"=B{n + 1}+0.5") for n in range(1, size)), ("Step", 1)]}


def shared_precedents(size: int) -> Sheets:
    turns = [("Steel", f"=0.7*B{n}+0.7*D{n}", "Outfit", f"=B{n}+D{n}-0.9*B{n}") for n in range(1, size)]
    return {"Weights": weights(), "Spiral": [("Steel", "=Weights!B2", "Outfit", "=Weights!B4"), *turns]}


def sheets_that_copy_each_other(size: int) -> Sheets:
    return {f"Stage{n}": weights(f"Stage{n - 1}" if n else "") for n in range(size)}


def long_report(size: int) -> str:
    prose = "The weight of this part was found from the maker's catalogue, which gives {} t for each unit.\n" * 20
    table = "\n".join(["\t".join(HEADINGS), *(f"{name}\t{{0}}.{n}\t{5 * n}\t{n}" for n, name in enumerate(PARTS, 1))])
    return "".join(f"\n{n}. Chapter\n{prose.format(*range(1, 21))}\n{table.format(n)}\n" for n in range(1, size + 1))


def long_list(size: int) -> str:
    return "\n".join([",".join(HEADINGS), *(f"Part {n},{1 + n % 97 / 10},{n % 120},{n % 11}" for n in range(size))])


SHAPES: dict[Callable[[int], Sheets | str], int] = {
    chain: 500,
    backward_chain: 500,
    shared_precedents: 30,
    sheets_that_copy_each_other: 10,
    long_report: 15,
    long_list: 4000,
}


def seconds(content: Sheets | str, folder: Path) -> float:
    path = folder / ("file.txt" if isinstance(content, str) else "file.xlsx")
    if isinstance(content, str):
        path.write_text(content)
    else:
        book = openpyxl.Workbook(write_only=True)
        for name, rows in content.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(path)
    start = time.process_time()
    check_file(path, Options())
    return time.process_time() - start


if __name__ == "__main__":
    print("| Shape | Size | Seconds | At ten times | Ratio |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        seconds(chain(5), Path(scratch))  # which loads the vocabulary
        for shape, size in SHAPES.items():
            if shape.__name__ in sys.argv[1:] or not sys.argv[1:]:
                usual, large = (seconds(shape(own), Path(scratch)) for own in (size, 10 * size))
                name = shape.__name__.replace("_", " ").capitalize()
                print(f"| {name} | {size} | {usual:.2f} | {large:.2f} | {large / usual:.0f} |", flush=True)
