"""What can be asked of one file. Each runs in a job's process, and calls what the command line calls."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from lightship.api.calculating import calculate_into
from lightship.api.checking import check_file
from lightship.api.creating import first_estimate
from lightship.api.importing import import_file
from lightship.api.marking import marked_copy
from lightship.api.reporting import report_of
from lightship.findings import InputError
from lightship.importing.tables.options import Options
from lightship.language import current_language, say, speaking
from lightship.review.checked import Checked
from lightship.review.copies import Copy
from lightship.review.grid_view import View, view_of
from lightship.saving import write_atomically


@dataclass(frozen=True)
class Asked:
    """A file and how to read it; or, with a `ship_type`, the template to fill with the options' settings."""

    path: Path
    name: str  # as its owner knows it
    options: Options = field(default_factory=Options)
    ship_type: str = ""


class Download(NamedTuple):
    name: str
    data: bytes


def _checked(asked: Asked, folder: Path) -> tuple[Path, Checked]:
    path, options = asked.path, asked.options
    if asked.ship_type:
        path, options = folder / path.name, Options()
        write_atomically(path, first_estimate(asked.ship_type, asked.options.settings))
    with speaking(current_language()):
        return path, replace(check_file(path, options), path=asked.name)


def _readable(asked: Asked, folder: Path) -> tuple[Path, Checked]:
    path, checked = _checked(asked, folder)
    if not checked.readable:
        raise InputError(checked.findings)
    return path, checked


def _workbook(asked: Asked, folder: Path) -> Path:
    path, checked = _readable(asked, folder)
    if asked.ship_type:
        return path
    if not checked.is_ours:
        return Path(import_file(path, asked.options, str(folder / f"{path.stem}-lightship.xlsx")).output)
    output = folder / f"{path.stem}{Copy(path, {}).book.suffix}"
    calculate_into(path, output, asked.options.settings)
    return output


def check(asked: Asked, folder: Path) -> tuple[Checked, View]:
    path, checked = _checked(asked, folder)
    try:
        return checked, view_of(Copy(path, checked.seen.figures), checked)
    except InputError:  # which the check has reported
        return checked, View()


def marked(asked: Asked, folder: Path) -> Download:
    path, checked = _readable(asked, folder)
    suffix, data = marked_copy(path, checked)
    return Download(f"{path.stem}-{say('web.name_marked')}{suffix}", data)


def workbook(asked: Asked, folder: Path) -> Download:
    path = _workbook(asked, folder)
    return Download(path.name, path.read_bytes())


def report(asked: Asked, folder: Path) -> Download:
    return Download(f"{asked.path.stem}.docx", report_of(_workbook(asked, folder))[1])


DOWNLOADS = {task.__name__: task for task in (marked, workbook, report)}
