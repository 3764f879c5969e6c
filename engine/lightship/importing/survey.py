"""All that can be understood of someone's file: its tables, what adds up to what, and which sum is the lightship."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lightship.basics.files import StrPath
from lightship.basics.findings import Finding, InputError, concerning, error, note
from lightship.basics.spelling import excerpt, fold, suggestion
from lightship.core.mass import Mass
from lightship.importing.choice.candidates import Evidence
from lightship.importing.choice.choosing import Choice, choose
from lightship.importing.choice.conditions import Loads, find_loads
from lightship.importing.choice.counting import Counted
from lightship.importing.formats.document import placed, unread_parts
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.opening import read_grids
from lightship.importing.rereading import reread
from lightship.importing.sums.adding import totals_that_hold
from lightship.importing.sums.links import Links
from lightship.importing.sums.references import Disagreement, link_references
from lightship.importing.sums.relating import relate
from lightship.importing.sums.statements import read_statements
from lightship.importing.sums.tally import Structure
from lightship.importing.tables.answers import Datum, Place
from lightship.importing.tables.areas import Curve
from lightship.importing.tables.finding import find_tables
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import Options
from lightship.importing.tables.particulars import Given
from lightship.language import translations
from lightship.methods.ship_types import SHIP_TYPES, ShipType


@dataclass(frozen=True)
class Survey:
    name: str
    links: Links
    structures: dict[Table, Structure]  # of every table, even one that the user has left out
    curves: list[Curve]
    particulars: dict[str, Given]
    choice: Choice
    loads: Loads
    disagreements: list[Disagreement]
    findings: list[Finding]  # on the file as a whole

    @property
    def tables(self) -> list[Table]:
        return list(self.links.structures)

    @cached_property
    def numbers(self) -> dict[Table, int]:
        return {table: number for number, table in enumerate(self.structures, 1)}

    @property
    def symbols(self) -> dict[str, float]:
        return _figures(self.particulars)

    @property
    def ship_type(self) -> ShipType | None:
        named = self.particulars.get("ship_type")
        return SHIP_TYPES[str(named.value)] if named else None

    @property
    def items(self) -> list[Counted]:
        return self.choice.chosen.count.items if self.choice.chosen else []

    @cached_property
    def counted(self) -> set[Line]:
        """The items of the lightship and of the deadweight listed."""
        return {item.line for item in (*self.items, *self.loads.listed)}

    @cached_property
    def carried(self) -> set[Line]:
        """The rows that are deadweight, whether listed or not."""
        return {*(self.loads.rows - {item.line for item in self.items}), *(item.line for item in self.loads.listed)}

    def role(self, table: Table) -> str:
        """Whether it counts in the ``lightship`` or the ``deadweight``, or is ``left_out``."""
        items = self.structures[table].items
        kinds = {line in self.carried for line in items if line in self.counted}
        is_condition = True in kinds and sum(line not in self.carried for line in items) == 1
        if False in kinds and not is_condition:
            return "lightship"
        return "deadweight" if kinds or table in self.loads.names else "left_out"

    @cached_property
    def lightship(self) -> Mass | None:
        """With its margins. An LCG that needs an unknown Lpp is None."""
        mass = self.choice.chosen.mass if self.choice.chosen else None
        return Mass(mass.weight, None, mass.tcg, mass.vcg) if mass and "Lpp" in self.lacking else mass

    @property
    def origins(self) -> set[Datum]:
        """From where the lightship's LCGs are measured."""
        return {item.places["lcg"][0].origin for item in self.items if "lcg" in item.places}

    @property
    def lacking(self) -> list[str]:
        """The particulars without which x cannot be placed."""
        in_frames = any(own.code == "missing_length" for table in self.tables for own in table.doubts)
        return ["Lpp"] * bool(self.origins - {"ap"} and not self.symbols.get("Lpp")) + ["frame_spacing"] * in_frames


def survey_file(path: StrPath, options: Options) -> Survey:
    """Raises InputError if the file cannot be read, or has no weights."""
    with concerning(path):
        return survey_grids(read_grids(path), options, Path(path).name)


def survey_grids(grids: list[Grid], options: Options, name: str = "") -> Survey:
    findings: list[Finding] = []
    for place in (*(own.place for own in options.marked), *(place for place, _ in (*options.rows, *options.changes))):
        _require_one_sheet(place, grids)
    found = find_tables(grids, _wanted(grids, options, findings), options, totals_that_hold)
    symbols, first = _figures(found.particulars), relate(found.pages, found.tables)
    tables = reread(first, symbols, options)
    every = first if tables == found.tables else relate(found.pages, tables)
    links = relate(found.pages, _asked_for(tables, options)) if options.tables else every
    read_statements(links)
    disagreements = link_references(links)
    evidence = Evidence(links, symbols.get("Lpp", 0.0), found.has_other_figures() and not options.area)
    choice = choose(evidence, tables, options)
    findings += found.findings + found.unread() + unread_parts(grids, has_weights=bool(choice.chosen))
    if not tables and not found.curves and not choice.chosen:
        raise InputError(placed([error("importing.no_table"), *findings], grids))
    loads, structures = find_loads(evidence, choice.chosen), every.structures | links.structures
    return Survey(name, links, structures, found.curves, found.particulars, choice, loads, disagreements, findings)


def _figures(particulars: dict[str, Given]) -> dict[str, float]:
    return {name: entry.value for name, entry in particulars.items() if isinstance(entry.value, float)}


def _asked_for(tables: list[Table], options: Options) -> list[Table]:
    """The tables that the user has chosen."""
    chosen: set[Table] = set()
    for own in options.tables:
        if isinstance(own, Place):
            found = [table for table in tables if any(line.lies_in(own) for line in table.lines)]
            fault = error("importing.no_table__marked", str(own))
        else:
            found = tables[own - 1 : own] if own > 0 else []
            fault = error("importing.bad_option__table", number=own, count=len(tables))
        if not found:
            raise InputError(fault)
        chosen.update(found)
    return [table for table in tables if table in chosen]


def _require_one_sheet(place: Place, grids: list[Grid]) -> None:
    """An answer that names no sheet would else be taken for all of them."""
    names = [grid.name for grid in grids if grid.values and not grid.hidden]
    if sum(place.meets(name, place.area) for name in names) != 1:
        raise InputError(
            error("importing.bad_option__which_sheet", text=str(place), names=excerpt(", ".join(names), 300))
        )


def _wanted(grids: list[Grid], options: Options, findings: list[Finding]) -> list[Grid]:
    names = [grid.name for grid in grids]
    if options.sheet is not None:
        chosen = [grid for grid in grids if fold(grid.name) == fold(options.sheet)]
        if not chosen:
            values = {"name": excerpt(options.sheet), "hint": suggestion(options.sheet, names)}
            raise InputError(error("importing.bad_option__sheet", names=excerpt(", ".join(names), 300), **values))
        return chosen
    if any(grid.values.get((2, 1)) in translations("sheets.owned") for grid in grids):
        raise InputError(error("importing.already_ours"))
    for grid in grids:
        if grid.hidden and grid.values:
            findings.append(note("importing.unread_cells__hidden", grid.address(1, 1), name=grid.name))
    return [grid for grid in grids if not grid.hidden]
