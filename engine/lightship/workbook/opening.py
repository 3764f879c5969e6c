"""Opening a workbook, and its results without writing to it."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from lightship.basics.files import StrPath, read_bytes
from lightship.basics.findings import concerning
from lightship.checks import check_estimate
from lightship.language import LANGUAGES, chosen_language, current_language, speaking
from lightship.ship.evaluation import completed, evaluate
from lightship.ship.results import Results
from lightship.workbook.reading.inputs import read_inputs
from lightship.workbook.reading.tables import language_of
from lightship.xlsx.book import Book


@contextmanager
def opened(path: StrPath, data: bytes | None = None, lang: str | None = None) -> Iterator[Book]:
    """The workbook, with messages in its own language and its path on any refusal."""
    if lang not in (None, *LANGUAGES):
        raise ValueError(f"lang must be one of {LANGUAGES}, not {lang!r}")
    with concerning(path), speaking(lang):
        book = Book(read_bytes(path) if data is None else data)
        with speaking(chosen_language() or language_of(book)), garbage_collection_paused():
            yield book


def language_in(path: StrPath) -> str:
    with opened(path):
        return current_language()


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """Python's collector would scan every cell again and again, and find nothing to free."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def results_of(book: Book) -> Results:
    """The workbook is left as it is. Raises InputError, with every problem that can be seen."""
    return completed(evaluate(read_inputs(book).ship), check_estimate)
