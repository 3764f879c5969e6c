"""What confirms the lightship that was read; or, if nothing does, what else it could be."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from lightship.findings import Finding, warning
from lightship.importing.audit.last_look import missed_lightship
from lightship.importing.choice.candidates import SAME_WEIGHT, Candidate
from lightship.importing.choice.counting import centre_of
from lightship.importing.choice.loads import names_the_lightship
from lightship.importing.survey import Survey
from lightship.importing.tables.model import Table, Tally
from lightship.importing.tables.origins import from_aft
from lightship.language import say
from lightship.spelling import excerpt

_MOST_LISTED = 6
_MOVING_A_CENTRE = ("out_of_hull", "kg_for_t", "columns_swapped", "centre_mismatch", "moment_mismatch")


@dataclass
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


def confirm(survey: Survey, verdicts: dict[Tally, bool], findings: list[Finding]) -> Confirmation:
    """`verdicts` has each sum that does not hold, and whether that is surely the author's slip."""
    choice, chosen = survey.choice, survey.choice.chosen
    listed = [_described(own) for own in (*([chosen] if chosen else []), *choice.rivals)][:_MOST_LISTED]
    options = "; ".join(say("importing.candidate", **own | {"flags": _typed(own["flags"])}) for own in listed)
    if chosen is None:
        key = "only_deadweight" if survey.loads.listed else "only_areas" if not survey.tables else "no_lightship"
        hint = " " + say("importing.candidates", options=options) if options else ""
        finding = warning(f"importing.{key}", survey.tables[0].place if survey.tables else "", hint=hint)
        return Confirmation(message=say("importing.reading_none"), candidates=listed, findings=[finding])
    witnesses = sorted((*chosen.witnesses, *chosen.repeated), key=lambda tally: not names_the_lightship(tally))
    own = next((tally for tally in witnesses if tally.line), None)
    result = Confirmation(told=choice.told, candidates=listed)
    if own and own.line:
        result.cell, result.stated = own.line.cell("weight"), own.shown
        result.stated_centres = _stated_centres(own, survey)
    slips = [
        sure
        for tally, sure in verdicts.items()
        if tally in chosen.reach or (tally.line and tally.line.table in chosen.tables and not tally.parts)
    ]
    room = max(SAME_WEIGHT * chosen.weight, min(own.step + chosen.tally.step, 0.01 * chosen.weight)) if own else 0.0
    differs = own is not None and abs(own.shown - chosen.weight) > (own.step if slips else room)
    doubt: str = "" if choice.told else choice.doubt or ("slip" if not all(slips) or (differs and not slips) else "")
    values: dict[str, object] = {"cell": result.cell, "stated": result.stated or 0.0, "weight": chosen.weight}
    figure = chosen.line.figures["weight"]
    if not doubt and not chosen.is_itemised and not chosen.line.table and figure.text:
        doubt, values["text"] = "mark", figure.text
    is_explained = any(finding.severity == "error" and finding.code in _MOVING_A_CENTRE for finding in findings)
    is_explained = is_explained or bool(own and verdicts.get(own) and _divides_by_it(own))
    if not doubt and not choice.told and not is_explained and _is_off_centre(chosen, survey):
        doubt = "centre"
    if not doubt and not choice.told and (missed := missed_lightship(survey.links, chosen)):
        doubt, values["where"], values["other"] = "missed", *missed
    if not doubt and not choice.told and (table := _with_two_weights(chosen, own)):
        doubt, values["where"] = "column", table.heading_cell("weight")
    if doubt:
        result.message = say("importing.reading_unconfirmed")
        why = say(f"importing.doubt_{doubt}", **values)
        result.doubt = say("importing.doubt", why=why)
        more = say("importing.candidates" if choice.rivals else "importing.only_candidate", options=options)
        result.findings = [warning("importing.unconfirmed_lightship", chosen.place, why=why, options=more, **values)]
    elif differs:
        result.message = say("importing.reading_corrected" if slips else "importing.reading_differs", **values)
        result.confirmed = bool(slips) and all(slips)
    elif own and chosen.is_itemised:
        result.confirmed, result.message = True, say("importing.reading_agrees", **values)
    else:
        kind = "stated" if own and not chosen.is_itemised else "told" if choice.told else "plain"
        result.message = say(f"importing.reading_{kind}", **values)
    return result


def _divides_by_it(total: Tally) -> bool:
    """Whether the VCG beside a total is worked out from that total."""
    line, vcg = centre_of(total, "vcg") or (None, None)
    return bool(line and vcg and line is total.line and line.page.refers(vcg.at, line.figures["weight"].at))


def _with_two_weights(chosen: Candidate, total: Tally | None) -> Table | None:
    """Where each of two columns has its own total, that total does not show which is meant."""
    table = total.line.table if total and total.line else None
    return table if table and table.has_two_weights and not chosen.is_used else None


def _stated_centres(total: Tally, survey: Survey) -> dict[str, float]:
    """An LCG is left out unless it is plain where it is measured from."""
    places = {axis: own for axis in ("lcg", "vcg") if (own := centre_of(total, axis)) and axis not in own[0].derived}
    centres, length = {axis: figure.value for axis, (_, figure) in places.items()}, survey.symbols.get("Lpp")
    if (lcg := centres.pop("lcg", None)) is not None:
        origin, *others = {places["lcg"][0].origin} - {"ap"} or survey.origins or {"ap"}
        if not others and (length or origin == "ap"):
            centres["lcg"] = from_aft(lcg, origin, length or 0.0)
    return centres


def _is_off_centre(chosen: Candidate, survey: Survey) -> bool:
    """Whether the VCG is so far from the file's own that a column must have been misread."""
    vcg = survey.lightship.vcg if survey.lightship else None
    place = next(filter(None, (centre_of(tally, "vcg") for tally in (*chosen.witnesses, *chosen.chain))), None)
    return bool(
        place
        and vcg
        and "vcg" not in place[0].derived
        and abs(place[1].value - vcg) > max(1.0, min(abs(vcg), abs(place[1].value)) / 2)
    )


def _described(own: Candidate) -> dict[str, Any]:
    return {"weight": own.weight, "cell": own.place, "name": excerpt(own.line.name, 30), "flags": _flags(own)}


def _flags(own: Candidate) -> list[str]:
    """Its tables, if it is just those; else the cell that holds it."""
    lines = [tally.line for tally in own.reach if tally.line]
    rows = sum(not line.is_load for table in own.tables for line in table.items)
    is_just_tables = all(line.table for line in lines) and rows <= len(lines)
    if own.witnesses and not (is_just_tables and own.is_itemised and len(own.tables) == 1):
        return ["--total", own.place]
    return [word for table in own.tables for word in ("--table", str(table.number))]


def _typed(flags: list[str]) -> str:
    return " ".join(f'"{word}"' if "!" in word else word for word in flags)
