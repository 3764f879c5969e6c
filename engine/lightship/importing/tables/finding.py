"""Finding all that a file's sheets hold: weight tables, area curves and particulars."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from lightship.basics.findings import Finding, InputError, error, note, warning
from lightship.basics.spelling import excerpt
from lightship.importing.formats.grid import Grid
from lightship.importing.tables.across import layouts_across
from lightship.importing.tables.areas import Curve, find_curves
from lightship.importing.tables.blocks import (
    block_layouts,
    has_arithmetic,
    proves_weights,
    resembles_weights,
    unread_blocks,
)
from lightship.importing.tables.layouts import Layout, find_layouts
from lightship.importing.tables.marking import with_marked
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options, given_by
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import (
    Given,
    find_frame_spacing,
    find_particulars,
    find_ship_type_named,
    settled,
)
from lightship.importing.tables.reader import TableReader
from lightship.vocabulary.labels import is_ship_part
from lightship.xlsx.addresses import Area

# Each yields the layouts that it finds on a page, and takes their cells so that the later ones pass over them.
LAYOUT_FINDERS: tuple[Callable[[Page], Iterable[Layout]], ...] = (layouts_across, find_layouts)
MAX_TABLES = 200
_MOST_BLOCKS = 200
_A_FEW_FIGURES = 12  # beside a single table: scratch work, and no other part of a design


@dataclass
class Found:
    pages: list[Page]
    tables: list[Table] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)
    particulars: dict[str, Given] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def has_other_figures(self) -> bool:
        loose = (page.is_unread(row, n) for page in self.pages for row, cells in page.rows.items() for n in cells)
        return sum(loose) > _A_FEW_FIGURES

    def unread(self) -> list[Finding]:
        """The figures that nothing has claimed."""
        findings = []
        for page in self.pages:
            left: list[str] = []
            for n, block in enumerate(unread_blocks(page)):
                layouts = block_layouts(page, block) if block.size > 1 and n < _MOST_BLOCKS else []
                findings += [self._unread_table(layout) for layout in layouts if resembles_weights(layout)]
                left += [page.range_text(layout.area) for layout in layouts if not resembles_weights(layout)]
                left += [] if layouts else [page.range_text(block)]
            if left:
                cell = f"{page.name}!{left[0].partition(':')[0]}"
                findings.append(note("importing.unread_cells", cell, ranges=excerpt(", ".join(left), 200)))
        return findings

    def _unread_table(self, layout: Layout) -> Finding:
        page, place = layout.page, layout.page.range_text(layout.area)
        parts = sum(is_ship_part(page.text(row, layout.left)) for row in layout.rows[:20])
        is_of_other_things = any(own.text for own in layout.headings.values()) and not layout.having("weight")
        remark = (
            warning if parts > 1 and not is_of_other_things and (has_arithmetic(layout) or not self.tables) else note
        )
        return remark("importing.unread_table", f"{page.name}!{place}", sheet=page.name, range=place)


def find_tables(
    grids: list[Grid], wanted: list[Grid], options: Options, totals_that_hold: Callable[[list[Line]], int]
) -> Found:
    told, pages = given_by(options.settings), [Page(grid, options.area) for grid in wanted]
    found = Found(pages, curves=[curve for page in pages for curve in find_curves(page, options.decimal)])
    layouts = [own for page in pages for own in _layouts_on(page, options)]
    if len(layouts) > MAX_TABLES:
        raise InputError(error("importing.too_large__tables", limit=MAX_TABLES))
    # Particulars come from the whole file, whichever part of it is being imported.
    whole = {page.grid: page for page in pages if not options.area}
    everywhere = [whole.get(grid) or _without_tables(grid) for grid in grids if not grid.hidden or grid in wanted]
    reader = TableReader(options, find_frame_spacing(told, everywhere, options.decimal), totals_that_hold)
    for layout in layouts:
        if not reader.read(layout) and not layout.marked:
            layout.page.taken -= {
                (row, column) for row in range(layout.top, layout.area.bottom + 1) for column in layout.headings
            }
    for table in reader.tables:
        _release_the_tail(table)
    given = [entry for page in everywhere for entry in find_particulars(page, options.decimal)]
    _read_blocks(pages, reader, options)
    titles = [table.title for table in reader.tables]
    given += filter(None, (find_ship_type_named(page, titles) for page in everywhere))
    found.particulars = settled(told + given, found.findings)
    order = {page.grid: n for n, page in enumerate(pages)}
    found.tables = sorted(
        reader.tables, key=lambda table: (order[table.page.grid], *table.page.cell(*table.area[:2])[1:])
    )
    return found


def _layouts_on(page: Page, options: Options) -> list[Layout]:
    found = [layout for find in LAYOUT_FINDERS for layout in find(page)] or _headed_outside(page, options.area)
    return with_marked(page, found, options.marked)


def _headed_outside(page: Page, area: Area | None) -> list[Layout]:
    """A range may leave out its table's headings."""
    found = []
    for layout in find_layouts(Page(page.grid)) if area else ():
        rows = [row for row in layout.rows if row in page.rows]
        headings = {n: heading for n, heading in layout.headings.items() if area and area.left <= n <= area.right}
        if rows and headings:
            found.append(Layout(page, rows[0], rows[0] - 1, headings, rows, layout.title))
            page.take(rows, found[-1].left, found[-1].right)
    return found


def _without_tables(grid: Grid) -> Page:
    page = Page(grid)
    find_layouts(page)
    return page


def _release_the_tail(table: Table) -> None:
    """Particulars may stand under a table's last row with a centre, in its own columns."""
    placed = [line.row for line in table.lines if line.has_centre]
    rows = [row for row in table.layout.rows if placed and placed[-1] < row <= table.area.bottom]
    table.page.released |= {(row, column) for row in rows for column in table.layout.headings}


def _read_blocks(pages: list[Page], reader: TableReader, options: Options) -> None:
    """Try the figures that no heading claimed."""
    alone = not reader.tables
    mapped = {entry.column for role, entry in options.columns.items() if role in ("weight", "unit_weight")}
    for page in pages:
        for block in unread_blocks(page)[:_MOST_BLOCKS]:
            for layout in block_layouts(page, block) if block.size > 1 or mapped else ():
                asked = bool(mapped & layout.headings.keys()) and (alone or resembles_weights(layout))
                if (asked or proves_weights(layout, alone)) and len(reader.tables) < MAX_TABLES and reader.read(layout):
                    page.take(list(range(layout.top, layout.area.bottom + 1)), layout.left, layout.right)
