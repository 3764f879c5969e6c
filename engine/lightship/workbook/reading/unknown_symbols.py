"""A symbol that several cells miss is one fault with one cure, so it gets one message."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from lightship.basics.findings import error
from lightship.basics.spelling import excerpt
from lightship.methods.catalogue import CATALOGUE, canonical, variable
from lightship.methods.expression import Quantity, Symbol, walk
from lightship.methods.local_text import name_suggestion
from lightship.methods.syntax import Call
from lightship.ship.model import Entry
from lightship.workbook.reading.items import HULL_SYMBOLS
from lightship.workbook.reading.model import Inputs
from lightship.xlsx.book import Book
from lightship.xlsx.references import Place, Unresolvable, resolve
from lightship.xlsx.tokens import tokenize

_CENTRE_ENDING = re.compile(r"_([ltv]cg|[xyk]g)$")
_FORGIVING = ("IF", "ISERR", "CHOOSE", "SWITCH")  # a formula with one of these may have a value in spite of it


def undefined_names(view: Book, place: Place) -> list[str]:
    try:
        tokens = resolve(view, place, tokenize(place[0].cells[place[1:]].formula or ""))
    except Unresolvable:
        return []
    names = (token.text for token in tokens if token.kind == "name" and (token.text.lower(), None) not in view.names)
    return [name for name in names if name.upper() not in ("TRUE", "FALSE") and not name.startswith("_xl")]


def _symbols_in(node: Quantity) -> Iterator[str]:
    for leaf in walk(node):
        if isinstance(leaf, Call):
            yield from (name for _, value in leaf.arguments for name in _symbols_in(value))
        elif isinstance(leaf, Symbol) and not variable(canonical(leaf.name)):
            yield leaf.name


def refuse_unknown_symbols(inputs: Inputs, view: Book) -> None:
    ship = inputs.ship
    users: dict[str, dict[Entry, str]] = defaultdict(dict)
    for entry in ship.entries:
        names = (
            [name for call in entry.calls for name in _symbols_in(call) if not ship.has(name)] if entry.broken else []
        )
        if entry.needs_spreadsheet and not any(word in entry.text.upper() for word in _FORGIVING):
            names = undefined_names(view, inputs.place(entry))
        for name in names:
            users[_CENTRE_ENDING.sub("", name.lower())].setdefault(entry, name)
    for root, own in users.items():
        (first, name), cells = next(iter(own.items())), [entry.cell for entry in own]
        values = {"name": name, "root": root, "cells": excerpt(", ".join(cells), 200)}
        if root in HULL_SYMBOLS and ship.hull and not ship.hull.symbol:
            cell = inputs.tables["items"].address(ship.hull.number, "symbol")
            problem = error("input.unknown_symbol__hull", cell, row=excerpt(ship.hull.name), **values)
        elif len(own) > 1:
            problem = error(
                "input.unknown_symbol__many", first.cell, hint=name_suggestion(root, CATALOGUE, ship.names), **values
            )
        else:
            continue
        ship.findings[:] = [
            found for found in ship.findings if found.code != "unknown_symbol" or found.cell not in cells
        ]
        ship.findings.append(problem)
        for entry in own:
            entry.broken = True
