"""The lightship, or a loading condition, as a flat list of weights that adds up to it exactly."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import fsum

from lightship.basics.findings import Finding, InputError, error, warning
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.core.mass import AXES, Mass, total
from lightship.core.weight_curve import Load, between
from lightship.language import say, translations
from lightship.report.estimate import Estimate
from lightship.ship.results import Condition, Item, Results

_NEGLIGIBLE = 1e-10  # of the lightship's weight: what rounding leaves

Ends = tuple[float, float]


@dataclass(frozen=True)
class CaseLine:
    name: str
    group: str
    mass: Mass  # of the whole quantity
    quantity: float = 1.0
    ends: Ends | None = None  # None: a point weight
    note: str = ""


@dataclass(frozen=True)
class LoadCase:
    name: str
    lightship: list[CaseLine]  # the items in their order, then the margins
    deadweight: list[CaseLine]
    total: Mass
    findings: list[Finding]


def find_condition(results: Results, name: str) -> Condition:
    if not results.deadweight_items:
        raise InputError(error("export.unknown_condition__none"))
    whole = [100.0] * len(results.deadweight_items)
    everything = Condition(say("sheets.all_aboard"), whole, results.deadweight, results.loaded)
    known = dict.fromkeys(translations("export.all"), everything) | {entry.name: entry for entry in results.conditions}
    if found := {fold(key): entry for key, entry in known.items()}.get(fold(name)):
        return found
    names = [say("export.all"), *(entry.name for entry in results.conditions)]
    hint = suggestion(name, names)
    raise InputError(error("export.unknown_condition", name=excerpt(name), hint=hint, names=", ".join(names)))


def load_case(estimate: Estimate, condition: Condition | None = None) -> LoadCase:
    results = estimate.results
    target = condition.loaded if condition else results.lightship
    spans = [_span(load, results) for load in estimate.loads] or [None] * len(results.items)
    lightship = [_line(item, 1.0, ends, target) for item, ends in zip(results.items, spans, strict=True)]
    aboard = list(zip(results.deadweight_items, condition.percentages, strict=True)) if condition else []
    deadweight = [_line(item, percent / 100, _own_span(item, results), target) for item, percent in aboard]
    assumed = [line for line in lightship + deadweight if line.note]
    findings = []
    if assumed:
        names, weight = excerpt(", ".join(line.name for line in assumed), 120), fsum(x.mass.weight for x in assumed)
        findings.append(warning("export.assumed_centre", names=names, weight=weight))
    if results.margins:
        lightship += _margins(results, target, total(line.mass for line in lightship + deadweight))
    name = say("sheets.loaded", name=condition.name) if condition else say("sheets.lightship")
    return LoadCase(name, lightship, deadweight, target, findings)


def _span(load: Load, results: Results) -> Ends | None:
    if load.shape in ("linear", "strip") and results.areas:
        return results.areas.x[0], results.areas.x[-1]
    if load.shape in ("length", "prohaska"):
        return 0.0, results.symbols["Lpp"]
    return (load.aft, load.fwd) if load.shape == "ends" else None


def _own_span(item: Item, results: Results) -> Ends | None:
    if item.sources["lcg"].kind == "section_areas" and results.areas:
        return results.areas.x[0], results.areas.x[-1]
    return None if item.aft is None or item.fwd is None else (item.aft, item.fwd)


def _around(lcg: float | None, ends: Ends | None) -> Ends | None:
    return ends if ends and lcg is not None and between(lcg, *ends) else None


def _line(item: Item, aboard: float, ends: Ends | None, target: Mass) -> CaseLine:
    """A centre that the item lacks is the whole's, which is where the totals take it to be."""
    lacking = {axis: getattr(target, axis) for axis in AXES if getattr(item, axis) is None}
    mass = replace(item.mass, weight=item.weight * aboard, **lacking)
    filled = ", ".join(say(f"layout.{axis}") for axis, value in lacking.items() if value is not None)
    note = say("export.assumed", axes=filled) if filled else ""
    return CaseLine(item.name, item.group, mass, item.qty, _around(mass.lcg, ends), note)


def _margins(results: Results, target: Mass, listed: Mass) -> list[CaseLine]:
    """What `listed` lacks of the target's weight and moments. The items stay as the workbook has them."""
    bare, whole = results.items_total, results.lightship
    added, length = whole.weight - bare.weight, results.symbols.get("Lpp")
    centres = {axis: centre for axis in AXES if (centre := getattr(target, axis)) is not None}
    lacking = {axis: target.weight * centre - listed.moment(axis) for axis, centre in centres.items()}

    def line(key: str, weight: float, moments: dict[str, float]) -> CaseLine:
        lcg, tcg, vcg = (moments[axis] / weight if axis in moments else None for axis in AXES)
        mass = Mass(weight, lcg, tcg, vcg)
        ends = _around(mass.lcg, (0.0, length) if length else None)
        return CaseLine(say(f"export.{key}"), say("layout.sheet_margins"), mass, ends=ends)

    if all(abs(value) < _NEGLIGIBLE * whole.weight for value in (added, *lacking.values())):
        return []
    reach = length or max(abs(arm or 0.0) for item in results.items for arm in (item.lcg, item.tcg, item.vcg))
    if added and all(abs(lacking[axis] / added - centre) <= reach for axis, centre in centres.items()):
        return [line("margins", added, lacking)]
    # No weight near the ship could give this moment: take the items off, and put the lightship on.
    own = {axis: bare.weight * (getattr(bare, axis) or 0.0) for axis in centres}
    return [
        line("margins_off", -bare.weight, {axis: -moment for axis, moment in own.items()}),
        line("margins_on", whole.weight, {axis: moment + lacking[axis] for axis, moment in own.items()}),
    ]
