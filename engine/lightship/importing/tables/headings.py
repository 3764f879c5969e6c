"""What a column's heading says that the column holds."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from lightship.core.mass import AXES
from lightship.importing.tables.units import (
    LENGTH_UNITS,
    MASS_UNITS,
    MOMENT_UNITS,
    moment_unit,
    sure_mass_unit,
    unit_called,
    unit_in,
)
from lightship.vocabulary import is_just, mentions, plain, without
from lightship.vocabulary.labels import CENTRE_WORDS, is_ship_part

MOMENTS = tuple(f"{axis}_moment" for axis in AXES)
LENGTHS = (*AXES, "aft", "fwd")
WEIGHTS = ("weight", "unit_weight")
FIGURE_ROLES = (*WEIGHTS, *LENGTHS, *MOMENTS, "moment", "arm")

_BRACKETS = re.compile(r"[(\[][^)\]]*[)\]]?")
_MOMENT_UNIT = re.compile(
    r"\b(?:(?:t|tn|ton|tonne|kg) (?:\* |x )?mm?|(?:lb|lt|kip) (?:\* |x )?ft"
    r"|m (?:\* |x )?t|ft (?:\* )?(?:lbs?|lt|tons?)|tm|kgm|txm)\b"
)
_HEIGHT = re.compile(
    r"(?i:\bkg\s*(?=[(\[]\s*(?:mm?|cm|ft|in)\b))|^KG,? (?=(?:/ )?(?:mm?|ft)$)"
)  # KG, followed by its own unit
_PER = re.compile(r"\b(?:kg|t|lbs?|кг|т|peso|weight) / (\w+)")
_MONEY = re.compile(r"[€$£¥₽](?![A-Z]+\$?\d|\d)")
_DIRECTIONS = {"lcg": "heading.along", "tcg": "heading.across", "vcg": "heading.up"}
_INITIALS = {"l": "lcg", "t": "tcg", "v": "vcg"}
_MOST_WORDS = 12
_IN_KILOS = re.compile(r".*\S kg\.?")  # such as "shell kg"


_BARE_KG = re.compile(r"\bKG\b(?![^(\[]*[)\]])")  # outside brackets, in a moment's heading, it is the height


@dataclass(frozen=True)
class Heading:
    """`role` is a key of a table's figures; or "moment" or "arm", of no known axis; or a kind of text."""

    text: str = ""
    role: str = ""
    unit: str = ""
    sure: bool = True  # false where the word has other uses, like X or No.


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """
    >>> [read_heading(text).role for text in ("Peso (KG)", "KG (m)", "MOM. L. (t.m)", "P·XG", "Peso ud.")]
    ['weight', 'vcg', 'lcg_moment', 'lcg_moment', 'unit_weight']
    """
    unmistakable = _HEIGHT.sub("VCG ", re.sub(r"^(kg|t|m)\.([xyz])$", r"\1*\2", text))
    if text.endswith(" g") and mentions(text, "heading.weight"):  # grams, and not the centre G
        unmistakable = f"{unmistakable[:-1]}(g)"
    words = plain(unmistakable)
    if not words or words.count(" ") >= _MOST_WORDS:
        return Heading(text)
    bare = plain(_BRACKETS.sub(" ", unmistakable)) or words
    role, sure = ("ignored", True) if _is_in_other_unit(text) else _role(words, bare)
    if role == "vcg" and _IN_KILOS.fullmatch(text) and not mentions(bare, *CENTRE_WORDS, "heading.up", "heading.base"):
        role, sure = "weight", False
    if role in ("aft", "fwd") and words.split()[-1] == "t":  # such as "Final (t)"
        role, sure = "weight", False
    if role in ("lcg", "aft", "fwd") and _is_in_frames(words):
        return Heading(text, role, "frame", sure)
    if role in (*MOMENTS, "moment"):
        return Heading(text, role, moment_unit(_BARE_KG.sub("VCG", unmistakable)), sure)
    return Heading(text, role, unit_in(text, units_of(role)), sure)


def units_of(role: str) -> dict[str, float]:
    """The units that a column may be in, by what it holds."""
    if role in (*LENGTHS, "arm"):
        return LENGTH_UNITS
    return MASS_UNITS if role in WEIGHTS else MOMENT_UNITS if role in MOMENTS else {}


def _is_in_frames(words: str) -> bool:
    """Not "XG from frame 0", which is in metres."""
    return mentions(words, "heading.frame") and not re.search(r"\d", words) and not unit_in(words, LENGTH_UNITS)


def is_unit(text: str) -> bool:
    words = plain(text).split()
    signs = ("m2", "m3", "kgm", "knm", "txm", "*", "/", "x", "%", "en", "in")
    known = unit_called(text) or all(word in signs or unit_called(word) for word in words)
    return bool(words and known) and not _HEIGHT.match(text) and words != ["x"]


