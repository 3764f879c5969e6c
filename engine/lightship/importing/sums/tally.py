"""What adds up to what. A `Tally` is an item, or says that a total is these parts times this factor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from lightship.basics.findings import Finding
from lightship.core.mass import Mass, total
from lightship.importing.formats.grid import GridCell
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line


@dataclass(eq=False)
class Allowance:
    """A margin, as a percentage of the weight before it. `line` shows the margin, or the weight with it."""

    line: Line
    percent: float
    shifts: dict[str, float] = field(default_factory=dict)
    announced: float | None = None  # the percentage in its label, where its figure is another


@dataclass(eq=False)
class Tally:
    """`line` is None for a sum that no cell shows."""

    line: Line | None
    shown: float  # the weight as the sheet has it
    step: float  # its rounding
    parts: list[Tally] = field(default_factory=list)
    margin: Allowance | None = None
    agrees: bool = True
    centres: list[tuple[str, Figure, Line]] = field(default_factory=list)  # stated in cells of their own
    times: float = 1.0
    source: Tally | None = None  # of an item: the sum elsewhere that it stands for
    doubtful: bool = False  # its formula passes over some of its parts, perhaps on purpose

    @classmethod
    def of(cls, line: Line) -> Tally:
        figure = line.figures.get("weight")
        return cls(line, line.weight, figure.step if figure else 0.0)

    @classmethod
    def over(cls, parts: list[Tally], times: float = 1.0) -> Tally:
        shown, step = sum(part.shown for part in parts), sum(part.step for part in parts)
        return cls(None, shown * times, step * abs(times), parts, times=times)

    @classmethod
    def joining(cls, parts: list[Tally]) -> Tally:
        """The only part, or else the sum of them all."""
        return parts[0] if len(parts) == 1 else cls.over(parts)

    @property
    def name(self) -> str:
        return self.line.name if self.line else ""

    @property
    def own_lines(self) -> list[Line]:
        """The rows that show it and its margin, as far as there are any."""
        return [line for line in (self.line, self.margin and self.margin.line) if line]

    @property
    def original(self) -> Tally:
        """The tally that this one merely repeats, at any remove."""
        tally = self
        while tally.source or (not tally.line and len(tally.parts) == 1 and not tally.margin and tally.times == 1):
            tally = tally.source or tally.parts[0]
        return tally

    def walk(self) -> Iterator[Tally]:
        return (tally for tally, _ in self.weighted())

    def weighted(self) -> Iterator[tuple[Tally, float]]:
        """Itself and all its parts, each with the number of times that it counts."""
        pending = [(self, 1.0)]
        while pending:
            yield (entry := pending.pop())
            pending += [(part, entry[1] * entry[0].times) for part in reversed(entry[0].parts)]

    def reach(self) -> Iterator[Tally]:
        """As `walk`, but on into the sums that its items stand for."""
        return reached_from([self])

    @cached_property
    def items(self) -> list[Line]:
        return [tally.line for tally in self.walk() if tally.line and not tally.parts]

    @cached_property
    def bare(self) -> Mass:
        """What its items come to, without any margin."""
        items = ((tally.line.mass, times) for tally, times in self.weighted() if tally.line and not tally.parts)
        return total(mass if times == 1 else mass.scaled(times) for mass, times in items)

    @property
    def mass(self) -> Mass:
        """What it should come to."""
        if not self.has_margin:
            return self.bare
        mass = total(part.mass for part in self.parts).scaled(self.times)
        return mass.scaled(1 + self.margin.percent / 100).shifted(**self.margin.shifts) if self.margin else mass

    @cached_property
    def has_margin(self) -> bool:
        return any(tally.margin for tally in self.walk())

    def forget(self) -> None:
        """Drop what was worked out from its parts, which have changed."""
        for name in ("items", "bare", "has_margin"):
            vars(self).pop(name, None)


def reached_from(tallies: Iterable[Tally]) -> Iterator[Tally]:
    """Those tallies and all that they add or stand for, each once."""
    pending = list(dict.fromkeys(tallies))[::-1]
    seen = set(pending)
    while pending:
        yield (tally := pending.pop())
        under = [other for other in (*reversed(tally.parts), tally.source) if other and other not in seen]
        seen.update(under)
        pending += under


@dataclass
class Structure:
    """How the rows of one table add up."""

    items: list[Line] = field(default_factory=list)
    sums: list[Tally] = field(default_factory=list)  # every total and margin
    tops: list[Tally] = field(default_factory=list)  # what no total of this table covers
    asides: list[Tally] = field(default_factory=list)  # workings and second sums, which its totals pass over
    apart: list[Line] = field(default_factory=list)  # rows under the table that are no part of it
    # Each stand-in for a cell of another table, with that cell, its factor and the row that adds it.
    borrowed: list[tuple[Tally, GridCell, float, Line]] = field(default_factory=list)
    in_other_unit: dict[Line, float] = field(default_factory=dict)  # such as a total in t under rows in kg
    carried: int = 0  # how many of the earlier tables its last total takes in
    doubts: list[Line] = field(default_factory=list)  # rows that may be read the other way
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def whole(self) -> Tally:
        return Tally.joining(self.tops)

    @cached_property
    def times(self) -> dict[Line, float]:
        """The items that do not count once: 2 for one side of two, -1 for a deduction."""
        own = set(self.items)
        return {tally.line: times for tally, times in self.whole.weighted() if times != 1 and tally.line in own}

    @cached_property
    def total(self) -> Mass:
        """Of its own items, without margins."""
        return total(line.mass.scaled(self.times[line]) if line in self.times else line.mass for line in self.items)
