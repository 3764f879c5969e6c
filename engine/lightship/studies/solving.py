"""The value of one symbol at which the ship just carries its deadweight."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy
from numpy.typing import NDArray

from lightship.basics.findings import InputError, error
from lightship.methods.catalogue import canonical, variable
from lightship.ship.model import Ship
from lightship.ship.results import Results
from lightship.studies.designs import designs_of
from lightship.studies.left_behind import typed_symbols
from lightship.studies.sweeping import Sweeper

_REACH = 10.0  # times the present value, or a tenth of it: further off, the methods mean nothing
_TRIED = 401
_NARROWINGS = 7  # each to a hundredth
_BALANCED = 1e-9  # of the displacement


def balancing_value(sweeper: Sweeper, ship: Ship, now: Results, symbol: str) -> float:
    """Of several, the nearest to the present one. Raises InputError if there is none."""
    own = {name.lower(): particular for name, particular in now.particulars.items()}.get(symbol.lower())
    if own is None or isinstance(own.value, str):
        raise InputError(error("studies.no_balance__symbol", name=symbol))
    if now.balance.surplus is None:
        raise InputError(error("studies.no_balance__displacement"))
    typed = now.particulars["displacement"].cell
    if any(finding.cell == typed for finding in typed_symbols(ship, {canonical(symbol)})):
        method = "block_displacement(B=2*demihull_beam)" if ship.has("demihull_beam") else "block_displacement"
        raise InputError(error("studies.left_behind__solve", typed, name=own.symbol, method=method))

    def surplus(values: NDArray[Any]) -> NDArray[Any]:
        swept = sweeper(designs_of({own.symbol: values}))
        if doubts := [
            doubt
            for doubt in swept.doubts.values()
            if doubt.code == "stored_value_differs" and doubt not in now.findings
        ]:
            raise InputError(replace(doubt, severity="error") for doubt in doubts)
        return swept.figures.get("surplus", numpy.full(len(values), math.nan))

    values = _range(own.symbol, own.value, now.balance.displacement or 0.0)
    found, room = surplus(values), _BALANCED * (now.balance.displacement or 1.0)
    if abs(now.balance.surplus) <= room:
        return own.value
    crossings = numpy.flatnonzero(found[:-1] * found[1:] <= 0)
    for n in sorted(crossings, key=lambda n: abs(values[n] - own.value)):
        root, left = _narrowed(surplus, values[n], values[n + 1])
        if abs(left) <= room:  # else the surplus only jumps across zero there
            return root
    if numpy.nanmax(abs(found - now.balance.surplus), initial=0.0) <= room:
        raise InputError(error("studies.no_balance__unmoved", own.cell, name=own.symbol, surplus=now.balance.surplus))
    tried, best = values[~numpy.isnan(found)], numpy.nanargmin(abs(found))
    figures = {"low": tried[0], "high": tried[-1], "value": values[best], "surplus": found[best]}
    raise InputError(
        error("studies.no_balance", own.cell, name=own.symbol, **{k: float(v) for k, v in figures.items()})
    )


def _range(symbol: str, value: float, displacement: float) -> NDArray[Any]:
    """A dimension stays near what it is. A weight, or a symbol of the user's own, may be anything."""
    known = variable(symbol)
    if known and known.unit != "t" and value > 0:
        near = numpy.geomspace(value / _REACH, value * _REACH, _TRIED)
        return numpy.union1d(near, [0.0] if known.allows(0.0) else [1.0] if known.domain == "fraction" else [])
    sizes = numpy.geomspace(1e-6, _REACH * max(abs(value), displacement), _TRIED)
    return numpy.union1d(numpy.concatenate([-sizes, sizes]), [0.0, value])


def _narrowed(surplus: Callable[[NDArray[Any]], NDArray[Any]], low: float, high: float) -> tuple[float, float]:
    """Where the surplus changes sign between two values, and what it is there."""
    for _ in range(_NARROWINGS):
        values = numpy.linspace(low, high, 101)
        found = surplus(values)
        crossings = numpy.flatnonzero(found[:-1] * found[1:] <= 0)
        if not len(crossings):
            return low, math.inf
        low, high = values[crossings[0]], values[crossings[0] + 1]
    best = numpy.nanargmin(abs(found))
    return float(values[best]), float(found[best])
