"""The balance of weights against displacement."""

from __future__ import annotations

from dataclasses import dataclass

from lightship.core.arrays import either, largest

DISPLACEMENT_TOLERANCE = 0.04
ROUNDING = 0.0005  # t; a ship this little overweight balances


@dataclass(frozen=True)
class Balance:
    """Tonnes. A figure that needs a displacement or a DWT that was not given is None."""

    displacement: float | None
    dwt: float | None
    lightship: float
    deadweight: float  # the loads listed, all at 100 %, but for a row that is the payload

    @property
    def available(self) -> float | None:
        """The deadweight that the displacement leaves."""
        return None if self.displacement is None else self.displacement - self.lightship

    @property
    def surplus(self) -> float | None:
        """Displacement less lightship less DWT or, without a DWT, less the deadweight listed."""
        if self.available is None:
            return None
        return self.available - (self.deadweight if self.dwt is None else self.dwt)

    @property
    def payload(self) -> float | None:
        """What the deadweight listed leaves of the DWT or, without one, of the displacement."""
        allowed = self.available if self.dwt is None else self.dwt
        return None if allowed is None else allowed - self.deadweight

    @property
    def excess(self) -> float:
        """By how much the ship is too heavy, with its DWT or the deadweight listed, whichever is more."""
        if self.available is None:
            return 0.0
        excess = largest((self.deadweight, 0.0 if self.dwt is None else self.dwt)) - self.available
        return either(excess > ROUNDING, excess, 0.0)

    def to_dict(self) -> dict[str, float | None]:
        names = ("displacement", "dwt", "available", "surplus", "payload")
        return {name: getattr(self, name) for name in names}
