"""What confirms the lightship that was read; or, if nothing does, what else it could be."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.importing.audit.folding import QUESTIONS
from lightship.importing.audit.questions import Arithmetic
from lightship.importing.audit.uncorrected import uncorrected_in
from lightship.importing.choice.candidates import Candidate
from lightship.importing.choice.counting import centre_of
from lightship.importing.sums.tally import Tally
from lightship.importing.survey import Survey
from lightship.importing.tables.headings import MOMENTS
from lightship.importing.tables.model import Table
from lightship.importing.tables.origins import from_aft
from lightship.language import say

_MOST_LISTED = 6
_SAME_CENTRE = {"lcg": 0.11, "vcg": 0.06}  # m; enough for figures printed to a tenth
_UNSURE_OF_A_REPORT = ("unread_picture", "unclear_columns", "recognised_text")


@dataclass(frozen=True)
class Confirmation:
    confirmed: bool = False
    message: str = ""
    cell: str = ""  # of the file's own figure
    stated: float | None = None
    stated_centres: dict[str, float] = field(default_factory=dict)  # beside it, with x from the aft perpendicular
    doubt: str = ""  # why it is not confirmed, where the user can settle that
    told: bool = False  # the user chose it
    candidates: list[dict[str, Any]] = field(default_factory=list)  # the one that was read comes first
    findings: list[Finding] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("confirmed", "message", "cell", "stated", "candidates")}


def without_lightship(survey: Survey) -> Confirmation:
    listed = [_described(own, survey) for own in survey.choice.others[:_MOST_LISTED]]
    key = "only_deadweight" if survey.loads.listed else "only_areas" if not survey.tables else "no_lightship"
    finding = warning(f"importing.{key}", survey.tables[0].place if survey.tables else "")
    finding = replace(finding, flags=say("flags.candidates", options=_options(listed))) if listed else finding
    return Confirmation(message=say("importing.reading_none"), candidates=listed, findings=[finding])


def confirm(survey: Survey, sums: Arithmetic, question: str) -> Confirmation:
    chosen, choice = sums.chosen, survey.choice
    result = Confirmation(told=choice.told or choice.is_amended, candidates=[_described(chosen, survey)])
    for own in chosen.totals[:1]:
        cell = own.line.cell("weight") if own.line else ""
        result = replace(result, cell=cell, stated=own.shown, stated_centres=_stated_centres(own, survey))
    if why := question or ("" if choice.told or chosen.unamended else sums.question):
        return _asking(result, why, chosen, survey, is_of_the_reading=bool(question))
    values = {"cell": result.cell, "stated": result.stated or 0.0}
    if chosen.only_group and not choice.told:
        group = say(f"items.{chosen.only_group.replace('steel', 'structure')}")
        finding = warning("importing.partial_lightship", chosen.place, weight=chosen.weight, group=group)
        return replace(result, message=say("importing.reading_partial"), findings=[finding])
    if not (chosen.totals and chosen.is_itemised):
        kind = "stated" if chosen.totals else "told" if result.told else "plain"
        return replace(result, message=say(f"importing.reading_{kind}", **values))
    if sums.differs and (chosen.unamended or not (sums.slips and all(sums.slips))):
        return replace(result, message=say("importing.reading_differs", **values))
    said = [say("importing.reading_corrected" if sums.differs else "importing.reading_agrees", **values)]
    if lack := _lack(chosen, survey, sums.findings):
        said.append(say("importing.reading_lacks", why=say(f"importing.lacks_{lack}")))
    return replace(result, confirmed=not lack, message=" ".join(said))


def _lack(chosen: Candidate, survey: Survey, findings: list[Finding]) -> str:
    """What keeps a total that agrees from confirming the lightship, as the end of a message's key."""
    doubts = {doubt.code for table in chosen.tables for doubt in table.doubts}
    is_unplaced = not survey.lightship or None in (survey.lightship.lcg, survey.lightship.vcg)
    has_unit = any(own.line and own.line.figures["weight"].unit for own in chosen.totals)
    lacks = {
        "columns": any(table.guessed for table in chosen.tables) or not doubts.isdisjoint(QUESTIONS),
        "centres": is_unplaced and ("unread_cells" in doubts or bool(survey.lacking)),
        "own_centre": _differs_in_a_centre(chosen, survey) and all(own.severity == "note" for own in findings),
        "unit": "kg_for_t" in doubts or not (has_unit or all(map(_names_its_unit, chosen.tables))),
        "name": not (chosen.spans_the_ship or survey.choice.told),
        "report": any(own.code in _UNSURE_OF_A_REPORT and own.severity != "note" for own in survey.findings),
        "slips": bool(uncorrected_in(chosen, findings)),
    }
    return next((key for key, is_lacking in lacks.items() if is_lacking), "")


