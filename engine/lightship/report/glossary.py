"""What each symbol of the workbook stands for, however a formula spells it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from lightship.basics.spelling import excerpt
from lightship.language import knows, say
from lightship.methods.catalogue import describe, known_as, variable
from lightship.methods.expression import Quantity, Symbol, substitute, walk
from lightship.methods.spanish_names import in_english, spanish_names
from lightship.methods.syntax import Call, Words
from lightship.report.notation import axis_symbol
from lightship.ship.results import Item, Particular, Results

_ENDINGS = {"weight": ("",), "lcg": ("_lcg", "_xg"), "tcg": ("_tcg", "_yg"), "vcg": ("_vcg", "_kg")}


@dataclass(frozen=True)
class Term:
    name: str  # in a formula tree; `notation.symbol_of` gives what is printed
    value: float
    meaning: str = ""
    unit: str = ""
    assumed: bool = False


def numbered(items: list[Item], prefix: str = "") -> dict[str, Item]:
    """Items are numbered in the order of their sheet."""
    return {f"{prefix}{position}": item for position, item in enumerate(items, 1)}


def meaning_of(entry: Particular) -> str:
    """Our own words where we have them: a template's description may tell of a guess that has been replaced."""
    key = f"report.symbol_{entry.symbol}"
    return describe(entry.symbol) or (say(key) if knows(key) else entry.description)


def unit_of(entry: Particular) -> str:
    known = variable(entry.symbol)
    return known.unit if known else excerpt(entry.unit, 20)


class Glossary:
    def __init__(self, results: Results):
        candidates: dict[str, list[Term]] = {}
        for spellings, term in _terms(results):
            for spelling in spellings:
                candidates.setdefault(spelling.lower(), []).append(term)
        self._terms: dict[str, Term] = {}
        for spelling, value in results.symbols.items():
            # A user's own symbol may be spelt like the translation of another, so the value must agree too.
            agreeing = [term for term in candidates.get(spelling.lower(), ()) if term.value == value]
            agreeing.sort(key=lambda term: term.name != spelling)
            self._terms[spelling.lower()] = agreeing[0] if agreeing else Term(spelling, value, describe(spelling))
        self._by_name = {term.name: term for term in self._terms.values()}
        self.values = {name: term.value for name, term in self._by_name.items()}

    def find(self, spelling: str) -> Term | None:
        return self._terms.get(spelling.lower()) or self._terms.get(known_as(spelling).lower())

    def in_terms(self, typed: Quantity) -> Quantity | None:
        """A formula with each symbol under its term's name. None if it holds more than arithmetic on them."""
        terms = {node.name: self.find(node.name) for node in walk(typed) if isinstance(node, Symbol)}
        names = {spelling: Symbol(term.name) for spelling, term in terms.items() if term}
        if len(names) < len(terms) or any(isinstance(node, Call | Words) for node in walk(typed)):
            return None
        return substitute(typed, lambda leaf: names[leaf.name] if isinstance(leaf, Symbol) else leaf)

    def terms_of(self, formula: Quantity) -> list[Term]:
        """Those of a formula that `in_terms` gave."""
        return list(dict.fromkeys(self._by_name[node.name] for node in walk(formula) if isinstance(node, Symbol)))


def _terms(results: Results) -> Iterator[tuple[list[str], Term]]:
    """Each with the ways in which it may be spelt. An item's figures bear its number, as W₁ or LCG₁."""
    for symbol, entry in results.particulars.items():
        if not isinstance(entry.value, str):
            term = Term(symbol, entry.value, meaning_of(entry), unit_of(entry), entry.assumed)
            yield [*_in_both_languages(symbol), entry.typed], term
    items = numbered(results.items) | numbered(results.deadweight_items, say("report.deadweight_prefix"))
    for axis, endings in _ENDINGS.items():
        letter, unit = axis_symbol(axis), "t" if axis == "weight" else "m"
        for number, item in items.items():
            if item.symbol and (value := getattr(item, axis)) is not None:
                spellings = [stem + ending for stem in _in_both_languages(item.symbol) for ending in endings]
                yield spellings, Term(f"{letter} {number}", value, say(f"report.{axis}_of", name=item.name), unit)
        if (value := getattr(results.lightship, axis)) is not None:
            meaning = say(f"report.{axis}_of", name=say("layout.lightship"))
            yield [f"lightship_{axis}"], Term(f"{letter} {say('report.lightship_index')}", value, meaning, unit)


def _in_both_languages(symbol: str) -> list[str]:
    return [symbol, in_english(symbol), spanish_names().get(symbol, symbol)]
