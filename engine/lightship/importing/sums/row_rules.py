"""What one row of a table is. The rules go from the best evidence to the weakest: formulas, labels, arithmetic.

A rule that fits enters the row in the ledger and returns True; the later ones are then not asked.
"""

from __future__ import annotations

from lightship.basics.findings import error, note, warning
from lightship.basics.spelling import excerpt
from lightship.importing.sums import margins
from lightship.importing.sums.by_formula import added_tallies, formula_adds_rows
from lightship.importing.sums.evidence import CONVINCING, DOUBTFUL, evidence
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.margin_rows import take_margin
from lightship.importing.sums.tally import Allowance, Tally
from lightship.importing.sums.wrong_totals import follows_loads, wrong_total
from lightship.importing.tables.model import Line
from lightship.importing.tables.particulars import particular_named
from lightship.vocabulary import is_just, mentions
from lightship.vocabulary.labels import (
    TOTALS,
    Label,
    Standing,
    group_named,
    is_load,
    label_of,
    may_be_lightship,
    sounds_like_load,
    standing_of,
)

_FOOT_ROWS = 12
_CLOSE = 1e-3  # how near a row with no label must come to a sum
_CLOSE_IN_OTHER_UNIT = 0.01
_LEAST_REPEAT, _MOST_REPEAT = 0.8, 1.3  # times the total above, for a row that gives it over again


def said_to_be_an_item(ledger: Ledger, line: Line, label: Label) -> bool:
    """The user has pointed at the row, and called it an item or a load."""
    figure = line.figures.get("weight")
    if line.told not in ("item", "load") or label == "margin" or not figure or figure.unit == "%":
        return False
    return any_other_row(ledger, line, label)


def gives_only_centres(ledger: Ledger, line: Line, label: Label) -> bool:
    """Centre of gravity    45.2   6.1"""
    if line not in ledger.centres or not ledger.open:
        return line in ledger.centres
    if not ledger.is_closed:
        ledger.result.sums.append(Tally.over(ledger.pop(ledger.likely_starts()[-1])))
        ledger.push(ledger.result.sums[-1], opens=True)
    tally = ledger.stack[-1]
    if ledger.open > 1 and (is_just(line.name, "row.total") or mentions(line.name, "row.lightship")):
        ledger.result.sums.append(tally := Tally.over(ledger.stack[ledger.floor :]))
    for axis, figure in ledger.centres[line]:
        # A formula tells by itself which sum it is the centre of.
        if not (figure.formula and ledger.cells.formulas.quotient_in(line.page.cell(*figure.at))):
            margins.note_shift(tally, axis, figure)
            tally.centres.append((axis, figure, line))
    return True


def divides_by_a_weight(ledger: Ledger, line: Line, label: Label) -> bool:
    """KG   =E9/B9   <- under the table, a result; within it, an item that is scaled from another"""
    if not (
        "weight" in line.figures and line.figures["weight"].formula and ledger.cells.formulas.quotient_in(line.key())
    ):
        return False
    return ledger.is_under_the_table or (ledger.is_closed and not line.has_centre) or any_other_row(ledger, line, label)


def named_as_a_margin(ledger: Ledger, line: Line, label: Label) -> bool:
    """Margin 5 %          74
    Total with margin  1554
    """
    if label not in ("margin", "with_margin"):
        return False
    terms = ledger.cells.terms(line)
    factors = [*terms.rows.values(), *terms.cells.values()] if terms else []
    is_a_difference = min(factors, default=0) < 0 and not ledger.cells.added_by.get(line.key())
    is_from_elsewhere = terms and not terms.rows and label == "with_margin"
    if is_a_difference or is_from_elsewhere or (may_be_lightship(line.name) and ledger.open and follows_loads(ledger)):
        return False
    base = added_tallies(ledger, terms.rows) if terms and terms.rows and min(terms.rows.values()) > 0 else None
    rest = ledger.queue[ledger.position : ledger.position + _FOOT_ROWS]
    at_foot = all(not own.parts and (label_of(own.name) or own.line in ledger.centres) for own in rest)
    return take_margin(ledger, line, label, at_foot, ledger.gather(list(base)) if base else None)


