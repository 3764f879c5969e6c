"""Deciding where each input of a method comes from, before any value is known."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from lightship.basics.findings import Finding, InputError, error, warning
from lightship.basics.spelling import excerpt
from lightship.language import unit_text
from lightship.methods.catalogue import CATALOGUE, Method, canonical, describe, known_as
from lightship.methods.expression import Number, Quantity, Symbol, substitute, walk
from lightship.methods.local_text import name_suggestion
from lightship.methods.ship_types import BY_TYPE, ShipType
from lightship.methods.syntax import Call, Words
from lightship.methods.variables import VARIABLES

# In order of precedence. "unchecked" is a ship type's coefficient that no source at hand confirms.
Origin = Literal["given", "ship", "method", "ship_type", "unchecked", "default"]

OTHER_SOURCES = ("section_areas", "accommodation")  # typed like methods, but worked out from a sheet
# For an input that is neither given nor on Ship, the symbols of the item whose weight it then is.
STAND_INS = {"steel_weight": ("hull", "casco")}


@dataclass(frozen=True)
class Binding:
    name: str
    origin: Origin
    value: Quantity


@dataclass(frozen=True, eq=False)
class Use(Quantity):
    """A method with a source for each input. Equal uses are worked out, and shown, once."""

    method: Method
    bindings: tuple[Binding, ...]

    def nested(self) -> Iterator[Use]:
        """The uses that its inputs call for directly."""
        for binding in self.bindings:
            yield from (node for node in walk(binding.value) if isinstance(node, Use))

    def methods(self) -> list[Method]:
        return [self.method, *(method for use in self.nested() for method in use.methods())]

    def symbols(self) -> set[str]:
        """Every symbol that it reads, at any depth."""
        return self._symbols

    @cached_property
    def _symbols(self) -> set[str]:
        nodes = (node for binding in self.bindings for node in walk(binding.value))
        own = {node.name for node in nodes if isinstance(node, Symbol)}
        return own.union(*(use.symbols() for use in self.nested()))


class Binder:
    """Binds methods to the symbols that have a value, which it knows in any letter case."""

    def __init__(self, symbols: Iterable[str], ship_type: ShipType | None, blanks: Mapping[str, str] | None = None):
        """`blanks` are the symbols that are listed without a value, each with the cell that awaits it."""
        self._blanks = blanks or {}
        self.symbols = {symbol.lower(): symbol for symbol in symbols}
        self.ship_type = ship_type

    def bind(self, call: Call) -> tuple[Use, list[Finding]]:
        """The use and any warnings about it. InputError lists all that is unknown or missing."""
        findings: list[Finding] = []
        use = self._call(call, findings)
        if any(finding.severity == "error" for finding in findings):
            raise InputError(findings)
        assert isinstance(use, Use)
        return use, findings

    def _call(self, call: Call, findings: list[Finding]) -> Quantity:
        method = CATALOGUE.get(known_as(call.name))
        if method is None:
            findings.append(self._unknown_method(call.name))
            return call
        given: dict[str, Quantity] = {}
        for typed, value in call.arguments:
            name = known_as(typed)
            if name not in method.accepted_inputs:
                findings.append(unknown_input(method, typed))
            elif name in given:
                findings.append(error("methods.repeated_input", name=name, method=method.name))
            given[name] = substitute(value, lambda leaf: self._leaf(leaf, findings))
        taken: set[str] = set()
        use = self._use(method, given, taken, findings)
        findings += [
            warning("methods.unused_input", name=name, method=method.name)
            for name in given
            if name not in taken and name in method.accepted_inputs
        ]
        return use

    def _unknown_method(self, name: str) -> Finding:
        if name.lower() in self.symbols:
            return error("methods.unknown_method__symbol", name=name)
        return unknown_method(name)

    def _leaf(self, leaf: Quantity, findings: list[Finding]) -> Quantity:
        if isinstance(leaf, Call):
            return self._call(leaf, findings)
        if isinstance(leaf, Words):
            findings.append(error("methods.not_a_number", name=excerpt(leaf.text)))
        if not isinstance(leaf, Symbol):
            return leaf
        name = canonical(leaf.name) if leaf.name.lower() in self.symbols else known_as(leaf.name)
        if name.lower() in self.symbols or name in CATALOGUE or name in VARIABLES:
            return self._binding(name, leaf.name, {}, set(), findings).value
        hint = name_suggestion(name, CATALOGUE, self.symbols.values())
        findings.append(error("methods.unknown_symbol", name=excerpt(name), hint=hint))
        return leaf

    def _use(self, method: Method, given: Mapping[str, Quantity], taken: set[str], findings: list[Finding]) -> Use:
        return Use(method, tuple(self._binding(name, method.name, given, taken, findings) for name in method.inputs))

    def _binding(
        self, name: str, user: str, given: Mapping[str, Quantity], taken: set[str], findings: list[Finding]
    ) -> Binding:
        if name in given:
            taken.add(name)
            return Binding(name, "given", given[name])
        if name.lower() in self.symbols:
            return Binding(name, "ship", Symbol(self.symbols[name.lower()]))
        for symbol in STAND_INS.get(name, ()):
            # Only an item has centres. A symbol of that name on Ship may be anything, such as a count of hulls.
            if symbol in self.symbols and f"{symbol}_lcg" in self.symbols:
                return Binding(name, "ship", Symbol(self.symbols[symbol]))
        if name in CATALOGUE:
            return Binding(name, "method", self._use(CATALOGUE[name], given, taken, findings))
        if self.ship_type and (coefficient := self.ship_type.coefficient(name)):
            return Binding(name, "ship_type" if coefficient.checked else "unchecked", Number(coefficient.value))
        default = VARIABLES[name].default
        if default is None and name in self._blanks:
            findings.append(unfilled(name, self._blanks[name]))
        elif default is None:
            by_type = name in BY_TYPE and self.ship_type is None
            key = "methods.missing_input__coefficient" if by_type else "methods.missing_input"
            findings.append(
                error(key, name=name, what=describe(name), unit=unit_text(VARIABLES[name].unit), method=user)
            )
        return Binding(name, "default", Number(default or 0))


def unfilled(name: str, cell: str) -> Finding:
    """The error for an empty Value on Ship. It names no method, so that all that need the value give one finding."""
    return error(
        "methods.missing_input__by_type" if name in BY_TYPE else "methods.missing_input__blank", cell, name=name
    )


def unknown_method(name: str) -> Finding:
    hint = name_suggestion(name, [*CATALOGUE, *OTHER_SOURCES])
    return error("methods.unknown_method", name=excerpt(name), hint=hint)


def unknown_input(method: Method, name: str) -> Finding:
    return error(
        "methods.unknown_input",
        name=excerpt(name),
        method=method.name,
        hint=name_suggestion(name, method.accepted_inputs),
        inputs=", ".join(method.accepted_inputs) or "-",
    )
