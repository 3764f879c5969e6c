"""Weights as the user says that they are, where the file puts it in words: doubled, taken off, corrected or added."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lightship.findings import Finding, InputError, error, note
from lightship.importing.choice.candidates import Evidence
from lightship.importing.choice.counting import Counted
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.answers import Change, Place
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line, Table
from lightship.spelling import excerpt


def with_changes(
    items: list[Counted], changes: Sequence[tuple[Place, Change]], file: Evidence, tables: list[Table]
) -> tuple[list[Counted], list[Finding]]:
    """Each change starts from the file's own figure, and leaves a note on its cell."""
    changed, notes = {item: item for item in items}, []
    for place, (kind, value) in changes:
        met = [item for item in items if item.line.weight and item.line.lies_in(place)]
        if kind == "weight" and len(met) > 1:
            raise InputError(error("importing.bad_option__one_row", text=str(place)))
        for item in met:
            changed[item] = replace(item, factor=item.factor * value if kind == "times" else value / item.line.weight)
        is_left_out = any(line.weight and line.lies_in(place) for table in tables for line in table.lines)
        if kind == "weight" and not met and not is_left_out:
            met = [added := _added(place, value, file)]
            changed[added] = added
        key = kind if met else "not_counted"
        notes.append(note(f"importing.your_answer__{key}", str(place), value=value, count=len(met)))
    return list(changed.values()), notes


def _added(place: Place, weight: float, file: Evidence) -> Counted:
    """An item that stands for a remark, and is named after it."""
    page = next((own for own in file.links.cells.pages.values() if place.meets(own.name, place.area)), None)
    if page is None:
        raise InputError(error("importing.bad_option__place", text=str(place)))
    row, column = place.area.top, place.area.left
    figures = {"weight": Figure(weight, (row, column))}
    line = Line(page, row, excerpt(page.text(row, column), 60), figures, column, derived=frozenset(figures))
    return Counted.of(Tally.of(line))
