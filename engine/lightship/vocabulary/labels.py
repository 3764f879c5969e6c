"""What a name says that a row or a figure is."""

from __future__ import annotations

import re
from enum import IntEnum
from functools import lru_cache
from typing import Literal

from lightship.vocabulary import is_just, lists, mentions, plain, without

Label = Literal[
    "", "margin", "with_margin", "lightship", "deadweight", "displacement", "total", "subtotal", "named_total"
]

TOTALS = ("total", "named_total", "subtotal", "lightship", "displacement")
GROUPS = ("steel", "machinery", "outfit", "accommodation")
CENTRE_WORDS = ("heading.lcg", "heading.tcg", "heading.vcg", "heading.centre")
_GROUP_LISTS = tuple(f"item.{group}" for group in GROUPS)
_SUMS = ("row.total", "row.subtotal")
_TELLING = (*_SUMS, "row.margin", "row.lightship", "row.deadweight", "row.displacement")
_QUALIFIERS = ("standing.final", "standing.own", "standing.earlier", "standing.other_ship")
_AROUND_LIGHTSHIP = (*_SUMS, *_QUALIFIERS, "row.displacement", "row.margin", "row.without", "row.condition")
_AROUND = {"lightship": _AROUND_LIGHTSHIP, "deadweight": _SUMS, "displacement": (*_SUMS, "row.condition")}
_ABOUT_AXES = ("heading.up", "heading.lcg", "heading.vcg", "origin.datum", "origin.ap", "origin.midships")
_BRACKETS = re.compile(r"[(\[（][^)\]）]*[)\]）]?")
# KG in capitals is the height; after a figure, in brackets or after "in" it is the unit.
_HEIGHT = re.compile(r"(?<![(\[\d/])(?<!\d )(?<![EI]N )(?<![ei]n )\bKG\b")
_SYMBOLS = frozenset(
    {"pr", "ls", "wl", "lw", "wr", "light", "leve", "leer", "prosca", "p r"}
)  # for the lightship, among other things
_SYMBOL_WORDS = frozenset(word for symbol in _SYMBOLS for word in symbol.split())
_LONGEST_SYMBOL = 40  # characters, with its qualifiers
_LONGEST_LABEL = 12  # words


class Standing(IntEnum):
    """How far a figure is the design's own, latest one."""

    OTHER_SHIP = 0
    EARLIER = 1
    UNSAID = 2
    OWN = 3
    FINAL = 4


def standing_of(*texts: str) -> Standing:
    """By the first of the texts that tells: a label, then the headings over it, nearest first.

    >>> standing_of("Lightship", "Basis ship").name, standing_of("Peso adoptado", "Estimación inicial").name
    ('OTHER_SHIP', 'FINAL')
    """
    own = False
    for text in texts:
        text = _BRACKETS.sub(lambda part: "" if mentions(part[0], *_ABOUT_AXES) else part[0], text)
        if mentions(text, *_ABOUT_AXES) and not mentions(text, "row.lightship", "heading.weight"):
            continue  # such as "x from the stern, z über Basis"
        if mentions(text, "standing.other_ship") and not mentions(text, "standing.final"):
            return Standing.OWN if own else Standing.OTHER_SHIP
        if mentions(text, "standing.final"):
            return Standing.UNSAID if mentions(text, "standing.earlier") else Standing.FINAL
        if mentions(text, "standing.earlier"):
            return Standing.EARLIER
        own = own or mentions(text, "standing.own")
    return Standing.OWN if own else Standing.UNSAID


def unbracketed(text: str) -> str:
    return _BRACKETS.sub(" ", text)


@lru_cache(maxsize=1 << 17)
def label_of(name: str) -> Label:
    """
    >>> [label_of(name) for name in ("SUMA", "Total acero", "Steel with 8 % margin", "Margen (5 %)", "Margin plate")]
    ['total', 'named_total', 'with_margin', 'margin', '']
    """
    if not mentions(name, *_TELLING):
        return ""
    if mentions(name, "row.margin") and not mentions(name, "row.without", "row.not_margin") and not _is_reserve(name):
        whole = mentions(name, "row.with", *_SUMS) or "+" in name.lstrip("+ ")
        # "Rosca, margen 5 %" is the lightship, and "Lightship margin" or "Margen de rosca" only its margin.
        whole = whole or (
            mentions(re.split(r"[,(]", name)[0], "row.lightship")
            and not mentions(re.split(r"[,(]", name)[0], "row.margin")
        )
        return "with_margin" if whole else "margin"
    bare = unbracketed(name) if mentions(unbracketed(name), *_TELLING) else name
    for label in ("lightship", "deadweight", "displacement"):
        if is_just(bare, f"row.{label}", allowing=_AROUND[label]):
            return label
    if mentions(name, "row.subtotal"):
        return "subtotal"
    if is_just(bare, "row.total", allowing=("row.margin", "row.without", "row.parts")):
        return "total"
    return "named_total" if mentions(name, "row.total") else ""


def _is_reserve(name: str) -> bool:
    """Of fuel or water, and so no margin."""
    return mentions(name, "row.load") and not mentions(name, "row.lightship")


