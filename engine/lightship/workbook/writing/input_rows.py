"""What the rows of every input sheet share. All rows of a sheet have the same formulas, so they may be sorted."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from lightship.basics.spelling import fold
from lightship.ship.model import FIGURES, MARGIN_FIGURES
from lightship.workbook.reading.model import Inputs
from lightship.workbook.writing import looks
from lightship.workbook.writing.columns import ResultColumns
from lightship.workbook.writing.hidden_tables import TextIndex
from lightship.workbook.writing.method_table import EMPTY, MethodTable
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Wiring, words
from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, column_letters, fixed
from lightship.xlsx.appearance import set_highlights
from lightship.xlsx.tokens import quoted

STOP = "►"  # starts the Status of a row that makes the totals wrong
WATCHED_ROWS = 1000  # how far under a table a new row is noticed
_FIGURES = {
    "ship": ("value",),
    "items": (*FIGURES, "qty", "factor", "aft", "fwd"),
    "deadweight": (*FIGURES, "qty", "factor"),
    "areas": ("x", "area"),
    "accommodation": ("amount", "rate", "lcg", "vcg"),
    "margins": MARGIN_FIGURES,
    "sisters": ("weight", "length", "depth", "lcg", "vcg"),
}
_TAKE_METHODS = {
    "ship": ("value",),
    "items": ("weight", "lcg", "vcg"),
    "deadweight": ("weight", "lcg", "vcg"),
    "margins": ("lcg_shift", "vcg_shift"),
}

Stop = tuple[str, str]  # two formulas: a test, and the message while it is true


def figure_keys(inputs: Inputs, part: str) -> list[str]:
    columns = inputs.tables[part].columns
    return [key for key in columns if key in _FIGURES[part] or key.startswith("condition")]


def _looked_up(inputs: Inputs, part: str) -> list[str]:
    """The columns in which text has a meaning."""
    typed = {entry.key for entry in inputs.ship.entries if entry.part == part and (entry.calls or entry.typed_as_text)}
    return [key for key in figure_keys(inputs, part) if key in _TAKE_METHODS.get(part, ()) or key in typed]


def _percentages(inputs: Inputs, part: str) -> list[str]:
    return [key for key in figure_keys(inputs, part) if key == "percent" or key.startswith("condition")]


def helper_keys(inputs: Inputs, part: str) -> list[str]:
    found = (f"found {key}" for key in _looked_up(inputs, part))
    return [*found, *(f"helper scale of {key}" for key in _percentages(inputs, part))]


class InputRows:
    """Our formulas start with IF, by which `own_parts` tells them from a sum that the user types in a spare row."""

    def __init__(self, wiring: Wiring, part: str, methods: MethodTable):
        self.wiring, self.part, self.methods = wiring, part, methods
        self.columns, self.table = wiring.columns[part], wiring.tables[part]
        self.rows = {row.number: row for row in wiring.ship.rows_of(part)}
        self.numbers = sorted({*self.table.rows, *self.columns.spare_rows})
        self.keys = figure_keys(wiring.inputs, part)
        self._merges: dict[str, dict[int, int]] = {}
        self.looked_up, self._percentages = _looked_up(wiring.inputs, part), _percentages(wiring.inputs, part)

    def start_row(self, number: int, if_empty: int = EMPTY) -> None:
        columns = self.columns
        columns.count_row(number)
        for key in self.looked_up:
            found = self.methods.find(key, columns.typed(number, key), if_empty)
            columns.formula(number, f"found {key}", found, looks.TEXT)
        for key in self._percentages:
            self._write_scale(number, key)

    def _write_scale(self, number: int, key: str) -> None:
        """Typing ``6%`` stores 0.06, and only the cell's format says so. Where CELL cannot tell, nothing is guessed."""
        cell, own = self.columns.typed(number, key), self.table.cell(number, key)
        by_format = f'IF(LEFT(CELL("format",{cell}),1)="P",100,1)'
        formula = f"IFERROR({by_format},IF(OR({cell}=0,{cell}>1.5),1,NA()))"
        self.columns.formula(number, f"helper scale of {key}", formula, looks.TEXT)
        is_percent = own is not None and self.table.sheet.book.styles.is_percent(own.style)
        self.wiring.settled[self.columns.place(number, f"helper scale of {key}")] = 100.0 if is_percent else 1.0

    def typed(self, number: int, key: str) -> str:
        return self.columns.typed(number, key) if key in self.table.columns else BLANK

    def is_empty(self, number: int, *keys: str) -> str:
        cells = (self.typed(number, key) for key in keys if key in self.table.columns)
        return f'TRIM({"&".join(cells) or BLANK})=""'

    def found(self, field: str, number: int, key: str) -> str:
        """What the method table says of the text in that cell."""
        return self.methods.get(field, self.columns.cell(number, f"found {key}")) if key in self.looked_up else BLANK

    def figure(self, number: int, key: str, default: str) -> str:
        """A cell's number; `default` while it is empty; an error for a text that means nothing."""
        if key not in self.keys:
            return default
        cell = self.typed(number, key)
        scale = "*" + self.columns.cell(number, f"helper scale of {key}") if key in self._percentages else ""
        if key in self.looked_up:
            found, value = self.columns.cell(number, f"found {key}"), self.found("value", number, key)
            is_blank = f'TRIM({value})=""' if key in ("lcg", "vcg") else f"{found}={EMPTY}"  # as a space's may be
            otherwise = f"IF({is_blank},{default},1*{value})"
        else:
            otherwise = f'IF(TRIM({cell})="",{default},NA())'
        return f"IF(ISNUMBER({cell}),{cell}{scale},{otherwise})"

    def label_index(self, key: str, numbers: dict[str, int], usual: dict[str, int] | None = None) -> TextIndex:
        """For a column of groups, decks or the like. `numbers` is by each row's `group`, and `usual` by other texts."""
        labels = self.wiring.inputs.label_formulas
        texts = {own: n for text, n in (usual or {}).items() for own in (text, fold(text))}
        by_number: dict[float, float] = {}
        for number, row in self.rows.items():
            top = self._top_of_merge(number, key)
            cell, place = self.table.cell(top, key), (self.table.sheet, top, self.table.columns.get(key, 0))
            value = cell and (cell.value if cell.formula is None else labels.value(place, False))
            if isinstance(value, float):
                by_number[value] = numbers[row.group]
            else:
                texts |= dict.fromkeys((str(value or ""), fold(str(value or ""))), numbers[row.group])
        return TextIndex(self.wiring.hidden, texts or {"": 0}, by_number)

    def label(self, number: int, key: str, index: TextIndex) -> str:
        """The number that goes with the row's label; 0 for a new one."""
        cell, top = self.typed(number, key), self._top_of_merge(number, key)
        found = index.find(cell)
        if top != number:
            found = f'IF({cell}="",{index.find(fixed(top, self.table.columns[key]))},{found})'
        return f"IFERROR({found},0)"

    def _top_of_merge(self, number: int, key: str) -> int:
        if key not in self._merges:
            merged = (area for area in self.table.sheet.merged if area.left == self.table.columns.get(key))
            last = self.columns.last_row
            self._merges[key] = {n: area.top for area in merged for n in range(area.top, min(area.bottom, last) + 1)}
        return self._merges[key].get(number, number)

    def write_formula_text(self, number: int, key: str, column: str) -> None:
        """The cell's method in symbols, or else the user's own formula."""
        own = f"IFERROR(_xlfn.FORMULATEXT({self.typed(number, key)}),{BLANK})"
        found, text = self.columns.cell(number, f"found {key}"), self.found("formula", number, key)
        self.columns.formula(number, column, f"IF({found}={EMPTY},{own},{text})", looks.COLUMN_WORDS)
        if (cell := self.table.cell(number, key)) and cell.formula is not None:
            shown = "=" + re.sub(r"_xl(fn|ws|pm)\.", "", cell.formula)
            self.wiring.settled[self.columns.place(number, column)] = f"{{{shown}}}" if cell.array else shown

    def failure(self, number: int, results: Iterable[str]) -> Stop:
        """While one of those results is an error: what its method lacks, or else that a cell holds no number."""
        cells = "&".join(self.columns.cell(number, key) for key in results)
        message = words("not_a_number")
        for key in reversed(self.looked_up):
            is_lacking = f"TRIM({self.found('value', number, key)})={NO_VALUE}"
            message = f"IF({is_lacking},{self.found('remark', number, key)},{message})"
        errors = (f"ISERROR({self.typed(number, key)})" for key in self.keys)
        return f"ISERROR({cells})", f"IF(OR({','.join(errors)}),{words('formula_error')},{message})"

    def write_status(
        self, number: int, stops: Sequence[Stop], remarks: Sequence[str] = (), unless: str = "", instead: str = BLANK
    ) -> None:
        """The first stop that holds, or else all the remarks. While `unless` holds, it says `instead`."""
        status = "TRIM(" + '&" "&'.join(remarks) + ")" if remarks else BLANK
        for test, message in reversed(stops):
            status = f'IF({test},"{STOP} "&{message},{status})'
        status = f"IF(IFERROR({unless},FALSE),{instead},{status})" if unless else status
        self.columns.formula(number, "status", f'IFERROR({status},"{STOP} "&{words("formula_error")})', looks.STATUS)

    def guard(self, results: dict[str, str], message: str = "no_formulas") -> None:
        """Stop at a row's Status, and at a figure without its result. `results` is by the key of the figure."""
        guard_table(self.wiring, self.columns, results, message)
        self.wiring.state.remark_counts.append(f'SUMPRODUCT(({self.columns.body("status")}<>"")*1)')
        names = self.columns.typed_span(self.table.layout.columns[0].key)
        for key in self.looked_up:
            self.methods.name_users(key, self.columns.span(f"found {key}"), names)


