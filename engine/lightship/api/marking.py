"""Writing what a check found: a marked copy of each file, and a table of them all."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from lightship.files import StrPath, refuse_input, require_suffix
from lightship.findings import Finding, InputError, concerning, error
from lightship.review.checked import Checked
from lightship.review.class_table import class_table
from lightship.review.copies import Copy
from lightship.review.marking import marked
from lightship.saving import write_output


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


def free_name(name: Path, suffix: str, taken: Collection[str]) -> Path:
    """`taken` has paths in lower case, as Windows compares them."""
    names = (name.with_name(name.stem + f" ({n})" * (n > 1) + suffix) for n in count(1))
    return next(own for own in names if str(own).lower() not in taken)


class Marker:
    """Writes the marked copies of `paths`: to `output` itself for one file, or else into that folder."""

    def __init__(self, paths: Sequence[str], output: str, several: bool):
        self._output, self._taken = Path(output), set[str]()
        self._into_folder = several or self._output.is_dir() or output.endswith(("/", os.sep))
        self._names = dict(zip(paths, short_names(paths), strict=True))
        if not self._into_folder:
            refuse_input(output, *paths)
            require_suffix(output, ".xlsx", ".xlsm", ".xltx", ".xltm")
        elif not self._output.is_dir() and (self._output.exists() or self._output.suffix.lower() == ".xlsx"):
            raise InputError(error("review.bad_option__folder"), output)
        elif any(Path(path).resolve().is_relative_to(self._output.resolve()) for path in paths):
            raise InputError(error("review.bad_option__own_folder"), output)

    def write(self, checked: Checked) -> tuple[Path, list[Finding]]:
        suffix, data = marked_copy(checked.path, checked)
        output = self._output
        if self._into_folder:
            output = free_name(output / self._names[checked.path], suffix, self._taken)
            self._taken.add(str(output).lower())
            try:
                output.parent.mkdir(parents=True, exist_ok=True)
            except OSError as cause:
                raise InputError(error("files.cannot_write__other", cause=cause.strerror), output) from None
        require_suffix(output, suffix)
        return output, write_output(output, data)


def write_class_table(files: Sequence[Checked], output: StrPath) -> list[Finding]:
    names = short_names([file.path for file in files])
    named = [replace(file, path=name.as_posix()) for file, name in zip(files, names, strict=True)]
    return write_output(output, class_table(named))
