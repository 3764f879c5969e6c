"""The Guide sheet: a few instructions, and the lists behind the drop-downs."""

from __future__ import annotations

from typing import Any

from lightship.language import current_language, say
from lightship.methods import CATALOGUE
from lightship.methods.accommodation_rates import RATES
from lightship.methods.catalogue import DOUBTFUL, Method
from lightship.methods.local_text import local_text
from lightship.methods.ship_types import SHIP_TYPES
from lightship.methods.spanish_names import local_name
from lightship.workbook.building.formats import Formats
from lightship.xlsx.addresses import sheet_prefix
from lightship.xlsx.fitting import lines_needed, row_height

_WIDTHS = (34, 46, 58, 22)
_STEPS = ("ship", "items", "calc", "live", "axes")


def write_paragraph(sheet: Any, row: int, columns: int, width: float, text: str, style: Any) -> None:
    """Rows count from 0 here, as in XlsxWriter."""
    sheet.merge_range(row, 0, row, columns - 1, "", style)
    sheet.write_string(row, 0, text, style)
    sheet.set_row(row, row_height(lines_needed(text, width)))


def _method_row(method: Method) -> tuple[str, ...]:
    return local_name(method.name), method.title, ", ".join(map(local_name, method.inputs)), method.evidence_text


def offered_methods() -> list[Method]:
    """Those in a drop-down. Doubtful methods are not offered; they work when typed."""
    fitting = (method for method in CATALOGUE.values() if method.unit == "t" or method.role in ("lcg", "vcg"))
    return [method for method in fitting if method.evidence != DOUBTFUL]


def _lists() -> dict[str, list[tuple[str, ...]]]:
    offered = offered_methods()
    weights = [method for method in offered if method.unit == "t"]
    payload = (say("template.name_payload"), say("sheets.by_payload"), "", "")
    areas = (say("template.name_areas"), say("template.section_areas"), local_text("rule"), "")
    rooms = (say("template.name_accommodation"), say("template.accommodation"), local_text("deck"), "")
    return {
        "weight": [*(_method_row(method) for method in weights if method.topic != "deadweight"), rooms],
        "load": [payload, *(_method_row(method) for method in weights if method.topic == "deadweight")],
        "lcg": [areas, *(_method_row(method) for method in offered if method.role == "lcg"), rooms],
        "vcg": [*(_method_row(method) for method in offered if method.role == "vcg"), rooms],
        "kind": [(rate.title, f"{rate.kg} {rate.unit}") for rate in RATES.values()],
        "ship_type": [
            (kind.name, kind.title) if current_language() == "en" else (kind.title, kind.name)
            for kind in SHIP_TYPES.values()
        ],
    }


def write_guide(sheet: Any, formats: Formats) -> dict[str, str]:
    """Returns, by column key, the range that holds its drop-down list."""
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    sheet.write_string(0, 0, say("template.guide_title"), formats.title)
    for row, step in enumerate(_STEPS, 1):
        write_paragraph(sheet, row, len(_WIDTHS), sum(_WIDTHS), say(f"template.step_{step}"), formats.paragraph)
    row = len(_STEPS) + 2
    for column, (word, style) in enumerate(
        {"input": formats.words, "assumed": formats.assumed, "result": formats.result}.items()
    ):
        sheet.write_string(row, column, say(f"template.key_{word}"), style)
    sheet.set_row(row, row_height(2))
    ranges = {}
    for key, entries in _lists().items():
        sheet.write_string(row + 2, 0, say(f"template.list_{key}"), formats.section)
        row += 3
        if len(entries[0]) == len(_WIDTHS):
            words = ("sheets.method", "layout.description", "template.inputs", "sheets.evidence")
            sheet.write_row(row, 0, [say(word) for word in words], formats.heading)
            row += 1
        ranges[key] = f"={sheet_prefix(sheet.name)}$A${row + 1}:$A${row + len(entries)}"
        for n, entry in enumerate(entries):
            sheet.write_row(row + n, 0, entry, formats.listed)
            sheet.set_row(row + n, row_height(max(map(lines_needed, entry, _WIDTHS))))
        row += len(entries) - 1
    return ranges
