"""Finding where the tables of a sheet lie, by their headings."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import islice, takewhile

from lightship.core.mass import AXES
from lightship.importing.tables.answers import Marked
from lightship.importing.tables.figures import is_number
from lightship.importing.tables.heading_rows import (
    bracketed_mass_unit,
    composed,
    continues_headings,
    has_weights_under,
    heads_a_table,
    is_upper_row,
    row_texts,
    side_by_side,
)
from lightship.importing.tables.headings import FIGURE_ROLES, MOMENTS, WEIGHTS, Heading, is_unit, read_heading
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import particular_named
from lightship.vocabulary import is_just, mentions, plain
from lightship.vocabulary.labels import group_named, is_load, is_ship_part, may_be_lightship
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import CellError

_LOOK_DOWN = 8  # rows searched for a heading's first figure
_WIDEST_GAP = 2  # empty columns inside one table
_WIDEST = 200
_NUMBERED = re.compile(r"\d+(\.\d*)+ ")
_CAPTION = re.compile(r"(?i)tab(?:l[ae]|ela|elle|\.)\w* ?\d")
_LONGEST_TITLE = 16  # words; more is a sentence


@dataclass(eq=False)
class Layout:
    """A table's place. `headings` has every column, from left to right, even one with no heading."""

    page: Page
    top: int
    heading_row: int  # the last row of the headings; the one above `top` if there are none
    headings: dict[int, Heading]
    rows: list[int] = field(default_factory=list)
    title: str = ""
    names_from: Layout | None = None  # a table to the left whose names these rows share
    marked: Marked | None = None  # what the user says of it

    @property
    def left(self) -> int:
        return min(self.headings)

    @property
    def right(self) -> int:
        return max(self.headings)

    @property
    def area(self) -> Area:
        return Area(self.top, self.left, max(self.rows, default=self.heading_row), self.right)

    def having(self, *roles: str) -> list[int]:
        return [column for column, heading in self.headings.items() if heading.role in roles]


def find_layouts(page: Page) -> list[Layout]:
    layouts: list[Layout] = []
    for row, cells in page.rows.items():
        for column, value in cells.items():
            if isinstance(value, str) and (row, column) not in page.taken and _may_anchor(page, row, column):
                for layout in _layouts_at(page, row, column):
                    page.take(list(range(layout.top, layout.heading_row + 1)), layout.left, layout.right)
                    layouts.append(layout)
    for layout in layouts:
        layout.title = layout.title or title_over(page, layout.top, layout.left, layout.right)
        layout.rows = _body(layout)
    for layout in layouts:
        page.take(layout.rows, layout.left, layout.right)
    return layouts


def _may_anchor(page: Page, row: int, column: int) -> bool:
    if page.is_number(row, column + 1) or not (text := page.text(row, column)):
        return False
    if all(page.text(row + n, column) for n in (1, 2, 3)) and sum(map(is_number, page.rows[row].values())) > 1:
        return False  # one of a column of names; a quick test, for a list of thousands
    role = read_heading(text).role
    in_tonnes = not role and (bracketed_mass_unit(text) or text == "t") and not page.is_number(row, column - 1)
    beside_names = read_heading(page.text(row, column - 1)).role in ("name", "group")
    in_tonnes = in_tonnes or (beside_names and has_weights_under(page, row, column))
    return (role in (*WEIGHTS, "lcg", "vcg") or bool(in_tonnes)) and _first_figure(page, row, column) is not None


def _first_figure(page: Page, row: int, column: int) -> int | None:
    """The row of the first number under a heading, unless another weight heading comes first."""
    for below in islice(page.below(row), 4 * _LOOK_DOWN):
        if page.is_number(below, column):
            return below
        text = page.text(below, column)
        if text and not is_unit(text) and read_heading(text).role in ("weight", "name", "qty", "group"):
            return None if not is_just(text, "row.total") else _first_figure(page, below, column)
    return None


