"""Cells that are empty, or hold the wrong kind of thing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from lightship.basics.findings import Effect, Finding, error, note, warning
from lightship.basics.spelling import excerpt
from lightship.importing.audit.totals import TotalAudit
from lightship.importing.choice.candidates import Candidate
from lightship.importing.choice.counting import Counted
from lightship.importing.survey import Survey
from lightship.importing.tables.figures import Figure, is_a_unit
from lightship.importing.tables.headings import LENGTHS, MOMENTS
from lightship.importing.tables.model import Line, Table
from lightship.language import say
from lightship.xlsx.addresses import Area, a1
from lightship.xlsx.tokens import joined, moved, tokenize

_MOST_LISTED = 12
_FORMULAS_SAMPLED = 500


def _listed(table: Table, figures: list[Figure]) -> str:
    return ", ".join(a1(*table.page.cell(*figure.at)[1:]) for figure in figures[:_MOST_LISTED]) + "…" * (
        len(figures) > _MOST_LISTED
    )


def numbers_as_text(table: Table, items: list[Line], skipped: dict[Line, tuple[str, Effect]]) -> Iterator[Finding]:
    """One finding for each column. It is an error only where a total has skipped the text."""
    for role in table.columns:
        own = [line for line in items if role in line.figures and (role not in line.derived or role == "qty")]
        texts = [line for line in own if line.figures[role].text]
        if not texts:
            continue
        lost = [line for line in texts if role == "weight" and line in skipped]
        figure = (lost or texts)[0].figures[role]
        cell, cells = table.page.address(*figure.at), _listed(table, [line.figures[role] for line in texts])
        values = {"text": excerpt(figure.text), "value": figure.value / figure.scale, "cells": cells}
        if lost:
            total, change = skipped[lost[0]]
            finding = error("checks.number_as_text__skipped", cell, total=total, effect=change, **values)
        else:
            by_design = len(texts) == len(own) > 1 and all(line.figures[role].unit for line in texts)
            finding = (note if by_design else warning)("checks.number_as_text", cell, **values)
        others = [line.figures[role] for line in texts if line.figures[role] is not figure][: _MOST_LISTED - 1]
        yield replace(finding, likewise=tuple(_also_text(table, other, finding) for other in others))


def _also_text(table: Table, figure: Figure, first: Finding) -> Finding:
    message = say("checks.number_as_text__also", text=excerpt(figure.text), value=figure.value / figure.scale)
    return replace(first, cell=table.page.address(*figure.at), message=message)


def missing_centres(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    items, diluting, loads = survey.items + survey.loads.listed, totals.diluting, survey.carried
    tables: dict[tuple[Table | None, bool], list[Counted]] = defaultdict(list)
    for item in (item for item in items if item.line.weight):
        tables[item.line.table, item.line in loads].append(item)
    for (table, are_loads), own in tables.items():
        absent = [axis for axis in ("lcg", "vcg") if not any(axis in item.places for item in own)]
        if absent and (are_loads or chosen.is_itemised):
            values = {
                "axes": ", ".join(say(f"layout.{axis}") for axis in absent),
                "weight": sum(i.line.weight for i in own),
            }
            remark, ending = (note, "loads") if are_loads else (warning, "table")
            yield remark(
                f"checks.missing_centre__{ending}", table.place if table else own[0].line.cell("weight"), **values
            )
        for item in own:
            line, columns = item.line, table.columns if table else {}
            if axes := [axis for axis in ("lcg", "vcg") if axis not in (*absent, *item.places, *line.unread)]:
                column = columns.get(axes[0]) or columns.get(f"{axes[0]}_moment") or line.column
                named = {"name": excerpt(line.name), "axes": ", ".join(axes).upper(), "weight": line.weight}
                key = "checks.missing_centre__diluting" if line in diluting else "estimate.missing_centre"
                yield (error if line in diluting else warning)(key, line.page.address(line.row, column), **named)


def empty_references(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    """A weight worked out from an empty cell of another row, as when a formula with no $ is filled down."""
    for line in (item.line for item in survey.items if item.line.table and not item.line.page.turned):
        grid, own = line.page.grid, [line.figures["weight"].at]
        for at in own:  # it grows by the cells of this row that the weight is worked out from
            formula = grid.formulas.get(at, "")
            tokens = (token for token in tokenize(formula) if token.kind == "range" and not token.prefix)
            read = [Area.parse(token.text)[:2] for token in tokens if not {":", "$"} & set(token.text)]
            own += [cell for cell in dict.fromkeys(read) if cell[0] == line.row and cell not in own]
            empty = [
                cell for cell in read if cell[0] != line.row and not (cell in grid.values or cell in grid.formulas)
            ]
            if empty and {"*", "/"} & set(formula):
                values = {"name": excerpt(line.name), "formula": a1(*at), "where": a1(*empty[0])}
                yield warning("checks.not_a_number__empty", line.cell("weight"), **values)
                break


def origin_without_a_length(chosen: Candidate, survey: Survey, totals: TotalAudit) -> Iterator[Finding]:
    table = next((table for table in chosen.tables if table.origin != "ap"), None)
    if table and "Lpp" in survey.lacking:
        yield warning("importing.missing_length", table.place, origin=say(f"importing.origin_{table.origin}"))


def unread_figures(table: Table, survey: Survey) -> Iterator[Finding]:
    for line in survey.structures[table].items:
        for at, text in (
            own for role, own in line.unread.items() if role in (*LENGTHS, "qty") and not is_a_unit(own[1])
        ):
            values = {"name": excerpt(line.name), "text": excerpt(text)}
            yield warning("importing.not_a_number__centre", line.page.address(*at), **values)


def _pattern(figure: Figure) -> str:
    """The formula as it would be in row 1, if it works on its own row."""
    row, tokens = figure.at[0], tokenize(figure.formula)
    own_row = any(
        token.kind == "table" or (token.kind == "range" and not token.prefix and Area.parse(token.text).top == row)
        for token in tokens
    )
    return joined(moved(tokens, 1 - row, 0)) if own_row else ""


def typed_over_formulas(table: Table, items: list[Line], loads: set[Line]) -> dict[str, Finding]:
    """By cell, each typed number in a column where nearly every other item has one and the same formula."""
    found = {}
    for role in () if table.page.turned else ("weight", *MOMENTS):
        lines = [line for line in items if role in line.figures and role not in line.derived]
        formulas = [line.figures[role] for line in lines if line.figures[role].formula]
        kinds = {line in loads for line in lines if line.figures[role].formula}
        typed = [line for line in lines if not line.figures[role].formula and (line in loads) in kinds]
        if not typed or len(formulas) < max(2, 2 * len(typed)):
            continue
        pattern, count = Counter(map(_pattern, formulas[:_FORMULAS_SAMPLED])).most_common(1)[0]
        if not pattern or count < max(2, 0.75 * len(formulas[:_FORMULAS_SAMPLED])):
            continue
        for line in typed:
            if role == "weight" and "unit_weight" in table.columns and "unit_weight" not in line.figures:
                continue  # nothing to multiply
            figure, formula = line.figures[role], joined(moved(tokenize(pattern), line.row - 1, 0))
            values = {"value": figure.value / figure.scale, "formula": excerpt(formula)}
            found[line.cell(role)] = warning("checks.typed_over_formula", line.cell(role), **values)
    return found
