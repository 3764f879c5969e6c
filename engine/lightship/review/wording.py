"""What a student reads first: of a file, what there is to do; of a finding, one short sentence."""

from __future__ import annotations

import re
from typing import NamedTuple

from lightship.basics.findings import Finding
from lightship.importing.audit.folding import QUESTIONS
from lightship.language import knows, say
from lightship.review.checked import Checked

_ASKING = (*QUESTIONS, "no_lightship", "no_table", "only_deadweight")
_SENTENCE_END = re.compile(r'(?<=[.?]) (?=[A-ZÁÉ¿"])')


class Headline(NamedTuple):
    text: str
    tone: str  # "question", "error" or "warning"; with nothing to do, "clear" if the figure is confirmed, else "plain"


def kind_of(finding: Finding) -> str:
    """Its severity, or "question" if it asks how to read the file."""
    return "question" if finding.code in _ASKING and finding.severity != "note" else finding.severity


def label_of(finding: Finding) -> str:
    return say(f"general.{kind_of(finding)}").capitalize()


def in_two_parts(finding: Finding) -> tuple[str, str]:
    """The short sentence, and then the figures and the cure."""
    keys = (f"leads.{name}" for name in (finding.key.partition(".")[2], finding.code))
    if key := next(filter(knows, keys), None):
        return say(key), finding.message
    first, *rest = _SENTENCE_END.split(finding.message, maxsplit=1)
    return first, "".join(rest)


def in_full(finding: Finding) -> str:
    return " ".join(filter(None, in_two_parts(finding)))


def headline_of(checked: Checked) -> Headline:
    kinds = [kind_of(finding) for finding in checked.findings]
    if not checked.readable and "question" not in kinds:
        return Headline(say("review.to_do_unread"), "error")
    counts = {kind: count for kind in ("question", "error", "warning") if (count := kinds.count(kind))}
    if not counts:
        return Headline(say("review.to_do_nothing"), "clear" if checked.is_sound else "plain")
    parts = (say(f"review.to_do_{kind}{'s' * (count > 1)}", count=count) for kind, count in counts.items())
    return Headline(", ".join(parts), next(iter(counts)))
