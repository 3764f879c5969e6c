"""What is printed on each page of a PDF: words, rules and pictures. In points, rightward and downward as it is read."""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from ctypes import c_double, c_float, c_int
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from lightship.basics.findings import InputError, error

MAX_PAGES = 1000
MAX_CHARACTERS = 5_000_000

_LETTER_GAP = 0.15  # of the type's size; more parts two words
_ASKEW = 5  # degrees; text at more of an angle is a watermark or a label
_THICKEST_RULE, _SAME_RULE, _BREAK_IN_RULE = 3.0, 1.5, 2.5
_MOST_STROKES = 5000  # of paths on a page, or of segments in a path; more make a drawing
_SMALLEST_PICTURE = 100, 30
_SPACES = {9, 10, 13, 32, 0x85, 0xA0, 0x1680, *range(0x2000, 0x200C), 0x2028, 0x2029, 0x202F, 0x205F, 0x3000, 0xF020}
_ONE_AT_A_TIME = threading.Lock()  # PDFium cannot be shared by threads


class Word(NamedTuple):
    text: str
    left: float
    right: float
    y: float  # of its baseline
    size: float


class Rule(NamedTuple):
    at: float
    start: float
    end: float


@dataclass
class Printed:
    number: int
    top: float
    height: float
    words: list[Word]
    walls: list[Rule] = field(default_factory=list)  # upright rules
    floors: list[Rule] = field(default_factory=list)
    pictures: list[float] = field(default_factory=list)  # the y of each one's middle
    is_recognised: bool = False  # its text is the unseen layer that OCR puts over a scan


def printed_pages(data: bytes) -> list[Printed]:
    try:
        with _ONE_AT_A_TIME, closing(pdfium.PdfDocument(data)) as document:
            if len(document) > MAX_PAGES:
                raise InputError(error("grids.too_large__pages", limit=MAX_PAGES))
            pages, characters = [], 0
            for number in range(len(document)):
                with closing(document[number]) as page:
                    text = page.get_textpage()
                    if (characters := characters + text.count_chars()) > MAX_CHARACTERS:
                        raise InputError(error("grids.too_large__characters", limit=MAX_CHARACTERS))
                    pages.append(_printed(page, text.raw, number + 1))
            return pages
    except pdfium.PdfiumError as cause:
        is_locked = cause.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise InputError(error("grids.password__pdf" if is_locked else "grids.unreadable_file__pdf")) from None


