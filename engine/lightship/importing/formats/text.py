"""Grids from CSV, TSV, Markdown and reports pasted into a text file. Each line is a row."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

from lightship.basics.files import MAX_ROWS
from lightship.basics.findings import InputError, error
from lightship.importing.formats.encodings import decoded
from lightship.importing.formats.grid import Grid, too_many_rows, unreadable
from lightship.importing.formats.pasted import page_furniture, with_cells_gathered, with_equations_joined
from lightship.importing.formats.spacing import aligned, single_spaced
from lightship.xlsx.addresses import LAST_COLUMN

_ALIGNED, _SPACED = "  ", " "
_SEPARATORS = ("\t", ";", "|", ",", _ALIGNED, _SPACED)  # the first wins a tie
_FIGURE = re.compile(r"\s*[*_]*[-+−]?(?:\d[\d.,]*|[.,]\d+)(?: \d{3}(?:[.,]\d+)?)* ?[^\W\d]{0,4}[*_]*\s*")
_RULE = re.compile(r"[\s|+:]*[-=─_]{2,}[-=─_\s|+:]*")
_EMPHASIS = re.compile(
    r"\*\*|__|`|^\s*#+ |^\s*[-*•>] (?=\D)|^\s*[*_](?=\S.*[*_]\s*$)|(?<=\S)[*_]\s*$|</?\w{1,6}/?>|\[\^\w{1,9}\]"
)
_SAMPLE_LINES = 400
_MOST_WORDS = 8  # in a row's name
_NEARLY_ALL = 0.8  # of a file's lines have its separator, if it is one table and not a report


def text_grid(data: bytes, name: str) -> Grid:
    text = decoded(data).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise unreadable()
    if re.match(r"(?i)\s*(<\?xml|<!doctype|<html|<table|\{\\rtf|%PDF)", text):
        raise InputError(error("grids.unreadable_file__kind"))
    lines = [line + "\n" for line in re.split(r"\r*\n|\r", text)]
    grid = Grid(name, all_text=True)
    if len(lines) > MAX_ROWS and sum(bool(line.strip(" \t\n;,")) for line in lines) > MAX_ROWS:
        raise too_many_rows(grid)
    declared = re.fullmatch(r'(?i)"?sep=(.)"?[ ;,]*\n', lines[0])
    if declared:
        del lines[0]  # Excel does not show this line, so it has no row number
    try:
        for row, cells in enumerate(_split(lines, declared[1]) if declared else _rows(lines), 1):
            if len(cells) > LAST_COLUMN:
                raise unreadable()
            for column, cell in enumerate(cells, 1):
                grid.put(row, column, cell)
    except csv.Error:
        raise unreadable() from None
    return grid


def _rows(lines: list[str]) -> Iterator[list[str]]:
    """In a report, each table may have come from somewhere else, with a separator of its own."""
    usual, sample = _separator(lines, _SEPARATORS[0]), _sample(lines)
    if all(re.fullmatch(r"[-\d.]+,\d+\s*", line) for line in sample[1:]) and sample[1:] and "," in sample[0]:
        usual = ","  # two columns of figures, under two headings
    if usual == _SPACED and len(sample) > 1:  # a table of words alone has no figures to tell its separator by
        usual = next((mark for mark in ";," if _parts_all_alike(sample, mark)), usual)
    if usual in "\t;," and sum(usual in line for line in sample) >= _NEARLY_ALL * len(sample):
        yield from _split(lines, usual)
        return
    lines = with_equations_joined(lines)
    furniture = page_furniture(lines)
    rows = iter(
        with_cells_gathered(list(_report_rows([line for n, line in enumerate(lines) if n not in furniture], usual)))
    )
    yield from ([] if n in furniture else next(rows, []) for n in range(len(lines)))


def _parts_all_alike(lines: list[str], mark: str) -> bool:
    counts = {line.count(mark) for line in lines}
    return len(counts) == 1 and 0 not in counts and not any(re.search(rf"{mark}[\s\d]", line.strip()) for line in lines)


def _report_rows(lines: list[str], usual: str) -> Iterator[list[str]]:
    for marked, run in groupby(lines, key=_evident_separator):
        block = list(run)
        if marked:
            yield from _split(block, marked, whole_lines=True)
            continue
        for paragraph, separator in _paragraphs(block, usual):
            for line, cells in zip(paragraph, _split(paragraph, separator, whole_lines=True), strict=True):
                yield [line.strip()] if separator in ",;" and _is_prose(cells, separator) else cells


def _paragraphs(lines: list[str], usual: str) -> list[tuple[list[str], str]]:
    """Each with its separator. A total under a blank line is lined up with the table above it."""
    found: list[tuple[list[str], str]] = []
    for is_blank, run in groupby(lines, key=str.isspace):
        paragraph = [_unmarked(line) for line in run]
        separator = usual if is_blank else _separator(paragraph, usual)
        goes_on = separator == _ALIGNED and all(re.search(r"\d", line) or not line for line in paragraph[:2])
        if found and (is_blank or (goes_on and found[-1][1] == _ALIGNED)):
            found[-1][0].extend(paragraph)
        else:
            found.append((paragraph, separator))
    return found


def _evident_separator(line: str) -> str:
    return "\t" if "\t" in line.strip(" ") else "|" if line.count("|") > 1 else ""


def _unmarked(text: str) -> str:
    """Without Markdown's emphasis and rules."""
    return (
        ""
        if _RULE.fullmatch(text[:500]) or text.startswith("```")
        else _EMPHASIS.sub("", text)
        if len(text) < 2000
        else text
    )


