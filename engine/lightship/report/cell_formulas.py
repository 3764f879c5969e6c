"""What a user typed as a tree, where it is plain arithmetic on numbers and symbols."""

from __future__ import annotations

import math

from lightship.basics.findings import InputError
from lightship.methods.expression import Operation, Quantity, compute
from lightship.methods.syntax import CallParser
from lightship.report.glossary import Glossary
from lightship.xlsx.tokens import tokenize

MAX_TOKENS = 120


class _FormulaParser(CallParser):
    """The arithmetic of a method's inputs, and the comparisons that an IF needs."""

    def sum(self) -> Quantity:
        left = super().sum()
        if self.take("<"):
            return Operation("<", left, super().sum())
        return Operation("<", super().sum(), left) if self.take(">") else left


def formula_tree(text: str, value: float, glossary: Glossary) -> Quantity | None:
    """None for a formula that reads cells, uses other functions, or would not give the cell's `value`."""
    tokens = tokenize(text.removeprefix("="))
    if len(tokens) > MAX_TOKENS or any(token.prefix or token.kind == "range" for token in tokens):
        return None
    try:
        # The parser would take the comma of MAX(1,2) for a decimal mark.
        parser = _FormulaParser("".join(";" if token.text == "," else token.text for token in tokens))
        tree = parser.sum()
        parser.expect("")
    except InputError:
        return None
    return checked_tree(tree, value, glossary)


def checked_tree(typed: Quantity, value: float, glossary: Glossary) -> Quantity | None:
    """`typed` in the report's terms, if it gives `value`."""
    tree = glossary.in_terms(typed)
    agrees = tree is not None and math.isclose(compute(tree, glossary.values), value, rel_tol=1e-12, abs_tol=1e-12)
    return tree if agrees else None
