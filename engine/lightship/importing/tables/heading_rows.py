"""Reading the one, two or three rows of a table's headings, and parting tables that touch."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice

from lightship.core.mass import AXES
from lightship.importing.tables.figures import spelled
from lightship.importing.tables.headings import FIGURE_ROLES, LENGTHS, MOMENTS, WEIGHTS, Heading, is_unit, read_heading
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import particular_named
from lightship.importing.tables.units import LENGTH_UNITS, MASS_UNITS, is_foreign_word, sure_mass_unit
from lightship.vocabulary import is_just, mentions, plain
from lightship.xlsx.addresses import Area

_FEWEST_WEIGHTS = 3  # cells with a unit of mass, to show what a column holds


def row_texts(page: Page, row: int, columns: list[int]) -> list[str]:
    """The row's texts; none at all if it has a number among them."""
    if any(page.is_number(row, column) for column in columns):
        return []
    return [text for column in columns if (row, column) not in page.taken and (text := page.text(row, column))]


def heads_a_table(page: Page, row: int, columns: list[int]) -> bool:
    roles = {read_heading(text).role for text in row_texts(page, row, columns)}
    return len(roles - {""}) >= 2 and bool(roles & {"weight", "name", "lcg"})


def continues_headings(page: Page, row: int, columns: list[int]) -> bool:
    texts = row_texts(page, row, columns)
    if texts and any((merge := page.merges.get((row, n))) and merge.top < row for n in columns):
        return True  # a heading beside them is merged down to this row
    fitting = [
        text
        for text in texts
        if is_unit(text)
        or is_just(text, "row.total", "heading.each", "origin.ap", "origin.midships", allowing=("origin.measured",))
        or (len(texts) > 1 and (read_heading(text).role in (*LENGTHS, *MOMENTS, "moment", "arm") or len(text) == 1))
    ]
    return 2 * len(fitting) >= len(texts) > 0


def is_upper_row(page: Page, row: int, columns: list[int]) -> bool:
    texts = row_texts(page, row, columns)
    if len(texts) == 1 and page.shown_text(row, columns[0]):
        return False
    return any(read_heading(text).role in (*FIGURE_ROLES, "name") or mentions(text, "row.condition") for text in texts)


def composed(page: Page, rows: list[int], columns: list[int]) -> dict[int, Heading]:
    """Each column's heading, from the texts over it. One text may stand over several columns, merged or not."""
    stacks: dict[int, list[str]] = {column: [] for column in columns}
    for row in rows:
        spread = ""
        texts = row_texts(page, row, columns)
        of_units = 2 * sum(map(is_unit, texts)) >= len(texts) > 1
        later = [n for n in rows if n > row]
        for column in columns:
            text, merge = page.shown_text(row, column), page.merges.get((row, column))
            under = " ".join(filter(None, (page.text(n, column) for n in later)))
            if merge and merge.left < column and not later and page.value(merge.bottom + 1, column) is None:
                text = ""  # a wide cell over one column of figures
            if text and not _is_overruled(page, text, merge, later, under):
                spread = text
            elif text or not _falls_under(spread, under):
                spread = ""
            if spread and spread not in stacks[column]:
                is_a_unit = of_units and stacks[column] and spread[0] not in "([" and is_foreign_word(spread)
                stacks[column].append(f"({spread})" if is_a_unit else spread)
    headings = {column: _joined(stack) for column, stack in stacks.items()}
    weighed = [n for n in columns if has_weights_under(page, rows[-1], n)]
    by_cells = {n: Heading(headings[n].text, "weight", sure=False) for n in weighed}
    headings = _with_unit_as_weight(headings)
    return headings if any(heading.role in WEIGHTS for heading in headings.values()) else headings | by_cells


def has_weights_under(page: Page, row: int, column: int) -> bool:
    """Whether the first cells under a heading of no known figure each have a unit of mass, as "900 kg" has."""
    if read_heading(page.text(row, column)).role in (*FIGURE_ROLES, "ignored"):
        return False
    cells = [spelled(page.value(n, column)) for n in islice(page.below(row), _FEWEST_WEIGHTS)]
    return len(cells) == _FEWEST_WEIGHTS and all(cell and cell.unit in MASS_UNITS for cell in cells)


