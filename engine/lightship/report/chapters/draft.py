"""What the chapters share: the report being written, and the usual columns of a table of weights."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum

from lightship.basics.findings import Finding
from lightship.core.mass import AXES, Mass
from lightship.language import say
from lightship.report.derivations import Derivations
from lightship.report.estimate import Estimate
from lightship.report.pictures.canvas import Picture
from lightship.report.text import fixed
from lightship.report.word.document import Document
from lightship.report.word.markup import Span
from lightship.ship.results import Item, Results

_SMALL_CRAFT = 100  # t; below this a tenth of a tonne-metre is too coarse


@dataclass(frozen=True)
class Manuscript:
    estimate: Estimate
    results: Results
    document: Document
    derivations: Derivations
    pictures: dict[str, Picture]

    def moment(self, value: float | None) -> str:
        return fixed(value, 3 if self.results.lightship.weight < _SMALL_CRAFT else 1)

    def moment_cells(self, mass: Mass) -> list[str]:
        """Weights that cancel have no centre, but may still have a moment."""
        known = {axis: mass.moment(axis) for axis in AXES if getattr(mass, axis) is not None or mass.moment(axis)}
        return [*mass_cells(mass), *(self.moment(known.get(axis)) for axis in AXES)]

    def picture(self, name: str) -> None:
        if picture := self.pictures.get(name):
            self.document.picture(picture.png, picture.caption)

    def remarks(self, sheet: str) -> None:
        for text in self.estimate.remarks.get(sheet, ()):
            self.document.paragraph(Span(f"{say('report.remark')}: ", "Strong"), text)

    def alerts(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            label = say("report.alert", severity=say(f"general.{finding.severity}").capitalize())
            self.document.paragraph(Span(f"{label}: ", "Strong"), finding.message, style="Alert")


def words(topic: str, *keys: str) -> list[str]:
    return [say(f"{topic}.{key}") for key in keys]


def mass_headings() -> list[str]:
    return words("sheets", "weight", *AXES)


def mass_cells(mass: Mass) -> list[str]:
    return [fixed(value) for value in mass.to_dict().values()]


def moment_headings() -> list[str]:
    return [*mass_headings(), *(f"W·{symbol} (t·m)" for symbol in words("layout", *AXES))]


def partial_note(items: Iterable[Item]) -> str:
    """What must stand under any total whose centres leave some weight out."""
    lacking = [item.weight for item in items if item.weight and (item.lcg is None or item.vcg is None)]
    return say("report.partial_centres", count=len(lacking), weight=fsum(lacking)) if lacking else ""
