"""What was understood of a file, in words and as JSON."""

from __future__ import annotations

from typing import Any

from lightship.basics.spelling import excerpt
from lightship.core.mass import Mass
from lightship.importing.audit.confirmation import Confirmation
from lightship.importing.choice.counting import Counted
from lightship.importing.survey import Survey
from lightship.importing.tables.areas import Curve
from lightship.importing.tables.figures import LENGTH_UNITS, MASS_UNITS
from lightship.importing.tables.headings import LENGTHS, WEIGHTS
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.options import MAPPABLE
from lightship.language import figure, say

_MOST_ROWS_NAMED = 30


def mass_text(mass: Mass) -> str:
    lcg, vcg = ("-" if value is None else figure(value, ".3f") for value in (mass.lcg, mass.vcg))
    return say("importing.mass", weight=float(mass.weight), lcg=lcg, vcg=vcg)


def lightship_text(mass: Mass | None, reading: Confirmation | None) -> str:
    """The lightship that was read, and what confirms it."""
    said = [say("importing.lightship", mass=mass_text(mass))] if mass else []
    return " ".join(said + ([reading.message] if reading else []))


def _columns(table: Table) -> dict[str, str]:
    return {role: table.page.column_name(table.columns[role]) for role in MAPPABLE if role in table.columns}


def _unit(items: list[Line], role: str) -> str:
    scales = {line.figures[role].scale for line in items if role in line.figures and role not in line.derived}
    units = MASS_UNITS if role in WEIGHTS else LENGTH_UNITS if role in LENGTHS else {}
    return next((f":{unit}" for unit, scale in units.items() if scales == {scale} != {1.0}), "")


def _rows(table: Table, lines: list[Line]) -> str:
    numbers = sorted(line.row for line in lines)
    return ", ".join(map(table.page.row_name, numbers[:_MOST_ROWS_NAMED])) + "…" * (len(numbers) > _MOST_ROWS_NAMED)


def _table_lines(table: Table, survey: Survey) -> list[str]:
    structure, role, chosen = survey.structures[table], survey.role(table), survey.choice.chosen
    is_summary = role == "left_out" and chosen and table in chosen.tables
    kind = "condition" if table in survey.loads.names else "summary" if is_summary else role
    place = table.place + (f' "{excerpt(table.title)}"' if table.title else "")
    head = say("importing.table", number=survey.numbers[table], place=place, role=say(f"importing.role_{kind}"))
    weight = say("importing.items", count=len(structure.items), mass=mass_text(structure.total))
    if kind in ("left_out", "condition"):
        return [f"{head}; {weight}"]
    columns = ", ".join(f"{key}={letters}{_unit(structure.items, key)}" for key, letters in _columns(table).items())
    details = [say("importing.columns", columns=columns, origin=say(f"importing.origin_{table.origin}")), weight]
    rows = {
        "total_rows": [tally.line for tally in structure.sums if tally.line],
        "uncounted_rows": [line for line in structure.items if line not in survey.counted and not is_summary],
        "load_rows": [line for line in structure.items if line in survey.carried and role == "lightship"],
    }
    details += [say(f"importing.{key}", rows=_rows(table, lines)) for key, lines in rows.items() if lines]
    if sections := list(dict.fromkeys(line.section for line in table.lines if line.section)):
        details.append(say("importing.sections", names=excerpt("; ".join(sections), 200)))
    for margin in (tally.margin for tally in structure.sums if tally.margin):
        shifts = {axis: float(margin.shifts.get(axis, 0.0)) for axis in ("lcg", "vcg")}
        details.append(say("importing.margin", row=margin.line.row, percent=float(margin.percent), **shifts))
    for times in sorted(set(structure.times.values())):
        lines = [line for line, own in structure.times.items() if own == times]
        details.append(say("importing.multiplied_rows", times=times, rows=_rows(table, lines)))
    return [head, *(f"    {text}" for text in details)]


def _labelled(survey: Survey) -> list[Counted]:
    """The lightship's items that stand in no table."""
    return [item for item in survey.items if item.line not in survey.links.rows]


def description(survey: Survey) -> list[str]:
    lines = []
    if survey.particulars:
        given = (
            f"{name} = {entry.value if isinstance(entry.value, str) else figure(entry.value)} ({entry.cell or '--set'})"
            for name, entry in survey.particulars.items()
        )
        lines.append(say("importing.particulars", values="; ".join(given)))
    lines += [text for table in survey.tables for text in _table_lines(table, survey)]
    described = {tally.margin for table in survey.tables for tally in survey.structures[table].sums}
    for item in _labelled(survey)[:_MOST_ROWS_NAMED]:
        values = {"cell": item.line.cell("weight"), "name": excerpt(item.line.name), "weight": item.line.weight}
        lines.append(say("importing.labelled", **values))
    for margin in dict.fromkeys(tally.margin for item in survey.items for tally in item.margins):
        if margin and margin.percent and margin not in described:
            lines.append(say("importing.margin_at", cell=margin.line.cell("weight"), percent=float(margin.percent)))
    for curve in survey.curves:
        lines.append(say("importing.curve", place=curve.place, count=len(curve.points)))
    return lines


def _item_json(line: Line, factor: float, survey: Survey) -> dict[str, Any]:
    figures = {"name": line.name, "group": line.group or line.section, **line.mass.to_dict(), "factor": factor}
    return figures | {
        "cell": line.cell("weight"),
        "counted": line in survey.counted,
        "deadweight": line in survey.carried,
    }


def _table_json(table: Table, factors: dict[Line, float], survey: Survey) -> dict[str, Any]:
    structure = survey.structures[table]
    items = [_item_json(line, factors.get(line, structure.times.get(line, 1.0)), survey) for line in structure.items]
    margins = [
        {"cell": tally.margin.line.cell(), "percent": tally.margin.percent}
        | {f"{axis}_shift": tally.margin.shifts.get(axis, 0.0) for axis in ("lcg", "vcg")}
        for tally in structure.sums
        if tally.margin
    ]
    place = {
        "number": survey.numbers[table],
        "sheet": table.page.name,
        "range": table.page.range_text(table.area),
        "kind": "weights",
    }
    about = {"title": table.title, "role": survey.role(table), "origin": table.origin, "columns": _columns(table)}
    about["condition"] = survey.loads.names.get(table, "")
    return place | about | {"items": items, "total": structure.total.to_dict(), "margins": margins}


def _curve_json(curve: Curve) -> dict[str, Any]:
    points = [{"station" if curve.by_station else "x": x, "area": area} for x, area in curve.points]
    return {
        "sheet": curve.page.name,
        "range": curve.page.range_text(curve.area),
        "kind": "areas",
        "items": points,
        "total": None,
    }


def survey_json(survey: Survey) -> dict[str, Any]:
    factors = {item.line: item.factor for item in survey.items}
    return {
        "tables": [*(_table_json(table, factors, survey) for table in survey.tables), *map(_curve_json, survey.curves)],
        "labelled": [_item_json(item.line, item.factor, survey) for item in _labelled(survey)],
        "particulars": {name: entry.value for name, entry in survey.particulars.items()},
    }
