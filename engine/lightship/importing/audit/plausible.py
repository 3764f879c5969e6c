"""The checks that our own workbooks get too, on the items of someone else's file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from lightship.basics.findings import Finding
from lightship.basics.remarks import findings_of
from lightship.checks.envelope import Envelope, heaviest_possible
from lightship.checks.listing import absent_items, duplicate_items
from lightship.checks.placement import outside_own_ends
from lightship.checks.plausibility import implausible_weights
from lightship.checks.subject import Subject, Weight
from lightship.checks.whole_ship import implausible_particulars, implausible_ship
from lightship.core.mass import Mass
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table
from lightship.language import say

_ITEMS_TO_A_REPEAT = 6  # at the least, for the repeats to be slips
_SLIGHT = 0.02  # of the lightship; an unusual item that moves it less asks nothing of its author


def asked(finding: Finding) -> Finding:
    """An error as a warning, for where our reading may be at fault."""
    if finding.severity != "error":
        return finding
    return replace(finding, severity="warning", message=f"{say('checks.if_read_right')} {finding.message}")


def subject_of(table: Table, survey: Survey) -> Subject:
    return Subject([_weight(line, line.mass, table.title) for line in survey.structures[table].items], survey.symbols)


def outside_its_ends(table: Table, survey: Survey) -> Iterable[Finding]:
    has_ends = not table.columns.keys().isdisjoint(("aft", "fwd"))
    return outside_own_ends(subject_of(table, survey), Envelope.of(survey.symbols, table.origin)) if has_ends else ()


def listed_twice(table: Table, survey: Survey) -> Iterable[Finding]:
    return duplicate_items(subject_of(table, survey))


def listed_in_two_tables(chosen: Candidate, survey: Survey, totals: TotalAudit) -> list[Finding]:
    """An item that two groups both list. If many are repeated, the tables are the two sides of the ship."""
    if len(chosen.tables) < 2:
        return []
    placed = {item.line: item.mass(chosen.file.length) for item in survey.items if item.line.has_centre}
    within = {finding.cell for table in chosen.tables for finding in listed_twice(table, survey)}
    weights = [_weight(line, mass, "") for line, mass in placed.items()]
    found = [own for own in duplicate_items(Subject(weights, {})) if own.cell not in within]
    return found if _ITEMS_TO_A_REPEAT * len(found) <= len(weights) else []


def whole_ship(survey: Survey) -> Iterator[Finding]:
    length, lightship = survey.symbols.get("Lpp", 0.0), survey.lightship
    if lightship is None:
        return
    weights = [
        _weight(item.line, item.mass(length), item.under or (item.line.table.title if item.line.table else ""))
        for item in survey.items
    ]
    subject, heaviest = Subject(weights, survey.symbols, survey.ship_type), heaviest_possible(survey.symbols)
    # If several items are too heavy for the particulars, a bare letter may have been taken for one of those.
    is_measured = sum(weight.mass.weight > heaviest for weight in weights) < 2
    for finding in implausible_weights(subject):
        is_slight = finding.code == "implausible_weight" and finding.harm < _SLIGHT * lightship.weight
        yield replace(finding, severity="note") if is_slight else finding if is_measured else asked(finding)
    yield from absent_items(subject)
    if survey.ship_type:
        cells = {name: given.cell for name, given in survey.particulars.items()}
        yield from findings_of(implausible_particulars(survey.symbols, cells.__getitem__))
        cell = weights[0].cell("weight")
        yield from findings_of(implausible_ship(lightship, None, survey.symbols, survey.ship_type, cell))


def _weight(line: Line, mass: Mass, caption: str) -> Weight:
    group = line.group or line.section or caption
    return Weight(line.name, group, mass, line.value("aft"), line.value("fwd"), line.cell)
