"""Typed figures that stand for a sum elsewhere in the file.

Equal figures alone prove nothing. Each rule also needs a name, a label or a centre that ties the two together.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import floor

from lightship.importing.sums.links import Links
from lightship.importing.sums.margins import round_percent
from lightship.importing.sums.shortfalls import is_mistyped
from lightship.importing.sums.tally import Allowance, Structure, Tally, reached_from
from lightship.importing.tables.figures import significant_digits, spelled
from lightship.importing.tables.model import Line, Table
from lightship.vocabulary import gist, mentions
from lightship.vocabulary.labels import Standing, group_named, is_load, label_of, may_be_lightship, standing_of

NEARLY = 0.02  # a summary's figure this near its table's is the same weight, copied before some change
_USUAL_MARGIN = 0.25  # the most that a margin adds, where no formula shows it
_ROUNDED = 2e-3  # the most that rounding moves a weight
_EXACT = 2e-4  # a percentage that fits this well is no chance
_SAME_HEIGHT = 0.1
_ROUND_FIGURE = 3  # significant digits, as in 1480
_LONGEST_SUMMARY = 300  # rows
_MOST_SUMS = 2000  # of one table
_MOST_ANNOUNCED = 200
_ROWS_SAMPLED = 20


@dataclass(frozen=True, eq=False)
class NamedSum:
    """A sum that a figure elsewhere might stand for. `whole` says that it is all of its table."""

    tally: Tally
    table: Table | None
    names: tuple[str, ...] = ()
    whole: bool = True

    @cached_property
    def keys(self) -> set[str]:
        return {key for name in self.names for key in _keys(name)}

    @cached_property
    def weights(self) -> set[float]:
        """As shown, and as it should be."""
        return {self.tally.shown, self.tally.mass.weight}

    def is_named_like(self, name: str) -> bool:
        return not self.keys.isdisjoint(_keys(name))

    def weighs(self, line: Line) -> bool:
        room = min(self.tally.step / 2 + line.figures["weight"].slack, NEARLY * line.weight)
        return any(abs(line.weight - weight) <= room for weight in self.weights)

    def is_centred_like(self, line: Line) -> bool:
        pairs = ((line.value(axis), getattr(self.tally.bare, axis)) for axis in ("lcg", "vcg"))
        return all(own and other and abs(own - other) <= _ROUNDED * abs(other) + 0.006 for own, other in pairs)


@dataclass(frozen=True)
class Disagreement:
    """A summary's row, and a table of the same name that comes to something else."""

    row: Tally
    target: NamedSum
    mistyped: bool


def same_name_or_centre(line: Line, target: NamedSum, file: References) -> float | None:
    """Outfit  215.4        Total outfit  215.4"""
    return 0.0 if target.weighs(line) and (target.is_named_like(line.name) or target.is_centred_like(line)) else None


def row_of_a_summary(line: Line, target: NamedSum, file: References) -> float | None:
    """Summary              Table 4
    Outfit  215.4        Total  215.4   <- a whole table at about its height, and not of loads or another group
    """
    is_nameless = target.whole and not (group_named(line.name) and any(map(group_named, target.names)))
    is_telling = group_named(line.name) or significant_digits(line.weight) >= _ROUND_FIGURE
    if not (is_nameless and is_telling and target.weighs(line) and file.is_summary(line.table)):
        return None
    own, other = line.value("vcg"), target.tally.bare.vcg
    is_elsewhere = own is not None and other is not None and abs(own - other) > _SAME_HEIGHT * abs(other)
    return None if is_elsewhere or any(is_load(item.name) for item in target.tally.items[:_ROWS_SAMPLED]) else 0.0


def same_name_with_a_margin(line: Line, target: NamedSum, file: References) -> float | None:
    """Outfit  226.17       Total outfit  215.4   <- just 5 % more"""
    is_related = target.is_named_like(line.name) or target.is_centred_like(line)
    return _round_margin(line, target.tally, file.announced, may_be_unsaid=True) if is_related else None


def stated_total(line: Line, target: NamedSum, file: References) -> float | None:
    """Total  1480          "The lightship is 1,480 t." """
    is_close = any(abs(line.weight - weight) <= _ROUNDED * line.weight for weight in target.weights)
    return 0.0 if is_close and target.weighs(line) else None


