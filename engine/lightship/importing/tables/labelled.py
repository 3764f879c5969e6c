"""Figures outside tables: beside a label, under one, or in a sentence."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from lightship.importing.tables.figures import Spelled, is_a_unit, spelled
from lightship.importing.tables.headings import WEIGHTS, read_heading
from lightship.importing.tables.page import Page
from lightship.importing.tables.units import MASS_UNITS, POWER_UNITS, unit_in, unit_opening
from lightship.vocabulary import plain
from lightship.vocabulary.labels import Standing, standing_of
from lightship.xlsx.sheet import Position

_NUMBER = r"[-−]?\d+(?:[.,'’]\d+| \d{3}(?!\d))*"
# The last figure of "W = 1200 × 1.05 = 1260 t" is the result.
_ASSIGNMENT = re.compile(
    rf"([^=:：;,]{{1,80}}?)\s*[=:：≈]\s*(?:[^=;]{{1,80}}?[-+*×x·/][^=;]{{1,80}}=\s*(?=[-−]?\d))??({_NUMBER})"
    r"(?!\s*[-+/]\s*[\d(]|\s*[*×·]| x |[.,]?\d| \d{3})\s*(?=(.{0,30}))(?:[^\W\d]{1,9}\b|%)?"
)
_IN_PROSE = re.compile(rf"(?<![^\W\u3400-\u9fff])(?<![.,])({_NUMBER})\s*(?=([^\W\d].{{0,30}}))")
_WORD = re.compile(r"[^\W\d\u3400-\u9fff]+|%|吨")
_RATE_OR_PRODUCT = re.compile(r"[/·²³\d]|\.m")
_SENTENCE_END = re.compile(r"(?<=[.;!?])\s+(?=[^\W\d_a-zа-я])|[。；]")
_REACH = 5  # columns between a label and its figure
_LOOK_UP = 40  # rows searched for the heading over a figure
_WIDEST_GAP = 3  # rows
_LONGEST_HEADING = 10  # words
_LONGEST_LABEL = 5  # words
_COPULA = re.compile(r" (?:is|of|es|es de|de|é de|ist|est de)\s*$")
_ANDS = ("and", "y", "e", "et", "und", "en", "dan", "ve", "og", "и")
_LONGEST_TEXT = 3000
_MOST_IN_A_SERIES = 60


@dataclass(frozen=True)
class Labelled:
    page: Page
    label: str
    label_at: Position
    number: Spelled
    at: Position
    unit_words: str = ""  # any unit written beside it
    heading: str = ""  # of its own column or row, where the label has several figures
    sentence: tuple[str, ...] = ()  # the clause and the sentence that it stands in

    def unit(self, units: dict[str, float], headed: bool = True) -> str:
        """A unit in brackets outranks a word of the label, as in "BHP (kW)". A column's heading comes last."""
        bracketed = ", ".join(re.findall(r"[(\[,/]([^)\]]*)", self.label))
        label = self.label if len(self.label) > 2 and not self.sentence else ""
        fits = units is POWER_UNITS or read_heading(self.heading).role in ("", *WEIGHTS, "name")
        heading = self.heading if headed and fits else ""
        texts = (self.unit_words, bracketed, label, heading)
        own = self.number.unit
        return own if own in units else next(filter(None, (unit_in(text, units) for text in texts)), "")

    @property
    def context(self) -> tuple[str, ...]:
        """The words beside and over it, nearest first."""
        if self.sentence:
            return *self.sentence, _heading_over(self.page, self.label_at)
        page, (row, column) = self.page, self.at
        remark = next((text for n in (1, 2) if len(text := page.text(row, column + n)) > 6), "")
        remark = "" if page.is_number(row, column + 2) or page.is_number(row, column + 3) else remark
        over = self.heading or _heading_over(page, self.at, beside=self.label_at[1])
        top, left = self.label_at
        while top != row and page.text(top, left - 1):  # a row of labels has its title over the first
            left -= 1
        before = (
            page.text(top, left - 1)
            if top == row and not page.is_number(top, left - 2) and not is_a_unit(page.text(top, left - 1))
            else ""
        )
        title = _title_over(page, (top, left)) if self.heading else ""
        return over, remark or before, _heading_over(page, (top, left)), title, page.title

    @property
    def standing(self) -> Standing:
        return standing_of(self.label, *self.context)


