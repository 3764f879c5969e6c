"""Telling what the author of a workbook wrote from what came with its template."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

from lightship.language import topic


@cache
def _template_words() -> list[str]:
    """The longest first, as one may hold another."""
    former = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    hints = [text for key, entry in topic("template").items() if key.startswith("hint_") for text in entry.values()]
    return sorted({*hints, *former["hints"], *former["notes"]}, key=len, reverse=True)


def own_words(text: str) -> str:
    """`text` without a template's instructions, or the notes that outlast the guess that they describe."""
    for words in _template_words():
        text = text.replace(words, "")
    return text.strip()
