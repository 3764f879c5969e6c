"""The decorator that makes a method of a function."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping

from lightship.basics.findings import LightshipWarning
from lightship.core.arrays import Value
from lightship.methods.catalogue import Evidence, Limit, Method, Role, enter
from lightship.methods.expression import Quantity
from lightship.methods.working import estimate


def method(
    *,
    unit: str,
    source: str,
    evidence: Evidence,
    role: Role = "",
    limits: tuple[Limit, ...] = (),
    ship_types: tuple[str, ...] = (),
    signed: bool = False,
) -> Callable[[Callable[..., Quantity | float]], Method]:
    """Enter a function in the catalogue. Only a `signed` method may give a negative result."""

    def register(function: Callable[..., Quantity | float]) -> Method:
        made = Method(function, unit, source, evidence, role, limits, ship_types, signed, _calculate)
        enter(made)
        return made

    return register


def _calculate(called: Method, inputs: Mapping[str, Value], ship_type: str | None) -> Value:
    working, findings = estimate(called, inputs, ship_type)
    for finding in findings:
        if finding.severity == "warning":
            warnings.warn(LightshipWarning(finding.code, finding.message), stacklevel=3)
    return working.value
