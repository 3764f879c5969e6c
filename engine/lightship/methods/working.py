"""A method worked out with numbers, and what must be said about the outcome."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from lightship.basics.findings import Finding, InputError, error, note, warning
from lightship.basics.remarks import Remark, any_of, error_if, findings_of, only, warning_if
from lightship.basics.spelling import excerpt, suggestion
from lightship.core.arrays import Value, anywhere, everywhere, is_nan, negated
from lightship.language import current_language, say
from lightship.methods.binding import Binder, Origin, Use, unknown_input
from lightship.methods.catalogue import DOUBTFUL, Method, known_as, variable
from lightship.methods.excel_syntax import to_excel
from lightship.methods.expression import Number, Quantity, Symbol, compute, substitute, walk
from lightship.methods.local_text import local_text
from lightship.methods.ship_types import SHIP_TYPES, ShipType, find_ship_type
from lightship.methods.syntax import Call


@dataclass(frozen=True)
class Input:
    name: str
    value: Value
    origin: Origin
    workings: tuple[Working, ...]  # the methods that it was worked out with


@dataclass(frozen=True)
class Working:
    method: Method
    value: Value
    inputs: tuple[Input, ...]

    @property
    def values(self) -> dict[str, Value]:
        return {entry.name: entry.value for entry in self.inputs}

    def steps(self) -> Iterator[Working]:
        """Every method involved, in the order in which one would work them out, ending with this."""
        for entry in self.inputs:
            for working in entry.workings:
                yield from working.steps()
        yield self


def work_out(use: Use, symbols: Mapping[str, Value]) -> Working:
    inputs = tuple(_input(b.name, b.origin, b.value, symbols) for b in use.bindings)
    return Working(use.method, compute(use.method.expression, {i.name: i.value for i in inputs}), inputs)


def _input(name: str, origin: Origin, source: Quantity, symbols: Mapping[str, Value]) -> Input:
    if isinstance(source, Number | Symbol):
        return Input(name, compute(source, symbols), origin, ())
    workings: list[Working] = []
    values: dict[str, Value] = {}

    def place(leaf: Quantity) -> Quantity:
        if isinstance(leaf, Use):
            workings.append(work_out(leaf, symbols))
            leaf = Symbol(str(len(workings)))
            values[leaf.name] = workings[-1].value
        elif isinstance(leaf, Symbol):
            values[leaf.name] = symbols[leaf.name]
        return leaf

    return Input(name, compute(substitute(source, place), values), origin, tuple(workings))


def outside_domain(name: str, value: Value) -> list[Remark]:
    """The error for a value that the input `name` cannot have."""
    known = variable(name)
    if known is None or everywhere(allowed := known.allows(value)):
        return []
    is_finite = abs(value) < math.inf
    return [
        *error_if(negated(allowed) & is_finite, f"methods.invalid_value__{known.domain}", name=name, value=1.0 * value),
        *error_if(negated(is_finite), "methods.invalid_value__any", name=name, value=value),
    ]


def invalid_value(name: str, value: Value) -> Finding | None:
    return next((remark.finding() for remark in outside_domain(name, value)), None)


def faults(working: Working) -> list[Remark]:
    """Why the result cannot be used: for each design, the faults of its first faulty step."""
    found: list[Remark] = []
    for step in working.steps():
        name, value = step.method.name, step.value
        of_inputs = [fault for entry in step.inputs for fault in outside_domain(entry.name, entry.value)]
        of_result = error_if(is_nan(value), "methods.bad_estimate__undefined", method=name)
        if not step.method.signed:
            of_result += error_if(value < 0, "methods.bad_estimate__negative", method=name, value=value)
        for remarks in filter(None, (of_inputs, of_result)):
            found += list(only(remarks, negated(any_of(found))))
    return found


def errors(working: Working) -> list[Finding]:
    return findings_of(faults(working))


def cautions_on(working: Working, ship_type: ShipType | None, symbols: Mapping[str, Value]) -> Iterator[Remark]:
    """Warnings and notes on a usable result. A range may concern one of `symbols` that is no input."""
    for step in working.steps():
        method = step.method
        if method.evidence == DOUBTFUL:
            yield Remark.always(warning("methods.doubtful_method", method=method.name, reason=method.remark))
        if ship_type and not method.suits(ship_type):
            reason = f" {method.remark}" if len(method.ship_types) > len(SHIP_TYPES) / 2 else ""
            names = {"method": method.name, "types": method.types_text(), "type": ship_type.title}
            yield Remark.always(warning("methods.out_of_range__type", reason=reason, **names))
        yield from _beyond_limits(step, ship_type, symbols) if method.limits else ()
        for entry in (entry for entry in step.inputs if entry.origin == "unchecked"):
            yield Remark.always(note("methods.unchecked_coefficient", name=entry.name, value=entry.value))


def cautions(working: Working, ship_type: ShipType | None, symbols: Mapping[str, Value]) -> list[Finding]:
    return findings_of(cautions_on(working, ship_type, symbols))


def _beyond_limits(step: Working, ship_type: ShipType | None, symbols: Mapping[str, Value]) -> Iterator[Remark]:
    inner = {name: value for nested in step.steps() for name, value in nested.values.items()}
    for limit in step.method.limits:
        names = [node.name for node in walk(limit.quantity) if isinstance(node, Symbol)]
        values = {name: inner.get(name, symbols.get(name)) for name in names}
        if any(value is None for value in values.values()):
            continue
        (low, high), value = limit.bounds(ship_type), compute(limit.quantity, values)
        is_beyond = (low is not None and value < low) | (high is not None and value > high)
        if anywhere(is_beyond):
            words = {"method": step.method.name, "name": to_excel(limit.quantity), "range": limit.describe(ship_type)}
            yield from warning_if(is_beyond, "methods.out_of_range", value=value, **words)


def unknown_ship_type(text: str) -> Finding:
    shown = {name: kind.title if current_language() == "es" else name for name, kind in SHIP_TYPES.items()}
    spellings = shown | {own: own for own in shown.values()}
    hint = suggestion(text, spellings, spellings.__getitem__)
    return error("methods.unknown_ship_type", name=excerpt(text), hint=hint, types=", ".join(shown.values()))


def _numeric(value: object) -> Value | None:
    if isinstance(value, int | float):
        return float(value)
    import numpy

    array = numpy.asarray(value)
    if array.dtype.kind not in "iufb":
        return None
    return array.astype(float) if array.ndim else float(array)


def estimate(
    method: Method, inputs: Mapping[str, object], ship_type: str | None = None
) -> tuple[Working, list[Finding]]:
    """Work out one method from loose values, with its warnings and notes. Bad input raises InputError."""
    kind = find_ship_type(ship_type) if ship_type else None
    problems = [unknown_ship_type(ship_type)] if ship_type and kind is None else []
    limited = {node.name for limit in method.limits for node in walk(limit.quantity) if isinstance(node, Symbol)}
    values: dict[str, Value] = {}
    for typed, raw in inputs.items():
        name = known_as(typed)
        values[name] = _numeric(raw)
        if name not in method.accepted_inputs and name not in limited:
            problems.append(unknown_input(method, typed))
        elif values[name] is None:
            problems.append(error("methods.not_a_number", name=f"{local_text(name)} = {excerpt(str(raw))}"))
        elif fault := invalid_value(name, values[name]):
            problems.append(fault)
    try:
        use, _ = Binder(values, kind).bind(Call(method.name))
    except InputError as refusal:
        problems += refusal.findings
    if problems:
        raise InputError(problems)
    working = work_out(use, values)
    if faults := errors(working):
        raise InputError(faults)
    return working, cautions(working, kind, values)


def origin_text(origin: Origin) -> str:
    return say(f"methods.origin_{origin}")
