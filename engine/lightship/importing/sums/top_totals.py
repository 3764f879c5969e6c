"""Subtotals that stand over their rows, as in a numbered breakdown."""

from __future__ import annotations

from collections.abc import Sequence

from lightship.importing.sums.cells import Cells
from lightship.importing.sums.evidence import CONVINCING, evidence, is_numbered_like, leeway
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.model import Line

_MOST_UNDER_ONE = 500
_CLOSE = 1e-3  # how near it must come to their sum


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
    return bool(tally.parts) or bool(tally.line and tally.shown and not tally.line.label)


def _count_under(line: Line, below: list[Tally], cells: Cells, opens: bool) -> int:
    """How many of the rows under this one it adds; 0 if it is no total of them."""
    rows = _rows_added(line, below, cells) if below else None
    if rows is None:
        return 0
    figure, last = line.figures["weight"], max(rows, default=0)
    widest = _CLOSE * abs(line.weight) + 2 * figure.step * (figure.step < 1)
    running = steps = 0.0
    for count in range(1, min(len(below), _MOST_UNDER_ONE) + 1):
        part, following = below[-count], below[-count - 1] if count < len(below) else None
        if not (_is_item(part) or _is_within(part, last)) or (running > line.weight and not rows):
            break
        running, steps = running + part.shown, steps + part.step
        ends = not (following and _is_item(following) and not following.parts)
        holds = abs(running - line.weight) <= min(leeway(figure, steps), widest)
        if holds and _is_their_head(line, below[: -count - 1 : -1], bool(rows), opens, ends):
            return count
        if rows and ends and not _is_within(following, last):
            return count
    return 0


def _is_within(tally: Tally | None, last_row: int) -> bool:
    return bool(tally and tally.line and tally.line.row <= last_row)


def _rows_added(line: Line, below: list[Tally], cells: Cells) -> list[int] | None:
    """The rows that its formula adds, if it has one. None if it cannot be a total over its rows."""
    label, terms, nearest = line.label, cells.terms(line), below[-1].line
    if label not in ("", "subtotal", "named_total", "total", "lightship") or "weight" in line.derived:
        return None
    if line.told in ("item", "load"):
        return None
    if not (label or terms) and line.has_centre and is_numbered_like(line.name, below[-1].name):
        return None
    rows = [row.row for row, factor in terms.rows.items() if abs(factor - 1) < 1e-9] if terms else []
    repeats_one = len(rows) == 1 and ":" not in line.figures["weight"].formula and not label
    reads_upwards = terms and terms.rows and min(rows, default=0) < line.row
    is_added_to_them = not rows and nearest and cells.are_added_together(line, nearest)
    return None if repeats_one or reads_upwards or is_added_to_them else rows


def _is_their_head(line: Line, parts: list[Tally], by_formula: bool, opens: bool, ends: bool) -> bool:
    """`opens` and `ends` say that the run of rows begins and ends at a gap, a heading or a total."""
    is_labelled, first = bool(line.label), parts[0].line
    points = evidence(line, parts, ends, False) + 4 * (by_formula or line.told == "total") + 2 * is_labelled
    points += 2 * bool(first and _outranks(line, first))
    needed = CONVINCING + (not (by_formula or opens or is_labelled))
    return points >= needed and (len(parts) > 1 or by_formula or not is_labelled)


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
            line
            and under
            and not line.told
            and not tally.parts
            and not cells.terms(line)
            and not cells.are_added_together(line, under)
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
