"""Tables in a PDF whose columns only line up. A cell is placed by where it stands, never by counting."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from lightship.importing.formats.document import (
    Block,
    Prose,
    ReportCell,
    ReportRow,
    ReportTable,
    as_prose,
    is_caption,
    is_figure,
    joined,
)
from lightship.importing.formats.pdf_lines import NARROW_GAP, Phrase, PrintedLine, phrases_of

_FARTHEST_ROW, _CLOSEST_ROW = 3.6, 1.4  # baseline to baseline, in sizes of the type
_WRAPPED = 0.85  # of the distance between rows: the lines of one cell are closer
_MOST_BETWEEN = 4  # lines without figures between two rows
_MOST_HEADINGS = 4
_MOST_COLUMNS = 60
_NAMES_SEEN = 50  # to judge how wide their column is
_MOST_WORDS = 10  # in a line between rows

_Column = tuple[float, float]


def with_unruled_tables(lines: list[PrintedLine]) -> Iterator[Block]:
    """The lines as tables and prose. They may be of several pages."""
    done = 0
    for first, line in enumerate(lines):
        if first >= done and line.figures:
            top, end = _top(lines, first, done), _end(lines, first)
            yield from (Prose(own.text, own.page) for own in lines[done:top])
            yield from _read(lines[top:first], lines[first:end])
            done = end
    yield from (Prose(own.text, own.page) for own in lines[done:])


def _distance(upper: PrintedLine, lower: PrintedLine) -> float:
    return (lower.y - upper.y) / min(upper.size, lower.size) if upper.page == lower.page else _FARTHEST_ROW


def _is_over_figures(line: PrintedLine, row: PrintedLine) -> bool:
    return any(phrase.overlaps(figure.left, figure.right) for phrase in line.phrases for figure in row.figures)


def _top(lines: list[PrintedLine], first: int, limit: int) -> int:
    """Where the headings over the first row start. A section's name may stand between."""
    top = first
    for n in range(first - 1, max(first - _MOST_HEADINGS - 2, limit) - 1, -1):
        line, distance = lines[n], _distance(lines[n], lines[n + 1])
        is_short = line.phrases[0].left > lines[first].phrases[0].right
        if distance > _FARTHEST_ROW or (top < first and line.page != lines[top].page):
            break
        if line.may_be_headings or (top < first and is_short and distance < _CLOSEST_ROW):
            top = n
        elif top < first or (_is_over_figures(line, lines[first]) and line.text.count(" ") > _MOST_HEADINGS):
            break
    return top


def _end(lines: list[PrintedLine], first: int) -> int:
    """The index after the table's last line."""
    last, widest = first, lines[first]
    for n in range(first + 1, len(lines)):
        line = lines[n]
        if n - last > _MOST_BETWEEN + 1 or _distance(lines[n - 1], line) > _FARTHEST_ROW:
            break
        is_over, is_full = _is_over_figures(line, widest), len(line.phrases) >= len(widest.phrases)
        is_sentence = line.text.count(" ") > _MOST_WORDS or line.text[-1] in ".:"
        if line.figures and (n > last + 1 or line.page != lines[last].page) and not _lines_up(line, widest):
            break
        if line.figures or (is_over and is_figure(line.text)):
            last, widest = n, max(line, widest, key=lambda own: len(own.figures))
        elif (line.may_be_headings and (is_over or is_full)) or (is_over and is_sentence):
            break
        elif n == last + 1 and not is_over and _ends_a_name(line, lines[max(first, n - _NAMES_SEEN) : n]):
            last = n
    return last + 1


