"""A cell's content, and its form in a sheet's XML."""

from __future__ import annotations

import re
from dataclasses import dataclass

from lightship.xlsx.addresses import Area
from lightship.xlsx.package import Element, tag

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TEXT, _RUN = tag("t"), tag("r")
MAX_TEXT = 32_767


class CellError(str):
    """An error value, such as ``#DIV/0!``."""


CellValue = float | str | bool | None


@dataclass(slots=True)
class Formula:
    """A formula to write, without its ``=``. Only one marked `named` may use defined names."""

    text: str
    named: bool = False
    typed: bool = False  # by the user, so it may be anything


@dataclass(slots=True)
class Cell:
    value: CellValue = None  # of a formula, the stored value
    formula: str | None = None
    style: int = 0
    array: Area | None = None  # the cells that an array formula fills
    ours: bool = False  # a formula that we have just written
    named: bool = False  # it uses defined names
    spills: bool = False  # an array formula whose size follows its result

    @property
    def is_blank(self) -> bool:
        return self.formula is None and (self.value is None or (isinstance(self.value, str) and not self.value.strip()))


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;")


def encode_text(text: str) -> str:
    """Characters that XML cannot hold, in the ``_x000D_`` form that Excel reads back."""
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text[:MAX_TEXT])


def decode_text(text: str) -> str:
    if "_x" not in text:
        return text
    decoded = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return decoded.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def rich_text(element: Element) -> str:
    """The text of a shared or inline string, without any phonetic guide."""
    parts = (part.text if part.tag == _TEXT else part.findtext(_TEXT) for part in element if part.tag in (_TEXT, _RUN))
    return decode_text("".join(part or "" for part in parts))


def stored_form(value: CellValue) -> tuple[str, str]:
    """The type attribute and the text of a formula's stored value."""
    if isinstance(value, str):
        return ("e", value) if isinstance(value, CellError) else ("str", encode_text(value))
    if isinstance(value, bool):
        return "b", str(int(value))
    return "", "" if value is None else repr(value + 0.0).removesuffix(".0")


def cell_xml(address: str, cell: Cell) -> str:
    start = f'<c r="{address}" s="{cell.style}"' if cell.style else f'<c r="{address}"'
    if type(cell.value) is float and cell.formula:  # by far the commonest
        return f"{start}><f>{escape(cell.formula)}</f><v>{repr(cell.value + 0.0).removesuffix('.0')}</v></c>"
    kind, text = stored_form(cell.value)
    if cell.formula is None and not text:
        return f"{start}/>"
    if cell.formula is None and kind == "str":
        # An inline string is text whatever it starts with, and leaves the shared strings untouched.
        return f'{start} t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'
    formula = "" if cell.formula is None else f"<f>{escape(cell.formula)}</f>"
    if kind:
        value = f"<v>{escape(text)}</v>" if text else "<v/>"  # as lxml writes it, so that a second run is the same
        return f'{start} t="{kind}">{formula}{value}</c>'
    return f"{start}>{formula}<v>{text}</v></c>" if text else f"{start}>{formula}</c>"
