"""Choosing the lightship: as the user says, or else the reading with the best score."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from lightship.basics.findings import InputError, error
from lightship.basics.spelling import excerpt
from lightship.importing.choice.amending import Amender
from lightship.importing.choice.candidates import Candidate, Evidence
from lightship.importing.choice.proposals import lists_together, propose
from lightship.importing.choice.score import CLEAR_LEAD, ENOUGH, score
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options
from lightship.vocabulary.labels import label_of
from lightship.xlsx.addresses import Area


@dataclass(frozen=True)
class Choice:
    chosen: Candidate | None
    rivals: list[Candidate] = field(default_factory=list)  # the readings that it has no clear lead over
    others: list[Candidate] = field(default_factory=list)  # the rest, the best first
    told: bool = False  # the user chose it
    is_amended: bool = False  # the user has said what some rows or columns are


def choose(file: Evidence, tables: list[Table], options: Options) -> Choice:
    choice = replace(_chosen(file, options), is_amended=bool(options.rows or options.changes or options.marked))
    if not (options.rows or options.changes):
        return choice
    amended = Amender(file, tables, options).amended
    rivals, others = (list(filter(None, map(amended, own))) for own in (choice.rivals, choice.others))
    return replace(
        choice, chosen=amended(choice.chosen), rivals=rivals, others=others, told=choice.told or not choice.chosen
    )


def _chosen(file: Evidence, options: Options) -> Choice:
    if options.total:
        return Choice(_at_cell(options.total, file), told=True)
    proposed = propose(file)
    if options.tables:
        return Choice(_of_every_table(proposed, file), told=True)
    together = lists_together([own for own in proposed if score(own) >= ENOUGH], file)
    added = [own for own in proposed if together and own.tally in together.reach and not own.is_whole]
    readings = _merged([*filter(None, [together]), *(own for own in proposed if own not in added)])
    scores = {own: score(own, readings) for own in readings}
    ranked = sorted(readings, key=lambda own: (scores[own], len(own.count.items)), reverse=True)
    if not ranked or scores[ranked[0]] < ENOUGH:
        return Choice(ranked[0], told=True) if ranked and options.area else Choice(None, others=ranked)
    best, *rest = ranked
    rivals = [own for own in rest if scores[own] >= ENOUGH and scores[best] - scores[own] < CLEAR_LEAD]
    return Choice(best, rivals, added + [own for own in rest if own not in rivals])


def _merged(readings: list[Candidate]) -> list[Candidate]:
    """Readings that give one answer are one: the fullest, with the others as its twins. A margin makes it fuller."""
    merged: list[Candidate] = []
    for own in sorted(readings, key=_fullness, reverse=True):
        for n, other in enumerate(merged):
            if other.agrees_with(own):
                merged[n] = replace(other, twins=(*other.twins, own))
                break
            if own.names and own.is_current and own.agrees_with(other):
                merged[n] = replace(own, twins=(other,))
                break
        else:
            merged.append(own)
    return merged


def _fullness(own: Candidate) -> tuple[bool, bool, int, int]:
    is_shifted = any(tally.margin and tally.margin.shifts for tally in (own.tally, *own.chain))
    return own.is_itemised, is_shifted and own.is_current, score(own), len(own.count.items)


def _at_cell(address: str, file: Evidence) -> Candidate:
    sheet, _, cell = address.rpartition("!")
    grids = [grid for grid in file.links.cells.pages if sheet.strip("'").lower() in ("", grid.name.lower())]
    cells = [(grid, *Area.parse(cell)[:2]) for grid in grids]
    known = (tally for tally in file.links.tallies if tally.line and tally.line.key() in cells)
    tally = next(known, None) or next(filter(None, map(file.links.tally_at, cells)), None)
    if not tally or not (candidate := file.candidate(tally)):
        raise InputError(error("importing.bad_option__total", text=excerpt(address)))
    return candidate


def _of_every_table(proposed: list[Candidate], file: Evidence) -> Candidate | None:
    """The sum of the tables that the user has chosen. None is left out on suspicion, and nothing else is let in."""
    own = [candidate for candidate in proposed if candidate.tables and _is_just_its_tables(candidate)]
    lists = _without_overlap([candidate for candidate in own if candidate.is_itemised or not candidate.names])
    covered = {table for candidate in own for table in candidate.tables}
    others = [entry for table, entry in file.links.structures.items() if table not in covered]
    wholes = [entry.whole for entry in others if not own or file.loads.isdisjoint(entry.items)]
    return file.together([candidate.tally for candidate in lists or own[:1]] + wholes)


def _without_overlap(candidates: list[Candidate]) -> list[Candidate]:
    """In their order. Of two that share an item, the fuller stays."""
    kept, taken = set[Candidate](), set[Line]()
    for candidate in sorted(candidates, key=lambda own: -len(own.count.items)):
        lines = {item.line for item in candidate.count.items}
        if taken.isdisjoint(lines):
            kept.add(candidate)
            taken |= lines
    return [candidate for candidate in candidates if candidate in kept]


def _is_just_its_tables(own: Candidate) -> bool:
    """A sum that stands beside the tables must add all their items, and nothing else but margins."""
    if own.tally.line and own.tally.line.table:
        return True
    others = (item.line for item in own.count.items if not item.line.table and "weight" not in item.line.derived)
    listed = {line for table in own.tables for line in own.file.links.structures[table].items if line.weight}
    is_complete = listed - own.file.loads <= {tally.line for tally in own.reach}
    return is_complete and all(label_of(line.name) == "margin" for line in others)
