"""Showing where one figure comes from. A method that recurs with the same inputs is worked out once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import add

from lightship.language import say
from lightship.methods.catalogue import Method, describe, known_as, variable
from lightship.methods.expression import Number, Quantity, Symbol, children, substitute
from lightship.methods.syntax import parse_calls
from lightship.methods.variables import MAIN_PARTICULARS
from lightship.methods.working import Input, Working, origin_text
from lightship.report.cell_formulas import checked_tree, formula_tree
from lightship.report.equations import result_text, worked
from lightship.report.glossary import Glossary, Term
from lightship.report.notation import PRIME, marked, result_symbol, symbol_of, with_symbols
from lightship.report.text import typed, with_unit
from lightship.report.word.document import Document
from lightship.report.word.markup import RichText, Span
from lightship.ship.results import Results, Source

MAIN_DIMENSIONS = ("Lpp", "B", "T", "D", "Cb")  # too common to explain under every equation
_OF_THE_WHOLE_SHIP = (*MAIN_PARTICULARS, "displacement", "DWT")

Given = Mapping[str, Quantity]  # the inputs in a method's brackets, as typed


class Derivations:
    def __init__(self, document: Document, results: Results):
        self.methods: dict[Method, None] = {}  # those shown, in order
        self._document, self._results, self.glossary = document, results, Glossary(results)
        self._shown: dict[tuple[Method, tuple[float, ...]], str] = {}

    def equation(self, symbol: str, formula: Quantity, values: Mapping[str, float], unit: str) -> None:
        parts, last = worked(symbol, formula, values, unit)
        lines = parts + last
        if parts:
            self._document.paragraph(say("report.in_parts"), style="Aside", keep_with_next=True)
        for line in lines:
            self._document.equation(line, keep_with_next=line is not lines[-1])

    def source(self, label: str, symbol: str, source: Source, unit: str, place: str) -> None:
        """A figure given by a formula or by methods. `place` is how later uses will refer to this one."""
        assert source.value is not None
        if source.kind == "formula":
            self._formula(label, symbol, source, source.value, unit)
            return
        workings = source.workings
        names = [symbol] if len(workings) == 1 else [f"{symbol.split()[0]} m{n + 1}" for n in range(len(workings))]
        for name, working, call in zip(names, workings, parse_calls(source.text), strict=True):
            given = {known_as(key): value for key, value in call.arguments}
            # Arithmetic that cannot be typeset, such as twice a method, is quoted.
            is_hidden = any(children(value) and self.glossary.in_terms(value) is None for value in given.values())
            self.working(label, name, working, place, given, source.text * is_hidden)
        if len(workings) > 1:
            self._lead(label, say("report.mean_of_methods"))
            values = {name: working.value for name, working in zip(names, workings, strict=True)}
            self.equation(symbol, reduce(add, map(Symbol, names)) / len(names), values, unit)

    def is_shown(self, working: Working) -> bool:
        return _key(working) in self._shown

    def working(self, label: str, symbol: str, working: Working, place: str, given: Given, as_typed: str = "") -> None:
        method = working.method
        if self.is_shown(working):
            value = with_unit(result_text(working.value, method.unit), method.unit)
            recalled = say("report.shown_before", title=method.title, value=value, place=self._shown[_key(working)])
            self._lead(label, recalled, keep_with_next=False)
            return
        self._lead(label, self._credit(method) + " " * bool(as_typed), Span(as_typed, "Code"))
        earlier = [step for step in working.steps() if step is not working and not self.is_shown(step)]
        for step in {_key(step): step for step in earlier}.values():
            self._document.paragraph(self._credit(step.method), style="Aside", keep_with_next=True)
            self._step(result_symbol(step.method), step, place, earlier, given)
        self._step(symbol, working, place, earlier, given)

    def _lead(self, label: str, *words: RichText, keep_with_next: bool = True) -> None:
        self._document.paragraph(Span(label and f"{label}. ", "Strong"), *words, keep_with_next=keep_with_next)

    def _credit(self, method: Method) -> str:
        return say("report.credit", title=method.title, source=source_of(method), evidence=method.evidence_text)

    def _step(self, symbol: str, step: Working, place: str, just_shown: Sequence[Working], given: Given) -> None:
        method = step.method
        self.methods[method], self._shown[_key(step)] = None, place
        names: dict[str, str] = {}
        legend: dict[str, str] = {}
        for entry in step.inputs:
            names[entry.name], explained = self._input(entry, given, just_shown)
            legend |= explained
        values = {names[name]: value for name, value in step.values.items()}
        self.equation(symbol, _renamed(method.expression, names), values, method.unit)
        remark = method.remark and say("report.method_remark", remark=method.remark)
        self._aside([*legend.values(), self._range(method, names), remark])

    def _input(self, entry: Input, given: Given, just_shown: Sequence[Working]) -> tuple[str, dict[str, str]]:
        """The name under which an input appears, and its legend. One that is given as a formula is worked out here."""
        glossary, name, tree = self.glossary, entry.name, None
        if entry.origin == "ship":
            tree = checked_tree(Symbol(name), entry.value, glossary)
        elif entry.origin == "given" and name in given:
            tree = checked_tree(given[name], entry.value, glossary)
        legend = _legend(glossary.terms_of(tree)) if tree is not None else {}
        if isinstance(tree, Symbol):
            return tree.name, legend
        known = variable(name)
        unit, meaning = known.unit if known else "", describe(name)
        origin = say("report.given") if entry.origin == "given" else origin_text(entry.origin)
        if entry.origin == "given" and (name in _OF_THE_WHOLE_SHIP or glossary.find(name)):
            # The ship has one draught and one DWT, so another value must not bear that name.
            name, meaning = name + PRIME, say("report.in_place_of", symbol=marked(name))
        is_worked = tree is not None and not isinstance(tree, Number)
        if tree is not None and is_worked:
            self.equation(symbol_of(name), tree, glossary.values, unit)
            origin = ""
        elif len(entry.workings) == 1 and entry.workings[0].value == entry.value:
            inner = entry.workings[0]
            origin = "" if inner in just_shown else say("report.see", place=self._shown[_key(inner)])
        number = result_text(entry.value, unit) if entry.workings or is_worked else typed(entry.value)
        return name, legend | {name: _explained(name, with_unit(number, unit), meaning, origin)}

    def _range(self, method: Method, names: Mapping[str, str]) -> str:
        def in_symbols(leaf: Quantity) -> Quantity:
            return Symbol(marked(names.get(leaf.name, leaf.name))) if isinstance(leaf, Symbol) else leaf

        limits = (replace(limit, quantity=substitute(limit.quantity, in_symbols)) for limit in method.limits)
        parts = [*(limit.describe(self._results.ship_type, translated=False) for limit in limits), method.types_text()]
        return say("sheets.range", range="; ".join(filter(None, parts))) if any(parts) else ""

    def _aside(self, sentences: Iterable[str]) -> None:
        if text := " ".join(filter(None, sentences)):
            self._document.paragraph(*with_symbols(text), style="Aside")

    def _formula(self, label: str, symbol: str, source: Source, value: float, unit: str) -> None:
        tree, amount = formula_tree(source.text, value, self.glossary), with_unit(result_text(value, unit), unit)
        if tree is None:
            opening, gives = say("report.formula_quoted", cell=source.cell), say("report.formula_gives", value=amount)
            self._lead(label, f"{opening} ", Span(source.text, "Code"), f" {gives}", keep_with_next=False)
        elif isinstance(tree, Symbol):
            (term,) = self.glossary.terms_of(tree)
            same = _explained(term.name, amount, term.meaning, say("report.assumed") * term.assumed)
            self._lead(label, *with_symbols(say("report.same_as", term=same)), keep_with_next=False)
        else:
            self._lead(label, say("report.formula_in", cell=source.cell))
            self.equation(symbol, tree, self.glossary.values, unit)
            self._aside(_legend(self.glossary.terms_of(tree)).values())


def source_of(method: Method) -> str:
    """The catalogue calls the fit to built ships "ours", which in a report would claim it for the author."""
    return say("report.source_built_ships") if method.source_key == "built_ships" else method.source


def _key(working: Working) -> tuple[Method, tuple[float, ...]]:
    return working.method, tuple(working.values.values())


def _renamed(formula: Quantity, names: Mapping[str, str]) -> Quantity:
    return substitute(formula, lambda leaf: Symbol(names[leaf.name]) if isinstance(leaf, Symbol) else leaf)


def _legend(terms: Iterable[Term]) -> dict[str, str]:
    return {
        term.name: _explained(
            term.name, with_unit(typed(term.value), term.unit), term.meaning, say("report.assumed") * term.assumed
        )
        for term in terms
        if term.meaning and term.name not in MAIN_DIMENSIONS
    }


def _explained(name: str, amount: str, meaning: str, origin: str) -> str:
    return f"{marked(name)}\u00a0=\u00a0{amount}" + f": {meaning}" * bool(meaning) + f" ({origin})" * bool(origin) + "."
