"""What has been fitted to built ships, for each type. `tools/fit_fleet.py` writes it."""

from __future__ import annotations

import os
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lightship.basics.findings import InputError, error

SHIPPED_FLEET = Path(__file__).with_name("fleet.toml")
OWN_FLEET = "LIGHTSHIP_FLEET"  # names a file of the same form, whose types replace ours


@dataclass(frozen=True)
class Fit:
    """The lightship is `coefficient` times each particular to its exponent."""

    count: int
    coefficient: float
    exponents: dict[str, float]
    band: float  # a factor either side of the estimate, set to hold four ships in five of all types together
    lengths: tuple[float, float]
    factor: float = 1.0  # on the template's structure
    scatter: float = 0.0  # per cent: the root mean square error of the template
    in_band: int | None = None  # of `count`, those within the band of a fit made without them; None if not measured


def _read(path: Path) -> dict[str, Fit]:
    try:
        return {name: Fit(**entry) for name, entry in tomllib.loads(path.read_text(encoding="utf-8")).items()}
    except (OSError, ValueError, TypeError) as cause:
        raise InputError(error("methods.unreadable_file__fleet", cause=str(cause), variable=OWN_FLEET), path) from None


@cache
def fleet() -> dict[str, Fit]:
    own = os.environ.get(OWN_FLEET)
    return _read(SHIPPED_FLEET) | (_read(Path(own)) if own else {})
