"""Choosing the lightship among the candidates, and saying how sure that is."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from lightship.findings import Finding, InputError, error
from lightship.importing.choice.candidates import Candidate, candidate_at, find_candidates
from lightship.importing.choice.counting import ItemCounter
from lightship.importing.sums.links import Links
from lightship.importing.sums.summaries import NEARLY, whole_of
from lightship.importing.tables.headings import WEIGHTS
from lightship.importing.tables.model import Line, Tally
from lightship.importing.tables.options import Options
from lightship.spelling import excerpt
from lightship.vocabulary import plain
from lightship.vocabulary.labels import Standing, group_named, is_lightship, label_of, may_be_lightship
from lightship.xlsx.addresses import Area

Doubt = Literal["", "chose", "added", "differs", "unsure", "partial", "past"]

_PART_OF_IT = 0.25  # tables further than this from a stated lightship are only some of it


@dataclass
class Choice:
    chosen: Candidate | None = None
    rivals: list[Candidate] = field(default_factory=list)  # what else the lightship could be
    doubt: Doubt = ""
    told: bool = False  # the user chose it
    findings: list[Finding] = field(default_factory=list)


class Chooser:
    def __init__(self, links: Links, counter: ItemCounter, length: float | None):
        self.links, self.counter, self.length = links, counter, length or 0.0
        self.findings: list[Finding] = []

    def choose(self, options: Options, has_other_figures: bool) -> Choice:
        """`has_other_figures` says that the file is more than its weight tables and particulars."""
        candidates = find_candidates(self.links, self.counter, self.length)
        if options.total:
            choice = Choice(self._at_cell(options.total), told=True)
        elif options.tables:
            choice = Choice(self._of_chosen_tables(candidates), told=True)
        else:
            choice = self._weigh(candidates, has_other_figures and not options.area)
            if choice.chosen and not choice.doubt and _runs_past_its_total(choice.chosen):
                choice.doubt = "past"
            if choice.chosen and not choice.doubt and has_other_figures and _may_not_be_weights(choice.chosen):
                choice.doubt = "unsure"
            choice.told = bool(options.area) and choice.doubt == "unsure"
        choice.findings = self.findings
        return choice

    def _at_cell(self, address: str) -> Candidate:
        sheet, _, cell = address.rpartition("!")
        at = Area.parse(cell)[:2]
        grids = [grid for grid in self.links.cells.pages if sheet.strip("'").lower() in ("", grid.name.lower())]
        known = (t for t in self.links.tallies for grid in grids if t.line and t.line.key() == (grid, *at))
        tally = next(known, None) or next(filter(None, (self.links.tally_at((grid, *at)) for grid in grids)), None)
        if not tally or not (candidate := candidate_at(tally, self.counter, self.length)):
            raise InputError(error("importing.bad_option__total", text=excerpt(address)))
        return candidate

    def _of_chosen_tables(self, candidates: list[Candidate]) -> Candidate | None:
        """Tables that the user has chosen are never left out on suspicion, and nothing else is let in."""
        own = [candidate for candidate in candidates if candidate.tables and _is_true_to_its_tables(candidate)]
        itemised = _without_overlap([candidate for candidate in own if candidate.is_itemised or not candidate.names])
        covered = {table for candidate in own for table in candidate.tables}
        others = [whole_of(t) for t in self.links.tables if t not in covered and (t.role != "deadweight" or not own)]
        return self._added([candidate.tally for candidate in itemised or own[:1]] + others)

    def _added(self, tallies: list[Tally]) -> Candidate | None:
        whole = tallies[0] if len(tallies) == 1 else Tally.over(tallies)
        return candidate_at(whole, self.counter, self.length) if tallies else None

    def _weigh(self, candidates: list[Candidate], has_other_figures: bool) -> Choice:
        wholes = _merged([own for own in candidates if own.names or (own.is_itemised and own.is_complete)])
        parts = [own for own in candidates if not any(own is whole or own in whole.twins for whole in wholes)]
        parts = [own for own in parts if self.links.workings.isdisjoint(own.tally.walk()) or not wholes]
        wholes = [own for own in wholes if own.standing > Standing.OTHER_SHIP or own.is_itemised]
        best = wholes[0] if wholes else None
        if best and best.is_itemised and best.standing >= Standing.UNSAID:
            return self._among_wholes(best, wholes[1:], parts)
        made = self._from_parts(parts, has_other_figures)
        if best is None:
            return made
        if made.chosen and made.chosen.agrees_with(best):
            made.chosen.witnesses += best.witnesses
            return Choice(made.chosen)
        if made.chosen and made.chosen.is_of_a_ship:
            is_near = abs(made.chosen.weight - best.weight) <= _PART_OF_IT * best.weight
            if best.standing < Standing.UNSAID and is_near:
                return made
            if is_near and not best.is_itemised:
                return Choice(made.chosen, [best, *made.rivals], "differs")
            if best.standing < Standing.UNSAID or (made.chosen.weight > best.weight and not best.is_used):
                return Choice(best, [made.chosen], "chose")
        return self._among_wholes(best, wholes[1:], [])

    def _among_wholes(self, best: Candidate, others: list[Candidate], parts: list[Candidate]) -> Choice:
        rivals = [other for other in others if not _is_dismissed(other, best)]
        if (
            best.tally.margin and not best.witnesses and not best.repeated
        ):  # under a lightship, a margin that no total takes in
            rivals += filter(None, (candidate_at(own, self.counter, self.length) for own in best.names[:1]))
        if rivals:
            return Choice(best, rivals, "chose" if any(rival.is_itemised for rival in rivals) else "differs")
        is_named = any(is_lightship(tally.name) or (tally.line and tally.line.table) for tally in best.names)
        if not best.is_itemised and (best.standing < Standing.UNSAID or not (is_named or _is_stated_in_tonnes(best))):
            return Choice(best, others, "unsure")
        if best.standing == Standing.OTHER_SHIP:
            return Choice(best, others, "unsure")
        # With no name and no table under it, a list of the main groups may be only the first of several lists.
        further = [own for own in parts if own.is_placed and own.is_of_a_ship and own.standing >= Standing.UNSAID]
        further = [own for own in further if not _is_detail_of(own, best) and not best.agrees_with(own)]
        if further and not best.names and len(best.tables) < 2:
            together = self._added([best.tally, *(own.tally for own in further)])
            return Choice(best, [together] if together else further, "chose")
        return Choice(best)

    def _from_parts(self, parts: list[Candidate], has_other_figures: bool) -> Choice:
        """No sum is the whole ship's, so the tables are added."""
        ours = [own for own in parts if own.standing >= Standing.UNSAID] or parts
        is_alone = len(ours) == 1 and not has_other_figures
        likely = [
            own for own in ours if _is_likely(own) or (not has_other_figures and (own.is_placed or own.is_of_a_ship))
        ]
        if not likely and not is_alone:
            return Choice(None, ours)
        kept: list[Candidate] = []
        for own in [own for own in likely if own.is_of_a_ship or _is_like(own, likely)] or likely or ours:
            first = next((other for other in kept if other.agrees_with(own) or _is_version_of(own, other)), None)
            if first is None:
                kept.append(own)
            elif first.agrees_with(own):
                first.twins.append(own)
        others = [own for own in parts if own not in kept and not any(own in other.twins for other in kept)]
        if len(kept) != 1:
            return Choice(self._added([own.tally for own in kept]), kept + others, "added" if kept else "")
        (only,) = kept
        if rivals := [own for own in others if own in likely]:
            return Choice(only, rivals, "chose")
        if not _is_plain(only) or (has_other_figures and not only.is_of_a_ship):
            return Choice(only, others, "unsure")
        is_one_group = not {"steel", "machinery"} <= only.groups
        return Choice(only, others, "partial" if is_one_group and (has_other_figures or not only.is_placed) else "")


