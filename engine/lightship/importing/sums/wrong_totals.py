"""Knowing a total whose figure is wrong, by its name or else by its place, and what it was meant to cover."""

from __future__ import annotations

from lightship.importing.sums.evidence import adds_the_moments, is_at_their_centre
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.shortfalls import by_arithmetic, is_mistyped
from lightship.importing.tables.figures import significant_digits
from lightship.importing.tables.headings import MOMENTS
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import Label, Standing, is_load, is_ship_part, label_of, sounds_like_load, standing_of

_ROWS_SAMPLED = 50


def wrong_total(ledger: Ledger, line: Line, label: Label) -> bool:
    """Steel   900
    Engine  120
    Total  1200   <- by its name, or else by its place
    """
    is_ruled_out = line in ledger.rereads or "weight" in line.derived or not ledger.open
    is_plain = label in ("total", "subtotal")
    if is_ruled_out or not (_is_named_as_total(ledger, line, label) if label else _is_placed_as_total(ledger, line)):
        return False
    if standing_of(line.name) < Standing.UNSAID or ((terms := ledger.cells.terms(line)) and not terms.rows):
        return False  # another estimate, or a sum of other cells
    if not is_plain and ledger.cells.are_added_together(line, ledger.stack[-1].items[-1]):
        return False
    ledger.result.doubts += [] if is_plain else [line]
    ledger.add_total(line, _meant_start(ledger, line, label), agrees=False)
    return True


def follows_loads(ledger: Ledger) -> bool:
    """Whether the open rows are loads, by their names or their total. A lightship under them is then an item."""
    rows = ledger.stack[ledger.floor :][-_ROWS_SAMPLED:]
    following = ledger.queue[ledger.position + 1 : ledger.position + 3]
    weight = ledger.weight_from(ledger.floor)
    if any(label_of(own.name) == "deadweight" and abs(own.shown - weight) <= own.step for own in following):
        return True
    items = [line for tally in rows for line in tally.items[:_ROWS_SAMPLED]]
    loads = sum(sounds_like_load(line.name) or sounds_like_load(line.section) for line in items)
    carried = sum(tally.shown for tally in rows if tally.parts and is_load(tally.name))
    return 2 * loads > len(items) or 2 * carried > weight


def _is_named_as_total(ledger: Ledger, line: Line, label: Label) -> bool:
    if label in ("total", "subtotal"):
        return True
    open_rows, everything = ledger.stack[ledger.open_start() :], ledger.stack[ledger.floor :]
    names, own = ([t.name for t in rows[-_ROWS_SAMPLED:] if not t.parts] for rows in (open_rows, everything))
    loads = sum(map(is_load, own))
    if label == "named_total":
        # "Total steel" is an item in a summary, and "Total flooding" anywhere: a total outweighs each of its rows.
        if len(names) < 2 or all(map(label_of, names)):
            return not names and line.weight > max(tally.shown for tally in open_rows)
        weights = sorted(tally.shown for tally in open_rows)
        is_near = abs(line.weight - sum(weights)) <= 0.3 * sum(weights) and line.weight > weights[-1]
        return (
            is_near
            or adds_the_moments(line, open_rows)
            or (ledger.placed and not line.has_centre and line.weight > weights[-2])
        )
    if label == "lightship":
        sums = (ledger.weight_from(start) for start in ledger.likely_starts(carried=True))
        is_near = any(weight / 2 < line.weight < 2 * weight for weight in sums)
        closes_the_parts = line is ledger.last and 2 * sum(map(is_ship_part, own)) > len(own)
        return (is_near or closes_the_parts) and (ledger.open > 1 or ledger.is_closed) and not follows_loads(ledger)
    if label == "deadweight":
        return len(names) > 1 and 2 * sum(map(is_load, names)) > len(names)
    return label == "displacement" and (loads > 0 or any(label_of(name) == "lightship" for name in own))


def _is_placed_as_total(ledger: Ledger, line: Line) -> bool:
    """With no label that we know: it has no name, or no centre, and is near what it should be."""
    nameless, has_moments = ledger.named and not line.name, not line.figures.keys().isdisjoint(MOMENTS)
    if not (nameless or has_moments or line is ledger.last or line.name in ledger.sum_names):
        return False
    closes = ledger.closes
    figure, starts = line.figures["weight"], ledger.likely_starts()
    if closes and has_moments and any(adds_the_moments(line, ledger.stack[start:]) for start in starts):
        return True
    if line.name and line.name in ledger.sum_names:
        return True
    if not (nameless or line is ledger.last) or (line.has_centre and not closes):
        return False
    unplaced = ledger.placed and not line.has_centre
    only_moments = unplaced and has_moments
    for start in (starts[0], starts[-1]):
        parts, miss = ledger.stack[start:], figure.value - ledger.weight_from(start)
        if len(parts) < 2 or (not nameless and figure.value <= max(part.shown for part in parts)):
            continue
        near = abs(miss) <= 0.25 * abs(figure.value)
        explained = bool(by_arithmetic(miss, [(part, part.shown) for part in parts], figure.step / 2))
        if only_moments or (nameless and (near or explained or unplaced)):
            return True
        centred = abs(miss) <= 0.03 * abs(figure.value) and is_at_their_centre(line, parts)
        if len(parts) > 3 and (centred or (explained and significant_digits(figure.value) >= 4) or (unplaced and near)):
            return True
    return False


def _meant_start(ledger: Ledger, line: Line, label: Label) -> int:
    figure, stack = line.figures["weight"], ledger.stack
    starts = ledger.likely_starts(carried=label == "lightship" or ledger.is_closed)
    if label == "subtotal" and not ledger.is_closed:
        starts = [start for start in starts if not any(tally.parts for tally in stack[start:])] or starts
    elif label in ("total", "lightship", "displacement"):
        starts = [start for start in starts if start <= ledger.floor or stack[start - 1].parts]

    def misfit(start: int) -> tuple[bool, bool, bool, bool, float]:
        parts, miss = stack[start:], figure.value - ledger.weight_from(start)
        explained = by_arithmetic(miss, [(part, part.shown) for part in parts], ledger.room(figure, start))
        partial = start > ledger.floor
        after_mere_gap = partial and not stack[start - 1].parts and not ledger.opens_section(start)
        overfull = line is ledger.last_total and partial and bool(explained and explained.twice)
        is_explained = bool(explained) or is_mistyped(figure, ledger.weight_from(start))
        return overfull, not is_explained, start < ledger.floor, after_mere_gap, abs(miss)

    return min(starts, key=misfit)
