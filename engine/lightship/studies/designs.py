"""The designs of a sweep, a column for each thing that is varied, so that a million take little room."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from lightship.basics.findings import InputError, error
from lightship.basics.spelling import excerpt
from lightship.methods.catalogue import canonical
from lightship.studies.ship_table import NAME, ShipRow, read_ship_table

MAX_DESIGNS = 1_000_000

Values = NDArray[Any]  # of floats, with NaN where a design gives none; or of objects, if any is text


@dataclass
class Designs:
    columns: dict[str, Values]
    count: int
    rows: Sequence[ShipRow] = ()  # of the table that they come from, each making as many designs as the next
    folder: Path = field(default_factory=Path)  # where that table is

    def row(self, design: int) -> ShipRow:
        """With its own values, and its cells and problems in the table."""
        values = {key: column.item(design) for key, column in self.columns.items()}
        source = self.rows[design * len(self.rows) // self.count] if self.rows else ShipRow(design)
        given = {key: value for key, value in values.items() if value == value}
        return ShipRow(source.number, given, source.cells, source.problems)

    def are_readable(self) -> NDArray[numpy.bool_]:
        sound = numpy.array([not row.problems for row in self.rows] or [True])
        return sound.repeat(self.count // len(sound))


def refuse_count(count: int) -> None:
    if not 0 < count <= MAX_DESIGNS:
        raise InputError(error("studies.design_count", count=count, limit=MAX_DESIGNS))


def _column(key: str, values: Iterable[Any]) -> Values:
    def cell(value: Any) -> float | str:
        return str(value) if key == NAME or isinstance(value, str) else math.nan if value is None else float(value)

    cells = [cell(value) for value in values]
    return numpy.array(cells, dtype=object if any(isinstance(own, str) for own in cells) else float)


def _crossed(first: Designs, key: str, values: Values) -> Designs:
    columns = {name: column.repeat(len(values)) for name, column in first.columns.items()}
    return Designs(
        {**columns, key: numpy.tile(values, first.count)}, first.count * len(values), first.rows, first.folder
    )


def of_rows(rows: Sequence[ShipRow], folder: Path | None = None) -> Designs:
    keys = dict.fromkeys(key for row in (max(rows, key=lambda row: len(row.values)), *rows) for key in row.values)
    columns = {key: _column("", (row.values.get(key) for row in rows)) for key in keys}
    return Designs(columns, len(rows), rows, folder or Path())


def _listed(designs: Any) -> Designs:
    if isinstance(designs, str | os.PathLike):
        return of_rows(read_ship_table(designs, lambda key: "." in key).rows, Path(designs).parent)
    if not hasattr(designs, "columns"):
        records = list(itertools.islice(designs, MAX_DESIGNS + 1))
        refuse_count(len(records))
        rows = [{canonical(str(key)): value for key, value in record.items()} for record in records]
        keys = dict.fromkeys(key for row in rows for key in row)
        return Designs(
            {key: _column(key, (row.get(key, "" if key == NAME else None) for row in rows)) for key in keys}, len(rows)
        )
    columns = {canonical(str(key)): values for key, values in designs.to_dict("list").items()}
    return Designs({key: _column(key, values) for key, values in columns.items()}, len(designs))


def designs_of(vary: Mapping[str, Iterable[float | str]] | None, listed: Any = None) -> Designs:
    """Each listed design with every combination of `vary`, whose last symbol changes fastest."""
    axes = {name: list(itertools.islice(values, MAX_DESIGNS + 1)) for name, values in (vary or {}).items()}
    if len({name.lower() for name in axes}) < len(axes):
        raise InputError(error("studies.repeated_symbol", names=excerpt(", ".join(axes))))
    designs = Designs({}, 1) if listed is None else _listed(listed)
    refuse_count(designs.count * math.prod(map(len, axes.values())) if axes or listed is not None else 0)
    for name, values in axes.items():
        designs = _crossed(designs, canonical(name), _column(canonical(name), values))
    return designs
