"""The slips that a lightship takes as they are typed, since only the author knows the right figure."""

from __future__ import annotations

from collections.abc import Collection

from lightship.basics.findings import Finding
from lightship.importing.choice.candidates import Candidate
from lightship.importing.choice.counting import Counted

_SLIPS_IN_AN_ITEM = (
    *("kg_for_t", "out_of_hull", "columns_swapped", "duplicate_item", "quantity_twice", "load_in_lightship"),
    *("total_mismatch", "moment_mismatch", "not_a_number", "summary_differs"),
)


def uncorrected(findings: list[Finding], counted: set[str], sums: Collection[str] = ()) -> list[str]:
    """The cells of those slips. Of `sums`, a wrong total is added up again, but a factor in one is taken as it is."""
    slips = (own for finding in findings if finding.code in _SLIPS_IN_AN_ITEM for own in (finding, *finding.likewise))
    kept = (slip for slip in slips if slip.cell in counted or (slip.code == "quantity_twice" and slip.cell in sums))
    return list(dict.fromkeys(slip.cell for slip in kept))


def uncorrected_in(chosen: Candidate | None, findings: list[Finding]) -> list[str]:
    if not chosen or not any(finding.code in _SLIPS_IN_AN_ITEM for finding in findings):
        return []
    sums = {line.cell("weight") for own in chosen.reach for line in own.own_lines}
    return uncorrected(findings, {cell for item in chosen.count.items for cell in _cells(item)}, sums)


def _cells(item: Counted) -> list[str]:
    own = [item.line.cell(key) for key in ("weight", "unit_weight", "qty")]
    margins = (tally.margin for tally in item.margins)
    own += [margin.line.cell("weight") for margin in margins if margin and margin.announced is not None]
    return own + [line.page.address(*figure.at) for line, figure in item.places.values()]
