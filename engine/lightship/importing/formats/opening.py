"""Opening a spreadsheet, report or text file of any kind. Its content tells the kind, whatever its extension."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from lightship.basics.files import StrPath, read_bytes
from lightship.basics.findings import InputError, error
from lightship.importing.formats.binary import binary_grids
from lightship.importing.formats.grid import Grid, unreadable
from lightship.importing.formats.ods import ods_grids
from lightship.importing.formats.pdf import pdf_grid
from lightship.importing.formats.text import text_grid
from lightship.importing.formats.word import word_grid
from lightship.importing.formats.xlsx import xlsx_grids
from lightship.language import translations
from lightship.workbook.own_parts import COPY_OF_TEXT
from lightship.xlsx.book import Book
from lightship.xlsx.package import OLE_SIGNATURE, Package, refuse_password

__all__ = ["Grid", "read_grids"]

_ZIP = b"PK\x03\x04"
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".ods")
_DAMAGED = {".docx": "grids.unreadable_file__word", ".pdf": "grids.unreadable_file__pdf"}
_PDF = re.compile(rb"\s*%PDF|.{0,1024}?%PDF-\d\.\d\s+(?:%|\d+ \d+ obj)", re.DOTALL)
_WORD_TEXT = re.compile(r"word/document\d*\.xml")


def read_grids(path: StrPath) -> list[Grid]:
    """Every sheet of the file; a report or a text file is one sheet, named after it. Raises InputError."""
    try:
        grids = _grids(read_bytes(path), Path(path))
        for grid in grids:
            grid.refuse_if_too_long()
    except InputError as refusal:
        raise InputError(_reworded(refusal, Path(path)).findings, path) from None
    return grids


def _reworded(refusal: InputError, file: Path) -> InputError:
    """When the content cannot be seen, only the extension tells which program can mend the file."""
    suffix = file.suffix.lower()
    # The advice of the xlsx reader, to use import, would lead in a circle.
    if refusal.findings in ([error("files.not_a_workbook")], unreadable().findings):
        return InputError(error(_DAMAGED[suffix])) if suffix in _DAMAGED else unreadable()
    is_locked = suffix == ".docx" and refusal.findings == [error("files.password")]
    return InputError(error("grids.password__word")) if is_locked else refusal


def _grids(data: bytes, file: Path) -> list[Grid]:
    if not data:
        raise InputError(error("grids.unreadable_file__empty"))
    if data.startswith(OLE_SIGNATURE):
        refuse_password(data)
        return _old_grids(data)
    if not data.startswith(_ZIP):
        if _PDF.match(data):
            return [pdf_grid(data, file.stem)]
        if file.suffix.lower() in (*_WORKBOOK_SUFFIXES, *_DAMAGED) and data.count(b"\n") + data.count(b"\r") < 2:
            raise unreadable()
        return [text_grid(data, file.stem)]
    package = Package(data)
    if b"spreadsheet" in package.parts.get("mimetype", b""):
        return ods_grids(package)
    if "xl/workbook.bin" in package.parts:
        return binary_grids(data)
    if part := next(filter(_WORD_TEXT.fullmatch, package.parts), None):
        return [word_grid(package.parts[part], file.stem)]
    if "mimetype" in package.parts:
        raise InputError(error("grids.unreadable_file__kind"))
    return _without_marks(xlsx_grids(Book(data)))


def _old_grids(data: bytes) -> list[Grid]:
    """An xls may have a document embedded in it, so it is tried as a workbook first."""
    try:
        return binary_grids(data)
    except InputError:
        if "WordDocument".encode("utf-16-le") in data:
            raise InputError(error("grids.unreadable_file__old_word")) from None
        raise


def _without_marks(grids: list[Grid]) -> list[Grid]:
    """The figures on the sheet of an earlier check are ours, and must not confirm themselves."""
    marks = [grid for grid in grids if grid.values.get((2, 1)) in translations("sheets.checked")]
    was_text = any(grid.values.get(COPY_OF_TEXT) in translations("review.copy_of_text") for grid in marks)
    return [replace(grid, all_text=was_text) for grid in grids if grid not in marks]
