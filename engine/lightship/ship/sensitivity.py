"""How far each uncertain item moves the lightship, together with the items derived from it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace

from lightship.basics.findings import Finding, warning
from lightship.core.arrays import is_nan
from lightship.core.mass import Mass, total
from lightship.core.uncertainty import Uncertainty, combine, contribution
from lightship.language import say
from lightship.methods.real_centres import TEMPLATE_VCG_ERROR
from lightship.ship.figures import Figures
from lightship.ship.model import CENTRE_UNCERTAINTIES, Derived, Entry
from lightship.ship.plan import Plan
from lightship.ship.results import Results

MAX_FOLLOWED = 200  # each takes a pass over all that is worked out
_MOSTLY_RATED = 0.5  # of the weight
_STEP = 1e-5


def uncertainty_of(figures: Figures, results: Results) -> tuple[Uncertainty | None, list[Finding]]:
    plan, pairs = figures.plan, list(zip(figures.ship.items, results.items, strict=True))
    rated = [(row, item, "weight", item.uncertainty / 100) for row, item in pairs if item.uncertainty]
    for axis, key in CENTRE_UNCERTAINTIES.items():
        stated = ((row, item) for row, item in pairs if key in item.sources and getattr(item, axis) is not None)
        rated += [(row, item, axis, metres) for row, item in stated if (metres := item.sources[key].value)]
    if not rated:
        return None, []
    read, effects = _read_by_others(plan), defaultdict(list)
    followed, findings, shares = Counter[str](), list[Finding](), defaultdict[str, float](float)
    whole = sum(abs(item.weight) for item in results.items)
    for row, item, key, size in rated:
        change = item.mass if key == "weight" else item.mass.shifted(**{key: 1.0}) + item.mass.scaled(-1)
        if row[key] in read or Derived(row, key) in read or plan.roaming:
            followed[key] += 1
            if followed[key] <= MAX_FOLLOWED:
                change = _trial(figures, row[key]) or change
            elif not findings:
                findings.append(warning("estimate.too_many_followed", item.cell, limit=MAX_FOLLOWED))
        effects[key].append(contribution(item.name, results.items_total, change.scaled(size)))
        shares[key] += abs(item.weight) / whole
    margin = results.lightship.weight - results.items_total.weight
    found = combine(effects["weight"], margin, shares["weight"], effects["lcg"] + effects["vcg"])
    return replace(found, share_vcg_rated=shares["vcg"]), findings


def _read_by_others(plan: Plan) -> set[Hashable]:
    """What some formula or method reads. The payload reads every weight, but moves no item."""
    readers = [
        node for node in plan.sources if not isinstance(node, Derived) and getattr(node, "kind", "") != "payload"
    ]
    read = {source for node in readers for source in plan.sources[node]}
    totals = [node for node in read if isinstance(node, Derived) and node.row is None]
    return read.union(*(plan.sources[node] for node in totals))


def _trial(figures: Figures, entry: Entry) -> Mass | None:
    """The change in the totals for each 100 % on this weight, or each metre on this centre, from a small one."""
    value = figures.get(entry)
    moved = Figures(figures.plan, {entry: value + _STEP * (value if entry.key == "weight" else 1)}, base=figures)
    numbers = {node.row for node in moved.varying if isinstance(node, Entry) and node.part == "items"}
    rows = [other for other in figures.ship.items if other.number in numbers]
    change = total([*map(moved.mass, rows), *(figures.mass(other).scaled(-1) for other in rows)])
    return None if any(is_nan(moment) for _, moment in change.located()) else change.scaled(1 / _STEP)


def uncertainty_notes(spread: Uncertainty) -> list[str]:
    """What the figures rest on. Each is short enough for a text in a formula."""
    centres = "sheets.uncertainty_of_centres" + "_too_small" * (spread.share_vcg_rated < _MOSTLY_RATED)
    return [
        say("sheets.uncertainty_note", share=100 * spread.share_rated),
        say(centres, share=100 * spread.share_vcg_rated, error=TEMPLATE_VCG_ERROR),
    ]