def _role(words: str, bare: str) -> tuple[str, bool]:
    if mentions(bare, "heading.ignored") or re.search(r"(?<!\d )%|g / (l|lpp|d)\b|\bg / m2", words):
        return "ignored", True
    if bare == "m" and words.removeprefix("m ") in MASS_UNITS:
        return "weight", False
    weighs = mentions(bare, "heading.weight")
    if axis := _moment_axis(words, bare, weighs):
        return axis, True
    if symbol := _symbol(bare, kg_is_unit=weighs):
        return symbol, True
    if _is_rate(words) or mentions(bare, "heading.unit_weight") or (weighs and mentions(words, "heading.each")):
        return "unit_weight", True
    if weighs and not mentions(bare, "heading.centre"):
        if bare.startswith(("p ", "w ")) and mentions(bare, "heading.area"):
            return "", True  # a product, in a table of Simpson's rule
        if _ends_in_an_initial(bare) and not unit_in(words, MASS_UNITS):
            return "", True
        return "weight", bare not in ("p", "w")
    if mentions(bare, "heading.centre"):
        if mentions(bare, "heading.frame") and not _direction(words, bare):
            return "lcg", False
        return _direction(words, bare) or "arm", True
    return _other_role(words, bare)


def _ends_in_an_initial(bare: str) -> bool:
    """Such as "Freeboard P", where P is for port."""
    rest = re.sub(r" [pw]$", "", bare)
    return rest != bare and not (mentions(rest, "heading.weight", "row.total") or is_ship_part(rest))


def _is_rate(words: str) -> bool:
    return any(mentions(word, "heading.piece", "heading.each", "heading.qty") for word in _PER.findall(words))


def _is_in_other_unit(text: str) -> bool:
    """Whether a heading's unit is of money, power or pressure, whatever its words say: "P (kPa)", "Steel (€)"."""
    units = (plain(unit) for unit in _BRACKETS.findall(text))
    other = any(" " not in unit and mentions(unit, "heading.other_unit") for unit in units)
    return bool(_MONEY.search(text)) or (other and not unit_in(text, MASS_UNITS))


def _symbol(words: str, kg_is_unit: bool) -> str:
    found = next((axis for axis in AXES if mentions(words, f"heading.{axis}")), "")
    is_height = "kg" in words.split() and not (kg_is_unit or _is_rate(words))
    return found or ("vcg" if is_height and not mentions(words, "row.total", "heading.each") else "")


def _direction(words: str, bare: str) -> str:
    for text in (bare, words):
        if found := [axis for axis, key in _DIRECTIONS.items() if mentions(text, key)]:
            return found[-1]  # an x beside another axis is the sign for times
    if mentions(words, "origin.ap", "origin.midships", "origin.fp"):
        return "lcg"
    return (
        "vcg" if mentions(words, "heading.base") else next((_INITIALS[w] for w in bare.split() if w in _INITIALS), "")
    )


def _moment_axis(words: str, bare: str, weighs: bool) -> str:
    if symbol := next((key for key in MOMENTS if mentions(bare, f"heading.{key}")), ""):
        return symbol
    first, _, factor = bare.replace(" x ", " * ", 1).replace(" por ", " * ").partition(" * ")
    by_its_unit = (sure_mass_unit(first) or first == "m") and factor in ("x", "y", "z")  # such as kg·x
    is_product = by_its_unit or (weighs and factor and not is_unit(factor.replace("kg", "z")))
    is_product = is_product and any(_symbol(part, False) or _direction(part, part) for part in (first, factor))
    named = mentions(bare, "heading.moment") and not (weighs and "mt" in bare.split())
    short = bare == "m x" or (bare.startswith("m ") and not is_unit(bare.replace("kg", "z")))
    by_unit = _MOMENT_UNIT.search(words.removeprefix("kg ")) and not (weighs and words.endswith("tm"))
    if not (is_product or named or short or (by_unit and bare not in ("kg", "t"))):
        return ""
    if by_its_unit:
        return f"{_direction(factor, factor)}_moment"
    rest = bare if bare.endswith("kg") else _MOMENT_UNIT.sub("", bare)
    axis = _symbol(bare if "kg m" in bare and not named else rest, False) or _direction(words, rest)
    return f"{axis}_moment" if axis else "moment"


def _other_role(words: str, bare: str) -> tuple[str, bool]:
    core = " ".join(word for word in bare.split() if word not in LENGTH_UNITS or word == "in")
    from_origin = mentions(core, "origin.measured") and mentions(core, "origin.ap", "origin.midships", "origin.fp")
    is_height = mentions(core, "heading.base", "heading.up")
    for end in ("aft", "fwd"):
        if mentions(core, f"heading.{end}") and core.count(" ") < 3 and not (from_origin or is_height):
            return (end, False) if not mentions(core, "row.total") else ("", True)
    for axis, key in _DIRECTIONS.items():
        if mentions(core.partition(" ")[0], key) and (core != "long") and (from_origin or core.count(" ") < 3):
            return axis, False
    if (mentions(core, "heading.base") and mentions(core, "origin.measured")) or "sobre" in core.split():
        return "vcg", False
    if from_origin and core.count(" ") < 3:
        return "lcg", False
    if len(core) > 2 and sure_mass_unit(core):
        return "weight", False
    if is_just(core, "row.total", "heading.net_or_gross") and unit_in(words, MASS_UNITS):
        return "weight", False
    if is_just(core, "heading.each") and unit_in(words, MASS_UNITS):
        return "unit_weight", False
    if (mentions(core, "heading.base") and mentions(words, "origin.measured", "heading.up")) or " s / " in f" {core} ":
        return ("lcg" if mentions(core, "origin.ap", "origin.midships") else "vcg"), False
    for role in ("qty", "note", "method", "name", "group"):
        if mentions(core, f"heading.{role}"):
            return role, True
    if mentions(core, "heading.number") and not without(core, "heading.number"):
        return "qty", False
    return next((role for role in ("area", "station") if mentions(core, f"heading.{role}")), ""), True
