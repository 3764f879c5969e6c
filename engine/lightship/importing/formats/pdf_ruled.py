"""Tables in a PDF whose cells are boxed in by rules."""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from lightship.importing.formats.document import CellBox, ReportTable, is_figure, joined, table_of
from lightship.importing.formats.pdf_lines import TOUCHING, PrintedLine

if TYPE_CHECKING:
    from lightship.importing.formats.pdf_pages import Rule

_Edges = tuple[float, float, float, float]  # left, right, top, bottom
_Cells = dict[_Edges, dict[PrintedLine, list[str]]]


def with_ruled_tables(
    lines: list[PrintedLine], floors: list[Rule]
) -> Iterator[tuple[float, PrintedLine | ReportTable]]:
    """The tables of a page, and the lines outside them, each with its y."""
    runs: list[list[PrintedLine]] = []
    for line in lines:
        if runs and not set(line.walls).isdisjoint(runs[-1][-1].walls):
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        cells = _cells(run, floors) if any(len(line.walls) > 2 for line in run) else {}
        yield from [(run[0].y, _table(cells, run[0].page))] if cells else ((line.y, line) for line in run)


def _cells(lines: list[PrintedLine], floors: list[Rule]) -> _Cells:
    """The texts in each box, line by line. Empty if the rules do not part all the columns."""
    cells: _Cells = defaultdict(dict)
    levels = [floor.at for floor in floors]
    for line in lines:
        walls, n = [wall.at for wall in line.walls], bisect(levels, line.middle)
        over, under = floors[:n][::-1], floors[n:]
        for phrase in line.phrases:
            x = (phrase.left + phrase.right) / 2
            if not 0 < (side := bisect(walls, x)) < len(walls):
                return {}
            ends = _nearest(over, x, lines[0].middle - TOUCHING), _nearest(under, x, lines[-1].y)
            cells[walls[side - 1], walls[side], *ends].setdefault(line, []).append(phrase.text)
        for left, right in pairwise(walls):  # an empty column keeps its place
            if right - left > 2 * TOUCHING and (line is lines[0] or line.figures):
                cells.setdefault((left, right, line.middle, line.middle), {})
    is_crowded = any(sum(map(is_figure, texts)) > 1 for cell in cells.values() for texts in cell.values())
    return {} if is_crowded else cells


def _nearest(floors: list[Rule], x: float, otherwise: float) -> float:
    return next((floor.at for floor in floors if floor.start < x < floor.end), otherwise)


def _table(cells: _Cells, page: int) -> ReportTable:
    filled = {edges: cell for edges, cell in cells.items() if cell}
    stacks = {edges[2:] for edges, cell in filled.items() if _is_stack(cell, edges, filled)}
    texts: list[tuple[str, _Edges]] = []
    for (left, right, top, bottom), cell in filled.items():
        if (top, bottom) in stacks:
            texts += [(" ".join(own), (left, right, line.middle, line.y)) for line, own in cell.items()]
        else:
            texts.append((joined(" ".join(own) for own in cell.values()), (left, right, top, bottom)))
    tops = sorted({edges[2] for _, edges in texts})
    boxes = [CellBox("", left, right, 0) for left, right in {edges[:2] for edges in cells}]
    for text, (left, right, top, bottom) in texts:
        row = bisect(tops, top) - 1
        boxes.append(CellBox(text, left, right, row, max(bisect(tops, bottom - TOUCHING) - row, 1)))
    table = table_of(boxes, TOUCHING, page)
    table.rows = [row._replace(cells=[cell for cell in row.cells if cell.text]) for row in table.rows]
    return table


def _is_stack(cell: dict[PrintedLine, list[str]], edges: _Edges, cells: _Cells) -> bool:
    """Whether a box holds the figures of several rows, with no rule between them. A wrapped figure has no new name."""
    lines = [line for line, texts in cell.items() if is_figure(" ".join(texts))]
    if len(lines) != 2:
        return len(lines) > 2
    beside = [own for at, own in cells.items() if at[2:] == edges[2:]]
    return all(lines[1] in own for own in beside if lines[0] in own)
