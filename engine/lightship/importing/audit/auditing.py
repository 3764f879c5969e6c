"""Everything to be said of a file: its slips, how it was read, and what confirms that reading."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lightship.checks.envelope import Envelope, heaviest_possible
from lightship.checks.listing import absent_items, duplicate_items
from lightship.checks.placement import out_of_hull, outside_own_ends
from lightship.checks.plausibility import implausible_weights
from lightship.checks.subject import Subject, Weight
from lightship.checks.whole_ship import implausible_particulars, implausible_ship
from lightship.core.mass import Mass
from lightship.findings import Finding
from lightship.importing.audit.cells import (
    empty_references,
    missing_centres,
    numbers_as_text,
    typed_over_formulas,
    unread_figures,
)
from lightship.importing.audit.confirmation import Confirmation, confirm, without_lightship
from lightship.importing.audit.folding import folded
from lightship.importing.audit.links import applied_twice, slips_in_links
from lightship.importing.audit.omissions import left_out, omissions, other_lightships
from lightship.importing.audit.questions import Arithmetic, open_question
from lightship.importing.audit.rows import RowAudit
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.audit.written_sums import written_sums
from lightship.importing.choice.candidates import Candidate
from lightship.importing.formats.document import placed
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table
from lightship.language import say
from lightship.remarks import findings_of

_ITEMS_TO_A_REPEAT = 6  # at the least, for the repeats to be slips


@dataclass
class Audit:
    findings: list[Finding]
    confirmation: Confirmation


def audit(survey: Survey) -> Audit:
    """While it is not known which reading is the lightship, only each table's own arithmetic is audited."""
    chosen, question = survey.choice.chosen, open_question(survey)
    ship = [] if question else list(dict.fromkeys(_whole_ship(survey)))
    rows = RowAudit(survey.links.cells, {finding.cell for finding in ship if finding.code == "kg_for_t"})
    totals = TotalAudit(rows, survey.links.cells)
    read = {*(chosen.tables if chosen else ()), *(table for table in survey.tables if survey.role(table) != "left_out")}
    checked = [table for table in survey.tables if table in read or not table.guessed]
    findings = ship + [own for table in checked for own in _in_table(table, survey, rows, totals, table in read)]
    findings += totals.audit_labelled(list(survey.links.loose.values()))
    findings += slips_in_links(survey, totals)
    findings += [own for page in survey.links.cells.pages.values() for own in written_sums(page)]
    for table in checked:
        findings += numbers_as_text(table, survey.structures[table].items, totals.skipped_texts)
    if chosen and not question:
        reported = {finding.cell for finding in findings if finding.code == "duplicate_item"}
        findings += [
            own for check in LIGHTSHIP_CHECKS for own in check(chosen, survey, totals) if own.cell not in reported
        ]
    findings += left_out(survey, read)
    reading = (
        confirm(survey, Arithmetic(chosen, totals.verdicts, findings), question)
        if chosen
        else without_lightship(survey)
    )
    on_the_file = [_as_a_note(own) if chosen and chosen.is_whole else own for own in survey.findings]
    return Audit(placed(folded([*reading.findings, *findings, *on_the_file]), list(survey.links.cells.pages)), reading)


def _as_a_note(finding: Finding) -> Finding:
    """Once a whole lightship is found, a table of something else asks nothing of its author."""
    return replace(finding, severity="note") if finding.code == "unread_table" else finding


def _asked(finding: Finding) -> Finding:
    """An error is an accusation. Where our reading may be at fault, it is a question."""
    if finding.severity != "error":
        return finding
    return replace(finding, severity="warning", message=f"{say('checks.if_read_right')} {finding.message}")


def _in_table(table: Table, survey: Survey, rows: RowAudit, totals: TotalAudit, is_read: bool) -> list[Finding]:
    structure = survey.structures[table]
    items, envelope = structure.items, Envelope.of(survey.symbols, table.origin)
    subject = Subject([_weight(line, line.mass, table.title) for line in items], survey.symbols)
    strays = list(out_of_hull(subject, envelope)) if is_read else []
    typed = typed_over_formulas(table, items, survey.carried)
    # So many rows outside the hull speak against the particulars or the origin that were read.
    is_doubtful = len(strays) > max(2, len(items) / 4) or _contradicted(items, strays)
    found = [_asked(finding) if is_doubtful else finding for finding in strays]
    found += rows.audit(table, structure, {finding.cell for finding in strays}, typed)
    found += [*totals.audit(structure), *typed.values()]
    if is_read:
        found += [*outside_own_ends(subject, envelope), *duplicate_items(subject), *unread_figures(items)]
        found += [*table.doubts, *structure.findings]
    return [_asked(finding) if table.guessed else finding for finding in found]


def _contradicted(items: list[Line], strays: list[Finding]) -> bool:
    """Whether the same figure recurs among the strays, as a slip of the keys would not."""
    cells = {finding.cell for finding in strays}
    values = Counter(line.value("vcg") for line in items if cells and line.cell("vcg") in cells)
    return any(count > 1 for count in values.values())


def _weight(line: Line, mass: Mass, caption: str) -> Weight:
    return Weight(
        line.name, line.group or line.section or caption, mass, line.value("aft"), line.value("fwd"), line.cell
    )


def item_in_two_tables(chosen: Candidate, survey: Survey, totals: TotalAudit) -> list[Finding]:
    """An item that two groups both list. If many are repeated, the tables are the two sides of the ship."""
    length = survey.symbols.get("Lpp", 0.0)
    weights = {item.line: _weight(item.line, item.mass(length), "") for item in survey.items if item.line.has_centre}
    found = list(duplicate_items(Subject(list(weights.values()), {}))) if len(chosen.tables) > 1 else []
    return found if _ITEMS_TO_A_REPEAT * len(found) <= len(weights) else []


def moved_by_a_summary(chosen: Candidate, survey: Survey, totals: TotalAudit) -> list[Finding]:
    return chosen.count.findings


# Each yields findings on the chosen lightship. They wait until no question is open.
LIGHTSHIP_CHECKS = (
    omissions,
    other_lightships,
    applied_twice,
    item_in_two_tables,
    empty_references,
    missing_centres,
    moved_by_a_summary,
)


def _whole_ship(survey: Survey) -> Iterator[Finding]:
    length = survey.symbols.get("Lpp", 0.0)
    weights = [
        _weight(item.line, item.mass(length), item.under or (item.line.table.title if item.line.table else ""))
        for item in survey.items
    ]
    subject = Subject(weights, survey.symbols, survey.ship_type)
    # A bare letter may have been taken for a particular, and a whole ship's weight is likelier right than that.
    is_measured = sum(weight.mass.weight > heaviest_possible(survey.symbols) for weight in weights) < 2
    for finding in implausible_weights(subject):
        yield finding if is_measured else _asked(finding)
    yield from absent_items(subject)
    if survey.lightship and survey.ship_type:
        cells = {name: given.cell for name, given in survey.particulars.items()}
        yield from findings_of(implausible_particulars(survey.symbols, cells.__getitem__))
        cell = weights[0].cell("weight") if weights else ""
        yield from findings_of(implausible_ship(survey.lightship, None, survey.symbols, survey.ship_type, cell))
