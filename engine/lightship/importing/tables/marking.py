"""The layouts of the tables that the user has marked by their corners."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, takewhile

from lightship.importing.tables.answers import Marked
from lightship.importing.tables.heading_rows import composed
from lightship.importing.tables.headings import Heading
from lightship.importing.tables.layouts import Layout, title_over
from lightship.importing.tables.page import Page
from lightship.xlsx.addresses import Area

_MOST_HEADING_ROWS = 4
_WIDEST = 200


def with_marked(page: Page, found: list[Layout], every: tuple[Marked, ...]) -> list[Layout]:
    """The layouts that were found on a page, less what the marked ones cover; and the marked ones."""
    for marked in (own for own in every if own.place.meets(page.name, own.place.area)):
        area = marked.place.area
        met = [own for own in found if area.overlaps(own.page.on_sheet(own.area))]
        same = [own for own in met if own.page.on_sheet(own.area) == area and own.page.turned == marked.across]
        layout = replace(same[0], marked=marked) if same else _layout_of(page, marked, met)
        rests = [rest for own in met if not own.marked for rest in _outside(own, area)]
        found = [*(own for own in found if own not in met), *rests, *filter(None, [layout])]
        page.take([row for row in page.rows if area.top <= row <= area.bottom], area.left, area.right)
    return found


def _outside(layout: Layout, area: Area) -> Iterator[Layout]:
    """Its rows above that area, and those below, each as a table with its headings."""
    covered = layout.page.on_sheet(area)
    for is_covered, run in groupby(layout.rows, lambda row: covered.top <= row <= covered.bottom):
        if is_covered:
            continue
        rows = list(run)
        moved = {"top": rows[0], "heading_row": rows[0] - 1} if rows[0] > covered.bottom else {}
        yield replace(layout, rows=rows, headings=dict(layout.headings), **moved)  # type: ignore[arg-type]


def _layout_of(sheet: Page, marked: Marked, met: list[Layout]) -> Layout | None:
    """Its headings are its first rows of words; or those of a table that it is a part of; or the row above it."""
    page = Page(sheet.grid, turned=True) if marked.across else sheet
    area = page.on_sheet(marked.place.area)
    columns = list(range(area.left, min(area.right, area.left + _WIDEST) + 1))

    def words(row: int) -> list[str]:
        has_figures = any(page.is_number(row, column) for column in columns)
        return [] if has_figures else [text for column in columns if (text := page.text(row, column))]

    filled = list(page.below(area.top - 1, area.left, area.right, area.bottom))
    heads = [row for row in takewhile(words, filled) if len(words(row)) > 1][-_MOST_HEADING_ROWS:]
    repeated = [words(row) for row in heads]
    rows = [row for row in filled if row > max(heads, default=0) and words(row) not in repeated]
    if not rows:
        return None
    whole = next((own for own in met if own.page.turned == marked.across), None)
    if whole and not heads:
        headings = {column: whole.headings.get(column, Heading()) for column in columns}
    elif over := heads or [row for row in page.above(area.top, 1) if len(words(row)) > 1]:
        headings = composed(page, over, columns)
    else:
        headings = dict.fromkeys(columns, Heading())
    top = min(heads, default=rows[0])
    title = title_over(page, top, area.left, area.right)
    return Layout(page, top, max(heads, default=top - 1), headings, rows, title, marked=marked)
