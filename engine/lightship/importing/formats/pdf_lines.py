"""The lines of a PDF's page, each parted where a gap or a rule may be the edge of a column."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from lightship.importing.formats.document import is_figure, plain, raised

if TYPE_CHECKING:
    from lightship.importing.formats.pdf_pages import Printed, Rule, Word

# In sizes of the type:
_SAME_LINE, _RAISED, _MID_HEIGHT = 0.45, 0.2, 0.3
_NO_GAP, NARROW_GAP, _COLUMN_GAP = 0.12, 0.38, 0.7
_HALF_A_LINE, _EVEN_GAPS = 0.85, 0.05
_FEWEST_JUSTIFIED = 6  # words
_FRAME_HEIGHT, _MOST_FRAME_JOINTS = 0.7, 8  # of the page; and rules that meet it
TOUCHING = 3.0  # points

_MARKER = re.compile(r"\W|\(?\w{1,2}[.)]|[A-Z]?[\d.]+")


class Phrase(NamedTuple):
    text: str
    left: float
    right: float
    words: list[Word]

    def overlaps(self, left: float, right: float) -> bool:
        return self.left < right and left < self.right


@dataclass(eq=False)
class PrintedLine:
    page: int
    y: float
    size: float
    walls: list[Rule]  # that cross it, from the left
    phrases: list[Phrase]
    is_beside_name: bool = False  # halfway down one that is wrapped

    @cached_property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @cached_property
    def figures(self) -> list[Phrase]:
        """Less one that stands alone or before words, which may number a page or a section."""
        figures = [phrase for phrase in self.phrases if is_figure(phrase.text)]
        is_nameless = self.is_beside_name or len(figures) == len(self.phrases) > 1
        return figures if is_nameless else [own for own in figures if own != self.phrases[0]]

    @property
    def middle(self) -> float:
        return self.y - _MID_HEIGHT * self.size

    @property
    def may_be_headings(self) -> bool:
        is_listed = len(self.phrases) == 2 and _MARKER.fullmatch(self.phrases[0].text)
        return len(self.phrases) > 1 and not self.figures and not is_listed


def lines_of(page: Printed) -> Iterator[PrintedLine]:
    walls = [wall for wall in page.walls if not _is_frame(wall, page)]
    groups: list[tuple[Word, list[Word]]] = []  # each with its largest word, as others may be raised or lowered
    for word in sorted(page.words, key=lambda word: word.y):
        if groups and word.y - (main := groups[-1][0]).y < _SAME_LINE * max(word.size, main.size):
            groups[-1][1].append(word)
            groups[-1] = word if word.size > main.size else main, groups[-1][1]
        else:
            groups.append((word, [word]))
    for n, (main, words) in enumerate(groups):
        line = PrintedLine(page.number, main.y, main.size, [], [])
        middle = line.middle
        line.walls = [wall for wall in walls if wall.start < middle < wall.end]
        words.sort(key=lambda word: word.left)
        gap = _COLUMN_GAP if line.walls or not _is_justified(words) else float("inf")
        line.phrases = phrases_of(words, gap, [wall.at for wall in line.walls])
        over = groups[n - 1][0]
        line.is_beside_name = 0 < main.y - over.y < _HALF_A_LINE * main.size and over.right < words[0].left
        yield line


def _is_frame(wall: Rule, page: Printed) -> bool:
    """Whether it is a border round the page, and no table's."""
    joints = (floor.start - TOUCHING < wall.at < floor.end + TOUCHING for floor in page.floors)
    return wall.end - wall.start > _FRAME_HEIGHT * page.height and sum(joints) < _MOST_FRAME_JOINTS


def _is_justified(words: list[Word]) -> bool:
    """Whether this is prose, with its spaces all stretched alike."""
    if len(words) < _FEWEST_JUSTIFIED or 2 * sum(word.text.islower() for word in words) < len(words):
        return False
    gaps = [words[n].left - words[n - 1].right for n in range(1, len(words))]
    return 2 * sum(max(gaps) - gap < _EVEN_GAPS * words[0].size for gap in gaps) > len(gaps) + 2


def phrases_of(words: Sequence[Word], widest_space: float, walls: Sequence[float] = ()) -> list[Phrase]:
    groups, texts = [[words[0]]], [words[0].text]
    for word in words[1:]:
        last = groups[-1][-1]
        gap = (word.left - last.right) / max(word.size, last.size)
        is_walled = walls and bisect(walls, (last.left + last.right) / 2) != bisect(walls, (word.left + word.right) / 2)
        if is_walled or gap > widest_space or (gap > NARROW_GAP and _are_two_figures(last.text, word.text)):
            groups.append([word])
            texts.append(word.text)
        else:
            groups[-1].append(word)
            is_raised = last.y - word.y > _RAISED * last.size
            texts[-1] += " " * (gap > _NO_GAP) + (raised(last.text, word.text) if is_raised else word.text)
    return [Phrase(plain(text), own[0].left, own[-1].right, own) for text, own in zip(texts, groups, strict=True)]


def _are_two_figures(first: str, second: str) -> bool:
    """And not the thousands and the rest of one."""
    is_one = re.fullmatch(r"[-−]?\d{1,3} \d{3}(?:[.,]\d+)?", f"{first} {second}")
    return first[-1].isdigit() and second[-1].isdigit() and is_figure(first) and is_figure(second) and not is_one