def _title_over(page: Page, at: Position) -> str:
    """The nearest text that stands alone in its row, over an unbroken block of rows."""
    last, column = at
    for row in page.above(last, _LOOK_UP):
        if len(page.rows[row]) == 1 or last - row > 2:
            return text if last - row <= 2 and (text := page.text(row, column)).count(" ") < _LONGEST_HEADING else ""
        last = row
    return ""


def _heading_over(page: Page, at: Position, beside: int | None = None) -> str:
    """The nearest short text up the column, in a row with no figure next to it, unless a wide gap comes first."""
    last, column = at
    for row in page.above(last, _LOOK_UP):
        if last - row <= _WIDEST_GAP and isinstance(page.rows[row].get(column), float):
            last = row  # passed at little cost, as a long column of figures needs
            continue
        near = page.cells(row, max(column - 1, 1), column + 2)
        if near and last - row > _WIDEST_GAP:
            break
        last = row if near else last
        text = page.shown_text(row, column) or ("" if beside or len(near) > 1 else page.text(row, column - 1))
        if text and not is_a_unit(text) and not any(page.is_number(row, n) for n in near if n >= column):
            if text.count(" ") < _LONGEST_HEADING and not re.search(r"[=:]\s*\d", text):
                return text
            if not page.grid.all_text:
                break
    return ""


def _unit_beside(page: Page, row: int, column: int) -> str:
    return next((text for n in (1, -1) if is_a_unit(text := page.text(row, column + n))), "")


def label_for(page: Page, row: int, column: int) -> Labelled | None:
    """A figure, with the words on its left or else over it."""
    number = spelled(page.value(row, column))
    if number is None:
        return None
    unit, passed = _unit_beside(page, row, column), False
    for left in range(column - 1, max(column - 2 * _REACH, 0), -1):
        text = page.text(row, left)
        passed = passed or page.is_number(row, left)
        if plain(text) and not is_a_unit(text):
            before = page.text(row, left - 1) if len(text) < 8 else ""  # a description, and then its symbol
            heading = _heading_over(page, (row, column), beside=left) if passed or not unit else ""
            text = "" if passed and not heading else text  # it labels the first figure of its row
            return Labelled(page, f"{before} {text}".strip(), (row, left), number, (row, column), unit, heading)
    over = next((n for n in page.above(row, 2) if page.text(n, column) and not is_a_unit(page.text(n, column))), row)
    unit = unit or (page.text(row - 1, column) if is_a_unit(page.text(row - 1, column)) else "")
    return Labelled(page, page.text(over, column), (over, column), number, (row, column), unit)


def figures_of(page: Page, row: int, column: int, wanted: Callable[[str], object]) -> Iterator[Labelled]:
    """The figures that a text gives a wanted label to: within it, to its right, or under it."""
    text = page.text(row, column)
    if assigned := [entry for entry in _assigned(page, row, column, text) if wanted(entry.label)]:
        yield from assigned
    elif wanted(text):
        yield from list(_beside(page, row, column, text, wanted)) or _under(page, row, column, text)


def _assigned(page: Page, row: int, column: int, text: str) -> Iterator[Labelled]:
    for label, digits, after in _ASSIGNMENT.findall(text[:500]) if re.search("[=:：≈]", text) else ():
        if number := spelled(f"{digits} {_unit_words(after)}") or spelled(digits):
            label = label.strip(" .-").rpartition(". ")[2]
            for words in dict.fromkeys((label, label.rpartition(" ")[2])):
                yield Labelled(page, words, (row, column), number, (row, column), sentence=(label, text))


def figures_after_words(page: Page, row: int, column: int, wanted: Callable[[str], object]) -> Iterator[Labelled]:
    """The figures that follow a wanted label with no sign between, as in "Tug of Lpp 29.5 m"."""
    text, at = page.text(row, column)[:_LONGEST_TEXT], (row, column)
    for match in _IN_PROSE.finditer(text):
        before = _SENTENCE_END.split(text[max(match.start() - 300, 0) : match.start()])[-1]
        words, number = _COPULA.sub("", before).split(), spelled(f"{match[1]} {unit_opening(match[2])}")
        labels = (" ".join(words[-n:]) for n in range(1, _LONGEST_LABEL + 1))
        label = next(filter(wanted, labels), "")
        # In "28 m de eslora, 10 m de manga", each figure comes before its label.
        is_next_in_a_list = label.endswith(",") or label.rpartition(" ")[2].lower() in _ANDS
        if number and number.unit and label and label[-1] not in "=:" and not is_next_in_a_list:
            yield Labelled(page, label, at, number, at, sentence=(before,))


