"""Tables that cannot be as they were first read. Each rule gives another reading, and leaves the first as it is.

The rules run once, after a first adding up. What a rule cannot be sure of goes into the new table's `doubts`,
and a table with doubts confirms no lightship.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from lightship.basics.findings import error, warning
from lightship.checks.envelope import Envelope, are_swapped, heaviest_possible
from lightship.core.mass import Mass
from lightship.importing.sums.links import Links
from lightship.importing.sums.tally import Structure
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.headings import MOMENTS, WEIGHTS
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options
from lightship.importing.tables.origins import with_origins
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import Standing, group_named, label_of, standing_of
from lightship.xlsx.addresses import column_letters

_SWAPS = {"lcg": "vcg", "vcg": "lcg", "lcg_moment": "vcg_moment", "vcg_moment": "lcg_moment"}
_RESULTS = ("total", "subtotal", "margin", "with_margin", "lightship")
_MOST_RESULT_ROWS = 8
_LEAST_RESULT, _MOST_RESULT = 0.99, 1.5  # times the table above: the same, or with its margins
_HEAVY_SHIP = 150_000.0  # t; a list of twice this is in kg, whatever the particulars
_ROWS_SAMPLED = 200


@dataclass(frozen=True)
class FirstReading:
    structure: Structure
    links: Links
    symbols: Mapping[str, float]
    options: Options
    table: Table


def totals_in_another_unit(table: Table, first: FirstReading) -> Table:
    """Hull   1200 (kg)
    Engine  300
    Total   1.5     <- tonnes, as are the margin and totals straight under it
    """
    factors, factor = {}, 1.0
    for line in table.lines if first.structure.in_other_unit else ():
        figure = line.figures.get("weight")
        is_result = not figure or (not figure.unit and (label_of(line.name) or figure.formula) and not line.opens)
        factors[line] = factor = first.structure.in_other_unit.get(line, factor if is_result else 1.0)
    if not factors:
        return table
    return table.reread(lambda line: line.rescaled(factors[line] if _is_smaller(line, first) else 1.0))


def _is_smaller(line: Line, first: FirstReading) -> bool:
    """Whether the row is one of those totals, or of their size and not that of the items."""
    totals = first.structure.in_other_unit
    return line in totals or any(own.row < line.row and line.weight < 2 * own.weight for own in totals)


def unit_told_by_a_formula(table: Table, first: FirstReading) -> Table:
    """A table with no unit is in kg if another, in tonnes, reads it as ``=Steel!B9/1000``; and the reverse."""
    for line, tally, factor in () if table.unit_stated else first.links.in_other_unit:
        source = tally.items[0].table
        is_source_told = bool(source and not source.unit_stated and factor < 1)
        if first.table is (source if is_source_told else line.table):
            return _weights_times(table, factor if is_source_told else 1 / factor, unit_stated=True)
    return table


def too_heavy_for_tonnes(table: Table, first: FirstReading) -> Table:
    """A table with no unit is in kg if no hull could float it, even without its heaviest row, which may be a slip."""
    items = first.structure.items
    if table.unit_stated or any(line.figures["weight"].scale != 1 for line in items):
        return table
    weights = sorted(line.weight for line in items)
    limit = min(heaviest_possible({**_rough_length(items), **first.symbols}), _HEAVY_SHIP)
    if not sum(weights[:-1]) > 2 * limit >= sum(weights) / 500:
        return table
    role = "weight" if "weight" in table.columns else "unit_weight"
    option = f"{role}={column_letters(table.columns[role])}:t"
    values = {"weight": sum(weights), "meant": sum(weights) / 1000, "option": option}
    doubt = warning("checks.kg_for_t__column", table.heading_cell(role), **values)
    return _weights_times(table, 1e-3, doubts=[*table.doubts, doubt])


def centres_swapped(table: Table, first: FirstReading) -> Table:
    """Item   Weight  LCG   VCG
    Steel  900     5.1   42.0   <- no ship is so high and so short
    """
    items, before = first.structure.items, first.structure.total
    if first.options.columns_of(table.layout).keys() & {"lcg", "vcg"} or not {"lcg", "vcg"} <= table.columns.keys():
        return table
    masses = [line.mass for line in items]
    if not (are_swapped(masses, _hull(items), Envelope.of(first.symbols)) or _moments_cross(table, before)):
        return table
    highest = max(items, key=lambda line: abs(line.value("vcg") or 0.0))
    values = {"value": highest.value("vcg"), "where": highest.cell("vcg"), "lcg": before.vcg, "vcg": before.lcg}
    option = f"lcg={column_letters(table.columns['lcg'])},vcg={column_letters(table.columns['vcg'])}"
    return table.reread(
        _swapped,
        columns={_SWAPS.get(key, key): column for key, column in table.columns.items()},
        centres={line: [_swapped_result(*own, before) for own in results] for line, results in table.centres.items()},
        doubts=[
            *table.doubts,
            error("checks.columns_swapped__read", table.heading_cell("vcg"), option=option, **values),
        ],
    )


RULES = (totals_in_another_unit, unit_told_by_a_formula, too_heavy_for_tonnes, centres_swapped)


def reread(links: Links, symbols: Mapping[str, float], options: Options) -> list[Table]:
    """The tables that have items, each under every rule, joined to its results, and with the origin of its x."""
    tables: dict[Table, set[int]] = {}  # with the rows of its items
    weights_above: list[float] = []
    for table, structure in links.structures.items():
        first, above = FirstReading(structure, links, symbols, options, table), next(reversed(tables), None)
        weights_above = weights_above if above and above.page is table.page else []
        if above and not table.layout.marked and _holds_only_results(table, weights_above):
            tables[_joined(above, table)] = tables.pop(above)
        elif structure.items:
            for rule in RULES:
                table = rule(table, first)
            tables[table] = {line.row for line in structure.items}
            weights_above.append(structure.whole.shown)
    items = {table: [line for line in table.lines if line.row in rows] for table, rows in tables.items()}
    return with_origins(items, list(links.cells.pages.values()), options.origin, symbols.get("Lpp"))


def _weights_times(table: Table, factor: float, **changes: object) -> Table:
    return table.reread(lambda line: line.rescaled(factor, (*WEIGHTS, *MOMENTS)), **changes)


def _hull(items: list[Line]) -> Mass | None:
    return next((line.mass for line in items[:_ROWS_SAMPLED] if group_named(line.name) == "steel"), None)


def _rough_length(items: list[Line]) -> dict[str, float]:
    """An upper guess at Lpp from where the hull and the other items lie, for want of the real one."""
    xs, hull = [x for line in items if (x := line.value("lcg")) is not None], _hull(items)
    if not hull or hull.lcg is None or len(set(xs)) < 3:
        return {}
    return {"Lpp": max(2.5 * abs(hull.lcg), 2 * (max(xs) - min(xs)), 10.0)}


def _moments_cross(table: Table, whole: Mass) -> bool:
    """Whether each arm goes with the other's moment, and the heights are the greater."""
    roles = {key: table.layout.headings[column].role for key, column in table.columns.items()}
    crossed = all(roles.get(key) == _SWAPS[key] for key in ("lcg_moment", "vcg_moment"))
    return crossed and (whole.vcg or 0.0) > (whole.lcg or 0.0) > 0


