"""From a survey to the content of a workbook of ours."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import count
from math import prod

from lightship.basics.findings import Finding, InputError, error, warning
from lightship.basics.spelling import excerpt, fold
from lightship.checks.envelope import DATUMS, Envelope
from lightship.checks.ship import OWN_TOTAL
from lightship.core.mass import total
from lightship.importing.choice.counting import Counted, StatedCentre, shifts_of
from lightship.importing.pointers import Pointers
from lightship.importing.sums.tally import Tally
from lightship.importing.survey import Survey
from lightship.importing.tables.answers import Datum
from lightship.importing.tables.areas import usable_curve
from lightship.importing.tables.model import Line, Table
from lightship.importing.tables.origins import from_aft
from lightship.language import say
from lightship.ship.validation import FULLEST
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import group_named, label_of
from lightship.workbook.building.draft import Assumed, Draft, DraftRow
from lightship.workbook.reading.items import MAX_GROUPS
from lightship.workbook.reading.small_sheets import whole_ship_names
from lightship.xlsx.book import Book

_ALWAYS_LISTED = ("ship_type", "Lpp", "B", "T", "D", "Cb")
_UNNAMED_SHEET = re.compile(r"(?i)(sheet|hoja|folla|folha|planilha)\s*\d*")
_TOTAL_WORD = re.compile(r"(?i)\b(sub\s?)?(total(es|s)?|suma?)\b")
_SAME_PLACE = 0.005  # m


class Drafter:
    """For the user's `own` workbook, each figure is a formula that points at its cell there."""

    def __init__(self, survey: Survey, told_origin: Datum | None = None, own: Book | None = None):
        self.survey, self.told_origin, self.pointers = survey, told_origin, Pointers(own)
        self.length = survey.symbols.get("Lpp")
        self.findings: list[Finding] = []
        self._starts: dict[float, Line] = {}  # the origins that no Lpp places, each with a row that uses it
        self.groups = self._groups(survey.items) | self._groups(survey.loads.listed)

    def draft(self, findings: list[Finding]) -> Draft:
        """A file with nothing to put in a workbook is refused, with the `findings` on it."""
        survey = self.survey
        points = usable_curve(survey.curves, survey.symbols, self.told_origin, self.findings)
        if not (survey.items or points or survey.loads.listed):
            raise InputError([error("importing.no_table__weights"), *self.findings, *findings])
        margins = self._margins()
        hull: DraftRow = {"name": say("items.steel"), "lcg": "section_areas" if points else None, "symbol": "hull"}
        items = [self._item(item) for item in survey.items] or [hull]
        deadweight = self._deadweight()
        return Draft(
            title=survey.name,
            remarks={"items": say("importing.items_remark", name=survey.name)} if survey.items else {},
            ship=self._ship(),
            items=items,
            deadweight=deadweight,
            conditions=list(survey.loads.conditions),
            areas=[{"x": x, "area": area} for x, area in points],
            margins=margins,
        )

    def _ship(self) -> list[DraftRow]:
        given = self.survey.particulars
        rows: list[DraftRow] = [
            {"name": name, "value": self.pointers.particular(given[name]) if name in given else None}
            for name in dict.fromkeys((*_ALWAYS_LISTED, *given))
        ]
        rows = [row for row in rows if self.pointers.is_free(str(row["name"]), row["value"])]
        chosen = self.survey.choice.chosen
        for line in [tally.line for tally in chosen.witnesses if tally.line][:1] if chosen else ():
            if pointer := self.pointers.total(line):
                rows.append(
                    {"name": OWN_TOTAL, "value": pointer, "unit": "t", "description": say("importing.own_total")}
                )
        self.findings += self.pointers.findings()
        for start in sorted(self._starts):
            name = _origin_symbol(start)
            rows.append({"name": name, "value": Assumed(0.0), "unit": "m", "description": say(f"importing.{name}")})
        for line in list(self._starts.values())[:1]:
            origin = say(f"importing.origin_{line.origin}")
            self.findings.append(
                warning("importing.missing_length", line.table.place if line.table else "", origin=origin)
            )
        return rows

    def _groups(self, items: list[Counted]) -> dict[Counted, str]:
        tables = {item.line.table for item in items}
        captions = {
            table: _caption(table, len(tables) == 1 and items is self.survey.items) for table in tables if table
        }
        summaries = {t for t in captions if len({group_named(line.name) for line in t.lines[:30]} - {""}) > 1}
        groups = {}
        for item in items:
            line = item.line
            caption = captions.get(line.table, "") if line.table else ""
            own = line.group or (
                "" if len(tables) > 1 and caption and line not in self.survey.carried else line.section
            )
            alone = group_named(line.name) and (line.table in summaries or not line.table)
            named = say(f"items.{group_named(line.name).replace('steel', 'structure')}") if alone else ""
            groups[item] = excerpt(
                own or named or (item.under if line.table and item.under and not group_named(caption) else caption)
            )
        if len(set(groups.values())) > MAX_GROUPS // 2:
            return {item: excerpt(captions.get(item.line.table, "") if item.line.table else "") for item in items}
        return groups

    def _item(self, item: Counted) -> DraftRow:
        line = item.line
        notes = [say("importing.from_cell", cell=line.cell("weight")), line.note]
        name = line.name
        if label_of(name) in ("total", "subtotal") or (label_of(name) == "named_total" and group_named(name)):
            notes.append(name)
            name = " ".join(_TOTAL_WORD.sub("", name).split()).strip(" :-") or line.cell("weight")
        row: DraftRow = {"name": name or line.cell("weight"), "group": self.groups.get(item, "")}
        row |= self.pointers.weight(line, item.factor)
        row |= {axis: self.pointers.centre(axis, item.places[axis]) for axis in ("tcg", "vcg") if axis in item.places}
        lent = {place[0].page.address(*place[1].at) for place in item.places.values() if place[0] is not line}
        notes += [say("importing.centre_from", cells=", ".join(sorted(lent)))] if lent else []
        along: dict[str, StatedCentre] = {
            key: (line, line.figures[key]) for key in ("aft", "fwd") if key in line.figures
        }
        hull = Envelope.of(self.survey.symbols, line.origin)
        if not all(hull.holds(end, figure.value) for end, (_, figure) in along.items()):
            notes.append(say("importing.ends_dropped"))
            along = {}
        if len(along) == 2 and (along["fwd"][1].value - along["aft"][1].value) * DATUMS[line.origin][1] < 0:
            along = {"aft": along["fwd"], "fwd": along["aft"]}
        along |= {"lcg": item.places["lcg"]} if "lcg" in item.places else {}
        row |= {key: self._x(key, place) for key, place in along.items()}
        return row | {"note": " ".join(filter(None, notes))}

    def _x(self, key: str, place: StatedCentre) -> float | str:
        line, figure = place
        (start, direction), pointer = DATUMS[line.origin], self.pointers.centre(key, place)
        if start and not self.length:
            self._starts.setdefault(start, line)
        if not isinstance(pointer, str) and (self.length or not start):
            return round(from_aft(figure.value, line.origin, self.length or 0.0), 10)
        if not isinstance(pointer, str):
            return f"={_origin_symbol(start)}{figure.value * direction:+.12g}"
        length = self.pointers.length(self.survey.particulars["Lpp"]) if self.length else ""
        origin = length + "/2" * (start < 1) if length else _origin_symbol(start)
        return f"={origin}{'+' if direction > 0 else '-'}{pointer[1:]}" if start else pointer

    def _deadweight(self) -> list[DraftRow]:
        """Our sheet gives a condition as a percentage of each load, so a load in another place needs its own row."""
        loads, length = self.survey.loads, self.length or 0.0
        rows = {item: self._item(item) for item in loads.listed}
        self.findings += [
            warning("importing.margin_left_out", m.margin.line.cell())
            for i in loads.listed
            for m in i.margins
            if m.margin
        ]
        absent: DraftRow = dict.fromkeys(loads.conditions, 0.0)
        extra: list[DraftRow] = []
        for name, aboard in loads.conditions.items():
            unmatched, free = [], dict(rows)
            for row in rows.values():
                row[name] = 0.0
            for item in aboard:
                twin = next((other for other in free if _is_same_load(item, other, length)), None)
                if twin:
                    free.pop(twin)[name] = self.pointers.share(item.line, twin.line)
                elif item.line.weight:
                    unmatched.append(item)
            extra += [self._item(item) | absent | {"group": name, name: 100.0} for item in unmatched]
            if unmatched:
                mass = total(item.mass(length) for item in unmatched).to_dict() | {"factor": -1.0}
                extra.append(absent | mass | {"name": say("importing.not_listed", name=name), "group": name})
        return [*rows.values(), *extra]

    def _margins(self) -> list[DraftRow]:
        """Each margin goes on the lightship if it covers all of it, and else on groups that are just its items."""
        items = self.survey.items
        whole = [
            margin for margin in (items[0].margins if items else ()) if all(margin in item.margins for item in items)
        ]
        kinds: dict[tuple[str, tuple[Tally, ...]], list[Counted]] = defaultdict(list)
        for item in items:
            kinds[fold(self.groups[item]), tuple(m for m in item.margins if m not in whole)].append(item)
        rows, taken = [], set(whole_ship_names())
        for (_, margins), own in kinds.items() if any(margins for _, margins in kinds) else ():
            base = self.groups[own[0]] or say("layout.no_group")
            name = next(name for n in count(1) if fold(name := base if n == 1 else f"{base} {n}") not in taken)
            taken.add(fold(name))
            self.groups |= dict.fromkeys(own, name)
            rows += [self._margin(name, list(margins))] if margins else []
        return rows + ([self._margin(say("layout.lightship"), whole)] if whole else [])

    def _margin(self, name: str, tallies: list[Tally]) -> DraftRow:
        margins = [tally.margin for tally in tallies if tally.margin]
        percent = round(100 * prod(1 + margin.percent / 100 for margin in margins) - 100, 9)
        lcg, vcg = (sum(shifts) for shifts in zip(*map(shifts_of, margins), strict=True))
        return {"name": name, "percent": self.pointers.percent(tallies, percent), "lcg_shift": lcg, "vcg_shift": vcg}


def _is_same_load(item: Counted, listed: Counted, length: float) -> bool:
    if item is listed:
        return True
    own, other = item.mass(length), listed.mass(length)
    pairs = ((own.lcg, other.lcg), (own.tcg, other.tcg), (own.vcg, other.vcg))
    in_place = all(a == b or (a is not None and b is not None and abs(a - b) <= _SAME_PLACE) for a, b in pairs)
    fits = other.weight > 0 and 0 <= 100 * own.weight / other.weight <= FULLEST
    return fits and in_place and fold(item.line.name) == fold(listed.line.name)


def _origin_symbol(start: float) -> str:
    return "x_midships" if start < 1 else "x_fp"


def _caption(table: Table, is_the_lightship: bool) -> str:
    sheet = "" if _UNNAMED_SHEET.fullmatch(table.page.name) else table.page.title
    if group_named(sheet) and not group_named(table.title) and len(table.title) > 25:
        return sheet
    if is_the_lightship:
        return next((text for text in (table.title, sheet) if group_named(text)), "")
    return (table.title or sheet) if not mentions(table.title, "row.summary") else table.title
