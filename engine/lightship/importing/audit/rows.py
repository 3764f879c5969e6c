"""The arithmetic within one row: quantity × unit weight, and weight × arm."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace

from lightship.basics.findings import Finding, error, warning
from lightship.basics.spelling import excerpt
from lightship.checks.subject import effect_of_replacing
from lightship.core.mass import AXES, Mass
from lightship.importing.formats.grid import GridCell
from lightship.importing.sums.cells import Cells
from lightship.importing.sums.tally import Structure
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line, Table
from lightship.language import say
from lightship.vocabulary import mentions


def _step(figure: Figure, exact_table: bool) -> float:
    """A whole number may be rounded, but hardly in a table where everything else multiplies exactly."""
    return figure.step * (0.02 if exact_table else 0.5) if figure.in_whole_units else figure.step


def _misses(first: Figure, second: Figure, product: Figure, exact_table: bool) -> bool:
    room = abs(first.value) * _step(second, exact_table) + abs(second.value) * _step(first, exact_table)
    return abs(first.value * second.value - product.value) > room + product.slack


def _triples(items: list[Line], keys: tuple[str, str, str]) -> dict[Line, tuple[Figure, Figure, Figure]]:
    return {
        line: (line.figures[keys[0]], line.figures[keys[1]], line.figures[keys[2]])
        for line in items
        if all(key in line.figures for key in keys) and not line.derived & set(keys[1:])
    }


def _wrong(triples: dict[Line, tuple[Figure, Figure, Figure]], proved: int) -> list[Line]:
    exact = proved + sum(abs(a.value * b.value - c.value) <= c.slack for a, b, c in triples.values())
    return [line for line, figures in triples.items() if _misses(*figures, exact >= 0.6 * (proved + len(triples)))]


def _unless_all(
    table: Table, role: str, triples: dict[Line, tuple[Figure, Figure, Figure]], proved: int = 0
) -> Generator[Finding, None, list[Line]]:
    """The rows that do not multiply. If hardly any does, the column is something else, and we ask.

    `proved` counts other rows, whose formulas show that the column does multiply.
    """
    wrong = _wrong(triples, proved)
    right = proved + sum(bool(figures[2].value) for figures in triples.values()) - len(wrong)
    if not wrong or right >= max(1, len(wrong) / 3):
        return wrong
    key = "weight" if role == "weight" else "moment"
    yield warning(f"importing.ambiguous_reading__{key}_column", table.heading_cell(role), count=len(wrong))
    return []


class RowAudit:
    """Keeps, for the totals, what each faulty row's weight should have been."""

    def __init__(self, cells: Cells, in_kilos: set[str]):
        self.cells, self.in_kilos = cells, in_kilos
        self.meant: dict[Line, float] = {}
        self.faulty: set[Line] = set()

    def audit(
        self, table: Table, structure: Structure, strays: set[str], typed: dict[str, Finding]
    ) -> Iterator[Finding]:
        """A cell found wrong here is taken out of `typed`, the numbers typed amid formulas."""
        items, whole = structure.items, structure.total
        for line in items if self.in_kilos or strays else ():
            if line.cell("weight") in self.in_kilos:
                self.meant[line] = line.weight / 1000
            if line in self.meant or any(line.cell(axis) in strays for axis in AXES):
                self.faulty.add(line)
        found = [finding for line in items if (finding := self._quantity_twice(line, whole))]
        triples = _triples(items, ("qty", "unit_weight", "weight"))
        multiplied = {line for line, own in triples.items() if own[2].formula and self._has_quantity(line.key(), line)}
        products = {
            line: figures
            for line, figures in triples.items()
            if line not in multiplied and not self._has_quantity(line.key("unit_weight"), line)
        }
        wrong = yield from _unless_all(table, "weight", products, len(multiplied))
        found += [self._product(line, whole) for line in wrong if line not in self.faulty]
        axes: dict[Line, list[str]] = {}
        for axis in AXES:
            wrong = yield from _unless_all(table, f"{axis}_moment", _triples(items, ("weight", axis, f"{axis}_moment")))
            for line in wrong:
                axes.setdefault(line, []).append(axis)
        found += [self._moments(line, axes[line], whole) for line in items if line in axes and line not in self.faulty]
        for finding in found:
            was_typed = typed.pop(finding.cell, None)
            yield replace(finding, message=f"{finding.message} {say('checks.is_typed')}") if was_typed else finding

    def _has_quantity(self, cell: GridCell, line: Line) -> bool:
        return line.key("qty") in self.cells.formulas.factors_in(cell)

    def _quantity_twice(self, line: Line, whole: Mass) -> Finding | None:
        """A number equal to the quantity may be there for another reason, such as both sides; so that is asked."""
        qty = line.value("qty")
        if not qty or qty == 1 or not line.figures["weight"].formula:
            return None
        factors = self.cells.formulas.factors_in(line.key())
        by_cell = factors.count(line.key("qty")) + (
            "weight" in line.derived and mentions(line.table.heading("qty") if line.table else "", "heading.qty")
        )
        # Or it multiplies a row elsewhere that has the same quantity in it already.
        others = (self.cells.role(cell) for cell in factors if isinstance(cell, tuple))
        again = sum(
            role == "weight" and own is not None and own is not line and own.value("qty") == qty for own, role in others
        )
        if not by_cell or by_cell + again + factors.count(qty) < 2:
            return None
        self.faulty.add(line)
        change = effect_of_replacing(whole, line.mass, line.mass.scaled(1 / qty))
        values = {"name": excerpt(line.name), "qty": qty, "weight": line.weight, "meant": line.weight / qty}
        remark = error if by_cell > 1 else warning
        return remark(
            f"checks.quantity_twice{'' if by_cell > 1 else '__number'}", line.cell("weight"), effect=change, **values
        )

    def _product(self, line: Line, whole: Mass) -> Finding:
        qty, each = line.figures["qty"].value, line.figures["unit_weight"].value
        self.meant[line] = qty * each
        self.faulty.add(line)
        change = effect_of_replacing(whole, line.mass, replace(line.mass, weight=qty * each))
        values = {"name": excerpt(line.name), "weight": line.weight, "qty": qty, "each": each, "meant": qty * each}
        return error("checks.total_mismatch__product", line.cell("weight"), effect=change, **values)

    def _moments(self, line: Line, axes: list[str], whole: Mass) -> Finding:
        self.faulty.add(line)
        figures, name = line.figures, excerpt(line.name)
        implied = [figures[f"{axis}_moment"].value / figures[axis].value for axis in axes if figures[axis].value]
        room = sum(figures[f"{axis}_moment"].slack / abs(figures[axis].value) for axis in axes if figures[axis].value)
        if len(implied) > 1 and implied[0] and max(implied) - min(implied) <= room + 1e-3 * abs(implied[0]):
            self.meant[line] = implied[0]
            change = effect_of_replacing(whole, line.mass, replace(line.mass, weight=implied[0]))
            values = {"name": name, "weight": line.weight, "meant": implied[0], "effect": change}
            if abs(line.weight / implied[0] - 1000) < 5:
                return error("checks.kg_for_t__moments", line.cell("weight"), **values)
            return error("checks.moment_mismatch__weight", line.cell("weight"), **values)
        arms = {axis: figures[f"{axis}_moment"].value / line.weight for axis in axes} if line.weight else {}
        as_shown = replace(line.mass, **arms)  # type: ignore[arg-type]
        change = effect_of_replacing(whole + line.mass.scaled(-1) + as_shown, as_shown, line.mass)
        details = [
            say(
                "checks.moment_detail",
                cell=line.cell(f"{axis}_moment").rpartition("!")[2],
                moment=figures[f"{axis}_moment"].value,
                weight=line.weight,
                arm=figures[axis].value,
                meant=line.weight * figures[axis].value,
                implied=arms.get(axis, 0.0),
            )
            for axis in axes
        ]
        first = min((f"{axis}_moment" for axis in axes), key=lambda key: figures[key].at)
        return error("checks.moment_mismatch", line.cell(first), name=name, details="; ".join(details), effect=change)