def stated_with_a_margin(line: Line, target: NamedSum, file: References) -> float | None:
    """Total  1480          "With a margin of 5 %, the lightship is 1,554 t." """
    base, is_called = target.tally, may_be_lightship(line.name)
    has_margin = not line.name or any(mentions(text, "row.margin") for text in line.captions)
    added = line.weight - base.shown
    if standing_of(*line.captions) < Standing.UNSAID or not 0 < added <= _USUAL_MARGIN * base.shown:
        return None
    room = min(line.figures["weight"].step + base.step, _ROUNDED * base.shown / 2)
    is_in_tonnes = is_called and any(abs(added - weight) <= room for weight in file.announced)
    may_be_unsaid = is_called and (has_margin or may_be_lightship(base.name))
    percent = _round_margin(line, base, file.announced, may_be_unsaid) if is_called or has_margin else None
    return percent or (100 * added / base.shown if is_in_tonnes else None)


def rounded_up_and_adopted(line: Line, target: NamedSum, file: References) -> float | None:
    """Total  1487.3        "Adopted lightship: 1,500 t" """
    excess = line.weight / target.tally.shown - 1
    is_adopted = may_be_lightship(line.name) and standing_of(*line.captions) == Standing.FINAL
    is_rounded_up = 0 < excess <= NEARLY and significant_digits(line.weight) <= _ROUND_FIGURE
    return 100 * excess if is_adopted and is_rounded_up else None


# Each rule returns the margin, in per cent, that the figure adds to the sum; or None if it is not that sum.
RULES_FOR_A_PART = (same_name_or_centre, row_of_a_summary, same_name_with_a_margin)
RULES_FOR_THE_WHOLE = (stated_total, stated_with_a_margin, rounded_up_and_adopted)


def link_references(links: Links) -> list[Disagreement]:
    """Give each typed figure the sum that it stands for. Returns the rows that differ from a sum of their name."""
    _link_rows_listed_twice(links)
    short = (structure for structure in links.structures.values() if len(structure.items) <= _LONGEST_SUMMARY)
    rows = [links.rows[line] for structure in short for line in structure.items if line in links.rows]
    typed = [own for own in (*rows, *links.loose.values()) if own.shown > 0 and not own.source and not own.parts]
    if not typed:
        return []
    parts, file = [own for own in typed if not _speaks_of_the_whole(own)], References(links)
    for tally in parts:
        file.link_part(tally)
    found = [own for tally in parts if not tally.source and (own := file.disagreement(tally))]
    # The lightest first, since one with a margin may rest on one without.
    for tally in sorted(
        filter(_speaks_of_the_whole, typed), key=lambda own: (round(own.shown, 1), own.line in links.rows)
    ):
        file.link_whole(tally)
    return found


