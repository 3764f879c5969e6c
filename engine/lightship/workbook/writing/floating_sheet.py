"""The Floating sheet. Its figures need the engine, so it is struck out as soon as any input changes."""

from __future__ import annotations

from itertools import zip_longest

from lightship.language import say
from lightship.ship.flotation import Floating
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.status import STATUS_ROW, write_status
from lightship.workbook.writing.terms import words
from lightship.xlsx.addresses import Area
from lightship.xlsx.charts import PALETTE, Chart, Series

_CURVES = ("x", "weight", "buoyancy", "shear", "bending")
_CHART_ROWS = 17


def write_floating(page: OwnPage, floating: Floating | None, unchanged: str) -> list[Chart]:
    page.row, charts = STATUS_ROW + 2, []
    for remark in floating.remarks if floating else [say("floating.no_data")]:
        page.paragraph(remark)
    if floating:
        names, rows = floating.table()
        page.row += 1
        page.headings("", *names)
        for label, values in rows:
            figures = ("–" if own is None else own for own in values)
            page.line([label, *figures], looks.LABEL, looks.FIGURE if "(m)" in label else looks.MOMENT)
        for statement in floating.statements():
            page.paragraph(statement, looks.CAUTION)
        charts = _write_curves(page, floating) if floating.worst else []
    write_status(page, f'IF({unchanged},"",{words("run_calc")})')
    return charts


def _write_curves(page: OwnPage, floating: Floating) -> list[Chart]:
    """Under the charts, each condition has a block of rows."""
    top, firsts = page.row + 1, {}
    page.row = top + 3 * _CHART_ROWS
    for number, own in enumerate(floating.conditions):
        if own.beam:
            page.section(own.name)
            firsts[number] = page.headings(*(say(f"floating.curve_{key}") for key in _CURVES)) + 1
            for row in zip_longest(*(getattr(own.beam, key) for key in _CURVES)):
                page.line(row, looks.MOMENT)
            count = len(own.beam.x)

    def series(name: str, number: int, key: str, colour: int) -> Series:
        x, y = (Area(firsts[number], n, firsts[number] + count - 1, n) for n in (1, _CURVES.index(key) + 1))
        return Series(name, page.sheet, x, y, PALETTE[colour % len(PALETTE)])

    assert floating.worst
    worst = floating.conditions.index(floating.worst)
    loads = [series(say(f"floating.curve_{key}"), worst, key, n) for n, key in enumerate(_CURVES[1:3])]
    drawn = [(say("floating.loads_of", name=floating.worst.name), loads, "t/m")]
    for key, unit in (("shear", "t"), ("bending", "t·m")):
        drawn.append(
            (say(f"floating.curve_{key}"), [series(floating.conditions[n].name, n, key, n) for n in firsts], unit)
        )
    places = (Area(row, 1, row + _CHART_ROWS - 2, len(page.kind.widths)) for row in range(top, page.row, _CHART_ROWS))
    return [
        Chart("line", title, tuple(lines), place, say("sheets.x_axis"), unit)
        for (title, lines, unit), place in zip(drawn, places, strict=False)
    ]
