"""Slips between one table and another, and all that was read but does not count."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from lightship.checks.subject import effect
from lightship.findings import Finding, error, note, warning
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.choice.counting import original
from lightship.importing.sums.summaries import NEARLY, Bundle
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Allowance, Line, Table, Tally
from lightship.importing.tables.particulars import particular_named
from lightship.spelling import excerpt
from lightship.vocabulary import is_just
from lightship.vocabulary.labels import Standing, label_of, may_be_lightship, standing_of

_SAME_THING = 0.25  # a table further than this from its summary's row is only part of it


def slips_in_links(survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    chosen = survey.choice.chosen
    if chosen is None:
        return
    for line, tally, factor in survey.links.in_other_unit:
        if tally.line and any(own.line is line for own in (*chosen.reach, *chosen.witnesses)):
            values = {"name": excerpt(line.name), "weight": line.weight, "where": tally.line.cell("weight")}
            change = effect(replace(tally.bare, weight=tally.shown * factor, sums=None), tally.bare)
            totals.verdicts[tally] = True
            yield error("checks.kg_for_t__link", line.cell("weight"), meant=tally.shown, effect=change, **values)
    for line, tally in survey.links.skipped_texts:
        if tally in chosen.reach and tally.line:
            totals.verdicts[tally] = True
            totals.skipped_texts[tally.line] = line.cell("weight"), effect(tally.bare.scaled(0), tally.bare)
    for row, bundle, mistyped in ((own.row, own.bundle, own.mistyped) for own in survey.disagreements):
        if row not in chosen.reach or not row.line or not bundle.table:
            continue
        cell, other = row.line.cell("weight"), bundle.tally.shown
        values = {"name": excerpt(row.name), "weight": row.shown, "where": bundle.table.place, "other": other}
        if mistyped:
            totals.verdicts[row] = True
            yield error(
                "checks.total_mismatch__copied",
                cell,
                effect=effect(row.bare, replace(row.bare, weight=other)),
                **values,
            )
            continue
        if abs(row.shown - other) <= _SAME_THING * row.shown:
            totals.verdicts[row] = False
        key = "importing.summary_differs"
        if abs(row.shown - other) <= NEARLY * other:
            key = "importing.counted_once__near"
        elif bundle.tally in chosen.reach:
            key = "importing.summary_differs__both"
        yield warning(key, cell, number=bundle.table.number, **values)
    for row, one, whole in _linked_to_one_item(chosen, survey):
        assert row.line and whole.line
        totals.verdicts[row] = False
        values = {"name": excerpt(row.name), "item": excerpt(one.name), "where": whole.line.cell("weight")}
        yield warning("importing.summary_differs__item", row.line.cell("weight"), other=whole.shown, **values)
    for line in _passed_by(chosen, survey):
        totals.verdicts[survey.links.rows[line]] = False
        yield warning(
            "importing.row_left_out__unsummed", line.cell("weight"), name=excerpt(line.name), weight=line.weight
        )
    for item in survey.items:
        if is_just(item.line.name, "row.surely_load", allowing=("row.load",)) and item.factor > 0:
            values = {"name": excerpt(item.line.name), "weight": item.line.weight}
            yield warning("importing.load_in_lightship", item.line.cell("weight"), **values)


def applied_twice(chosen: Candidate) -> Iterator[Finding]:
    """A doubling or a margin on a sum that has just had the same."""
    for tally in chosen.tally.reach():
        again, first = tally.margin, _margin_under(tally) if tally.margin else None
        # One that has a row of its own is a second margin, such as for building after that for design.
        if again and first and again.percent == first.percent > 0 and label_of(again.line.name) != "margin":
            values = {"name": excerpt(again.line.name), "percent": again.percent, "where": first.line.cell("weight")}
            change = effect(replace(tally.bare, weight=tally.shown), replace(tally.bare, weight=tally.parts[0].shown))
            yield warning("checks.quantity_twice__margin", again.line.cell("weight"), effect=change, **values)
        doubled = original(tally) if tally.source and tally.line else None
        inner = original(doubled.parts[0]) if doubled and doubled.times == 2 and len(doubled.parts) == 1 else None
        if tally.line and inner and 2 in (inner.times, *(part.times for part in inner.parts[:1])):
            change = effect(tally.bare, tally.bare.scaled(0.5))
            yield warning(
                "checks.quantity_twice__sides", tally.line.cell("weight"), name=excerpt(tally.name), effect=change
            )


def _margin_under(tally: Tally) -> Allowance | None:
    """The nearest margin that is on all of this sum."""
    while under := tally.source or (tally.parts[0] if len(tally.parts) == 1 else None):
        if (tally := under).margin:
            return tally.margin
    return None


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