def _printed(page: Any, text: Any, number: int) -> Printed:
    """The page is turned the way that most of its text runs, since a wide table is often set sideways."""
    count = raw.FPDFText_CountChars(text)
    angles = Counter(round(_type_at(text, n)[0] / 90) % 4 for n in range(0, count, count // 50 + 1))
    angle = 90 * max(angles, key=angles.__getitem__, default=0)
    upright = pdfium.PdfMatrix().rotate(angle).scale(1, -1)
    _, top, _, bottom = upright.on_rect(*page.get_bbox())
    printed = Printed(number, top, bottom - top, list(_words(text, angle, upright)))
    objects = [raw.FPDFPage_GetObject(page, n) for n in range(raw.FPDFPage_CountObjects(page))]
    _add_drawn(printed, objects, upright)
    printed.walls, printed.floors = _whole(printed.walls), _whole(printed.floors)
    return printed


def _type_at(text: Any, index: int) -> tuple[float, float]:
    """A character's angle in degrees, and its size."""
    own = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text, index, own)
    size = abs(raw.FPDFText_GetFontSize(text, index)) * math.hypot(own.c, own.d)
    return math.degrees(math.atan2(own.b, own.a)), size


def _words(text: Any, angle: int, upright: Any) -> Iterator[Word]:
    """A word ends at a space, a gap, or a change of height."""
    box, x, y = raw.FS_RECTF(), c_double(), c_double()
    a, b, c, d = map(round, upright.get()[:4])
    letters, is_level = "", False
    start = end = level = baseline = size = 0.0
    for index in range(raw.FPDFText_CountChars(text)):
        letter = _letter(raw.FPDFText_GetUnicode(text, index))
        if letter:
            raw.FPDFText_GetLooseCharBox(text, index, box)
            left, right = sorted((a * box.left + c * box.top, a * box.right + c * box.bottom))
            middle = (b * (box.left + box.right) + d * (box.top + box.bottom)) / 2
            if letters and start <= left < end + _LETTER_GAP * size and abs(middle - level) < _LETTER_GAP * size:
                letters, end = letters + letter, max(end, right)
                continue
        if letters and is_level:
            yield Word(letters, start, end, baseline, size)
        if letters := letter:
            raw.FPDFText_GetCharOrigin(text, index, x, y)
            own, size = _type_at(text, index)
            start, end, level, baseline = left, right, middle, b * x.value + d * y.value
            is_level = abs((own - angle + 180) % 360 - 180) < _ASKEW and size > 0
    if letters and is_level:
        yield Word(letters, start, end, baseline, size)


def _letter(code: int) -> str:
    """Empty for a space. A sign that the font does not name shows as such, for it may be a minus."""
    if code in _SPACES:
        return ""
    if code in (2, 0xFFFE):  # PDFium's marks for a hyphen that ends a line
        return "-"
    return "\ufffd" if code < 32 or 0xD800 <= code < 0xE000 or code > 0x10FFFF or code == 0xFFFF else chr(code)


def _add_drawn(page: Printed, objects: list[Any], outer: Any) -> None:
    kinds = [raw.FPDFPageObj_GetType(own) for own in objects]
    is_drawing = kinds.count(raw.FPDF_PAGEOBJ_PATH) > _MOST_STROKES
    for own, kind in zip(objects, kinds, strict=True):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            page.is_recognised |= raw.FPDFTextObj_GetTextRenderMode(own) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            continue
        stored = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(own, stored)
        matrix = pdfium.PdfMatrix.from_raw(stored).multiply(outer)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            inner = [raw.FPDFFormObj_GetObject(own, n) for n in range(raw.FPDFFormObj_CountObjects(own))]
            _add_drawn(page, inner, matrix)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            left, top, right, bottom = matrix.on_rect(0, 0, 1, 1)
            if right - left > _SMALLEST_PICTURE[0] and bottom - top > _SMALLEST_PICTURE[1]:
                page.pictures.append((top + bottom) / 2)
        elif kind == raw.FPDF_PAGEOBJ_PATH and not is_drawing:
            _add_rules(page, own, matrix)


def _add_rules(page: Printed, path: Any, matrix: Any) -> None:
    """A rule is a stroke, or a filled shape that is thin. A cell's shading is neither."""
    fill, is_stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(path, fill, is_stroked)
    for points in _outlines(path, matrix):
        for piece in (points[n : n + 2] for n in range(len(points) - 1)) if is_stroked.value else [points]:
            xs, ys = zip(*piece, strict=True)
            width, height = max(xs) - min(xs), max(ys) - min(ys)
            if width <= _THICKEST_RULE < height:
                page.walls.append(Rule(min(xs) + width / 2, min(ys), max(ys)))
            elif height <= _THICKEST_RULE < width:
                page.floors.append(Rule(min(ys) + height / 2, min(xs), max(xs)))


def _outlines(path: Any, matrix: Any) -> list[list[tuple[float, float]]]:
    x, y, count = c_float(), c_float(), raw.FPDFPath_CountSegments(path)
    outlines: list[list[tuple[float, float]]] = []
    for n in range(count if count < _MOST_STROKES else 0):
        segment = raw.FPDFPath_GetPathSegment(path, n)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if not outlines or raw.FPDFPathSegment_GetType(segment) != raw.FPDF_SEGMENT_LINETO:
            outlines.append([])
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return outlines


def _whole(pieces: list[Rule]) -> list[Rule]:
    """Rules that were drawn cell by cell, each as one; in order across the page."""
    lined_up: list[Rule] = []
    for piece in sorted(pieces):
        is_in_line = lined_up and piece.at - lined_up[-1].at < _SAME_RULE
        lined_up.append(piece._replace(at=lined_up[-1].at) if is_in_line else piece)
    rules: list[Rule] = []
    for piece in sorted(lined_up):
        if rules and piece.at == rules[-1].at and piece.start < rules[-1].end + _BREAK_IN_RULE:
            rules[-1] = rules[-1]._replace(end=max(piece.end, rules[-1].end))
        else:
            rules.append(piece)
    return rules
