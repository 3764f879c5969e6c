"""All that was read but does not count in the lightship."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.basics.findings import Finding, note, warning
from lightship.basics.spelling import excerpt
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.sums.references import NamedSum
from lightship.importing.sums.shortfalls import is_mistyped
from lightship.importing.sums.tally import Tally
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.particulars import particular_named
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import Standing, group_named, label_of, may_be_lightship, standing_of

_MOST_NAMED = 20
_NEAR = 0.5  # a figure further than this from the lightship is of something else


def omissions(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """What looks as if it should count. Each leaves the lightship unconfirmed."""
    for row, one, whole in _linked_to_one_item(chosen, survey):
        assert row.line and whole.line
        totals.verdicts[row] = False
        values = {"name": excerpt(row.name), "item": excerpt(one.name), "where": whole.line.cell("weight")}
        yield warning("importing.summary_differs__item", row.line.cell("weight"), other=whole.shown, **values)
    for whole in () if survey.choice.told else _groups_passed_by(chosen, survey):
        assert whole.line and whole.line.table
        totals.verdicts[chosen.tally] = False
        figures = {"weight": whole.shown, "number": survey.numbers[whole.line.table]}
        yield warning("importing.table_left_out__group", whole.line.cell("weight"), name=excerpt(whole.name), **figures)
    for line in _passed_by(chosen, survey):
        totals.verdicts[survey.links.rows[line]] = False
        yield warning(
            "importing.row_left_out__unsummed", line.cell("weight"), name=excerpt(line.name), weight=line.weight
        )


def _linked_to_one_item(chosen: Candidate, survey: Survey) -> Iterator[tuple[Tally, Tally, Tally]]:
    """A row that is named like a total, but reads one of its items while the rest count nowhere."""
    for row in (tally for tally in chosen.tally.reach() if tally.line and tally.source):
        item = row.original
        table = item.line.table if item.line and not item.parts else None
        if not table or table in chosen.tables:
            continue
        for whole in (own for own in survey.structures[table].sums if own.line):
            if NamedSum(whole, table, (whole.name, table.title, table.page.title)).is_named_like(row.name):
                reached = [part for part in whole.walk() if part in chosen.reach]
                if reached == [item] and abs(whole.shown - item.shown) > whole.step:
                    yield row, item, whole
                    break


def _groups_passed_by(chosen: Candidate, survey: Survey) -> Iterator[Tally]:
    """The totals of a main group that nothing uses, though those of two tables just like theirs are added."""
    added = [tally for tally in chosen.reach if tally.line and tally.parts and tally.line.table]
    names = [name for tally in chosen.reach if tally.line for name in (tally.name, tally.line.section)]
    named = {group_named(name) for name in (*names, *(table.title for table in chosen.tables))}
    for table in (own for own in survey.tables if survey.role(own) == "left_out" and own not in chosen.tables):
        whole = survey.structures[table].whole
        alike = {t.line.table for t in added if t.line and t.line.table and t.line.table.columns == table.columns}
        if not whole.line or not whole.parts or len(alike) < 2 or standing_of(*whole.line.captions) < Standing.UNSAID:
            continue
        groups = {group_named(text) for text in (whole.name, table.title, table.heading("name"), table.page.title)}
        if groups - named - {""} and not any(t in chosen.reach or t in survey.links.workings for t in whole.walk()):
            yield whole


def _passed_by(chosen: Candidate, survey: Survey) -> Iterator[Line]:
    """Items that the lightship misses, in a table that it otherwise takes in."""
    links = survey.links
    for table in chosen.tables:
        structure = survey.structures[table]
        rows = {line: links.rows[line] for line in structure.items if line.weight and line in links.rows}
        missed = [line for line, row in rows.items() if row not in chosen.reach and row not in links.workings]
        missed = [line for line in missed if not (line in survey.carried or rows[line] in structure.asides)]
        for line in missed if 2 * len(missed) < len(rows) else ():
            is_a_result = may_be_lightship(line.name) or mentions(line.name, "row.not_a_weight")
            if not is_a_result and standing_of(*line.captions[:3], line.note) >= Standing.UNSAID:
                yield line


def other_lightships(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """A lone figure that is called the lightship and was passed over. A summary's, or a miscopied one, is a slip."""
    for own in survey.choice.others:
        if own.names and own.is_current and not own.is_itemised and abs(own.weight / chosen.weight - 1) < _NEAR:
            is_a_summary = any(mentions(text, "row.summary") for text in own.line.captions)
            remark = warning if is_a_summary or is_mistyped(own.line.figures["weight"], chosen.weight) else note
            yield remark("importing.summary_differs__stated", own.place, weight=own.weight, other=chosen.weight)


def loads_among_the_items(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """Where nothing is called the lightship, it is we who took the loads out of its table."""
    for table in () if chosen.names else chosen.tables:
        if loads := [line for line in survey.structures[table].items if line in survey.carried]:
            names = excerpt(", ".join(line.name for line in loads[:_MOST_NAMED]), 120)
            yield note("importing.row_left_out__loads", loads[0].cell("weight"), names=names)


def left_out(survey: Survey, read: set[Table]) -> Iterator[Finding]:
    chosen = survey.choice.chosen
    twins = {table for twin in chosen.twins for table in twin.tables} if chosen else set()
    for table in survey.tables:
        structure = survey.structures[table]
        if table not in read:
            reason = (
                "same_total" if table in twins else "working" if survey.carried.isdisjoint(structure.items) else "loads"
            )
            yield note(f"importing.table_left_out__{reason}", table.place, number=survey.numbers[table])
            continue
        yield from (_under_the_table(line, structure.items) for line in structure.apart if not _is_explained(line))
        for line in (tally.line for tally in structure.asides if tally.line and not tally.parts):
            if line not in survey.counted and not (chosen and survey.links.rows.get(line) in chosen.reach):
                yield note("importing.row_left_out__aside", line.cell("weight"), name=excerpt(line.name))


def _is_explained(line: Line) -> bool:
    return line.figures["weight"].at in line.page.explained


def _under_the_table(line: Line, items: list[Line]) -> Finding:
    figure, name = line.figures["weight"], line.name
    is_understood = figure.formula or label_of(name) or particular_named(name) or standing_of(name) < Standing.UNSAID
    has_own_heading = line.section != items[-1].section
    values = {"name": excerpt(name), "value": line.weight / figure.scale}
    return (note if is_understood or has_own_heading else warning)(
        "importing.row_left_out__below", line.cell("weight"), **values
    )