def _names_its_unit(table: Table) -> bool:
    """Over its weights, or in that of its moments."""
    return table.unit_stated or any(table.layout.headings[n].unit for n in table.layout.having(*MOMENTS))


def _differs_in_a_centre(chosen: Candidate, survey: Survey) -> bool:
    """Whether no cell that calls itself the lightship has our centre, though one has a centre."""
    stated = [_stated_centres(own, survey) for own in chosen.names or chosen.totals]
    for axis, room in _SAME_CENTRE.items():
        ours, theirs = getattr(survey.lightship, axis), [own[axis] for own in stated if axis in own]
        if ours is not None and theirs and min(abs(ours - own) for own in theirs) > room:
            return True
    return False


def _asking(result: Confirmation, why: str, chosen: Candidate, survey: Survey, is_of_the_reading: bool) -> Confirmation:
    others = survey.choice.rivals or (survey.choice.others if is_of_the_reading else [])
    if chosen.tally.margin and not chosen.totals:
        others = [*filter(None, map(chosen.file.candidate, chosen.names[:1])), *others]
    listed = [_described(own, survey) for own in (chosen, *others)[:_MOST_LISTED]]
    flags = say("flags.candidates" if others else "flags.only_candidate", options=_options(listed))
    finding = replace(warning("importing.unconfirmed_lightship", chosen.place, why=why), flags=flags)
    message, doubt = say("importing.reading_unconfirmed"), say("importing.doubt", why=why)
    return replace(result, message=message, doubt=doubt, candidates=listed, findings=[finding])


def _stated_centres(total: Tally, survey: Survey) -> dict[str, float]:
    """An LCG is left out unless it is plain where it is measured from."""
    places = {axis: own for axis in ("lcg", "vcg") if (own := centre_of(total, axis)) and axis not in own[0].derived}
    centres, length = {axis: figure.value for axis, (_, figure) in places.items()}, survey.symbols.get("Lpp")
    if (lcg := centres.pop("lcg", None)) is not None:
        origin, *others = {places["lcg"][0].origin} - {"ap"} or survey.origins or {"ap"}
        if not others and (length or origin == "ap"):
            centres["lcg"] = from_aft(lcg, origin, length or 0.0)
    return centres


def _described(own: Candidate, survey: Survey) -> dict[str, Any]:
    return {
        "weight": own.weight,
        "cell": own.place,
        "name": excerpt(own.line.name, 30),
        "flags": _flags(own.unamended or own, survey),
    }


def _flags(own: Candidate, survey: Survey) -> list[str]:
    """Its tables, if it is just those; else the cell that holds it."""
    lines = [tally.line for tally in own.reach if tally.line]
    rows = sum(line not in survey.carried for table in own.tables for line in survey.structures[table].items)
    is_just_tables = all(line.table for line in lines) and rows <= len(lines)
    if own.witnesses and not (is_just_tables and own.is_itemised and len(own.tables) == 1):
        return ["--total", own.place]
    return [word for table in own.tables for word in ("--table", str(survey.numbers[table]))]


def _options(listed: list[dict[str, Any]]) -> str:
    typed = (own | {"flags": " ".join(f'"{word}"' if "!" in word else word for word in own["flags"])} for own in listed)
    return "; ".join(say("flags.candidate", **own) for own in typed)
