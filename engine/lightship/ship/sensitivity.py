"""How far each uncertain item moves the lightship, together with the items derived from it."""

from __future__ import annotations

from collections.abc import Hashable

from lightship.core.arrays import is_nan
from lightship.core.mass import Mass, total
from lightship.core.uncertainty import Uncertainty, combine, contribution
from lightship.findings import Finding, warning
from lightship.ship.figures import Figures
from lightship.ship.model import Derived, Entry, Row
from lightship.ship.plan import Plan
from lightship.ship.results import Results

MAX_FOLLOWED = 200  # each takes a pass over all that is worked out
_STEP = 1e-5


def uncertainty_of(figures: Figures, results: Results) -> tuple[Uncertainty | None, list[Finding]]:
    plan = figures.plan
    rated = [(row, item) for row, item in zip(plan.ship.items, results.items, strict=True) if item.uncertainty]
    if not rated:
        return None, []
    read = _read_by_others(plan)
    effects, followed, findings = [], 0, list[Finding]()
    for row, item in rated:
        change = item.mass
        if row["weight"] in read or Derived(row, "weight") in read or plan.roaming:
            followed += 1
            if followed <= MAX_FOLLOWED:
                change = _trial(figures, row) or change
            elif not findings:
                findings.append(warning("estimate.too_many_followed", item.cell, limit=MAX_FOLLOWED))
        effects.append(contribution(item.name, results.items_total, change.scaled((item.uncertainty or 0.0) / 100)))
    share = sum(abs(item.weight) for _, item in rated) / sum(abs(item.weight) for item in results.items)
    return combine(effects, results.lightship.weight - results.items_total.weight, share), findings


def _read_by_others(plan: Plan) -> set[Hashable]:
    """What some formula or method reads. The payload reads every weight, but moves no item."""
    readers = [
        node for node in plan.sources if not isinstance(node, Derived) and getattr(node, "kind", "") != "payload"
    ]
    read = {source for node in readers for source in plan.sources[node]}
    totals = [node for node in read if isinstance(node, Derived) and node.row is None]
    return read.union(*(plan.sources[node] for node in totals))


def _trial(figures: Figures, row: Row) -> Mass | None:
    """The change in the totals for each 100 % on this item, from a small one."""
    entry = row["weight"]
    moved = Figures(figures.plan, {entry: figures.get(entry) * (1 + _STEP)}, base=figures)
    numbers = {node.row for node in moved.varying if isinstance(node, Entry) and node.part == "items"}
    rows = [other for other in figures.ship.items if other.number in numbers]
    change = total([*map(moved.mass, rows), *(figures.mass(other).scaled(-1) for other in rows)])
    return None if any(is_nan(moment) for _, moment in change.located()) else change.scaled(1 / _STEP)