def guard_table(wiring: Wiring, columns: ResultColumns, results: dict[str, str], message: str) -> None:
    table, sheet, state = columns.table, columns.sheet, wiring.state
    top, bottom = table.heading_row, min(columns.last_row + WATCHED_ROWS, LAST_ROW)
    statuses, where = columns.span("status"), state.note("sheet", sheet.name)
    first, heading = f'MATCH("{STOP}*",{statuses},0)', sheet.reference(top, columns.numbers["status"])
    said = f'{where}&{words("in_row")}&(ROW({heading})+{first}-1)&": "&MID(INDEX({statuses},{first}),3,250)'
    state.require(f'COUNTIF({statuses},"{STOP}*")=0', f'IFERROR({said},{where}&": "&{words("cells_deleted")})')
    for test in _same_headings(wiring, columns):
        state.require(test, f'{where}&": "&{words("headings_changed")}')
    for key, result in ((key, result) for key, result in results.items() if key in table.columns):
        typed, ours = columns.typed_span(key), columns.span(result)
        under = f"COUNTA({sheet.span(top, bottom, table.columns[key])})-COUNTA({typed})"
        state.require_at_most_as_now(f'SUMPRODUCT(({typed}<>"")*({ours}=""))+{under}', f'{where}&": "&{words(message)}')
    _highlight(columns, bottom, [key for key in results if key in table.columns])


