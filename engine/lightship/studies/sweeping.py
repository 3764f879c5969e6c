"""Many designs of one workbook's ship, as arrays, with no file for each."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy
from numpy.typing import NDArray

from lightship.basics.files import StrPath, read_bytes
from lightship.basics.findings import Finding, InputError, by_severity, concerning
from lightship.basics.remarks import Remark
from lightship.checks.ship import ship_remarks
from lightship.core.arrays import Value
from lightship.language import current_language, speaking
from lightship.ship.evaluation import evaluate
from lightship.ship.figures import Uneven
from lightship.ship.model import Entry
from lightship.ship.plan import Plan
from lightship.studies.designs import Designs, Values
from lightship.studies.figures import headline_figures
from lightship.studies.filling import Filling, Template
from lightship.studies.left_behind import left_behind
from lightship.studies.ship_table import NAME, ColumnHeading, ShipRow
from lightship.workbook.opening import opened
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.reading.model import Inputs
from lightship.workbook.settings import unknown_symbols

_FIGURES_AT_ONCE = 3_000_000  # designs × entries, which bounds the memory
_MOST_CAUSES = 5

DesignNumbers = NDArray[numpy.intp]  # of designs


@dataclass
class Swept:
    """Each design's figures, with NaN for one that it lacks, its warnings' codes, and why it failed if it did."""

    designs: Designs
    figures: dict[str, Values] = field(default_factory=dict)
    doubts: dict[tuple[str, str], Finding] = field(default_factory=dict)  # on formulas that may not follow

    def __post_init__(self) -> None:
        self.warnings, self.errors = (numpy.full(self.designs.count, "", dtype=object) for _ in range(2))

    def columns(self) -> dict[str, Values]:
        given = self.designs.columns
        filled = {
            key: numpy.where(given[key] != given[key], own, given[key])
            for key, own in self.figures.items()
            if key in given
        }
        return {**given, **self.figures, **filled, "warnings": self.warnings, "error": self.errors}

    def records(self) -> Iterator[dict[str, float | str | None]]:
        """A design that failed has no figures."""
        columns = self.columns()
        for design in range(self.designs.count):
            values = ((key, column.item(design)) for key, column in columns.items())
            absent = self.designs.columns.keys() - self.figures.keys() if not self.errors[design] else columns
            yield {
                key: value if value == value else None for key, value in values if value == value or key not in absent
            }

    def fail(self, designs: DesignNumbers | int, findings: list[Finding]) -> None:
        causes = by_severity(findings)[:_MOST_CAUSES]
        self.errors[designs] = " ".join(f"{found.cell}: {found.message}" for found in causes)


@dataclass
class Variant:
    """The ship of all the designs that differ only in numbers, with the entry that each of those goes in."""

    inputs: Inputs
    entries: dict[str, Entry]

    def trial(self, designs: Designs, numbers: DesignNumbers) -> dict[Entry, Value]:
        return {entry: designs.columns[key][numbers].astype(float) for key, entry in self.entries.items()}


@dataclass(frozen=True)
class Sweeper:
    path: StrPath
    data: bytes
    language: str
    _last: dict[object, Variant] = field(default_factory=dict)  # `survey` reads the same ship as the sweep's first

    @classmethod
    def of(cls, path: StrPath, lang: str | None = None) -> Sweeper:
        data = read_bytes(path)
        with opened(path, data, lang):
            return cls(path, data, current_language())

    @cached_property
    def _template(self) -> Template:
        with opened(self.path, self.data, self.language) as book:
            return Template(book)

    def _filling(self, designs: Designs) -> Filling:
        keys = [key for key in designs.columns if key != NAME]
        with concerning(self.path), speaking(self.language):
            template = self._template
            if problems := unknown_symbols(
                template.ship_table, (k for k in keys if not template.knows(k) and "." not in k)
            ):
                raise InputError(problems)
            return template.plan([ColumnHeading(key, key, designs.row(0).cells.get(key, "")) for key in keys])

    def _variant(self, filling: Filling, designs: Designs, row: ShipRow) -> Variant:
        key = designs.folder, tuple(pair for pair in row.values.items() if pair[0] != NAME)
        if key not in self._last:
            self._last.clear()
            self._last[key] = self._read_variant(filling, designs, row)
        return self._last[key]

    def _read_variant(self, filling: Filling, designs: Designs, row: ShipRow) -> Variant:
        numbers = {key for key, value in row.values.items() if isinstance(value, float) and key not in (NAME, "areas")}
        finite = {key: 1.0 for key in numbers if not math.isfinite(float(row.values[key]))}
        with opened(self.path, self.data, self.language) as book:
            keys = filling.fill(book, ShipRow(row.number, row.values | finite, row.cells), designs.folder)
            inputs = read_inputs(book)
        entries = (
            entry
            for entry in inputs.ship.entries
            if entry.kind == "number" and entry.key in inputs.tables[entry.part].columns
        )
        return Variant(inputs, {keys[entry.cell]: entry for entry in entries if keys.get(entry.cell) in numbers})

    def survey(self, designs: Designs) -> list[Finding]:
        """Refuse what would fail every design, and warn of typed figures that will not follow."""
        rows = [designs.row(int(numbers[0])) for numbers in _alike(designs)] or [ShipRow(0)]
        fullest = max(rows, key=lambda row: sum(isinstance(value, float) for value in row.values.values()))
        values = {key: value for key, value in fullest.values.items() if isinstance(value, float) or key == "ship_type"}
        ship = self._variant(self._filling(designs), designs, ShipRow(0, values)).inputs.ship
        with speaking(self.language):
            return by_severity(left_behind(ship, list(designs.columns)))

    def __call__(self, designs: Designs, progress: Callable[[int, int], None] = lambda *_: None) -> Swept:
        swept, filling, done = Swept(designs), self._filling(designs), 0
        for design in numpy.flatnonzero(~designs.are_readable()).tolist():
            swept.fail(design, designs.row(int(design)).problems)
        with opened(self.path, self.data, self.language), numpy.errstate(all="ignore"):
            for variant, numbers in self._variants(filling, swept):
                ship = variant.inputs.ship
                plan, size = Plan(ship), max(_FIGURES_AT_ONCE // max(len(ship.entries), 1), 2)
                for part in numpy.array_split(numbers, math.ceil(len(numbers) / size)):
                    try:
                        _record(swept, part, plan, variant.trial(designs, part))
                    except Uneven:
                        for single in part.reshape(-1, 1):
                            _record(swept, single, plan, variant.trial(designs, single))
                    progress(done := done + len(part), designs.count)
        return swept

    def _variants(self, filling: Filling, swept: Swept) -> Iterator[tuple[Variant, DesignNumbers]]:
        designs = swept.designs
        for numbers in _alike(designs):
            try:
                variant = self._variant(filling, designs, designs.row(int(numbers[0])))
            except InputError as refusal:
                swept.fail(numbers, refusal.findings)
                continue
            labels = variant.inputs.label_formulas
            cells = {
                variant.inputs.place(entry): (designs.columns[key], entry.scale)
                for key, entry in variant.entries.items()
            }
            if not labels.depend_on(set(cells)):
                yield variant, numbers
                continue
            # A formula gives the ship's type or a group from what is varied, so these are several ships.
            by_labels = defaultdict(list)
            for design in numbers:
                typed = {place: float(column[design]) / scale for place, (column, scale) in cells.items()}
                by_labels[labels.with_values(typed)].append(design)
            for own in by_labels.values():
                yield self._variant(filling, designs, designs.row(int(own[0]))), numpy.array(own)


def _alike(designs: Designs) -> list[DesignNumbers]:
    """Text, or a gap, changes what the ship is; a number does not."""
    kinds = numpy.zeros(designs.count, dtype=numpy.intp)
    for key, column in designs.columns.items():
        own: NDArray[Any] = column != column
        if column.dtype == object:
            codes: dict[object, int] = {}
            own = numpy.array([codes.setdefault(v if isinstance(v, str) else v == v, len(codes)) for v in column])
        if key != NAME and own.any():
            kinds = numpy.unique(kinds * (int(own.max()) + 1) + own, return_inverse=True)[1]
    order = numpy.flatnonzero(designs.are_readable())
    order = order[numpy.argsort(kinds[order], kind="stable")]
    groups = numpy.split(order, numpy.flatnonzero(numpy.diff(kinds[order])) + 1)
    return sorted((group for group in groups if len(group)), key=lambda group: group[0])


def _record(swept: Swept, numbers: DesignNumbers, plan: Plan, trial: Mapping[Entry, Value]) -> None:
    made = evaluate(plan.ship, trial, plan)
    failed = numpy.broadcast_to(made.failed, numbers.shape)
    holds = [numpy.broadcast_to(remark.where, numbers.shape) for remark in made.errors]
    for n in numpy.flatnonzero(failed).tolist():
        swept.fail(numbers[n], [remark.finding(n) for remark, own in zip(made.errors, holds, strict=True) if own[n]])
    if made.results is None:
        return
    sound = numbers[~failed]
    for key, value in headline_figures(made.results).items():
        if key not in swept.figures:
            swept.figures[key] = numpy.full(swept.designs.count, math.nan)
        swept.figures[key][sound] = numpy.broadcast_to(math.nan if value is None else value, numbers.shape)[~failed]
    doubts = plan.doubts()
    swept.doubts |= {(doubt.code, doubt.cell): doubt for doubt in doubts}
    remarks = [*map(Remark.always, doubts), *made.warnings, *ship_remarks(made.results)]
    swept.warnings[sound] = _codes(remarks, len(numbers))[~failed]


def _codes(remarks: list[Remark], count: int) -> Values:
    holds: dict[str, Any] = defaultdict(bool)
    for remark in (remark for remark in remarks if remark.severity != "note"):
        holds[remark.code] = holds[remark.code] | remark.where
    bits = sum(
        (numpy.asarray(where, dtype=numpy.int64) << n for n, where in enumerate(holds.values())),
        numpy.zeros(count, numpy.int64),
    )
    patterns, which = numpy.unique(bits, return_inverse=True)
    texts = [" ".join(code for n, code in enumerate(holds) if pattern >> n & 1) for pattern in patterns]
    return numpy.array(texts, dtype=object)[which]
