"""Tables whose figures never wrap and whose headings repeat on each page."""

from __future__ import annotations

from collections.abc import Sequence

from lightship.report.text import Numeral
from lightship.report.word.markup import TEXT_WIDTH, RichText, Span, paragraph, run, runs, xml_text

WordRow = list[str]

_LETTER, _PADDING, _NARROWEST = 94, 170, 900  # twentieths of a point; a letter is of 9 pt bold
_KEPT_TOGETHER = 22  # rows
_LONGEST_WORD, _LONGEST_TEXT = 24, 70  # letters that a column makes room for


class Total(list[str]):
    """A row in bold."""


class RichCell(str):
    """A cell in several styles, such as a symbol with its subscript. As text, it is what sets the column's width."""

    words: Sequence[RichText]

    def __new__(cls, words: Sequence[RichText]) -> RichCell:
        cell = super().__new__(cls, "".join(word.text if isinstance(word, Span) else word for word in words))
        cell.words = words
        return cell


def _widths(headings: WordRow, rows: Sequence[WordRow], numeric: list[bool]) -> list[int]:
    """Every column gets what it cannot do without; the rest goes to the text that would wrap."""
    least, wanted = [], []
    for n, heading in enumerate(headings):
        cells = [row[n] for row in rows]
        words = [min(len(word), _LONGEST_WORD) for text in (heading, *cells) for word in text.split()]
        longest = max(map(len, cells), default=0)
        least.append(max(*words, longest * numeric[n], 1) * _LETTER + _PADDING)
        wanted.append(max(least[-1], min(max(longest, len(heading)), _LONGEST_TEXT) * _LETTER + _PADDING))
    widths = least
    if (excess := sum(least) - TEXT_WIDTH) > 0:  # better to break a word than a figure
        spare = [0 if numeric[n] else max(0, width - _NARROWEST) for n, width in enumerate(least)]
        taken = min(1.0, excess / (sum(spare) or 1))
        widths = [width - int(more * taken) for width, more in zip(least, spare, strict=True)]
    for numbers_too in (False, True):
        lacking = [(wanted[n] - widths[n]) * (numbers_too or not numeric[n]) for n in range(len(widths))]
        given = min(1.0, max(0, TEXT_WIDTH - sum(widths)) / (sum(lacking) or 1))
        widths = [width + int(more * given) for width, more in zip(widths, lacking, strict=True)]
    return [width * TEXT_WIDTH // sum(widths) for width in widths]


def _cell(text: str, strong: bool) -> str:
    return runs(text.words) if isinstance(text, RichCell) else run(Span(text, "Strong") if strong else text)


def table(title: str, headings: WordRow, rows: Sequence[WordRow], keep_with_next: bool) -> str:
    """A row may stop short of the last columns."""
    rows = [type(row)(row + [""] * (len(headings) - len(row))) for row in rows]
    numeric = [any(isinstance(row[n], Numeral) for row in rows) for n in range(len(headings))]
    widths = _widths(headings, rows, numeric)

    def line(row: WordRow, keep: bool) -> str:
        strong = row is headings or isinstance(row, Total)
        fill = "DCE6F1" if row is headings else "F2F2F2"
        shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' * strong
        cells = (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}</w:tcPr>'
            + paragraph(_cell(text, strong), "TableFigure" if right else "TableText", keep)
            + "</w:tc>"
            for text, width, right in zip(row, widths, numeric, strict=True)
        )
        whole = "<w:cantSplit/>" * (max(map(len, row)) < 500)
        return f"<w:tr><w:trPr>{whole}{'<w:tblHeader/>' * (row is headings)}</w:trPr>{''.join(cells)}</w:tr>"

    last = len(rows) - 1
    keeps = [n < last and (last < _KEPT_TOGETHER or n in (0, last - 1)) for n in range(last)] + [keep_with_next]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="Weights"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblCaption w:val="{xml_text(title[:200])}"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{line(headings, True)}{''.join(map(line, rows, keeps))}</w:tbl>"
    )
