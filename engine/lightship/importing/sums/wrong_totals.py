"""Knowing a total whose figure is wrong, by its name or else by its place, and what it was meant to cover."""

from __future__ import annotations

from lightship.importing.sums.evidence import adds_the_moments, is_at_their_centre
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.shortfalls import by_arithmetic, is_mistyped
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import significant_digits
from lightship.importing.tables.headings import MOMENTS
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import Label, Standing, is_load, is_ship_part, label_of, sounds_like_load, standing_of

_ROWS_SAMPLED = 50
_NEAR_IF_NAMED, _NEAR, _NEAR_IF_CENTRED = 0.3, 0.25, 0.03  # how far a wrong total may be from its rows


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
    if label == "named_total":
        return _closes_its_section(ledger, line)
    if label == "lightship":
        return _closes_the_ship(ledger, line)
    if label == "deadweight":
        names = _item_names(ledger, ledger.open_start())
        return len(names) > 1 and 2 * sum(map(is_load, names)) > len(names)
    if label == "displacement":
        return any(is_load(name) or label_of(name) == "lightship" for name in _item_names(ledger, ledger.floor))
    return label in ("total", "subtotal")


def _item_names(ledger: Ledger, start: int) -> list[str]:
    return [tally.name for tally in ledger.stack[start:][-_ROWS_SAMPLED:] if not tally.parts]


def _closes_its_section(ledger: Ledger, line: Line) -> bool:
    """In a summary, "Total steel" is an item. A true total outweighs each of its rows, and is near their sum."""
    rows, names = ledger.stack[ledger.open_start() :], _item_names(ledger, ledger.open_start())
    weights = sorted(tally.shown for tally in rows)
    if len(names) < 2 or all(map(label_of, names)):
        return not names and line.weight > weights[-1]
    is_near = abs(line.weight - sum(weights)) <= _NEAR_IF_NAMED * sum(weights) and line.weight > weights[-1]
    lacks_a_centre = ledger.placed and not line.has_centre and line.weight > weights[-2]
    return is_near or lacks_a_centre or adds_the_moments(line, rows)


def _closes_the_ship(ledger: Ledger, line: Line) -> bool:
    """Within a factor of 2 of the rows above; or whatever its figure, as the last row under a ship's parts."""
    sums, names = map(ledger.weight_from, ledger.likely_starts(carried=True)), _item_names(ledger, ledger.floor)
    is_near = any(weight / 2 < line.weight < 2 * weight for weight in sums)
    closes_the_parts = line is ledger.last and 2 * sum(map(is_ship_part, names)) > len(names)
    return (is_near or closes_the_parts) and (ledger.open > 1 or ledger.is_closed) and not follows_loads(ledger)


def _is_placed_as_total(ledger: Ledger, line: Line) -> bool:
    """With no label that we know: it adds the moments, is named like another total, or stands last or nameless."""
    if line.name and line.name in ledger.sum_names:
        return True
    if _has_moments(line) and ledger.closes:
        starts = ledger.likely_starts()
        if any(adds_the_moments(line, ledger.stack[start:]) for start in starts):
            return True
    nameless = ledger.named and not line.name
    if not (nameless or line is ledger.last) or (line.has_centre and not ledger.closes):
        return False
    starts = ledger.likely_starts()
    return any(_looks_like_their_sum(ledger, line, ledger.stack[start:], nameless) for start in (starts[0], starts[-1]))


def _has_moments(line: Line) -> bool:
    return not line.figures.keys().isdisjoint(MOMENTS)


def _looks_like_their_sum(ledger: Ledger, line: Line, parts: list[Tally], nameless: bool) -> bool:
    figure, unplaced = line.figures["weight"], ledger.placed and not line.has_centre
    if len(parts) < 2 or (not nameless and figure.value <= max(part.shown for part in parts)):
        return False
    miss = figure.value - sum(part.shown for part in parts)
    is_near = abs(miss) <= _NEAR * abs(figure.value)
    is_explained = bool(by_arithmetic(miss, [(part, part.shown) for part in parts], figure.step / 2))
    if (unplaced and _has_moments(line)) or (nameless and (is_near or is_explained or unplaced)):
        return True
    is_centred = abs(miss) <= _NEAR_IF_CENTRED * abs(figure.value) and is_at_their_centre(line, parts)
    is_telling = is_explained and significant_digits(figure.value) >= 4
    return len(parts) > 3 and (is_centred or is_telling or (unplaced and is_near))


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
