"""All that was read but does not count in the lightship."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.findings import Finding, note, warning
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.choice.counting import original
from lightship.importing.sums.summaries import Bundle, whole_of
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table, Tally
from lightship.importing.tables.particulars import particular_named
from lightship.spelling import excerpt
from lightship.vocabulary.labels import Standing, group_named, label_of, may_be_lightship, standing_of


def omissions(survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """What looks as if it should count. Each leaves the lightship unconfirmed."""
    chosen = survey.choice.chosen
    if chosen is None:
        return
    for row, one, whole in _linked_to_one_item(chosen, survey):
        assert row.line and whole.line
        totals.verdicts[row] = False
        values = {"name": excerpt(row.name), "item": excerpt(one.name), "where": whole.line.cell("weight")}
        yield warning("importing.summary_differs__item", row.line.cell("weight"), other=whole.shown, **values)
    for whole in () if survey.choice.told else _groups_passed_by(chosen, survey):
        assert whole.line and whole.line.table
        totals.verdicts[chosen.tally] = False
        figures = {"weight": whole.shown, "number": whole.line.table.number}
        yield warning("importing.table_left_out__group", whole.line.cell("weight"), name=excerpt(whole.name), **figures)
    for line in _passed_by(chosen, survey):
        totals.verdicts[survey.links.rows[line]] = False
        yield warning(
            "importing.row_left_out__unsummed", line.cell("weight"), name=excerpt(line.name), weight=line.weight
        )


def _linked_to_one_item(chosen: Candidate, survey: Survey) -> Iterator[tuple[Tally, Tally, Tally]]:
    """A row that is named like a total, but reads one of its items while the rest count nowhere."""
    for row in (tally for tally in chosen.tally.reach() if tally.line and tally.source):
        item = original(row)
        table = item.line.table if item.line and not item.parts else None
        if not table or table in chosen.tables:
            continue
        for whole in (own for own in table.sums if own.line):
            if Bundle(whole, table, (whole.name, table.title, table.page.title), True).is_named_like(row.name):
                reached = [part for part in whole.walk() if part in chosen.reach]
                if reached == [item] and abs(whole.shown - item.shown) > whole.step:
                    yield row, item, whole
                    break


def _groups_passed_by(chosen: Candidate, survey: Survey) -> Iterator[Tally]:
    """The totals of a main group that nothing uses, though those of two tables just like theirs are added."""
    added = [tally for tally in chosen.reach if tally.line and tally.parts and tally.line.table]
    names = [name for tally in chosen.reach if tally.line for name in (tally.name, tally.line.section)]
    named = {group_named(name) for name in (*names, *(table.title for table in chosen.tables))}
    for table in (own for own in survey.tables if own.role == "left_out" and own not in chosen.tables):
        whole = whole_of(table)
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
        rows = {line: links.rows[line] for line in table.items if line.weight and line in links.rows}
        missed = [line for line, row in rows.items() if row not in chosen.reach and row not in links.workings]
        missed = [line for line in missed if not (line.is_load or rows[line] in table.asides)]
        for line in missed if 2 * len(missed) < len(rows) else ():
            if not may_be_lightship(line.name) and standing_of(*line.captions[:3], line.note) >= Standing.UNSAID:
                yield line


def left_out(survey: Survey, read: set[Table]) -> Iterator[Finding]:
    chosen = survey.choice.chosen
    twins = {table for twin in chosen.twins for table in twin.tables} if chosen else set()
    for table in survey.tables:
        if table not in read:
            reason = "same_total" if table in twins else "loads" if any(i.is_load for i in table.items) else "working"
            yield note(f"importing.table_left_out__{reason}", table.place, number=table.number)
            continue
        for line in (tally.line for tally in table.asides if tally.line and not tally.parts):
            if not line.counted and not (chosen and survey.links.rows.get(line) in chosen.reach):
                yield note("importing.row_left_out__aside", line.cell("weight"), name=excerpt(line.name))
    for line in (line for line in survey.apart if line.table in read):
        figure = line.figures["weight"]
        is_understood = figure.formula or figure.at in line.page.explained or label_of(line.name)
        remark = (
            note
            if is_understood or particular_named(line.name) or standing_of(line.name) < Standing.UNSAID
            else warning
        )
        if figure.at not in line.page.explained:
            values = {"name": excerpt(line.name), "value": line.weight / figure.scale}
            yield remark("importing.row_left_out__below", line.cell("weight"), **values)
