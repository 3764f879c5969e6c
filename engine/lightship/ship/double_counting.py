"""Rows that would count a weight twice: a total among its own items, or two estimates of the same steel."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate

from lightship.basics.remarks import Remark, error_if, warning_if
from lightship.basics.spelling import excerpt, fold
from lightship.core.arrays import Truth, Value, add_up, anywhere, largest, negated, quotient
from lightship.ship.results import Item
from lightship.vocabulary import is_just, mentions
from lightship.vocabulary.labels import group_named, is_lightship, label_of

TOTAL_WORDS = re.compile(r"\b(sub ?)?(total(es|s)?|suma?)\b")

_SAME = 1e-4  # of a weight, as typed from a sum
_OUT_OF_DATE = 0.25  # a total may be so far from its rows, and still plainly be theirs
_SAME_CENTRE = 0.01  # of a centre; and 0.06 m for its rounding
_LONGEST_RUN = 200  # of rows, tried above a row that is named as a total
_STEEL_TWICE = 1.5  # estimates that add up to this much of the heaviest are not shares of one
_AUTHORS = re.compile(r"\b(watson|gilfillan|harvald|jensen|murray|garces|schneekluth|junco|kupras|alvarino)\b")


class _Runs:
    """The weight and centres of any run of rows, from running sums."""

    def __init__(self, items: list[Item]):
        self.items = items
        self._weights = [0.0, *accumulate(item.weight for item in items)]

    def weight(self, run: range) -> Value:
        return self._weights[run.stop] - self._weights[run.start]

    def centres(self, item: Item, run: range) -> tuple[Truth, Truth]:
        """Whether the item is at the run's centre; and whether that could not be so merely for sharing a place."""
        agrees: Truth = True
        telling: Truth = False
        for axis in ("lcg", "vcg"):
            own = getattr(item, axis)
            placed = [(other.weight, x) for n in run if (x := getattr(other := self.items[n], axis)) is not None]
            if own is not None and placed:
                centre = quotient(add_up(weight * x for weight, x in placed), add_up(weight for weight, _ in placed))
                room = _SAME_CENTRE * abs(centre) + 0.06
                agrees = agrees & (abs(own - centre) <= room)
                telling = telling | (largest(abs(x - centre) for _, x in placed) > 5 * room)
        return agrees, telling


def total_rows(items: list[Item]) -> Iterator[Remark]:
    """An error where the row is surely a total, and a warning where it may be. A typed Qty marks a real item."""
    runs, start, after_total = _Runs(items), 0, 0
    for n, item in enumerate(items):
        start = start if n and items[n - 1].group == item.group else n
        source = item.sources["weight"]
        if source.kind not in ("number", "formula") or item.sources["qty"].kind != "empty":
            continue
        closes = n + 1 == len(items) or items[n + 1].group != item.group
        label = label_of(item.name)
        is_plain = label == "total" or is_just(item.name, "row.subtotal") or is_lightship(item.name)
        is_named = is_plain or label in ("named_total", "subtotal") or bool(TOTAL_WORDS.search(fold(item.name)))
        if not (is_named or closes or _has_its_groups_name(item)):
            continue
        previous_group = _group_run(items, n - 1, -1) if n else range(0)
        likely = [range(start, n), range(after_total, n), range(n), previous_group]
        if is_named and n + 1 < len(items):
            likely += [_group_run(items, n + 1, 1), range(n + 1, len(items))]
        elif _has_its_groups_name(item) and not is_named:
            likely = [range(start, n), range(n + 1, _group_run(items, n, 1).stop)]
        others = [range(first, n) for first in range(n - 2, max(n - _LONGEST_RUN, -1), -1)] if is_named else []
        yield from _judged(runs, item, likely, others, is_plain, is_named or _has_its_groups_name(item))
        after_total = n + 1 if is_named else after_total


