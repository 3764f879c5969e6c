"""Typed figures that stay as they are while the dimensions that they depend on are varied."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.basics.findings import Finding, InputError, warning
from lightship.basics.spelling import excerpt
from lightship.methods import CATALOGUE
from lightship.methods.catalogue import known_as
from lightship.methods.local_text import shown_symbol
from lightship.methods.variables import MAIN_PARTICULARS
from lightship.ship.model import Ship
from lightship.ship.plan import Plan

_FORM = ("Lpp", "B", "T", "D", "Cb")
_SCALE_OF_CENTRES = {"lcg": "Lpp", "vcg": "D"}


def left_behind(ship: Ship, keys: list[str]) -> list[Finding]:
    """Also raises InputError for the workbook's own faults, which no design would mend."""
    on_ship = {row.name.lower(): row.symbol for row in ship.particulars}
    varied = {on_ship.get(key.lower()) or known_as(key) for key in keys}
    loops = [] if ship.spreadsheet and ship.spreadsheet.iterates else Plan(ship).circular_references()
    if problems := [finding for finding in ship.findings + loops if finding.severity == "error"]:
        raise InputError(problems)
    return [
        *typed_symbols(ship, varied),
        *_typed_curve(ship, varied),
        *_typed_centres(ship, varied),
        *_placeholders(ship),
    ]


def _placeholders(ship: Ship) -> Iterator[Finding]:
    if rows := [row for row in ship.particulars if row.symbol in MAIN_PARTICULARS and row.assumed]:
        names = ", ".join(shown_symbol(row.symbol, row.name) for row in rows)
        yield warning("input.placeholder_particulars", rows[0]["value"].cell, names=names)


def typed_symbols(ship: Ship, varied: set[str]) -> Iterator[Finding]:
    for row in ship.particulars:
        method = CATALOGUE.get("block_displacement" if row.symbol == "displacement" else row.symbol)
        if method and row.symbol not in varied and row["value"].kind == "number":
            causes = [name for name in (*method.accepted_inputs, "demihull_beam") if name in varied]
            if causes and (causes != ["demihull_beam"] or row.symbol == "displacement"):
                twin_hull = row.symbol == "displacement" and ship.has("demihull_beam")
                typed = f"{method.name}(B=2*demihull_beam)" if twin_hull else method.name
                values = {"name": row.symbol, "varied": ", ".join(causes), "method": typed}
                yield warning("studies.left_behind", row["value"].cell, **values)


def _typed_curve(ship: Ship, varied: set[str]) -> Iterator[Finding]:
    causes = [name for name in _FORM if name in varied]
    used = any(entry.kind == "section_areas" for entry in ship.entries)
    # The beam, draught and depth scale the areas, which leaves their centroid where it was.
    if used and {"Lpp", "Cb"} & varied and all(row["x"].kind == "number" for row in ship.stations):
        yield warning("studies.left_behind__areas", ship.stations[0].cell, varied=", ".join(causes))


def _typed_centres(ship: Ship, varied: set[str]) -> Iterator[Finding]:
    for axis, dimension in _SCALE_OF_CENTRES.items():
        typed = [row for row in ship.items if row[axis].kind == "number" and row[axis].text != "0"]
        if dimension in varied and typed:
            names = excerpt(", ".join(row.name for row in typed), 120)
            values = {"count": len(typed), "axis": axis.upper(), "varied": dimension, "names": names}
            yield warning("studies.left_behind__centres", typed[0][axis].cell, **values)
