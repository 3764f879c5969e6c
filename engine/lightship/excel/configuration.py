"""The user's xlwings.conf, which tells the add-in which Python to start and where the functions are."""

from __future__ import annotations

import locale
import os
import re
import sys
from pathlib import Path

from lightship.basics.files import read_bytes, same_file
from lightship.basics.findings import InputError, error
from lightship.basics.saving import write_atomically

UDF_MODULE = "lightship.excel.udfs"
_MODULES = "UDF MODULES"
_WORKBOOK_FOLDER = "ADD_WORKBOOK_TO_PYTHONPATH"
_SETTING = re.compile(r'\s*"([^"]*)"\s*,\s*"([^"]*)"')


class Configuration:
    """Lines that are not ours are kept byte for byte."""

    def __init__(self) -> None:
        on_mac = sys.platform == "darwin"
        self.path = Path.home() / ("Library/Containers/com.microsoft.Excel/Data" if on_mac else ".xlwings")
        self.path /= "xlwings.conf"
        self._interpreter_key = "INTERPRETER_MAC" if on_mac else "INTERPRETER_WIN"
        self._encoding = locale.getencoding()  # VBA reads the system's code page, not UTF-8
        self._lines = read_bytes(self.path).splitlines() if self.path.exists() else []

    def _find(self, key: str) -> tuple[int, str]:
        """The first line that sets `key`, which is the one that the add-in reads, and its value."""
        for number, line in enumerate(self._lines):
            setting = _SETTING.match(line.decode(self._encoding, "replace"))
            if setting and setting[1].upper() == key:
                return number, setting[2]
        return len(self._lines), ""

    def _set(self, key: str, value: str) -> None:
        number = self._find(key)[0]
        try:
            self._lines[number : number + 1] = [f'"{key}","{value}"'.encode(self._encoding)]
        except UnicodeEncodeError:
            raise InputError(error("excel.unusable_path", wanted=value), self.path) from None

    @property
    def interpreter(self) -> str:
        return self._find(self._interpreter_key)[1] or self._find("INTERPRETER")[1]

    @property
    def modules(self) -> list[str]:
        return [name for name in self._find(_MODULES)[1].split(";") if name]

    @property
    def uses_this_python(self) -> bool:
        # By its folder: pythonw.exe is the same Python, and a virtual environment's link to it is not.
        chosen = Path(os.path.expandvars(self.interpreter))
        return chosen.is_absolute() and chosen.is_file() and same_file(chosen.parent, Path(sys.executable).parent)

    def set_up(self, force: bool = False) -> None:
        before = list(self._lines)
        if not self.uses_this_python:
            if self.interpreter and not force:
                raise InputError(
                    error("excel.other_python", current=self.interpreter, wanted=sys.executable), self.path
                )
            self._set(self._interpreter_key, sys.executable)
        if UDF_MODULE not in self.modules:
            self._set(_MODULES, ";".join([*self.modules, UDF_MODULE]))
        # With a workbook on OneDrive the add-in cannot find its folder, and stops (xlwings issue 1275). We need none.
        if not self._find(_WORKBOOK_FOLDER)[1]:
            self._set(_WORKBOOK_FOLDER, "false")
        if self._lines == before:
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as cause:
            raise InputError(error("excel.no_folder", cause=cause.strerror), self.path.parent) from None
        ending = b"\r\n" if sys.platform == "win32" else b"\n"
        write_atomically(self.path, b"".join(line + ending for line in self._lines))