def _ends_a_name(line: PrintedLine, table: list[PrintedLine]) -> bool:
    """Whether it is close under the last row's name, which had no room for its first word."""
    own, word = line.phrases[0], line.phrases[0].words[0]
    names = [[name for name in row.phrases if name.overlaps(own.left, word.right)] for row in table]
    distance = _distance(table[-1], line)
    if not names[-1] or distance > _CLOSEST_ROW or is_caption(line.text):
        return distance < _WRAPPED  # the figures stand halfway down the name
    widest = max(name.right for row in names for name in row)
    is_full = names[-1][-1].right + word.right - word.left + line.size > widest
    return distance < _WRAPPED or (is_full and (own.right <= widest + line.size or line.text[0].islower()))


def _lines_up(line: PrintedLine, row: PrintedLine) -> bool:
    """Whether most figures of the shorter are under one of the other's, and none under two."""
    fewer, more = sorted((line.figures, row.figures), key=len)
    counts = [sum(own.overlaps(other.left, other.right) for other in more) for own in fewer]
    return max(counts) == 1 and 2 * sum(counts) >= len(counts)


def _read(above: list[PrintedLine], body: list[PrintedLine]) -> Sequence[Block]:
    rows = [line for line in body if line.figures]
    is_equation = len(rows) < 3 and len(rows[-1].figures) < 3 and any("=" in line.text for line in above + body)
    if is_equation or (len(rows) == 1 and not above):
        return [Prose(line.text, line.page) for line in above + body]
    columns = _columns(rows)
    count = max((n + 1 for n, line in enumerate(above) if line.may_be_headings), default=0)
    while 0 < count < len(above) and _ends_a_heading(above[count], above[count - 1]):
        count += 1
    headings, body = above[:count], above[count:] + body
    if count and not any(_in_order(line.phrases, columns) for line in headings):  # a column may be empty
        fullest = max(headings, key=lambda line: len(line.phrases))
        columns = sorted(columns + [(own.left, own.right) for own in fullest.phrases if not _under(own, columns)])
    cells = [_cells(line.phrases, columns) for line in body]
    if len(columns) > _MOST_COLUMNS or any(map(_is_in_doubt, body, cells)) or _are_astray(headings, columns):
        lines = headings + body
        if len(columns) < 3 or not headings:  # a list or an equation, rather than a table
            return [Prose(line.text, line.page) for line in lines]
        return as_prose(([phrase.text for phrase in line.phrases] for line in lines), lines[0].page)
    return [ReportTable(_headings(headings, columns) + _unwrapped(body, cells), len(columns))]


def _ends_a_heading(line: PrintedLine, before: PrintedLine) -> bool:
    """Under the first heading it would rather be a section's name."""
    return _distance(before, line) < _CLOSEST_ROW and line.phrases[0].left > before.phrases[0].right


def _under(phrase: Phrase, columns: list[_Column]) -> list[int]:
    return [n for n, column in enumerate(columns) if phrase.overlaps(*column)]


def _columns(rows: list[PrintedLine]) -> list[_Column]:
    """The fullest rows come first, so that a name which runs over two columns does not make them one."""
    columns: list[_Column] = []
    for row in sorted(rows, key=lambda row: -len(row.phrases)):
        for phrase in row.phrases:
            under = _under(phrase, columns)
            if not under and len(columns) <= _MOST_COLUMNS:
                columns.append((phrase.left, phrase.right))
            elif len(under) == 1:
                left, right = columns[under[0]]
                columns[under[0]] = min(left, phrase.left), max(right, phrase.right)
    return sorted(columns)


def _in_order(phrases: list[Phrase], columns: list[_Column]) -> bool:
    """Whether there is a heading for each column, though one set to the left misses figures set to the right."""
    return len(phrases) == len(columns) and all(_under(own, columns) in ([], [n]) for n, own in enumerate(phrases))


def _cells(phrases: list[Phrase], columns: list[_Column]) -> list[ReportCell]:
    """One for each phrase. One that is under no column goes to the nearest."""
    cells = []
    for phrase in phrases:
        gaps = [max(left - phrase.right, phrase.left - right) for left, right in columns]
        under = _under(phrase, columns) or [gaps.index(min(gaps))]
        cells.append(ReportCell(under[0], phrase.text, len(under)))
    return cells


