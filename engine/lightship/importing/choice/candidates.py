"""One way of reading a file's lightship, and the facts about it that the score goes by."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from lightship.core.mass import Mass
from lightship.importing.choice.counting import Count, ItemCounter
from lightship.importing.choice.loads import find_load_rows
from lightship.importing.choice.naming import NAMES_SAMPLED, called_lightship
from lightship.importing.sums.links import Links
from lightship.importing.sums.statements import attach_written_centres
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.model import Line, Table
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import (
    Standing,
    group_named,
    groups_mentioned,
    is_ship_part,
    label_of,
    may_be_lightship,
    standing_of,
)

SAME_WEIGHT = 1e-3  # two figures this near are one weight, rounded in two ways
COARSEST_ROUNDING = 0.01
_MOST_STRAYS = 0.25  # of the weight of a group's list, in rows that sound like another group
_HULL_AND_ENGINE = {"steel", "machinery"}


class Evidence:
    """What is known of the whole file. `has_other_figures` says that it is more than weights and particulars."""

    def __init__(self, links: Links, length: float, has_other_figures: bool):
        self.links, self.length, self.has_other_figures = links, length, has_other_figures
        self.called = called_lightship(links)
        self.loads = find_load_rows(links, self.called)
        self.counter = ItemCounter(links, length)
        for tally in (own for own in links.loose.values() if own.line and not own.line.table):
            if tally.line and (tally in self.called or groups_mentioned(" ".join(tally.line.captions[:4]))):
                attach_written_centres(tally)

    def candidate(self, tally: Tally) -> Candidate | None:
        """None if it has no weight."""
        root = tally.original
        witnesses = tuple(own for own in dict.fromkeys((root, *self.counter.repeats(root), tally)) if own.line)
        count = self.counter.count(root)
        if witnesses and any(item.factor < 0 for item in count.items):  # such as displacement less deadweight
            count = self.counter.count(witnesses[0])
        mass = count.mass(self.length)
        return Candidate(self, root, count, mass, witnesses) if count.items and mass.weight > 0 else None

    def together(self, tallies: list[Tally]) -> Candidate | None:
        return self.candidate(Tally.joining(tallies)) if tallies else None


@dataclass(eq=False, frozen=True)
class Candidate:
    file: Evidence
    tally: Tally
    count: Count
    mass: Mass
    witnesses: tuple[Tally, ...]  # the cells that show its weight: its own total, and those that repeat it
    twins: tuple[Candidate, ...] = ()  # other readings that give the same weight
    unamended: Candidate | None = None  # what it was before the user's answers on its rows

    @property
    def weight(self) -> float:
        return self.mass.weight

    @cached_property
    def reach(self) -> set[Tally]:
        return set(self.tally.reach())

    @cached_property
    def tables(self) -> list[Table]:
        """Those of its items, and the summaries that they count through."""
        lines = [*(item.line for item in self.count.items), *self.count.summaries]
        own = {line.table for line in (*lines, *(tally.line for tally in self.tally.walk())) if line}
        return [table for table in self.file.links.structures if table in own]

    @property
    def line(self) -> Line:
        return next((tally.line for tally in self.witnesses if tally.line), self.count.items[0].line)

    @property
    def place(self) -> str:
        line = self.line
        return line.table.place if not self.witnesses and line.table else line.cell("weight")

    @cached_property
    def chain(self) -> list[Tally]:
        """The sums under it that lack only its margins."""
        found, tally = list[Tally](), self.tally
        while tally.source or (len(parts := without_margins(tally)) == 1 and tally.times == 1):
            found.append(tally := tally.source or parts[0])
        return found

    @cached_property
    def totals(self) -> list[Tally]:
        """The cells that show its weight, with those that call it the lightship first."""
        repeated = (own for twin in self.twins for own in twin.names)
        return sorted((*self.witnesses, *repeated), key=lambda own: own not in self.file.called)

    @cached_property
    def names(self) -> list[Tally]:
        """The cells that call it the lightship, with or without its margin."""
        return [tally for tally in (*self.totals, *self.chain) if tally in self.file.called]

    @cached_property
    def _bare(self) -> float:
        return sum(item.line.weight * item.factor for item in self.count.items)

    @cached_property
    def figures(self) -> list[float]:
        """Its weight as the file shows it and as it should be, with and without margins."""
        return [self.weight, self._bare, *{tally.shown for tally in (self.tally, *self.chain, *self.witnesses)}]

    def agrees_with(self, other: Candidate) -> bool:
        """A lone figure may copy a wrong total. Two lists are two answers unless their items agree."""
        step = min(other.line.figures["weight"].own_step, COARSEST_ROUNDING * other.weight)
        room = max(SAME_WEIGHT * other.weight, step)
        are_lists = self.is_itemised and other.is_itemised
        ours = (
            [self.weight, self._bare, *(own.shown for own in self.chain if own.agrees)] if are_lists else self.figures
        )
        return any(abs(own - other.weight) <= room for own in ours)

    @cached_property
    def standing(self) -> Standing:
        lines = [tally.line for tally in self.names or self.witnesses[:1] if tally.line]
        if not lines:
            return standing_of(*self.count.items[0].line.captions[3:])
        # A sheet called "Checks" that repeats the result does not make it a mere check, so its name is ignored.
        pages = {table.page for table in self.tables} or {line.page for line in lines}
        return max(standing_of(*line.captions[: None if line.page in pages else -1]) for line in lines)

    @property
    def is_current(self) -> bool:
        return self.standing >= Standing.UNSAID

    @property
    def is_itemised(self) -> bool:
        return len(self.count.items) > 1

    @cached_property
    def axes(self) -> set[str]:
        return {axis for item in self.count.items[:NAMES_SAMPLED] for axis in item.places} - {"tcg"}

    @cached_property
    def words(self) -> list[str]:
        """The names of its rows and of their headings, from the top down."""
        lines = [tally.line for tally in islice(self.tally.reach(), 2 * NAMES_SAMPLED) if tally.line]
        texts = (text for line in lines for text in (line.name, line.section, line.group, *line.context[2:3]))
        return list(dict.fromkeys(filter(None, texts)))

    @cached_property
    def captions(self) -> list[str]:
        """The name of its total, and the titles of its tables and their sheets."""
        titles = (text for table in self.tables for text in (table.title, table.weight_heading, table.page.title))
        return [*(tally.name for tally in self.witnesses[:1]), *titles]

    @cached_property
    def groups(self) -> set[str]:
        """The main groups that any of its rows belongs to."""
        return {group for text in self.words for group in groups_mentioned(text)}

    @cached_property
    def has_main_groups(self) -> bool:
        """Whether it lists a ship's main groups by name, or has their parts under the lightship's title."""
        named = {group for text in self.words if group_named(text) for group in groups_mentioned(text)}
        titled = any(mentions(text, "row.lightship", "row.summary") for text in self.captions)
        spans_them = self.groups >= _HULL_AND_ENGINE and (titled or len(self.groups) > 2)
        return self.is_itemised and spans_them and (len(named) > 1 or titled or len(self.tables) > 1)

    @property
    def is_whole(self) -> bool:
        return bool(self.names) or self.has_main_groups

    @cached_property
    def only_group(self) -> str:
        """The main group that all of it belongs to, by its titles or else by its rows; or "" if there is none."""
        if self.is_whole or any(map(may_be_lightship, self.captions)):
            return ""
        totals = (tally.name for tally in (*self.witnesses[:1], *self.chain))
        named = {group for text in (*totals, *(table.title for table in self.tables)) if (group := group_named(text))}
        named = named if len(self.tables) == 1 or self.totals else set()
        titled = {group for text in self.captions for group in groups_mentioned(text)}
        rows = [(groups_mentioned(item.line.name), item.line.weight) for item in self.count.items[:NAMES_SAMPLED]]
        strays = sum(weight for groups, weight in rows if groups and groups.isdisjoint(titled))
        if len(named) == 1 or (len(titled) == 1 and strays <= _MOST_STRAYS * self.weight):
            return min(named or titled)
        is_told_by_rows = len(self.groups) == 1 and 2 * sum(bool(groups) for groups, _ in rows) > len(rows)
        return min(self.groups) if is_told_by_rows else ""

    @property
    def spans_the_ship(self) -> bool:
        """Whether its name, its title or its rows show it to be more than a part."""
        titled = {group for text in self.captions for group in groups_mentioned(text)}
        by_rows = self.groups >= _HULL_AND_ENGINE and len(titled) != 1
        return self.is_whole or by_rows or any(map(may_be_lightship, self.captions))

    @cached_property
    def is_of_a_ship(self) -> bool:
        """Whether its title, or a fair share of its names, is of things that ships are made of."""
        parts = sum(map(is_ship_part, self.words))
        titled = any(group_named(text) or mentions(text, "row.lightship") for text in (*self.captions, self.line.name))
        return titled or parts > 2 or 3 * parts > len(self.words)

    @cached_property
    def is_used(self) -> bool:
        """Whether a loading condition starts from it."""
        tables = {tally.line.table for own in (self, *self.twins) for tally in own.witnesses if tally.line}
        return any(table and not self.file.loads.isdisjoint(table.lines) for table in tables)


def without_margins(tally: Tally) -> list[Tally]:
    return [part for part in tally.parts if label_of(part.name) != "margin"]
