"""Looking words up in the lists of `words/`. A list is named like ``"row.total"``, and holds every language."""

from __future__ import annotations

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from lightship.basics.spelling import fold

_INITIALS = re.compile(r"\b[a-z](?:\.[a-z])+\b")
# Chinese has no spaces, so each of its characters is a word.
_TOKEN = re.compile(r"[\u3400-\u9fff]|[^\W_\u3400-\u9fff]+|[%*/+∑∆⊗]")
_RUN_TOGETHER = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2})")  # as in DeckCargo
_STEM = re.compile(r"(\w+)~")
_LETTERS = str.maketrans({"×": "*", "·": "*", "ı": "i", "Σ": "∑ ", "Δ": "Δ "})
_LONGEST = 400
_SHORTEST_MISSPELT = 6
_SHORTEST_PART = 3  # of a compound word


@cache
def lists() -> dict[str, dict[str, str]]:
    merged: dict[str, dict[str, str]] = {}
    for file in sorted((Path(__file__).parent / "words").glob("*.toml")):
        for section, entries in tomllib.loads(file.read_text(encoding="utf-8")).items():
            own = merged.setdefault(section, {})
            own |= {name: f"{own.get(name, '')},{phrases}" for name, phrases in entries.items()}
    return merged


@cache
def _stems() -> frozenset[str]:
    texts = (phrases for section in lists().values() for phrases in section.values() if "~" in phrases)
    return frozenset(fold(stem.translate(_LETTERS)) for text in texts for stem in _STEM.findall(text))


@cache
def _joined_words() -> tuple[str, ...]:
    return tuple(fold(word) for word in lists()["spelling"]["joined"].split(",") if word.strip())


@cache
def _known_words() -> frozenset[str]:
    return frozenset(
        fold(" ".join(text for section in lists().values() for text in section.values())).replace(",", " ").split()
    )


def _less_a_letter(word: str) -> set[str]:
    return {word, *(word[:n] + word[n + 1 :] for n in range(1, len(word)))}


@cache
def _misspellings() -> dict[str, str]:
    """Two words that are the same but for a letter of each differ by one slip of the keys."""
    words = (word.strip() for word in lists()["spelling"]["misspelt"].split(","))
    return {short: word for word in words if word for short in _less_a_letter(word)}


def _respelled(word: str) -> str:
    if not _SHORTEST_MISSPELT <= len(word) < 20 or not _known_words().isdisjoint((word, word.removesuffix("s"))):
        return word
    meant = (_misspellings().get(short) for short in sorted(_less_a_letter(word)))
    return next((known for known in meant if known and (known[-1] == word[-1] or len(known) > 6)), word)


@lru_cache(maxsize=1 << 16)
def _parts(word: str) -> str:
    """The word without its ending, if the lists give its stem; parted, if it is a compound; or spelt right."""
    if len(word) <= _SHORTEST_PART or word.isdigit():
        return word
    for part in _joined_words():
        if len(word) >= len(part) + _SHORTEST_PART:
            if word.endswith(part):
                return f"{_parts(word.removesuffix(part))} {part}"
            if word.startswith(part):
                return f"{part} {_parts(word.removeprefix(part))}"
    return next((word[:n] for n in range(min(len(word), 20), 2, -1) if word[:n] in _stems()), None) or _respelled(word)


@lru_cache(maxsize=1 << 17)
def plain(text: str) -> str:
    """
    >>> plain("  L.C.G. (m)"), plain("Peso×KG"), plain("Nº"), plain("Stahlgewicht"), plain("空船重量")
    ('lcg m', 'peso * kg', 'no', 'stahl gewicht', '空 船 重 量')
    >>> plain("Light wieght, momment, height, marine")
    'light weight moment height marine'
    """
    text = fold(_RUN_TOGETHER.sub(" ", text[:_LONGEST]).translate(_LETTERS))
    if "." in text:
        text = _INITIALS.sub(lambda match: match[0].replace(".", ""), text)
    return " ".join(map(_parts, _TOKEN.findall(text)))


@cache
def _phrases(key: str) -> frozenset[str]:
    section, _, name = key.partition(".")
    singular = {plain(phrase) for phrase in lists()[section].get(name, "").split(",")} - {""}
    return frozenset(singular | {phrase + ending for phrase in singular if len(phrase) > 3 for ending in ("s", "es")})


@cache
def _by_first_word(keys: tuple[str, ...]) -> dict[str, list[list[str]]]:
    index: dict[str, list[list[str]]] = {}
    for words in sorted((phrase.split() for key in keys for phrase in _phrases(key)), key=len, reverse=True):
        index.setdefault(words[0], []).append(words)
    return index


@lru_cache(maxsize=1 << 17)
def _words(text: str) -> list[str]:
    return plain(text).split()


def _remaining(words: list[str], keys: tuple[str, ...]) -> list[str]:
    index, rest, n = _by_first_word(keys), [], 0
    while n < len(words):
        found = next((phrase for phrase in index.get(words[n], ()) if words[n : n + len(phrase)] == phrase), None)
        if not found:
            rest.append(words[n])
        n += len(found) if found else 1
    return rest


def without(text: str, *keys: str) -> str:
    """The plain text, less every phrase of those lists."""
    return " ".join(_remaining(_words(text), keys))


def mentions(text: str, *keys: str) -> bool:
    words = _words(text)
    return not _by_first_word(keys).keys().isdisjoint(words) and len(_remaining(words, keys)) < len(words)


def is_just(text: str, *keys: str, allowing: tuple[str, ...] = ()) -> bool:
    """Whether the text names one of those things, and nothing else but fillers and figures.

    >>> is_just("1. Peso del acero (t)", "item.steel"), is_just("Steel doors", "item.steel")
    (True, False)
    """
    if not mentions(text, *keys):
        return False
    rest = _remaining(_words(text), (*keys, *allowing, "row.filler", "heading.weight"))
    return all(word.isdigit() or not word.isalnum() for word in rest)


@lru_cache(maxsize=1 << 14)
def gist(text: str) -> str:
    """What is left of a name to compare with another: "2. Total peso de los equipos" gives "equipo"."""
    words = without(text, "row.filler", "heading.weight", "row.total", "row.subtotal").split()
    return " ".join(word.removesuffix("s") for word in words if word.isalpha())
