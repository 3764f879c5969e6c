"""A workbook that is open in a running LibreOffice, set to Spain's way of writing numbers."""

import json
import shutil
import subprocess
import sys
import uuid
from contextlib import contextmanager
from pathlib import Path

from support.libreoffice import SOFFICE, lacking, recalculating_command

HEADING_ROW = 4
_SPAIN = """<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>es-ES</value></prop></item></oor:items>"""


def _python_with_uno():
    for python in filter(shutil.which, (sys.executable, "/usr/bin/python3")):
        if subprocess.run([python, "-c", "import uno"], capture_output=True, check=False).returncode == 0:
            return python
    return lacking("LibreOffice's Python bridge")


@contextmanager
def running_office(profile):
    python, pipe = _python_with_uno() if SOFFICE else lacking("LibreOffice"), f"lightship{uuid.uuid4().hex}"
    command = [*recalculating_command(profile), f"--accept=pipe,name={pipe};urp;"]
    settings = profile / "user" / "registrymodifications.xcu"
    settings.write_text(settings.read_text().replace("</oor:items>", _SPAIN))
    script = [python, "-I", Path(__file__).with_name("office_bridge.py"), pipe]
    with subprocess.Popen(command) as office:
        try:
            with subprocess.Popen(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as bridge:
                yield Office(bridge)
        finally:
            office.terminate()


def as_typed(content):
    """A number or a plain formula as a Spanish student types it."""
    if content is None:
        return ""
    is_figure = not isinstance(content, str) or content.startswith("=")
    return str(content).replace(".", ",") if is_figure else content


class Office:
    def __init__(self, bridge):
        self._bridge = bridge

    def do(self, *command):
        """Any method of `office_bridge.Hands`."""
        print(json.dumps(command, default=str), file=self._bridge.stdin, flush=True)
        return json.loads(self._bridge.stdout.readline())

    def headings(self, sheet):
        """Each visible column's number, by its heading without the unit."""
        texts = self.do("values", sheet)[HEADING_ROW - 1]
        return {texts[n - 1].split(" (")[0]: n for n in self.do("visible_columns", sheet, len(texts)) if texts[n - 1]}

    def row_of(self, sheet, name):
        """The first whose first cell says so; for an empty name, the first free one."""
        rows = self.do("values", sheet)
        return next(n for n, row in enumerate(rows, 1) if n > HEADING_ROW and row[0] == name)

    def fill(self, sheet, row, contents):
        """`row` is a number or a name, and `contents` is by heading."""
        number, columns = row if isinstance(row, int) else self.row_of(sheet, row), self.headings(sheet)
        self.do("type", sheet, [(number, columns[heading], as_typed(own)) for heading, own in contents.items()])

    def give(self, **values):
        """On the Ship sheet."""
        rows = {row[0]: n for n, row in enumerate(self.do("values", "Buque"), 1)}
        self.do("type", "Buque", [(rows[symbol], 2, as_typed(value)) for symbol, value in values.items()])

    def cell(self, sheet, row, heading):
        number = row if isinstance(row, int) else self.row_of(sheet, row)
        return self.do("values", sheet)[number - 1][self.headings(sheet)[heading] - 1]

    def lines(self, sheet):
        """The rows of one of our own sheets, by their first cell; of several alike, the first."""
        return {row[0]: row[1:] for row in reversed(self.do("values", sheet))}

    def status(self, sheet="Resumen"):
        return self.do("values", sheet)[2][0]

    def banner(self):
        return self.do("values", "Partidas")[0][1]
