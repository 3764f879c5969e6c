"""From a ship to its results. Every command comes through here, with floats or with arrays."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from lightship.basics.findings import Finding, InputError, by_severity
from lightship.basics.remarks import Remark, any_of, error_if, findings_of, only
from lightship.core.arrays import Truth, Value, add_up, everywhere, is_nan, negated
from lightship.core.balance import Balance
from lightship.core.margins import with_margins
from lightship.core.mass import Mass, total
from lightship.language import current_language, say
from lightship.methods.binding import Use
from lightship.methods.working import cautions_on, errors
from lightship.ship.double_counting import steel_twice, total_rows
from lightship.ship.figures import Figures
from lightship.ship.floating import float_ship
from lightship.ship.input_remarks import input_remarks
from lightship.ship.model import SISTER_RATIOS, Derived, Entry, Row, Ship
from lightship.ship.plan import Plan
from lightship.ship.results import Alternative, Condition, Item, Particular, Results, Sister, Source, Space
from lightship.ship.sensitivity import uncertainty_of
from lightship.ship.spreading import spread_items
from lightship.ship.validation import nothing_to_weigh


@dataclass
class Evaluation:
    """`results` is None if no design could be calculated. Their figures mean nothing where one has `failed`."""

    figures: Figures
    results: Results | None = None
    errors: list[Remark] = field(default_factory=list)
    warnings: list[Remark] = field(default_factory=list)  # and notes, on the methods and on rows that count twice
    failed: Truth = False

    def passes(self, remarks: Iterable[Remark]) -> bool:
        """Fail the designs that have got this far and have those errors. Returns whether any is left."""
        found = list(only(remarks, negated(self.failed)))
        self.errors += found
        self.failed = self.failed | any_of(found)
        return not everywhere(self.failed)


def evaluate(ship: Ship, trial: Mapping[Entry, Value] | None = None, plan: Plan | None = None) -> Evaluation:
    """The weights, centres and balance. `trial` gives some entries other values, or an array of them."""
    figures = Figures(plan or Plan(ship), trial or {})
    made = Evaluation(figures)
    fixed = [Remark.always(finding) for finding in ship.findings if finding.severity == "error"]
    if not made.passes([*fixed, *figures.first_causes()]):
        return made
    items, cargo = ([_item(row, figures) for row in rows] for rows in (ship.items, ship.deadweight))
    by_group: dict[str, list[Mass]] = defaultdict(list)
    for item in items:
        by_group[item.group].append(item.mass)
    groups = {group: total(masses) for group, masses in by_group.items()}
    items_total, margins = total(item.mass for item in items), figures.margins()
    if not made.passes(nothing_to_weigh(ship, groups, items_total, margins)):
        return made
    lightship, deadweight = with_margins(groups, margins), total(item.mass for item in cargo)
    areas = figures.areas() if len(ship.stations) > 1 else None
    totals = [*total_rows(items), *total_rows(cargo)]
    problems = [remark for remark in totals if remark.severity == "error"]
    for row in ship.margins[:1]:
        problems += error_if(lightship.weight <= 0, "input.no_weight", row.cell, weight=lightship.weight)
    if areas:
        problems += error_if(is_nan(areas.centroid()), "input.no_area", ship.stations[0]["area"].cell)
    for row in ship.spaces:
        problems += error_if(is_nan(figures.rate(row)), "input.not_a_number__result", row["rate"].cell, text="")
    if not made.passes(problems):
        return made
    symbols = _symbols(figures, lightship)
    listed = add_up(item.weight for item in cargo if item.sources["weight"].kind != "payload")
    made.results = results = Results(
        language=current_language(),
        ship_type=ship.ship_type,
        particulars={row.symbol: own for row in ship.particulars if (own := _particular(row, figures))},
        symbols=symbols,
        items=items,
        hull=items[ship.items.index(ship.hull)] if ship.hull else None,
        groups=groups,
        items_total=items_total,
        margins=margins,
        lightship=lightship,
        deadweight_items=cargo,
        deadweight=deadweight,
        loaded=lightship + deadweight,
        conditions=[_condition(key, figures, cargo, lightship) for key in ship.conditions if cargo],
        balance=Balance(symbols.get("displacement"), symbols.get("DWT"), lightship.weight, listed),
        areas=areas,
        spaces=[_space(row, figures) for row in ship.spaces],
        sisters=[
            Sister(row.name, figures.get(row["weight"], 0.0)) for row in ship.sisters if row["weight"].kind != "empty"
        ],
    )
    for entry in (entry for entry in ship.entries if entry.uses):
        for use in entry.uses:
            made.warnings += only(cautions_on(figures.working(use), ship.ship_type, symbols), cell=entry.cell)
    made.warnings += [remark for remark in totals if remark.severity != "error"]
    made.warnings += steel_twice(items, results.hull)
    return made


def completed(made: Evaluation, checks: Callable[[Results], list[Finding]]) -> Results:
    """The results of one design, with its curve, comparisons, uncertainty and findings. Raises InputError."""
    results, figures, ship = made.results, made.figures, made.figures.ship
    if results is None:
        raise InputError(
            findings_of(made.errors) + [own for own in figures.plan.doubts() if own.code != "stored_value_kept"]
        )
    doubts = figures.plan.doubts()
    results.structure_methods = _compared(ship.steel_methods, figures, results.hull.factor if results.hull else 1)
    results.first_estimates = _compared(ship.whole_ship_methods, figures)
    results.curve, results.loads, of_curve = spread_items(ship, results)
    results.uncertainty, of_uncertainty = uncertainty_of(figures, results)
    results.floating, of_hull = float_ship(figures, results)
    results.sister_ratios = {name: _ratios(figures, *keys) for name, keys in SISTER_RATIOS.items()}
    of_inputs = [*of_hull, *findings_of(made.warnings), *input_remarks(figures, results)]
    results.findings = by_severity([*ship.findings, *doubts, *of_inputs, *checks(results), *of_curve, *of_uncertainty])
    return results


def _ratios(figures: Figures, centre: str, dimension: str) -> list[float]:
    pairs = ((figures.get(row[centre]), figures.get(row[dimension])) for row in figures.ship.sisters)
    return [own / size for own, size in pairs if own is not None and size]


def _symbols(figures: Figures, lightship: Mass) -> dict[str, Value]:
    values = {
        name: getattr(lightship, amount.key) if isinstance(amount, Derived) and not amount.row else figures.get(amount)
        for name, amount in figures.ship.names.items()
    }
    return {name: value for name, value in values.items() if value is not None}


def _source(entry: Entry, figures: Figures) -> Source:
    workings = tuple(map(figures.working, entry.uses))
    return Source(entry.cell, entry.kind, entry.text, figures.get(entry), workings, entry.option, entry.typed_as_text)


def _item(row: Row, figures: Figures) -> Item:
    sources = {key: _source(entry, figures) for key, entry in row.entries.items()}
    qty, factor = figures.get(row["qty"], 1.0), figures.get(row["factor"], 1.0)
    others = {key: sources[key].value for key in ("aft", "fwd", "uncertainty", "stated")}
    guesses = tuple(key for key, entry in row.entries.items() if entry.assumed and sources[key].value is not None)
    columns = ", ".join(
        say(f"layout.{key}") for key in guesses if key not in others and not key.endswith("uncertainty")
    )
    note = f"{say('template.assumed_note', columns=columns) if columns else ''} {row.labels['note']}".strip()
    mass = figures.mass(row)
    return Item(
        row.name,
        row.group,
        mass,
        row.cell,
        sources,
        qty,
        factor,
        **others,
        symbol=row.symbol,
        note=note,
        assumed=guesses,
    )


def _particular(row: Row, figures: Figures) -> Particular | None:
    source = _source(row["value"], figures)
    value = source.value if "words" not in row.labels else row.labels["words"] or None
    if value is None:
        return None
    return Particular(row.symbol, value, row.labels["unit"], row.labels["description"], source, row.assumed, row.name)


def _condition(key: str, figures: Figures, cargo: list[Item], lightship: Mass) -> Condition:
    percentages = [figures.get(row[key], 100.0) for row in figures.ship.deadweight]
    aboard = total(item.mass.scaled(percent / 100) for item, percent in zip(cargo, percentages, strict=True))
    return Condition(figures.ship.conditions[key], percentages, aboard, lightship + aboard)


def _space(row: Row, figures: Figures) -> Space:
    amount = figures.get(row["amount"], 0.0)
    return Space(row.name, row.group, row.labels["kind"], amount, figures.rate(row), figures.mass(row))


def _compared(uses: dict[str, Use], figures: Figures, factor: float = 1.0) -> list[Alternative]:
    workings = {title: figures.working(use) for title, use in uses.items()}
    return [Alternative(title, own, own.value * factor) for title, own in workings.items() if not errors(own)]
