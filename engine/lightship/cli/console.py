"""Printing: on any console, whatever its code page."""

from __future__ import annotations

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Sequence
from typing import TextIO

from lightship.basics.findings import Finding, InputError
from lightship.basics.spelling import one_line
from lightship.language import figure, say, speaking

MOST_PRINTED = 200
_PLAIN = {
    **{"→": "->", "≤": "<=", "≥": ">=", "−": "-", "–": "-", "×": "x", "·": "*", "√": "sqrt ", "Σ": "sum of"},
    **{"∫": "integral of ", "«": '"', "»": '"', "“": '"', "”": '"', "’": "'", "¿": "", "±": "+/-", "Δ": "d"},
}


def _plain_spelling(problem: UnicodeError) -> tuple[str, int]:
    assert isinstance(problem, UnicodeEncodeError)
    char = problem.object[problem.start]
    stripped = unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return _PLAIN.get(char, stripped or "?"), problem.start + 1


def prepare_console() -> None:
    codecs.register_error("lightship", _plain_spelling)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="lightship")


def print_json(content: object) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_findings(findings: Sequence[Finding], prefix: str = "", stream: TextIO | None = None) -> None:
    for finding in findings[:MOST_PRINTED]:
        print(one_line(f"{prefix}{finding}"), file=stream)
    if len(findings) > MOST_PRINTED:
        print(say("cli.more_findings", count=len(findings) - MOST_PRINTED), file=stream)


def print_refusal(refusal: InputError) -> None:
    with speaking(refusal.language):
        print_findings(refusal.findings, f"{refusal.path}: " if refusal.path else "", sys.stderr)


def print_table(rows: Sequence[Sequence[str | float | None]], spec: str = ".3f") -> None:
    """The first row is the headings. A column that holds any number is set to the right."""
    texts = [
        [one_line(cell) if isinstance(cell, str) else "-" if cell is None else figure(cell, spec) for cell in row]
        for row in rows
    ]
    columns = range(len(rows[0]))
    widths = [max(len(row[n]) for row in texts) for n in columns]
    numeric = [any(not isinstance(row[n], str) for row in rows) for n in columns]
    for row in texts:
        print("  ".join(row[n].rjust(widths[n]) if numeric[n] else row[n].ljust(widths[n]) for n in columns).rstrip())


def print_progress(done: int, total: int) -> None:
    """On one line of a terminal; in a log, a line for each tenth."""
    if sys.stderr.isatty():
        print(f"\r{done}/{total}", end="\n" if done == total else "", file=sys.stderr, flush=True)
    elif done * 10 // total > (done - 1) * 10 // total:
        print(f"{done}/{total}", file=sys.stderr, flush=True)
