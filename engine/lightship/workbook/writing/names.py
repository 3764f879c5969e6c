"""The defined names: one for each symbol, and the lightship's own."""

from __future__ import annotations

import re

from lightship.ship.model import Amount, Entry
from lightship.workbook.own_parts import HEADLINE
from lightship.workbook.reading.symbols import is_a_cell_elsewhere, is_the_users
from lightship.workbook.writing.terms import Wiring, reference
from lightship.xlsx.book import Book, DefinedName
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Sheet


def _place(wiring: Wiring, summary: Sheet, amount: Amount) -> Place:
    if isinstance(amount, Entry):
        is_typed = wiring.is_named_at_its_value(wiring.particular_of[amount])
        return wiring.inputs.place(amount) if is_typed else wiring.columns["ship"].place(amount.row, "used")
    if amount.row:
        own = wiring.columns[amount.row.part].place(amount.row.number, amount.key)
        return wiring.named.get((amount.row, amount.key), own)
    return summary, *HEADLINE[f"lightship_{amount.key}"]


def _is_wanted(wiring: Wiring, name: str) -> bool:
    """A name that Excel in some language would refuse is defined only if a formula needs it."""
    if not is_a_cell_elsewhere(name):
        return True
    typed = (word for entry in wiring.ship.entries if entry.calls for word in re.findall(r"\w+", entry.text.lower()))
    return name.lower() in wiring.inputs.words or name.lower() in typed


def define_names(wiring: Wiring, summary: Sheet, earlier: set[str]) -> list[str]:
    """Point our names at their cells, and drop the `earlier` ones whose symbol has gone. Returns ours."""
    book, names = (
        wiring.inputs.book,
        {name: amount for name, amount in wiring.ship.names.items() if _is_wanted(wiring, name)},
    )
    for name in earlier - {name.lower() for name in names}:
        book.undefine(name)
    for name, amount in names.items():
        if not is_the_users(name, amount) or (name.lower(), None) not in book.names:
            book.define(name, reference(_place(wiring, summary, amount)))
    return [name for name, amount in names.items() if not is_the_users(name, amount)]


def with_own_names(wiring: Wiring, summary: Sheet) -> Book:
    """The workbook with every symbol pointing at its cell on our sheets, even one that is the user's name."""
    places = {name: reference(_place(wiring, summary, amount)) for name, amount in wiring.ship.names.items()}
    return wiring.inputs.book.view({(name.lower(), None): DefinedName(name, at) for name, at in places.items()})
