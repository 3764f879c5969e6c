"""A workbook opened for reading and patching: its sheets, defined names and tables."""

from __future__ import annotations

import io
from copy import copy
from dataclasses import dataclass
from functools import cached_property

from lightship.basics.findings import InputError, error
from lightship.xlsx.addresses import Area
from lightship.xlsx.cell_writer import write_cells
from lightship.xlsx.cells import decode_text, rich_text
from lightship.xlsx.package import (
    MAIN,
    RELATION_ID,
    RELATIONS,
    Element,
    Package,
    child,
    damaged,
    parse_part,
    tag,
)
from lightship.xlsx.sheet import Sheet
from lightship.xlsx.styles import Styles

_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "workbookProtection", "bookViews", "sheets", "functionGroups"),
    *("externalReferences", "definedNames", "calcPr", "oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr"),
    *("smartTagTypes", "webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst"),
)

NameKey = tuple[str, int | None]  # in lower case, with the index of its sheet if it is local to one


@dataclass(frozen=True)
class DefinedName:
    name: str
    formula: str
    scope: int | None = None


@dataclass(frozen=True)
class ExcelTable:
    """An Excel table, which formulas refer to by its column headings."""

    name: str
    sheet: Sheet
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int
    part: str


class Book:
    def __init__(self, data: bytes):
        self.package = Package(data)
        self.part = next(iter(self.package.related("", "officeDocument")), "")
        root = self.package.xml(self.part)
        if root.tag != tag("workbook"):
            raise InputError(error("files.not_a_workbook__strict")) if "purl.oclc.org" in root.tag else damaged()
        try:
            self.styles = Styles(self.package, self.part)
            self.sheets = self._read_sheets(root)
            self._name_elements = {_name_key(entry): entry for entry in root.iter(tag("definedName"))}
        except (ValueError, TypeError, AttributeError):
            raise damaged() from None
        self.names = {
            key: DefinedName(entry.get("name"), (entry.text or "").removeprefix("="), key[1])
            for key, entry in self._name_elements.items()
        }

    @classmethod
    def blank(cls) -> Book:
        """With no sheet yet."""
        import xlsxwriter

        xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}).close()
        book = cls(buffer.getvalue())
        tabs = book.package.edit(book.part).find(tag("sheets"))
        book.package.remove(book.part, tabs[0].get(RELATION_ID))
        del tabs[0], book.sheets[0]
        return book

    @property
    def suffix(self) -> str:
        """The only extension under which Excel opens it."""
        kind = self.package.content_type(self.part)
        return (".xlt" if "template" in kind else ".xls") + ("m" if "macroEnabled" in kind else "x")

    def _read_sheets(self, root: Element) -> list[Sheet]:
        parts = {key: part for key, kind, part in self.package.relations(self.part) if kind == "worksheet"}
        if not set(parts.values()) <= self.package.parts.keys():
            raise damaged()
        return [
            Sheet(self, decode_text(entry.get("name")), parts[key], n, entry.get("state", "visible") != "visible")
            for n, entry in enumerate(root.find(tag("sheets")))
            if (key := entry.get(RELATION_ID)) in parts
        ]

    @cached_property
    def shared_strings(self) -> list[str]:
        parts = self.package.related(self.part, "sharedStrings")
        roots = (parse_part(self.package.parts[part]) for part in parts)
        return [rich_text(entry) for root in roots for entry in root.iterchildren(tag("si"))]

    @cached_property
    def tables(self) -> list[ExcelTable]:
        return [
            ExcelTable(
                root.get("displayName") or root.get("name", ""),
                sheet,
                Area.parse(root.get("ref", "A1")),
                tuple(decode_text(column.get("name", "")) for column in root.iter(tag("tableColumn"))),
                int(root.get("headerRowCount") != "0"),
                int(root.get("totalsRowCount", "0") != "0"),
                part,
            )
            for sheet in self.sheets
            for part in self.package.related(sheet.part, "table")
            for root in [self.package.xml(part)]
        ]

    @cached_property
    def iterates(self) -> bool:
        """Whether circular references are to be worked out by iteration."""
        return self.calculation_setting("iterate") in ("1", "true")

    def calculation_setting(self, name: str) -> str | None:
        settings = self.package.xml(self.part).find(tag("calcPr"))
        return None if settings is None else settings.get(name)

    def view(self, names: dict[NameKey, DefinedName], *extra: Sheet) -> Book:
        """The same cells under other defined names, with any further sheets. It is only for reading."""
        other = copy(self)
        other.names, other.sheets, other.tables = names, [*self.sheets, *extra], self.tables
        return other

    def sheet(self, name: str) -> Sheet | None:
        """The worksheet that a formula means by `name`."""
        name = name.lower()
        return next((sheet for sheet in self.sheets if sheet.name.lower() == name), None)

    def has_tab(self, name: str) -> bool:
        """Whether a sheet of any kind, a chart sheet included, has this name."""
        tabs = self.package.xml(self.part).find(tag("sheets"))
        return any(entry.get("name", "").lower() == name.lower() for entry in tabs)

    def add_sheet(self, name: str, hidden: bool = False) -> Sheet:
        """A new, last sheet: any other place would renumber the sheets that local names point to."""
        xml = f'<worksheet xmlns="{MAIN}" xmlns:r="{RELATIONS}"><sheetData/></worksheet>'
        part = self.package.add("xl/worksheets/sheet{}.xml", "spreadsheetml.worksheet", xml)
        tabs = self.package.edit(self.part).find(tag("sheets"))
        entry = tabs.makeelement(tag("sheet"), name=name, nsmap={"r": RELATIONS})
        entry.set("sheetId", str(max((int(tab.get("sheetId", 0)) for tab in tabs), default=0) + 1))
        if hidden:
            entry.set("state", "hidden")
        entry.set(RELATION_ID, self.package.relate(self.part, "worksheet", part))
        tabs.append(entry)
        self.sheets.append(Sheet(self, name, part, len(tabs) - 1, hidden))
        return self.sheets[-1]

    def define(self, name: str, formula: str, scope: int | None = None, comment: str = "") -> None:
        key = name.lower(), scope
        if key not in self._name_elements:
            names = child(self.package.edit(self.part), "definedNames", _ORDER)
            self._name_elements[key] = names.makeelement(tag("definedName"))
            names.append(self._name_elements[key])
        self.package.edit(self.part)
        entry = self._name_elements[key]
        entry.set("name", name)
        if comment:
            entry.set("comment", comment)
        if scope is not None:
            entry.set("localSheetId", str(scope))
        entry.text = formula
        self.names[key] = DefinedName(name, formula, scope)

    def undefine(self, name: str) -> None:
        if self.names.pop((name.lower(), None), None):
            names = self.package.edit(self.part).find(tag("definedNames"))
            names.remove(self._name_elements.pop((name.lower(), None)))
            if not len(names):
                names.getparent().remove(names)

    def ensure_view(self) -> None:
        """A sheet's view refers to a view of the workbook, which some writers leave out."""
        views = child(self.package.edit(self.part), "bookViews", _ORDER)
        if not len(views):
            views.append(views.makeelement(tag("workbookView")))

    def recalculate_automatically(self) -> None:
        """Have the spreadsheet work everything out on opening, and after every change."""
        settings = child(self.package.edit(self.part), "calcPr", _ORDER)
        settings.set("fullCalcOnLoad", "1")
        settings.attrib.pop("calcMode", None)

    def to_bytes(self) -> bytes:
        if any(sheet.written for sheet in self.sheets):
            # Excel rebuilds its list of formula cells when there is none, but "repairs" a wrong one.
            for key, kind, _ in self.package.relations(self.part):
                if kind == "calcChain":
                    self.package.remove(self.part, key)
        for sheet in self.sheets:
            write_cells(sheet)
            if sheet.is_edited:
                self.package.parts[sheet.part] = sheet.xml.to_bytes()
        return self.package.to_bytes()

    def mark_saved(self) -> None:
        """After `to_bytes`, so that the next writes only what has changed since."""
        for sheet in self.sheets:
            for changes in (sheet.written, sheet.refreshed, sheet.restyled):
                changes.clear()


def _name_key(entry: Element) -> NameKey:
    scope = entry.get("localSheetId")
    return entry.get("name").lower(), None if scope is None else int(scope)
