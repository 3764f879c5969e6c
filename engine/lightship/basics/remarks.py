"""Findings that hold for some designs and not for others. One rule then serves a single ship and a whole sweep."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from lightship.basics.findings import Finding, Severity, code_of, make_finding
from lightship.core.arrays import Truth, Value, anywhere, is_array, of_design

Pick = Callable[[Value], Value]  # takes one design's figure out of an array


@dataclass(frozen=True)
class Remark:
    where: Truth
    severity: Severity
    code: str
    wording: Callable[[Pick], Finding]
    cell: str = ""  # in place of the wording's own

    @classmethod
    def always(cls, finding: Finding) -> Remark:
        return cls(True, finding.severity, finding.code, lambda _: finding)

    def finding(self, design: int | None = None) -> Finding:
        """By default, for the first design that it holds for."""
        if design is None:
            design = int(self.where.argmax()) if is_array(self.where) else 0
        found = self.wording(partial(of_design, number=design))
        return replace(found, cell=self.cell) if self.cell else found


def _remark(severity: Severity, where: Truth, key: str, cell: str = "", /, **values: object) -> list[Remark]:
    if where is False or not anywhere(where):
        return []

    def wording(pick: Pick) -> Finding:
        return make_finding(severity, key, cell, {name: pick(value) for name, value in values.items()})

    return [Remark(where, severity, code_of(key), wording)]


# Each gives one remark, or none if it holds for no design. Its arguments after `where` are those of `error`.
error_if, warning_if, note_if = partial(_remark, "error"), partial(_remark, "warning"), partial(_remark, "note")


def only(remarks: Iterable[Remark], where: Truth = True, cell: str = "") -> Iterator[Remark]:
    """The remarks, kept to those designs, and put at that cell."""
    for remark in remarks:
        if anywhere(both := remark.where & where):
            yield replace(remark, where=both, cell=cell or remark.cell)


def any_of(remarks: Iterable[Remark]) -> Truth:
    where: Truth = False
    for remark in remarks:
        where = where | remark.where
    return where


def findings_of(remarks: Iterable[Remark]) -> list[Finding]:
    return [remark.finding() for remark in remarks]
