"""Names, lists of names and formulas as the student sees them.

A message asks for this with ``!n``, as in ``{method!n}``, so the code that raises it passes the engine's English names.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from lightship.basics.spelling import fold, suggestion
from lightship.language import CONVERSIONS, current_language
from lightship.methods.spanish_names import local_name

# The words of a call or a formula that are neither a method nor a symbol.
_OTHER_WORDS = {
    "section_areas": "curva_de_areas",
    "rule": "regla",
    "linear": "lineal",
    "strip": "franjas",
    "accommodation": "habilitacion",
    "deck": "cubierta",
    "ship_type": "tipo_de_buque",
    "hull_lcg": "casco_xg",
    "hull_vcg": "casco_kg",
    "LCG": "XG",
    "VCG": "KG",
    "SQRT": "RAIZ",
    "IF": "SI",
    "anchor_kg": "kg_ancla",
    "chain_length": "longitud_cadena",
    "chain_diameter": "diametro_cadena",
}
_WORD = re.compile(r"\b[^\W\d]\w*")
_BETWEEN_ARGUMENTS = re.compile(r",(?! )")  # a list of names has a space after each comma
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


def local_text(text: str) -> str:
    """The engine's own `text` in the current language. Never give it a user's words, which might be taken for ours.

    >>> from lightship.language import speaking
    >>> with speaking("es"):
    ...     local_text("MAX(0.5*crew,Lpp)"), local_text("speed, ship_type")
    ('MAX(0,5*tripulacion;Lpp)', 'velocidad, tipo_de_buque')
    """
    if current_language() != "es":
        return text
    text = _DECIMAL_POINT.sub(",", _BETWEEN_ARGUMENTS.sub(";", text))
    return _WORD.sub(lambda word: _OTHER_WORDS.get(word[0]) or local_name(word[0]), text)


CONVERSIONS["n"] = local_text


def shown_symbol(symbol: str, typed: str) -> str:
    """A symbol for a message. In Spanish it is as `typed` on the Ship sheet, which may have either name."""
    return typed if typed and current_language() == "es" else local_text(symbol)


def name_suggestion(word: str, names: Iterable[str], symbols: Iterable[str] = ()) -> str:
    """As `suggestion`, for a slip in either language among our `names` and the workbook's own `symbols`.

    Our names are offered in the current language; a symbol only by a name that the workbook has.
    """
    own = {fold(symbol): symbol for symbol in symbols}
    shown = {symbol: own.get(fold(local_text(symbol)), symbol) for symbol in own.values()}
    for name in names:
        local = shown.setdefault(name, local_text(name))
        shown.setdefault(local, local)
    return suggestion(word, shown, shown.__getitem__)
