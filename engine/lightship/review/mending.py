"""From a file to its mended version: which of the user's answers still fit, and which findings are gone."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from lightship.basics.findings import Finding
from lightship.importing.formats.grid import Grid
from lightship.importing.tables.answers import Place
from lightship.importing.tables.figures import is_number
from lightship.importing.tables.options import Options, parse_place
from lightship.review.checked import Checked
from lightship.review.wording import kind_of
from lightship.xlsx.addresses import Area

_MOST_ALIGNED = 5000  # rows; matching more would take too long, so no answer is kept
_SAME_SIZE = 1.5  # a column whose figures have changed by more than this factor may be in another unit

Words = tuple[tuple[int, str], ...]


def _words(grid: Grid) -> dict[int, Words]:
    """What tells each row from the others: its texts, with their columns."""
    rows: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for (row, column), value in sorted(grid.values.items()):
        rows[row] += [] if is_number(value) else [(column, str(value).strip())]
    return {row: tuple(texts) for row, texts in rows.items()}


class _Moves:
    """Where the rows of one sheet have gone."""

    def __init__(self, old: Grid, new: Grid):
        self.old, self.new = old, new
        before, after = _words(old), _words(new)
        self._before, self._after = list(before), list(after)
        self.rows: dict[int, int] = {}
        if max(len(before), len(after)) > _MOST_ALIGNED:
            return
        counts = Counter(before.values()), Counter(after.values())
        for start, target, size in SequenceMatcher(None, [*before.values()], [*after.values()]).get_matching_blocks():
            self.rows |= zip(self._before[start : start + size], self._after[target : target + size], strict=True)
        # Of rows that read alike, one that is added or deleted could be any of them.
        self._is_sure = {row: counts[0][words] == counts[1][words] for row, words in before.items()}

    def moved(self, area: Area) -> Area | None:
        """None unless its first and last rows are both found again, and no new row has joined it at either end."""
        rows = [row for row in self._before if area.top <= row <= area.bottom]
        if not rows or not all(row in self.rows and self._is_sure[row] for row in (rows[0], rows[-1])):
            return None
        top, bottom, known = self.rows[rows[0]], self.rows[rows[-1]], set(self.rows.values())
        has_grown = any(row in self._after and row not in known for row in (top - 1, bottom + 1))
        return None if has_grown and len(rows) > 1 else area._replace(top=top, bottom=bottom)

    def keeps_its_columns(self, area: Area) -> bool:
        """Whether most figures of each column are about what they were."""
        rows = [row for row in self.rows if area.top <= row <= area.bottom]
        for column in range(area.left, area.right + 1):
            pairs = [
                (self.old.values.get((row, column)), self.new.values.get((self.rows[row], column))) for row in rows
            ]
            alike = [_are_alike(*pair) for pair in pairs if is_number(pair[0])]
            if 2 * sum(alike) < len(alike):
                return False
        return True


def _are_alike(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float) and old:
        return 1 / _SAME_SIZE < new / old < _SAME_SIZE
    return old == new


class Mending:
    def __init__(self, old: list[Grid], new: list[Grid]):
        """A text file's only sheet is named after the file, so two files of one sheet match whatever their names."""
        pairs = [(a, b) for a in old for b in new if a.name == b.name or len(old) == len(new) == 1]
        self._sheets = {a.name: _Moves(a, b) for a, b in pairs}

    def moved(self, place: Place) -> Place | None:
        moves = self._sheets.get(place.sheet)
        area = moves.moved(place.area) if moves else None
        return Place(moves.new.name, area) if moves and area else None

    def _unchanged(self, place: Place) -> Place | None:
        """Where it has gone, if the sheet's figures are all as they were: else the change may have been made there."""
        moves = self._sheets.get(place.sheet)
        figures = [[*filter(is_number, grid.values.values())] for grid in (moves.old, moves.new)] if moves else []
        return self.moved(place) if figures and Counter(figures[0]) == Counter(figures[1]) else None

    def carried(self, old: Options) -> Options:
        """The answers that still fit. Tables that were chosen together are kept together or not at all."""
        tables = [self.moved(own) if isinstance(own, Place) else None for own in old.tables]
        total = self.moved(parse_place(old.total)) if old.total else None
        marked = []
        for own in old.marked:
            place = self.moved(own.place)
            is_whole = place and (not own.across or place.area == own.place.area)
            if place and is_whole and self._sheets[own.place.sheet].keeps_its_columns(own.place.area):
                marked.append(replace(own, place=place))
        return Options(
            tables=tuple(filter(None, tables)) if all(tables) else (),
            total=str(total) if total else None,
            marked=tuple(marked),
            rows=tuple((place, kind) for own, kind in old.rows if (place := self.moved(own))),
            changes=tuple((place, change) for own, change in old.changes if (place := self._unchanged(own))),
            decimal=old.decimal,
            settings=old.settings,
        )


@dataclass
class Progress:
    """What a mended file has kept and cured of the one before it."""

    kept: int
    dropped: int
    before: list[tuple[Finding, str]]  # the earlier errors and warnings, each with its cell in the new file

    def cured(self, now: Checked) -> list[Finding]:
        """Nothing while a question is open, since some checks then wait."""
        findings = now.every_finding()
        if not now.lightship or any(kind_of(own) == "question" for own in findings):
            return []
        fewer = Counter(own.code for own, _ in self.before) - Counter(
            own.code for own in findings if own.severity != "note"
        )
        still, cured = {(own.code, own.cell) for own in findings}, []
        for finding, cell in self.before:
            if fewer[finding.code] and (finding.code, cell) not in still:
                fewer[finding.code] -= 1
                cured.append(finding)
        return cured


def count_of(options: Options) -> int:
    singles = (options.tables, options.total, options.sheet, options.area, options.columns, options.origin)
    several = (options.marked, options.rows, options.changes, options.settings)
    return sum(map(bool, (*singles, options.decimal))) + sum(map(len, several))


def carry_over(old: list[Grid], new: list[Grid], options: Options, checked: Checked) -> tuple[Options, Progress]:
    """`options` and `checked` are those of the old file."""
    mending = Mending(old, new)
    kept = mending.carried(options)
    faults = [own for own in checked.every_finding() if kind_of(own) in ("error", "warning")]
    before = [(own, str(mending.moved(parse_place(own.cell)) or "") if "!" in own.cell else "") for own in faults]
    return kept, Progress(count_of(kept), count_of(options) - count_of(kept), before)