def _is_overruled(page: Page, text: str, merge: Area | None, later: list[int], under: str) -> bool:
    """Whether a wide text is a caption, such as "Weights and centres", over headings that stand alone."""
    if read_heading(text).role not in WEIGHTS and not mentions(text, "heading.weight"):
        return False
    if not merge or merge.left == merge.right:
        return read_heading(under).role in ("name", "lcg", "tcg", *MOMENTS)
    beneath = (page.text(row, column) for row in later for column in range(merge.left, merge.right + 1))
    return any(read_heading(other).role in ("lcg", "name") for other in beneath)


def _falls_under(spread: str, under: str) -> bool:
    role, own = read_heading(spread).role, read_heading(under)
    if role in WEIGHTS:
        return is_just(under, "row.total", "heading.each") or plain(under) in ("t", "tn")
    return role in ("moment", "arm") and (own.role in AXES or len(plain(under)) == 1 or plain(under)[:4] == "long")


def _joined(stack: list[str]) -> Heading:
    parts = [f"({part})" if n and is_unit(part) and part != "KG" else part for n, part in enumerate(stack)]
    text = " ".join(parts)
    whole = read_heading(text)
    last = read_heading(stack[-1]) if len(stack) > 1 else whole
    lower = read_heading(" ".join(stack[1:]))
    if whole.role not in AXES and lower.role in AXES and lower.sure and lower.unit in LENGTH_UNITS:
        return replace(lower, text=" ".join(parts[1:]))  # the top row has slipped: no moment is in metres
    return whole if whole.role in FIGURE_ROLES or not last.role else replace(last, text=text)


def _with_unit_as_weight(headings: dict[int, Heading]) -> dict[int, Heading]:
    """A column with a unit of mass, such as "t" or "With allowance (kg)", is a weight."""
    weighed = any(heading.role == "weight" for heading in headings.values())
    heights = sum(heading.role == "vcg" for heading in headings.values())
    found = {}
    for column, heading in headings.items():
        unit = sure_mass_unit(heading.text)
        is_free = heading.role in ("", "name", "group", "arm") and not particular_named(heading.text)
        unit = (bracketed_mass_unit(heading.text) or unit) if is_free else unit
        is_height = heading.role == "vcg" and heights == 1 and heading.text != "kg"
        if unit and (is_free or not (weighed or is_height)):
            found[column] = Heading(heading.text, "weight", unit, sure=False)
            heights -= heading.role == "vcg"
        elif (
            not heading.role
            and is_just(heading.text, "row.total")
            and any(h.role in (*WEIGHTS, *MOMENTS) for h in headings.values())
        ):
            found[column] = Heading(heading.text, "weight", sure=False)
    return headings | found


def bracketed_mass_unit(text: str) -> str:
    unit = re.search(r"[(\[]\s*([\w ]+)[)\]]$", text)
    return sure_mass_unit(unit[1]) if unit else ""


def side_by_side(headings: dict[int, Heading]) -> list[dict[int, Heading]]:
    """Tables that touch are parted where the same headings begin again."""
    columns = list(headings)
    parts, start = [], 0
    seen: set[str] = set()
    for n, column in enumerate(columns):
        role = headings[column].role
        weights = [m for m in range(start, len(columns)) if headings[columns[m]].role == "weight"]
        renamed = role == "name" and role in seen and len(weights) > 1 and weights[0] < n < weights[-1]
        recentred = role in AXES and role in seen and len(weights) > 1 and weights[1] < n
        if recentred:
            centres = [m for m in range(start, n) if headings[columns[m]].role in AXES]
            recentred = bool(later := [m for m in weights if centres[0] < m < n])
        if renamed or recentred:
            cut = n if renamed else later[0] - (not headings[columns[later[0] - 1]].role)
            parts.append(columns[start:cut])
            start, seen = cut, {headings[other].role for other in columns[cut:n]}
        seen.add(role)
    return [{column: headings[column] for column in part} for part in (*parts, columns[start:])]
