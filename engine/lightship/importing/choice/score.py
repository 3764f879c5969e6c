"""The one measure by which the readings of a file are ranked: the points of every sign that holds for each."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from lightship.importing.choice.candidates import Candidate
from lightship.importing.sums.shortfalls import is_mistyped
from lightship.importing.tables.headings import WEIGHTS
from lightship.vocabulary import is_just, mentions
from lightship.vocabulary.labels import Standing, is_lightship

ENOUGH = 12  # points, below which a reading is no lightship
CLEAR_LEAD = 15  # over every other reading with enough points; with less, the user is asked
_SAME_SHIP = 3  # two weights further apart than this factor are not of one ship
_MOST_OF_IT = 0.75  # lists that come to less of a stated lightship are only a part of it

Wholes = Sequence[Candidate]  # the file's other current readings that are called the lightship or have the main groups


def starts_a_loading_condition(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised and own.is_used and bool(own.names)


def has_the_main_groups(own: Candidate, wholes: Wholes) -> bool:
    return own.has_main_groups


def is_called_the_lightship(own: Candidate, wholes: Wholes) -> bool:
    return bool(own.names)


def is_plainly_called_so(own: Candidate, wholes: Wholes) -> bool:
    """ "Lightship", and not "PR" or "Lightship as delivered to the owner"."""
    return any(is_lightship(tally.name) for tally in own.names)


def is_called_final(own: Candidate, wholes: Wholes) -> bool:
    return own.is_whole and own.standing == Standing.FINAL


def is_the_final_list(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised and is_called_final(own, wholes)


def contradicts_the_list(own: Candidate, wholes: Wholes) -> bool:
    """A lone figure of the same size as an itemised lightship, which is final, is put to use, or comes after it."""
    lists = [other for other in wholes if other.is_itemised and 1 / _SAME_SHIP < own.weight / other.weight < _SAME_SHIP]
    if own.is_itemised or not own.names or not own.is_current or not lists:
        return False
    if any(is_mistyped(own.line.figures["weight"], other.weight) for other in lists):
        return False  # it is that lightship, miscopied
    is_later = not own.line.figures["weight"].formula and all(_position(own) > _position(other) for other in lists)
    return own.is_used or own.standing == Standing.FINAL or is_later


def is_a_list(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised


def names_parts_of_a_ship(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised and own.is_of_a_ship


def is_headed_as_weight(own: Candidate, wholes: Wholes) -> bool:
    """By a column's heading, or by a unit of mass beside its figures."""
    is_headed = any(table.unit_stated or table.layout.having(*WEIGHTS) for table in own.tables)
    return is_headed or any(item.line.figures["weight"].unit for item in own.count.items[:3])


def has_lcgs(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised and "lcg" in own.axes


def has_both_centres(own: Candidate, wholes: Wholes) -> bool:
    return own.is_itemised and len(own.axes) == 2


def is_added_up(own: Candidate, wholes: Wholes) -> bool:
    """The file gives its total, or takes moments of it."""
    has_moments = any(role.endswith("_moment") for table in own.tables for role in table.columns)
    return own.is_itemised and (bool(own.witnesses) or has_moments)


def is_all_that_the_file_holds(own: Candidate, wholes: Wholes) -> bool:
    has_other_columns = any(doubt.code == "unread_cells" for table in own.tables for doubt in table.doubts)
    return not (own.file.has_other_figures or has_other_columns)


def is_not_of_one_ship(own: Candidate, wholes: Wholes) -> bool:
    """Its headings speak of a load on a crane or a barge; or each row is the whole vessel at some stage."""
    headings = [heading.text for table in own.tables for heading in table.layout.headings.values()]
    is_a_load = any(mentions(text, "row.lifting") for text in (*own.captions, *headings))
    has_stages = not own.totals and any(is_just(text, "row.stage", "row.condition") for text in headings)
    return not own.is_whole and (is_a_load or has_stages)


def is_headed_as_something_else(own: Candidate, wholes: Wholes) -> bool:
    """Hours and costs are listed by steel, outfit and machinery too."""
    first = own.count.items[0].line
    row, column = first.figures["weight"].at
    is_worded = bool(first.table and (first.table.weight_heading or first.page.text(row - 1, column)))
    return is_worded and not (is_headed_as_weight(own, wholes) or own.names or len(own.axes) == 2)


def is_of_another_ship(own: Candidate, wholes: Wholes) -> bool:
    return own.standing == Standing.OTHER_SHIP


def is_one_of_a_fleet(own: Candidate, wholes: Wholes) -> bool:
    """It is another ship's, and the file gives the lightships of several."""
    return own.standing == Standing.OTHER_SHIP and len({tally.shown for tally in own.file.called}) > 2


def is_earlier_than_another(own: Candidate, wholes: Wholes) -> bool:
    return not own.is_current and bool(wholes)


def is_replaced_by_a_list(own: Candidate, wholes: Wholes) -> bool:
    return not own.is_current and any(other.is_itemised or other.is_used for other in wholes)


def is_only_mentioned(own: Candidate, wholes: Wholes) -> bool:
    """A lone figure beside an itemised lightship: a first guess, a formula's estimate, or some machine's."""
    is_beside_a_list = not own.is_itemised and any(other.is_itemised for other in wholes)
    return is_beside_a_list and not contradicts_the_list(own, wholes)


def is_only_a_part(own: Candidate, wholes: Wholes) -> bool:
    return not own.is_whole and any(other.is_itemised or own.weight < _MOST_OF_IT * other.weight for other in wholes)


POINTS: dict[Callable[[Candidate, Wholes], bool], int] = {
    # What the file does with it.
    starts_a_loading_condition: 15,
    contradicts_the_list: 14,
    # Its labels and headings.
    has_the_main_groups: 14,
    is_called_the_lightship: 12,
    is_the_final_list: 12,
    is_called_final: 3,
    names_parts_of_a_ship: 3,
    is_plainly_called_so: 2,
    is_headed_as_weight: 2,
    # Its figures.
    is_a_list: 6,
    has_lcgs: 2,
    has_both_centres: 2,
    is_added_up: 1,
    is_all_that_the_file_holds: 2,
    # What speaks against it.
    is_not_of_one_ship: -8,
    is_only_mentioned: -12,
    is_earlier_than_another: -12,
    is_only_a_part: -12,
    is_of_another_ship: -18,
    is_headed_as_something_else: -18,
    is_one_of_a_fleet: -21,
    is_replaced_by_a_list: -21,
}


def score(own: Candidate, everything: Sequence[Candidate] = ()) -> int:
    wholes = [other for other in everything if other is not own and other.is_whole and other.is_current]
    return sum(points for sign, points in POINTS.items() if sign(own, wholes))


def _position(own: Candidate) -> tuple[int, int]:
    """The number of its sheet, and its row."""
    grid, row, _ = own.line.key()
    return list(own.file.links.cells.pages).index(grid), row
