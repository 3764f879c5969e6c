"""The running state of a table that is being added up, from the top down."""

from __future__ import annotations

from collections.abc import Iterator

from lightship.importing.sums import margins
from lightship.importing.sums.cells import SHARE, Cells
from lightship.importing.sums.evidence import leeway
from lightship.importing.sums.tally import Allowance, Structure, Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Centres, Line
from lightship.vocabulary.labels import TOTALS, group_named, label_of

_MOST_STARTS = 12
_LONGEST_RUN = 500


class Ledger:
    """A stack of tallies, in which a sum replaces those that it covers. Earlier tables lie under `floor`.

    `queue` has the table's rows. One among `rereads` is read the other way from how it looks.
    """

    def __init__(self, queue: list[Tally], centres: Centres, earlier: list[Tally], cells: Cells, rereads: set[Line]):
        self.queue, self.centres, self.cells, self.rereads, self.position = queue, centres, cells, rereads, 0
        self.result = Structure()
        self.stack: list[Tally] = []
        self.weights, self.steps = [0.0], [0.0]  # running sums of the stack
        self.starts: list[int] = []  # where a sum may begin
        self.tallies: dict[Line, Tally] = {}
        self.passed_over: set[Tally] = set()  # by a formula, and rightly
        self.sum_names: set[str] = set()  # such as "Subtotal" in a language that we lack
        self._survey_the_rows()
        for tally in earlier[-_MOST_STARTS:]:
            self.push(tally, opens=True)
        self.earlier = self.floor = len(self.stack)

    def _survey_the_rows(self) -> None:
        lines = [line for tally in self.queue for own in tally.walk() if (line := own.line)]
        weighed = [tally.line for tally in self.queue if tally.line and tally.shown and tally.line not in self.centres]
        totals = [line for line in weighed if line.label in TOTALS or self._adds_rows(line)]
        self.last, self.last_total = (rows[-1] if rows else None for rows in (weighed, totals))
        self.named = 2 * sum(bool(line.name) for line in lines) >= len(lines)  # most of its rows have a name
        placed = sum(line.has_centre for line in lines if line not in self.centres)
        self.placed = placed > 0 and 2 * placed > len(lines) - 2 * len(self.centres) - 3  # and a centre
        own = {*totals, *(line for line in weighed if line.has_centre)}
        self._end = max((n for n, tally in enumerate(self.queue) if tally.line in own), default=-1)

    def _adds_rows(self, line: Line) -> bool:
        terms = self.cells.terms(line)
        return bool(terms and len(terms.rows) > 1 and min(terms.rows.values()) > SHARE)

    @property
    def is_under_the_table(self) -> bool:
        """Whether the present row comes after the last total and the last row with a centre."""
        return self.position > self._end

    @property
    def closes(self) -> bool:
        """Whether the present row ends a run of rows."""
        own, *following = (tally.line for tally in self.queue[self.position : self.position + 2])
        return own is self.last or all(line and (line.opens or line.label) for line in following)

    @property
    def open(self) -> int:
        """How many of this table's tallies no total has covered."""
        return len(self.stack) - self.floor

    def in_unit_of_the_rows(self, line: Line, factor: float) -> Line:
        """The row of a total, rescaled. A note is kept, so that the table is read again with it."""
        if factor != 1:
            self.result.in_other_unit[line] = factor
        return line if factor == 1 else line.rescaled(factor)

    def close(self) -> Structure:
        self.result.tops = [tally for tally in self.stack[self.floor :] if tally not in self.passed_over]
        self.result.asides += [tally for tally in self.stack[self.floor :] if tally in self.passed_over]
        self.result.carried = self.earlier - self.floor
        return self.result

    @property
    def is_closed(self) -> bool:
        """Whether the latest row was a total or a margin."""
        return self.open > 0 and bool(self.stack[-1].parts) and self.stack[-1].times > 0

    @property
    def goes_on(self) -> bool:
        """Whether the table above had no total, so that this may be the rest of it."""
        return self.floor > 0 and self.stack[self.floor - 1].line is None

    @property
    def sums_groups(self) -> bool:
        return any(map(group_named, self.sum_names))

    def gather(self, tallies: list[Tally]) -> int:
        """Bring some open tallies to the top, for a formula that skips rows. Returns where they start."""
        start = len(self.stack) - len(tallies)
        if self.stack[start:] != tallies:
            first, chosen = self.stack.index(tallies[0]), set(tallies)
            opening = {self.stack[n] for n in self.starts}
            for tally in [*(tally for tally in self.pop(first) if tally not in chosen), *tallies]:
                self.push(tally, tally in opening or tally is tallies[0])
        return start

    def push(self, tally: Tally, opens: bool) -> None:
        previous = self.stack[-1] if self.stack else None
        if tally.line:
            self.tallies[tally.line] = tally
        if opens or previous is None or (previous.parts and previous.times > 0) or label_of(previous.name):
            self.starts.append(len(self.stack))
        self.stack.append(tally)
        self.weights.append(self.weights[-1] + tally.shown)
        self.steps.append(self.steps[-1] + tally.step)

    def pop(self, start: int) -> list[Tally]:
        parts = self.stack[start:]
        del self.stack[start:], self.weights[start + 1 :], self.steps[start + 1 :]
        while self.starts and self.starts[-1] >= start:
            self.starts.pop()
        self.floor = min(self.floor, start)
        return parts

    def weight_from(self, start: int) -> float:
        return self.weights[-1] - self.weights[start]

    def room(self, figure: Figure, start: int) -> float:
        return leeway(figure, self.steps[-1] - self.steps[start])

    def likely_starts(self, carried: bool = False) -> list[int]:
        """Where a sum might begin, nearest first."""
        own = [start for start in self.starts[: -_MOST_STARTS - 1 : -1] if start > self.floor]
        own += [self.floor] * (self.open > 0)
        return own + (list(range(self.floor - 1, -1, -1)) if carried else [])

    def matching(self, figure: Figure, starts: list[int]) -> Iterator[int]:
        """The starts from which the open weights come to that figure."""
        rest, widest, steps = self.weights[-1] - figure.value, figure.slack + self.steps[-1], self.steps
        misses = [
            (start, miss) for start in starts if (miss := abs(rest - self.weights[start])) <= widest - steps[start]
        ]
        return (start for start, miss in misses if miss <= self.room(figure, start))

    def open_start(self) -> int:
        """Where the items begin that no total has covered yet."""
        return next(start for start in self.likely_starts() if start == self.floor or self.stack[start - 1].parts)

    def inner_starts(self) -> list[int]:
        """Rows with no heading over them may be summed from any of them on."""
        if self.is_closed or self.opens_section(self.open_start()):
            return []
        return list(range(len(self.stack) - 2, max(self.likely_starts()[0], len(self.stack) - _LONGEST_RUN), -1))

    def opens_section(self, start: int) -> bool:
        first = self.stack[start].items[0]
        before = self.stack[start - 1].items[-1] if start > self.floor else None
        return bool(first.section or first.group) and (
            not before or (before.section, before.group) != (first.section, first.group)
        )

    def add_total(self, line: Line, start: int, agrees: bool = True) -> Tally:
        figure = line.figures["weight"]
        tally = Tally(line, figure.value, max(figure.step, figure.own_step), self.pop(start), None, agrees)
        self.result.sums.append(tally)
        self.push(tally, opens=True)
        for axis in ("lcg", "vcg"):
            if axis in line.figures and axis not in line.derived:
                margins.note_shift(tally, axis, line.figures[axis])
        return tally

    def add_margin(self, margin: Allowance, start: int, shown: float | None = None) -> Tally:
        """`shown` is the weight with the margin, where the sheet gives it."""
        tally, figure = Tally.over(self.pop(start)), margin.line.figures.get("weight")
        tally.shown = tally.shown * (1 + margin.percent / 100) if shown is None else shown
        tally.margin, tally.step = margin, tally.step + (figure.step if figure else 0.0)
        self.result.sums.append(tally)
        self.push(tally, opens=True)
        return tally