def has_no_weight(ledger: Ledger, line: Line, label: Label) -> bool:
    """Anchors   ?   88.0   9.5   <- left out, and the user is told"""
    figure, findings = line.figures.get("weight"), ledger.result.findings
    if figure and figure.unit != "%":
        return False
    at, text = line.unread.get("weight") or line.unread.get("unit_weight") or ((0, 0), "")
    is_a_result = ledger.is_under_the_table and not line.has_centre and (ledger.is_closed or len(line.unread) > 1)
    name = excerpt(line.name)
    if label and text.startswith("#"):
        findings.append(warning("importing.not_a_number__total", line.page.address(*at), text=text))
    elif is_a_result:
        pass  # it is read by its label
    elif text and not label:
        # "Incl." or "see above" may be meant; a figure with a slip in it is not.
        remark = error if any(map(str.isdigit, text)) or text.startswith("#") else warning
        findings.append(remark("importing.not_a_number", line.page.address(*at), name=name, text=excerpt(text)))
    elif figure or (line.figures and not label):
        remark = warning if figure or (line.has_centre and not ledger.is_closed) else note
        findings.append(remark("importing.row_left_out", line.cell("weight"), name=name))
    elif line.figures and label in TOTALS:
        findings.append(note("importing.row_left_out__total", line.cell(), name=name))
    return True


def named_total_that_holds(ledger: Ledger, line: Line, label: Label) -> bool:
    """Steel   900
    Engine  120
    Total  1020   <- or 1.02, if the rows are in kg
    """
    if not label or not _may_be_a_sum(ledger, line, label):
        return False
    starts = ledger.likely_starts(carried=True)
    if line is ledger.last_total and label == "total":
        starts = [start for start in starts if start <= ledger.floor or ledger.stack[start - 1].parts]
    elif label in ("named_total", "deadweight", "subtotal"):
        # The last total must cover everything, unless a whole group stands before its rows.
        apart = line is not ledger.last or any(group_named(own.name) for own in ledger.stack[ledger.floor :][:3])
        starts += ledger.inner_starts() if apart else []
    for factor in (1.0, 1e3, 1e-3):
        figure = line.figures["weight"].rescaled(factor)
        for start in ledger.matching(figure, starts):
            if factor == 1 or abs(ledger.weight_from(start) / figure.value - 1) <= _CLOSE_IN_OTHER_UNIT:
                ledger.add_total(ledger.in_unit_of_the_rows(line, factor), start)
                return True
    return False


def unnamed_total_that_holds(ledger: Ledger, line: Line, label: Label) -> bool:
    """Steel   900.4
    Engine  120.3
            1020.7   <- it needs `evidence` besides its figure, since an item may weigh as much
    """
    if label or "weight" in line.derived or not _may_be_a_sum(ledger, line, label):
        return False
    starts = ledger.likely_starts(
        carried=bool(ledger.floor) and (not line.name or may_be_lightship(line.name) or ledger.goes_on)
    )
    starts += ledger.inner_starts() if not line.name and line is not ledger.last else []
    for start in ledger.matching(line.figures["weight"], starts):
        if (points := _points_as_a_total(ledger, line, start)) is None:
            continue
        if (points >= CONVINCING) != (line in ledger.rereads):
            ledger.result.doubts += [line] if points <= CONVINCING + 1 else []
            ledger.add_total(line, start)
            ledger.sum_names.add(line.name)
            return True
        if line not in ledger.rereads:
            ledger.result.doubts.append(line)
            if points >= DOUBTFUL and line is ledger.last:
                values = {"name": excerpt(line.name), "count": len(ledger.stack) - start}
                ledger.result.findings.append(
                    warning("importing.ambiguous_reading__sum", line.cell("weight"), **values)
                )
    return False


