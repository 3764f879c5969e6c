"""Adding up each table in turn, and then following formulas and labels from one to another."""

from __future__ import annotations

from collections.abc import Sequence

from lightship.importing.sums.adding import structure_of
from lightship.importing.sums.cells import Cells
from lightship.importing.sums.links import Links
from lightship.importing.sums.tally import Structure, Tally
from lightship.importing.tables.model import Table
from lightship.importing.tables.page import Page


def relate(pages: list[Page], tables: Sequence[Table]) -> Links:
    cells = Cells(pages, tables)
    structures: dict[Table, Structure] = {}
    earlier: dict[Page, list[Tally]] = {}  # a tally for each table above, since a total may take those in too
    for table in tables:
        above = earlier.get(table.page, [])
        structures[table] = structure = structure_of(table.lines, table.centres, above, cells)
        tops = structure.tops
        whole = tops if len(tops) == 1 and tops[0].parts else [Tally.over(tops)] if tops else []
        earlier[table.page] = above[: len(above) - structure.carried] + whole
        _release_strays(table, structure)
    return Links(structures, cells)


def _release_strays(table: Table, structure: Structure) -> None:
    """Rows within a table's columns that turn out not to be part of it are open to other readings."""
    tallies = [tally for top in (*structure.tops, *structure.asides) for tally in top.walk()]
    own = {line.row for tally in tallies for line in tally.own_lines}
    own |= {line.row for tally in structure.sums for _, _, line in tally.centres}
    layout, page = table.layout, table.page
    strays = [row for row in layout.rows if row not in own and table.area.top <= row <= table.area.bottom]
    if page.released:
        page.released -= {(row, column) for row in own for column in layout.headings}
    page.released |= {(row, column) for row in strays for column in layout.headings}
