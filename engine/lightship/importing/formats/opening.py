"""Opening a spreadsheet or text file of any kind. Its content tells the kind, whatever its extension."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from lightship.files import StrPath, read_bytes
from lightship.findings import InputError, error
from lightship.importing.formats.binary import binary_grids
from lightship.importing.formats.grid import Grid, unreadable
from lightship.importing.formats.ods import ods_grids
from lightship.importing.formats.text import text_grid
from lightship.importing.formats.xlsx import xlsx_grids
from lightship.language import translations
from lightship.workbook.own_parts import COPY_OF_TEXT
from lightship.xlsx.book import Book
from lightship.xlsx.package import OLE_SIGNATURE, Package, refuse_password

__all__ = ["Grid", "read_grids"]

_ZIP = b"PK\x03\x04"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")


def read_grids(path: StrPath) -> list[Grid]:
    """Every sheet of the file; a text file is one sheet, named after it. Raises InputError."""
    try:
        grids = _grids(read_bytes(path), Path(path))
        for grid in grids:
            grid.refuse_if_too_long()
    except InputError as refusal:
        # The advice of the xlsx reader, to use import, would lead in a circle.
        cause = unreadable() if refusal.findings == [error("files.not_a_workbook")] else refusal
        raise InputError(cause.findings, path) from None
    return grids


def _grids(data: bytes, file: Path) -> list[Grid]:
    if not data:
        raise InputError(error("grids.unreadable_file__empty"))
    if data.startswith(OLE_SIGNATURE):
        refuse_password(data)
        return binary_grids(data)
    if not data.startswith(_ZIP):
        if file.suffix.lower() in _WORKBOOK_SUFFIXES and data.count(b"\n") + data.count(b"\r") < 2:
            raise unreadable()
        return [text_grid(data, file.stem)]
    package = Package(data)
    if b"spreadsheet" in package.parts.get("mimetype", b""):
        return ods_grids(package)
    if "xl/workbook.bin" in package.parts:
        return binary_grids(data)
    if "word/document.xml" in package.parts or "mimetype" in package.parts:
        raise InputError(error("grids.unreadable_file__kind"))
    return _without_marks(xlsx_grids(Book(data)))


def _without_marks(grids: list[Grid]) -> list[Grid]:
    """The figures on the sheet of an earlier check are ours, and must not confirm themselves."""
    marks = [grid for grid in grids if grid.values.get((2, 1)) in translations("sheets.checked")]
    was_text = any(grid.values.get(COPY_OF_TEXT) in translations("review.copy_of_text") for grid in marks)
    return [replace(grid, all_text=was_text) for grid in grids if grid not in marks]
