"""Which cells of a file are weights, in what unit, and what the formula of each row adds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from lightship.importing.formats.grid import GridCell
from lightship.importing.sums.formulas import Formulas, Sum, added, change_of_unit, number, reads_other_rows
from lightship.importing.tables.figures import MASS_UNITS, Figure
from lightship.importing.tables.headings import MOMENTS, WEIGHTS, read_heading
from lightship.importing.tables.labelled import Labelled, label_for
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.page import Page
from lightship.importing.tables.stated_centres import axis_labelled
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import group_named, label_of, may_be_lightship

SHARE = 0.6  # a smaller factor gives a share of a weight, such as its paint, and not that weight again
_HEAVIEST_SHIP = 250_000.0  # t, light
_MOST_LOOSE_FORMULAS = 20_000


@dataclass
class Terms:
    """What a row's formula adds: rows of its own table, and cells elsewhere. Factors are from tonnes to tonnes."""

    rows: dict[Line, float] = field(default_factory=dict)
    cells: dict[GridCell, float] = field(default_factory=dict)  # from the cell's own figure to tonnes
    rest: float = 0.0

    def divided(self, by: float) -> Terms:
        rows = {row: factor / by for row, factor in self.rows.items()}
        return Terms(rows, {cell: factor / by for cell, factor in self.cells.items()}, self.rest / by)