def _has_its_groups_name(item: Item) -> bool:
    return fold(item.name) == fold(item.group) or bool(
        group_named(item.name) and group_named(item.name) == group_named(item.group)
    )


def _group_run(items: list[Item], first: int, step: int) -> range:
    last = first
    while 0 <= last + step < len(items) and items[last + step].group == items[first].group:
        last += step
    return range(min(first, last), max(first, last) + 1)


def _judged(
    runs: _Runs, item: Item, likely: list[range], others: list[range], is_plain: bool, is_named: bool
) -> list[Remark]:
    weight, cell, name = item.weight, item.sources["weight"].cell, excerpt(item.name)
    sure: list[Remark] = []
    asked: list[Remark] = []
    is_open: Truth = weight != 0
    is_unasked: Truth = True
    for exact, tried in ((True, [*likely, *others]), (False, likely if is_named else [])):
        for run in (run for run in dict.fromkeys(tried) if len(run) > 1):
            total = runs.weight(run)
            fits = is_open & (abs(total - weight) <= (_SAME if exact else _OUT_OF_DATE) * abs(weight))
            if not anywhere(fits):
                continue
            agrees, telling = runs.centres(item, run)
            is_sure = True if is_plain else agrees & (telling | (exact and is_named)) & (exact or is_named)
            is_doubtful = (
                fits & negated(is_sure) & is_unasked & (exact or agrees | bool(TOTAL_WORDS.search(fold(name))))
            )
            values = {"name": name, "count": len(run), "weight": weight, "total": total}
            sure += error_if(fits & is_sure, "input.total_row__typed", cell, **values)
            asked += warning_if(is_doubtful, "input.total_row__asked", cell, **values)
            is_open, is_unasked = is_open & negated(fits & is_sure), is_unasked & negated(is_doubtful)
    if is_plain and anywhere(is_open) and any(len(run) > 1 for run in likely[:3]):
        asked += warning_if(is_open, "input.total_row__named", cell, name=name)
    return sure + asked


def _estimate_of(item: Item) -> str:
    """ "steel" or "lightship", if the item is an estimate of all of that."""
    roles = {working.method.role for working in item.sources["weight"].workings} & {"steel", "lightship"}
    if roles or not mentions(item.name, "item.steel"):
        return max(roles, default="")
    name = fold(item.name)
    is_whole = is_just(_AUTHORS.sub(" ", name), "item.steel", allowing=("heading.method",))
    return "steel" if is_whole and (_AUTHORS.search(name) or mentions(name, "heading.method")) else ""


def steel_twice(items: list[Item], hull: Item | None) -> Iterator[Remark]:
    """Shares of one estimate, each with its Factor, and two hulls are not that."""
    steels = [item for item in items if _estimate_of(item)]
    if steels and hull and not any(hull is item for item in steels) and group_named(hull.name) == "steel":
        steels.insert(0, hull)
    steels += [i for i in items if steels and i.sources["weight"].kind == "number" and _is_just_the_steel(i, steels)]
    wholes = [item for item in steels if not _has_own_dimensions(item)]
    if len(wholes) < 2:
        return
    whole = largest(abs(own) for item in wholes if (own := item.sources["weight"].value) is not None)
    is_twice = add_up(item.weight for item in wholes) > _STEEL_TWICE * whole
    first, second = wholes[:2]
    names = {"name": excerpt(second.name), "first": excerpt(first.name)}
    yield from warning_if(is_twice, "checks.duplicate_item__steel", second.sources["weight"].cell, **names)


def _is_just_the_steel(item: Item, found: list[Item]) -> bool:
    return group_named(item.name) == "steel" and not any(item is other for other in found)


def _has_own_dimensions(item: Item) -> bool:
    """Such as a side hull, or a barge that goes with the ship."""
    steps = (step for working in item.sources["weight"].workings for step in working.steps())
    return any(given.origin == "given" and given.name in ("Lpp", "B", "D") for step in steps for given in step.inputs)
