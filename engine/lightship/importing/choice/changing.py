"""Weights as the user says that they are, where the file puts it in words: doubled, taken off, corrected or added."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lightship.basics.findings import Finding, InputError, error, note
from lightship.basics.spelling import excerpt
from lightship.importing.choice.candidates import Evidence
from lightship.importing.choice.counting import Counted
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.answers import Adjustment, Place
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line, Table


def with_changes(
    items: list[Counted], changes: Sequence[tuple[Place, Adjustment]], file: Evidence, tables: list[Table]
) -> tuple[list[Counted], list[Finding]]:
    """In their order, so that two factors multiply. Each leaves a note on its cell."""
    items, notes = list(items), []
    for place, (kind, value) in changes:
        met = [n for n, item in enumerate(items) if item.line.weight and item.line.lies_in(place)]
        if kind == "weight" and len(met) > 1:
            raise InputError(error("importing.bad_option__one_row", text=str(place)))
        for n in met:
            factor = items[n].factor * value if kind == "times" else value / items[n].line.weight
            items[n] = replace(items[n], factor=factor)
        is_left_out = any(line.weight and line.lies_in(place) for table in tables for line in table.lines)
        if kind == "weight" and not met and not is_left_out:
            met = [len(items)]
            items.append(_added(place, value, file))
        key = kind if met else "not_counted"
        notes.append(note(f"importing.your_answer__{key}", str(place), value=value, count=len(met)))
    return items, notes


def _added(place: Place, weight: float, file: Evidence) -> Counted:
    """An item that stands for a remark, and is named after it."""
    page = next((own for own in file.links.cells.pages.values() if place.meets(own.name, place.area)), None)
    if page is None:
        raise InputError(error("importing.bad_option__place", text=str(place)))
    row, column = place.area.top, place.area.left
    figures = {"weight": Figure(weight, (row, column))}
    line = Line(page, row, excerpt(page.text(row, column), 60), figures, column, derived=frozenset(figures))
    return Counted.of(Tally.of(line))