def _without_overlap(candidates: list[Candidate]) -> list[Candidate]:
    """In their order. Of two that share an item, the fuller stays."""
    kept, taken = set[Candidate](), set[Line]()
    for candidate in sorted(candidates, key=lambda own: -len(own.count.items)):
        lines = {item.line for item in candidate.count.items}
        if taken.isdisjoint(lines):
            kept.add(candidate)
            taken |= lines
    return [candidate for candidate in candidates if candidate in kept]


def _is_true_to_its_tables(own: Candidate) -> bool:
    """A sum that stands beside them must add all their items, and nothing else but margins."""
    if own.tally.line and own.tally.line.table:
        return True
    lines = {item.line for item in own.count.items}
    others = (line for line in lines if not line.table and "weight" not in line.derived)
    listed = {line for table in own.tables for line in table.items if line.weight and not line.is_load}
    return all(label_of(line.name) == "margin" for line in others) and listed <= {tally.line for tally in own.reach}


def _merit(own: Candidate) -> tuple[bool, bool, bool, bool, bool, bool, int, int]:
    current = own.standing >= Standing.UNSAID
    is_final = own.standing == Standing.FINAL
    plainly = any(is_lightship(tally.name) for tally in own.names)
    return (
        current,
        own.is_itemised,
        is_final,
        own.is_used,
        bool(own.names),
        own.is_placed,
        len(own.count.items),
        plainly,
    )


def _merged(wholes: list[Candidate]) -> list[Candidate]:
    """The best first, each with the others of the same weight as its twins."""
    merged: list[Candidate] = []
    for own in sorted(wholes, key=lambda own: (own.is_itemised, *_merit(own)[3:]), reverse=True):
        first = next((other for other in merged if other.agrees_with(own)), None)
        lesser = next((other for other in merged if own.names and own.agrees_with(other) and not first), None)
        if first:
            first.twins.append(own)
            first.repeated += own.names
        elif lesser and own.standing >= Standing.UNSAID:  # the same sum, with a margin
            merged[merged.index(lesser)] = own
            own.twins.append(lesser)
        else:
            merged.append(own)
    return sorted(merged, key=_merit, reverse=True)


