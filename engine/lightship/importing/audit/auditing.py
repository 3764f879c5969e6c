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
from lightship.importing.audit.cells import empty_references, missing_centres, numbers_as_text, typed_over_formulas
from lightship.importing.audit.confirmation import Confirmation, confirm
from lightship.importing.audit.folding import folded
from lightship.importing.audit.links import applied_twice, slips_in_links
from lightship.importing.audit.omissions import left_out, omissions
from lightship.importing.audit.rows import RowAudit
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table
from lightship.language import say
from lightship.remarks import findings_of
from lightship.vocabulary.labels import Standing, standing_of

_ITEMS_TO_A_REPEAT = 6  # at the least, for the repeats to be slips


@dataclass
class Audit:
    findings: list[Finding]
    confirmation: Confirmation


def audit(survey: Survey) -> Audit:
    chosen = survey.choice.chosen
    read = {*(chosen.tables if chosen else ()), *(table for table in survey.tables if table.role != "left_out")}
    findings = list(dict.fromkeys(_whole_ship(survey)))
    rows = RowAudit(survey.links.cells, {finding.cell for finding in findings if finding.code == "kg_for_t"})
    totals = TotalAudit(rows, survey.links.cells)
    checked = [table for table in survey.tables if table in read or _is_worth_checking(table)]
    for table in checked:
        own = list(_slips(table, survey, rows, totals, is_read=table in read))
        own += survey.doubts[table] if table in read else []
        findings += [_asked(finding) if table.guessed else finding for finding in own]
    findings += totals.audit_labelled(list(survey.links.loose.values()))
    findings += [*slips_in_links(survey, totals), *omissions(survey, totals)]
    findings += applied_twice(chosen) if chosen else []
    findings += _in_two_tables(survey, {finding.cell for finding in findings if finding.code == "duplicate_item"})
    findings += empty_references(survey.items)
    for table in checked:
        findings += numbers_as_text(table, totals.skipped_texts)
    findings += missing_centres(survey.items + survey.loads.listed, totals.diluting)
    findings += [*left_out(survey, read), *survey.choice.findings]
    findings += chosen.count.findings if chosen else []
    confirmation = confirm(survey, totals.verdicts, findings)
    return Audit([*folded([*confirmation.findings, *findings, *survey.findings])], confirmation)


def _is_worth_checking(table: Table) -> bool:
    """A table that does not count is still the author's work, unless it is an old one, or we had to guess at it."""
    return not table.guessed and standing_of(table.title, table.page.title) >= Standing.UNSAID


def _asked(finding: Finding) -> Finding:
    """An error is an accusation. Where our reading may be at fault, it is a question."""
    if finding.severity != "error":
        return finding
    return replace(finding, severity="warning", message=f"{say('checks.if_read_right')} {finding.message}")


def _slips(table: Table, survey: Survey, rows: RowAudit, totals: TotalAudit, is_read: bool) -> Iterator[Finding]:
    subject = Subject([_weight(line, line.mass, table.title) for line in table.items], survey.symbols)
    envelope = Envelope.of(survey.symbols, table.origin)
    strays = list(out_of_hull(subject, envelope)) if is_read else []
    typed = typed_over_formulas(table)
    # So many rows outside the hull speak against the particulars or the origin that were read.
    is_doubtful = len(strays) > max(2, len(table.items) / 4) or _contradicted(table, strays)
    yield from (_asked(finding) if is_doubtful else finding for finding in strays)
    yield from rows.audit(table, {finding.cell for finding in strays}, typed)
    yield from totals.audit(table)
    yield from typed.values()
    if is_read:
        yield from outside_own_ends(subject, envelope)
        yield from duplicate_items(subject)


def _contradicted(table: Table, strays: list[Finding]) -> bool:
    """Whether the same figure recurs among the strays, as a slip of the keys would not."""
    cells = {finding.cell for finding in strays}
    values = Counter(line.value("vcg") for line in table.items if cells and line.cell("vcg") in cells)
    return any(count > 1 for count in values.values())


def _weight(line: Line, mass: Mass, caption: str) -> Weight:
    return Weight(
        line.name, line.group or line.section or caption, mass, line.value("aft"), line.value("fwd"), line.cell
    )


def _in_two_tables(survey: Survey, reported: set[str]) -> list[Finding]:
    """An item that two groups both claim. Many alike are rather the two sides of the ship."""
    length = survey.symbols.get("Lpp", 0.0)
    weights = {item.line: _weight(item.line, item.mass(length), "") for item in survey.items if item.line.has_centre}
    found = [own for own in duplicate_items(Subject(list(weights.values()), {})) if own.cell not in reported]
    return found if _ITEMS_TO_A_REPEAT * len(found) <= len(weights) else []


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
        yield _asked(finding) if survey.choice.doubt == "unsure" or not is_measured else finding
    yield from absent_items(subject)
    if survey.lightship and survey.ship_type:
        cells = {name: given.cell for name, given in survey.particulars.items()}
        yield from findings_of(implausible_particulars(survey.symbols, cells.__getitem__))
        cell = weights[0].cell("weight") if weights else ""
        yield from findings_of(implausible_ship(survey.lightship, None, survey.symbols, survey.ship_type, cell))
