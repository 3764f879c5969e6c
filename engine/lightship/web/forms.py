"""From what a form sends to files and options."""

from __future__ import annotations

import os
from pathlib import PurePosixPath

from werkzeug.datastructures import FileStorage, MultiDict

from lightship.api.checking import is_handed_in, is_spreadsheet
from lightship.findings import InputError, error
from lightship.importing.tables.options import Options, given_by, typed_options
from lightship.methods.variables import VARIABLES
from lightship.numerals import readings
from lightship.spelling import excerpt, one_line
from lightship.web.declined import Declined
from lightship.web.limits import MEGABYTE, Limits

NEEDED = ("Lpp", "B", "T", "D", "Cb")  # for a first estimate
OPTIONAL = ("speed", "MCR", "range_nm", "crew", "passengers", "DWT")
_SETTINGS = ("ship_type", "frame_spacing", *VARIABLES)


def size_of(file: FileStorage) -> int:
    size = file.stream.seek(0, os.SEEK_END)
    file.stream.seek(0)
    return size


def sent_files(sent: MultiDict[str, FileStorage], limits: Limits) -> list[tuple[str, FileStorage]]:
    """Each with the name to show. Of a folder, only the spreadsheets are taken."""
    files = [file for file in sent.getlist("files") if file.filename]
    files += [file for file in sent.getlist("folder") if is_spreadsheet(PurePosixPath(file.filename or ""))]
    if not files:
        raise Declined(400, "no_file")
    if len(files) > limits.upload_files:
        raise Declined(413, "too_much", files=limits.upload_files, megabytes=limits.upload_bytes // MEGABYTE)
    named = [(one_line(file.filename or "")[-250:], file) for file in files]
    for name, file in named:
        if size_of(file) > limits.file_bytes:
            raise Declined(413, "too_large", name=excerpt(name), megabytes=limits.file_bytes // MEGABYTE)
    return sorted(named, key=lambda pair: pair[0].casefold())


def passed_over(sent: MultiDict[str, FileStorage]) -> list[str]:
    """What a folder holds besides spreadsheets."""
    names = (PurePosixPath(one_line(file.filename)) for file in sent.getlist("folder") if file.filename)
    return sorted(excerpt(str(name), 250) for name in names if is_handed_in(name) and not is_spreadsheet(name))


def options_from(form: MultiDict[str, str], is_estimate: bool) -> Options:
    """Raises InputError, as the flags of the same names would."""
    settings = {name: text for name in _SETTINGS if (text := form.get(name, "").strip())}
    if is_estimate and (missing := [name for name in ("ship_type", *NEEDED) if name not in settings]):
        raise InputError(error("web.missing_input", names=", ".join(missing)))
    for name, text in settings.items():
        # A command takes 9.500 for a decimal. In a form, a Spanish visitor may well mean thousands.
        if len(values := sorted(set(readings(text).values()), key=abs)) > 1:
            raise InputError(error("web.ambiguous_number", name=name, text=text, decimal=values[0], whole=values[1]))
    checked = {given.symbol: str(given.value) for given in given_by(settings)}
    return typed_options(form, form.getlist("table", type=int), checked)
