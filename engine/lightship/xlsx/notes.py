"""Notes on cells, among the user's own. A note is a text in one part, and the box that shows it in another."""

from __future__ import annotations

import re
from collections.abc import Mapping

from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, a1
from lightship.xlsx.cells import encode_text, escape
from lightship.xlsx.fitting import lines_needed
from lightship.xlsx.package import MAIN, RELATION_ID, Element, Package, child, fragment, insert_in_order, tag
from lightship.xlsx.sheet import SHEET_ORDER, Position, Sheet

MOST_NOTES = 1000  # to a sheet: their boxes are numbered within one block of 1,024

_AUTHOR = "Lightship"
_OURS = re.compile(rf"\n*{_AUTHOR} \([A-Z]+\d+\):\r?\n.*\[\w+\]", re.DOTALL)
_PARTS = ("authors", "commentList", "extLst")
_BOX_CHARACTERS, _USUAL_WIDTH, _MOST_COLUMNS, _LONGEST_NOTE = 54, 9, 30, 3000
# Excel's own boxes are not always well-formed XML, so they are patched as text.
_SHAPE = re.compile(rb"<((?:\w+:)?shape)\s.*?(?:</\1>|(?=<(?:\w+:)?shape\s)|\Z)", re.DOTALL)
_NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:schemas-microsoft-com:{name}"'
    for prefix, name in (("v", "vml"), ("o", "office:office"), ("x", "office:excel"))
)
_BOX_TYPE = (
    f'<v:shapetype {_NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)


def set_notes(sheet: Sheet, texts: Mapping[Position, str]) -> None:
    """Put these in place of our earlier notes, after any text of the user's. Each must end with a ``[code]``."""
    package = sheet.book.package
    part = next(iter(package.related(sheet.part, "comments")), None)
    if not texts and not (part and _AUTHOR.encode() in package.parts[part]):
        return
    if part is None:
        part = package.add("xl/comments{}.xml", "spreadsheetml.comments", f'<comments xmlns="{MAIN}"/>')
        package.relate(sheet.part, "comments", part)
    root = package.edit(part)
    authors, listed = child(root, "authors", _PARTS), child(root, "commentList", _PARTS)
    notes = {Area.parse(note.get("ref", "A1"))[:2]: note for note in listed.iterchildren(tag("comment"))}
    gone = [position for position, note in notes.items() if _take_ours_out(note)]
    for position in gone:
        listed.remove(notes.pop(position))
    names = [author.text or "" for author in authors]
    if _AUTHOR not in names:
        authors.extend(fragment(f"<author>{_AUTHOR}</author>"))
        names.append(_AUTHOR)
    # Excel rewrites the note that stands for a threaded comment, so ours goes beside it.
    threads = {str(n) for n, name in enumerate(names) if name.startswith("tc=")}
    lines = {}
    for (row, column), text in list(texts.items())[:MOST_NOTES]:
        heading = f"{_AUTHOR} ({a1(row, column)}):"
        while (row, column) in notes and notes[row, column].get("authorId") in threads:
            column += 1
        if (note := notes.get((row, column))) is None:
            xml = f'<comment ref="{a1(row, column)}" authorId="{names.index(_AUTHOR)}"><text/></comment>'
            listed.append(note := notes.setdefault((row, column), fragment(xml)[0]))
        lines[row, column] = lines_needed(_append(note, heading, text), _BOX_CHARACTERS)
    _draw_boxes(sheet, lines, gone)
    if not notes:
        _remove(package, sheet.part, part)


def _remove(package: Package, source: str, part: str) -> None:
    package.remove(source, next(key for key, _, target in package.relations(source) if target == part))


def _take_ours_out(note: Element) -> bool:
    """Returns whether that was all of it."""
    pieces = list(note.iter(tag("t")))
    whole = "".join(piece.text or "" for piece in pieces)
    if not (ours := _OURS.search(whole)):
        return False
    start = 0
    for piece in pieces:
        text = piece.text or ""
        piece.text = text[: max(ours.start() - start, 0)] + text[max(ours.end() - start, 0) :]
        start += len(text)
        if not piece.text and (run := piece.getparent()).tag == tag("r"):
            run.getparent().remove(run)
    return whole.strip() == ours[0].strip()


def _append(note: Element, heading: str, text: str) -> str:
    """Returns all that the note now says."""
    content = child(note, "text", ("text", "commentPr"))
    for plain in content.findall(tag("t")):  # Excel shows either plain text or runs, never both
        plain.addprevious(run := content.makeelement(tag("r")))
        run.append(plain)
    if len(text) > _LONGEST_NOTE:
        text = f"{text[:_LONGEST_NOTE]}… {text[text.rindex('[') :]}"
    gap = "\n\n" if "".join(content.itertext()).strip() else ""
    for bold, words in (("<b/>", gap + heading), ("", f"\n{text}")):
        font = f'<rPr>{bold}<sz val="9"/><color rgb="FF000000"/><rFont val="Tahoma"/></rPr>'
        xml = f'<r>{font}<t xml:space="preserve">{escape(encode_text(words))}</t></r>'
        insert_in_order(content, fragment(xml)[0], ("t", "r", "rPh", "phoneticPr"))
    return "".join(content.itertext())


def _draw_boxes(sheet: Sheet, lines: Mapping[Position, int], gone: list[Position]) -> None:
    """A box for each of those notes, with room for its lines. One of the user's is only made larger."""
    package, part = sheet.book.package, _boxes_part(sheet)
    waiting = {position: _size(sheet, position, count) for position, count in lines.items()}

    def renewed(shape: re.Match[bytes]) -> bytes:
        place = [re.search(rb"<(?:\w+:)?%b>\s*(\d+)" % name, shape[0]) for name in (b"Row", b"Column")]
        if not (place[0] and place[1] and re.search(rb"ObjectType=.Note", shape[0])):
            return shape[0]
        if (position := (int(place[0][1]) + 1, int(place[1][1]) + 1)) in gone:
            return b""
        return _enlarged(shape[0], waiting.pop(position)) if position in waiting else shape[0]

    head, end, tail = _SHAPE.sub(renewed, package.parts[part]).rpartition(b"</xml>")
    head, end, tail = (head, end, tail) if end else (f"<xml {_NAMESPACES}>".encode(), b"</xml>", b"")
    if waiting:
        drawn = b"".join(data for name, data in package.parts.items() if name.lower().endswith(".vml"))
        block = max(map(int, re.findall(rb"_x0000_s(\d{1,9})", drawn)), default=0) // 1024 + 1
        head, found = re.subn(rb"""(idmap\b[^>]*\bdata=["'][^"']*)""", rb"\1,%d" % block, head, count=1)
        layout = f'<o:shapelayout {_NAMESPACES} v:ext="edit"><o:idmap v:ext="edit" data="{block}"/></o:shapelayout>'
        boxes = [_box(1024 * block + n, *entry) for n, entry in enumerate(waiting.items(), 1)]
        head += "".join([layout * (not found), _BOX_TYPE * (b'id="_x0000_t202"' not in head), *boxes]).encode()
    package.parts[part] = head + end + tail
    if not _SHAPE.search(head):
        sheet.xml.edit().remove(sheet.xml.root.find(tag("legacyDrawing")))
        _remove(package, sheet.part, part)


def _boxes_part(sheet: Sheet) -> str:
    """It also holds the sheet's buttons."""
    package, pointer = sheet.book.package, child(sheet.xml.edit(), "legacyDrawing", SHEET_ORDER)
    parts = {key: part for key, _, part in package.relations(sheet.part) if part in package.parts}
    if (part := parts.get(pointer.get(RELATION_ID))) is None:
        part = package.add("xl/drawings/vmlDrawing{}.vml", "vmlDrawing", "")
        pointer.set(RELATION_ID, package.relate(sheet.part, "vmlDrawing", part))
    return part


def _size(sheet: Sheet, position: Position, lines: int) -> tuple[str, str]:
    """The box's corners in columns and rows, which count from 0, and its height."""
    top, left = min(position[0] - 1, LAST_ROW - lines - 2), min(position[1], LAST_COLUMN - _MOST_COLUMNS - 1)
    right, width = left, 0.0
    while width < _BOX_CHARACTERS and right < left + _MOST_COLUMNS:
        right += 1
        width += 0 if sheet.is_hidden(right) else float(sheet.column_format(right).get("width", _USUAL_WIDTH))
    return f"{left}, 15, {top}, 2, {right}, 15, {top + lines + 1}, 4", f"{12 * lines + 14}pt"


def _enlarged(shape: bytes, size: tuple[str, str]) -> bytes:
    corners, height = (text.encode() for text in size)
    shape = re.sub(rb"(<(?:\w+:)?Anchor>)[^<]*", rb"\g<1>" + corners, shape)
    shape = re.sub(rb"(?<![\w-])width:[^;'\"]*", b"width:300pt", shape, count=1)
    return re.sub(rb"(?<![\w-])height:[^;'\"]*", b"height:" + height, shape, count=1)


def _box(number: int, position: Position, size: tuple[str, str]) -> str:
    corners, height = size
    return (
        f'<v:shape {_NAMESPACES} id="_x0000_s{number}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
        f'style="position:absolute;margin-left:60pt;margin-top:2pt;width:300pt;height:{height};visibility:hidden">'
        '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>'
        '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"></div></v:textbox>'
        f'<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:Anchor>{corners}</x:Anchor>'
        f"<x:AutoFill>False</x:AutoFill><x:Row>{position[0] - 1}</x:Row><x:Column>{position[1] - 1}</x:Column>"
        "</x:ClientData></v:shape>"
    )
