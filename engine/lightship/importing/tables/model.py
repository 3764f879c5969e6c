"""What was understood of a file's weights: rows, the tables that hold them, and the sums that they make."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from lightship.core.mass import Mass, total
from lightship.importing.formats.grid import GridCell
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.page import Page
from lightship.xlsx.addresses import Area
from lightship.xlsx.sheet import Position

Datum = Literal["ap", "midships", "midships-aft", "fp", "fp-forward"]
TableRole = Literal["lightship", "deadweight", "left_out"]


@dataclass(eq=False, slots=True)
class Line:
    """A row that has figures, or a labelled weight outside any table."""

    page: Page
    row: int
    name: str
    figures: dict[str, Figure]
    column: int  # of its name
    section: str = ""  # the heading that it stands under
    group: str = ""  # from a column of groups
    opens: bool = False  # the first under a heading or after a gap
    gap: int = 0  # empty rows above it, beyond the table's usual spacing
    note: str = ""
    unread: dict[str, tuple[Position, str]] = field(default_factory=dict)  # text where a figure belongs
    derived: frozenset[str] = frozenset()  # figures worked out from others
    table: Table | None = None
    context: tuple[str, ...] = ()  # outside a table: the words beside and over it, nearest first
    times: float = 1.0  # how its table's sums count it: 2 for one side of two, -1 for a deduction
    is_the_ship: bool = False  # among loads, it stands for the ship's own parts, whatever its name
    is_load: bool = False  # part of the deadweight
    counted: bool = False  # it is an item of the lightship, or of the deadweight listed

    def value(self, key: str) -> float | None:
        figure = self.figures.get(key)
        return figure.value if figure else None

    @property
    def weight(self) -> float:
        return self.value("weight") or 0.0

    @property
    def has_centre(self) -> bool:
        """Whether a centre is typed, not merely implied by a moment."""
        return any(axis in self.figures and axis not in self.derived for axis in ("lcg", "vcg"))

    @property
    def mass(self) -> Mass:
        return Mass(self.weight, self.value("lcg"), self.value("tcg") or 0.0, self.value("vcg"))

    @property
    def origin(self) -> Datum:
        return self.table.origin if self.table else "ap"

    @property
    def captions(self) -> tuple[str, ...]:
        """Its name and all that stands over it, nearest first."""
        if not self.table or not self.table.columns:
            in_a_sentence = self.name and self.context and self.name in self.context[0]
            return "" if in_a_sentence else self.name, *self.context
        return self.name, self.section, self.group, self.table.weight_heading, self.table.title, self.page.title

    def cell(self, key: str = "") -> str:
        figure = self.figures.get(key)
        return self.page.address(*figure.at) if figure else self.page.address(self.row, self.column)

    def key(self, role: str = "weight") -> GridCell:
        return self.page.cell(*self.figures[role].at)


@dataclass(eq=False)
class Allowance:
    """A margin, as a percentage of the weight before it. `line` shows the margin, or the weight with it."""

    line: Line
    percent: float
    shifts: dict[str, float] = field(default_factory=dict)
    announced: float | None = None  # the percentage in its label, where its figure is another


@dataclass(eq=False)
class Tally:
    """An item, or the sum of other tallies, perhaps with a margin. `line` is None for a sum that no cell shows."""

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

    @property
    def name(self) -> str:
        return self.line.name if self.line else ""

    @property
    def own_lines(self) -> list[Line]:
        """The rows that show it and its margin, as far as there are any."""
        return [line for line in (self.line, self.margin and self.margin.line) if line]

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
        pending, seen = [self], {self}
        while pending:
            yield (tally := pending.pop())
            under = [other for other in (*reversed(tally.parts), tally.source) if other and other not in seen]
            seen.update(under)
            pending += under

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


@dataclass(eq=False)
class Table:
    """With no `columns`, it is the labelled weights of a sheet that stand in no table."""

    layout: Layout
    columns: dict[str, int]
    lines: list[Line]
    area: Area
    title: str
    number: int = 0
    guessed: bool = False  # its headings do not settle what its columns hold
    unit_stated: bool = False
    centres: dict[Line, list[tuple[str, Figure]]] = field(default_factory=dict)  # rows that only give a result
    has_two_weights: bool = False  # a second column could be the weight
    items: list[Line] = field(default_factory=list)
    sums: list[Tally] = field(default_factory=list)  # every total and margin
    tops: list[Tally] = field(default_factory=list)  # what no total of this table covers
    asides: list[Tally] = field(default_factory=list)  # workings and second sums, which its totals pass over
    origin: Datum = "ap"
    role: TableRole = "left_out"
    condition: str = ""  # its name, if it is a loading condition

    @property
    def page(self) -> Page:
        return self.layout.page

    @property
    def place(self) -> str:
        return f"{self.page.name}!{self.page.range_text(self.area)}"

    @property
    def total(self) -> Mass:
        return total(line.mass if line.times == 1 else line.mass.scaled(line.times) for line in self.items)

    @property
    def weight_heading(self) -> str:
        return self.heading("weight") or self.heading("unit_weight")

    def heading(self, key: str) -> str:
        return self.layout.headings[self.columns[key]].text if key in self.columns else ""

    def heading_cell(self, key: str) -> str:
        layout, column = self.layout, self.columns[key]
        rows = range(layout.top, layout.heading_row + 1)
        worded = [row for row in rows if self.page.text(row, column)]
        return self.page.address(worded[0] if worded else self.lines[0].row, column)
