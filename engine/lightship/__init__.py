"""A ship's weight estimate, calculated inside an Excel workbook. `docs/python.md` describes this API."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lightship.api.calculating import calculate
    from lightship.api.sweeping import sweep
    from lightship.basics.findings import Finding, InputError, LightshipWarning
    from lightship.core.mass import Mass
    from lightship.ship.results import Results

__version__ = "0.1.0"
__all__ = ["Finding", "InputError", "LightshipWarning", "Mass", "Results", "calculate", "sweep"]

# Loaded on first use, so that each command pays only for what it needs.
_HOMES = {
    "calculate": "lightship.api.calculating",
    "sweep": "lightship.api.sweeping",
    "Mass": "lightship.core.mass",
    "Results": "lightship.ship.results",
    **dict.fromkeys(("Finding", "InputError", "LightshipWarning"), "lightship.basics.findings"),
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    if name == "methods":
        return import_module("lightship.methods")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
