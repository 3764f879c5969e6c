"""How a sheet looks beyond its cells: widths, merges, conditional formats, links, view and page."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from copy import deepcopy

from lightship.xlsx.addresses import Area, a1
from lightship.xlsx.cells import attribute, escape
from lightship.xlsx.package import child, fragment, insert_in_order, tag
from lightship.xlsx.sheet import SHEET_ORDER, Position, Sheet
from lightship.xlsx.styles import Style

# N() of text is 0. It marks our rules, in a way that survives a save by any spreadsheet.
_OUR_RULE = '+N("Lightship")'
_A4 = "9"


def _plain(area: Area) -> str:
    return str(area).replace("$", "")


def set_column(sheet: Sheet, column: int, width: float, hidden: bool = False) -> None:
    columns = child(sheet.xml.edit(), "cols", SHEET_ORDER)
    entry = next((entry for entry in columns if int(entry.get("min")) <= column <= int(entry.get("max"))), None)
    if entry is None:
        entry = columns.makeelement(tag("col"))
        columns.insert(sum(int(other.get("min")) < column for other in columns), entry)
    else:
        if int(entry.get("min")) < column:
            entry.addprevious(before := deepcopy(entry))
            before.set("max", str(column - 1))
        if int(entry.get("max")) > column:
            entry.addnext(after := deepcopy(entry))
            after.set("min", str(column + 1))
    entry.attrib.clear()
    entry.attrib.update({"min": str(column), "max": str(column), "width": f"{width:g}", "customWidth": "1"})
    if hidden:
        entry.set("hidden", "1")


def unfold(sheet: Sheet, columns: Collection[int]) -> None:
    """Show those of the columns that are grouped away behind a plus sign."""
    for column in columns:
        own = sheet.column_format(column)
        if sheet.is_hidden(column) and own.get("outlineLevel", "0") != "0":
            set_column(sheet, column, float(own.get("width", 10)))


def set_merges(sheet: Sheet, areas: list[Area]) -> None:
    """Replace the merges among the columns that were cleared."""
    areas = [*areas, *(area for area in sheet.merged if area.left > sheet.cleared_to)]
    merges = "".join(f'<mergeCell ref="{_plain(area)}"/>' for area in areas)
    _replace(sheet, "mergeCells", merges and f'<mergeCells count="{len(areas)}">{merges}</mergeCells>')


def set_highlights(sheet: Sheet, rules: list[tuple[Area, str, Style]]) -> None:
    """Replace our conditional formats, each an area, a condition on its first cell and a style."""
    root = sheet.xml.edit()
    for block in root.findall(tag("conditionalFormatting")):
        for rule in block.findall(tag("cfRule")):
            if _OUR_RULE in (rule.findtext(tag("formula")) or ""):
                block.remove(rule)
        if block.find(tag("cfRule")) is None:
            root.remove(block)
    lowest = max((int(rule.get("priority", 0)) for rule in root.iter("{*}cfRule")), default=0)
    for priority, (area, condition, style) in enumerate(rules, lowest + 1):
        xml = (
            f'<conditionalFormatting sqref="{_plain(area)}"><cfRule type="expression" '
            f'dxfId="{sheet.book.styles.conditional_index(style)}" priority="{priority}">'
            f"<formula>{escape(f'({condition}){_OUR_RULE}')}</formula></cfRule></conditionalFormatting>"
        )
        insert_in_order(root, fragment(xml)[0], SHEET_ORDER)


def set_links(sheet: Sheet, targets: Mapping[Position, str]) -> None:
    """Replace the sheet's links with these, each to a place in the same workbook."""
    links = "".join(f'<hyperlink ref="{a1(*at)}" location="{attribute(target)}"/>' for at, target in targets.items())
    _replace(sheet, "hyperlinks", links and f"<hyperlinks>{links}</hyperlinks>")


def has_filter(sheet: Sheet) -> bool:
    return sheet.xml.root.find(tag("autoFilter")) is not None


def widen_filter(sheet: Sheet, top: int, bottom: int, right: int) -> None:
    """Have the filter on that heading row reach so far, keeping its criteria."""
    own = sheet.xml.root.find(tag("autoFilter"))
    if own is not None and (old := Area.parse(own.get("ref", "A1"))).top == top:
        area = old._replace(bottom=max(bottom, old.bottom), right=max(right, old.right))
        if area == old:
            return
        sheet.xml.edit().find(tag("autoFilter")).set("ref", _plain(area))
        sheet.book.define("_xlnm._FilterDatabase", f"{sheet.prefix}{area}", sheet.index)


def set_filter(sheet: Sheet, top: int, bottom: int, right: int) -> None:
    area = Area(top, 1, bottom, right)
    _replace(sheet, "autoFilter", f'<autoFilter ref="{_plain(area)}"/>')
    sheet.book.define("_xlnm._FilterDatabase", f"{sheet.prefix}{area}", sheet.index)


def _replace(sheet: Sheet, name: str, xml: str) -> None:
    root = sheet.xml.edit()
    for old in root.findall(tag(name)):
        root.remove(old)
    for element in fragment(xml):
        insert_in_order(root, element, SHEET_ORDER)


def open_at(sheet: Sheet) -> None:
    """Have the workbook open at this sheet. No other stays selected, or typing would go into both."""
    book, package = sheet.book, sheet.book.package
    book.ensure_view()
    next(package.edit(book.part).iter(tag("workbookView"))).set("activeTab", str(sheet.index))
    selected = f"{tag('sheetViews')}/{tag('sheetView')}[@tabSelected]"
    roots = [other.xml.edit() for other in book.sheets if other.xml.root.find(selected) is not None]
    roots += [
        package.edit(part) for part in package.related(book.part, "chartsheet") if b"tabSel" in package.parts[part]
    ]
    for view in (view for root in roots for view in root.iterfind(selected)):
        del view.attrib["tabSelected"]
    for view in sheet.xml.edit().iter(tag("sheetView")):
        view.set("tabSelected", "1")


def set_up_new_sheet(sheet: Sheet, colour: str, *, landscape: bool, one_page: bool, frozen_rows: int = 0) -> None:
    """Tab colour, no grid lines, and A4 pages as wide as the sheet."""
    pane = f'<pane ySplit="{frozen_rows}" topLeftCell="A{frozen_rows + 1}" activePane="bottomLeft" state="frozen"/>'
    xml = (
        f'<sheetPr><tabColor rgb="FF{colour}"/><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<sheetViews><sheetView showGridLines="0" workbookViewId="0">{pane if frozen_rows else ""}'
        "</sheetView></sheetViews>"
        '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="{_A4}" fitToHeight="{int(one_page)}" '
        f'orientation="{"landscape" if landscape else "portrait"}"/>'
    )
    for element in fragment(xml):
        insert_in_order(sheet.xml.edit(), element, SHEET_ORDER)
    sheet.book.ensure_view()
