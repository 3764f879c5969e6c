"""The message catalogue: every English and Spanish word that the product shows.

Each topic is a TOML file beside this one, read when first needed. The key
``"input.no_items"`` is the entry ``no_items`` of ``input.toml``, which holds ``en`` and ``es``.
"""

from __future__ import annotations

import json
import locale
import os
import re
import string
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "es")

# What ``{value!n}`` does in a message. The names are known only to `methods.local_text`, which enters it here.
CONVERSIONS: dict[str, Callable[[str], str]] = {}

_LINE = re.compile(r'^([\w-]+)\.(\w+) = (".*")$', re.MULTILINE)
_chosen: ContextVar[str | None] = ContextVar("language", default=None)


@cache
def topic(name: str) -> dict[str, dict[str, str]]:
    """Each text stands on one line, and is as JSON would write it. Reading them so is ten times as fast as tomllib."""
    lines = _LINE.findall((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))
    entries: dict[str, dict[str, str]] = {}
    for (key, language, _), text in zip(lines, json.loads(f"[{','.join(line[2] for line in lines)}]"), strict=True):
        entries.setdefault(key, {})[language] = text
    return entries


def _entry(key: str) -> dict[str, str]:
    name, _, entry = key.partition(".")
    return topic(name)[entry]


def system_language() -> str:
    """LIGHTSHIP_LANG, or else Spanish on a computer set to a language of Spain."""
    names = (os.environ.get(name) for name in ("LIGHTSHIP_LANG", "LC_ALL", "LANG"))
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    spoken = name.lower().replace("-", "_").replace(".", "_").split("_")[0]
    return "es" if spoken in {"es", "gl", "ca", "eu", "spanish", "galician", "catalan", "basque"} else "en"


def chosen_language() -> str | None:
    """The language that an enclosing `speaking` block asked for, if any."""
    return _chosen.get()


def current_language() -> str:
    return _chosen.get() or system_language()


@contextmanager
def speaking(language: str | None) -> Iterator[None]:
    """Say everything inside the block in `language`; None changes nothing."""
    token = _chosen.set(language or _chosen.get())
    try:
        yield
    finally:
        _chosen.reset(token)


def figure(value: float, spec: str = "") -> str:
    """A number with the language's decimal mark and no thousands mark, which could be misread."""
    text = format(value, spec or ".10g")
    if text.startswith("-") and not text.strip("-0."):
        text = text[1:]
    return text.replace(".", ",") if current_language() == "es" else text


class Verbatim(str):
    """A name that a message must show as it is, even where it asks for the local one."""


class _Formatter(string.Formatter):
    def convert_field(self, value: object, conversion: str | None) -> object:
        return CONVERSIONS[conversion](str(value)) if conversion and not isinstance(value, Verbatim) else value

    def format_field(self, value: object, format_spec: str) -> str:
        return figure(value, format_spec) if isinstance(value, float) else format(value, format_spec)


_FORMATTER = _Formatter()


def say(key: str, /, **values: object) -> str:
    """The message `key` in the current language, with `values` put in."""
    text = _entry(key)[current_language()]
    return _FORMATTER.vformat(text, (), values) if values else text


def knows(key: str) -> bool:
    name, _, entry = key.partition(".")
    return entry in topic(name)


def translations(key: str) -> tuple[str, ...]:
    """The message in every language, for recognising it in a file."""
    return tuple(_entry(key)[language] for language in LANGUAGES)


def unit_text(unit: str) -> str:
    """Most units are symbols, and the same in every language."""
    return "/".join(
        say(f"variables.unit_{part}") if knows(f"variables.unit_{part}") else part for part in unit.split("/")
    )
