"""The entry for xlwings' RunPython, which calculates the open workbook.

Excel holds that file, and is running a macro from it, so the results go to a new file beside it.
"""

from __future__ import annotations

import re
import sys
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from lightship.basics.files import read_bytes
from lightship.basics.findings import InputError, error
from lightship.basics.saving import write_atomically
from lightship.language import say, speaking, translations
from lightship.workbook.opening import opened
from lightship.workbook.writing.calculating import calculated

MACRO = 'RunPython "from lightship.excel.button import calculate; calculate()"'
_TITLE = "Lightship"
_MOST_SHOWN = 5  # a message box does not scroll
_EARLIER_RUN = re.compile(rf" (?:{'|'.join(translations('excel.calculated'))}) (\d+)$")


def calculate() -> None:
    """Calculate the workbook that called, as it is on the screen, and open the result."""
    import xlwings

    caller = xlwings.Book.caller()
    try:
        path = Path(caller.fullname)
    except xlwings.XlwingsError:  # it is in the cloud, and xlwings finds no local copy
        path = Path()
    try:
        output, message = _calculated_copy(caller, path)
    except InputError as refusal:
        caller.app.alert(_explanation(refusal), _TITLE, mode="critical")
        return
    caller.app.books.open(str(output))
    caller.app.alert(message, _TITLE, mode="info")


def _calculated_copy(caller: Any, path: Path) -> tuple[Path, str]:
    if not path.is_file():
        raise InputError(error("excel.not_saved"))
    with opened(path, _content(caller, path)) as book:
        results, data = calculated(book)
        output = _next_name(path)
        write_atomically(output, data)
        serious = sum(finding.severity != "note" for finding in results.findings)
        return output, say("excel.button_done", weight=results.lightship.weight, count=serious, name=output.name)


def _content(caller: Any, path: Path) -> bytes:
    """The workbook with its unsaved changes. Only on Windows can Excel write them to a copy."""
    if sys.platform != "win32":
        caller.save()
        return read_bytes(path)
    with TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        caller.api.SaveCopyAs(str(copy))
        return read_bytes(copy)


def _next_name(path: Path) -> Path:
    earlier = _EARLIER_RUN.search(path.stem)
    stem, first = (path.stem[: earlier.start()], int(earlier[1]) + 1) if earlier else (path.stem, 1)
    names = (path.with_stem(f"{stem} {say('excel.calculated')} {number}") for number in count(first))
    return next(name for name in names if not name.exists())


def _explanation(refusal: InputError) -> str:
    with speaking(refusal.language):
        lines = [str(finding) for finding in refusal.findings[:_MOST_SHOWN]]
        if len(refusal.findings) > _MOST_SHOWN:
            lines.append(say("excel.more_problems", count=len(refusal.findings) - _MOST_SHOWN))
    return "\n\n".join(lines)
