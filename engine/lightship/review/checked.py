"""What a check found in one file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lightship.basics.findings import Finding
from lightship.core.mass import Mass
from lightship.importing.audit.confirmation import Confirmation
from lightship.importing.audit.folding import QUESTIONS
from lightship.language import say
from lightship.methods.built_ships import BuiltShips
from lightship.methods.fleet import fleet
from lightship.ship.headlines import Headlines


class SeenTable(NamedTuple):
    number: int  # 0 for marked cells in which no weights were read
    place: str
    title: str = ""
    weight: float = 0.0
    columns: Mapping[int, tuple[str, str]] = {}  # what each holds, and its unit
    origin: str = "ap"
    across: bool = False
    counts: bool = False  # in the lightship
    needs_columns: bool = True  # whether to show what they hold


@dataclass
class Seen:
    """How the file was read. Places are like ``Items!A5:F5``."""

    items: list[str] = field(default_factory=list)  # the rows that make up the lightship
    loads: list[str] = field(default_factory=list)
    totals: list[str] = field(default_factory=list)
    margins: list[str] = field(default_factory=list)  # those that count
    tables: list[SeenTable] = field(default_factory=list)
    particulars: dict[str, float | str] = field(default_factory=dict)
    lacking: list[str] = field(default_factory=list)  # the particulars without which x cannot be placed
    uncorrected: list[str] = field(default_factory=list)  # cells that look wrong, but count as they are typed
    figures: dict[str, float] = field(default_factory=dict)  # by cell: what a text was taken for


@dataclass
class Checked:
    path: str
    findings: list[Finding]
    language: str
    lightship: Mass | None = None
    readable: bool = True
    reading: Confirmation | None = None  # of a file that is not ours
    built_ships: BuiltShips | None = None
    seen: Seen = field(default_factory=Seen)
    headlines: Headlines | None = None  # of a file that is ours

    def count(self, severity: str) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    @property
    def is_ours(self) -> bool:
        return self.readable and self.reading is None

    @property
    def verdict(self) -> str:
        """The key of a message in `review`, on how far the lightship can be trusted."""
        if not self.lightship:
            return "no_lightship" if self.readable else "not_read"
        if self.reading and any(own.code in QUESTIONS and own.severity != "note" for own in self.findings):
            return "asking"
        if self.reading and self.reading.told:
            return "told"
        if self.seen.uncorrected:
            return "has_slips"
        if self.reading is None:
            return "calculated"
        return "confirmed" if self.reading.confirmed else "unconfirmed"

    @property
    def is_sound(self) -> bool:
        return self.verdict in ("confirmed", "calculated")

    @property
    def no_comparison(self) -> str:
        """Why there are no `built_ships`."""
        kind = self.seen.particulars.get("ship_type")
        return say("review.band_no_data" if kind and kind not in fleet() else "review.band_unknown")

    @property
    def comparison(self) -> str:
        """With built ships, in a sentence."""
        if self.lightship and self.built_ships:
            return self.built_ships.sentence(self.lightship.weight)
        return say("review.not_compared", why=self.no_comparison) if self.lightship else ""

    @property
    def still_counted(self) -> str:
        """A sentence on the slips that the lightship takes as they are typed."""
        cells = self.seen.uncorrected
        return say("review.uncorrected", cells=", ".join(cells[:8]) + "…" * (len(cells) > 8))

    def grounds(self) -> list[str]:
        """Sentences on what confirms the lightship, and what does not."""
        reading, seen = self.reading, self.seen
        said = [reading.doubt or reading.message] if reading else []
        said += [self.still_counted] if seen.uncorrected else []
        said += [say(f"review.lacks_{name}") for name in seen.lacking]
        return said

    def every_finding(self) -> list[Finding]:
        """With those that another names only by their cells."""
        return [own for finding in self.findings for own in (finding, *finding.likewise)]

    def to_dict(self) -> dict[str, Any]:
        parts = {"lightship": self.lightship, "reading": self.reading, "built_ships": self.built_ships}
        figures = {key: part and part.to_dict() for key, part in parts.items()}
        return {"path": self.path, **figures, "findings": [finding.to_dict() for finding in self.findings]}
