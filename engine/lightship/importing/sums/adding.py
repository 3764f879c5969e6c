"""Adding up one table from the top down, so that no weight counts twice."""

from __future__ import annotations

from collections.abc import Sequence

from lightship.importing.sums.cells import Cells
from lightship.importing.sums.ledger import Ledger
from lightship.importing.sums.row_rules import ROW_RULES, is_deduction
from lightship.importing.sums.tally import Structure, Tally
from lightship.importing.sums.top_totals import with_top_totals_gathered
from lightship.importing.tables.model import Centres, Line

_MOST_RETRIED = 8  # doubtful rows
_LONGEST_RETRIED = 2000  # rows of a table


def structure_of(lines: Sequence[Line], centres: Centres, earlier: list[Tally], cells: Cells) -> Structure:
    """`earlier` has a tally for each table above this one, since a total may take those in too.

    If the last total does not hold, it is tried without the rows that the user has left out, and then with the
    rows that could be read in two ways read the other way.
    """
    if len(lines) > 2 and lines[0].label == "total" and not cells.terms(lines[0]):
        lines = [*lines[1:], lines[0]]  # a grand total at the top
    first = _added_up(lines, centres, earlier, cells, set())
    closing = next((tally for tally in reversed(first.sums) if not tally.agrees), None)
    if not closing or len(lines) > _LONGEST_RETRIED:
        return first
    if len(kept := [line for line in lines if line.told != "none"]) < len(lines):
        other = _added_up(kept, centres, earlier, cells, set())
        if sum(not tally.agrees for tally in other.sums) < sum(not tally.agrees for tally in first.sums):
            return other
    doubts = [line for line in first.doubts if line is not closing.line]
    tries = [set(filter(is_deduction, lines)), *({line} for line in doubts[:_MOST_RETRIED])]
    for rereads in filter(None, (*tries, set(doubts) if len(doubts) > 1 else None)):
        other = _added_up(lines, centres, earlier, cells, rereads)
        if all(tally.agrees for tally in other.sums) and any(tally.line is closing.line for tally in other.sums):
            return other
    return first


def totals_that_hold(lines: list[Line]) -> int:
    found = structure_of(lines, {}, [], Cells([], []))
    own = set(lines) - found.in_other_unit.keys()
    return sum(tally.agrees and tally.line in own for tally in found.sums)


def _added_up(
    lines: Sequence[Line], centres: Centres, earlier: list[Tally], cells: Cells, rereads: set[Line]
) -> Structure:
    ledger = Ledger(with_top_totals_gathered(lines, cells), centres, earlier, cells, rereads)
    for position, tally in enumerate(ledger.queue):
        ledger.position = position
        assert tally.line
        if tally.parts:
            ledger.result.items += tally.items
            ledger.result.sums += [part for part in tally.walk() if part.parts]
            ledger.push(tally, opens=True)
            continue
        label = tally.line.label
        for rule in ROW_RULES:
            if rule(ledger, tally.line, label):
                break
    return ledger.close()
