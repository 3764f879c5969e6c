"""CSV files in which a user's text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence

from lightship.basics.spelling import one_line

CsvField = str | float | None


def csv_bytes(rows: Iterable[Sequence[CsvField]], separator: str = ",", number: Callable[[float], str] = repr) -> bytes:
    # A spreadsheet runs a cell that starts with a sign, and one set to the other separator splits the text there.
    sign = re.compile(rf"(^|{',' if separator == ';' else ';'})(?=[=+@-])")

    def written(cell: CsvField) -> str:
        if not isinstance(cell, str):
            return "" if cell is None else number(cell)
        return sign.sub(r"\1'", one_line(cell).strip())

    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows([written(cell) for cell in row] for row in rows)
    # Excel needs the byte order mark to read accents; other programs are better off without it.
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
