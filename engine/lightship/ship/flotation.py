"""How she floats in each condition, as far as the data tell. What they do not tell is None, and is said in words."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from lightship.core.bending import Bending
from lightship.core.hull import Afloat
from lightship.core.mass import Mass
from lightship.language import say

Basis = Literal["bonjean", "waterline", "particulars"]
FIGURES = (
    "weight",
    "draught",
    "draught_aft",
    "draught_fwd",
    "trim",
    "level_lcb",
    "km",
    "vcg",
    "gm",
    "max_shear",
    "max_bending",
)


@dataclass
class Flotation:
    """One condition, in tonnes and metres."""

    name: str
    mass: Mass
    draught: float | None = None  # amidships
    draught_aft: float | None = None
    draught_fwd: float | None = None
    level_lcb: float | None = None  # the LCB with which she would float level, which is her LCG
    km: float | None = None
    gm: float | None = None
    beam: Bending | None = None
    is_rough: bool = False  # her draught is far from those at which the hull is known
    is_guessed: bool = False  # much of her weight is at heights that are still a template's
    remarks: list[str] = field(default_factory=list)

    @property
    def weight(self) -> float:
        return self.mass.weight

    @property
    def vcg(self) -> float | None:
        return None if self.gm is None else self.mass.vcg

    @property
    def trim(self) -> float | None:
        """By the stern."""
        return None if self.draught_aft is None or self.draught_fwd is None else self.draught_aft - self.draught_fwd

    @property
    def max_shear(self) -> float | None:
        return self.beam.max_shear if self.beam else None

    @property
    def max_bending(self) -> float | None:
        return self.beam.max_bending if self.beam else None

    def to_dict(self) -> dict[str, Any]:
        curves = {key: self.beam and getattr(self.beam, key) for key in ("x", "shear", "bending")}
        figures = {key: getattr(self, key) for key in FIGURES}
        return {"name": self.name, **figures, **curves, "rough": self.is_rough, "remarks": self.remarks}


@dataclass
class Floating:
    basis: Basis
    conditions: list[Flotation]  # the lightship; then, with any deadweight, all that is listed and each condition
    remarks: list[str]  # what the hull is known from, how far to trust it, and what is left out
    design: Afloat | None = None  # level at the design draught, if the areas reach it

    def to_dict(self) -> dict[str, Any]:
        return {"basis": self.basis, "conditions": [own.to_dict() for own in self.conditions], "remarks": self.remarks}

    @property
    def worst(self) -> Flotation | None:
        """The condition that bends her most."""
        bent = (own for own in self.conditions if own.beam)
        return max(bent, key=lambda own: abs(own.max_bending or 0.0), default=None)

    def table(self) -> tuple[list[str], list[tuple[str, list[float | None]]]]:
        """The conditions' names; and each figure that any of them has, with its label."""
        unwanted = "level_lcb" if self.basis != "particulars" else ""
        rows = ((key, [getattr(own, key) for own in self.conditions]) for key in FIGURES if key != unwanted)
        known = [(say(f"floating.{key}"), own) for key, own in rows if any(value is not None for value in own)]
        return [own.name + " *" * own.is_rough for own in self.conditions], known

    def statements(self) -> list[str]:
        """The conditions' remarks, each once, after the names of those that it is about."""
        names: dict[str, list[str]] = {}
        for own in self.conditions:
            for remark in own.remarks:
                names.setdefault(remark, []).append(own.name)
        return [
            say("floating.about", names=", ".join(f'"{name}"' for name in own), remark=remark)
            for remark, own in names.items()
        ]
