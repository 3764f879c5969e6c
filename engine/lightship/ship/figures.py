"""The value of every entry, and the first cause of any that has none."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping

from lightship.basics.findings import Finding, error
from lightship.basics.remarks import Pick, Remark, any_of, error_if, only
from lightship.basics.spelling import excerpt
from lightship.core.arrays import Truth, Value, add_up, anywhere, either, is_array, is_nan, negated, of_design
from lightship.core.balance import Balance
from lightship.core.margins import Margin, with_margins
from lightship.core.mass import Mass, total
from lightship.core.section_areas import AreaCurve
from lightship.methods.accommodation_rates import RATES
from lightship.methods.binding import Use
from lightship.methods.catalogue import variable
from lightship.methods.expression import compute, error_value
from lightship.methods.working import Working, faults, work_out
from lightship.ship.model import MARGIN_FIGURES, REQUIRED_FIGURES, Amount, Answer, Derived, Entry, Row
from lightship.ship.plan import Plan
from lightship.ship.validation import impossible_value, stations_out_of_order

MOST_PASSES = 1000  # round a circular reference, where iteration is switched on
_SETTLED = 1e-13
_ALLOWANCES = ("displacement", "DWT")


class Uneven(Exception):
    """A formula gives a number for some designs and a blank for others, so they cannot share one array."""


class Figures:
    """`trial` replaces the values of some entries, with floats or with arrays of one length."""

    def __init__(self, plan: Plan, trial: Mapping[Entry, Value], base: Figures | None = None):
        """With a `base`, only what depends on the trial is worked out again."""
        self.plan, self.ship, self._trial = plan, plan.ship, trial
        self.looped = {node for loop in plan.loops for node in loop}
        self.iterates = bool(plan.loops and self.ship.spreadsheet and self.ship.spreadsheet.iterates)
        self._count = max((len(value) for value in trial.values() if is_array(value)), default=0)
        self._values: dict[Amount, Value] = dict(base._values) if base else {}
        self._faults: dict[Hashable, list[Remark]] = {}
        self._symbol_of = {row["value"]: row.symbol for row in self.ship.particulars}
        self.varying = plan.downstream(trial) if base or self._count else set()
        for entry in trial if base else self.ship.entries:
            if entry.broken:
                self._values[entry] = math.nan
            elif entry.kind == "number" or entry in trial:
                self._accept(entry, trial.get(entry, entry.number))
        steps = [step for step in plan.steps if isinstance(step, Entry | Derived) and step not in trial]
        self._settle([step for step in steps if step in self.varying or not base])

    def get(self, amount: Amount, default: Value = None) -> Value:
        value = self._values.get(amount)
        return default if value is None else value

    def working(self, use: Use) -> Working:
        if use not in self._workings:
            symbols = {symbol: self.get(self.ship.names[symbol], math.nan) for symbol in use.symbols()}
            self._workings[use] = work_out(use, symbols)
        return self._workings[use]

    def mass(self, row: Row) -> Mass:
        get = self.get
        if row.part == "accommodation":
            return Mass(get(row["amount"], 0.0) * self.rate(row) / 1000, get(row["lcg"]), 0.0, get(row["vcg"]))
        weight = get(row["weight"], 0.0) * get(row["qty"], 1.0) * get(row["factor"], 1.0)
        return Mass(weight, get(row["lcg"]), get(row["tcg"], 0.0), get(row["vcg"]))

    def rate(self, space: Row) -> Value:
        return self.get(space["rate"], RATES[space.labels["rate"]].kg if space.labels["rate"] else math.nan)

    def margins(self) -> list[Margin]:
        return [
            Margin(row.group or None, *(self.get(row[key], 0.0) for key in MARGIN_FIGURES)) for row in self.ship.margins
        ]

    def areas(self) -> AreaCurve:
        return AreaCurve(*(tuple(self.get(row[key], 0.0) for row in self.ship.stations) for key in ("x", "area")))

    def _settle(self, steps: list[Amount]) -> None:
        """Once through; or, with iteration, until the loops no longer move."""
        self.unsettled: Truth = bool(self.looped)
        self._values |= {node: 1.0 for node in steps if node in self.looped and self.iterates}
        for _ in range(MOST_PASSES if self.iterates else 1):
            before = {node: self._values.get(node) for node in steps} if self.iterates else {}
            self._workings: dict[Use, Working] = {}
            self._spreadsheet_design: int | None = None
            for step in steps:
                self._faults.pop(step, None)
                self._work_out(step)
            moved = [abs(self._values[at] - old) > _SETTLED * abs(old) for at, old in before.items() if old is not None]
            if self.iterates:
                self.unsettled = add_up(1.0 * own for own in moved) > 0
                if not anywhere(self.unsettled) and len(moved) == sum(self._values[at] is not None for at in steps):
                    break

    def _work_out(self, step: Amount) -> None:
        if isinstance(step, Derived):
            self._values[step] = getattr(self.mass(step.row) if step.row else self._lightship(), step.key)
        elif step.broken or (step in self.looped and not self.iterates):
            self._values[step] = math.nan
        elif step.uses:
            workings = [self.working(use) for use in step.uses]
            mean = add_up(working.value for working in workings) / len(workings)
            self._accept(step, mean, [fault for working in workings for fault in faults(working)])
        elif step.kind == "section_areas":
            centroid = self.areas().centroid(step.option)
            self._accept(step, centroid, error_if(is_nan(centroid), "input.no_area"))
        elif step.kind == "accommodation":
            spaces = total(self.mass(row) for row in self.ship.spaces if step.option in ("", row.group))
            self._accept(step, getattr(spaces, step.key))
        elif step.kind == "payload":
            self._accept(step, self._payload())
        elif step.needs_spreadsheet:
            self._ask_spreadsheet(step)
        else:
            self._by_formula(step)

    def _lightship(self) -> Mass:
        groups: dict[str, list[Mass]] = {}
        for row in self.ship.items:
            groups.setdefault(row.group, []).append(self.mass(row))
        return with_margins({group: total(masses) for group, masses in groups.items()}, self.margins())

    def _payload(self) -> Value:
        displacement, dwt = (self.get(self.ship.names[name]) if self.ship.has(name) else None for name in _ALLOWANCES)
        listed = add_up(self.mass(row).weight for row in self.ship.listed_loads)
        payload = Balance(displacement, dwt, self.get(Derived(None, "weight"), 0.0), listed).payload
        return either(payload < 0, 0.0, payload)  # type: ignore[operator]

    def _by_formula(self, entry: Entry) -> None:
        formula = entry.formula
        assert formula is not None and entry.reads is not None
        symbols = {name: self.get(amount, math.nan) for name, amount in entry.reads.items()}
        value = compute(formula, symbols)

        def wording(pick: Pick) -> Finding:
            return error("input.error_value", value=error_value(formula, {k: pick(v) for k, v in symbols.items()}))

        failed = is_nan(value)
        self._accept(entry, value * entry.scale, [Remark(failed, "error", "error_value", wording)] * anywhere(failed))

    def _ask_spreadsheet(self, entry: Entry) -> None:
        varies = self._count and entry in self.varying and entry not in self.plan.side_figures
        designs = range(self._count) if varies else range(1)
        answers = [self._usable(entry, self._answer(entry, design)) for design in designs]
        if None in answers:
            if any(isinstance(answer, float) for answer in answers):
                raise Uneven
            if all(answer is None for answer in answers):
                self._values[entry] = None
                return
        value: Value = [answer if isinstance(answer, float) else math.nan for answer in answers]
        failed: Truth = [isinstance(answer, Finding) for answer in answers]
        numbers: Value = 0
        if len(answers) == 1:
            value, failed = value[0], failed[0]
        else:
            import numpy

            value, failed, numbers = numpy.array(value), numpy.array(failed), numpy.arange(len(answers))
        problem = Remark(failed, "error", "error_value", lambda pick: answers[pick(numbers)])  # type: ignore[arg-type,return-value]
        self._accept(entry, value * entry.scale, [problem] * anywhere(failed))

    def _answer(self, entry: Entry, design: int) -> Answer:
        sheet = self.ship.spreadsheet
        assert sheet
        if self._spreadsheet_design != design:
            sheet.start(lambda amount: of_design(self.known(amount), design))
            self._spreadsheet_design = design
        return sheet.answer(entry)

    def known(self, amount: Amount) -> Value:
        """Raises KeyError for an entry that is not worked out yet."""
        if isinstance(amount, Derived) and amount not in self.plan.sources:
            self._work_out(amount)
        return self._values[amount]

    def _usable(self, entry: Entry, answer: Answer) -> float | Finding | None:
        if not isinstance(answer, str | None):
            return answer
        symbol = self._symbol_of.get(entry)
        if (symbol is not None and not variable(symbol)) or (not answer and entry.key not in REQUIRED_FIGURES):
            return None  # a symbol of the user's own may be anything
        return error("input.not_a_number__result", text=excerpt(answer or ""))

    def _accept(self, entry: Entry, value: Value, problems: Iterable[Remark] = ()) -> None:
        """Keep the value, or NaN wherever it cannot be used."""
        found = list(problems)
        if value is not None and (impossible := impossible_value(entry, self._symbol_of.get(entry), value)):
            found += only(impossible, negated(any_of(found)))
        if found:
            self._faults[entry] = found
            if not (self.iterates and entry in self.looped):  # which may pass through bad values on its way
                value = either(any_of(found), math.nan, value)
        self._values[entry] = value

    def first_causes(self) -> Iterator[Remark]:
        """Every fault that does not merely follow from another."""
        found = dict(self._faults)
        for entry, remarks in stations_out_of_order(self.ship.stations, self.get):
            found[entry] = [*found.get(entry, ()), *remarks]
        for loop in self.plan.circular_references() if anywhere(self.unsettled) else ():
            yield from only([Remark.always(loop)], self.unsettled)
        if not found:
            return
        spoilt: dict[Hashable, Truth] = {entry: True for entry in self.ship.entries if entry.broken}
        spoilt |= {node: any_of(remarks) for node, remarks in found.items()}
        inherited: dict[Hashable, Truth] = {}
        for step in self.plan.steps:
            where = self.unsettled if step in self.looped else False
            for source in self.plan.sources[step]:
                if source in spoilt and not (source in self.looped and step in self.looped):
                    where = where | spoilt[source]
            if anywhere(where):
                inherited[step], spoilt[step] = where, where | spoilt.get(step, False)
        for entry in (entry for entry in self.ship.entries if entry in found):
            yield from only(found[entry], negated(inherited.get(entry, False)), entry.cell)