def _sample(lines: list[str]) -> list[str]:
    return [line[:10_000] for line in lines if line.strip()][:_SAMPLE_LINES]


def _separator(lines: list[str], usual: str) -> str:
    """The one that sets the most figures apart: a comma may well be the decimal mark."""
    sample = _sample(lines)
    text = "".join(sample)

    def merit(separator: str) -> tuple[int, bool, int]:
        rows = [cells for cells in _split(sample, separator) if len(cells) > 1] if separator in text else []
        if separator in ",;":
            rows = [cells for cells in rows if not _is_prose(cells, separator)]
        figures = sum(bool(_FIGURE.fullmatch(cell[:60])) for cells in rows for cell in cells)
        # Parting at single spaces leaves prose as it is, and so is best when nothing else finds a row.
        return figures, (separator == usual and bool(rows)) or (separator == _SPACED and not figures), len(rows)

    return max(_SEPARATORS, key=merit)


def _is_prose(cells: list[str], separator: str) -> bool:
    """Whether the marks are a sentence's, or decimal commas as in "Steel 812,40 29,10"."""
    if sum(cell.count(" ") for cell in cells) > _MOST_WORDS + len(cells):
        return True
    decimal = any(re.search(r"\s[-−]?[\d.]+$", a) and re.match(r"\d+\s+\S", b) for a, b in pairwise(cells))
    is_one_figure = len(cells) == 2 and bool(re.fullmatch(r"[-−]?[\d.]+", cells[0]) and re.fullmatch(r"\d+", cells[1]))
    return separator == "," and (decimal or is_one_figure or bool(cells and re.search(r"[=:]\s*[\d.]+$", cells[0])))


def _split(lines: list[str], separator: str, whole_lines: bool = False) -> Iterable[list[str]]:
    if separator == _ALIGNED:
        runs = [lines] if whole_lines else (list(run) for _, run in groupby(lines, key=str.isspace))
        return [cells for run in runs for cells in aligned(run)]
    if separator == _SPACED:
        return single_spaced(lines)
    if separator == "|":
        return [[_unmarked(cell) for cell in _loose_line(line.rstrip("\n"), "|")] for line in lines]
    if whole_lines:
        return [_loose_line(line.rstrip("\n"), separator) for line in lines]
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        # A stray quote, such as the inches in 6" pipe, must not swallow the lines after it.
        return [_loose_line(line.rstrip("\n"), separator) for line in lines]


def _loose_line(line: str, separator: str) -> list[str]:
    if line.count('"') % 2:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
