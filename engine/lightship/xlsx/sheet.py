"""One worksheet: its cells in memory, and a record of which of them must be written back."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from lightship.basics.files import MAX_ROWS
from lightship.basics.findings import InputError, error
from lightship.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, a1, fixed, sheet_prefix
from lightship.xlsx.cell_reader import read_cells
from lightship.xlsx.cells import Cell, CellValue, Formula
from lightship.xlsx.package import tag
from lightship.xlsx.sheet_xml import SheetXml
from lightship.xlsx.styles import Style

if TYPE_CHECKING:
    from lightship.xlsx.book import Book

Position = tuple[int, int]

SHEET_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins"),
    *("pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors"),
    *("smartTags", "drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("webPublishItems", "tableParts", "extLst"),
)


class Sheet:
    def __init__(self, book: Book, name: str, part: str, index: int, hidden: bool = False):
        self.book, self.name, self.part, self.index, self.hidden = book, name, part, index, hidden
        self.prefix = sheet_prefix(name)
        self.written: set[Position] = set()  # put or cleared
        self.replaced: dict[Position, Cell | None] = {}  # what was in each cell that was typed over
        self.refreshed: set[Position] = set()  # the user's formulas whose stored value changed
        self.restyled: set[Position] = set()  # the user's cells whose style changed
        self.shared_masters: dict[Position, str] = {}  # each with the number that its followers give
        self.shared_followers: dict[Position, str] = {}
        self.row_heights: dict[int, float] = {}
        self.cleared_to = 0  # every cell up to this column was dropped

    @cached_property
    def xml(self) -> SheetXml:
        return SheetXml(self.book.package.parts[self.part])

    @property
    def is_edited(self) -> bool:
        return "xml" in vars(self) and self.xml.edited

    @cached_property
    def cells(self) -> dict[Position, Cell]:
        """Every cell that has a value, a formula or a style, by row and column."""
        self._refuse_if_too_long()
        return read_cells(self)

    def _refuse_if_too_long(self) -> None:
        data = bytes(self.xml.body)
        if data.count(b"row>") > MAX_ROWS:
            filled = sum(b"v>" in row or b"is>" in row or b"f>" in row for row in data.split(b"row>"))
            if filled > MAX_ROWS:
                raise InputError(error("files.too_large__rows", self.address(MAX_ROWS + 1, 1), limit=MAX_ROWS))

    def first_rows(self, count: int) -> dict[Position, Cell]:
        """The cells at the top, without reading the rest."""
        return read_cells(self, last_row=count)

    def value(self, row: int, column: int) -> CellValue:
        cell = self.cells.get((row, column))
        return cell.value if cell else None

    def as_read(self, row: int, column: int) -> Cell | None:
        return self.replaced.get((row, column), self.cells.get((row, column)))

    def address(self, row: int, column: int) -> str:
        """The cell as messages name it."""
        return f"{self.name}!{a1(row, column)}"

    def reference(self, row: int, column: int) -> str:
        """The cell as a formula on any sheet names it."""
        return self.prefix + fixed(row, column)

    def span(self, top: int, bottom: int, column: int) -> str:
        return f"{self.prefix}{fixed(top, column)}:{fixed(bottom, column)}"

    @property
    def merged(self) -> list[Area]:
        merges = self.xml.root.iterfind(f"{tag('mergeCells')}/{tag('mergeCell')}")
        return [Area.parse(merge.get("ref")) for merge in merges]

    @cached_property
    def spilled(self) -> dict[Position, Position]:
        """Each cell that an array formula fills, with the formula's own."""
        arrays = ((at, cell.array) for at, cell in self.cells.items() if cell.array)
        return {own: at for at, area in arrays if area.size <= LAST_ROW for own in area.positions()}

    @cached_property
    def hidden_rows(self) -> set[int]:
        if b"hidden" not in bytes(self.xml.body):
            return set()
        return {number for _, rows in self.xml.blocks() for number, row in rows if row.get("hidden") in ("1", "true")}

    @cached_property
    def filtered_rows(self) -> set[int]:
        """The hidden rows under a filter that is in use."""
        package = self.book.package
        roots = self.xml.root, *map(package.xml, package.related(self.part, "table"))
        areas = [
            Area.parse(own.get("ref", "A1")) for root in roots for own in root.findall(tag("autoFilter")) if len(own)
        ]
        return {row for row in self.hidden_rows if any(area.top < row <= area.bottom for area in areas)}

    def put(self, row: int, column: int, content: CellValue | Formula, style: Style | None = None) -> None:
        """Replace a cell. Text stays text, whatever it starts with. Without a `style` the cell keeps its own."""
        position = row, column
        if style is not None:
            index = self.book.styles.index(style)
        else:
            index = old.style if (old := self.cells.get(position)) else 0
            self.replaced.setdefault(position, old)
        if isinstance(content, Formula):
            cell = Cell(None, content.text, index, None, not content.typed, content.named)
        else:
            cell = Cell(float(content) if type(content) is int else content, None, index)
        self.cells[position] = cell
        self.written.add(position)

    def column_format(self, column: int) -> Mapping[str, str]:
        """Its width, style and the like, as far as the file gives them."""
        entries = self.xml.root.iterfind(f"{tag('cols')}/{tag('col')}")
        return next((own.attrib for own in entries if int(own.get("min")) <= column <= int(own.get("max"))), {})

    def is_hidden(self, column: int) -> bool:
        return self.column_format(column).get("hidden") in ("1", "true")

    def style_at(self, position: Position) -> int:
        """A cell that is not in the file has its column's."""
        cell = self.cells.get(position)
        return cell.style if cell else int(self.column_format(position[1]).get("style", 0))

    def restyle(self, position: Position, style: int) -> None:
        """All else of the cell stays as it is in the file."""
        (self.restyled if position in self.cells else self.written).add(position)
        self.cells.setdefault(position, Cell()).style = style

    def remove(self, row: int, column: int) -> None:
        if self.cells.pop((row, column), None):
            self.written.add((row, column))

    def clear(self, last_column: int) -> None:
        """Drop every cell up to a column, keeping what stands to its right."""
        self.cleared_to = last_column
        if last_column == LAST_COLUMN or self.xml.stays_within(last_column):
            self.xml.body = self.xml.blank_rows = memoryview(b"")
            self.cells = {}
        for position in [position for position in self.cells if position[1] <= last_column]:
            self.remove(*position)

    def store(self, position: Position, value: CellValue) -> None:
        """Keep `value` as a formula's result. A change in the last digits is no reason to touch the sheet."""
        cell = self.cells.setdefault(position, Cell())
        if position not in self.written:
            old = cell.value
            if type(old) is type(value) and (
                math.isclose(old, value, rel_tol=1e-13) if type(old) is type(value) is float else old == value
            ):
                return
            self.refreshed.add(position)
        cell.value = value
