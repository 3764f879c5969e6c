"""The design's main particulars, wherever a sheet gives them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from lightship.basics.findings import Finding, warning
from lightship.importing.tables.labelled import Labelled, figures_after_words, figures_of
from lightship.importing.tables.page import Page
from lightship.importing.tables.units import LENGTH_UNITS, MASS_UNITS, POWER_UNITS, UNKNOWN
from lightship.methods.ship_types import find_ship_type
from lightship.vocabulary import is_just, lists, mentions, plain, without
from lightship.vocabulary.labels import Standing, unbracketed

# Bounds wide enough for any ship; they only tell a particular from another number with the same label.
_POSSIBLE = {
    **{"Lpp": (3, 500), "B": (1, 130), "T": (0.1, 35), "D": (0.4, 50), "Cb": (0.2, 1), "speed": (1, 80)},
    **{"displacement": (0.1, 1e6), "DWT": (0.1, 1e6), "MCR": (1, 3e5), "range_nm": (10, 1e5)},
    **{"crew": (1, 5000), "passengers": (0, 1e4), "frame_spacing": (0.1, 6)},
}
_UNITS = {**dict.fromkeys(("Lpp", "B", "T", "D", "frame_spacing"), LENGTH_UNITS), "MCR": POWER_UNITS}
_UNITS |= dict.fromkeys(("displacement", "DWT"), MASS_UNITS)
_SAME = 0.01
_MOST_FOUND = 200
_COMPANY = 8  # rows and columns within which a bare letter needs other particulars, to count as one


@dataclass(frozen=True)
class Given:
    symbol: str
    value: float | str
    cell: str  # empty for one from --set
    sure: bool = True
    standing: Standing = Standing.FINAL
    found: Labelled | None = None


@lru_cache(maxsize=4096)
def particular_named(label: str) -> tuple[str, bool] | None:
    """The symbol that a label stands for, and whether it can mean nothing else.

    >>> particular_named("Manga de trazado (m)"), particular_named("D"), particular_named("d (m)")
    (('B', True), ('D', False), ('T', False))
    """
    if not label or len(label) > 60:
        return None
    if re.fullmatch(r"d\s*[=:]?\s*(?:,\s*m)?", unbracketed(label).strip()):
        return "T", False
    words = re.sub(r" (m|mm|ft|in|kw|cv|hp|kn|nudos|knots|м|т|квт)$", "", plain(unbracketed(label)))
    for sure in (True, False):
        for symbol in _POSSIBLE:
            own = (f"particular.{symbol}", f"particular.{symbol}_maybe")
            for text in (words, re.sub(r" (de|do) ", " ", words)):
                if not mentions(text, own[not sure]):
                    continue
                rest = without(text, *own, "particular.qualifier")
                if not rest or (len(text) > 6 and not without(rest, "row.filler")):
                    return symbol, sure
    return None


def _symbol(label: str) -> str | None:
    named = particular_named(label)
    return named and named[0]


def find_particulars(page: Page, mark: str | None) -> list[Given]:
    found = [given for given, _ in zip(_labelled(page, mark), range(_MOST_FOUND), strict=False)]
    places = [(given.symbol, *given.found.label_at) for given in found if given.found]
    kept = []
    for given, (_, row, column) in zip(found, places, strict=True):
        company = {symbol for symbol, r, c in places if abs(r - row) <= _COMPANY and abs(c - column) <= _COMPANY}
        if given.found and (given.sure or len(company) >= 3):
            kept.append(given)
    page.explained.update(given.found.at for given in kept if given.found)
    return kept


def find_frame_spacing(told: list[Given], pages: list[Page], mark: str | None) -> float | None:
    """None unless the file gives just one: it may change along the ship."""
    spacings = [given.value for given in told if given.symbol == "frame_spacing"]
    for page in () if spacings else pages:
        for row, column, text in page.free_texts():
            if mentions(text, "particular.frame_spacing"):
                found = figures_of(page, row, column, lambda label: mentions(label, "particular.frame_spacing"))
                spacings += filter(None, (_value("frame_spacing", entry, mark or page.decimal_mark) for entry in found))
    return float(spacings[0]) if len(set(spacings)) == 1 else None


def _labelled(page: Page, mark: str | None) -> Iterator[Given]:
    for row, column, text in page.free_texts():
        entries = list(figures_of(page, row, column, _symbol))
        if mentions(text, "particular.Lpp"):  # in prose, a draught or a beam may be of anything
            entries += figures_after_words(page, row, column, lambda label: particular_named(label) == ("Lpp", True))
        is_series = len(entries) > 1 and entries[0].at != entries[0].label_at
        if is_series and len(entries) > 2 and len({entry.standing for entry in entries}) == 1:
            continue  # such as the draughts of a hydrostatic table
        for entry in entries:
            named = particular_named(entry.label)
            if named and (value := _value(named[0], entry, mark or page.decimal_mark)) is not None:
                yield Given(named[0], value, page.address(*entry.at), named[1], entry.standing, entry)


def _value(symbol: str, entry: Labelled, mark: str | None) -> float | None:
    units, number = _UNITS.get(symbol, {}), entry.number
    unit = entry.unit(units)
    if units and not unit and entry.unit({UNKNOWN: 0.0}):
        return None
    low, high = _POSSIBLE[symbol]
    # In doubt, tonnes and kilowatts are written with thousands, and metres with decimals.
    either = sorted(number.values.values(), reverse=high > 1e4)
    values = [value * units.get(unit, 1.0) for value in ([number.value(mark)] if mark else []) + either]
    if symbol == "frame_spacing" and not unit:
        values += [value / 1000 for value in either]
    return next((value for value in values if low <= value <= high), None)


def find_ship_type_named(page: Page, titles: list[str]) -> Given | None:
    """From a "Ship type" label, or else a title such as "Petrolero de 200.000 TPM"."""
    texts = [(page.address(row, column), text, (row, column + 1)) for row, column, text in page.free_texts()][:500]
    for _, text, beside in texts:
        if is_just(text, "particular.ship_type") and (kind := find_ship_type(page.text(*beside))):
            return Given("ship_type", kind.name, page.address(*beside), standing=Standing.UNSAID)
    named = [
        Given("ship_type", name, cell, False, Standing.UNSAID)
        for cell, text in [*((cell, text) for cell, text, _ in texts), *((page.name, title) for title in titles)]
        for name in [kind for kind in lists()["ship_type"] if mentions(text, f"ship_type.{kind}")][:1]
    ]
    return named[0] if len({entry.value for entry in named}) == 1 else None


def settled(found: list[Given], findings: list[Finding]) -> dict[str, Given]:
    """One value for each symbol: the design's own before any other, and then the first sure one."""
    chosen: dict[str, Given] = {}
    doubted: set[str] = set()
    ours = [entry for entry in found if entry.standing > Standing.OTHER_SHIP]
    for entry in sorted(ours, key=lambda entry: (-entry.standing, not entry.sure)):
        first = chosen.setdefault(entry.symbol, entry)
        if not (isinstance(first.value, float) and isinstance(entry.value, float)) or entry.symbol in doubted:
            continue
        rival = entry.sure and first.cell and entry.standing == first.standing
        if rival and abs(first.value - entry.value) > _SAME * first.value:
            doubted.add(entry.symbol)
            values = {"name": entry.symbol, "value": entry.value, "first": first.value, "where": first.cell}
            findings.append(warning("importing.ambiguous_reading__particular", entry.cell, **values))
    return {symbol: chosen[symbol] for symbol in dict.fromkeys(entry.symbol for entry in ours)}