def _layouts_at(page: Page, row: int, column: int) -> list[Layout]:
    columns = _run(page, row, column)
    left, right = columns[0], columns[-1]
    if sum(page.text(row, n) != "" for n in columns) == 1 and heads_a_table(
        page, next(page.below(row, left, right)), columns
    ):
        return []  # a title with the word weight in it
    bottom = row
    for below in islice(page.below(row, left, right), 2):
        if below > bottom + 2 or not continues_headings(page, below, columns):
            break
        bottom = below
    top = next((above for above in page.above(row, 1) if above >= row - 2 and is_upper_row(page, above, columns)), row)
    headings = composed(page, [n for n in range(top, bottom + 1) if n in page.rows], columns)
    if sum(bool(particular_named(heading.text)) for heading in headings.values()) >= 3 and not any(
        heading.role in AXES for heading in headings.values()
    ):
        return []  # a list of ships
    layouts: list[Layout] = []
    for part in side_by_side(headings):
        layout = Layout(page, top, bottom, part)
        if _is_weight_table(layout):
            layout.names_from = layouts[0] if layouts else None
            over = page.shown_text(top, layout.having(*FIGURE_ROLES)[0]) if top < bottom else ""
            layout.title = over if mentions(over, "row.condition") else ""
            layouts.append(layout)
    return layouts


def _run(page: Page, row: int, column: int) -> list[int]:
    """The columns that belong with a heading: its neighbours, and any beyond a narrow gap that have no weight."""
    first = _first_figure(page, row, column) or row
    near = [row, *(n for n in page.above(row, 1) if n == row - 1), *range(row + 1, first)]
    body = [first, *islice(page.below(first, column, column), 2)]

    def stretch(start: int, step: int) -> list[int]:
        found: list[int] = []
        n = start
        while n >= 1 and len(found) < _WIDEST and (row, n) not in page.taken and not page.is_number(row, n):
            headed = any(page.shown_text(r, n) for r in near if r >= row or (r, n) not in page.merges)
            filled = any(page.value(r, n) is not None and (r, n) not in page.taken for r in body)
            if not (headed or filled or page.shown_text(row, n)):
                break
            found.append(n)
            n += step
        return found

    columns = [*reversed(stretch(column - 1, -1)), column, *stretch(column + 1, 1)]
    for step in (-1, 1):
        while True:
            edge = columns[0] if step < 0 else columns[-1]
            starts = (edge + step * gap for gap in range(2, _WIDEST_GAP + 2))
            more = next(filter(None, (stretch(start, step) for start in starts)), [])
            if not more or not _belongs(page, row, body, columns, more):
                break
            columns = sorted([*columns, *more])
    return columns


def _belongs(page: Page, row: int, body: list[int], columns: list[int], more: list[int]) -> bool:
    def roles(numbers: list[int]) -> set[str]:
        return {read_heading(page.shown_text(row, n)).role for n in numbers} - {"", "moment", "arm", "ignored"}

    def has_names(numbers: list[int]) -> bool:
        return any(all(plain(page.text(r, n)) for r in body[:2]) for n in numbers)

    if roles(more) & roles(columns) or any(particular_named(page.text(r, n)) for r in body for n in more):
        return False
    if has_names(more):
        return not has_names(columns) and more[0] < columns[0]
    return any(read_heading(page.shown_text(row, n)).role in FIGURE_ROLES for n in more)


def _is_weight_table(layout: Layout) -> bool:
    page, weights = layout.page, layout.having(*WEIGHTS)
    if not weights:
        return (
            bool(layout.having("lcg") and layout.having("vcg") and layout.having("", "name"))
            and _named_rows(layout) > 1
        )
    if not any(_first_figure(page, layout.heading_row, column) for column in weights):
        return False
    rows = list(islice(page.below(layout.heading_row, layout.left, layout.right), _LOOK_DOWN))
    names = [page.text(row, column) for row in rows for column in layout.headings]
    if any(may_be_lightship(layout.headings[n].text) for n in weights) and not any(map(is_ship_part, names)):
        return False  # the lightships of several ships or versions
    if layout.having(*AXES, *MOMENTS, "moment", "arm", "name") or (layout.having("aft") and layout.having("fwd")):
        return True
    known = any(layout.headings[column].sure for column in weights) or sum(map(bool, map(group_named, names))) > 1
    return (known or sum(map(is_load, names)) > 1) and _named_rows(layout) > 1


