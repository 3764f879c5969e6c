"""Finding which columns multiply to give which."""

from __future__ import annotations

from itertools import combinations

Numbers = dict[int, float]  # a column's figures, by row

SCALES = (1.0, 1e-3, 1e3, 1e-6, 1e6)  # between kg and t, mm and m
_NEAR = 0.01
_MOST_COLUMNS = 14


def agreement(
    first: Numbers, second: Numbers, product: Numbers, scales: tuple[float, ...] = SCALES
) -> tuple[int, int, float]:
    """In how many rows, of how many, the product is first × second; and at which scale."""
    rows = [row for row in product if first.get(row) and second.get(row)]
    counts = [
        sum(abs(first[row] * second[row] * scale - product[row]) <= _NEAR * abs(product[row]) for row in rows)
        for scale in scales
    ]
    return max(counts), len(rows), scales[counts.index(max(counts))]


def multiplies(first: Numbers, second: Numbers, product: Numbers, fewest: int = 2) -> bool:
    agreeing, rows, _ = agreement(first, second, product)
    return agreeing >= fewest and agreeing > 0.6 * rows


def products(columns: dict[int, Numbers]) -> list[tuple[int, int, int]]:
    """Every (factor, factor, product) among the columns. A column of ones proves nothing."""
    telling = [n for n, numbers in columns.items() if set(numbers.values()) - {0.0, 1.0}][:_MOST_COLUMNS]
    return [
        (first, second, product)
        for first, second in combinations(telling, 2)
        for product in telling
        if product not in (first, second) and multiplies(columns[first], columns[second], columns[product])
    ]


def sums_up(numbers: Numbers) -> bool:
    """Whether some figure is the sum of all those above it."""
    running = 0.0
    for count, value in enumerate(numbers.values()):
        if count > 1 and value and abs(running - value) <= 1e-3 * abs(value):
            return True
        running += value
    return False
