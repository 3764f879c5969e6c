"""What changed between two revisions, and what each change does to the weight and centres."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import asdict, dataclass
from math import fsum, isclose
from typing import Any, Literal

from lightship.basics.spelling import fold
from lightship.core.mass import AXES, Mass
from lightship.ship.results import Item, Results

ByAxis = dict[str, float | None]  # weight, lcg, tcg, vcg
Pair = tuple[Item | None, Item | None]

_NOTHING = Mass(0.0)
_TYPED = ("weight", *AXES, "qty", "factor", "aft", "fwd")


@dataclass(frozen=True)
class Change:
    name: str
    status: Literal["added", "removed", "changed"]
    old: ByAxis | None
    new: ByAxis | None
    effect: ByAxis  # on the total that the item belongs to
    edits: dict[str, tuple[str, str]]  # by column: what was typed before, and what is typed now


@dataclass(frozen=True)
class Difference:
    """The effects of `items` and `margins` add up exactly to `change`."""

    particulars: dict[str, tuple[float | str | None, float | str | None]]
    items: list[Change]
    margins: ByAxis
    old: ByAxis
    new: ByAxis
    change: ByAxis
    deadweight: list[Change]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def is_empty(self) -> bool:
        return not (self.particulars or self.items or self.deadweight or any(self.margins.values()))


def difference(old: Results, new: Results) -> Difference:
    before, after = ({name: entry.value for name, entry in results.particulars.items()} for results in (old, new))
    change, of_items = _less(new.lightship, old.lightship), _less(new.items_total, old.items_total)
    return Difference(
        {
            name: (before.get(name), after.get(name))
            for name in before | after
            if not _same(before.get(name), after.get(name))
        },
        _changes(_pairs(old.items, new.items), old.items_total, new.items_total),
        {key: _subtract(change[key], of_items[key]) for key in change},
        old.lightship.to_dict(),
        new.lightship.to_dict(),
        change,
        _changes(_pairs(old.deadweight_items, new.deadweight_items), old.deadweight, new.deadweight),
    )


def _same(first: object, second: object) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return isclose(first, second, rel_tol=1e-12, abs_tol=1e-12)
    return first == second


def _subtract(new: float | None, old: float | None) -> float | None:
    return None if new is None or old is None else 0.0 if isclose(new, old, rel_tol=1e-12, abs_tol=1e-11) else new - old


def _less(new: Mass, old: Mass) -> ByAxis:
    return {key: _subtract(value, old.to_dict()[key]) for key, value in new.to_dict().items()}


def _pairs(old: list[Item], new: list[Item]) -> list[Pair]:
    """Rows may have been sorted, regrouped or renamed, so they are matched by the surest likeness first."""
    likenesses = (
        lambda item: (fold(item.name), fold(item.group), item.mass),
        lambda item: (fold(item.name), fold(item.group)),
        lambda item: fold(item.name),
        lambda item: item.symbol.lower() or None,
        lambda item: item.mass,
    )
    partners: dict[int, Item] = {}
    left = old
    for likeness in likenesses:
        waiting = defaultdict(list)
        for item in reversed(left):
            waiting[likeness(item)].append(item)
        for n, item in enumerate(new):
            if n not in partners and (key := likeness(item)) is not None and waiting[key]:
                partners[n] = waiting[key].pop()
        taken = set(map(id, partners.values()))
        left = [item for item in left if id(item) not in taken]
    return [*((partners.get(n), item) for n, item in enumerate(new)), *((item, None) for item in left)]


def _edits(old: Item, new: Item) -> dict[str, tuple[str, str]]:
    typed = {"item": (old.name, new.name), "group": (old.group, new.group)}
    typed |= {key: (old.sources[key].text, new.sources[key].text) for key in _TYPED}
    return {key: texts for key, texts in typed.items() if texts[0] != texts[1]}


def _effect(old: Mass, new: Mass, old_total: Mass, new_total: Mass) -> ByAxis:
    """Moments are taken about the old centre and shared over the new weight, so the effects add up."""
    effect: ByAxis = {"weight": new.weight - old.weight}
    for n, axis in enumerate(AXES):
        centre = getattr(old_total, axis)
        if centre is None or getattr(new_total, axis) is None:
            effect[axis] = None
        else:
            (old_weight, old_moment), (weight, moment) = old.located()[n], new.located()[n]
            effect[axis] = fsum((moment, -old_moment, -centre * (weight - old_weight))) / new_total.located()[n][0]
    return effect


def _changes(pairs: list[Pair], old_total: Mass, new_total: Mass) -> list[Change]:
    changes = []
    for old, new in pairs:
        before, after = (item.mass.to_dict() if item else None for item in (old, new))
        edits = _edits(old, new) if old and new else {}
        if before and after and not edits and all(_same(before[key], after[key]) for key in before):
            continue
        effect = _effect(old.mass if old else _NOTHING, new.mass if new else _NOTHING, old_total, new_total)
        name = new.name if new else old.name if old else ""
        changes.append(
            Change(name, "changed" if old and new else "added" if new else "removed", before, after, effect, edits)
        )
    return sorted(changes, key=lambda change: -abs(change.effect["weight"] or 0.0))