class References:
    def __init__(self, links: Links):
        self._links = links
        found = (own for entry in links.structures.items() if entry[1].tops for own in _targets(*entry))
        self._targets = [own for own in found if len(own.tally.items) > 1 and own.tally.shown > 0]
        self._by_weight = sorted((weight, n) for n, own in enumerate(self._targets) for weight in own.weights)
        self._by_name: dict[str, list[NamedSum]] = defaultdict(list)
        self._by_lcg: dict[int, list[NamedSum]] = defaultdict(list)  # to the metre, up and down
        for target in self._targets:
            lcg = target.tally.bare.lcg
            for metre in (floor(lcg), floor(lcg) + 1) if lcg else ():
                self._by_lcg[metre].append(target)
            for key in target.keys:
                self._by_name[key].append(target)

    def _near(self, line: Line) -> list[NamedSum]:
        low = bisect_left(self._by_weight, (line.weight * (1 - NEARLY), 0))
        high = bisect_right(self._by_weight, (line.weight * (1 + NEARLY), len(self._targets)))
        return [self._targets[n] for n in sorted({n for _, n in self._by_weight[low:high]})]

    def _named_like(self, line: Line) -> list[NamedSum]:
        return [target for key in _keys(line.name) for target in self._by_name.get(key, ())]

    def link_part(self, tally: Tally) -> None:
        assert tally.line
        targets = [*self._named_like(tally.line), *self._near(tally.line)]
        self._link(tally, [tally.line], targets, RULES_FOR_A_PART)

    def link_whole(self, tally: Tally) -> None:
        line = tally.line
        if line and not line.figures["weight"].formula and standing_of(*line.captions) != Standing.OTHER_SHIP:
            stated = [own for own in self._statements if own is not tally]
            targets = [*(NamedSum(own, None) for own in stated if own.source), *self._wholes]
            if not self._link(tally, self._spellings(line), targets, RULES_FOR_THE_WHOLE):
                self._link(tally, [line], [NamedSum(own, None) for own in stated], RULES_FOR_THE_WHOLE[1:])

    def _link(self, tally: Tally, spellings: list[Line], targets: list[NamedSum], rules: tuple[Rule, ...]) -> bool:
        tries = ((line, rule, target) for line in spellings for rule in rules for target in targets)
        for line, rule, target in tries:
            if (line.table and target.table is line.table) or (percent := rule(line, target, self)) is None:
                continue
            with_margin = replace(Tally.over([target.tally]), shown=line.weight, margin=Allowance(line, percent))
            if self._links.link(tally, [with_margin if percent else target.tally]):
                tally.line, tally.shown, tally.step = line, line.weight, line.figures["weight"].step
                return True
        return False

    def disagreement(self, tally: Tally) -> Disagreement | None:
        """A summary's row stands for the sum of its name if it is nearly that, or is plainly miscopied."""
        line = tally.line
        if not line or not self.is_summary(line.table) or standing_of(*line.captions) < Standing.UNSAID:
            return None
        centred = [own for own in self._by_lcg.get(round(line.value("lcg") or 0.0), ()) if own.is_centred_like(line)]
        named = [own for own in (*self._named_like(line), *centred) if own.table is not line.table and _is_a_list(own)]
        target = min(named, key=lambda own: abs(own.tally.shown - tally.shown), default=None)
        if target is None or tally in target.tally.reach():
            return None
        self._links.workings.add(target.tally)
        figure, other = line.figures["weight"], target.tally.shown
        is_near, mistyped = abs(tally.shown - other) <= NEARLY * other, is_mistyped(figure, other)
        if figure.formula or (is_near and not mistyped and significant_digits(tally.shown) <= _ROUND_FIGURE):
            return None  # another estimate, or the same one rounded
        if mistyped or is_near:
            self._links.link(tally, [target.tally])
        return Disagreement(tally, target, mistyped)

    def is_summary(self, table: Table | None) -> bool:
        return table in self._summaries

    @cached_property
    def _summaries(self) -> set[Table]:
        """The tables that are called a summary, list main groups, or read other tables."""
        rows = self._links.rows
        return {
            table
            for table, structure in self._links.structures.items()
            if mentions(f"{table.title} {table.page.title}", "row.summary")
            or len({group_named(line.name) for line in structure.items[:_LONGEST_SUMMARY]} - {""}) > 1
            or any(rows[line].source for line in structure.items if line in rows)
        }

    @cached_property
    def _statements(self) -> list[Tally]:
        return [own for own in self._links.loose.values() if own.shown > 0 and may_be_lightship(own.name)]

    @cached_property
    def _wholes(self) -> list[NamedSum]:
        """What a stated lightship may be: a total so called, a whole table, or all the lists that nothing adds."""
        structures = self._links.structures
        called = [own for own in self._targets if may_be_lightship(own.tally.name)]
        wholes = [own for own in self._targets if own.whole or (own.table and own.tally in structures[own.table].tops)]
        rows = (own for own in self._links.rows.values() if own.source and not may_be_lightship(own.name))
        used = set(reached_from(own.source for own in rows if own.source))
        free = [
            NamedSum(own.whole, table) for table, own in structures.items() if own.tops and _is_free(own.whole, used)
        ]
        lists = ([own.tally for own in free if _is_a_list(own)], [own.tally for own in free])
        return [*called, *wholes, *(NamedSum(Tally.over(own), None) for own in lists if len(own) > 1)]

    def _spellings(self, line: Line) -> list[Line]:
        """Outside a table, a figure with no unit may be in that of the tables, and "1.480" may be 1480."""
        figure, structures = line.figures["weight"], self._links.structures.values()
        scales = set() if figure.unit else {own.items[0].figures["weight"].scale for own in structures if own.items}
        factors = sorted(scales - {1.0}) + ([1e3, 1e-3] if figure.text else [])
        return [line, *(line.rescaled(factor) for factor in factors if not line.table)]

    @cached_property
    def announced(self) -> set[float]:
        """The figures that the file gives as margins, whether percentages or tonnes."""
        found: set[float] = set()
        for page in self._links.cells.pages.values():
            for row, column, text in page.free_texts():
                if len(found) < _MOST_ANNOUNCED and mentions(text, "row.margin"):
                    within = re.findall(r"\d[\d.,]*\d|\d", f"{text} {page.text(row + 1, column)}")
                    beside = [page.value(row, column + n) for n in (1, 2, 3)] + [page.value(row + 1, column)]
                    numbers = filter(None, map(spelled, [*within, *beside]))
                    found |= {value for number in numbers for value in number.values.values()}
        return found | {round(100 * fraction, 6) for fraction in found if fraction < 0.5}


