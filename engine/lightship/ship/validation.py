"""The values that an entry cannot have, and the totals that a ship cannot have."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise

from lightship.basics.remarks import Remark, error_if, only
from lightship.core.arrays import Value, negated
from lightship.core.margins import Margin, combined
from lightship.core.mass import Mass
from lightship.core.weight_curve import MAX_STATIONS, MIN_STATIONS
from lightship.language import say
from lightship.methods.working import outside_domain
from lightship.ship.model import Entry, Row, Ship

LARGEST = 1e15  # past this a figure is a slip, and its moments would overflow
_NOT_NEGATIVE = ("area", "amount", "rate", "uncertainty", "lcg_uncertainty", "vcg_uncertainty")
FULLEST = 150  # per cent of a load, in a condition


def impossible_value(entry: Entry, symbol: str | None, value: Value) -> list[Remark]:
    is_huge, others = abs(value) > LARGEST, _outside_its_range(entry.key, symbol, value)
    if is_huge is False:
        return others
    return [*error_if(is_huge, "input.invalid_value__huge", value=value), *only(others, negated(is_huge))]


def _outside_its_range(key: str, symbol: str | None, value: Value) -> list[Remark]:
    if symbol == "stations":
        is_wrong = (value % 1 != 0) | (value < MIN_STATIONS) | (value > MAX_STATIONS)
        return error_if(is_wrong, "input.invalid_value__stations", low=MIN_STATIONS, high=MAX_STATIONS)
    if symbol:
        return outside_domain(symbol, value)
    if key == "percent":
        return error_if(
            (value <= -100) | (value > 100), "input.invalid_value__percent", value=value, low=-100, high=100
        )
    if key in _NOT_NEGATIVE:
        return error_if(value < 0, "methods.invalid_value__not_negative", name=say(f"layout.{key}"), value=value)
    if key.startswith("condition"):
        is_wrong = (value < 0) | (value > FULLEST)
        return error_if(is_wrong, "input.invalid_value__percent", value=value, low=0, high=FULLEST)
    return []


def stations_out_of_order(stations: list[Row], get: Callable[[Entry], Value]) -> Iterator[tuple[Entry, list[Remark]]]:
    for aft, fwd in pairwise(row["x"] for row in stations if get(row["x"]) is not None):
        if found := error_if(get(fwd) < get(aft), "input.stations_out_of_order", x=get(fwd), previous=get(aft)):
            yield fwd, found


def nothing_to_weigh(ship: Ship, groups: Mapping[str, Mass], items: Mass, margins: list[Margin]) -> Iterator[Remark]:
    yield from error_if(items.weight <= 0, "input.no_weight", ship.items[0]["weight"].cell, weight=items.weight)
    for row in (row for row in ship.margins if row.group):
        is_empty = (combined(margins, row.group).tonnes != 0) & (abs(groups[row.group].weight) < 1e-9)
        yield from error_if(
            is_empty & (items.weight > 0), "input.margin_on_nothing", row["tonnes"].cell, name=row.group
        )