def _unit_words(after: str) -> str:
    """Of the text after a figure, the words that may be its unit."""
    word = _WORD.match(after)
    return unit_opening(after) or (word[0] if word and word[0].lower() != "in" else "")


def _beside(page: Page, row: int, column: int, text: str, wanted: Callable[[str], object]) -> Iterator[Labelled]:
    for right in range(column + 1, column + _REACH):
        if page.is_number(row, right):
            break
        between = page.text(row, right)
        is_symbol = 0 < len(between) < 6 < len(text) and wanted(between) in (None, False, wanted(text))
        if plain(between) and not (is_a_unit(between) or is_symbol or wanted(between) == wanted(text) is not True):
            return
    else:
        return
    series = [right]
    while page.is_number(row, series[-1] + 1) and len(series) < _MOST_IN_A_SERIES:
        series.append(series[-1] + 1)
    unit = _unit_beside(page, row, right) or _unit_beside(page, row, series[-1])
    for n in series:
        heading = _heading_over(page, (row, n), beside=column)
        if (number := spelled(page.value(row, n))) and (heading or n == right):
            yield Labelled(page, text, (row, column), number, (row, n), unit, heading)


def _under(page: Page, row: int, column: int, text: str) -> Iterator[Labelled]:
    """One figure; or of a list of ships, the one that is called the design."""
    rows = [n for n in range(row + 1, row + 5) if page.value(n, column) is not None]
    unit = page.text(rows[0], column) if rows and is_a_unit(page.text(rows[0], column)) else ""
    first = next(iter(rows[bool(unit) :]), row)
    end = first
    while page.is_number(end, column) and end - first < _MOST_IN_A_SERIES:
        end += 1
    for n in range(first, end):
        name = next((name for left in page.cells(n, 1, column) if (name := page.text(n, left))), "")
        number = spelled(page.value(n, column))
        if number and (end - first == 1 or standing_of(name) >= Standing.OWN):
            yield Labelled(page, text, (row, column), number, (n, column), unit, name)


def weights_in_prose(page: Page) -> Iterator[Labelled]:
    """Each figure with a unit of mass in running text, labelled by the words since the figure before it."""
    for places, texts in _paragraphs(page):
        starts, paragraph = [0, *accumulate(len(text) + 1 for text in texts)], " ".join(texts)
        breaks = [0, *(match.end() for match in _SENTENCE_END.finditer(paragraph)), len(paragraph)]
        previous = 0
        for match in _IN_PROSE.finditer(paragraph):
            unit = unit_opening(match[2])
            words = list(_WORD.finditer(match[2]))[: unit.count(" ") + 1]
            stop = match.end() + (words[-1].end() if words and words[0].start() == 0 else 0)
            number = spelled(f"{match[1]} {unit}")
            if number and number.unit in MASS_UNITS and not _RATE_OR_PRODUCT.match(paragraph, stop):
                n, at = bisect_right(breaks, match.start()), places[bisect_right(starts, match.start()) - 1]
                start, end = max(breaks[n - 1], match.start() - 300), min(breaks[n], stop + 300)
                label = paragraph[max(previous, start) : match.start()].strip()
                after = re.split(r"[,;:]|\d", paragraph[stop:end])[0]
                entry = Labelled(page, label, at, number, at)
                yield replace(entry, sentence=(f"{label} {after}", paragraph[start : match.start()]))
                previous = stop


def _paragraphs(page: Page) -> Iterator[tuple[list[Position], list[str]]]:
    """In a text file, a sentence may go on in the next line."""
    places: list[Position] = []
    texts: list[str] = []
    for row, column, text in page.free_texts():
        wrapped = bool(places) and page.grid.all_text and places[-1] == (row - 1, column) and len(texts[-1]) > 50
        if places and not (wrapped and len(page.rows[row]) == 1):
            yield places, texts
            places, texts = [], []
        if " " in text or not text.isascii():
            places.append((row, column))
            texts.append(text[:_LONGEST_TEXT])
    if places:
        yield places, texts