def _swapped(line: Line) -> Line:
    figures = {_SWAPS.get(key, key): figure for key, figure in line.figures.items()}
    return replace(line, figures=figures, derived=frozenset(_SWAPS.get(key, key) for key in line.derived))


def _swapped_result(axis: str, figure: Figure, as_headed: Mass) -> tuple[str, Figure]:
    """A result under a label of its own follows the columns only if it has their figures."""
    own, other = (getattr(as_headed, key) or 0.0 for key in (axis, _SWAPS.get(axis, axis)))
    return _SWAPS.get(axis, axis) if abs(figure.value - own) < abs(figure.value - other) else axis, figure


def _margin_caption(table: Table) -> str:
    captions = (table.title, *(heading.text for heading in table.layout.headings.values()))
    return next((text for text in captions if mentions(text, "row.margin")), "")


def _holds_only_results(table: Table, weights_above: list[float]) -> bool:
    """Whether it is only the total or the margins of the table above, under headings of their own."""
    weighed = [line for line in table.lines if line.weight and line not in table.centres]
    if not weights_above or not 0 < len(weighed) <= _MOST_RESULT_ROWS:
        return False
    is_lone = len(weighed) == 1 and (not weighed[0].name or bool(_margin_caption(table)))
    are_results = is_lone or all(label_of(line.name) in _RESULTS for line in weighed)
    ratios = (weighed[0].weight / (base or 1.0) for base in (weights_above[-1], sum(weights_above)))
    fits = label_of(weighed[0].name) == "margin" or any(_LEAST_RESULT <= own <= _MOST_RESULT for own in ratios)
    return are_results and fits and standing_of(*weighed[0].captions[:-1]) >= Standing.UNSAID


def _joined(table: Table, results: Table) -> Table:
    weighed, caption = [line for line in results.lines if line.weight], _margin_caption(results)
    is_unnamed = caption and len(weighed) == 1 and not mentions(weighed[0].name, "row.margin", "row.without")
    names = {weighed[0]: f"{weighed[0].name} + {caption}".strip(" +")} if is_unnamed else {}
    return table.reread(
        lambda line: replace(line, name=names.get(line, line.name)),
        lines=[*table.lines, *results.lines],
        centres={**table.centres, **results.centres},
        area=table.area._replace(bottom=max(table.area.bottom, results.area.bottom)),
    )
