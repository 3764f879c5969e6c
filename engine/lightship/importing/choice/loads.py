"""Telling what a ship carries from what it is made of. Each rule gives the rows of a table that are loads."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from lightship.importing.choice.naming import NAMES_SAMPLED
from lightship.importing.sums.links import Links
from lightship.importing.sums.tally import Tally, reached_from
from lightship.importing.tables.figures import spelled
from lightship.importing.tables.model import Line, Table
from lightship.vocabulary import mentions, plain
from lightship.vocabulary.labels import (
    group_named,
    is_lightship,
    is_load,
    is_ship_part,
    is_surely_load,
    label_of,
    sounds_like_load,
    speaks_of_loading,
)

_LIGHTEST, _DENSEST = 0.4, 1.1  # t/m³, from liquefied gas to sea water


@dataclass(frozen=True)
class Listing:
    """A table, with what the rules need to know of it."""

    table: Table
    sums: list[Tally]
    rows: list[Line]  # its items, but for any that is called the lightship
    has_lightship_row: bool
    lightship_totals: list[Tally]
    loads: int  # of its first rows, how many sound like loads
    parts: int  # and how many like parts of a ship

    @property
    def captions(self) -> tuple[str, ...]:
        return self.table.title, self.table.heading("name"), self.table.page.title

    @property
    def is_titled_as_loads(self) -> bool:
        return any(is_load(text) or (self.loads and speaks_of_loading(text)) for text in self.captions)


def list_of_loads(own: Listing) -> list[Line]:
    """Fuel, Fresh water, Cargo...: most rows are loads, or its title or total says so, and none is a main group."""
    count, is_filled = min(len(own.rows), NAMES_SAMPLED), _is_filled(own)
    if is_filled and sounds_like_load(own.table.title):
        return own.rows
    closes_as_a_part = any(is_ship_part(tally.name) and not sounds_like_load(tally.name) for tally in own.sums[-1:])
    if (
        closes_as_a_part
        or own.lightship_totals
        or any(map(group_named, (own.table.title, *(row.name for row in own.rows[:count]))))
    ):
        return []
    of_tanks = is_filled or any(mentions(text, "item.tank") and not is_ship_part(text) for text in own.captions)
    by_title = (own.is_titled_as_loads or of_tanks) and 2 * own.parts <= count
    by_total = any(is_load(tally.name) and len(tally.items) == len(own.rows) for tally in own.sums)
    by_rows = 2 * own.loads > count or (own.loads > 2 * own.parts and 4 * own.loads > count)
    has_deductions = any(tally.times < 0 for whole in own.sums for tally in whole.parts)
    is_condition = own.has_lightship_row and not has_deductions and (own.loads or not own.parts)
    return own.rows if by_title or by_total or by_rows or is_condition else []


def beside_a_lightship(own: Listing) -> Iterable[Line]:
    """Lightship 1480, Fuel 90, Nets 12: in a loading condition, all but the ship's own groups are loads."""
    is_condition = own.has_lightship_row and own.loads and not own.lightship_totals
    return (line for line in own.rows if is_condition and not group_named(line.name))


def named_as_a_load(own: Listing) -> Iterable[Line]:
    """Steel 900, Cargo 2600, Total 3500. Under "Displacement", a row need only sound like a load."""
    totals = (tally.name for tally in own.sums)
    is_loaded = own.is_titled_as_loads or any(
        label_of(name) == "displacement" or speaks_of_loading(name) for name in totals
    )
    return (line for line in own.rows if is_surely_load(line.name) or (is_loaded and sounds_like_load(line.name)))


def under_a_heading_of_loads(own: Listing) -> Iterator[Line]:
    """DEADWEIGHT, and then its rows; or any heading with only loads under it."""
    headed: dict[str, list[Line]] = defaultdict(list)
    for line in own.rows:
        headed[line.group or line.section].append(line)
    for heading, lines in (entry for entry in headed.items() if entry[0]):
        carried = sum(sounds_like_load(line.name) for line in lines[:NAMES_SAMPLED])
        if is_load(heading) or carried == len(lines) > 1 or (speaks_of_loading(heading) and carried):
            yield from (line for line in lines if not group_named(line.name))


def in_a_total_of_loads(own: Listing) -> Iterable[Line]:
    """The rows that a total called "Deadweight" adds."""
    return (line for tally in own.sums if is_load(tally.name) for line in tally.items if not is_lightship(line.name))


def after_the_lightship(own: Listing) -> list[Line]:
    """Steel, Engine, LIGHTSHIP, Nets, Salt, TOTAL: what follows the lightship on the way to the displacement."""
    within = {line for tally in own.lightship_totals for line in tally.items}
    after = [line for line in own.rows if line not in within] if within else []
    is_added = any(tally.line and len(tally.items) > len(within) for tally in own.sums)
    return after if is_added or any(sounds_like_load(line.name) for line in after) else []


RULES = (
    list_of_loads,
    beside_a_lightship,
    named_as_a_load,
    under_a_heading_of_loads,
    in_a_total_of_loads,
    after_the_lightship,
)


def find_load_rows(links: Links, called: set[Tally]) -> set[Line]:
    """The loads, and all that they are made up of elsewhere; but nothing that a lightship so called takes in."""
    listings = [_listing(table, links, called) for table in links.structures]
    loads = {line for listing in listings for rule in RULES for line in rule(listing)}
    labelled = (
        own for own in links.loose.values() if is_load(own.name) or (sounds_like_load(own.name) and not own.source)
    )
    loads |= {tally.line for tally in labelled if tally.line}
    # The terms of a difference, such as displacement less lightship, are other things than its result.
    differences = links.above(own for own in links.every if own.times < 0)
    sources = (own.source for own in links.tallies if own.line in loads and own.source and own not in differences)
    within = {own.line for own in reached_from(sources) if own.line and label_of(own.name) != "displacement"}
    light = {own.line for own in reached_from(called - differences)}
    listed = {line for listing in listings for line in list_of_loads(listing)}
    found = (loads | within) - light | listed
    return {line for line in found if line.told != "item"} | {line for line in links.rows if line.told == "load"}


def _listing(table: Table, links: Links, called: set[Tally]) -> Listing:
    structure = links.structures[table]
    rows = [line for line in structure.items if links.rows.get(line) not in called]
    names = [line.name for line in rows[:NAMES_SAMPLED]]
    loads, parts = sum(map(sounds_like_load, names)), sum(is_ship_part(n) and not sounds_like_load(n) for n in names)
    totals = [tally for tally in structure.sums if tally in called]
    return Listing(table, structure.sums, rows, len(rows) < len(structure.items), totals, loads, parts)


def _is_filled(own: Listing) -> bool:
    """Whether each weight is a volume at the density of a liquid or a cargo."""

    def fits(line: Line, column: int) -> bool:
        volume = spelled(line.page.value(line.row, column))
        return bool(volume and any(_LIGHTEST * v <= line.weight <= _DENSEST * v for v in volume.values.values()))

    volumes = (n for n, heading in own.table.layout.headings.items() if "m3" in plain(heading.text).split())
    return any(all(fits(line, column) for line in own.rows[:NAMES_SAMPLED]) for column in volumes)
