"""All that can be understood of someone's file: its tables, what adds up to what, and which sum is the lightship."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from lightship.core.mass import Mass
from lightship.files import StrPath
from lightship.findings import Finding, InputError, concerning, error, note
from lightship.importing.choice.choosing import Choice, Chooser
from lightship.importing.choice.conditions import Loads, find_loads
from lightship.importing.choice.counting import Counted, ItemCounter
from lightship.importing.choice.loads import mark_loads
from lightship.importing.formats.grid import Grid
from lightship.importing.formats.opening import read_grids
from lightship.importing.sums.adding import totals_that_hold
from lightship.importing.sums.cells import Cells
from lightship.importing.sums.ledger import Structure
from lightship.importing.sums.links import Links
from lightship.importing.sums.statements import read_statements
from lightship.importing.sums.summaries import Disagreement, Summaries
from lightship.importing.sums.within_tables import add_up
from lightship.importing.tables.areas import Curve
from lightship.importing.tables.finding import Found, find_tables
from lightship.importing.tables.model import Datum, Line, Table
from lightship.importing.tables.options import Options
from lightship.importing.tables.origins import settle_origins
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import Given
from lightship.importing.tables.repairs import repair_columns, rescale_weights
from lightship.language import translations
from lightship.methods.ship_types import SHIP_TYPES, ShipType
from lightship.spelling import excerpt, fold, suggestion


@dataclass
class Survey:
    name: str
    links: Links
    curves: list[Curve]
    particulars: dict[str, Given]
    choice: Choice = field(default_factory=Choice)
    loads: Loads = field(default_factory=Loads)
    disagreements: list[Disagreement] = field(default_factory=list)
    apart: list[Line] = field(default_factory=list)  # rows under a table that are no part of it
    not_chosen: list[Table] = field(default_factory=list)  # where the user names the tables to read
    doubts: dict[Table, list[Finding]] = field(default_factory=dict)  # on how each table was read
    findings: list[Finding] = field(default_factory=list)  # on the file as a whole

    @property
    def tables(self) -> list[Table]:
        return self.links.tables

    @property
    def symbols(self) -> dict[str, float]:
        return {name: entry.value for name, entry in self.particulars.items() if isinstance(entry.value, float)}

    @property
    def ship_type(self) -> ShipType | None:
        named = self.particulars.get("ship_type")
        return SHIP_TYPES[str(named.value)] if named else None

    @property
    def items(self) -> list[Counted]:
        return self.choice.chosen.count.items if self.choice.chosen else []

    @property
    def lightship(self) -> Mass | None:
        """With its margins. An LCG that needs an unknown Lpp is None."""
        if not self.choice.chosen:
            return None
        length = self.symbols.get("Lpp")
        mass = self.choice.chosen.count.mass(length or 0.0)
        return Mass(mass.weight, None, mass.tcg, mass.vcg) if "Lpp" in self.lacking else mass

    @property
    def origins(self) -> set[Datum]:
        """From where the lightship's LCGs are measured."""
        return {item.places["lcg"][0].origin for item in self.items if "lcg" in item.places}

    @property
    def lacking(self) -> list[str]:
        """The particulars without which x cannot be placed."""
        in_frames = any(own.code == "missing_length" for table in self.tables for own in self.doubts.get(table, ()))
        return ["Lpp"] * bool(self.origins - {"ap"} and not self.symbols.get("Lpp")) + ["frame_spacing"] * in_frames


def survey_file(path: StrPath, options: Options) -> Survey:
    """Raises InputError if the file cannot be read, or has no weights."""
    with concerning(path):
        return survey_grids(read_grids(path), options, Path(path).name)