def _is_dismissed(other: Candidate, best: Candidate) -> bool:
    """Whether the file itself shows that this other figure is not its lightship."""
    if other.standing < min(best.standing, Standing.UNSAID):
        return best.is_itemised or not other.is_itemised or best.is_used
    ratio = other.weight / best.weight
    is_stray = not other.line.figures["weight"].unit or not any(is_lightship(tally.name) for tally in other.names)
    is_stray = bool(best.is_itemised and best.names and not other.names) if other.is_itemised else is_stray
    if is_stray and not any(1 / 3 < ratio * unit < 3 for unit in (1, 1e3, 1e-3)):
        return True  # a figure of some other kind
    if other.is_used:
        return False
    if best.is_itemised and not other.is_itemised and _is_listed_with(other, best):
        return True
    if (
        best.is_itemised
        and not other.is_itemised
        and (other.standing < Standing.UNSAID or _is_said_before(other, best))
    ):
        return True
    is_formula = not other.is_itemised and bool(other.line.figures["weight"].formula)  # an empirical estimate
    if best.is_itemised and (is_formula or best.standing == Standing.FINAL > other.standing):
        return True
    is_confirmed = best.is_used or (best.is_placed and not other.is_placed)
    return is_confirmed and bool(best.names) and (other.is_itemised and (best.is_used or not other.names))


def _is_listed_with(other: Candidate, best: Candidate) -> bool:
    """In a column of lightships, one for each turn of the design, the current one repeats the estimate."""
    line = other.line
    repeats = (tally.line for tally in best.witnesses if tally.line and tally.source and not tally.line.table)
    return any(
        own.page is line.page and own.name == line.name and own.key()[2] == line.key()[2] and own.row > line.row
        for own in repeats
    )


def _is_said_before(other: Candidate, best: Candidate) -> bool:
    """A report mentions its first guesses before it works the lightship out."""
    line, first = other.line, min(item.line.row for item in best.count.items)
    in_prose = line.page.grid.all_text and line.figures["weight"].at[1] == line.column
    return in_prose and line.row < first and bool(best.names) and other.standing < Standing.FINAL


def _is_stated_in_tonnes(own: Candidate) -> bool:
    return any(
        t.line and t.line.figures["weight"].unit and may_be_lightship(t.name) and len(t.name) > 4 for t in own.names
    )


def _is_detail_of(part: Candidate, whole: Candidate) -> bool:
    groups = {group_named(text) for table in part.tables for text in (table.title, table.page.title, part.line.name)}
    return bool((groups - {""}) & {group_named(item.line.name) for item in whole.count.items})


def _is_like(own: Candidate, others: list[Candidate]) -> bool:
    """A table whose words we lack belongs with those that have the same columns."""
    return any(
        other.is_of_a_ship and t.columns == u.columns for other in others for t in own.tables for u in other.tables
    )


def _is_version_of(own: Candidate, other: Candidate) -> bool:
    """Two decks may each have "Floors" and "Ceilings"; but not in the same place, and no ship has two hulls."""
    theirs = {plain(item.line.name): item.line for item in other.count.items}
    pairs = [
        (item.line, theirs[name]) for item in own.count.items if (name := plain(item.line.name)) and name in theirs
    ]
    if len(pairs) < max(2, 0.7 * len(own.count.items), 0.5 * len(theirs)):
        return False
    if not (own.is_placed and other.is_placed):
        return 2 * sum(abs(a.weight - b.weight) <= NEARLY * abs(a.weight) for a, b in pairs) > len(pairs)
    in_place = sum(all(a.value(axis) == b.value(axis) for axis in ("lcg", "tcg", "vcg")) for a, b in pairs)
    return 2 * in_place > len(pairs) or any(group_named(a.name) == "steel" for a, _ in pairs)


def _runs_past_its_total(own: Candidate) -> bool:
    parts = [] if own.witnesses or own.repeated else own.tally.parts
    closed = [n for n, part in enumerate(parts) if part.margin or (part.parts and label_of(part.name) == "total")]
    return bool(closed) and not parts[-1].parts


def _may_not_be_weights(own: Candidate) -> bool:
    """Hours and costs are listed by steel, outfit and machinery too."""
    is_unworded = all(table.guessed and not table.layout.having(*WEIGHTS) for table in own.tables)
    is_placed = any({"lcg", "vcg"} <= table.columns.keys() for table in own.tables)
    return bool(own.tables) and is_unworded and not (own.names or own.repeated or is_placed)


def _is_likely(own: Candidate) -> bool:
    """Among much else, a list needs two of these: a ship's parts, each centre, and a total."""
    axes = {axis for item in own.count.items[:50] for axis in item.places} - {"tcg"}
    is_summed = bool(own.witnesses) and not any(table.guessed for table in own.tables)
    return len(axes) == 2 or (own.is_of_a_ship and (bool(axes) or is_summed))


def _is_plain(own: Candidate) -> bool:
    """A list of a ship's parts; or one with centres that the file itself adds up, or takes moments of."""
    moments = any(role.endswith("_moment") for table in own.tables for role in table.columns)
    is_nameless = not any(sum(map(str.isalpha, text)) > 2 for text in own.words)
    return own.is_of_a_ship or (own.is_placed and (bool(own.witnesses) or moments or is_nameless))