Rule = Callable[[Line, NamedSum, References], float | None]


def _keys(name: str) -> list[str]:
    return [key for key in (gist(name), group_named(name).upper()) if key]


def _targets(table: Table, structure: Structure) -> Iterator[NamedSum]:
    whole = structure.whole
    chain = [tally for tally in structure.sums if len(tally.items) == len(whole.items)]
    heading = table.layout.headings[table.columns["name"]] if "name" in table.columns else None
    names = (table.title, *(tally.name for tally in chain), heading.text if heading and heading.role != "name" else "")
    names += () if any(map(group_named, names)) else (table.page.title,)
    yield from (NamedSum(tally, table, names) for tally in dict.fromkeys([whole, *reversed(chain)]))
    for tally in (*structure.sums[:_MOST_SUMS], *structure.asides):
        if tally.parts and tally not in chain:
            yield NamedSum(tally, table, (tally.name, tally.items[0].section), whole=False)
    headed: dict[str, list[Tally]] = defaultdict(list)
    for tally in whole.walk():
        for heading_text in {tally.line.section, tally.line.group} - {""} if tally.line and not tally.parts else ():
            headed[heading_text].append(tally)
    runs = sorted(headed.items())[:_MOST_SUMS]
    yield from (NamedSum(Tally.over(parts), table, (name,), whole=False) for name, parts in runs)


def _link_rows_listed_twice(links: Links) -> None:
    """Two tables with the same weights in the same order, one for VCG and one for LCG, list the same items."""
    first: dict[tuple[float, ...], Table] = {}
    for table, structure in links.structures.items():
        weights = tuple(round(line.weight, 9) for line in structure.items)
        other = first.setdefault(weights, table)
        if {"lcg", "vcg"} & (table.columns.keys() ^ other.columns.keys()) and len(set(weights)) > 2:
            for line, twin in zip(structure.items, links.structures[other].items, strict=True):
                if (tally := links.rows.get(line)) and not tally.source and twin in links.rows:
                    links.link(tally, [links.rows[twin]])


def _round_margin(line: Line, base: Tally, announced: set[float], may_be_unsaid: bool) -> float | None:
    """The round percentage that the figure adds. One that the file does not announce must fit more closely."""
    room = 0.6 * (line.figures["weight"].own_step + min(base.step, _EXACT * base.shown))
    percent = round_percent(line.weight - base.shown, base.shown, room)
    needed = _ROUNDED if percent in announced else _EXACT * may_be_unsaid
    return percent if percent and percent <= 100 * _USUAL_MARGIN and room <= needed * base.shown else None


def _speaks_of_the_whole(tally: Tally) -> bool:
    is_total = not tally.name or (label_of(tally.name) in ("total", "with_margin") and not group_named(tally.name))
    return may_be_lightship(tally.name) or (is_total and not (tally.line and tally.line.table))


def _is_free(whole: Tally, used: set[Tally]) -> bool:
    leaves = [tally for tally in whole.walk() if not tally.parts][:_ROWS_SAMPLED]
    return used.isdisjoint(leaves) and not any(is_load(own.name) or may_be_lightship(own.name) for own in leaves)


def _is_a_list(target: NamedSum) -> bool:
    """Whether it is a current list of this ship's. A comparison of methods has neither a total nor centres."""
    items = target.tally.items[:_ROWS_SAMPLED]
    is_added_up = bool(target.tally.line) or any(line.has_centre for line in items)
    return is_added_up and standing_of(*items[0].captions[1:]) >= Standing.UNSAID
