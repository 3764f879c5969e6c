"""Where a table measures x from."""

from __future__ import annotations

import re
from collections.abc import Iterable

from lightship.basics.findings import Finding, warning
from lightship.checks.envelope import DATUMS, LONGEST_SHIP, OVERHANG
from lightship.core.mass import total
from lightship.importing.tables.answers import Datum
from lightship.importing.tables.figures import SIDES
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.page import Page
from lightship.vocabulary import is_just, mentions, without

_FAR_FORWARD = 0.65  # of Lpp; no x from midships is so great


def from_aft(x: float, origin: Datum, length: float) -> float:
    start, direction = DATUMS[origin]
    return start * length + direction * x


def origin_named(texts: Iterable[str]) -> Datum | None:
    for text in texts:
        if mentions(text, "origin.midships"):
            # "The AP is 22 m aft of midships" does not say which way x runs.
            runs_aft = mentions(text, "origin.aft_of_midships") and not re.search(r"\d", text)
            return "midships-aft" if runs_aft or mentions(text, "origin.positive_aft") else "midships"
        text = without(text, "origin.positive_aft")
        if mentions(text, "origin.fp") != mentions(text, "origin.ap"):
            return "fp" if mentions(text, "origin.fp") else "ap"
    return None


def remarks_on_origin(page: Page) -> list[str]:
    """Sentences such as "LCG measured from midships"."""
    texts = (
        value for cells in page.rows.values() if len(cells) < 3 for value in cells.values() if isinstance(value, str)
    )
    about = ("heading.lcg", "heading.along", "heading.centre", "origin.datum")
    return [text for text in texts if mentions(text, "origin.measured") and mentions(text, *about)]


def _said(table: Table, items: list[Line], remarks: list[str]) -> Datum | None:
    headings = table.layout.headings
    own = [headings[table.columns[role]].text for role in ("lcg", "lcg_moment") if role in table.columns]
    sided = any(line.figures["lcg"].unit in SIDES for line in items if "lcg" in line.figures)
    own += [
        headings[column].text
        for column in table.layout.having("lcg_moment", "aft", "fwd")
        if mentions(headings[column].text, "origin.measured", "origin.midships")
    ]
    title = [table.title] if mentions(table.title, "origin.measured") else []
    return origin_named(own) or ("midships" if sided else origin_named(title + remarks))


def _is_centred(items: list[Line], length: float | None) -> bool:
    """Whether so much lies aft of x = 0 that it cannot be the aft perpendicular."""
    xs = _xs(items)
    reach = max(xs, default=0.0)
    limit = max(OVERHANG * length, 2.0) if length else max(0.3 * reach, 5.0)
    aft = sum(x < -limit for x in xs)
    if not aft or (length and sum(x > _FAR_FORWARD * length for x in xs) >= aft):
        return False
    is_balanced = (total(line.mass for line in items).lcg or 0.0) < 0.15 * reach
    return aft > 1 or (is_balanced and min(xs) > -0.6 * (length or LONGEST_SHIP))


def with_origins(
    tables: dict[Table, list[Line]], pages: list[Page], told: Datum | None, length: float | None
) -> list[Table]:
    """Each table, given with its items, under the origin that it names, or else that its figures or the others show."""
    remarks = {page: remarks_on_origin(page) for page in {table.page for table in tables}}
    # A sheet with no table, such as "Read me", speaks for the whole file.
    general = origin_named(text for page in pages if page not in remarks and tables for text in remarks_on_origin(page))
    answers = {table: (table.layout.marked and table.layout.marked.origin) or told for table in tables}
    said = {own: answers[own] or _said(own, items, remarks[own.page]) or general for own, items in tables.items()}
    centred = {table for table, items in tables.items() if not said[table] and _is_centred(items, length)}
    named = set(said.values()) - {None}
    usual = named.pop() if len(named) == 1 else "midships" if centred else None
    settled = []
    for table, items in tables.items():
        origin = said[table] or _shown(items, usual, table in centred, length)
        is_guessed = origin == "midships" and origin not in said.values()
        if origin == "midships" and not answers[table] and _stern_is_positive(items):
            origin, is_guessed = "midships-aft", True
        origin = "fp-forward" if origin == "fp" and sum(_xs(items)) < 0 else origin
        doubts = [*table.doubts, *(_doubt(table, origin) if is_guessed and _xs(items) else ())]
        settled.append(table if origin == "ap" else table.reread(origin=origin, doubts=doubts))
    return settled


def _shown(items: list[Line], usual: Datum | None, is_centred: bool, length: float | None) -> Datum:
    """The origin of the file's other tables, unless this one's figures rule that out."""
    if is_centred and usual in (None, "ap"):
        return "midships"
    far = [x for x in _xs(items) if length and x > _FAR_FORWARD * length]
    return "ap" if not usual or ("midships" in usual and 4 * len(far) > len(_xs(items))) else usual


def _doubt(table: Table, origin: Datum) -> list[Finding]:
    cells = [table.heading_cell(key) for key in ("lcg", "lcg_moment", "aft") if key in table.columns]
    return [warning(f"importing.ambiguous_reading__{origin.replace('-', '_')}", cell) for cell in cells[:1]]


def _xs(items: list[Line]) -> list[float]:
    return [line.figures["lcg"].value for line in items if "lcg" in line.figures]


def _stern_is_positive(items: list[Line]) -> bool:
    sterns = _xs([line for line in items[:500] if is_just(line.name, "item.stern_gear")])
    return bool(sterns) and min(sterns) > 0 and max(sterns) >= 0.8 * max(map(abs, _xs(items)))
