"""A reading with the user's answers on single rows. Each answer changes its own row, and no other."""

from __future__ import annotations

from dataclasses import replace

from lightship.basics.findings import InputError, error
from lightship.importing.choice.candidates import Candidate, Evidence
from lightship.importing.choice.changing import with_changes
from lightship.importing.choice.counting import Count, Counted
from lightship.importing.sums.statements import attach_written_centres
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.answers import Place, RowKind
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options


class Amender:
    def __init__(self, file: Evidence, tables: list[Table], options: Options):
        """`tables` are all of the file's, even those that the user has not chosen."""
        self._file, self._tables, self._answers, self._changes = file, tables, options.rows, options.changes
        rows = (line for table in tables for line in table.lines if line.told == "item")
        self._wanted = [file.links.rows.get(line) or Tally.of(line) for line in rows]
        for place in (place for place, kind in options.rows if kind == "item"):
            self._wanted += [own for own in self._outside_tables(place) if self._kind(own.line) == "item"]

    def amended(self, reading: Candidate | None) -> Candidate | None:
        """The same reading, if the answers change nothing in it; None, if they leave it no weight."""
        before = reading.count if reading else Count()
        items = [self._without_margins_left_out(own) for own in before.items if self._kind(own.line) in (None, "item")]
        counted = {*before.summaries, *(item.line for item in items)}
        margins = {own.margin.line: own for own in self._file.links.every if own.margin}
        for tally in (own for own in self._wanted if own.line not in counted and own.line not in margins):
            if tally.line and tally.line.weight:
                counted.add(tally.line)
                items.append(self._beside(tally, items))
        for margin in (margins[own.line] for own in self._wanted if own.line in margins):
            under = {own.line for own in margin.reach()}
            lacking = [item for item in items if item.line in under and margin not in item.margins]
            items = [replace(own, margins=(margin, *own.margins)) if own in lacking else own for own in items]
        items, notes = with_changes(items, self._changes, self._file, self._tables)
        if items == before.items and not notes:
            return reading
        count = replace(before, items=items, findings=[*before.findings, *notes])
        if (mass := count.mass(self._file.length)).weight <= 0:
            return None
        if reading:
            return replace(reading, count=count, mass=mass, twins=(), unamended=reading)
        return Candidate(self._file, Tally.over([Tally.of(item.line) for item in items]), count, mass, ())

    def _kind(self, line: Line | None) -> RowKind | None:
        if not line or line.table:
            return line.told if line else None
        return next((kind for place, kind in reversed(self._answers) if line.lies_in(place)), None)

    def _outside_tables(self, place: Place) -> list[Tally]:
        """The labelled weight in that cell, unless the place is in a table."""
        links = self._file.links
        if any(line.lies_in(place) for table in self._tables for line in table.lines):
            return []
        grids = [grid for grid in links.cells.pages if place.meets(grid.name, place.area)]
        cells = [(grid, *at) for grid in grids for at in grid.values if place.area.holds(*at)]
        found = list(filter(None, map(links.tally_at, cells)))
        if not found:
            raise InputError(error("importing.bad_option__no_weight", text=str(place)))
        for tally in found:
            attach_written_centres(tally)
        return found

    def _without_margins_left_out(self, item: Counted) -> Counted:
        kept = tuple(own for own in item.margins if not (own.margin and self._kind(own.margin.line) == "none"))
        return item if kept == item.margins else replace(item, margins=kept)

    def _beside(self, tally: Tally, items: list[Counted]) -> Counted:
        """A row takes the margins of the nearest counted row of its table, but for any that stands above it."""
        own = Counted.of(tally)
        line, table = own.line, own.line.table
        own.places = {axis: (where, figure) for axis, figure, where in tally.centres} | own.places
        others = [item for item in items if table and item.line.table is table]
        if nearest := min(others, key=lambda item: abs(item.line.row - line.row), default=None):
            rows = ((margin, margin.margin.line) for margin in nearest.margins if margin.margin)
            own.margins = tuple(margin for margin, row in rows if row.table is not table or row.row > line.row)
        return own