class Cells:
    def __init__(self, pages: list[Page], tables: Sequence[Table]):
        self.pages = {page.grid: page for page in pages}
        self.formulas = Formulas(list(self.pages), self._weighs)
        self.roles: dict[GridCell, tuple[Line, str]] = {}  # a second column of weights has the role "twin"
        self._labels: dict[GridCell, Labelled | None] = {}
        self._terms: dict[tuple[Line, str], Terms | None] = {}
        has_formulas = any(grid.formulas for grid in self.pages)
        for table in tables:
            twins = [n for n in table.layout.having(*WEIGHTS) if n != table.columns.get("weight")]
            for line in table.lines if has_formulas else ():
                self._index(line, twins)
        self.added_by: dict[GridCell, list[GridCell]] = defaultdict(list)  # the sums, means and copies of each cell
        rows = [cell for cell, (line, role) in self.roles.items() if role == "weight" and self._is_linked(line)]
        self.loose = self._loose_sums()
        for cell in (*rows, *self.loose):
            found = self.sum_in(cell)
            if found and sum(abs(factor) / change_of_unit(factor) for factor in found.terms.values()) > SHARE:
                for term in (term for term in found.terms if isinstance(term[0].values[term[1:]], float)):
                    self.added_by[self._weight_cell(term)].append(cell)

    def _index(self, line: Line, twins: list[int]) -> None:
        # The label and figure of a result under the table may happen to stand in any of its columns.
        if "weight" not in line.figures or (line.table and line in line.table.centres):
            return
        for role in line.figures.keys() - (line.derived - {"weight"}):
            self.roles[line.key(role)] = line, role
        self.roles |= {line.page.cell(line.row, n): (line, "twin") for n in twins if line.page.is_number(line.row, n)}
        self.roles[line.key()] = line, "weight"

    def _is_linked(self, line: Line) -> bool:
        if line.page.turned or reads_other_rows(line.key()):
            return True
        twins = (line.page.cell(line.row, n) for n in (line.table.layout.having(*WEIGHTS) if line.table else ()))
        return bool(line.figures["weight"].formula) and any(map(reads_other_rows, twins))

    def _loose_sums(self) -> list[GridCell]:
        """Formulas outside the tables' columns that add up weights."""
        cells = [(grid, *at) for grid in self.pages for at in grid.formulas if (grid, *at) not in self.roles]
        cells = [cell for cell in cells if self._is_loose(cell)][:_MOST_LOOSE_FORMULAS]
        return [cell for cell in cells if self.formulas.sum_in(cell) and self.formulas.is_weight(cell)]

    def _is_loose(self, cell: GridCell) -> bool:
        grid, row, column = cell
        if not isinstance(grid.values.get((row, column)), float):
            return False
        is_running_total = all(":" in grid.formulas.get((row + n, column), "") for n in (-2, -1, 0))
        is_running_total = is_running_total or all(":" in grid.formulas.get((row + n, column), "") for n in (0, 1, 2))
        return self.pages[grid].is_free(row, column) or (reads_other_rows(cell) and not is_running_total)

    def _weight_cell(self, cell: GridCell) -> GridCell:
        return self.roles[cell][0].key() if self.role(cell)[1] == "twin" else cell

    def label(self, cell: GridCell) -> Labelled | None:
        if cell not in self._labels:
            self._labels[cell] = label_for(self.pages[cell[0]], *cell[1:])
        return self._labels[cell]

    def _weighs(self, cell: GridCell) -> bool | None:
        if cell in self.roles:
            line, role = self.roles[cell]
            is_rate = label_of(line.name) == "margin" and not line.figures["weight"].formula
            return role in ("weight", "twin") and not is_rate
        found = self.label(cell)
        if found is None or axis_labelled(found.label) or mentions(found.label, "heading.moment", "heading.ignored"):
            return False
        if read_heading(found.heading).role in (*MOMENTS, "moment", "ignored", "lcg", "vcg") and not found.unit_words:
            return False
        if label_of(found.label) == "margin" and cell[1:] not in cell[0].formulas:
            return False
        named = group_named(found.label) or may_be_lightship(found.label)
        return True if named or ("/" not in found.label and found.unit(MASS_UNITS)) else None

    def sum_in(self, cell: GridCell, depth: int = 0) -> Sum | None:
        """A row's weight may come through others of its own cells, as from kg to t, or by adding its margin."""
        found, line = self.formulas.sum_in(cell), self.role(cell)[0]
        if found is None or line is None:
            return found
        parts = [Sum({}, found.rest)]
        for term, factor in found.terms.items():
            own, role = self.role(term)
            inner = self.sum_in(term, depth + 1) if own is line and role == "twin" and depth < 3 else None
            parts.append((Sum({term: 1.0}) if own is not line else inner or Sum({}, number(term))).scaled(factor))
        whole = added(parts)
        return whole if whole.terms else None

    def role(self, cell: GridCell) -> tuple[Line | None, str]:
        return self.roles.get(cell, (None, ""))

    def terms(self, line: Line, role: str = "weight") -> Terms | None:
        if (line, role) not in self._terms:
            figure = line.figures.get(role)
            wanted = figure and self.roles and (self._is_linked(line) if role == "weight" else figure.formula)
            self._terms[line, role] = self._read_terms(line, role, figure) if figure and wanted else None
        return self._terms[line, role]

    def _read_terms(self, line: Line, role: str, figure: Figure) -> Terms | None:
        cell = line.key(role)
        found = self.formulas.sum_in(cell) if role in MOMENTS else self.sum_in(cell)
        if found is None or not number(cell):
            return None
        scale = figure.value / number(cell)  # with the quantity, where the weight is for one
        terms = Terms(rest=found.rest * scale)
        for term, factor in found.terms.items():
            other, kind = self.role(term)
            if other and other.table is line.table and isinstance(term[0].values[term[1:]], str):
                continue
            if other and other.table is line.table and (kind == role or (kind, role) == ("twin", "weight")):
                # An item of no weight is added all the same.
                ratio = number(term) / own if (own := other.value(role)) else 1 / other.figures[role].scale
                terms.rows[other] = terms.rows.get(other, 0.0) + factor * scale * ratio
            elif not other or kind in ("weight", "twin"):
                terms.cells[term] = factor * scale
            else:
                terms.rest += factor * scale * number(term)
        return terms

    def is_added_elsewhere(self, line: Line, besides: Line) -> bool:
        return "weight" in line.figures and any(cell != besides.key() for cell in self.added_by.get(line.key(), ()))

    def are_added_together(self, first: Line, second: Line) -> bool:
        """Then the first is not the total of the second, whatever their figures."""
        if not self.added_by or "weight" not in first.figures or "weight" not in second.figures:
            return False
        return not set(self.added_by.get(first.key(), ())).isdisjoint(self.added_by.get(second.key(), ()))

    def scale(self, cell: GridCell, depth: int = 0) -> float | None:
        """Tonnes to the cell's unit: as stated, or else as its formula carries it over."""
        line, role = self.role(cell)
        if line and role in ("weight", "twin"):
            heading = line.table.layout.headings.get(cell[1] if line.page.turned else cell[2]) if line.table else None
            stated = MASS_UNITS.get(heading.unit) if heading and role == "twin" else None
            return stated or line.figures["weight"].scale
        label = self.label(cell)
        if label and (unit := label.unit(MASS_UNITS, headed=False)):
            return MASS_UNITS[unit]
        found = self.formulas.sum_in(cell) if depth < 8 else None
        for term, factor in list(found.terms.items())[:4] if found else ():
            if self.formulas.is_weight(term) and (scale := self.scale(term, depth + 1)):
                return scale / change_of_unit(factor)
        return MASS_UNITS.get(label.unit(MASS_UNITS)) if label else None

    def loose_line(self, found: Labelled, scale: float) -> Line:
        page, spelled = found.page, found.number
        # In doubt, a ship's weight is written with thousands rather than to the kilogram.
        marks = sorted(spelled.values, key=lambda own: abs(spelled.values[own]))
        mark = marks[0] if spelled.value(marks[-1]) * scale > _HEAVIEST_SHIP else page.decimal_mark or marks[-1]
        step = abs(scale) * 10.0 ** -spelled.decimals(mark)
        text = spelled.digits if spelled.is_ambiguous and not page.decimal_mark and scale == 1 else ""
        formula, unit = "" if found.sentence else page.formula(*found.at), found.unit(MASS_UNITS)
        figure = Figure(spelled.value(mark) * scale, found.at, step, step, text, formula, scale, unit)
        name = found.label.strip(" =:")
        name = f"{found.heading}: {name}" if label_of(found.heading) == "margin" else name  # a column of margins
        return Line(page, found.at[0], name, {"weight": figure}, found.label_at[1], context=found.context)
