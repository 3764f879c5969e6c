"""Warnings and notes on inputs that can be calculated, but may not be what was meant."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.basics.findings import Finding, note, warning
from lightship.basics.spelling import nearest
from lightship.methods.catalogue import CATALOGUE, variable
from lightship.methods.local_text import local_text, shown_symbol
from lightship.methods.spanish_names import in_english
from lightship.methods.variables import MAIN_PARTICULARS, VARIABLES
from lightship.ship.figures import Figures
from lightship.ship.model import Ship
from lightship.ship.results import Particular, Results


def input_remarks(figures: Figures, results: Results) -> list[Finding]:
    return [
        *_bare_fractions(figures),
        *_assumptions(results),
        *_misspelt_symbols(figures, results),
        *_accommodation_use(figures.ship),
        *_unused_areas(figures.ship),
    ]


def _unused_areas(ship: Ship) -> Iterator[Finding]:
    if ship.stations and not any(entry.kind == "section_areas" for entry in ship.entries):
        yield note("estimate.areas_unused", ship.stations[0].cell)


def _accommodation_use(ship: Ship) -> Iterator[Finding]:
    """A deck that no item takes its weight from is lost, and one that two take counts twice."""
    takers = [row["weight"] for row in ship.items + ship.deadweight if row["weight"].kind == "accommodation"]
    for deck, row in {row.group: row for row in reversed(ship.spaces)}.items():
        own = [entry for entry in takers if entry.option in ("", deck)]
        if not own:
            yield warning("estimate.accommodation_unused", row.cell, deck=deck)
        elif len(own) > 1:
            yield warning("estimate.accommodation_twice", own[1].cell, first=own[0].cell)


def _bare_fractions(figures: Figures) -> Iterator[Finding]:
    """``0.05`` with no per cent sign is read as 0.05 %, which is seldom what was meant."""
    for entry in figures.ship.entries:
        in_condition = entry.key.startswith("condition")
        if entry.key in ("percent", "uncertainty") or in_condition:
            value = figures.get(entry) or 0.0
            if (
                entry.scale == 1
                and "%" not in entry.text[-1:]
                and (0 < abs(value) < 1 or (in_condition and value == 1))
            ):
                yield warning("input.bare_fraction", entry.cell, value=value, percent=100 * value)


def _assumptions(results: Results) -> Iterator[Finding]:
    assumed = [entry for entry in results.particulars.values() if entry.assumed]
    if main := [entry for entry in assumed if entry.symbol in MAIN_PARTICULARS]:
        yield warning("input.placeholder_particulars", main[0].cell, names=_names(main))
    if rest := [entry for entry in assumed if entry.symbol not in MAIN_PARTICULARS]:
        yield note("input.assumed_inputs", rest[0].cell, names=_names(rest))


def _names(particulars: list[Particular]) -> str:
    return ", ".join(shown_symbol(entry.symbol, entry.typed) for entry in particulars)


def _misspelt_symbols(figures: Figures, results: Results) -> Iterator[Finding]:
    """``superstructure_aera`` is a valid symbol of the user's own, and the method would take its default."""
    absent = [name for name in (*VARIABLES, *CATALOGUE) if len(name) > 3 and name not in results.symbols]
    absent += list(map(local_text, absent))
    for row in figures.ship.particulars:
        own = figures.get(row["value"]) is not None and not variable(row.symbol)
        # A Spanish name of ours, such as a template's own symbol, is spelt rightly.
        if own and in_english(row.symbol) == row.symbol and (near := nearest(row.symbol, absent, cutoff=0.85)):
            yield warning("input.misspelt_symbol", row.cell, name=row.symbol, meant=near)
