"""Which rows account for the difference between a total and its parts."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, combinations

from lightship.importing.sums.tally import Tally
from lightship.importing.tables.figures import Figure, decimals_of
from lightship.importing.tables.model import Line

_MOST_SEARCHED = 300
_MOST_PAIRED = 30  # among more rows, some pair would fit by chance


@dataclass(frozen=True)
class Shortfall:
    left_out: list[Line]
    twice: list[Line]
    guessed: bool = False  # from the size of the difference alone


def by_formula(added: dict[Line, float], parts: list[Tally]) -> Shortfall | None:
    """From the rows that the total's own formula adds."""
    times: Counter[Line] = Counter()
    for tally in (tally for part in parts for tally in part.walk() if tally.line in added):
        times.update(tally.items)
    for tally, meant in (entry for part in parts for entry in part.weighted()):
        if tally.line and not tally.parts and round(added.get(tally.line, 0.0) - 2 * meant, 9) == 0:
            times[tally.line] += 1
    table = next(iter(added)).table
    items = [item for part in parts for item in part.items if item.weight and item.table is table]
    found = Shortfall([item for item in items if not times[item]], [item for item in items if times[item] > 1])
    return found if found.left_out or found.twice else None


def is_mistyped(figure: Figure, meant: float) -> bool:
    """Whether the figure is `meant` with two digits changed round, one wrong among five or more, or a zero too many."""
    if any(abs(figure.value - factor * meant) <= factor * figure.slack < 0.01 * figure.value for factor in (10, 0.1)):
        return True
    places = decimals_of(round(figure.value / figure.scale, 9))
    typed, right = (f"{abs(value) / figure.scale:.{places}f}".replace(".", "") for value in (figure.value, meant))
    wrong = [n for n, (a, b) in enumerate(zip(typed, right, strict=False)) if a != b]
    if len(typed) != len(right) or len(typed) < 3:
        return False
    is_swap = len(wrong) == 2 and wrong[1] == wrong[0] + 1 and sorted(typed) == sorted(right)
    return is_swap or (len(wrong) == 1 and len(typed.rstrip("0")) >= 5 and wrong[0] < len(typed) - 1)


def by_arithmetic(difference: float, values: list[tuple[Tally, float]], room: float) -> Shortfall | None:
    """The simplest choice of rows that comes to the difference: the total less the sum."""
    size, values = abs(difference), [(tally, value) for tally, value in values if value]
    texts = [entry for entry in values if entry[0].line and entry[0].line.figures["weight"].text and not entry[0].parts]
    subtotals = [entry for entry in values if entry[0].parts]
    choices = [texts if difference < 0 else subtotals, *([entry] for entry in reversed(values))]
    if len(values) <= _MOST_SEARCHED:
        sums = [0.0, *accumulate(value for _, value in values)]
        spans = sorted(combinations(range(len(sums)), 2), key=lambda span: (span[1] < len(values), span[0] > 0))
        runs = [values[a:b] for a, b in spans if abs(sums[b] - sums[a] - size) <= room and b - a < len(values)]
        ending = [run for run in runs if run[-1] is values[-1]]  # a SUM that stops short is the commonest slip
        choices = [choices[0], *ending, *choices[1:], *runs]
    if len(values) <= _MOST_PAIRED:
        choices += [list(pair) for pair in combinations(values, 2)]
    misses = [(abs(sum(value for _, value in choice) - size), choice) for choice in choices if choice]
    for most in (min(room, 1e-9 * size), room):  # an exact fit comes before one within the rounding
        if choice := next((own for miss, own in misses if miss <= most), []):
            lines = [item for tally, _ in choice for item in tally.items]
            return Shortfall(lines, [], True) if difference < 0 else Shortfall([], lines, True)
    return None
