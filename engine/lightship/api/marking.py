"""Writing what a check found: a marked copy of each file, and a table of them all."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from lightship.api.hand_ins import disk_name
from lightship.basics.files import StrPath, refuse_input, require_suffix
from lightship.basics.findings import Finding, InputError, concerning, error
from lightship.basics.saving import write_output
from lightship.review.checked import Checked
from lightship.review.class_table import class_table
from lightship.review.copies import Copy
from lightship.review.marking import marked


def marked_copy(path: StrPath, checked: Checked) -> tuple[str, bytes]:
    """The copy, and the extension that it needs."""
    with concerning(path):
        copy = Copy(path, checked.seen.figures)
        return copy.book.suffix, marked(copy, checked)


def short_names(paths: Sequence[str]) -> list[Path]:
    """Without the folders that they all share. Each student's own folder is kept, as their files may have one name."""
    files = [Path(os.path.abspath(path)) for path in paths]
    try:
        top = os.path.commonpath([file.parent for file in files])
    except ValueError:  # they are on different drives
        return [Path(*file.parts[1:]) for file in files]
    return [file.relative_to(top) for file in files]


class CopyNames:
    """Names for the copies of those files. Of "a.xlsx" and "a.csv", the second gives "a (csv).xlsx"."""

    def __init__(self, names: Iterable[Path]):
        self._stems, self._taken = Counter(str(name.with_suffix("")).lower() for name in names), set[str]()

    def take(self, name: Path, suffix: str, ending: str = "") -> Path:
        is_shared = self._stems[str(name.with_suffix("")).lower()] > 1 and name.suffix.lower() != suffix
        stem = name.stem + f" ({name.suffix[1:]})" * is_shared + ending
        names = (name.with_name(stem + f" ({n})" * (n > 1) + suffix) for n in count(1))
        own = next(own for own in names if str(own).lower() not in self._taken)
        self._taken.add(str(own).lower())
        return own


class Marker:
    """Writes the marked copies of `paths`: to `output` itself for one file, or else into that folder."""

    def __init__(self, paths: Sequence[str], output: str, several: bool):
        self._output = Path(output)
        self._into_folder = several or self._output.is_dir() or output.endswith(("/", os.sep))
        self._names = dict(zip(paths, short_names(paths), strict=True))
        self._copies = CopyNames(self._names.values())
        if not self._into_folder:
            refuse_input(output, *paths)
        elif not self._output.is_dir() and (self._output.exists() or self._output.suffix.lower() == ".xlsx"):
            raise InputError(error("review.bad_option__folder"), output)
        elif any(Path(path).resolve().is_relative_to(self._output.resolve()) for path in paths):
            raise InputError(error("review.bad_option__own_folder"), output)

    def write(self, path: StrPath, checked: Checked) -> tuple[Path, list[Finding]]:
        suffix, data = marked_copy(path, checked)
        output = self._output
        if self._into_folder:
            output = output / self._copies.take(Path(*map(disk_name, self._names[checked.path].parts)), suffix)
            try:
                output.parent.mkdir(parents=True, exist_ok=True)
            except OSError as cause:
                raise InputError(error("files.cannot_write__other", cause=cause.strerror), output) from None
        require_suffix(output, suffix)
        return output, write_output(output, data)


def write_class_table(files: Sequence[Checked], passed_over: Sequence[str], output: StrPath) -> list[Finding]:
    names = short_names([file.path for file in files])
    named = [replace(file, path=name.as_posix()) for file, name in zip(files, names, strict=True)]
    return write_output(output, class_table(named, passed_over))
