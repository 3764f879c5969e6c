"""One calculation that is written down: file → ship → results → file."""

from __future__ import annotations

from collections.abc import Mapping

from lightship.basics.findings import InputError, by_severity, error
from lightship.checks import check_estimate
from lightship.ship.evaluation import completed, evaluate
from lightship.ship.model import Entry
from lightship.ship.results import Results
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.writing.live import LiveWorkbook
from lightship.xlsx.book import Book


class Calculation:
    """`data` is the workbook with the formulas of its `results` written in."""

    def __init__(self, book: Book, again: bool = True):
        self.inputs = inputs = read_inputs(book)
        made = evaluate(inputs.ship)
        self.results = completed(made, check_estimate)
        self._plan, self._live = made.figures.plan, LiveWorkbook(inputs, self.results)
        problems = self._live.calculate(made.figures)
        # Left off the Checks sheet, since they concern this run alone and the next must change nothing.
        self._replaced = self._live.replaced_cells()
        self._can_repeat = not (problems or made.figures.looped or inputs.stored.distrusted or book.iterates)
        if not problems:
            self.data = self._live.to_bytes()
        elif again and any(entry.needs_spreadsheet for entry in inputs.ship.entries):
            # A formula may read a cell of ours that has only now been written.
            self.results, self.data = calculated(Book(self._live.to_bytes()), again=False)
        else:
            moving = [found.cell for found in self.results.findings if found.code == "moving_reference"]
            raise InputError([error("input.moving_reference__input", cell) for cell in moving] or problems[:1])
        self.results.findings = by_severity(self.results.findings + self._replaced)

    def repeat(self, numbers: Mapping[Entry, float]) -> bool:
        """Type other numbers over some that are there, and renew `results` and `data` without writing every formula.

        False if that cannot be done, or the ship is refused. The calculation is then of no more use.
        """
        inputs, live = self.inputs, self._live
        places = {inputs.place(entry): number for entry, number in numbers.items()}
        if not self._can_repeat or inputs.label_formulas.would_change(places):
            return False
        inputs.book.mark_saved()
        for (entry, number), (sheet, row, column) in zip(numbers.items(), places, strict=True):
            entry.number, entry.text = number, f"{number:.15g}"
            sheet.put(row, column, number)
        made = evaluate(inputs.ship, plan=self._plan)
        if made.results is None or not live.fits(results := completed(made, check_estimate)):
            return False
        live.show(results)
        if live.calculate(made.figures):
            return False
        results.findings = by_severity(results.findings + self._replaced)
        self.results, self.data = results, live.to_bytes()
        return True


def calculated(book: Book, again: bool = True) -> tuple[Results, bytes]:
    made = Calculation(book, again)
    return made.results, made.data