def total_with_a_round_margin(ledger: Ledger, line: Line, label: Label) -> bool:
    """Total       1480.0
    Lightship   1554.0   <- just 5 % more
    """
    if not ledger.is_closed or label in ("displacement", "deadweight") or not _may_be_a_sum(ledger, line, label):
        return False
    is_a_result = label or line is ledger.last or not line.has_centre or may_be_lightship(line.name)
    figure, base = line.figures["weight"], ledger.stack[-1]
    room, needed = figure.slack + base.step, base.shown * (10 * _CLOSE if figure.formula else _CLOSE)
    percent = margins.round_percent(figure.value - base.shown, base.shown, room)
    if not (is_a_result and percent) or base.margin or room > needed or standing_of(line.name) < Standing.UNSAID:
        return False
    ledger.add_margin(Allowance(line, percent), len(ledger.stack) - 1, figure.value)
    ledger.add_total(line, len(ledger.stack) - 1)
    return True


def any_other_row(ledger: Ledger, line: Line, label: Label) -> bool:
    """An item; or a deduction; or, under the table, no part of it."""
    if line.told == "total" or (line.told in (None, "none") and _stands_apart(ledger, line)):
        ledger.result.apart.append(line)
        return True
    ledger.result.items.append(line)
    tally = ledger.queue[ledger.position]
    if is_deduction(line) and line not in ledger.rereads and not ledger.cells.added_by.get(line.key()):
        tally = Tally.over([tally], -1.0)
    ledger.push(tally, line.opens or not ledger.open)
    return True


ROW_RULES = (
    said_to_be_an_item,
    gives_only_centres,
    divides_by_a_weight,
    formula_adds_rows,
    named_as_a_margin,
    has_no_weight,
    named_total_that_holds,
    unnamed_total_that_holds,
    total_with_a_round_margin,
    wrong_total,
    any_other_row,
)


def is_deduction(line: Line) -> bool:
    return line.weight > 0 and any(mentions(text, "row.deduct") for text in (line.name, line.section, line.group))


def _may_be_a_sum(ledger: Ledger, line: Line, label: Label) -> bool:
    is_ruled_out = (label and line in ledger.rereads) or (label == "lightship" and follows_loads(ledger))
    return bool(ledger.open and line.weight and not is_ruled_out)


def _points_as_a_total(ledger: Ledger, line: Line, start: int) -> int | None:
    """None if it is not near enough to the sum, or some formula adds it to those very rows."""
    figure, parts = line.figures["weight"], ledger.stack[start:]
    miss = abs(ledger.weight_from(start) - figure.value)
    is_added_to_them = ledger.cells.are_added_together(line, parts[-1].items[-1]) and not (
        len(parts) > 2 and miss < 1e-9
    )
    if is_added_to_them or miss > _CLOSE * abs(figure.value) + 2 * figure.step * (figure.step < 0.5):
        return None
    is_like_others = line.name in ledger.sum_names or bool(group_named(line.name) and ledger.sums_groups)
    points = evidence(line, parts, ledger.closes, ledger.named)
    return points + CONVINCING * may_be_lightship(line.name) + 2 * is_like_others


def _stands_apart(ledger: Ledger, line: Line) -> bool:
    """Under the table, a row is no item if it lacks a centre, or if it gives the total over again."""
    is_under_total = ledger.is_closed and not (ledger.last_total and line.row < ledger.last_total.row)
    if not (is_under_total or ledger.is_under_the_table) or not ledger.open or sounds_like_load(line.name):
        return False
    if ledger.is_under_the_table:
        is_particular = particular_named(line.name) and not is_load(line.name)
        return is_under_total or (ledger.placed and (line.gap > 1 or bool(is_particular)))
    top = ledger.stack[-1]
    centres = [(line.value(axis), getattr(top.bare, axis)) for axis in ("lcg", "vcg")]
    is_near = all(abs(own - other) <= max(2.0, 0.1 * abs(other)) for own, other in centres if own and other)
    repeats_it = is_near and _LEAST_REPEAT * top.shown <= line.weight <= _MOST_REPEAT * top.shown
    return bool(ledger.last_total) and (repeats_it or standing_of(line.name) < Standing.UNSAID)
