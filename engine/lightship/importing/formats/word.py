"""The grid of a Word document, as it reads with its tracked changes accepted."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate, groupby

from lightship.basics.findings import InputError, error
from lightship.importing.formats.document import (
    Block,
    CellBox,
    Prose,
    ReportPicture,
    as_prose,
    document_grid,
    is_figure,
    joined,
    plain,
    raised,
    table_of,
)
from lightship.importing.formats.grid import Grid
from lightship.xlsx.package import Element, local_name

MAX_TEXT_BYTES = 50_000_000  # of XML, unpacked

_SAME_EDGE = 120  # twentieths of a point: rows that were resized one by one leave slivers of columns
_USUAL_WIDTH = 1000
_MOST_COLUMNS = 64  # Word's own limit

_MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_STRICT = b"http://purl.oclc.org/ooxml/wordprocessingml/main"
_W = f"{{{_MAIN}}}"
_UNSEEN = ("del", "moveFrom", "Fallback", "pPr", "rPr")
_PICTURES = ("blip", "imagedata")
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_GAP = re.compile(r"\s*\t\s*| {3,}")


def word_grid(xml: bytes, name: str) -> Grid:
    from docx.exceptions import PythonDocxError
    from docx.oxml import parse_xml
    from docx.oxml.exceptions import XmlchemyError

    if len(xml) > MAX_TEXT_BYTES:
        raise InputError(error("grids.too_large__text", limit=MAX_TEXT_BYTES // 10**6))
    try:
        blocks = list(_blocks(parse_xml(xml.replace(_STRICT, _MAIN.encode()))))
    except (SyntaxError, ValueError, RecursionError, PythonDocxError, XmlchemyError):
        raise InputError(error("grids.unreadable_file__word")) from None
    return document_grid(_with_typed_tables(blocks), name)


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """The outermost elements with those names, through content controls and other wrappers."""
    for child in parent:
        name = local_name(child)
        if name in names:
            yield child
        elif name not in _UNSEEN and len(child):
            yield from _within(child, *names)


def _blocks(parent: Element) -> Iterator[Block]:
    for element in _within(parent, "p", "tbl"):
        if local_name(element) == "tbl":
            yield from _table(element)
        else:
            yield from (Prose(line) for line in _text(element).split("\n") if line.strip())
            yield from _inserts(element)


def _inserts(parent: Element) -> Iterator[Block]:
    """The pictures, text boxes and tables within a paragraph or a cell."""
    for element in _within(parent, "txbxContent", "tbl", *_PICTURES):
        name = local_name(element)
        yield from [ReportPicture()] if name in _PICTURES else _table(element) if name == "tbl" else _blocks(element)


def _text(parent: Element) -> str:
    text = ""
    for child in parent:
        name = local_name(child)
        if name == "t":
            text += child.text or ""
        elif name == "r":
            text += _run(child, text)
        elif name == "sym":
            text += chr(int(child.get(_W + "char", "20"), 16))
        elif name not in (*_UNSEEN, "txbxContent"):
            text += _SIGNS.get(name) or _in_line(name, child)
    return text


def _run(run: Element, before: str) -> str:
    looks = {local_name(look): look.get(_W + "val") for look in run.iterfind(f"{_W}rPr/*")}
    if looks.get("vanish", "0") not in ("0", "false", "off"):
        return ""
    return raised(before, _text(run)) if looks.get("vertAlign") == "superscript" else _text(run)


def _in_line(name: str, element: Element) -> str:
    """The text of any other element. The parts of an equation are set in one line."""
    text = _text(element)
    if name in ("num", "den", "sup") and re.search(r"[-+−·×*/ ]", text.strip()):
        text = f"({text})"
    forms = {"den": "/{}", "sup": "^{}", "d": "({})", "rad": "√({})"}
    return forms.get(name, "{}").format(text) if text else ""


def _table(table: Element) -> Iterator[Block]:
    rows = [row for row in _within(table, "tr") if row.find(f"{_W}trPr/{_W}del") is None]
    cells = [list(_within(row, "tc")) for row in rows]
    if all(len(own) < 2 for own in cells):  # only a frame round other things
        yield from (block for own in cells for cell in own for block in _blocks(cell))
        return
    boxes = _boxes(rows, cells, _edges(table))
    if any(box.text for box in boxes):
        yield table_of(boxes, _SAME_EDGE)
    yield from (block for own in cells for cell in own for block in _inserts(cell))


def _edges(table: Element) -> list[float]:
    widths = (column.get(_W + "w", "") for column in table.iterfind(f"{_W}tblGrid/{_W}gridCol"))
    known = [max(float(width), 1) if width.isdigit() else _USUAL_WIDTH for width in widths]
    return list(accumulate([0.0, *known, *[_USUAL_WIDTH] * _MOST_COLUMNS]))


def _boxes(rows: list[Element], cells: list[list[Element]], edges: list[float]) -> list[CellBox]:
    boxes: list[CellBox] = []
    above: dict[tuple[float, float], int] = {}  # the boxes that the next row may be merged into
    top = 0
    for row, own in zip(rows, cells, strict=True):
        starts = list(accumulate([max(row.grid_before, 0), *(max(cell.grid_span, 1) for cell in own)]))
        if starts[-1] >= len(edges):
            raise ValueError("more columns than Word allows")
        texts = _stacked([_lines(cell) for cell in own])
        earlier, above = above, {}
        for n, cell in enumerate(own):
            sides = edges[starts[n]], edges[starts[n + 1]]
            if cell.vMerge == "continue" and sides in earlier:
                above[sides] = at = earlier[sides]
                boxes[at] = boxes[at]._replace(height=boxes[at].height + len(texts))
            else:
                boxes += [CellBox(line[n], *sides, top + down) for down, line in enumerate(texts)]
                above[sides] = len(boxes) - 1
        top += len(texts)
    return boxes


def _lines(cell: Element) -> list[str]:
    paragraphs = (_text(own) for own in _within(cell, "p", "tbl") if local_name(own) == "p")
    return [joined(map(plain, line.split("\t"))) for line in "\n".join(paragraphs).rstrip().split("\n")]


def _stacked(cells: list[list[str]]) -> list[list[str]]:
    """One row of texts; or several, if names and figures are typed one under another in each cell."""
    depths = {len(lines) for lines in cells if any(lines)}
    if len(depths) == 1 and any(sum(map(is_figure, lines)) > 1 for lines in cells):
        return [[lines[n] if any(lines) else "" for lines in cells] for n in range(max(depths))]
    return [[joined(lines) for lines in cells]]


def _with_typed_tables(blocks: list[Block]) -> Iterator[Block]:
    """Paragraphs lined up with tabs or spaces are a table too."""
    for has_gaps, run in groupby(blocks, lambda own: isinstance(own, Prose) and bool(_GAP.search(own.text.strip()))):
        group = list(run)
        typed = has_gaps and _typed_table([block.text for block in group if isinstance(block, Prose)])
        yield from typed or (Prose(plain(own.text)) if isinstance(own, Prose) else own for own in group)


def _typed_table(lines: list[str]) -> list[Block]:
    """Empty if the lines have no figures. Two tabs may be an empty cell, or only a wider gap."""
    rows = [[plain(text) for text in _GAP.split(line.strip())] for line in lines]
    if not any(is_figure(text) for row in rows for text in row[1:]):
        return []
    width = max(map(len, rows))
    for n, line in enumerate(lines):
        if len(rows[n]) < width == line.count("\t") + 1:
            rows[n] = [plain(text) for text in line.split("\t")]
    if width > 3 and any(2 < len(row) < width for row in rows):
        return [*as_prose(rows, 0)]
    return [table_of([CellBox(text, x, x + 1, y) for y, row in enumerate(rows) for x, text in enumerate(row)], 0)]