def _is_in_doubt(line: PrintedLine, cells: list[ReportCell]) -> bool:
    """Whether a figure stands under two columns, or shares one; or two figures have run together."""
    figures = [cell for cell, phrase in zip(cells, line.phrases, strict=True) if phrase in line.figures]
    shared = {b.column for a, b in pairwise(cells) if a.column + a.width > b.column > 0}
    spread = (cell for cell in cells[1:] if cell.width > 1 and is_figure(cell.text.rpartition(" ")[2]))
    return any(spread) or any(cell.column in shared for cell in figures)


def _are_astray(headings: list[PrintedLine], columns: list[_Column]) -> bool:
    """Whether two headings of one line fall on one column of figures."""
    lines = (_cells(line.phrases, columns) for line in headings if not _in_order(line.phrases, columns))
    return any(a.column + a.width > b.column > 0 for cells in lines for a, b in pairwise(cells))


def _gathered(cells: list[ReportCell]) -> list[ReportCell]:
    """Those of one column as one cell, and none merged over the next."""
    starts = sorted({cell.column for cell in cells})
    gathered = []
    for start, following in zip(starts, [*starts[1:], _MOST_COLUMNS], strict=True):
        own = [cell for cell in cells if cell.column == start]
        width = min(max(cell.width for cell in own), following - start)
        gathered.append(ReportCell(start, joined(cell.text for cell in own), width))
    return gathered


def _headings(lines: list[PrintedLine], columns: list[_Column]) -> list[ReportRow]:
    """Wrapped headings become one row, under any that spans several columns."""
    rows: list[ReportRow] = []
    for at, line in enumerate(lines):
        phrases = [
            part
            for own in line.phrases
            for part in (phrases_of(own.words, NARROW_GAP) if len(_under(own, columns)) > 1 else [own])
        ]
        is_whole = _in_order(phrases, columns)
        cells = [ReportCell(n, own.text) for n, own in enumerate(phrases)] if is_whole else _cells(phrases, columns)
        is_wrapped = rows and (_distance(lines[at - 1], line) < _CLOSEST_ROW or line.text[0] in "([")
        if is_wrapped and all(cell.width == 1 for cell in rows[-1].cells):
            cells = rows.pop().cells + cells
        rows.append(ReportRow(_gathered(cells), line.page))
    return rows


def _unwrapped(lines: list[PrintedLine], cells: list[list[ReportCell]]) -> list[ReportRow]:
    """The further lines of a wrapped name join the row that has its figures."""
    full = [n for n, line in enumerate(lines) if line.figures or is_figure(line.text)]
    steps = [_distance(lines[a], lines[b]) for a, b in pairwise(full) if b == a + 1]
    close = min(_WRAPPED * median(steps), _CLOSEST_ROW) if steps else _WRAPPED
    rows: list[tuple[list[ReportCell], int, bool]] = []
    for n, line in enumerate(lines):
        own, has_figures = cells[n], bool(line.figures) or is_figure(line.text)
        distance = _distance(lines[n - 1], line) if n else _FARTHEST_ROW
        goes_on = distance < close or (distance < _CLOSEST_ROW and _reads_on(line, has_figures, rows[-1][0]))
        goes_on |= n > full[-1]
        if goes_on and not (has_figures and rows[-1][2]):
            before, _, had_figures = rows.pop()
            own, has_figures = before + own, has_figures or had_figures
        rows.append((own, line.page, has_figures))
    return [ReportRow(_gathered(own), page) for own, page, _ in rows]


def _reads_on(line: PrintedLine, has_figures: bool, before: list[ReportCell]) -> bool:
    """Where all lines are equally far apart, only a small letter or a bracket shows that a name goes on."""
    return (line.text[0].islower() or line.text[0] == "(") and not (has_figures and before[0].text.isupper())