def _named_rows(layout: Layout) -> int:
    page, left, right = layout.page, layout.left, layout.right
    rows = islice(page.below(layout.heading_row, left, right), _LOOK_DOWN)
    return sum(
        any(page.text(row, n) for n in layout.headings) and any(page.is_number(row, n) for n in layout.headings)
        for row in rows
    )


def title_over(page: Page, top: int, left: int, right: int) -> str:
    for row in page.above(top, 2):
        cells = page.cells(row, left, right)
        if any(page.is_number(row, column) or (row, column) in page.taken for column in cells) or len(cells) > 2:
            break
        if cells and (text := page.text(row, min(cells))).count(" ") < _LONGEST_TITLE and not text.endswith("."):
            is_of_the_last = _CAPTION.match(text) and any(
                page.is_number(r, n) for r in (row - 1, row - 2) for n in page.rows.get(r, ())
            )
            is_nearer_this = row == top - 1 and row - 1 not in page.rows
            return "" if is_of_the_last and not is_nearer_this else text
        if cells and page.grid.all_text:
            return _section_over(page, row)
    return ""


def _section_over(page: Page, row: int) -> str:
    """In a report, the numbered heading over the sentences that lead to a table."""
    lines = (page.text(n, 1) for n in takewhile(lambda n: len(page.rows[n]) == 1, page.above(row, _LOOK_DOWN)))
    return next((text for text in lines if _NUMBERED.match(text) and text.count(" ") < _LOOK_DOWN), "")


def _body(layout: Layout) -> list[int]:
    """The rows down to the next headings, ours or not."""
    page, figures, rows = layout.page, layout.having(*FIGURE_ROLES), list[int]()
    for row in page.below(layout.heading_row, layout.left, layout.right):
        cells = page.cells(row, layout.left, layout.right)
        if page.grid.all_text and rows and _is_prose(page, row):
            break
        if any((row, column) in page.taken for column in cells if column in figures):
            break
        if not any(page.is_number(row, column) for column in cells):
            words = [text for column in figures if len(plain(text := page.text(row, column))) > 0]
            strange = [t for t in words if not mentions(t, "row.empty") and t[0] != "=" and t[0] != "#"]
            is_set_apart = page.grid.all_text and row - 1 not in page.rows and _has_no_gaps(rows)
            if strange and is_set_apart and len(page.rows[row]) > 2:
                break  # the headings of another table
            over_numbers = {page.text(row, n) for n in cells if any(page.is_number(r, n) for r in rows[-3:])}
            if len(set(strange) | (over_numbers if strange else set())) >= 2 and not any(
                isinstance(value, CellError) for value in cells.values()
            ):
                break
        rows.append(row)
    while rows and not any(
        page.is_number(rows[-1], column) or (column in figures[:1] and layout.left < column) or "=" in str(value)
        for column, value in page.cells(rows[-1], layout.left, layout.right).items()
    ):
        if mentions(" ".join(row_texts(page, rows[-1], list(layout.headings))), "row.margin"):
            break
        rows.pop()
    return rows


def _has_no_gaps(rows: list[int]) -> bool:
    """Whether a table's first rows follow one another, so that a row set apart is unlike them."""
    return len(rows) > 1 and rows[1] == rows[0] + 1


def _is_prose(page: Page, row: int) -> bool:
    """A sentence or a caption, which ends a table in a report."""
    text = page.text(row, min(page.rows[row])) if len(page.rows[row]) == 1 else ""
    following = page.rows.get(next(page.below(row), 0), {})
    is_a_section = _NUMBERED.match(text) and len(following) < 3
    return text.count(" ") >= _LONGEST_TITLE or bool(_CAPTION.match(text) or is_a_section)