def _same_headings(wiring: Wiring, columns: ResultColumns) -> Iterator[str]:
    table, sheet = columns.table, columns.sheet
    area = Area(table.heading_row, 1, table.heading_row, min(max(columns.numbers.values()) + 30, LAST_COLUMN))
    cells = (sheet.cells.get(position) for position in area.positions())
    filled = sum(cell is not None and (cell.formula is not None or cell.value is not None) for cell in cells)
    yield f"COUNTA({sheet.prefix}{area})={filled}"
    keys = [key for key in figure_keys(wiring.inputs, table.layout.key) if not key.startswith("condition")]
    places = [(table.heading_row, table.columns[key]) for key in keys]
    now = wiring.state.note("headings", "".join(str(sheet.value(*place)) for place in places) or "-")
    yield f"{'&'.join(sheet.reference(*place) for place in places) or quoted('-')}={now}"


def _highlight(columns: ResultColumns, bottom: int, figures: list[str]) -> None:
    """The first column is always in sight. An inserted row has no formulas, but it does inherit these formats."""
    table, top = columns.table, columns.table.heading_row + 1
    first = table.columns[table.layout.columns[0].key]
    typed = ",".join(f"${column_letters(table.columns[key])}{top}" for key in figures) or f"$A{top}"
    key, status = (f"${column_letters(columns.numbers[name])}{top}" for name in ("key", "status"))
    is_stopped, names = f'LEFT({status},1)="{STOP}"', Area(top, first, bottom, first)
    rules = [
        (names, f'OR({is_stopped},AND(COUNTA({typed})>0,{key}=""))', looks.OUTDATED_ROW),
        (names, f'{status}<>""', looks.REMARKED_ROW),
    ]
    set_highlights(columns.sheet, rules)
