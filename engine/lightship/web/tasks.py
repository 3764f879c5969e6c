"""What can be asked of one file. Each runs in a job's process, and calls what the command line calls."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from lightship.api.calculating import calculate_into
from lightship.api.checking import check_hand_in
from lightship.api.creating import first_estimate
from lightship.api.hand_ins import HandIn
from lightship.api.importing import import_file
from lightship.api.marking import marked_copy
from lightship.api.reporting import lesson_in, report_of
from lightship.basics.findings import InputError
from lightship.basics.saving import write_atomically
from lightship.importing.formats.opening import read_grids
from lightship.importing.tables.options import Options
from lightship.language import current_language, say, speaking
from lightship.report.lesson import Lesson
from lightship.review.checked import Checked
from lightship.review.copies import Copy
from lightship.review.grid_view import View, view_of
from lightship.review.mending import Progress, carry_over


@dataclass(frozen=True)
class Asked:
    """A file and how to read it; or, with a `ship_type`, the template to fill with the options' settings."""

    file: HandIn
    options: Options = field(default_factory=Options)
    ship_type: str = ""
    earlier: Asked | None = None  # the file that this one mends, until its answers have been carried over


class Shown(NamedTuple):
    checked: Checked
    view: View
    lesson: Lesson | None = None  # of a first estimate, or of a workbook of ours that has waterlines to draw


class Download(NamedTuple):
    name: str
    data: bytes


def _checked(asked: Asked, folder: Path) -> tuple[Path, Checked]:
    file, options = asked.file, asked.options
    if asked.ship_type:
        file, options = replace(file, path=folder / file.path.name), Options()
        write_atomically(file.path, first_estimate(asked.ship_type, asked.options.settings))
    with speaking(current_language()):
        return file.path, check_hand_in(file, options)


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


def check(asked: Asked, folder: Path) -> Shown:
    path, checked = _checked(asked, folder)
    if asked.file.fault:
        return Shown(checked, View())
    if asked.ship_type:
        return Shown(checked, View(), lesson_in(path) if checked.lightship else None)
    floating = checked.headlines and checked.headlines.floating
    has_waterlines = floating and floating.basis != "particulars" and not asked.options.settings
    try:
        view = view_of(Copy(path, checked.seen.figures), checked, asked.options.marked)
        with speaking(current_language()):  # the visitor's, and not the workbook's
            return Shown(checked, view, lesson_in(path) if has_waterlines else None)
    except InputError:  # which the check has reported
        return Shown(checked, View())


def carry(asked: Asked, folder: Path) -> tuple[Options, Progress | None]:
    """What still holds of the answers on the `earlier` file."""
    assert asked.earlier
    old = asked.earlier
    return carry_over(read_grids(old.file.path), read_grids(asked.file.path), old.options, _checked(old, folder)[1])


def marked(asked: Asked, folder: Path) -> Download:
    path, checked = _readable(asked, folder)
    suffix, data = marked_copy(path, checked)
    return Download(f"{path.stem}-{say('web.name_marked')}{suffix}", data)


def workbook(asked: Asked, folder: Path) -> Download:
    path = _workbook(asked, folder)
    return Download(path.name, path.read_bytes())


def report(asked: Asked, folder: Path) -> Download:
    return Download(f"{asked.file.path.stem}.docx", report_of(_workbook(asked, folder))[1])


DOWNLOADS = {task.__name__: task for task in (marked, workbook, report)}
