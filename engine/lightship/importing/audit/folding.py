"""Keeping the list of findings short, with the questions first and then the most harmful."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from lightship.basics.findings import Finding, by_severity
from lightship.language import say

QUESTIONS = ("unconfirmed_lightship", "ambiguous_reading", "ambiguous_number", "missing_length")
_MOST_OF_A_KIND = {"error": 5, "warning": 3, "note": 3}
_MOST_CELLS_NAMED = 12


def questions_first(findings: list[Finding]) -> tuple[list[Finding], list[Finding]]:
    """The questions on how to read the file, which come before any figure; and the other findings."""
    questions = [own for own in findings if own.code in QUESTIONS and own.severity != "note"]
    return sorted(questions, key=lambda own: QUESTIONS.index(own.code)), [
        own for own in findings if own not in questions
    ]


def folded(findings: list[Finding]) -> list[Finding]:
    """The last one shown of a kind names the cells of the rest."""
    questions, others = questions_first(by_severity(sorted(findings, key=lambda finding: -finding.harm)))
    ordered = questions + others
    kinds: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for finding in ordered:
        kinds[finding.code, finding.severity].append(finding)
    shown: dict[Finding, Finding] = {}
    for (_, severity), same in kinds.items():
        is_one_remark = len({finding.message for finding in same}) == 1
        most = 1 if is_one_remark else _MOST_OF_A_KIND[severity]
        shown |= {finding: finding for finding in same[:most]}
        if rest := same[most:]:
            cells = ", ".join(other.cell for other in rest[:_MOST_CELLS_NAMED]) + "…" * (len(rest) > _MOST_CELLS_NAMED)
            last = same[most - 1]
            message = f"{last.message} {say('checks.likewise', count=len(rest), cells=cells)}"
            named = (own for other in rest for own in (other, *other.likewise))
            shown[last] = replace(last, message=message, likewise=(*last.likewise, *named))
    return [shown[finding] for finding in ordered if finding in shown]
