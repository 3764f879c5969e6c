"""What to show of how a file was read, from a survey of anyone's file or the results of one of ours."""

from __future__ import annotations

from lightship.basics.findings import Finding
from lightship.importing.audit.uncorrected import uncorrected, uncorrected_in
from lightship.importing.survey import Survey
from lightship.importing.tables.headings import LENGTHS, WEIGHTS, units_of
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import MAPPABLE, SECOND_COLUMNS
from lightship.review.checked import Seen, SeenTable
from lightship.ship.results import Results
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.addresses import Area

# By what a column holds. A moment needs none, since its weight and its arm show it.
UNITS_OFFERED: dict[str, tuple[str, ...]] = dict.fromkeys(
    WEIGHTS, ("t", "kg", "g", "lb", "kip", "lt", "st", "kn", "n", "mn")
)
UNITS_OFFERED |= dict.fromkeys(LENGTHS, ("m", "cm", "mm", "ft", "in", "frame"))


def _place(line: Line) -> str:
    """Its row of its table; or its weight, if it stands in none."""
    if not line.table:
        return line.cell("weight")
    area = Area(line.row, line.table.area.left, line.row, line.table.area.right)
    return f"{line.page.name}!{line.page.range_text(area)}"


def _unit(lines: list[Line], role: str) -> str:
    """The one unit that a column was read in; empty if it has several."""
    scales = {line.figures[role].scale for line in lines if role in line.figures and role not in line.derived}
    units = [unit for unit in UNITS_OFFERED.get(role, ()) if scales == {units_of(role).get(unit)}]
    is_in_frames = role in LENGTHS and len(scales) == 1
    return units[0] if units else "frame" if is_in_frames else ""


def _seen_table(table: Table, survey: Survey) -> SeenTable:
    structure, chosen = survey.structures[table], survey.choice.chosen
    roles = dict(table.columns)
    if "unit_weight" not in roles and any("unit_weight" in line.figures for line in table.lines):
        roles["unit_weight"] = roles.pop("weight")  # it was multiplied by the quantity
    columns = {column: (role, _unit(structure.items, role)) for role, column in roles.items() if role in MAPPABLE}
    columns |= {
        table.second_columns[own]: (role, "") for role, own in SECOND_COLUMNS.items() if own in table.second_columns
    }
    counts = bool(chosen and table in chosen.tables)
    counted = sum(item.line.weight * item.factor for item in survey.items if item.line.table is table)
    about = table.title, counted or structure.total.weight, columns, table.origin, table.page.turned, counts
    return SeenTable(survey.numbers[table], table.place, *about, counts or bool(table.layout.marked) or not chosen)


def seen_in_survey(survey: Survey, findings: list[Finding]) -> Seen:
    lines = (line for table in survey.tables if table.page.grid.all_text for line in table.lines)
    chosen, margins = survey.choice.chosen, dict.fromkeys(own.margin for item in survey.items for own in item.margins)
    totals = [own.line for table in survey.tables for own in survey.structures[table].sums if own.line]
    totals += [line for table in survey.structures for line in table.lines if line.told == "total"]
    totals += [*chosen.count.summaries, *(own.line for own in chosen.witnesses if own.line)] if chosen else []
    return Seen(
        items=[_place(item.line) for item in survey.items],
        loads=[
            _place(line)
            for line in (
                *survey.carried,
                *(own for table in survey.structures for own in table.lines if own.told == "load"),
            )
            if line.told != "none"
        ],
        totals=[_place(line) for line in totals if line.told != "none"],
        margins=[_place(margin.line) for margin in margins if margin and margin.percent],
        tables=[_seen_table(table, survey) for table in survey.numbers],
        particulars={name: given.value for name, given in survey.particulars.items()},
        lacking=survey.lacking,
        uncorrected=uncorrected_in(survey.choice.chosen, findings),
        figures={
            line.page.address(*figure.at): figure.value / figure.scale
            for line in lines
            for key, figure in line.figures.items()
            if key not in line.derived
        },
    )


def seen_in_workbook(inputs: Inputs, results: Results) -> Seen:
    def places(part: str) -> list[str]:
        table, rows = inputs.tables.get(part), inputs.ship.rows_of(part)
        if table is None:
            return []
        left, right = min(table.columns.values()), max(table.columns.values())
        return [f"{table.sheet.name}!{Area(row.number, left, row.number, right)}" for row in rows]

    counted = {item.sources[key].cell for item in results.items for key in ("weight", "lcg", "tcg", "vcg")}
    seen = Seen(places("items"), places("deadweight"), uncorrected=uncorrected(results.findings, counted))
    seen.particulars = {"ship_type": results.ship_type.name} if results.ship_type else {}
    return seen
