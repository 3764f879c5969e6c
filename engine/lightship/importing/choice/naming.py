"""Which cells the file calls its lightship."""

from __future__ import annotations

from itertools import islice

from lightship.importing.sums.links import Links
from lightship.importing.sums.tally import Tally
from lightship.vocabulary.labels import (
    groups_mentioned,
    is_lightship,
    is_lightship_symbol,
    is_load,
    is_ship_part,
    may_be_lightship,
    sounds_like_load,
    unbracketed,
)

NAMES_SAMPLED = 200
_MOST_ADDED = 0.3  # to a lightship, by margins and alterations


def called_lightship(links: Links) -> set[Tally]:
    """Whatever its label says, a cell is not the lightship if it takes one off, or adds much to one."""
    called = {tally for tally in links.tallies if tally.shown > 0 and _is_called_so(tally, links)}
    called |= _ships_among_loads(links)
    taken_off = links.above(own for own in links.every if own.times < 0 and not called.isdisjoint(own.parts))
    outer = links.above(called, strictly=True)
    return {own for own in called - taken_off if own not in outer or not _adds_much(own, called)}


def _is_called_so(tally: Tally, links: Links) -> bool:
    """An item of a table must say so plainly, repeat a sum, or stand among loads: "Lightweight panels" is an item."""
    line = tally.line
    if line is None:
        return False
    is_worked_out = bool(line.figures["weight"].formula) and not (tally.parts or tally.source)
    if is_worked_out and is_lightship_symbol(unbracketed(line.name).strip()):
        return False  # Wr is also Watson's remainder of the machinery
    if tally.parts or not line.table or is_lightship(line.name):
        return may_be_lightship(line.name)
    if tally.source:
        return may_be_lightship(line.name) or (may_be_lightship(tally.original.name) and bool(tally.original.parts))
    others = links.structures[line.table].items[:NAMES_SAMPLED] if may_be_lightship(line.name) else []
    return any(is_load(other.name) for other in others)


def _ships_among_loads(links: Links) -> set[Tally]:
    """In a list of loads, a row that stands for the steel and the machinery is the ship, whatever its name."""
    found = set()
    for structure in links.structures.values():
        lines = structure.items[:NAMES_SAMPLED]
        linked = [own for line in lines if (own := links.rows.get(line)) and own.source and not is_ship_part(own.name)]
        for tally in linked if linked and sum(sounds_like_load(line.name) for line in lines) > 1 else ():
            names = [part.name for part in islice(tally.reach(), NAMES_SAMPLED)]
            groups = {group for name in names for group in groups_mentioned(name)}
            found |= {tally} if {"steel", "machinery"} <= groups and sum(map(is_load, names)) < 2 else set()
    return found


def _adds_much(tally: Tally, called: set[Tally]) -> bool:
    inner = (own.shown for own in tally.reach() if own in called and own is not tally)
    return tally.shown > (1 + _MOST_ADDED) * max(inner, default=tally.shown)
