"""Tables whose columns are parted by nothing but spaces."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from lightship.vocabulary import mentions

_SPACED_CELL = re.compile(r"\S+(?: \S+)*")
_NUMBER = re.compile(r"[-+−–]?\d[\d.,]*(?<![.,])%?")
_BLANKS = ("-", "–", "—", "--")
_UNITS = ("t", "m", "kg", "mm", "%", "tn", "ton", "t·m", "t.m", "tm", "kw", "m2", "m3", "m²", "m³")
_WORD = re.compile(r"[(\[][^)\]]*[)\]]|\S+")
_WORD_WITH_UNIT = re.compile(r"\S+(?: [(\[][^)\]]*[)\]])?")
_HEADING_WORDS = tuple(
    f"heading.{name}"
    for name in (
        *("weight", "qty", "unit_weight", "lcg", "tcg", "vcg", "moment", "lcg_moment", "tcg_moment", "vcg_moment"),
        *("area", "ignored", "frame"),
    )
)
_MOST_NAME_WORDS = 10
_LONGEST_LINE = 400


def aligned(lines: list[str]) -> Iterator[list[str]]:
    """Columns lined up with spaces. In a short line, each cell goes under the column that it overlaps most."""
    block = [list(_SPACED_CELL.finditer(line.expandtabs())) for line in lines]
    widest = max(block, key=len, default=[])
    for cells in block:
        if len(cells) in (0, 1, len(widest)):
            yield [cell[0] for cell in cells]
        else:
            placed = [""] * len(widest)
            for cell in cells[:1] + [part for whole in cells[1:] for part in _parted(whole, widest)]:
                overlaps = [min(cell.end(), other.end()) - max(cell.start(), other.start()) for other in widest]
                column = overlaps.index(max(overlaps))
                placed[column] = f"{placed[column]} {cell[0]}".strip()
            yield placed


def _parted(cell: re.Match[str], columns: list[re.Match[str]]) -> list[re.Match[str]]:
    """Headings that only one space parts, as in "L.C.G. T.C.G.", each stand over a column."""
    words = list(_WORD_WITH_UNIT.finditer(cell.string, cell.start(), cell.end()))
    covered = sum(cell.start() < other.end() and other.start() < cell.end() for other in columns)
    return words if covered == len(words) else [cell]


def single_spaced(lines: list[str]) -> list[list[str]]:
    """A table copied from a PDF: each row is a name and then its figures, and the line above has the headings."""
    rows = [_name_and_figures(line) for line in lines]
    for n, row in enumerate(rows):
        if len(row) == 2 and not row[0] and not (n and rows[n - 1] and rows[n - 1][0]):
            rows[n] = []  # a lone figure is a row only as the total of those above it
    result = [[line.strip()] for line in lines]
    for numbers in _tables(rows):
        counts = Counter(len(rows[n]) - 1 for n in numbers)
        width = max(counts, key=lambda count: (counts[count], count))
        above = numbers[0] - 1
        units = _WORD.findall(lines[above]) if above > 0 else []
        if len(units) == width and all(unit[0] in "([" for unit in units):  # a line of units, under the headings
            result[above], above = ["", *units], above - 1
        headings = _headings(lines[above], width) if above >= 0 else []
        if len(numbers) > 1 or headings:
            for n in numbers:
                name, *figures = rows[n]
                spare = max(len(figures) - width, 0)  # figures that end the name, as in "Hold 2"
                result[n] = [" ".join([name, *figures[:spare]]).strip(), *figures[spare:]]
            if headings:
                result[above] = headings
                _move_moments([result[n] for n in numbers], headings)
    return result


def _name_and_figures(line: str) -> list[str]:
    """Empty unless the line ends in figures."""
    words = line.split() if len(line) < _LONGEST_LINE and line.count("=") < 2 else []
    cells = _SPACED_CELL.findall(line) if words else []
    if len(cells) > 2 and all(map(_NUMBER.fullmatch, cells[1:])) and not _NUMBER.fullmatch(cells[0]):
        return cells  # wider gaps show where the name ends
    figures: list[str] = []
    while words:
        if _NUMBER.fullmatch(words[-1]) or (words[-1] in _BLANKS and len(words) > 1):
            figures.append(words.pop())
        elif words[-1].lower() in _UNITS and len(words) > 1 and _NUMBER.fullmatch(words[-2]):
            figures.append(" ".join(words[-2:]))
            del words[-2:]
        else:
            break
    if len(figures) > 1 and figures[-1].endswith("%") and mentions(" ".join(words), "row.margin"):
        words.append(figures.pop())  # as in "Margin 5 % 74.0"
    return [" ".join(words), *reversed(figures)] if figures and len(words) <= _MOST_NAME_WORDS else []


def _tables(rows: list[list[str]]) -> Iterator[list[int]]:
    """Runs of rows. One line of words between rows of several figures is a section's heading."""
    run: list[int] = []
    for n, row in enumerate(rows):
        if not row:
            continue
        alike = bool(run) and len(row) == len(rows[run[-1]]) > 2
        if run and n - run[-1] > 1 + alike:
            yield run
            run = []
        run.append(n)
    if run:
        yield run


def _headings(line: str, width: int) -> list[str]:
    """The line as a heading for the names and one for each column; empty if it cannot be parted so."""
    words = _WORD.findall(line) if len(line) < _LONGEST_LINE and "=" not in line else []
    spaced = _SPACED_CELL.findall(line) if words else []
    if len(spaced) > width > 1:
        return [" ".join(spaced[:-width]), *spaced[-width:]]
    cells = [""]
    for word in words:
        last = cells[-1].split()[-1:] or [""]
        is_unit = word[0] in "(["
        closed = last[0][-1:] in (")", "]")
        known = word.upper() == "KG" or word in ("X", "Y", "Z", "x", "y", "z") or mentions(word, *_HEADING_WORDS)
        names_a_moment = mentions(last[0], "heading.moment") and not closed
        opens = not is_unit and (closed or (known and not names_a_moment))
        if opens and mentions(word, "heading.moment") and mentions(last[0], "heading.along", "heading.up"):
            before = cells[-1].removesuffix(last[0]).strip()  # as in "Long. moment"
            cells[-1:] = [before, last[0]] if before else last
        elif opens:
            cells.append("")
        cells[-1] = f"{cells[-1]} {word}".strip()
    if len(cells) == width + 2 and not cells[0]:
        del cells[0]
    return cells if len(cells) == width + 1 else []


def _move_moments(rows: list[list[str]], headings: list[str]) -> None:
    """A total that lacks its centres has its other figures under the moments."""
    moments = [n for n, text in enumerate(headings) if n and mentions(text, *(k for k in _HEADING_WORDS if "mom" in k))]
    for row in rows:
        if moments and len(row) == 2 + len(moments) < len(headings):
            sizes = [len(figure) for figure in row[2:]]
            if min(sizes) >= len(row[1]):
                figures = dict(zip(moments, row[2:], strict=True))
                row[2:] = [figures.get(n, "") for n in range(2, len(headings))]
