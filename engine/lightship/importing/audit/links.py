"""Slips in how the lightship is put together from its tables, items and margins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from lightship.basics.findings import Finding, error, warning
from lightship.basics.spelling import excerpt
from lightship.checks.subject import effect
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.sums.references import NEARLY
from lightship.importing.sums.tally import Allowance, Tally
from lightship.importing.survey import Survey
from lightship.vocabulary.labels import is_surely_load, label_of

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
    for row, target, mistyped in ((own.row, own.target, own.mistyped) for own in survey.disagreements):
        if row not in chosen.reach or not row.line or not target.table:
            continue
        cell, other = row.line.cell("weight"), target.tally.shown
        values = {"name": excerpt(row.name), "weight": row.shown, "where": target.table.place, "other": other}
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
        elif target.tally in chosen.reach:
            key = "importing.summary_differs__both"
        yield warning(key, cell, number=survey.numbers[target.table], **values)
    for item in survey.items:
        line = item.line
        if item.factor * line.weight > 0 and is_surely_load(line.name):
            key = "importing.load_in_lightship"
        elif item.factor < 0 < line.weight and label_of(line.name) == "margin":
            key = "checks.total_mismatch__subtracted"
        else:
            continue
        yield warning(key, line.cell("weight"), name=excerpt(line.name), weight=line.weight)


def applied_twice(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """A doubling or a margin on a sum that has just had the same."""
    for tally in chosen.tally.reach():
        again, first = tally.margin, _margin_under(tally) if tally.margin else None
        # One that has a row of its own is a second margin, such as for building after that for design.
        if again and first and again.percent == first.percent > 0 and label_of(again.line.name) != "margin":
            values = {"name": excerpt(again.line.name), "percent": again.percent, "where": first.line.cell("weight")}
            change = effect(replace(tally.bare, weight=tally.shown), replace(tally.bare, weight=tally.parts[0].shown))
            yield warning("checks.quantity_twice__margin", again.line.cell("weight"), effect=change, **values)
        doubled = tally.original if tally.source and tally.line else None
        inner = doubled.parts[0].original if doubled and doubled.times == 2 and len(doubled.parts) == 1 else None
        if tally.line and inner and 2 in (inner.times, *(part.times for part in inner.parts[:1])):
            change = effect(tally.bare, tally.bare.scaled(0.5))
            yield warning(
                "checks.quantity_twice__sides", tally.line.cell("weight"), name=excerpt(tally.name), effect=change
            )


def moved_by_a_summary(chosen: Candidate, survey: Survey, totals: TotalAudit) -> list[Finding]:
    """What was noticed in counting the items in place of the rows that sum them up."""
    return chosen.count.findings


def _margin_under(tally: Tally) -> Allowance | None:
    """The nearest margin that is on all of this sum."""
    while under := tally.source or (tally.parts[0] if len(tally.parts) == 1 else None):
        if (tally := under).margin:
            return tally.margin
    return None
