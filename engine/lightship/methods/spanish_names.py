"""Methods and symbols may be named in Spanish. The English name is the one that the engine works with."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

from lightship.basics.spelling import fold
from lightship.language import current_language

_SAME_IN_SPANISH = ("Lpp", "B", "T", "D", "Cb", "MCR", "DWT")  # Spanish texts use these symbols too


@cache
def spanish_names() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@cache
def _english_names() -> dict[str, str]:
    return {fold(spanish): english for english, spanish in spanish_names().items()}


def in_english(name: str) -> str:
    """
    >>> in_english("Tripulación"), in_english("my_own")
    ('crew', 'my_own')
    """
    return _english_names().get(fold(name), name) if " " not in name else name


def local_name(name: str) -> str:
    """The name of a method or a symbol as a template in the current language has it."""
    return name if current_language() != "es" or name in _SAME_IN_SPANISH else spanish_names().get(name, name)
