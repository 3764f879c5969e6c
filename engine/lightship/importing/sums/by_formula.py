"""Entering a row whose formula adds other rows of its table."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby

from lightship.importing.sums.cells import SHARE, Terms
from lightship.importing.sums.formulas import LARGEST_MARGIN, change_of_unit, is_round
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.tally import Allowance, Tally
from lightship.importing.tables.model import Line
from lightship.vocabulary.labels import Label, Standing, is_load, label_of, may_be_lightship, standing_of

_PLAIN_TOTALS = ("total", "lightship", "with_margin", "displacement", "")
_ROUNDS = re.compile(r"(_xlfn\.)?(M?ROUND|CEILING|FLOOR)", re.IGNORECASE)


def with_factors(terms: list[tuple[Tally, float]], line: Line) -> list[Tally]:
    """The tallies that a formula adds, under the margins and multiples that its factors stand for."""
    parts = []
    for factor, run in groupby(terms, key=lambda term: float(f"{term[1]:.9g}")):
        tallies = [tally for tally, _ in run]
        if factor == 1:
            parts += tallies
        elif SHARE <= factor <= 1 + LARGEST_MARGIN / 100:
            margin = Allowance(line, round(100 * factor - 100, 9))
            parts.append(replace(Tally.over(tallies, factor), times=1.0, margin=margin))
        else:
            parts.append(Tally.over(tallies, factor))
    return parts


def is_rounded_off(weight: float, shown: float) -> bool:
    """Whether the difference is that of rounding to tens or hundreds, which then counts as a margin."""
    return bool(weight) and 2e-4 < abs(shown / weight - 1) < 0.05


def constant(line: Line, weight: float) -> Tally:
    """What a formula adds besides its cells."""
    figure = line.figures["weight"]._replace(value=weight, formula="")
    return Tally.of(
        Line(line.page, line.row, line.name, {"weight": figure}, line.column, derived=frozenset({"weight"}))
    )


def added_tallies(ledger: Ledger, rows: dict[Line, float]) -> dict[Tally, float] | None:
    """The open tallies that hold those rows, each with its factor. None if the rows cut across a total."""
    found, missing, is_partial = {}, set(rows), False
    for tally in reversed(ledger.stack[ledger.floor :]):
        if not missing:
            break
        shown = [line for part in tally.walk() for line in part.own_lines]
        inner = [line for line in shown if line in rows]
        missing.difference_update(inner)
        if not inner:
            continue
        factors = Counter(rows[line] for line in inner)
        if min(factors) < 0 < max(factors) or 0 < min(factors) < SHARE <= max(factors):
            return None
        weight = sum(line.weight for line in inner)
        if tally.line not in rows and tally.parts and abs(weight) < abs(tally.shown) / 2:
            return None
        is_partial = bool(
            tally.parts and not tally.margin and tally.line not in rows and not rows.keys() >= set(tally.items)
        )
        # Added row by row, or worked out afresh, it may come to its own figure with any margin.
        is_whole = tally.parts and abs(sum(line.weight * rows[line] for line in inner) - tally.shown) <= 1e-7 * abs(
            tally.shown
        )
        found[tally] = 1.0 if is_whole else factors.most_common(1)[0][0]
    return None if is_partial and len(found) == 1 else dict(reversed(found.items()))


def formula_adds_rows(ledger: Ledger, line: Line, label: Label) -> bool:
    """Total   =SUM(B2:B8)*1.05   <- whatever its name. One that cuts across other totals is set aside."""
    terms = ledger.cells.terms(line)
    if not terms or not _sums_rows(ledger, terms, line, label):
        return False
    unit = change_of_unit(max(terms.rows.values(), key=abs))  # a table in kg is often totalled in tonnes
    line, terms = ledger.in_unit_of_the_rows(line, 1 / unit), terms.divided(unit)
    found = added_tallies(ledger, terms.rows)
    if found and not (len(found) == 1 and _leaves_out_a_margin(*next(iter(found.items())), line, terms)):
        _enter_total(ledger, line, label, terms, found)
    else:
        rows = [(ledger.tallies.get(row) or Tally.of(row), factor) for row, factor in terms.rows.items()]
        parts = with_factors(rows, line) + _others(ledger, line, terms)
        ledger.result.asides.append(replace(Tally.of(line), parts=parts))
    return True


def _enter_total(ledger: Ledger, line: Line, label: Label, terms: Terms, found: dict[Tally, float]) -> None:
    usual = Counter(found.values()).most_common(1)[0][0]
    repeated = [tally for tally, factor in found.items() if factor == 2 * usual and _is_added_twice(tally, line)]
    found |= dict.fromkeys(repeated, usual)
    missed, doubtful = _passed_over(ledger, line, label, found)
    # Without a range, "=B4+B5+B5" may be meant for two of a thing.
    doubtful = doubtful or (bool(repeated) and ":" not in line.figures["weight"].formula)
    factors = {
        tally: found.get(tally, usual) for tally in ledger.stack[ledger.floor :] if tally in found or tally in missed
    }
    start = ledger.gather(list(factors))
    parts = with_factors([(tally, factors[tally]) for tally in ledger.pop(start)], line)
    ledger.result.sums += [part for part in parts if part not in factors]
    for part in parts + _others(ledger, line, terms):
        ledger.push(part, opens=False)
    figure, weight = line.figures["weight"], ledger.weight_from(start)
    agrees = abs(weight - line.weight) <= ledger.room(figure, start)
    if not (agrees or missed or repeated) and _ROUNDS.match(figure.formula) and is_rounded_off(weight, line.weight):
        ledger.add_margin(Allowance(line, 100 * line.weight / weight - 100), start, line.weight)
        agrees = True
    ledger.add_total(line, start, agrees and not any(tally.shown for tally in missed)).doubtful = doubtful


def _is_added_twice(item: Tally, total: Line) -> bool:
    own = item.line.figures.get("weight") if item.line and not item.parts else None
    return own is not None and total.page.refers(total.figures["weight"].at, own.at) > 1


def _sums_rows(ledger: Ledger, terms: Terms, line: Line, label: Label) -> bool:
    """Not a share or a mean of them, nor an item that weighs the same as another."""
    factors = [factor / change_of_unit(factor) for row, factor in terms.rows.items() if row.weight]
    if not factors or max(factors) < SHARE or any(row.row > line.row for row in terms.rows):
        return False
    if min(factors) < 0 and label in ("margin", "", "deadweight") and not may_be_lightship(line.name):
        return False  # the difference of two totals
    closed = any(row in ledger.tallies and ledger.tallies[row].parts for row in terms.rows)
    is_range = ":" in line.figures["weight"].formula
    return bool(label or closed or is_range or (len(factors) > 1 and ledger.stack[-1].line in terms.rows))


def _leaves_out_a_margin(tally: Tally, factor: float, line: Line, terms: Terms) -> bool:
    """Such as "Total without margin", or another margin on the same sum: it is no total of the one with it."""
    if not tally.has_margin or tally.line in terms.rows or abs(tally.shown - line.weight) <= 1e-7 * abs(line.weight):
        return False
    return not (tally.margin and tally.margin.line in terms.rows)


def _others(ledger: Ledger, line: Line, terms: Terms) -> list[Tally]:
    """Cells outside the table stand in as items until every table has been added up."""
    parts, cells = [], ledger.cells
    for cell, factor in terms.cells.items():
        if (label := cells.label(cell)) is not None:
            parts.append(Tally.of(cells.loose_line(label, factor)))
            ledger.result.borrowed.append((parts[-1], cell, factor, line))
    return parts + ([constant(line, terms.rest)] if abs(terms.rest) > 1e-9 * abs(line.weight) else [])


def _passed_over(ledger: Ledger, line: Line, label: Label, found: dict[Tally, float]) -> tuple[set[Tally], bool]:
    """The open rows that the formula should have added too, and whether it may skip them on purpose."""
    stack = ledger.stack
    places = [n for n in range(ledger.floor, len(stack)) if stack[n] in found]
    adds_loads = any(is_load(tally.name) for tally in found)
    missed, doubtful = set(), not all(map(is_round, found.values()))
    for n in range(_start_meant(ledger, line, label, places), len(stack)):
        tally, own = stack[n], stack[n].line
        if tally in found:
            continue
        if own and _belongs_elsewhere(own, line, ledger, adds_loads):
            ledger.passed_over.add(tally)
            continue
        missed.add(tally)
        is_skipped_by_hand = places[0] < n < places[-1] or bool(tally.parts)
        doubtful |= bool(tally.shown and is_skipped_by_hand and not (own and own.figures["weight"].text))
    return missed, doubtful


def _start_meant(ledger: Ledger, line: Line, label: Label, places: list[int]) -> int:
    """Where a total should begin: the last one at the top of its table, and another at the top of its section."""
    start, first = places[0], ledger.stack[places[0]].items[0]
    if len(places) == 1 and ":" not in line.figures["weight"].formula:
        return start
    if label and label in _PLAIN_TOTALS and line is ledger.last_total:
        return ledger.floor
    is_of_a_section = label in (*_PLAIN_TOTALS, "subtotal") or first.section or first.group
    while is_of_a_section and start > ledger.floor and start not in ledger.starts and not ledger.stack[start].parts:
        start -= 1
    return start


def _belongs_elsewhere(row: Line, total: Line, ledger: Ledger, adds_loads: bool) -> bool:
    """Whether another sum adds the row; or it is a load, a result or an old figure."""
    is_old = standing_of(row.name, row.note, row.section) < Standing.UNSAID <= standing_of(total.name, total.section)
    is_a_result = label_of(row.name) in ("lightship", "deadweight", "displacement")
    return (
        is_old or is_a_result or (is_load(row.name) and not adds_loads) or ledger.cells.is_added_elsewhere(row, total)
    )
