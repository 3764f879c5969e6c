"""What to show of how a file was read, from a survey of anyone's file or the results of one of ours."""

from __future__ import annotations

from collections.abc import Collection

from lightship.findings import Finding
from lightship.importing.choice.counting import Counted
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line
from lightship.review.checked import Seen, SeenTable
from lightship.ship.results import Results
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.addresses import Area

# Adding up again cannot mend these, since only the author knows the right figure.
_SLIPS_IN_AN_ITEM = (
    *("kg_for_t", "out_of_hull", "columns_swapped", "duplicate_item", "quantity_twice", "load_in_lightship"),
    *("total_mismatch", "moment_mismatch", "not_a_number"),
)


def _uncorrected(findings: list[Finding], counted: set[str], sums: Collection[str] = ()) -> list[str]:
    """Of `sums`, a wrong total is added up again, but a factor in one is taken as it stands."""
    slips = (own for finding in findings if finding.code in _SLIPS_IN_AN_ITEM for own in (finding, *finding.likewise))
    kept = (slip for slip in slips if slip.cell in counted or (slip.code == "quantity_twice" and slip.cell in sums))
    return list(dict.fromkeys(slip.cell for slip in kept))


def _place(line: Line) -> str:
    """Its row of its table; or its weight, if it stands in none."""
    if not line.table:
        return line.cell("weight")
    area = Area(line.row, line.table.area.left, line.row, line.table.area.right)
    return f"{line.page.name}!{line.page.range_text(area)}"


def _cells(item: Counted) -> list[str]:
    own = [item.line.cell(key) for key in ("weight", "unit_weight", "qty")]
    margins = (tally.margin for tally in item.margins)
    own += [margin.line.cell("weight") for margin in margins if margin and margin.announced is not None]
    return own + [line.page.address(*figure.at) for line, figure in item.places.values()]


def seen_in_survey(survey: Survey, findings: list[Finding]) -> Seen:
    lines = (line for table in survey.tables if table.page.grid.all_text for line in table.lines)
    reach = survey.choice.chosen.reach if survey.choice.chosen else ()
    sums = {line.cell("weight") for own in reach for line in own.own_lines}
    return Seen(
        items=[_place(item.line) for item in survey.items],
        loads=[_place(item.line) for item in survey.loads.listed],
        tables=[
            SeenTable(n, own.place, own.title, survey.structures[own].total.weight) for own, n in survey.numbers.items()
        ],
        particulars={name: given.value for name, given in survey.particulars.items()},
        lacking=survey.lacking,
        uncorrected=_uncorrected(findings, {cell for item in survey.items for cell in _cells(item)}, sums),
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
    seen = Seen(places("items"), places("deadweight"), uncorrected=_uncorrected(results.findings, counted))
    seen.particulars = {"ship_type": results.ship_type.name} if results.ship_type else {}
    return seen
