"""Tables whose items stand across a row, with Weight, LCG and VCG down the side."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.importing.tables.headings import FIGURE_ROLES, read_heading
from lightship.importing.tables.layouts import Layout, find_layouts, title_over
from lightship.importing.tables.page import Page
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import is_ship_part
from lightship.xlsx.addresses import Area

_MOST_ROWS = 15  # of figures, on either side of the weights


def layouts_across(page: Page) -> Iterator[Layout]:
    """Each is on a page of its own, turned so that it reads like any other."""
    for row, column, text in page.free_texts():
        if page.is_number(row, column + 2) and mentions(text, "heading.weight") and read_heading(text).role == "weight":
            area = _extent(page, row, column)
            if area and not any(at in page.taken for at in area.positions()):
                for layout in find_layouts(Page(page.grid, area, turned=True)):
                    layout.title = title_over(page, area.top, area.left, area.right)
                    page.take(list(range(area.top, area.bottom + 1)), area.left, area.right)
                    yield layout


def _extent(page: Page, row: int, column: int) -> Area | None:
    def role(n: int) -> str:
        return read_heading(page.text(n, column)).role if page.is_number(n, column + 2) else ""

    top = bottom = row
    while row - top < _MOST_ROWS and role(top - 1) in (*FIGURE_ROLES, "qty"):
        top -= 1
    while bottom - row < _MOST_ROWS and role(bottom + 1) in (*FIGURE_ROLES, "qty"):
        bottom += 1
    right = column + 2
    while page.is_number(row, right + 1):
        right += 1
    names = [page.text(top - 1, n) for n in range(column + 1, right + 1)]
    parts = sum(map(is_ship_part, names)) > 1
    placed = any(role(n) in ("lcg", "vcg") for n in range(top, bottom + 1))
    versions = mentions(page.text(row, column), "row.lightship") or any(mentions(n, "row.margin") for n in names[:2])
    named = sum(map(bool, names)) >= max(len(names) - 1, 2)
    return Area(top - 1, column, bottom, right) if named and (parts or (placed and not versions)) else None
