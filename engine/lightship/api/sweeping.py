"""A sweep as a DataFrame."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping

import pandas

from lightship.basics.files import StrPath
from lightship.basics.findings import LightshipWarning
from lightship.language import speaking
from lightship.studies.designs import designs_of
from lightship.studies.sweeping import Sweeper


def sweep(
    path: StrPath,
    vary: Mapping[str, Iterable[float | str]] | None = None,
    *,
    designs: pandas.DataFrame | Iterable[Mapping[str, float | str]] | StrPath | None = None,
    lang: str | None = None,
) -> pandas.DataFrame:
    """Calculate many designs with one workbook's formulas, which is not changed. A row for each design.

    `vary` gives each symbol's values, and every combination is tried. `designs` lists them instead: a
    DataFrame, dictionaries, or a table in a file. With both, each design is tried over the grid. A design that
    cannot be calculated has empty figures and its cause under ``error``.
    """
    sweeper = Sweeper.of(path, lang)
    with speaking(sweeper.language):
        tried = designs_of(vary, designs)
    findings, swept = sweeper.survey(tried), sweeper(tried)
    findings += swept.doubts.values()
    for finding in findings:
        warnings.warn(LightshipWarning(finding.code, f"{finding.cell}: {finding.message}"), stacklevel=2)
    frame = pandas.DataFrame(swept.columns(), copy=False)
    frame.attrs["findings"] = [finding.to_dict() for finding in findings]
    return frame
