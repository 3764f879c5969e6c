"""A file's weights as they were read: rows, and the tables that hold them. Neither ever changes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lightship.basics.findings import Finding
from lightship.core.mass import Mass
from lightship.importing.formats.grid import GridCell
from lightship.importing.tables.answers import Datum, Place, RowKind
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.page import Page
from lightship.vocabulary.labels import TOTALS, Label, label_of
from lightship.xlsx.addresses import Area
from lightship.xlsx.sheet import Position


@dataclass(eq=False, slots=True, frozen=True)
class Line:
    """A row that has figures, or a labelled weight outside any table."""

    page: Page
    row: int
    name: str
    figures: Mapping[str, Figure]
    column: int  # of its name
    section: str = ""  # the heading that it stands under
    group: str = ""  # from a column of groups
    opens: bool = False  # the first under a heading or after a gap
    gap: int = 0  # empty rows above it, beyond the table's usual spacing
    note: str = ""
    unread: Mapping[str, tuple[Position, str]] = field(default_factory=dict)  # text where a figure belongs
    derived: frozenset[str] = frozenset()  # figures worked out from others
    table: Table | None = None
    context: tuple[str, ...] = ()  # outside a table: the words beside and over it, nearest first
    told: RowKind | None = None  # what the user says that it is

    @property
    def label(self) -> Label:
        """What its name calls it, unless the user says otherwise. A margin that is to count stays a margin."""
        named = label_of(self.name)
        if self.told == "total":
            return named if named in (*TOTALS, "with_margin", "deadweight") else "named_total"
        is_overruled = self.told == "load" or (self.told == "item" and named != "margin")
        return "" if is_overruled else named

    def lies_in(self, place: Place) -> bool:
        """By any cell of its row of its table; or by its weight, if it stands in none."""
        if self.table:
            row = self.table.area._replace(top=self.row, bottom=self.row)
            return place.meets(self.page.name, self.page.on_sheet(row))
        return "weight" in self.figures and place.meets(self.page.name, Area(*self.key()[1:] * 2))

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
        if not self.table:
            in_a_sentence = self.name and self.context and self.name in self.context[0]
            return "" if in_a_sentence else self.name, *self.context
        return self.name, self.section, self.group, self.table.weight_heading, self.table.title, self.page.title

    def cell(self, key: str = "") -> str:
        figure = self.figures.get(key)
        return self.page.address(*figure.at) if figure else self.page.address(self.row, self.column)

    def key(self, role: str = "weight") -> GridCell:
        return self.page.cell(*self.figures[role].at)

    def rescaled(self, factor: float, keys: Sequence[str] = ("weight",)) -> Line:
        """A copy with those figures in another unit."""
        figures = {key: own.rescaled(factor) if key in keys else own for key, own in self.figures.items()}
        return replace(self, figures=figures)


Centres = Mapping[Line, Sequence[tuple[str, Figure]]]  # rows that only give a result, each with its axes


@dataclass(eq=False, frozen=True)
class Table:
    layout: Layout
    columns: Mapping[str, int]
    lines: Sequence[Line]
    area: Area
    title: str
    guessed: bool = False  # its headings do not settle what its columns hold
    unit_stated: bool = False
    centres: Centres = field(default_factory=dict)
    has_two_weights: bool = False  # a second column could be the weight
    doubts: Sequence[Finding] = ()  # on how it was read
    origin: Datum = "ap"
    second_columns: Mapping[str, int] = field(default_factory=dict)  # each has the figures that the first lacks

    def __post_init__(self) -> None:
        for line in self.lines:  # the rows are made first, so this is the last step in making them
            object.__setattr__(line, "table", self)

    def reread(self, each: Callable[[Line], Line] = replace, **changes: Any) -> Table:
        """Another reading of the same cells, with a new row for each of its own."""
        lines = {line: each(line) for line in changes.get("lines", self.lines)}
        centres = {lines[line]: own for line, own in changes.get("centres", self.centres).items() if line in lines}
        changes.update(lines=list(lines.values()), centres=centres)
        return replace(self, **changes)

    @property
    def page(self) -> Page:
        return self.layout.page

    @property
    def place(self) -> str:
        return f"{self.page.name}!{self.page.range_text(self.area)}"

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
