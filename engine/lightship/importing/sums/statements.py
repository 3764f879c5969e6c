"""The lightship as a file states it outside its tables, with any centres written next to it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile, islice

from lightship.importing.sums import margins
from lightship.importing.sums.adding import structure_of
from lightship.importing.sums.links import Links
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import LENGTH_UNITS, MASS_UNITS, is_a_unit, spelled
from lightship.importing.tables.headings import read_heading
from lightship.importing.tables.labelled import Labelled, figures_of, weights_in_prose
from lightship.importing.tables.model import Line
from lightship.importing.tables.page import Page
from lightship.importing.tables.stated_centres import axis_labelled, centre_figure
from lightship.vocabulary import mentions, plain, without
from lightship.vocabulary.labels import group_named, groups_mentioned, is_lightship_symbol, label_of, may_be_lightship

_MOST_STATEMENTS = 200
_MOST_TEXTS = 5000  # searched on a sheet
_TELLING = ("row.lightship", "row.margin", "row.total")
_CENTRE_ROWS = 6  # under a weight, within which its centres stand
_LIST_ROWS = 60
_NEAR_MARGIN = 5  # lines between the word margin and the weight with it


def _states_a_total(label: str) -> bool:
    return may_be_lightship(label) or label_of(label) in ("with_margin", "total")


def read_statements(links: Links) -> None:
    """Gives each a tally. Those that only speak of a total or a margin matter if they prove to be a table's."""
    for page in links.cells.pages.values():
        seen = set()
        for found in islice(_stated(page), _MOST_STATEMENTS):
            place = found.at, found.number.value()
            if place not in seen and found.number.value() > 0:
                seen.add(place)
                tally = links.labelled(found)
                page.explained.add(found.at)
                if tally.line and not tally.source and may_be_lightship(tally.name):
                    _add_up_its_list(links, tally, found)


def _stated(page: Page) -> Iterator[Labelled]:
    texts = [
        entry for entry in page.free_texts() if "=" in entry[2] or len(entry[2]) < 40 or mentions(entry[2], *_TELLING)
    ][:_MOST_TEXTS]
    for row, column, _ in texts:
        yield from filter(_is_a_weight, figures_of(page, row, column, _states_a_total))
    prose = list(islice(weights_in_prose(page), _MOST_TEXTS))
    named = (replace(found, label=_from_the_lightship_on(found.label)) for found in prose)
    yield from (found for found in named if may_be_lightship(found.label))
    with_margin = {row + n for row, _, text in texts if mentions(text, "row.margin") for n in range(_NEAR_MARGIN)}
    for row, column, _ in (entry for entry in texts if entry[0] in with_margin):
        # Whatever it is called, a figure near the word margin may be a total with that margin.
        found_here = filter(_is_a_weight, figures_of(page, row, column, lambda label: not axis_labelled(label)))
        yield from (replace(own, label="") for own in found_here if not page.formula(*own.at) and own.unit(MASS_UNITS))
    yield from (replace(found, label="") for found in prose if found.at[0] in with_margin)


def _from_the_lightship_on(label: str) -> str:
    words = label.split() if " " in label.strip() else list(label[-30:])
    ends = ((" " if " " in label.strip() else "").join(words[n:]) for n in reversed(range(len(words))))
    return next((end for end in islice(ends, 30) if mentions(end, "row.lightship")), "")


def _is_a_weight(found: Labelled) -> bool:
    unit = found.number.unit or (plain(found.unit_words) if is_a_unit(found.unit_words) else "")
    if not unit and "...." in found.label:
        return False  # a page number, in a table of contents
    role = read_heading(found.heading).role
    return (not unit or unit in MASS_UNITS) and role not in ("lcg", "tcg", "vcg", "ignored") and "moment" not in role


def _add_up_its_list(links: Links, tally: Tally, found: Labelled) -> None:
    """Typed weights, one under another with no heading, may come to the lightship at their foot."""
    page, (row, column), stated = found.page, found.at, tally.line
    assert stated
    own = {stated: tally}
    for above in page.above(row, _LIST_ROWS) if found.at != found.label_at and not page.formula(row, column) else ():
        label = links.cells.label(page.cell(above, column)) if page.is_free(above, column) else None
        if not label or label.label_at != (above, found.label_at[1]) or row - above > 2:
            break
        entry, row = links.labelled(label, stated.figures["weight"].scale), above
        own |= {entry.line: entry} if entry.line else {}
    lines = list(dropwhile(lambda line: not groups_mentioned(line.name), reversed(own)))
    sums = structure_of(lines, {}, [], links.cells).sums if len(lines) > 2 else []
    if sums and sums[-1].line is stated and all(entry.agrees for entry in sums):
        for entry in sums:
            entry.parts = [own[part.line] if part.line and not part.parts else part for part in entry.parts]
        links.link(tally, sums[-1].parts)
        page.explained.update(line.figures["weight"].at for line in lines)


def attach_written_centres(tally: Tally) -> None:
    """LCG and VCG as they are written beside or under a labelled weight."""
    line = tally.line
    assert line
    page, row = line.page, line.row
    known = {axis for axis, _, _ in tally.centres}
    for found, axis in _centres_near(page, line):
        if axis not in known and axis != "tcg":
            known.add(axis)
            figure = centre_figure(page, found.number, found.at, LENGTH_UNITS.get(found.unit(LENGTH_UNITS), 1.0))
            if tally.source:
                margins.note_shift(tally.source, axis, figure)
            tally.centres.append((axis, figure, Line(page, found.at[0] or row, found.label, {}, found.at[1])))
            page.explained.add(found.at)


def _centres_near(page: Page, line: Line) -> Iterator[tuple[Labelled, str]]:
    row, column = line.figures["weight"].at

    def wanted(label: str) -> str:
        return "" if group_named(without(label, "heading.lcg", "heading.vcg", "row.kg")) else axis_labelled(label)

    for n in range(column + 1, column + 6):  # a row under headings, or a line of a loading condition
        heading = next((text for above in page.above(row, _LIST_ROWS) if (text := page.text(above, n))), "")
        if (number := spelled(page.value(row, n))) and (axis := read_heading(heading).role) in ("lcg", "vcg"):
            yield Labelled(page, heading, (row, n), number, (row, n)), axis
    for near in range(row, row + _CENTRE_ROWS):
        for n in page.cells(near, max(line.column - 1, 1), column + 6):
            text = page.text(near, n) if page.is_free(near, n) else ""
            is_a_weight = label_of(text) or groups_mentioned(text) or is_lightship_symbol(text)
            if near > row and n == line.column and is_a_weight and not any(figures_of(page, near, n, wanted)):
                return  # the centres that follow are its own
            if near > row and wanted(text) and (number := spelled(page.value(near, column))) and n < column:
                yield Labelled(page, text, (near, n), number, (near, column)), wanted(text)  # before and after margins
            yield from ((found, wanted(found.label)) for found in (figures_of(page, near, n, wanted) if text else ()))