def survey_grids(grids: list[Grid], options: Options, name: str = "") -> Survey:
    findings: list[Finding] = []
    found = find_tables(grids, _wanted(grids, options, findings), options, totals_that_hold)
    links, structures = _added_up(found, options)
    survey = Survey(name, links, found.curves, found.particulars, findings=findings + found.findings)
    survey.not_chosen = [table for table in found.tables if table.number and table not in links.tables]
    survey.doubts = {table: found.doubts[table] + structures[table].findings for table in links.tables}
    survey.apart = [line for table in links.tables for line in structures[table].apart]
    length = survey.symbols.get("Lpp")
    for table, finding in settle_origins(links.tables, options.origin, length):
        survey.doubts[table].append(finding)
    summaries = Summaries(links)
    summaries.link()
    survey.disagreements = summaries.disagreements
    mark_loads(links)
    counter = ItemCounter(links, length)
    survey.choice = Chooser(links, counter, length).choose(options, found.has_other_figures())
    survey.findings += found.unread()
    if not links.tables and not survey.curves and not survey.choice.chosen:
        raise InputError([error("importing.no_table"), *survey.findings])
    for item in survey.items:
        item.line.counted, item.line.is_load = True, False
    survey.loads = find_loads(links, counter)
    for item in survey.loads.listed:
        item.line.counted = item.line.is_load = True
    for table in links.tables:
        kinds = {line.is_load for line in table.items if line.counted}
        table.role = "lightship" if False in kinds else "deadweight" if kinds or table.condition else "left_out"
        if (
            any(line.counted and line.is_load for line in table.items)
            and sum(not line.is_load for line in table.items) == 1
        ):
            table.role = "deadweight"
    return survey


def _added_up(found: Found, options: Options) -> tuple[Links, dict[Table, Structure]]:
    """Adding up shows which tables are in kg or have their columns swapped; those are put right, and all is redone."""
    structures, cells = _structures(found.pages, found.tables)
    tables = [table for table in structures if table.items]
    for number, table in enumerate(tables, 1):
        table.number = number
    if wrong := [number for number in options.tables if not 1 <= number <= len(tables)]:
        raise InputError(error("importing.bad_option__table", number=wrong[0], count=len(tables)))
    tables = [table for table in tables if not options.tables or table.number in options.tables]
    symbols = {name: given.value for name, given in found.particulars.items() if isinstance(given.value, float)}
    for attempt in range(3):
        if attempt or cells.roles or tables != list(structures):
            structures, cells = _structures(found.pages, tables)
        links = Links(structures, cells)
        links.follow_formulas()
        read_statements(links)
        if not _settle_units(links):
            repairs = {table: list(repair_columns(table, symbols, options)) for table in tables}
            for table in tables:
                found.doubts[table] += repairs[table]
            if not any(repairs.values()):
                break
        tables = list(structures)
    return links, structures


def _structures(pages: list[Page], tables: list[Table]) -> tuple[dict[Table, Structure], Cells]:
    cells = Cells(pages, tables)
    structures = add_up(tables, cells)
    for table, structure in structures.items():
        _release(table, structure)
    return structures, cells


def _release(table: Table, structure: Structure) -> None:
    """Rows within a table's columns that turn out not to be part of it are open to other readings."""
    tallies = [tally for top in (*structure.tops, *structure.asides) for tally in top.walk()]
    own = {line.row for tally in tallies for line in tally.own_lines}
    own |= {line.row for tally in structure.sums for _, _, line in tally.centres}
    layout = table.layout
    rows = [row for row in layout.rows if row not in own and table.area.top <= row <= table.area.bottom]
    table.page.released -= (
        {(row, column) for row in own for column in layout.headings} if table.page.released else set()
    )
    table.page.released |= {(row, column) for row in rows for column in layout.headings}


def _settle_units(links: Links) -> bool:
    """A formula between two tables tells the unit of the one that states none."""
    changed = False
    for line, tally, factor in links.in_other_unit:
        own, source = line.table, tally.items[0].table
        if source and not source.unit_stated and factor < 1:
            rescale_weights(source, factor)
        elif own and not own.unit_stated:
            rescale_weights(own, 1 / factor)
        else:
            continue
        changed = True
    return changed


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
