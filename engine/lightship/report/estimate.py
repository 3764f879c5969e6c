"""A calculated workbook, with the little that a report needs beyond its results."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from lightship.basics.files import StrPath
from lightship.checks import check_estimate
from lightship.core.weight_curve import Load
from lightship.language import translations
from lightship.report.template_words import own_words
from lightship.ship.evaluation import completed, evaluate
from lightship.ship.model import TITLE_SYMBOLS
from lightship.ship.results import Results, Source
from lightship.workbook.layout import InputTable
from lightship.workbook.own_parts import banner_cells
from lightship.workbook.reading.inputs import read_inputs
from lightship.xlsx.book import Book

NAME_SYMBOLS = TITLE_SYMBOLS["name"]


@dataclass(frozen=True)
class Estimate:
    results: Results
    file_name: str
    ship_name: str
    remarks: dict[str, list[str]]  # by sheet: what its author wrote above the headings
    derived: dict[str, Source]  # the particulars that a formula or a method gives
    loads: list[Load]  # each item's shape along the ship; empty when no item has an LCG


def read_estimate(book: Book, path: StrPath) -> Estimate:
    """Calculated afresh, so that a workbook changed since its last `calc` cannot give stale figures."""
    inputs = read_inputs(book)
    results = completed(evaluate(inputs.ship), check_estimate)
    title, remarks = "", {}
    for key, table in inputs.tables.items():
        own_title, remarks[key] = _words_above(table)
        title = own_title if key == "ship" else title
    named = (entry.value for symbol, entry in results.particulars.items() if symbol.lower() in NAME_SYMBOLS)
    name = next((value for value in named if isinstance(value, str)), title)
    name = name or (results.ship_type.title if results.ship_type else Path(path).stem)
    sources = {symbol: own.source for symbol, own in results.particulars.items() if symbol in results.symbols}
    derived = {symbol: source for symbol, source in sources.items() if source.kind in ("formula", "methods")}
    return Estimate(results, Path(path).name, name, remarks, derived, results.loads)


def _words_above(table: InputTable) -> tuple[str, list[str]]:
    """The title that follows the sheet's name, and any remarks, without the template's own instructions."""
    key = table.layout.key
    names = translations(f"layout.sheet_{key}")
    title, remarks = "", []
    for place in sorted(place for place in table.sheet.cells if place[0] < table.heading_row):
        cell = table.sheet.cells[place]
        if cell.formula is not None or not isinstance(cell.value, str) or place in banner_cells(table):
            continue
        text = cell.value.strip()
        name, _, rest = text.partition(":")
        if name in names:
            title = rest.strip()
        elif text := own_words(text):
            remarks.append(text)
    return title, remarks
