"""Calculating a workbook on disk."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from lightship.basics.files import StrPath, require_suffix, same_file
from lightship.basics.findings import Finding, by_severity
from lightship.basics.saving import rewrite
from lightship.language import speaking
from lightship.ship.results import Results
from lightship.workbook.opening import opened, results_of
from lightship.workbook.settings import Settings, apply_settings
from lightship.workbook.writing.calculating import calculated


def check_suffix(source: StrPath, output: StrPath) -> None:
    """Excel refuses to open a workbook whose extension does not match its content."""
    suffix = Path(source).suffix.lower()
    wanted = suffix if suffix in (".xlsm", ".xltx", ".xltm") else ".xlsx"
    if not same_file(source, output):
        require_suffix(output, wanted)


def calculate_into(
    path: StrPath,
    output: StrPath,
    values: Settings,
    lang: str | None = None,
    inspect: Callable[[bytes], list[Finding]] | None = None,
) -> Results:
    """`inspect` may add findings on the calculated workbook, before it is written."""

    def change(data: bytes) -> tuple[Results, bytes]:
        with opened(path, data, lang) as book:
            check_suffix(path, output)
            apply_settings(book, values)
            results, written = calculated(book)
            results.findings += inspect(written) if inspect else []
        writing.enter_context(speaking(results.language))
        return results, written

    with speaking(lang), ExitStack() as writing:
        results, kept = rewrite(path, output, change)
    results.findings = by_severity(results.findings + kept)
    return results


def calculate(
    path: StrPath, *, output: StrPath | None = None, values: Settings | None = None, lang: str | None = None
) -> Results:
    """Calculate a weight workbook. No file is written unless `output`, which may be `path`, is given.

    `values` replace those on the Ship sheet. Messages are in the workbook's language unless `lang`
    says otherwise. Raises InputError, whose `findings` list every problem.
    """
    if output is not None:
        return calculate_into(path, output, values or {}, lang)
    with opened(path, lang=lang) as book:
        apply_settings(book, values or {})
        return results_of(book)
