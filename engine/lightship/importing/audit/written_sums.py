"""Sums of weights that are written out in a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lightship.basics.findings import Finding, error
from lightship.importing.tables.figures import Spelled, spelled
from lightship.importing.tables.page import Page
from lightship.vocabulary import mentions

_FIGURE = r"\d[\d.,]{0,15}(?<![.,])"
# The terms stand between two = signs, so nothing else can multiply them; and the result ends the working.
_SUM = re.compile(rf"=\s*({_FIGURE}(?:\s*\+\s*{_FIGURE}){{1,40}})\s*=\s*({_FIGURE})(?![\d.,]*\s*[-+*×·/%\d])")
_LONGEST_TEXT = 1000


def written_sums(page: Page) -> Iterator[Finding]:
    """Lightship = 410.5 + 122.0 + 63.0 = 532.5 t   <- wrong under either decimal mark"""
    for row, column, text in page.free_texts():
        match = _SUM.search(text[:_LONGEST_TEXT]) if "+" in text else None
        if not match or not mentions(text[: match.start()], "row.lightship", "heading.weight"):
            continue
        texts = (*match[1].split("+"), match[2])
        *terms, stated = numbers = [own for own in map(spelled, texts) if own]
        if len(numbers) == len(texts) and not any(_holds(terms, stated, mark) for mark in ".,"):
            mark = page.decimal_mark or "."
            values = {"stated": stated.value(mark), "meant": sum(term.value(mark) for term in terms)}
            yield error("checks.total_mismatch__written", page.address(row, column), **values)


def _holds(terms: list[Spelled], stated: Spelled, mark: str) -> bool:
    rounding = sum(10.0 ** -own.decimals(mark) for own in (*terms, stated, stated)) / 2
    added = sum(term.value(mark) for term in terms)
    return any(abs(added * unit - stated.value(mark)) <= rounding for unit in (1, 1e-3))
