"""The deadweight: the first loading condition or else the lists of loads, and every other condition beside it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field

from lightship.basics.spelling import excerpt, fold
from lightship.importing.choice.candidates import Candidate, Evidence
from lightship.importing.choice.counting import Counted
from lightship.importing.sums.tally import Tally, reached_from
from lightship.importing.tables.model import Line, Table
from lightship.vocabulary import mentions, plain
from lightship.vocabulary.labels import Standing, label_of, standing_of

MOST_CONDITIONS = 30


@dataclass(frozen=True)
class Loads:
    rows: set[Line]  # every load in the file
    listed: list[Counted]
    # Both are empty unless the file has several conditions.
    names: dict[Table, str] = field(default_factory=dict)
    conditions: dict[str, list[Counted]] = field(default_factory=dict)


def find_loads(file: Evidence, lightship: Candidate | None) -> Loads:
    loads = file.loads - {item.line for item in lightship.count.items} if lightship else file.loads
    loaded = _loads_by_table(file, loads)
    conditions = [table for table in loaded if _is_condition(table, file)][:MOST_CONDITIONS]
    if len(conditions) > 1:
        names: dict[Table, str] = {}
        for table in conditions:
            names[table] = _free_name(table, list(file.links.structures).index(table) + 1, names.values())
        aboard = {name: [Counted.of(row) for row in loaded[table]] for table, name in names.items()}
        return Loads(loads, aboard[names[conditions[0]]], names, aboard)
    rows: list[Tally] = []
    for table in conditions or loaded:
        own = {plain(row.name) for row in loaded[table]}
        if 2 * len(own & {plain(row.name) for row in rows}) < len(own):  # else it lists the same loads again
            rows += loaded[table]
    return Loads(loads, file.counter.count(Tally.over(rows)).items if rows else [])


def _loads_by_table(file: Evidence, loads: set[Line]) -> dict[Table, list[Tally]]:
    """Without another ship's tables, and those that only detail a row of another."""
    rows = file.links.rows
    found = {
        table: own
        for table, structure in file.links.structures.items()
        if (own := [rows[line] for line in structure.items if line in loads and line in rows and line.told != "none"])
        and standing_of(table.title, table.page.title) > Standing.OTHER_SHIP
    }
    inner = set(reached_from(row.source for own in found.values() for row in own if row.source))
    return {table: own for table, own in found.items() if inner.isdisjoint((own[0], own[-1]))}


def _is_condition(table: Table, file: Evidence) -> bool:
    titled = any(mentions(text, "row.condition") for text in (table.title, table.heading("name"), table.weight_heading))
    rows = file.links.structures[table].whole.walk()
    return titled or any(tally in file.called or label_of(tally.name) == "displacement" for tally in rows)


def _free_name(table: Table, number: int, taken: Collection[str]) -> str:
    captions = (table.title, table.heading("name"), table.page.title)
    said = next((text for text in captions if mentions(text, "row.condition")), table.title or table.page.title)
    # A heading with % in it is what marks a condition on our sheet, and the sign is dropped from its name.
    name = excerpt(said.replace("%", " pct"), 40) or str(number)
    return name if fold(name) not in map(fold, taken) else f"{name} #{number}"
