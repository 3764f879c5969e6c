"""Words as people type them: any letter case, accents and spacing, and the odd slip."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache

from lightship.language import say

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Lower case, without accents, with single spaces for underscores, hyphens and any blank.

    >>> fold("  Peso_MUERTO "), fold("Áreas")
    ('peso muerto', 'areas')
    """
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(char for char in parts if unicodedata.category(char) not in ("Mn", "Cf"))
    return re.sub(r"[\s_-]+", " ", text).strip().casefold()


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    from difflib import get_close_matches

    by_fold = {fold(name): name for name in known}
    matches = get_close_matches(fold(word[:100]), by_fold, n=1, cutoff=cutoff)
    return by_fold[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str], shown: Callable[[str], str] = str) -> str:
    """A sentence offering the nearest known word as it is `shown`, with a space before it; empty if none is near."""
    match = nearest(word, known)
    return " " + say("general.did_you_mean", word=shown(match)) if match else ""


def one_line(text: str) -> str:
    """A user's text without the control characters that drive a terminal, or the code points that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


def excerpt(text: str, length: int = 60) -> str:
    """A user's text on one line, cut short enough to quote in a message."""
    text = " ".join(text.split())
    return text if len(text) <= length else text[: length - 1] + "…"
