"""Findings about an estimate, one small function for each."""

from __future__ import annotations

from lightship.basics.findings import Finding
from lightship.basics.remarks import findings_of
from lightship.checks.centres import floats_badly, hull_mismatch, low_vcg
from lightship.checks.own import numbers_as_text, sense
from lightship.checks.ship import ship_remarks
from lightship.checks.stated import stated_mismatches
from lightship.ship.results import Results


def check_estimate(results: Results) -> list[Finding]:
    """What `calc` reports, and puts on the Checks sheet, beyond its remarks on single inputs."""
    checks = sense, stated_mismatches, numbers_as_text, low_vcg, floats_badly, hull_mismatch
    others = (finding for check in checks for finding in check(results))
    return [*findings_of(ship_remarks(results)), *others]
