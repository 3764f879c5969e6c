"""From a `Draft` to the bytes of a workbook with its input sheets, in the current language."""

from __future__ import annotations

import io
import re
from collections.abc import Collection
from datetime import datetime
from typing import Any

import xlsxwriter

from lightship.basics.findings import InputError, error
from lightship.language import say, unit_text
from lightship.methods.catalogue import CATALOGUE, describe, known_as, variable
from lightship.methods.ship_types import names_ship_type
from lightship.workbook.building.draft import Assumed, Draft, DraftRow, Tied
from lightship.workbook.building.formats import Formats
from lightship.workbook.building.guide import write_guide, write_paragraph
from lightship.workbook.layout import ASSUMED_KEYS, INPUT_SHEETS, OUR_MARK, Column, SheetLayout
from lightship.workbook.reading.guesses import tied_to
from lightship.workbook.reading.tables import sheets_named
from lightship.workbook.writing.columns import FORMULA_WIDTH, spare_rows
from lightship.xlsx.addresses import Area, a1
from lightship.xlsx.book import Book
from lightship.xlsx.cells import Formula
from lightship.xlsx.copying import copy_sheet
from lightship.xlsx.fitting import lines_needed, row_height
from lightship.xlsx.styles import FONT

_HEADING = 3  # XlsxWriter counts rows from 0; a blank row above keeps the title out of any sort
_DROP_DOWN_ROWS = 500
_LONGEST_LIST = 255  # characters, of a list typed into a drop-down
_WORDS = ("name", "group", "symbol", "note", "unit", "description", "deck", "kind", "assumed_name")
_WIDTHS: dict[str, dict[str, float]] = {
    "ship": {"name": 29, "value": 28, "unit": 9, "description": 52, "assumed": 12},
    "items": {
        "name": 22,
        "group": 13,
        "weight": 25,
        "lcg": 14.5,
        "vcg": 13.5,
        "tcg": 7,
        "qty": 11.5,
        "factor": 9,
        "aft": 8.5,
        "fwd": 8.5,
        "uncertainty": 16,
        "lcg_uncertainty": 16,
        "vcg_uncertainty": 16,
        "stated": 12.5,
        "symbol": 11,
        "note": 52,
        "assumed_name": 24,
    },
    "areas": {"x": 12, "area": 12},
    "accommodation": {"name": 26, "deck": 16, "kind": 24, "amount": 14, "rate": 13},
    "margins": {"name": 24, "percent": 14, "tonnes": 14, "lcg_shift": 17, "vcg_shift": 17},
    "sisters": {"name": 44, "weight": 20},
}
_SPARE_CONDITIONS = 2
_LIST_ZOOM = 85  # per cent, at which all that an item is made of fits a laptop's screen
_COPIES = tuple(f"assumed_{key}" for key in ("name", *ASSUMED_KEYS))
_IF_USED = (*_COPIES, "lcg_uncertainty", "vcg_uncertainty")
_PAGES_WIDE = {"ship": 2, "items": 4, "deadweight": 4}  # with the results, formulas and sources
_LONG_TITLE = 30
_HINT_WIDTH = 110


def add_input_sheets(book: Book, draft: Draft) -> Book:
    """In a workbook of the user's own. Where a sheet of theirs has the name of one of ours, ours is marked."""
    taken = {layout.title for layout in INPUT_SHEETS if sheets_named(book, layout)}
    taken |= {title for title in [say("template.guide")] if book.has_tab(title)}
    for sheet in Book(build_workbook(draft, taken)).sheets:
        if book.has_tab(sheet.name):
            raise InputError(error("importing.already_ours"))
        copy_sheet(sheet, book)
    return book


def build_workbook(draft: Draft, taken: Collection[str] = ()) -> bytes:
    def add_sheet(title: str) -> Any:
        return workbook.add_worksheet(title + OUR_MARK * (title in taken))

    buffer = io.BytesIO()
    workbook = xlsxwriter.Workbook(
        buffer, {"in_memory": True, "default_format_properties": {"font_name": FONT, "font_size": 10}}
    )
    # A fixed date, so that the same text always gives the same file.
    workbook.set_properties({"title": draft.title, "created": datetime(2000, 1, 1)})
    formats = Formats(workbook)
    lists = write_guide(add_sheet(say("template.guide")), formats)
    for layout in INPUT_SHEETS:
        _InputSheet(add_sheet(layout.title), formats, layout, draft).write(lists)
    workbook.worksheets()[1].activate()  # Ship
    workbook.close()
    return buffer.getvalue()


def _described(row: DraftRow) -> DraftRow:
    symbol, value = known_as(str(row["name"])), row.get("value")
    known = variable(symbol)
    description = say("variables.ship_type") if names_ship_type(symbol) else describe(symbol)
    filled: DraftRow = {"unit": unit_text(known.unit) if known else None, "description": description, **row}
    return {**filled, "value": value.value, "assumed": value} if isinstance(value, Assumed) else filled


