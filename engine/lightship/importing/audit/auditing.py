"""Everything to be said of a file: its slips, how it was read, and what confirms that reading."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

from lightship.basics.findings import Finding
from lightship.checks.envelope import Envelope
from lightship.checks.placement import out_of_hull
from lightship.importing.audit import cells, links, omissions, plausible
from lightship.importing.audit.confirmation import Confirmation, confirm, without_lightship
from lightship.importing.audit.folding import QUESTIONS, folded
from lightship.importing.audit.questions import Arithmetic, open_question
from lightship.importing.audit.rows import RowAudit
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.audit.written_sums import written_sums
from lightship.importing.formats.document import placed
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Line, Table

# Each takes a table that counts, and the survey.
TABLE_CHECKS = (plausible.outside_its_ends, plausible.listed_twice, cells.unread_figures)
# Each takes the chosen lightship, the survey and the audit of the totals. They wait until no question is open.
LIGHTSHIP_CHECKS = (
    omissions.omissions,
    omissions.other_lightships,
    omissions.loads_among_the_items,
    links.applied_twice,
    links.moved_by_a_summary,
    plausible.listed_in_two_tables,
    cells.empty_references,
    cells.missing_centres,
    cells.origin_without_a_length,
)
_ON_WHETHER_IT_COUNTS = ("row_left_out", "ambiguous_reading")


@dataclass
class Audit:
    findings: list[Finding]
    confirmation: Confirmation


def audit(survey: Survey) -> Audit:
    """While it is not known which reading is the lightship, only each table's own arithmetic is audited."""
    chosen, question = survey.choice.chosen, open_question(survey)
    is_unit_open = any(not table.unit_stated and _is_asked_about(table) for table in chosen.tables) if chosen else False
    ship = [] if question or is_unit_open else list(dict.fromkeys(plausible.whole_ship(survey)))
    rows = RowAudit(survey.links.cells, {finding.cell for finding in ship if finding.code == "kg_for_t"})
    totals = TotalAudit(rows, survey.links.cells)
    read = {*(chosen.tables if chosen else ()), *(table for table in survey.tables if survey.role(table) != "left_out")}
    findings = [*ship, *_arithmetic(survey, totals, read)]
    for check in LIGHTSHIP_CHECKS:
        findings += check(chosen, survey, totals) if chosen and not question else ()
    findings += omissions.left_out(survey, read)
    findings = _unanswered(findings, survey)
    sums = Arithmetic(chosen, totals.verdicts, findings) if chosen else None
    reading = confirm(survey, sums, question) if sums else without_lightship(survey)
    findings += [_as_a_note(own) if chosen and chosen.is_whole else own for own in survey.findings]
    return Audit(placed(folded([*reading.findings, *findings]), list(survey.links.cells.pages)), reading)


def _unanswered(findings: list[Finding], survey: Survey) -> list[Finding]:
    """Less those that only ask whether a row counts, where the user has said."""
    told = {line.cell("weight") for table in survey.tables for line in table.lines if line.told}
    return [own for own in findings if own.cell not in told or own.code not in _ON_WHETHER_IT_COUNTS]


def _is_asked_about(table: Table) -> bool:
    """Whether a question stands on the heading of its weights."""
    cell = table.heading_cell("weight" if "weight" in table.columns else "unit_weight")
    return any(doubt.code in QUESTIONS and doubt.cell == cell for doubt in table.doubts)


def _arithmetic(survey: Survey, totals: TotalAudit, read: set[Table]) -> list[Finding]:
    """Of every table but one that does not count and whose columns we had to guess."""
    checked = [table for table in survey.tables if table in read or not table.guessed]
    found = [own for table in checked for own in _in_table(table, survey, totals, table in read)]
    found += totals.audit_labelled(list(survey.links.loose.values()))
    found += links.slips_in_links(survey, totals)
    found += [own for page in survey.links.cells.pages.values() for own in written_sums(page)]
    for table in checked:
        found += cells.numbers_as_text(table, survey.structures[table].items, totals.skipped_texts)
    return found


def _in_table(table: Table, survey: Survey, totals: TotalAudit, is_read: bool) -> list[Finding]:
    structure, envelope = survey.structures[table], Envelope.of(survey.symbols, table.origin)
    strays = list(out_of_hull(plausible.subject_of(table, survey), envelope)) if is_read else []
    typed = cells.typed_over_formulas(table, structure.items, survey.carried)
    found = [plausible.asked(own) for own in strays] if _speak_against_us(strays, structure.items) else strays[:]
    found += totals.rows.audit(table, structure, {finding.cell for finding in strays}, typed)
    found += [*totals.audit(structure), *typed.values()]
    if is_read:
        found += [*(own for check in TABLE_CHECKS for own in check(table, survey)), *table.doubts, *structure.findings]
    return [plausible.asked(finding) if table.guessed else finding for finding in found]


def _speak_against_us(strays: list[Finding], items: list[Line]) -> bool:
    """Many rows outside the hull, or several at one height, suggest that we misread the particulars or the origin."""
    places = {finding.cell for finding in strays}
    heights = Counter(line.value("vcg") for line in items if places and line.cell("vcg") in places)
    return len(strays) > max(2, len(items) / 4) or any(count > 1 for count in heights.values())


def _as_a_note(finding: Finding) -> Finding:
    """Once a whole lightship is found, a table of something else asks nothing of its author."""
    return replace(finding, severity="note") if finding.code == "unread_table" else finding
