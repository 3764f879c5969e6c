"""Runs, paragraphs and fields as WordprocessingML."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from lightship.basics.spelling import one_line

TEXT_WIDTH = 9638  # twentieths of a point: A4 less two margins of 2 cm


@dataclass(frozen=True)
class Span:
    """Text in one of the character styles."""

    text: str
    style: str


RichText = str | Span


def xml_text(text: str) -> str:
    return escape(one_line(text))


def run(words: RichText) -> str:
    style = f'<w:rPr><w:rStyle w:val="{words.style}"/></w:rPr>' if isinstance(words, Span) else ""
    text = words.text if isinstance(words, Span) else words
    return f'<w:r>{style}<w:t xml:space="preserve">{xml_text(text)}</w:t></w:r>' if text else ""


def runs(words: Iterable[RichText]) -> str:
    return "".join(map(run, words))


def paragraph(content: str, style: str, keep_with_next: bool = False) -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{"<w:keepNext/>" * keep_with_next}</w:pPr>{content}</w:p>'


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return _field_mark("begin") + code + _field_mark("separate")


def field_end() -> str:
    return _field_mark("end")


def field(instruction: str, shown: str) -> str:
    return field_start(instruction) + run(shown) + field_end()


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'
