"""The Factor that makes each method fit parent ships of known weight."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from math import sqrt
from statistics import fmean, stdev

from lightship.basics.files import StrPath
from lightship.basics.findings import Finding, InputError, error, warning
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.opening import read_grids
from lightship.language import current_language, say
from lightship.methods.alternatives import DEPTH_VARIANT_TEXT, alternatives
from lightship.methods.binding import Binder
from lightship.methods.catalogue import Role, variable
from lightship.methods.ship_types import ShipType, find_ship_type
from lightship.methods.variables import MAIN_PARTICULARS, VARIABLES
from lightship.methods.working import cautions, errors, invalid_value, unknown_ship_type, work_out
from lightship.studies.designs import of_rows
from lightship.studies.ship_table import NAME, ShipRow, ShipTable, english_key, table_in
from lightship.studies.sweeping import Sweeper
from lightship.workbook.building.builder import build_workbook
from lightship.workbook.building.sources import template
from lightship.workbook.layout import SISTERS, split_unit

_KNOWN_WEIGHTS: dict[str, Role] = {
    **dict.fromkeys(("steel", "steel weight", "acero", "aceros", "peso del acero", "peso de acero"), "steel"),
    **dict.fromkeys(("lightship", "lightship weight", "lightweight", "rosca", "peso en rosca"), "lightship"),
}
_NEEDED_BY_TEMPLATE = MAIN_PARTICULARS[:6]


@dataclass(frozen=True)
class Calibration:
    """`scatter` and the leave-one-out figures are fractions, and None with too few parents."""

    method: str  # as it is typed in a Weight cell
    title: str
    of: Role
    ratios: dict[str, float]  # by parent: known weight ÷ estimate

    @property
    def factor(self) -> float:
        return fmean(self.ratios.values())

    @property
    def scatter(self) -> float | None:
        return stdev(self.ratios.values()) / self.factor if len(self.ratios) > 1 else None

    @property
    def leave_one_out(self) -> float | None:
        """The root mean square error on each parent, with the factor of the others."""
        ratios = list(self.ratios.values())
        if len(ratios) < 3:
            return None
        return sqrt(fmean((fmean(ratios[:n] + ratios[n + 1 :]) / ratio - 1) ** 2 for n, ratio in enumerate(ratios)))

    def to_dict(self) -> dict[str, object]:
        names = ("method", "title", "of", "factor", "scatter", "leave_one_out", "ratios")
        return {name: getattr(self, name) for name in names}


def _role(key: str) -> Role:
    return _KNOWN_WEIGHTS.get(fold(key), "")


def read_parents(path: StrPath) -> ShipTable:
    """Any table or, in a workbook that has one, the Sister ships sheet."""
    grids = [grid for grid in read_grids(path) if not grid.hidden]
    sisters = [_without_comparisons(grid) for grid in grids if fold(grid.name) in SISTERS.spellings]
    table = _in_english(table_in(sisters or grids, lambda key: bool(_role(key))))
    problems = [problem for row in table.rows for problem in row.problems]
    for heading in table.headings:
        key, unit = heading.key, split_unit(heading.text)[1]
        if _role(key) and unit in ("kg", "lb", "kn"):
            problems.append(error("input.wrong_unit", heading.cell, name=key, unit="t", found=unit))
        elif not (_role(key) or variable(key) or key in (NAME, "ship_type")):
            hint = suggestion(key, [NAME, "steel", "lightship", *VARIABLES])
            problems.append(
                error("studies.unknown_column__parents", heading.cell, name=excerpt(heading.text), hint=hint)
            )
    if not any(_role(heading.key) for heading in table.headings):
        problems.append(error("studies.no_known_weight", table.headings[0].cell))
    if problems := problems or [problem for row in table.rows for problem in _bad_values(row)]:
        raise InputError(problems)
    return table


def _without_comparisons(grid: Grid) -> Grid:
    """The sheet's LCG and VCG are for Summary. Its Lpp and D, while empty, give way to columns of the user's own."""
    centres, sizes = (
        {text for key in keys for text in SISTERS.column(key).spellings}
        for keys in (("lcg", "vcg"), ("length", "depth"))
    )
    last = {column: row for row, column in sorted(grid.values)}
    names = {at: split_unit(text)[0] for at, text in grid.values.items() if isinstance(text, str) and at[1] > 1}
    dropped = {at[1] for at, name in names.items() if name in centres or (name in sizes and last[at[1]] == at[0])}
    return replace(grid, values={at: value for at, value in grid.values.items() if at[1] not in dropped})


def _in_english(table: ShipTable) -> ShipTable:
    keys = {own.key: name for own in table.headings if variable(name := english_key(own.key)) and not _role(own.key)}
    for row in table.rows:
        row.values = {keys.get(key, key): value for key, value in row.values.items()}
        row.cells = {keys.get(key, key): cell for key, cell in row.cells.items()}
    return ShipTable([replace(own, key=keys.get(own.key, own.key)) for own in table.headings], table.rows)


def _bad_values(row: ShipRow) -> list[Finding]:
    problems = []
    for key, value in row.values.items():
        problem = None
        if key == "ship_type":
            problem = None if find_ship_type(str(value)) else unknown_ship_type(str(value))
        elif isinstance(value, str):
            problem = None if key == NAME else error("methods.not_a_number", name=excerpt(value))
        elif _role(key) and value <= 0:
            problem = error("methods.invalid_value__positive", name=key, value=value)
        else:
            problem = invalid_value(key, value)
        problems += [replace(problem, cell=row.cells[key])] if problem else []
    return problems


def whole_parents(parents: ShipTable, role: str) -> list[tuple[ShipRow, float]]:
    """Those that give that weight and enough particulars to fill a workbook: the particulars, and the weight."""
    return [
        (
            ShipRow(row.number, {name: own for name, own in row.values.items() if name != NAME and not _role(name)}),
            float(value),
        )
        for row in parents.rows
        for key, value in row.values.items()
        if _role(key) == role and all(symbol in row.values for symbol in _NEEDED_BY_TEMPLATE)
    ]


class Calibrator:
    def __init__(self, ship_type: ShipType | None, book: StrPath | None):
        self._ship_type = ship_type
        self._book = Sweeper.of(book, current_language()) if book else None
        self._templates: dict[str, Sweeper] = {}
        self._ratios: dict[tuple[str, str, Role], dict[str, float]] = defaultdict(dict)
        self.findings: list[Finding] = []

    def calibrate(self, parents: ShipTable) -> list[Calibration]:
        names: set[str] = set()
        for row in parents.rows:
            name = str(row.values.get(NAME, "")) or say("layout.no_name", row=row.number)
            names.add(name := f"{name} ({row.number})" if name in names else name)
            before = sum(map(len, self._ratios.values()))
            self._add(name, row)
            if sum(map(len, self._ratios.values())) == before:
                self.findings.append(warning("studies.parent_unused", row.cell, name=name))
        if not self._ratios:
            raise InputError(replace(finding, severity="error") for finding in self.findings)
        return [Calibration(*key, ratios) for key, ratios in self._ratios.items()]

    def _add(self, name: str, row: ShipRow) -> None:
        kind = find_ship_type(str(row.values["ship_type"])) if "ship_type" in row.values else self._ship_type
        numbers = {key: value for key, value in row.values.items() if isinstance(value, float)}
        symbols = {key: value for key, value in numbers.items() if not _role(key)}
        for role, known in ((_role(key), value) for key, value in numbers.items() if _role(key)):
            for title, use in alternatives(Binder(symbols, kind), role).items():
                working = work_out(use, symbols)
                if working.value > 0 and not errors(working):
                    typed = use.method.name if title == use.method.title else DEPTH_VARIANT_TEXT
                    self._ratios[typed, title, role][name] = known / working.value
                    beyond = (found for found in cautions(working, kind, symbols) if found.code == "out_of_range")
                    self.findings += [replace(found, cell=row.cell) for found in beyond]
            if role == "lightship" and all(symbol in symbols for symbol in _NEEDED_BY_TEMPLATE):
                self._add_whole_estimate(name, row, kind, symbols, known)

    def _add_whole_estimate(
        self, name: str, row: ShipRow, kind: ShipType | None, symbols: dict[str, float], known: float
    ) -> None:
        """The user's workbook, or else the template of the parent's type, as one more method."""
        if self._book:
            sweeper, title = self._book, say("studies.whole_workbook")
        elif kind:
            if kind.name not in self._templates:
                self._templates[kind.name] = Sweeper(kind.name, build_workbook(template(kind.name)), current_language())
            sweeper, title = self._templates[kind.name], say("studies.whole_template")
        else:
            return
        given = ShipRow(row.number, {**symbols, **({"ship_type": kind.name} if kind else {})})
        (record,) = sweeper(of_rows([given])).records()
        if isinstance(estimate := record.get("items_weight"), float):
            self._ratios["items_total", title, "lightship"][name] = known / estimate
        else:
            self.findings.append(warning("studies.parent_unused__workbook", row.cell, name=name, cause=record["error"]))
