"""Writing a table of designs as xlsx or CSV."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

from lightship.basics import csv_output
from lightship.language import knows, say
from lightship.studies.figures import GROUP_PREFIX
from lightship.workbook.writing.looks import NAVY
from lightship.xlsx.fitting import lines_needed, row_height

Record = Mapping[str, float | str | None]

_WIDEST = 70


def columns_of(records: Sequence[Record]) -> list[str]:
    """Every key, in the order of the fullest record; a failed design has fewer."""
    return list(dict.fromkeys(key for record in (max(records, key=len), *records) for key in record))


def heading(key: str) -> str:
    """A column's key in words, for people."""
    if key.startswith(GROUP_PREFIX):
        return f"{key.removeprefix(GROUP_PREFIX)} (t)"
    return say(f"studies.column_{key}") if knows(f"studies.column_{key}") else key


def csv_bytes(columns: list[str], records: Iterable[Record]) -> bytes:
    return csv_output.csv_bytes(chain([columns], ([record.get(key) for key in columns] for record in records)))


def add_chart_page(workbook: Any, chart: Any) -> None:
    chart.set_y_axis({"name": "t", "num_format": "0"})
    chart.set_size({"width": 1000, "height": 560})
    page = workbook.add_worksheet(say("studies.chart"))
    page.hide_gridlines(2)
    page.set_landscape()
    page.fit_to_pages(1, 1)
    page.write_string(0, 0, say("studies.snapshot"))
    page.insert_chart(2, 0, chart)


def xlsx_bytes(
    title: str,
    columns: list[str],
    records: Iterable[Record],
    label: Callable[[str], str] = str,
    decorate: Callable[[Any, Any, list[str]], None] | None = None,
    is_long: bool = False,
) -> bytes:
    """One sheet, headings in its first row. `decorate` gets XlsxWriter's workbook and sheet, and the keys."""
    import xlsxwriter

    buffer = io.BytesIO()
    workbook = xlsxwriter.Workbook(
        buffer, {"constant_memory" if is_long else "in_memory": True, "nan_inf_to_errors": True}
    )
    sheet = workbook.add_worksheet(title)
    top = workbook.add_format(
        {
            "bold": True,
            "font_color": "white",
            "bg_color": f"#{NAVY}",
            "text_wrap": True,
            "align": "center",
            "valign": "top",
        }
    )
    number = workbook.add_format({"num_format": "0.000", "valign": "top"})
    words = workbook.add_format({"text_wrap": True, "valign": "top"})
    widths, row = [max(14, *(len(word) + 3 for word in label(key).split())) for key in columns], 0
    sheet.set_row(0, row_height(3))
    for column, key in enumerate(columns):
        sheet.write_string(0, column, label(key), top)
    for row, record in enumerate(records, 1):
        texts = (text for text in record.values() if isinstance(text, str) and len(text) > _WIDEST / 2)
        if (lines := max((lines_needed(text, _WIDEST, size=11) for text in texts), default=1)) > 1:
            sheet.set_row(row, row_height(lines + 1))
        for column, key in enumerate(columns):
            value = record.get(key)
            if isinstance(value, str):
                sheet.write_string(row, column, value, words)
                widths[column] = max(widths[column], min(len(value) + 2, _WIDEST))
            elif value is not None:
                sheet.write_number(row, column, value, number)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, row, len(columns) - 1)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    if decorate:
        decorate(workbook, sheet, columns)
    workbook.close()
    return buffer.getvalue()
