"""The sums of a file that could be its lightship. Each rule proposes some; `score` ranks them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from lightship.importing.choice.candidates import Candidate, Evidence, without_margins
from lightship.importing.sums.references import NEARLY
from lightship.importing.sums.tally import Structure, Tally, reached_from
from lightship.importing.tables.model import Table
from lightship.vocabulary import is_just, mentions, plain
from lightship.vocabulary.labels import (
    Standing,
    group_named,
    groups_mentioned,
    is_ship_part,
    label_of,
    speaks_of_loading,
    standing_of,
)

_MOST_PROPOSED = 400
_ROWS_SAMPLED, _PARTS_SAMPLED = 20, 60


def called_the_lightship(file: Evidence) -> Iterable[Tally]:
    """Lightship  1480   <- a total, a row of a loading condition, or a figure in a sentence"""
    return (tally for tally in file.links.tallies if tally in file.called)


def lightship_with_a_margin(file: Evidence) -> Iterable[Tally]:
    """Lightship  1480
    Margin       74
    Total      1554   <-
    """
    lightships = {tally.original for tally in file.called}
    sums = [tally for structure in file.links.structures.values() for tally in structure.sums]
    cells = [tally for tally in file.links.loose.values() if tally.source and _adds_only_margins(tally, lightships)]
    return [*(own for own in sums if _adds_only_margins(own, lightships)), *filter(_is_labelled_as_a_sum, cells)]


def table_less_its_loads(file: Evidence) -> Iterator[Tally]:
    """Steel    900   <-
    Engine   120   <-
    Cargo   2600
    """
    for table, structure in file.links.structures.items():
        parts = [part for top in structure.tops for part in _without_loads(top, file)]
        if parts and not _compares_estimates(table, structure):
            yield Tally.joining(parts)


def cell_that_adds_weights(file: Evidence) -> Iterable[Tally]:
    """Total weight  =Steel!B9+Machinery!B12+Outfit!B30"""
    return (tally for tally in file.links.loose.values() if tally.source and _is_labelled_as_a_sum(tally))


RULES_BY_NAME = (called_the_lightship, lightship_with_a_margin)
RULES_BY_ROWS = (table_less_its_loads, cell_that_adds_weights)  # these must have no load or lightship in them


def propose(file: Evidence) -> list[Candidate]:
    """Each proposed sum that no other takes in."""
    loads = (own for own in file.links.every if own.line in file.loads or _is_a_displacement(own))
    mixed = file.links.above([*loads, *(tally.original for tally in file.called)])
    tallies = [tally for rule in RULES_BY_NAME for tally in rule(file)]
    tallies += [tally for rule in RULES_BY_ROWS for tally in rule(file) if mixed.isdisjoint((tally, *tally.parts))]
    firsts = {tally.original: tally for tally in reversed(tallies)}
    # A quick first cut, since a chain of formulas may have thousands of links.
    outer = (own for own in firsts if own.line is None or standing_of(*own.line.captions) >= Standing.UNSAID)
    inner = set(reached_from(part for own in outer if own.line for part in own.parts))
    kept = [firsts[own] for own in dict.fromkeys(tally.original for tally in tallies) if own not in inner]
    found = list(filter(None, map(file.candidate, kept[:_MOST_PROPOSED])))
    return [own for own in found if not any(_takes_in(other, own) for other in found)]


def lists_together(likely: list[Candidate], file: Evidence) -> Candidate | None:
    """Steel (a table), Machinery (a table), Outfit (a table), and no total of them."""
    lists = [own for own in likely if own.is_current] or likely
    parts = [own for own in lists if not own.is_whole]
    if whole := next((own for own in lists if own.is_whole and own.is_itemised), None):
        parts = _with_further_lists(whole, parts)
    else:
        parts = [own for own in parts if own.is_of_a_ship or _is_laid_out_like(own, lists)] or parts
    kept: list[Candidate] = []
    for own in parts:
        if not any(other.agrees_with(own) or _is_version_of(own, other) for other in kept):
            kept.append(own)
    return file.together([own.tally for own in kept]) if len(kept) > 1 else None


def _with_further_lists(whole: Candidate, parts: list[Candidate]) -> list[Candidate]:
    """One table of the main groups that nothing calls the lightship may be only the first of several."""
    further = [own for own in parts if own.axes and own.is_of_a_ship and not _is_detail_of(own, whole)]
    return [] if whole.names or len(whole.tables) > 1 else [whole, *further]


def _takes_in(outer: Candidate, inner: Candidate) -> bool:
    if outer is inner or outer.standing < min(inner.standing, Standing.UNSAID):
        return False
    if inner.tally in outer.reach:
        return True
    if inner.names or outer.tally in inner.reach or outer.reach.isdisjoint(inner.reach):
        return False
    # Its rows may be taken in one by one, or by sections. Of two lists of the same rows, the fuller stays.
    rows = (tally for tally in inner.tally.walk() if not tally.parts)
    shared = sum(tally.shown for tally in rows if tally in outer.reach or tally.original in outer.reach)
    return shared > inner.tally.shown / 2 and (bool(outer.names) or len(outer.reach) > len(inner.reach))


def _without_loads(tally: Tally, file: Evidence) -> Iterator[Tally]:
    if file.loads.isdisjoint(tally.items):
        yield tally
    else:
        yield from (part for inner in tally.parts for part in _without_loads(inner, file))


def _is_a_displacement(tally: Tally) -> bool:
    """False for a total of the ship's own parts, which some call its displacement."""
    if not tally.line or label_of(tally.name) != "displacement":
        return False
    return not (tally.parts and all(is_ship_part(line.name) for line in tally.items[:2]))


