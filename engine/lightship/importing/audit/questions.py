"""Reasons to ask the user which figure is the lightship. Each returns its sentence, or "" if it does not apply."""

from __future__ import annotations

from dataclasses import dataclass

from lightship.basics.findings import Finding
from lightship.importing.audit.last_look import missed_lightship
from lightship.importing.choice.candidates import COARSEST_ROUNDING, SAME_WEIGHT, Candidate
from lightship.importing.choice.counting import centre_of
from lightship.importing.choice.score import is_headed_as_weight, is_plainly_called_so
from lightship.importing.sums.tally import Tally
from lightship.importing.survey import Survey
from lightship.language import say
from lightship.vocabulary.labels import Standing, is_lightship_symbol, label_of

_MOVING_A_CENTRE = ("out_of_hull", "kg_for_t", "columns_swapped", "centre_mismatch", "moment_mismatch")


def several_readings(chosen: Candidate, survey: Survey) -> str:
    rivals = survey.choice.rivals
    if not chosen.totals and len(chosen.tables) > 1 and not chosen.chain and not chosen.tally.margin:
        return say("importing.doubt_added") if _is_several_lists(chosen) else ""
    if not rivals:
        return ""
    return say("importing.doubt_chose" if any(own.is_itemised for own in rivals) else "importing.doubt_differs")


def margin_that_nothing_adds(chosen: Candidate, survey: Survey) -> str:
    """A margin stands under the lightship, and no total takes it in."""
    return say("importing.doubt_chose") if chosen.tally.margin and chosen.names and not chosen.totals else ""


def not_plainly_this_ship(chosen: Candidate, survey: Survey) -> str:
    """Another ship's list; a lone figure that is a first guess, or only a symbol; or columns that may be hours."""
    if chosen.is_itemised:
        is_marked = chosen.names or len(chosen.axes) == 2 or is_headed_as_weight(chosen, ())
        is_sure = chosen.standing > Standing.OTHER_SHIP and (is_marked or not chosen.file.has_other_figures)
    else:
        is_in_tonnes = is_headed_as_weight(chosen, ()) and not all(
            is_lightship_symbol(own.name) for own in chosen.names
        )
        is_sure = chosen.is_current and (is_plainly_called_so(chosen, ()) or bool(chosen.tables) or is_in_tonnes)
    return "" if is_sure else say("importing.doubt_unsure")


def rows_after_the_total(chosen: Candidate, survey: Survey) -> str:
    parts = [] if chosen.totals else chosen.tally.parts
    is_closed = any(part.margin or (part.parts and label_of(part.name) == "total") for part in parts)
    return say("importing.doubt_past") if is_closed and not parts[-1].parts else ""


def mark_of_a_lone_figure(chosen: Candidate, survey: Survey) -> str:
    text = chosen.line.figures["weight"].text
    return say("importing.doubt_mark", text=text) if text and not chosen.is_itemised and not chosen.line.table else ""


def figure_that_was_not_understood(chosen: Candidate, survey: Survey) -> str:
    missed = missed_lightship(survey.links, chosen)
    return say("importing.doubt_missed", where=missed[0], other=missed[1]) if missed else ""


def two_columns_of_weights(chosen: Candidate, survey: Survey) -> str:
    """Where each of two columns has its own total, that total does not show which is meant."""
    table = next((own.line.table for own in chosen.totals if own.line), None)
    is_open = table and table.has_two_weights and not chosen.is_used
    return say("importing.doubt_column", where=table.heading_cell("weight")) if table and is_open else ""


REASONS = (
    several_readings,
    margin_that_nothing_adds,
    not_plainly_this_ship,
    rows_after_the_total,
    mark_of_a_lone_figure,
    figure_that_was_not_understood,
    two_columns_of_weights,
)


def open_question(survey: Survey) -> str:
    """Why the user must say which reading is right; "" if there is no need, or they have."""
    chosen = survey.choice.chosen
    asked = (question(chosen, survey) for question in REASONS) if chosen and not survey.choice.told else ()
    return next(filter(None, asked), "")


def _is_several_lists(chosen: Candidate) -> bool:
    """False for the rows of one summary, whose items lie in other tables."""
    return len({line.table for part in chosen.tally.parts for line in part.items[:1]}) > 1


@dataclass(frozen=True)
class Arithmetic:
    """What the audit found in the sums under the lightship. `verdicts` says of each wrong sum whether it is a slip."""

    chosen: Candidate
    verdicts: dict[Tally, bool]
    findings: list[Finding]

    @property
    def slips(self) -> list[bool]:
        tables = self.chosen.tables
        return [
            sure
            for tally, sure in self.verdicts.items()
            if tally in self.chosen.reach or (tally.line and tally.line.table in tables and not tally.parts)
        ]

    @property
    def differs(self) -> bool:
        """Whether the file's own total is another than ours."""
        chosen = self.chosen
        for own in chosen.totals[:1]:
            rounding = min(own.step + chosen.tally.step, COARSEST_ROUNDING * chosen.weight)
            room = own.step if self.slips else max(SAME_WEIGHT * chosen.weight, rounding)
            return abs(own.shown - chosen.weight) > room
        return False

    @property
    def question(self) -> str:
        if not all(self.slips) or (self.differs and not self.slips):
            return say("importing.doubt_slip")
        return say("importing.doubt_centre") if self._is_off_centre() and not self._explains_a_centre() else ""

    def _is_off_centre(self) -> bool:
        """Whether the VCG is so far from the file's own that a column must have been misread."""
        places = (centre_of(tally, "vcg") for tally in (*self.chosen.witnesses, *self.chosen.chain))
        place, vcg = next(filter(None, places), None), self.chosen.mass.vcg
        if not place or not vcg or "vcg" in place[0].derived:
            return False
        return abs(place[1].value - vcg) > max(1.0, min(abs(vcg), abs(place[1].value)) / 2)

    def _explains_a_centre(self) -> bool:
        """By an error in a centre, or by a wrong total that the VCG beside it is divided by."""
        for own in (own for own in self.chosen.totals[:1] if self.verdicts.get(own)):
            line, vcg = centre_of(own, "vcg") or (None, None)
            if line and vcg and line is own.line and line.page.refers(vcg.at, line.figures["weight"].at):
                return True
        return any(finding.severity == "error" and finding.code in _MOVING_A_CENTRE for finding in self.findings)
