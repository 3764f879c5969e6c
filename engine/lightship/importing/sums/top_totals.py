"""Subtotals that stand over their rows, as in a numbered breakdown."""

from __future__ import annotations

from collections.abc import Sequence

from lightship.importing.sums.cells import Cells
from lightship.importing.sums.evidence import CONVINCING, evidence, leeway
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import label_of

_MOST_UNDER_ONE = 500


def with_top_totals_gathered(lines: Sequence[Line], cells: Cells) -> list[Tally]:
    """A tally for each line, save those that a line above them adds up."""
    below: list[Tally] = []  # the nearest is last
    for n, line in reversed(list(enumerate(lines))):
        tally = Tally.of(line)
        if line.weight and (count := _count_under(line, below, cells, opens=n == 0 or line.opens)):
            tally.parts, below[-count:] = below[: -count - 1 : -1], []
            figure, steps = line.figures["weight"], sum(part.step for part in tally.parts)
            tally.agrees = abs(sum(part.shown for part in tally.parts) - line.weight) <= leeway(figure, steps)
        below.append(tally)
    return _with_wrong_totals(below[::-1], cells)


def _is_item(tally: Tally) -> bool:
    return bool(tally.parts) or bool(tally.line and tally.shown and not label_of(tally.line.name))


def _count_under(line: Line, below: list[Tally], cells: Cells, opens: bool) -> int:
    figure, label = line.figures["weight"], label_of(line.name)
    if label not in ("", "subtotal", "named_total", "total", "lightship") or "weight" in line.derived or not below:
        return 0
    nearest = below[-1].line
    terms = cells.terms(line)
    rows = [row.row for row, factor in terms.rows.items() if abs(factor - 1) < 1e-9] if terms else []
    if len(rows) == 1 and ":" not in figure.formula and not label:
        return 0  # an item that weighs the same as the next
    if (terms and terms.rows and min(rows, default=0) < line.row) or (
        not rows and nearest and cells.are_added_together(line, nearest)
    ):
        return 0
    running = steps = 0.0
    for count in range(1, min(len(below), _MOST_UNDER_ONE) + 1):
        part = below[-count]
        if not (_is_item(part) or (part.line and rows and part.line.row <= max(rows))) or (
            running > line.weight and not rows
        ):
            break
        running, steps = running + part.shown, steps + part.step
        following = below[-count - 1] if count < len(below) else None
        ends = not (following and following.line and _is_item(following) and not following.parts)
        if abs(running - line.weight) <= min(
            leeway(figure, steps), 1e-3 * abs(line.weight) + 2 * figure.step * (figure.step < 1)
        ):
            parts = below[: -count - 1 : -1]
            points = (
                evidence(line, parts, ends, False) + 4 * bool(rows) + 2 * bool(label and (opens or not ends or nearest))
            )
            points += 2 * bool(nearest and _outranks(line, nearest))
            if points >= CONVINCING + (not rows and not opens and not label) and (count > 1 or not label or rows):
                return count
        if rows and ends and not (following and following.line and following.line.row <= max(rows)):
            return count
    return 0


def _outranks(line: Line, under: Line) -> bool:
    """By its capitals, its column or its number: 2 stands over 2.1."""
    code = line.name.partition(" ")[0].rstrip(".0")
    numbered = code[:1].isdigit() and under.name.startswith(code) and not under.name.startswith(f"{code} ")
    return numbered or line.column < under.column or (line.name.isupper() and not under.name.isupper())


def _with_wrong_totals(tallies: list[Tally], cells: Cells) -> list[Tally]:
    """Among subtotals that hold, a row that looks like them is one too, though its figure is wrong."""
    heads = [tally.line for tally in tallies if tally.parts and tally.line]
    if not heads:
        return tallies
    result: list[Tally] = []
    wrong: Tally | None = None
    for tally, following in zip(tallies, [*tallies[1:], None], strict=True):
        line, under = tally.line, following.line if following and _is_item(following) and not following.parts else None
        bare = bool(line and under and under.has_centre and not any(head.has_centre for head in (line, *heads)))
        is_typed = (
            line and under and not tally.parts and not cells.terms(line) and not cells.are_added_together(line, under)
        )
        if line and under and is_typed and _is_item(tally) and (_outranks(line, under) or (bare and not wrong)):
            wrong, tally.agrees = tally, False
        elif wrong and _is_item(tally) and not tally.parts:
            wrong.parts.append(tally)
            continue
        else:
            wrong = None
        result.append(tally)
    for tally in result:
        if tally.parts and tally.line:
            steps = sum(part.step for part in tally.parts)
            miss = abs(sum(part.shown for part in tally.parts) - tally.shown)
            tally.agrees = miss <= leeway(tally.line.figures["weight"], steps)
    return result
