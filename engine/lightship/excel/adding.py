"""Putting the functions into a workbook as LAMBDA names."""

from __future__ import annotations

from dataclasses import dataclass, field

from lightship.basics.findings import Finding, warning
from lightship.functions import FUNCTIONS
from lightship.functions.definition import SheetFunction, fitted
from lightship.functions.lambdas import stored_lambda
from lightship.xlsx.book import Book
from lightship.xlsx.tokens import tokenize


@dataclass
class Addition:
    added: list[str] = field(default_factory=list)
    present: list[str] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def add_functions(book: Book) -> Addition:
    """Define each function whose name is free. A name that is there already is never changed."""
    meanings: dict[str, list[str]] = {table.name.upper(): [table.name] for table in book.tables}
    for defined in book.names.values():
        meanings.setdefault(defined.name.upper(), []).append(defined.formula)
    outcome = Addition()
    for name, function in FUNCTIONS.items():
        formula = stored_lambda(function)
        if any(_essence(meaning) != _essence(formula) for meaning in meanings.get(name, ())):
            outcome.findings.append(warning("excel.name_taken", name=name))
        elif (name.lower(), None) in book.names:
            outcome.present.append(name)
        else:
            book.define(name, formula, comment=_comment(function))
            outcome.added.append(name)
    return outcome


def _comment(function: SheetFunction) -> str:
    units = (f"{argument.name} [{argument.unit}]" for argument in function.arguments if argument.unit not in ("", "-"))
    return fitted(f"{function.description} {', '.join(units)}".strip())


def _essence(formula: str) -> list[str | float]:
    """What stays of a formula when Excel saves it, respelling its numbers and spaces."""
    tokens = (token for token in tokenize(formula) if token.text.strip())
    return [float(token.text) if token.kind == "number" else str(token).lower() for token in tokens]
