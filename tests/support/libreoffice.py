"""Headless LibreOffice, with a profile that makes it recalculate instead of showing stored values."""

import math
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import openpyxl
import pytest

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def recalculating_command(profile):
    settings = profile / "user" / "registrymodifications.xcu"
    if not settings.exists():
        settings.parent.mkdir(parents=True)
        settings.write_text(_ALWAYS_RECALCULATE)
    return [SOFFICE, f"-env:UserInstallation={profile.as_uri()}", "--headless"]


def lacking(what):
    """Skip the test; or fail it in CI, which installs everything."""
    (pytest.fail if os.environ.get("LIGHTSHIP_REQUIRE_LIBREOFFICE") else pytest.skip)(f"{what} is not installed")


def convert(paths, to, folder):
    """Open each file and save it as `to` in `folder`. Skips the test where LibreOffice is absent."""
    if SOFFICE is None:
        lacking("LibreOffice")
    paths = [Path(path) for path in paths]
    with tempfile.TemporaryDirectory() as profile:
        command = [*recalculating_command(Path(profile)), "--convert-to", to]
        subprocess.run([*command, "--outdir", folder, *paths], check=True, capture_output=True, timeout=600)
    converted = [Path(folder, f"{path.stem}.{to.partition(':')[0]}") for path in paths]
    if not any(path.exists() for path in converted):
        lacking(f"The part of LibreOffice that opens {paths[0].suffix} files")
    return converted


def recalculated(*paths):
    """Copies of the workbooks, recalculated and saved by LibreOffice."""
    return convert(paths, "xlsx", Path(paths[0]).parent / "recalculated")


def stored_values(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        f"{sheet.title}!{cell.coordinate}": cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }


def differences(first, second):
    """The cells whose stored values differ by more than 1e-9."""

    def same(a, b):
        if isinstance(a, int | float) and isinstance(b, int | float):
            return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9)
        # A formula that is shown as text is spelt by each spreadsheet in its own way.
        is_formula_text = all(str(text).startswith(("=", "{=")) for text in (a, b))
        return a == b or is_formula_text

    ours, theirs = stored_values(first), stored_values(second)
    return {at: (ours.get(at), theirs.get(at)) for at in ours | theirs if not same(ours.get(at), theirs.get(at))}
