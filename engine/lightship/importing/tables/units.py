"""Units of mass and length: what each is worth, and which one a text names. Their names are in the vocabulary."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise

from lightship.vocabulary import lists, mentions, plain, without

_POUND, _INCH = 0.45359237e-3, 0.0254  # t and m, by the international agreement of 1959
_GRAVITY = 9.80665  # m/s², the standard one
# A bare "ton" is taken as metric. It has its own entry because beside feet it is in doubt.
_MASSES = {"t": 1.0, "ton": 1.0, "kg": 1e-3, "g": 1e-6, "n": 1e-3 / _GRAVITY, "kn": 1 / _GRAVITY, "mn": 1e3 / _GRAVITY}
_MASSES |= {"lb": _POUND, "kip": 1000 * _POUND, "st": 2000 * _POUND, "lt": 2240 * _POUND}
_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in": _INCH, "ft": round(12 * _INCH, 4)}
IMPERIAL = ("lb", "kip", "st", "lt", "in", "ft")
UNKNOWN = "unknown"  # stands for any unit whose worth we cannot tell, such as the quintal

_SYMBOLS = {
    plain(name): symbol
    for symbol in (*_MASSES, *_LENGTHS, UNKNOWN)
    for name in lists()["unit"][symbol].split(",")
    if name.strip()
}
_SYMBOLS |= {name.replace(" ", ""): symbol for name, symbol in _SYMBOLS.items()}
# In tonnes and metres, by symbol and by every name.
MASS_UNITS = {name: _MASSES[symbol] for name, symbol in _SYMBOLS.items() if symbol in _MASSES}
LENGTH_UNITS = {name: _LENGTHS[symbol] for name, symbol in _SYMBOLS.items() if symbol in _LENGTHS}
MOMENT_UNITS = {f"{mass}*{arm}": _MASSES[mass] * _LENGTHS[arm] for mass in _MASSES for arm in _LENGTHS}
POWER_UNITS = {"kw": 1.0, "mw": 1000.0, "hp": 0.7457, "bhp": 0.7457, "cv": 0.7355}

# Symbols that are also words or initials. Each is a unit only as typed here, and only where a unit can stand.
_HOMONYMS = {"n": "N", "mn": "MN", "g": "g", "st": "ST", "in": "(?i:in)"}
_AFTER_A_UNIT = ("origin.measured", "heading.aft", "heading.fwd", "heading.base", "unit.followed_by")
_LONGEST_NAME = 3  # words
_LONGEST_SYMBOL = 3  # letters
_CLAUSE_END = re.compile(r"[,;()\[\]]|\.\s")
_UNIT_PLACE = re.compile(r"(?i)[(\[]([^)\]]*)|(?:,|\s/|\s(?:in|en|em))\s([^(\[,]*)$")
_MULTIPLE = re.compile(r"\b(?:x?1? ?000s?|x?10 ?[2-6]|thousands?(?: of)?|miles de) (?:\* |x )?(\w+)")
_RUN_TOGETHER = re.compile(r"\b(t|kg|kn|n)x?(m)\b|\b(m)(t)$|\b(ft)(lbs?|lt)\b|\b(lb)(ft|in)\b")


def unit_called(text: str) -> str:
    """The symbol of the unit that the whole text names; empty if there is none.

    >>> [unit_called(text) for text in ("[Long tons]", "libras", "N", "n", "Weight (t)")]
    ['lt', 'lb', 'n', '', '']
    """
    name = plain(text)
    return _SYMBOLS.get(name, "") if name not in _HOMONYMS or _is_typed_as_unit(name, text) else ""


def sure_mass_unit(text: str) -> str:
    """As `unit_called`, for a name that shows by itself that a figure is a weight: "lb" does, and "N" does not."""
    return symbol if (symbol := unit_called(text)) in _MASSES and plain(text) not in _HOMONYMS else ""


def _is_typed_as_unit(name: str, text: str) -> bool:
    return bool(re.search(rf"(?<![^\W_]){_HOMONYMS[name]}(?![^\W_])", text))


def _named(clause: str) -> Iterator[tuple[str, str, list[str], list[str]]]:
    """Each unit in a clause: its symbol, its name, and the words before and after it."""
    words, n = plain(clause).split(), 0
    while n < len(words):
        ends = range(min(n + _LONGEST_NAME, len(words)), n, -1)
        end = next((end for end in ends if " ".join(words[n:end]) in _SYMBOLS), n + 1)
        name, after = " ".join(words[n:end]), words[end:]
        in_place = name not in _HOMONYMS or (
            _is_typed_as_unit(name, clause) and words[n - 1 : n] not in (["*"], ["por"]) and _may_follow_a_unit(after)
        )
        if name in _SYMBOLS and in_place:
            yield _SYMBOLS[name], name, words[:n], after
        n = end


def _may_follow_a_unit(words: list[str]) -> bool:
    """True of "fwd of AP" in "in fwd of AP", and not of "the hold" in "in the hold"."""
    return not words or mentions(words[0], *_AFTER_A_UNIT)


@lru_cache(maxsize=1 << 14)
def _units_in(text: str) -> tuple[str, ...]:
    """The symbols of the units that a text names, the likeliest first."""
    # A name may span a bracket, as in "tons (long)". A homonym may end any clause, but yields to every other name.
    sure = [symbol for symbol, name, _, _ in _named(text) if name not in _HOMONYMS]
    rest = [symbol for part in _CLAUSE_END.split(text) for symbol, name, _, _ in _named(part) if name in _HOMONYMS]
    return *reversed(sure), *reversed(rest)


def unit_in(text: str, units: Mapping[str, float]) -> str:
    """Which of `units` a heading or a label names; empty if none.

    >>> [unit_in(text, LENGTH_UNITS) for text in ("LCG (in)", "LCG in mm", "LCG, in fwd of AP", "LCG in air")]
    ['in', 'mm', 'in', '']
    """
    found = reversed(plain(text).split()) if units is POWER_UNITS else _units_in(text)
    return next((symbol for symbol in found if symbol in units), "")


def unit_opening(text: str) -> str:
    """The name of the unit with which a text begins, such as the words after a figure; empty if there is none."""
    found = (name for _, name, before, _ in _named(_CLAUSE_END.split(text)[0]) if not before)
    return name.upper() if (name := next(found, "")) in _HOMONYMS and name != "g" else name


def moment_unit(text: str) -> str:
    """The key in `MOMENT_UNITS` of the last product of a mass and a length in the text; empty if there is none.

    >>> [moment_unit(text) for text in ("Moment (ft-LT)", "Mz, kNm", "lb.in", "Moment in kg", "kg/m")]
    ['lt*ft', 'kn*m', 'lb*in', '', '']
    """
    words = _RUN_TOGETHER.sub(lambda match: " ".join(filter(None, match.groups())), plain(text))
    words = re.sub(r"\b(long|short) (ton)", r"\1\2", words)
    symbols = [_SYMBOLS.get(word, "") for word in words.split() if word not in ("*", "x")]
    for first, second in reversed(list(pairwise(symbols))):
        is_preposition = first == "in" and second not in IMPERIAL
        for key in () if is_preposition else (f"{first}*{second}", f"{second}*{first}"):
            if key in MOMENT_UNITS:
                return key
    return ""


def units_declared(text: str, in_brackets: bool = True) -> list[str]:
    """The units that a title or a remark lays down, as in "All weights in kg"; not that of a figure in it."""
    parts = re.split(r"([,;:(\[]|[.)\]](?:\s|$))", text[:500])
    return [
        symbol
        for n, clause in enumerate(parts)
        for symbol, name, before, after in _named(clause)
        if name not in ("t", "m")  # which hold anyway, and are often said of the totals alone
        and after[:1] not in (["/"], ["*"], ["m"])
        and (
            mentions(" ".join(before[-1:]), "unit.led_by")
            or (before[-1:] in ([], ["and"], ["y"]) and len(name) > _LONGEST_SYMBOL)
            or (in_brackets and not before and not after and parts[n - 1] in ("(", "["))
        )
    ]


def is_foreign_word(text: str) -> bool:
    """Whether the text is a word or two that no list has, or the name of a unit whose worth we cannot tell."""
    words = plain(text).split()
    if UNKNOWN in _units_in(text):
        return True
    every_list = (f"{section}.{name}" for section, entries in lists().items() for name in entries)
    return 0 < len(words) < _LONGEST_NAME and "".join(words).isalpha() and without(text, *every_list) == plain(text)


def unknown_unit(heading: str, units: Mapping[str, float]) -> str:
    """What a heading has in the place of a unit, if it is none of `units` and no other word that we know.

    >>> [unknown_unit(f"Weight ({text})", MASS_UNITS) for text in ("quintales", "1000 lb", "ft", "dry", "kg")]
    ['quintales', '1000 lb', 'ft', '', '']
    """
    places = [(bracketed or last).strip() for bracketed, last in _UNIT_PLACE.findall(heading)]
    if unit_in(heading, units):
        return next((text for text in places if any(name in units for name in _MULTIPLE.findall(plain(text)))), "")
    # LB may be the baseline, and KG the height.
    misplaced = (text for text in places if _SYMBOLS.get(plain(text)) not in (None, "lb", "kg"))
    foreign = (text for text in places if is_foreign_word(text))
    return next(foreign, "") or next(misplaced, "") or (heading if UNKNOWN in _units_in(heading) else "")
