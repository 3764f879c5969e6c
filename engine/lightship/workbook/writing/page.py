"""A sheet that the engine owns, written from the top down."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from lightship.language import say
from lightship.workbook.own_parts import PageKind, find_page
from lightship.workbook.writing import looks
from lightship.xlsx.addresses import LAST_COLUMN, Area
from lightship.xlsx.appearance import set_column, set_merges, set_up_new_sheet
from lightship.xlsx.book import Book
from lightship.xlsx.cells import CellValue, Formula
from lightship.xlsx.fitting import lines_needed, row_height
from lightship.xlsx.references import Place
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.styles import Style

Content = CellValue | Formula


class OwnPage:
    def __init__(self, book: Book, kind: PageKind):
        self.sheet = find_page(book, kind) or _add_sheet(book, kind)
        self.kind = kind
        self.start()

    def start(self) -> None:
        """With nothing but its title."""
        kind = self.kind
        self.sheet.clear(LAST_COLUMN if kind.grows else len(kind.widths))
        self.sheet.row_heights.clear()
        self.widths = list(kind.widths)
        self.row = 1
        self._merges: list[Area] = []
        self.highlights: list[tuple[Area, str, Style]] = []
        self.line([say(f"sheets.{kind.key}_title")], looks.TITLE)
        self.sheet.row_heights[1] = 24
        self.paragraph(say(f"sheets.{kind.mark}"), looks.ASIDE)

    def line(self, contents: Sequence[Content], first: Style, *others: Style) -> int:
        """Write a row and return its number. The last style given serves for all the cells that remain."""
        styles = (first, *others)
        self.widths += [self.widths[-1]] * (len(contents) - len(self.widths))
        lines = 1
        for n, content in enumerate(contents):
            style = styles[min(n, len(styles) - 1)]
            self.sheet.put(self.row, n + 1, content, style)
            if style.wrap and isinstance(content, str):
                lines = max(lines, lines_needed(content, self.widths[n], style.size, style.bold))
        return self._advance(lines)

    def paragraph(self, content: Content, style: Style = looks.PARAGRAPH, label: str = "", lines: int = 1) -> int:
        """Text across the page, or across all but the first column if that has a `label`."""
        left = 2 if label else 1
        if label:
            self.sheet.put(self.row, 1, label, looks.FAINT)
        self.sheet.put(self.row, left, content, style)
        self._merges.append(Area(self.row, left, self.row, len(self.kind.widths)))
        if isinstance(content, str):
            lines = lines_needed(content, sum(self.kind.widths[left - 1 :]), style.size, style.bold)
        return self._advance(lines)

    def spanning(self, texts: Sequence[Content], wide: int, *styles: Style) -> int:
        """A row of fewer texts than columns, of which the one at the index `wide` takes all the room left over."""
        spare, column, lines = len(self.widths) - len(texts), 1, 1
        for n, (text, style) in enumerate(zip(texts, styles, strict=True)):
            last = column + spare * (n == wide)
            for own in range(column, last + 1):
                self.sheet.put(self.row, own, text if own == column else None, style)
            if isinstance(text, str):
                lines = max(lines, lines_needed(text, sum(self.widths[column - 1 : last]), style.size, style.bold))
            self._merges += [Area(self.row, column, self.row, last)] * (last > column)
            column = last + 1
        return self._advance(lines)

    def band(self, text: str, style: Style) -> int:
        return self.line([text, *[None] * (len(self.kind.widths) - 1)], style)

    def section(self, text: str) -> None:
        self.row += 1
        self.sheet.row_heights[self.band(text, looks.SECTION)] = 18

    def headings(self, *texts: str) -> int:
        return self.line(texts, looks.HEADING, looks.NUMBER_HEADING)

    def place(self, row: int, column: int) -> Place:
        return self.sheet, row, column

    def _advance(self, lines: int) -> int:
        if lines > 1:
            self.sheet.row_heights[self.row] = row_height(lines)
        self.row += 1
        return self.row - 1

    def finish(self) -> None:
        for column, width in enumerate(self.widths, 1):
            set_column(self.sheet, column, width)
        set_merges(self.sheet, self._merges)


def _add_sheet(book: Book, kind: PageKind) -> Sheet:
    title = say(f"sheets.{kind.key}")
    names = (title if n == 0 else f"{title} (Lightship{f' {n}' * (n > 1)})" for n in count())
    sheet = book.add_sheet(next(name for name in names if not book.has_tab(name)), kind.hidden)
    set_up_new_sheet(sheet, looks.SLATE, landscape=kind.landscape, one_page=kind.one_page, frozen_rows=kind.frozen_rows)
    return sheet
