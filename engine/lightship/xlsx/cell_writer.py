"""Patching changed cells into a sheet's XML. Every other cell keeps its bytes."""

from __future__ import annotations

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from lightship.xlsx.addresses import Area, a1, column_letters, column_number
from lightship.xlsx.cell_reader import FORMULA, VALUE
from lightship.xlsx.cells import Cell, cell_xml, stored_form
from lightship.xlsx.package import Element, child, tag
from lightship.xlsx.sheet import SHEET_ORDER, Position, Sheet
from lightship.xlsx.sheet_xml import inner_xml

_ADDRESS = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]*)(\d+)["']""")
_SPANS = re.compile(rb"""\s(?:r|spans)\s*=\s*["'][^"']*["']""")  # spans hints at a width that would now be wrong
_HEIGHT = re.compile(rb"""\s(?:ht|customHeight)\s*=\s*["'][^"']*["']""")


def write_cells(sheet: Sheet) -> None:
    if not (sheet.written or sheet.refreshed or sheet.restyled):
        return
    rows = io.BytesIO()
    rows.writelines(_Patch(sheet).rows())
    sheet.xml.body = memoryview(rows.getvalue())
    root = sheet.xml.edit()
    if sheet.written and sheet.cells and not sheet.xml.blank_rows:
        numbers, columns = (set(map(itemgetter(n), sheet.cells)) for n in (0, 1))
        area = Area(min(numbers), min(columns), max(numbers), max(columns))
        child(root, "dimension", SHEET_ORDER).set("ref", str(area).replace("$", ""))


class _Patch:
    """The rows were parsed when they were read, and have no comment or CDATA, so their tags can be searched for."""

    def __init__(self, sheet: Sheet):
        self._sheet, self._prefix = sheet, sheet.xml.prefix
        self._cell_start = re.compile(rb"<%bc(?=[\s/>])" % re.escape(self._prefix))
        # A formula shared from a cell that is replaced must be spelt out in the cells that remain.
        lost = {key for position, key in sheet.shared_masters.items() if position in sheet.written}
        self._unshared = {position for position, key in sheet.shared_followers.items() if key in lost}
        self._changed = sheet.refreshed | sheet.restyled | self._unshared
        self._touched = {row for row, _ in self._changed}
        self._written: dict[int, list[int]] = defaultdict(list)
        for row, column in sheet.written:
            self._written[row].append(column)

    def rows(self) -> Iterator[bytes]:
        waiting, number = sorted(self._written.keys() | self._touched, reverse=True), 0
        body, row_end = self._sheet.xml.body, self._sheet.xml.row_end
        for start in re.finditer(rb"<%brow(\s[^>]*?)?(/?)>" % re.escape(self._prefix), body):
            attributes = start[1] or b""
            address = _ADDRESS.search(attributes)
            number = int(address[2]) if address else number + 1
            end = None if start[2] else row_end.search(body, start.end())
            content = bytes(body[start.end() : end.start()]) if end else b""
            while waiting and waiting[-1] < number:
                yield self._row(waiting.pop(), b"", b"")
            if waiting and waiting[-1] == number:
                yield self._row(waiting.pop(), attributes, content)
            else:
                yield self._element(attributes if address else b' r="%d"' % number + attributes, content)
        yield from (self._row(number, b"", b"") for number in reversed(waiting))

    def _element(self, attributes: bytes, content: bytes) -> bytes:
        name = self._prefix + b"row"
        return b"<%b%b>%b</%b>" % (name, attributes, content, name) if content else b"<%b%b/>" % (name, attributes)

    def _row(self, number: int, attributes: bytes, content: bytes) -> bytes:
        sheet, height = self._sheet, self._sheet.row_heights.get(number)
        attributes = b' r="%d"' % number + _SPANS.sub(b"", attributes)
        if height or sheet.cleared_to:
            attributes = _HEIGHT.sub(b"", attributes) + (b' ht="%g" customHeight="1"' % height if height else b"")
        last_cell = content.rfind(b"</%bc>" % self._prefix)
        extensions = content.find(b"<%bextLst" % self._prefix, max(last_cell, 0))
        content, tail = (content, b"") if extensions < 0 else (content[:extensions], content[extensions:])
        written = sorted(self._written.get(number, ()))
        # What stands to the left of the first change is passed through whole.
        first = b'<%bc r="%b"' % (self._prefix, a1(number, written[0]).encode()) if written else b""
        start = 0 if number in self._touched else max(content.find(first), 0)
        kept = self._kept(number, content[start:], set(written))
        pieces = [content[:start]]
        for is_kept, run in groupby(sorted([*kept, *written]), kept.__contains__):
            columns = list(run)
            pieces += [kept[column] for column in columns] if is_kept else [self._new(number, columns)]
        return self._element(attributes, b"".join(pieces) + tail)

    def _new(self, number: int, columns: list[int]) -> bytes:
        cells, row = self._sheet.cells, str(number)
        xml = [cell_xml(column_letters(n) + row, cell) for n in columns if (cell := cells.get((number, n)))]
        return self._sheet.xml.prefixed("".join(xml).encode())

    def _kept(self, number: int, content: bytes, replaced: set[int]) -> dict[int, bytes]:
        kept, column = {}, 0
        for text in self._cell_start.split(content)[1:]:
            address = _ADDRESS.search(text, 0, text.index(b">"))
            column = column_number(address[1].decode()) if address else column + 1
            if column not in replaced:
                is_as_it_was = address and (number, column) not in self._changed
                text = b"<%bc%b" % (self._prefix, text)
                kept[column] = text if is_as_it_was else self._renewed((number, column), text)
        return kept

    def _renewed(self, position: Position, text: bytes) -> bytes:
        block, cell = self._sheet.xml.parse(text), self._sheet.cells[position]
        element = block[0]
        element.set("r", a1(*position))
        if position in self._sheet.refreshed:
            _refresh(element, cell)
        if position in self._sheet.restyled:
            element.set("s", str(cell.style))
        if position in self._unshared:
            formula = element.find(FORMULA)
            formula.attrib.clear()
            formula.text = cell.formula
        return inner_xml(block)


def _refresh(element: Element, cell: Cell) -> None:
    for part in list(element):
        if part.tag in (VALUE, tag("is")):
            element.remove(part)
    kind, text = stored_form(cell.value)
    for name in ("t", "vm"):  # vm points to the details of the old value
        element.attrib.pop(name, None)
    if kind:
        element.set("t", kind)
    if cell.value is not None:
        value = element.makeelement(VALUE)
        value.text = text or None
        element.insert(int(element.find(FORMULA) is not None), value)
