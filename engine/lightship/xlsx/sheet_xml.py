"""A worksheet's XML, in two: a small tree for all that surrounds the cells, and the rows as bytes.

A tree takes some twenty times the memory of its text, so rows are parsed a few hundred at a time.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from lxml import etree

from lightship.xlsx.addresses import column_number
from lightship.xlsx.cells import attribute
from lightship.xlsx.package import Element, damaged, parse_part, serialise, tag

_START = re.compile(rb"<([\w.-]+:|)sheetData\b[^>]*>")
_OTHER_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf-8)""", re.IGNORECASE)
_COLUMN = re.compile(rb"""c\s[^>]*?\br=["']([A-Z]+)\d""")
_BLOCK_BYTES = 300_000
_BLANK_ROWS_READ = 2000  # more than we ever write under a table

Rows = list[tuple[int, Element]]


class SheetXml:
    def __init__(self, data: bytes):
        if _OTHER_ENCODING.match(data) or not _START.search(data) or b"<!" in data:
            data = _plain_form(data)
        start = _START.search(data)
        assert start
        self.prefix = start[1]
        self.row_end = re.compile(rb"</%brow\s*>" % re.escape(self.prefix))
        end = start.end() if start[0].endswith(b"/>") else data.rfind(b"</%bsheetData" % self.prefix)
        if end < start.end():
            raise damaged()
        cut = _start_of_blank_rows(data, self.prefix, start.end(), end)
        # Formatting may run to the last row. What lies far under all content is passed through unread.
        self.body, self.blank_rows = memoryview(data)[start.end() : cut], memoryview(data)[cut:end]
        self.root = parse_part(data[: start.end()] + data[end:])
        self.edited = False
        self._rows_element = self.root.find(tag("sheetData"))
        if self._rows_element is None:
            raise damaged()
        spaces = self._rows_element.nsmap.items()
        self._wrapper = "".join(
            f' xmlns{f":{name}" if name else ""}="{attribute(uri)}"' for name, uri in spaces
        ).encode()

    def edit(self) -> Element:
        self.edited = True
        return self.root

    def parse(self, rows: bytes) -> Element:
        return parse_part(b"<rows%b>%b</rows>" % (self._wrapper, rows))

    def blocks(self, size: int = _BLOCK_BYTES) -> Iterator[tuple[Element, Rows]]:
        """Runs of rows, each with its number. A row may leave that out, and then follows the one before."""
        start, number = 0, 0
        while start < len(self.body):
            end = found.end() if (found := self.row_end.search(self.body, start + size)) else len(self.body)
            block = self.parse(bytes(self.body[start:end]))
            yield block, [(number := int(row.get("r") or number + 1), row) for row in block.iterchildren(tag("row"))]
            start = end

    def prefixed(self, xml: bytes) -> bytes:
        """Our own elements, as a sheet that puts a prefix on its elements needs them."""
        return re.sub(rb"</?", lambda start: start[0] + self.prefix, xml) if self.prefix else xml

    def stays_within(self, last_column: int) -> bool:
        """Whether it is certain, without parsing, that no cell stands further right."""
        letters = _COLUMN.findall(body := bytes(self.body))
        cells = body.count(b"<%bc " % self.prefix) + body.count(b"<%bc>" % self.prefix)
        return len(letters) == cells and all(column_number(column.decode()) <= last_column for column in set(letters))

    def to_bytes(self) -> bytes:
        self._rows_element.text = ""  # so that it gets an end tag to put the rows before
        head, end, tail = serialise(self.root).rpartition(b"</%bsheetData>" % self.prefix)
        return b"".join((head, self.body, self.blank_rows, end, tail))


def _start_of_blank_rows(data: bytes, prefix: bytes, start: int, end: int) -> int:
    position = max(start, *(data.rfind(b"<%b%b" % (prefix, name), start, end) for name in (b"v", b"f", b"is")))
    for _ in range(_BLANK_ROWS_READ):
        if (position := data.find(b"<%brow" % prefix, position + 1, end)) < 0:
            return end
    return position


def inner_xml(block: Element) -> bytes:
    text = etree.tostring(block, encoding="UTF-8")
    return text[text.index(b">") + 1 : text.rindex(b"<")] if len(block) else b""


def _plain_form(data: bytes) -> bytes:
    """In UTF-8, with a sheetData element, and with no comment or CDATA that could hide a tag."""
    root = parse_part(data)
    etree.strip_tags(root, etree.Comment)
    if root.find(tag("sheetData")) is None:
        raise damaged()
    return serialise(root)
