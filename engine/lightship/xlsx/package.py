"""The zip container of a workbook: its parts, their relationships and their content types."""

from __future__ import annotations

import io
import posixpath
import zipfile
import zlib
from itertools import count
from typing import Any
from urllib.parse import unquote

from lxml import etree

from lightship.basics.files import MAX_BYTES
from lightship.basics.findings import InputError, error

Element = Any  # lxml has no types of its own

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATION_ID = f"{{{RELATIONS}}}id"
_PACKAGE_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"
_CONTENT_TYPES = "[Content_Types].xml"
_OFFICE_TYPE = "application/vnd.openxmlformats-officedocument."
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_MAX_PARTS = 20_000


def tag(name: str) -> str:
    return f"{{{MAIN}}}{name}"


def parse(text: str | bytes) -> Element:
    return etree.fromstring(text, etree.XMLParser(resolve_entities=False, no_network=True))


def parse_part(data: bytes) -> Element:
    """XML from a user's file, where a fault or a document type means that it is no workbook."""
    try:
        root = parse(data)
    except etree.XMLSyntaxError:
        raise damaged() from None
    if root.getroottree().docinfo.doctype:
        raise damaged()
    return root


def serialise(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def fragment(xml: str) -> list[Element]:
    """The elements in `xml`, in the spreadsheet namespace."""
    return list(parse(f'<x xmlns="{MAIN}" xmlns:r="{RELATIONS}">{xml}</x>'))


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def insert_in_order(parent: Element, element: Element, order: tuple[str, ...]) -> Element:
    """Add `element` where the schema wants it: Excel "repairs" a part whose elements are out of order."""
    later = order[order.index(local_name(element)) + 1 :]
    place = next((n for n, sibling in enumerate(parent) if _schema_name(sibling) in later), len(parent))
    parent.insert(place, element)
    return element


def _schema_name(element: Element) -> str:
    # Excel wraps its controls and embedded objects in AlternateContent, at their own place in the order.
    if local_name(element) == "AlternateContent" and len(element) and len(element[0]):
        return local_name(element[0][0])
    return local_name(element)


def child(parent: Element, name: str, order: tuple[str, ...]) -> Element:
    """The child called `name`, added if there is none."""
    found = parent.find(tag(name))
    return insert_in_order(parent, parent.makeelement(tag(name)), order) if found is None else found


def damaged() -> InputError:
    return InputError(error("files.not_a_workbook"))


def refuse_password(ole_file: bytes) -> None:
    """A workbook with a password is kept in the same kind of container as an old xls."""
    if "EncryptedPackage".encode("utf-16-le") in ole_file:
        raise InputError(error("files.password"))


def _too_large() -> InputError:
    return InputError(error("files.too_large__bytes", limit=MAX_BYTES // 10**6))


class Package:
    """Parts are kept as the bytes that were read, until `edit` hands one out for changing."""

    def __init__(self, data: bytes):
        if data.startswith(OLE_SIGNATURE):
            refuse_password(data)
            raise InputError(error("files.not_a_workbook__old"))
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                if len(entries) > _MAX_PARTS or sum(entry.file_size for entry in entries) > MAX_BYTES:
                    raise _too_large()
                if any(entry.flag_bits & 1 for entry in entries):
                    raise InputError(error("files.password"))
                self.parts = {entry.filename: _unpack(archive, entry) for entry in entries}
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError, OSError):
            raise damaged() from None
        self._data = data
        self._as_read = dict(self.parts)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def xml(self, part: str) -> Element:
        if part not in self._trees:
            self._trees[part] = parse_part(self.parts.get(part, b""))
        return self._trees[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.xml(part)

    def write(self, part: str, xml: str) -> None:
        self._trees.pop(part, None)
        self._edited.discard(part)
        self.parts[part] = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml.encode()

    def add(self, pattern: str, content_type: str, xml: str) -> str:
        """Add a part under the first free name that `pattern` gives, and return that name."""
        taken = {name.lower() for name in self.parts}
        part = next(name for name in map(pattern.format, count(1)) if name.lower() not in taken)
        self.write(part, xml)
        self._forget_type(part)
        types = self.edit(_CONTENT_TYPES)
        ending = "+xml" if part.endswith(".xml") else ""
        override = types.tag.replace("Types", "Override")
        etree.SubElement(types, override, PartName=f"/{part}", ContentType=f"{_OFFICE_TYPE}{content_type}{ending}")
        return part

    def remove(self, source: str, relation_id: str) -> None:
        """Remove a relationship, the part it points to, and that part's own relationships."""
        target = next(part for key, _, part in self.relations(source) if key == relation_id)
        relations = self.edit(_relations_part(source))
        relations.remove(next(entry for entry in relations if entry.get("Id") == relation_id))
        for part in (target, _relations_part(target)):
            self.parts.pop(part, None)
            self._trees.pop(part, None)
            self._edited.discard(part)
            self._forget_type(part)

    def content_type(self, part: str) -> str:
        own = (entry for entry in self.xml(_CONTENT_TYPES) if entry.get("PartName", "").lower() == f"/{part.lower()}")
        return next((entry.get("ContentType", "") for entry in own), "")

    def _forget_type(self, part: str) -> None:
        for entry in list(self.xml(_CONTENT_TYPES)):
            if entry.get("PartName") == f"/{part}":
                self.edit(_CONTENT_TYPES).remove(entry)

    def relations(self, source: str) -> list[tuple[str, str, str]]:
        """The id, kind (such as "worksheet") and target part of each relationship of `source`."""
        if _relations_part(source) not in self.parts:
            return []
        return [
            (entry.get("Id"), entry.get("Type", "").rpartition("/")[2], self._resolve(source, entry.get("Target")))
            for entry in self.xml(_relations_part(source))
            if entry.get("Target") and entry.get("TargetMode") != "External"
        ]

    def related(self, source: str, kind: str) -> list[str]:
        return [part for _, found, part in self.relations(source) if found == kind and part in self.parts]

    def _resolve(self, source: str, target: str) -> str:
        part = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target)).lstrip("/")
        if part in self.parts:
            return part
        return next((name for name in self.parts if name.lower() == unquote(part).lower()), part)

    def relate(self, source: str, kind: str, target: str) -> str:
        """Point `source` at `target`, and return the relationship's id."""
        part = _relations_part(source)
        if part not in self.parts:
            self.write(part, f'<Relationships xmlns="{_PACKAGE_RELATIONS}"/>')
        relations = self.edit(part)
        taken = {entry.get("Id") for entry in relations}
        key = next(key for key in map("rId{}".format, count(1)) if key not in taken)
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(source)}")
        element = f"{{{_PACKAGE_RELATIONS}}}Relationship"
        etree.SubElement(relations, element, Id=key, Type=f"{RELATIONS}/{kind}", Target=path)
        return key

    def to_bytes(self) -> bytes:
        """The file; the very bytes that were read, if no part differs."""
        for part in self._edited:
            self.parts[part] = serialise(self._trees[part])
        if self.parts == self._as_read:
            return self._data
        if sum(map(len, self.parts.values())) > MAX_BYTES:
            raise _too_large()
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for part, content in self.parts.items():
                entry = zipfile.ZipInfo(part)  # dated 1980, so that equal workbooks are equal files
                entry.create_system = 0
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=3)
        return buffer.getvalue()


def _unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)  # bounded, in case the stated size is false


def _relations_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")
