"""A figure of the user's, as our workbook takes it: a number, or with --link a formula that points at its cell."""

from __future__ import annotations

from lightship.basics.findings import Finding, warning
from lightship.basics.spelling import excerpt
from lightship.importing.choice.counting import StatedCentre
from lightship.importing.sums.tally import Tally
from lightship.importing.tables.model import Line
from lightship.importing.tables.page import Page
from lightship.importing.tables.particulars import Given
from lightship.workbook.building.draft import DraftRow
from lightship.xlsx.addresses import fixed, sheet_prefix
from lightship.xlsx.book import Book
from lightship.xlsx.sheet import Position

_EXACT = 1e-9
_LONGEST = 2000  # characters of a formula


class Pointers:
    def __init__(self, book: Book | None):
        self._book, self._linked = book, book is not None
        self._copied: list[str] = []  # cells whose figure is text, or is worked out by us
        self._taken: list[str] = []  # symbols that the user's workbook uses as names for something else

    def findings(self) -> list[Finding]:
        cells, names = excerpt(", ".join(dict.fromkeys(self._copied)), 200), ", ".join(self._taken)
        found = [warning("importing.not_linked", self._copied[0], cells=cells)] if self._copied else []
        return found + ([warning("importing.not_linked__names", names=names)] if names else [])

    def _named(self, symbol: str) -> str | None:
        """What the user's workbook has under that name."""
        name = self._book.names.get((symbol.lower(), None)) if self._book else None
        return name.formula.replace("'", "") if name else None

    def is_free(self, symbol: str, value: object) -> bool:
        if self._named(symbol) is None or value == f"={symbol}":
            return True
        self._taken += [symbol] if value is not None else []
        return False

    def length(self, given: Given) -> str:
        own = self.particular(given)
        return "Lpp" if self._named("Lpp") is None else str(own).removeprefix("=")

    def total(self, line: Line) -> str:
        term = self._figure(line, "weight") if line.figures["weight"].formula else ""
        return term and f"={term}"

    def _term(self, page: Page, at: Position, value: float, scale: float = 1.0) -> str:
        """The cell in our units; empty unless it holds a number."""
        typed = page.value(*at)
        if not self._linked:
            return ""
        if not isinstance(typed, float):
            self._copied.append(page.address(*at))
            return ""
        scale = value / typed if typed else scale
        grid, row, column = page.cell(*at)
        factor = "" if abs(scale - 1) < _EXACT else "/1000" if abs(scale - 1e-3) < _EXACT**1.5 else f"*{scale:.12g}"
        return sheet_prefix(grid.name) + fixed(row, column) + factor

    def _figure(self, line: Line, key: str) -> str:
        figure = line.figures[key]
        return self._term(line.page, figure.at, figure.value, figure.scale)

    def _whole_weight(self, line: Line) -> str:
        if "weight" not in line.derived:
            return self._figure(line, "weight")
        if "unit_weight" not in line.figures and self._linked:
            self._copied.append(line.cell("weight"))
        terms = [self._figure(line, key) for key in ("unit_weight", "qty") if key in line.figures]
        return "*".join(terms) if all(terms) else ""

    def weight(self, line: Line, factor: float) -> DraftRow:
        """The cells Weight, Qty and Factor."""
        each, count = line.value("unit_weight"), line.value("qty")
        row: DraftRow = {"weight": line.weight}
        if term := self._whole_weight(line):
            row["weight"] = f"={term}"
        elif each and count and count > 0 and abs(each * count - line.weight) <= _EXACT * abs(line.weight):
            row = {"weight": each, "qty": count}
        return row | ({"factor": factor} if factor != 1 else {})

    def centre(self, key: str, place: StatedCentre) -> float | str:
        line, figure = place
        if key not in line.derived:
            term = self._term(line.page, figure.at, figure.value, figure.scale)
        elif f"{key}_moment" in line.figures and (moment := self._figure(line, f"{key}_moment")):
            term = f"{moment}/({weight})" if (weight := self._whole_weight(line)) else ""
        else:
            ends = [self._figure(line, end) for end in ("aft", "fwd") if end in line.figures]
            term = f"({ends[0]}+{ends[1]})/2" if len(ends) == 2 and all(ends) else ""
        return f"={term}" if term else figure.value

    def particular(self, given: Given) -> float | str:
        found = given.found
        term = self._term(found.page, found.at, given.value) if found and isinstance(given.value, float) else ""
        is_named = term and self._named(given.symbol) == term.replace("'", "")
        return f"={given.symbol if is_named else term}" if term else given.value

    def share(self, line: Line, listed: Line) -> float | str:
        """A load in one condition, as a percentage of the one listed."""
        own, whole = (self._whole_weight(row) for row in (line, listed))
        if line is not listed and own and whole:
            return f"=100*{own}/({whole})"
        return 100.0 if line is listed else _as_percentage(100 * line.weight / listed.weight, up_to=1.0)

    def percent(self, tallies: list[Tally], percent: float) -> float | str:
        factors = [self._margin_factor(tally) for tally in tallies if tally.margin and tally.margin.percent]
        if factors and all(factors):
            return f"=100*({'*'.join(factors)}-1)"
        margins = (tally.margin for tally in tallies if tally.margin and tally.margin.percent and self._linked)
        self._copied += [margin.line.cell("weight") for margin in margins]
        return _as_percentage(percent)

    def _shown(self, tally: Tally) -> str:
        if tally.line:
            return self._whole_weight(tally.line)
        parts = [self._shown(part) for part in tally.parts]
        factor = self._margin_factor(tally) if tally.margin else f"{tally.times:g}"
        return f"({'+'.join(parts)})*{factor}".removesuffix("*1") if all(parts) and factor else ""

    def _margin_factor(self, tally: Tally) -> str:
        """From the user's own figures with and without the margin, if a formula of theirs keeps them in step."""
        margin = tally.margin
        figure = margin.line.figures.get("weight") if margin and self._linked else None
        if not margin or not figure or not figure.formula:
            return ""
        parts = [self._shown(part) for part in tally.parts]
        own, base = self._figure(margin.line, "weight"), sum(part.shown for part in tally.parts)
        ratios = {f"({own})/({'+'.join(parts)})": 0.0, f"(1+({own})/({'+'.join(parts)}))": 1.0}
        wanted = 1 + margin.percent / 100
        fitting = (text for text, one in ratios.items() if base and abs(one + figure.value / base - wanted) < _EXACT)
        return next(fitting, "") if own and all(parts) and sum(map(len, parts)) < _LONGEST else ""


def _as_percentage(value: float, up_to: float = 1 - _EXACT) -> float | str:
    """So small a bare number would be taken for a fraction typed by mistake."""
    return f"{value:.9f} %" if 0 < abs(value) <= up_to else value
