"""What to show of how a file was read, from a survey of anyone's file or the results of one of ours."""

from __future__ import annotations

from lightship.findings import Finding
from lightship.importing.audit.uncorrected import uncorrected, uncorrected_in
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line
from lightship.review.checked import Seen, SeenTable
from lightship.ship.results import Results
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.addresses import Area


def _place(line: Line) -> str:
    """Its row of its table; or its weight, if it stands in none."""
    if not line.table:
        return line.cell("weight")
    area = Area(line.row, line.table.area.left, line.row, line.table.area.right)
    return f"{line.page.name}!{line.page.range_text(area)}"


def seen_in_survey(survey: Survey, findings: list[Finding]) -> Seen:
    lines = (line for table in survey.tables if table.page.grid.all_text for line in table.lines)
    return Seen(
        items=[_place(item.line) for item in survey.items],
        loads=[_place(item.line) for item in survey.loads.listed],
        tables=[
            SeenTable(n, own.place, own.title, survey.structures[own].total.weight) for own, n in survey.numbers.items()
        ],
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
