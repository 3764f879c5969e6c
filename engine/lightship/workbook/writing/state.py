"""The hidden sheet: the format number, the names that are ours, and whether the results are current."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from lightship.language import say
from lightship.workbook.layout import FORMAT
from lightship.workbook.own_parts import BANNER_ROW, STATE
from lightship.workbook.reading.stored_values import StoredValues, formulas_digest
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.xlsx.addresses import Area
from lightship.xlsx.book import Book
from lightship.xlsx.cells import Formula
from lightship.xlsx.references import Place
from lightship.xlsx.tokens import quoted

_CURRENT_ROW, _UNCHANGED_ROW, _PROBLEM_ROW, _ALARM_ROW = 4, 5, 7, 8


def _are_the_same(rows: list[int]) -> str:
    return ",".join(f"ABS(B{row}-C{row})<=1E-11*(1+ABS(C{row}))" for row in rows)


class State:
    """Three cells for the other sheets to read.

    `problem` says why the results cannot be trusted, and `alarm` why the ship is unlikely; each is empty if all is
    well. `unchanged` is false after any change of a figure.
    """

    def __init__(self, book: Book):
        self.page = OwnPage(book, STATE)
        self.page.line(["format", FORMAT], looks.TEXT)
        self.unchanged, self.banner, self.problem, self.alarm = (
            self.page.sheet.reference(row, 2) for row in (_UNCHANGED_ROW, BANNER_ROW, _PROBLEM_ROW, _ALARM_ROW)
        )
        self.page.row = _ALARM_ROW + 1
        self.remark_counts: list[str] = []
        self._problems: list[str] = []
        self._alarms: list[str] = []
        self._checksums: list[int] = []
        self._copied: list[int] = []

    def note(self, label: str, content: str | Formula) -> str:
        """Keep a text or a formula, and return its cell."""
        return self.page.sheet.reference(self.page.line([label, content], looks.TEXT), 2)

    def require(self, test: str, message: str) -> None:
        """Both are formulas. The first test that fails gives the `problem`."""
        self._problems.append(f'IF(IFERROR({test},FALSE),"",{message})')

    def require_at_most_as_now(self, count: str, message: str) -> None:
        row = self.page.line(["count", Formula(count)], looks.TEXT)
        self._copied.append(row)
        self.require(f"B{row}<=C{row}", message)

    def warn_if(self, test: str, message: str) -> None:
        self._alarms.append(f'IF(IFERROR({test},FALSE),{message},"")')

    def watch(self, figures: Iterable[str]) -> None:
        self._checksums = [self.page.line(["figure", Formula(figure)], looks.TEXT) for figure in figures]

    def steady(self, figures: Iterable[str]) -> str:
        """The cell that is true while those figures are what they are now."""
        rows = [self.page.line(["steady", Formula(figure, named=True)], looks.TEXT) for figure in figures]
        self._copied += rows
        return self.note("same", Formula(f"IFERROR(AND({_are_the_same(rows)}),FALSE)"))

    def mark(self) -> None:
        """Remember how far the sheet has come, for `rewind`."""
        self._mark, self._end = (self.page.row, len(self._copied)), self.page.row

    def rewind(self) -> None:
        """Forget the notes since the mark."""
        (first, copied), last = self._mark, max(self.page.row, self._end)
        for position in Area(first, 1, last, 3).positions():
            self.page.sheet.remove(*position)
        self.page.row, self._copied = first, self._copied[:copied]

    def finish(self, names: Iterable[str], owners: Mapping[str, str], lightship: str) -> None:
        """`owners` has the item of each Symbol; `lightship` is a formula for its figures in words."""
        page = self.page
        for row in self._checksums + self._copied:
            page.sheet.put(row, 3, Formula(f"B{row}"), looks.TEXT)
        problem, alarm = self._first_of("test", self._problems), self._first_of("doubt if", self._alarms)
        remarks = self.note("remarks", Formula("+".join(self.remark_counts) or "0"))
        for name in names:
            page.line(["name", name], looks.TEXT)
        for symbol, item in owners.items():
            page.line(["symbol", symbol, item], looks.TEXT)
        self._end, page.row = page.row, _CURRENT_ROW
        self.note("current", Formula(f'B{_PROBLEM_ROW}=""'))
        self.note("unchanged", Formula(f"IFERROR(AND(B{_CURRENT_ROW},{_are_the_same(self._checksums)}),FALSE)"))
        # An input sheet shows the banner in red unless it has a middle dot.
        calm = f'{lightship}&IF({remarks}>0,{quoted("  ·  " + say("sheets.banner_remarks") + " ")}&{remarks},"")'
        alarmed = f'"► "&B{_ALARM_ROW}&"  |  "&SUBSTITUTE({lightship},"·","|")'
        outdated = f"{quoted(say('sheets.outdated') + ' ')}&B{_PROBLEM_ROW}"
        self.note("banner", Formula(f'IF(B{_CURRENT_ROW},IF(B{_ALARM_ROW}="",{calm},{alarmed}),{outdated})'))
        self.note("problem", Formula(problem))
        self.note("alarm", Formula(alarm))

    def _first_of(self, label: str, messages: list[str]) -> str:
        """The cell with the first of those formulas' texts that is not empty."""
        first = '""'
        for message in messages:
            formula = Formula(f'IF({first}="",{message},{first})', named=True)
            first = f"B{self.page.line([label, formula], looks.TEXT)}"
        return first

    def fix_figures(self) -> None:
        """Once the watched figures have values, each one's copy becomes a constant to compare it with."""
        for row in self._checksums + self._copied:
            self.page.sheet.put(row, 3, self.page.sheet.value(row, 2), looks.TEXT)

    def note_stored_values(self, stored: StoredValues, formulas: list[Place]) -> None:
        """So that the next run can tell our values from a spreadsheet's, and still knows which it doubted."""
        self.page.row = self._end
        self.page.line(["formulas", formulas_digest(formulas, as_read=False), stored.decimal_mark], looks.TEXT)
        for (sheet, row, column), inputs in stored.distrusted.items():
            self.page.line(["doubt", sheet.address(row, column), inputs], looks.TEXT)