def _compares_estimates(table: Table, structure: Structure) -> bool:
    """Watson 910, Murray 880, Mean 895: several estimates of one weight are not to be added."""
    by_method = "name" in table.columns and table.layout.headings[table.columns["name"]].role == "method"
    names, aside = (line.name for line in table.lines[:_ROWS_SAMPLED]), ("item.steel", "row.value")
    averaged = any(is_just(name, "row.average", "standing.final", allowing=aside) for name in names)
    return (by_method or averaged) and not any(tally.agrees and tally.line for tally in structure.sums)


def _adds_only_margins(tally: Tally, lightships: set[Tally]) -> bool:
    while (tally := tally.original) not in lightships:
        if len(parts := without_margins(tally)) != 1 or tally.times != 1:
            return False
        tally = parts[0]
    return True


def _is_labelled_as_a_sum(tally: Tally) -> bool:
    """False for a scratch cell, and for one estimate less another."""
    assert tally.line
    name, root = tally.name, tally.original
    is_other = label_of(name) == "margin" or speaks_of_loading(name) or mentions(name, "row.not_a_weight")
    if is_other or any(not 0 < part.times <= 2 for part in (root, *root.parts)):
        return False
    lines = [part.line for part in islice(tally.reach(), _PARTS_SAMPLED) if part.line]
    if not any(line.table for line in lines):
        groups = {group for line in lines for text in line.captions[:4] for group in groups_mentioned(text)}
        return {"steel", "machinery"} <= groups and any(line.figures["weight"].unit for line in lines)
    has_margin = any(mentions(text, "row.margin") for text in tally.line.captions[:3])
    says_so = has_margin or label_of(name) or mentions(name, "heading.weight") or is_ship_part(name)
    return bool(says_so) or not (tally.line.figures["weight"].formula and root.margin)


def _is_detail_of(part: Candidate, whole: Candidate) -> bool:
    groups = {group_named(text) for text in (*part.captions, part.line.name)} - {""}
    is_listed = not groups.isdisjoint(group_named(item.line.name) for item in whole.count.items)
    return is_listed or not part.file.links.workings.isdisjoint(part.tally.walk())


def _is_laid_out_like(own: Candidate, others: list[Candidate]) -> bool:
    """A table whose words we lack belongs with the lists of a ship's parts that have the same columns."""
    known = [table.columns for other in others if other.is_of_a_ship for table in other.tables]
    return any(table.columns in known for table in own.tables)


def _is_version_of(own: Candidate, other: Candidate) -> bool:
    """Whether most rows have the same names, and the same centres or weights. Two decks may share names alone."""
    theirs = {plain(item.line.name): item.line for item in other.count.items if plain(item.line.name)}
    pairs = [(item.line, theirs[name]) for item in own.count.items if (name := plain(item.line.name)) in theirs]
    if len(pairs) < max(2, 0.7 * len(own.count.items), 0.5 * len(theirs)):
        return False
    if not (own.axes and other.axes):
        return 2 * sum(abs(a.weight - b.weight) <= NEARLY * abs(a.weight) for a, b in pairs) > len(pairs)
    in_place = sum(all(a.value(axis) == b.value(axis) for axis in ("lcg", "tcg", "vcg")) for a, b in pairs)
    return 2 * in_place > len(pairs) or any(group_named(a.name) == "steel" for a, _ in pairs)