@lru_cache(maxsize=1 << 17)
def group_named(name: str) -> str:
    """The main group that a name such as "Peso de la maquinaria" stands for."""
    if not mentions(name, *_GROUP_LISTS):
        return ""
    aside = (*_SUMS, "row.margin", "row.with")
    return next((group for group in GROUPS if is_just(name, f"item.{group}", allowing=aside)), "")


@lru_cache(maxsize=1 << 17)
def groups_mentioned(name: str) -> frozenset[str]:
    return frozenset(group for group in GROUPS if mentions(name, f"item.{group}", f"usual.{group}"))


@lru_cache(maxsize=1 << 17)
def is_ship_part(name: str) -> bool:
    """Whether any word of the name is of something that a ship is made of."""
    items = (f"item.{key}" for key in lists()["item"] if key != "tank")
    return mentions(name, "part.any", *items, *(f"usual.{key}" for key in lists()["usual"]))


def is_load(name: str) -> bool:
    """Whether the name is of something carried: "Fuel oil, port" is, and "Fuel pumps" is not."""
    if label_of(name) == "deadweight":
        return True
    if not mentions(name, "row.load"):
        return False
    rest = without(unbracketed(name), "row.load", "row.stowage", "row.filler", "heading.weight", *_SUMS).split()
    return all((len(word) < 3 and word.isascii()) or not word.isalpha() for word in rest)


def is_surely_load(name: str) -> bool:
    """Whether the name is of something that no lightship has. "Ballast" or "Oil" may be part of the ship."""
    if not mentions(name, "row.surely_load", "row.deadweight"):
        return False
    bare = name if is_ship_part(name) else unbracketed(name)
    return label_of(name) == "deadweight" or is_just(bare, "row.surely_load", allowing=("row.load",))


def sounds_like_load(name: str) -> bool:
    """A looser test than `is_load`, for judging a whole list."""
    if is_load(name):
        return True
    return mentions(name, "row.load", "item.tank") and not is_ship_part(without(name, "row.load", "row.stowage"))


def is_lightship(name: str) -> bool:
    """Whether the name is of the whole lightship, with or without its margin, and says nothing else."""
    return label_of(name) in ("lightship", "with_margin") and may_be_lightship(name)


@lru_cache(maxsize=1 << 17)
def may_be_lightship(name: str) -> bool:
    """Whether the name speaks of the lightship's weight, and not of its centre, its margin or a part of it.

    >>> [may_be_lightship(name) for name in ("Schiff leer, betriebsklar", "KG rosca", "Lightship (KG)", "LWT + DWT")]
    [True, False, True, False]
    """
    has_a_symbol = len(name) < _LONGEST_SYMBOL and not _SYMBOL_WORDS.isdisjoint(plain(name).split())
    if not (has_a_symbol or mentions(name, "row.lightship")):
        return False
    name = name.partition("=")[0] if re.search(r"\w.*=", name) else name  # a label may go on with its formula
    bare = unbracketed(name)
    if not mentions(name, "row.lightship"):
        return is_lightship_symbol(bare)
    if not mentions(bare, "row.lightship"):  # "Total (lightship)" is, and "Spreader (empty weight)" is not
        if without(bare, *_AROUND_LIGHTSHIP, "row.filler", "heading.weight", "row.with").strip("0123456789 %+"):
            return is_lightship_symbol(bare)
        bare = name
    rest = without(bare, "row.lightship")
    about_something_else = (*CENTRE_WORDS, "heading.moment", "row.not_a_weight", "row.deadweight", "row.surely_load")
    groups = sum(mentions(rest.partition(" + ")[0], key) for key in _GROUP_LISTS)
    return not (
        mentions(rest, *about_something_else)
        or (
            "+" in bare
            and mentions(bare.partition("+")[0], "row.lightship")
            and not re.search(r"\d", bare)
            and not mentions(bare, "row.margin")
        )
        or _HEIGHT.search(bare)
        or re.search(r"(?i)(?:[Δ∆]|desp\w*\.?|disp\w*\.?)\s*[-−–]", bare)
        or re.search(r"(?i)(?<!\b[clws])/(?!t$)", bare)
        or re.search(r"(?<![\d ])\s*%", name)
        or label_of(bare) == "margin"
        or (groups == 1 and "+" not in bare)
        or rest.count(" ") >= _LONGEST_LABEL
    )


def is_lightship_symbol(name: str) -> bool:
    """Such as "PR" or "W_LS"."""
    return len(name) < _LONGEST_SYMBOL and without(name, "row.filler", *_QUALIFIERS, *_SUMS) in _SYMBOLS


def speaks_of_loading(title: str) -> bool:
    """Not "Tanker of 200,000 dwt", where the word only gives the ship's size."""
    sized = re.search(r"\d [a-z]{0,9} ?(dwt|tpm|tdw)|\d(dwt|tpm)|\d{3} .*(peso muerto|deadweight)", plain(title))
    return mentions(title, "row.deadweight", "row.condition") and not mentions(title, "row.lightship") and not sized
