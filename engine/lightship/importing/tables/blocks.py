"""Blocks of figures with no heading that we know. Arithmetic, or the user, may yet show one to be a weight table."""

from __future__ import annotations

from collections import Counter

from lightship.importing.tables.columns import SAMPLE_ROWS
from lightship.importing.tables.figures import spelled, voted_mark
from lightship.importing.tables.headings import Heading, read_heading
from lightship.importing.tables.layouts import Layout, title_over
from lightship.importing.tables.page import Page
from lightship.importing.tables.products import Numbers, products, sums_up
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import is_lightship, is_ship_part
from lightship.xlsx.addresses import Area

_ROW_GAP, _COLUMN_GAP = 4, 2


def unread_blocks(page: Page) -> list[Area]:
    """The rectangles of numbers that nothing has taken."""
    closed: list[Area] = []
    growing: list[Area] = []
    for row, cells in page.rows.items():
        numbers = [column for column in cells if page.is_unread(row, column)]
        if not numbers:
            continue
        closed += [area for area in growing if row - area.bottom > _ROW_GAP]
        growing = [area for area in growing if row - area.bottom <= _ROW_GAP]
        for column in numbers:
            near = [area for area in growing if area.left - _COLUMN_GAP <= column <= area.right + _COLUMN_GAP]
            if len(near) == 1 and near[0].holds(row, column):
                continue
            growing = [area for area in growing if area not in near]
            near.append(Area(row, column, row, column))
            growing.append(Area(min(a.top for a in near), min(a.left for a in near), row, max(a.right for a in near)))
    return sorted(closed + growing)


def block_layouts(page: Page, block: Area) -> list[Layout]:
    """The block with its names, parted wherever a row of words heads its columns."""
    rows = list(page.below(block.top - 1, block.left, block.right, block.bottom))

    def is_worded(column: int) -> bool:
        return 2 * sum(bool(page.text(row, column)) and (row, column) not in page.taken for row in rows) > len(rows)

    left = next((n for n in range(block.left - 1, max(block.left - 4, 0), -1) if is_worded(n)), block.left)
    right = block.right + (left == block.left and is_worded(block.right + 1))
    figures = [n for n in range(left, right + 1) if not is_worded(n)]
    layouts: list[Layout] = []
    for row in page.below(min([block.top, *page.above(block.top, 1)]) - 1, left, right, block.bottom):
        has_number = any(page.is_number(row, n) for n in figures)
        heads = not has_number and 2 * sum(bool(page.text(row, n)) for n in figures) > len(figures)
        if heads or (has_number and not layouts):
            headings = {n: read_heading(page.text(row, n)) if heads else Heading() for n in range(left, right + 1)}
            layouts.append(Layout(page, row, row - (not heads), headings, title=title_over(page, row, left, right)))
        if layouts and not heads:
            layouts[-1].rows.append(row)
    return [layout for layout in layouts if layout.rows]


def _numbers(layout: Layout) -> dict[int, Numbers]:
    page, columns = layout.page, {}
    for column in layout.headings:
        cells = {row: cell for row in layout.rows[:SAMPLE_ROWS] if (cell := spelled(page.value(row, column)))}
        mark = voted_mark(cells.values()) or page.decimal_mark or "."
        if cells:
            columns[column] = {row: cell.value(mark) for row, cell in cells.items()}
    return columns


def has_names(layout: Layout) -> bool:
    rows = layout.rows[:SAMPLE_ROWS]
    return any(2 * sum(bool(layout.page.text(row, n)) for row in rows) > len(rows) > 1 for n in layout.headings)


def resembles_weights(layout: Layout) -> bool:
    roles = [layout.headings[column].role for column in _numbers(layout)]
    is_of_something_else = "ignored" in roles and set(roles) <= {"ignored", "qty"}  # such as a budget
    return has_names(layout) and len(layout.rows) > 2 and len(roles) >= 3 and not is_of_something_else


def has_arithmetic(layout: Layout) -> bool:
    columns = _numbers(layout)
    return bool(products(columns)) or any(map(sums_up, columns.values()))


def proves_weights(layout: Layout, alone: bool) -> bool:
    """Two moments of one weight are proof. So are a total and the names of a ship's parts, or having no other table."""
    page = layout.page
    beside = read_heading(page.text(layout.top, layout.right + 1))  # a column of weights that was left empty
    if not has_names(layout) or beside.role == "weight":
        return False
    columns = _numbers(layout)
    triples = products(columns)
    if max(Counter(factor for triple in triples for factor in triple[:2]).values(), default=0) > 1:
        return True
    if not any(map(sums_up, columns.values())):
        return False
    names = [layout.page.text(row, n) for row in layout.rows[:SAMPLE_ROWS] for n in layout.headings]
    unheaded = not any(heading.text for heading in layout.headings.values())
    if unheaded and len(columns) > 1 and any(map(is_lightship, names)) and sum(map(is_ship_part, names)) > 1:
        return True
    return alone and (len(columns) >= 3 or mentions(layout.title, "heading.weight"))