def _with_copies(row: DraftRow) -> DraftRow:
    copies: DraftRow = {f"assumed_{key}": own.value for key in ASSUMED_KEYS if isinstance(own := row.get(key), Assumed)}
    return row | copies | ({"assumed_name": row["name"]} if copies else {})


class _InputSheet:
    def __init__(self, sheet: Any, formats: Formats, layout: SheetLayout, draft: Draft):
        self._sheet, self._formats, self._key, self._draft = sheet, formats, layout.key, draft
        self._rows: list[DraftRow] = getattr(draft, layout.key)
        self._headings = {column.key: _heading(column) for column in layout.columns}
        self._is_list = layout.key in ("items", "deadweight")
        if layout.key == "ship":
            self._rows = [_described(row) for row in self._rows]
            if not any("assumed" in row for row in self._rows):
                del self._headings["assumed"]
        elif self._is_list:
            self._rows = [_with_copies(row) for row in self._rows]
            # The conditions follow the centres, so that a sort or a cut of what is on the screen takes them along.
            first = {key: self._headings.pop(key) for key in ("name", "group", "weight", "lcg", "vcg", "tcg")}
            rest = {key: text for key, text in self._headings.items() if key not in _IF_USED or self._is_used(key)}
            self._headings = first | (self._conditions() if layout.key == "deadweight" else {}) | rest
        self._title = layout.title
        self._last = _HEADING + len(self._rows) + spare_rows(layout.key, len(self._rows))

    def _conditions(self) -> dict[str, str]:
        spare = (say("template.spare_condition", number=n + 1) for n in range(_SPARE_CONDITIONS))
        return {name: f"{name} %" for name in self._draft.conditions} | {heading: heading for heading in spare}

    def write(self, lists: dict[str, str]) -> None:
        sheet = self._sheet
        known = _WIDTHS["items" if self._is_list else self._key]
        widths = {key: known.get(key, 9.5) for key in self._headings}
        widths |= {"symbol": 18} if self._key == "deadweight" else {}
        for column, width in enumerate(widths.values()):
            sheet.set_column(column, column, width)
        self._write_top(list(widths.values()))
        spare: list[DraftRow] = [{}] * (self._last - _HEADING - len(self._rows))
        for n, row in enumerate(self._rows + spare, _HEADING + 1):
            for column, key in enumerate(self._headings):
                self._write_cell(n, column, key, self._content(n, row, key))
            self._fit_row(n, row, widths)
        self._add_drop_downs(lists)
        self._colour_assumptions()
        if self._is_list:
            sheet.autofilter(_HEADING, 0, self._last, len(widths) - 1)  # calc widens it to the results
            sheet.set_zoom(_LIST_ZOOM)
        sheet.freeze_panes(_HEADING + 1, int(self._is_list or self._key == "ship"))
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        sheet.fit_to_pages(_PAGES_WIDE.get(self._key, 1), 0)
        sheet.repeat_rows(_HEADING)
        if self._key in _PAGES_WIDE:
            sheet.repeat_columns(0)

    def _fit_row(self, n: int, row: DraftRow, widths: dict[str, float]) -> None:
        """An item has two lines at least, which hold the formula of nearly any method that may be chosen for it."""
        lines = [2 if self._is_list else 1]
        for key, content in row.items():
            text = content.formula if isinstance(content, Tied) and key == "note" else content
            if isinstance(text, str) and text[:1] != "=" and key in widths and not key.startswith("assumed"):
                lines.append(lines_needed(text, widths[key] - 2))
        names = re.findall(r"\w+", str(row.get("weight" if self._is_list else "name")))
        formulas = " ".join(CATALOGUE[own].local_formula for name in names if (own := known_as(name)) in CATALOGUE)
        lines.append(lines_needed(formulas, FORMULA_WIDTH, size=8.5))
        if max(lines) > 1:
            self._sheet.set_row(n, row_height(max(lines)))

    def _is_used(self, key: str) -> bool:
        return any(row.get(key) is not None for row in self._rows)

    def _content(self, n: int, row: DraftRow, key: str) -> float | str | Formula | None:
        content = row.get(key)
        if isinstance(content, Tied):
            cell, guess = a1(n + 1, list(self._headings).index(content.to) + 1), row[content.to]
            guess = guess.value if isinstance(guess, Assumed) else guess
            assert isinstance(guess, str | float | int)
            return Formula(tied_to(cell, guess, content.formula, content.for_other_methods))
        value = content.value if isinstance(content, Assumed) else content
        return Formula(value) if isinstance(value, str) and value.startswith("=") and key not in _WORDS else value

    def _colour_assumptions(self) -> None:
        """Orange while a cell equals the template's copy, or is tied to a guess, or equals the guess itself."""
        keys, first = list(self._headings), _HEADING + 1

        def colour(top: int, bottom: int, column: int, test: str) -> None:
            rule = {"type": "formula", "criteria": f"={test}", "format": self._formats.still_assumed}
            self._sheet.conditional_format(top, column, bottom, column, rule)

        def whole(key: str) -> str:
            return str(Area(first + 1, keys.index(key) + 1, self._last + 1, keys.index(key) + 1))

        for column, key in enumerate(keys):
            cell = a1(first + 1, column + 1)
            if (copy_key := "assumed" if key == "value" else f"assumed_{key}") in keys and key != "name":
                copy = a1(first + 1, keys.index(copy_key) + 1)
                is_same = f'AND({copy}<>"",{cell}={copy})'
                if self._is_list:
                    by_name = f"COUNTIFS({whole('assumed_name')},$A{first + 1},{whole(copy_key)},{cell})>0"
                    is_same = (
                        f'AND({cell}<>"",IF(COUNTIF({whole("assumed_name")},$A{first + 1})>0,{by_name},{is_same}))'
                    )
                colour(first, self._last, column, is_same)
            elif any(isinstance(row.get(key), Tied) for row in self._rows) and key != "note":
                colour(
                    first, self._last, column, f'AND(ISNUMBER({cell}),ISNUMBER(FIND("""""",_xlfn.FORMULATEXT({cell}))))'
                )
            else:
                for n, row in enumerate(self._rows, first):
                    if isinstance(guess := row.get(key), Assumed) and key != "assumed":
                        cell = a1(n + 1, column + 1)
                        colour(n, n, column, f"AND(ISNUMBER({cell}),{cell}=({str(guess.value).removeprefix('=')}))")

    def _write_top(self, widths: list[float]) -> None:
        sheet, draft = self._sheet, self._draft
        title = f"{self._title}: {draft.title}" if self._key == "ship" and draft.title else self._title
        sheet.write_string(0, 0, title, self._formats.title if len(title) < _LONG_TITLE else self._formats.small_title)
        sheet.set_row(0, 24)
        banner = 3 if self._key == "ship" else 1
        sheet.write_string(0, banner, say("sheets.banner_waiting"), self._formats.banner)
        no_figures = {"type": "formula", "criteria": f'=ISERROR(FIND("·",{a1(1, banner + 1)}))'}
        sheet.conditional_format(0, banner, 0, banner, no_figures | {"format": self._formats.alert})
        hint = f"{say(f'template.hint_{self._key}')} {draft.remarks.get(self._key, '')}".strip()
        columns = next((n for n in range(2, len(widths)) if sum(widths[:n]) >= _HINT_WIDTH), len(widths))
        if self._key == "areas":  # too narrow to wrap in, and a wider merge would push the results away
            sheet.write_string(1, 0, hint, self._formats.long_hint)
        else:
            write_paragraph(sheet, 1, columns, sum(widths[:columns]), hint, self._formats.hint)
        sheet.set_row(2, 6)
        sheet.set_row(
            _HEADING,
            54 if self._is_list else 42 if self._key in ("areas", "accommodation", "margins", "sisters") else 29,
        )
        for column, heading in enumerate(self._headings.values()):
            sheet.write_string(_HEADING, column, heading, self._formats.heading)

    def _write_cell(self, row: int, column: int, key: str, content: float | str | Formula | None) -> None:
        formats, sheet = self._formats, self._sheet
        style = formats.copy if key.startswith("assumed") else formats.words if key in _WORDS else formats.figure
        if content is None or content == "":
            sheet.write_blank(row, column, None, style)
        elif isinstance(content, Formula):
            is_whole = style is not formats.figure or key in ("qty", "uncertainty")
            sheet.write_formula(row, column, content.text, style if is_whole else formats.rounded, "")
        elif isinstance(content, str):
            sheet.write_string(row, column, content, style)
        else:
            sheet.write_number(row, column, content, style)

    def _add_drop_downs(self, lists: dict[str, str]) -> None:
        """They offer, and never insist: a number or a formula is as welcome as a method."""
        keys = {"items": ("weight", "lcg", "vcg"), "deadweight": ("weight",), "accommodation": ("kind",)}
        first, last = _HEADING + 1, _HEADING + len(self._rows) + _DROP_DOWN_ROWS
        for key in keys.get(self._key, ()):
            column = list(self._headings).index(key)
            self._sheet.data_validation(
                first, column, last, column, _drop_down(lists[key if self._key != "deadweight" else "load"])
            )
        groups = list(dict.fromkeys(str(row["group"]) for row in self._draft.items if row.get("group")))
        column, offered = {"items": (1, groups), "margins": (0, [say("layout.lightship"), *groups])}.get(
            self._key, (0, [])
        )
        if offered and len(",".join(offered)) < _LONGEST_LIST and not set("".join(offered)) & set(',"='):
            self._sheet.data_validation(first, column, last, column, _drop_down(offered))
        for n, row in enumerate(self._rows if self._key == "ship" else ()):
            if names_ship_type(str(row["name"])):
                self._sheet.data_validation(first + n, 1, first + n, 1, _drop_down(lists["ship_type"]))


def _drop_down(source: str | list[str]) -> dict[str, object]:
    return {"validate": "list", "source": source, "show_error": False}


def _heading(column: Column) -> str:
    return (
        column.heading
        if column.heading.split()[-1] == column.unit or not column.unit
        else f"{column.heading} ({column.unit})"
    )
