"""One calculated workbook for each row of a table."""

from __future__ import annotations

import gc
import os
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from lightship.basics.files import StrPath, read_bytes, same_file
from lightship.basics.findings import Finding, InputError, concerning, error
from lightship.basics.saving import write_output
from lightship.basics.spelling import excerpt
from lightship.language import current_language, speaking
from lightship.studies.figures import headline_figures
from lightship.studies.filling import Filling, Template
from lightship.studies.repeating import Repeater
from lightship.studies.ship_table import NAME, ShipRow, ShipTable, blame_row, read_ship_table
from lightship.studies.workers import map_in_processes
from lightship.workbook.opening import garbage_collection_paused, opened
from lightship.workbook.writing.calculating import Calculation

SUMMARY = "summary.xlsx"
_LONGEST_NAME = 120
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^\.|^~\$|[. ]$|^(?i:con|prn|aux|nul|com\d|lpt\d)(\.|$)')


@dataclass
class Outcome:
    """What became of one row. `path` is None when it failed, and then `findings` say why."""

    name: str
    row: ShipRow
    path: Path | None = None
    figures: dict[str, float | None] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    codes: str = ""  # of the warnings and errors on a workbook that was written
    kept: list[Finding] = field(default_factory=list)  # says where a file of the same name went


@dataclass
class _Job:
    """What every row needs; each worker process gets it once."""

    template: bytes
    filling: Filling
    table_folder: Path
    language: str
    keep_findings: bool
    _last: Repeater | None = None

    def _calculated(self, path: Path, row: ShipRow, places: dict[str, str]) -> Calculation:
        """The short way if the last ship differs only in some numbers. `places` gets the cells that were filled."""
        last, self._last = self._last, None
        with speaking(self.language), garbage_collection_paused():
            if last and last.repeats(row):
                self._last = last
                return last.calculation
        del last
        gc.collect()  # a workbook is a cycle of objects that holds far more memory than Python can see
        with opened(path, self.template, self.language) as book:
            places |= self.filling.fill(book, row, self.table_folder)
            self._last = Repeater(Calculation(book), row, places)
        return self._last.calculation

    def __call__(self, outcome: Outcome) -> Outcome:
        assert outcome.path
        places: dict[str, str] = {}
        try:
            made = self._calculated(outcome.path, outcome.row, places)
            with concerning(outcome.path), speaking(self.language):
                results, copies = made.results, write_output(outcome.path, made.data)
        except InputError as refusal:
            return Outcome(outcome.name, outcome.row, findings=blame_row(outcome.row, refusal.findings, places))
        except Exception as cause:  # a fault of ours in one row must not cost the others
            fault = error("cli.internal_error", outcome.row.cell, cause=f"{type(cause).__name__}: {cause}")
            return Outcome(outcome.name, outcome.row, findings=[fault])
        findings = [finding for finding in results.findings if finding.severity != "note"]
        codes = ", ".join(dict.fromkeys(finding.code for finding in findings))
        kept = findings if self.keep_findings else []
        return Outcome(outcome.name, outcome.row, outcome.path, headline_figures(results), kept, codes, copies)


def _can_name_a_file(stem: str) -> bool:
    try:
        os.fsencode(stem)
    except UnicodeError:
        return False
    return any(map(str.isalnum, stem)) and len(stem) <= _LONGEST_NAME and not _FORBIDDEN.search(stem)


class Batch:
    """On creation, refuses a template, table or folder that would fail every row."""

    def __init__(self, template: StrPath, table: StrPath, folder: StrPath, keep_findings: bool = False):
        """Each workbook has its own findings; to keep them all here too takes memory for every ship."""
        data = read_bytes(template)
        self.folder = Path(folder)
        with opened(template, data) as book:
            self.language = current_language()
            columns = Template(book)
            self.table: ShipTable = read_ship_table(table, columns.knows)
            with concerning(table):
                filling = columns.plan(self.table.headings)
            self._job = _Job(data, filling, Path(table).parent, self.language, keep_findings)
            areas = {str(row.values["areas"]).replace("\\", "/") for row in self.table.rows if "areas" in row.values}
            self._inputs = [Path(template), Path(table), *(Path(table).parent / name for name in areas)]
            if self._is_input(self.folder / SUMMARY) or (self.folder / SUMMARY).is_symlink():
                raise InputError(error("files.would_overwrite_input"), self.folder / SUMMARY)
            self._outcomes = self._named(".xlsm" if Path(template).suffix.lower() == ".xlsm" else ".xlsx")
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
            except OSError as cause:
                raise InputError(error("studies.cannot_write", cause=cause.strerror), folder) from None

    def _is_input(self, path: Path) -> bool:
        return os.path.exists(path) and any(same_file(path, source) for source in self._inputs)

    def _named(self, suffix: str) -> list[Outcome]:
        has_names = any(heading.key == NAME for heading in self.table.headings)
        taken = {Path(SUMMARY).stem: SUMMARY}
        outcomes = []
        for number, row in enumerate(self.table.rows, 1):
            name = str(row.values.get(NAME, "")) if has_names else f"ship-{number}"
            stem = name[: -len(suffix)] if name.lower().endswith(suffix) else name
            cell, path = row.cells.get(NAME, row.cell), self.folder / f"{stem}{suffix}"
            # Windows and macOS take names that differ only in case, or in how an accent is coded, as one.
            key = unicodedata.normalize("NFC", stem).casefold()
            problems = list(row.problems)
            if not _can_name_a_file(stem):
                problems.append(error("studies.bad_name", cell, name=excerpt(name), longest=_LONGEST_NAME))
            elif key in taken:
                problems.append(error("studies.bad_name__taken", cell, name=name, first=taken[key]))
            elif self._is_input(path) or os.path.islink(path):
                problems.append(error("studies.bad_name__input", cell, name=path.name))
            taken.setdefault(key, cell)
            outcomes.append(Outcome(name, row, None if problems else path, findings=problems))
        return outcomes

    def run(self, progress: Callable[[int, int], None]) -> list[Outcome]:
        """The outcomes in the table's order. `progress` is told how many are done, of how many."""
        outcomes = {outcome.row.number: outcome for outcome in self._outcomes}
        pending = [outcome for outcome in self._outcomes if outcome.path]
        for done, outcome in enumerate(map_in_processes(self._job, pending), 1):
            outcomes[outcome.row.number] = outcome
            progress(done, len(pending))
        return list(outcomes.values())
