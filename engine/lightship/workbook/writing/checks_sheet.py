"""The Checks sheet: the findings of the last calc."""

from __future__ import annotations

from lightship.basics.findings import Finding
from lightship.language import say
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.status import STATUS_ROW, write_status
from lightship.xlsx.tokens import quoted

MAX_LISTED = 5000


def write_checks(page: OwnPage, findings: list[Finding], unchanged: str) -> None:
    page.row = STATUS_ROW + 2
    page.line([say(f"sheets.{word}") for word in ("severity", "cell", "finding", "code")], looks.HEADING)
    for finding in findings[:MAX_LISTED]:
        contents = [say(f"general.{finding.severity}"), finding.cell, finding.message, finding.code]
        page.line(contents, looks.SEVERITY[finding.severity], looks.LABEL)
    if len(findings) > MAX_LISTED:
        page.paragraph(say("sheets.more_findings", count=len(findings) - MAX_LISTED))
    if not findings:
        page.paragraph(say("sheets.no_findings"))
    write_status(page, f'IF({unchanged},"",{quoted(say("sheets.check_again"))})', "sheets.checks_outdated")
