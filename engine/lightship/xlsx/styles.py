"""Reading number formats, and adding our styles to a workbook's own without repeating any."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass

from lightship.xlsx.cells import attribute
from lightship.xlsx.package import MAIN, Element, Package, child, fragment, tag

_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_BUILT_IN = {"0": "General", "1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%", "49": "@"}
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_FIRST_CUSTOM_FORMAT = 164
_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]')
_DEFAULTS = {
    "fonts": '<font><sz val="11"/><name val="Calibri"/></font>',
    "fills": '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>',
    "borders": "<border><left/><right/><top/><bottom/><diagonal/></border>",
    "cellStyleXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>',
    "cellXfs": '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
}
_PARTS_OF_A_STYLE = (("fills", "fillId"), ("fonts", "fontId"))
FONT = "Arial"  # it, or a font of the same widths, is on every system, so that columns are as wide everywhere


@dataclass(frozen=True, eq=False)
class Style:
    """How a cell looks. Colours are ``RRGGBB``."""

    number_format: str = "General"
    bold: bool = False
    italic: bool = False
    strike: bool = False
    underline: bool = False
    size: float = 10
    colour: str = "000000"
    fill: str = ""
    rule: str = ""  # the colour of a line under the cell
    align: str = ""
    wrap: bool = False
    indent: int = 0


def _signature(element: Element) -> tuple[object, ...]:
    return element.tag, tuple(sorted(element.items())), tuple(map(_signature, element))


def _solid(colour: Mapping[str, str]) -> Element:
    fill = fragment('<fill><patternFill patternType="solid"><fgColor/></patternFill></fill>')[0]
    fill[0][0].attrib.update(colour)
    return fill


def _is_light(colour: Element | None) -> bool:
    if colour is None or not re.fullmatch("[0-9A-Fa-f]{8}", colour.get("rgb", "")):
        return colour is not None and (colour.get("theme") in ("0", "2") or colour.get("indexed") in ("1", "9"))
    return sum(bytes.fromhex(colour.get("rgb"))[1:]) > 2 * 255


class Styles:
    def __init__(self, package: Package, workbook_part: str):
        self._package, self._workbook_part = package, workbook_part
        self._part = next(iter(package.related(workbook_part, "styles")), "")
        self._indexes: dict[Style, int] = {}
        self._entries: dict[str, dict[object, int]] = {}
        self._formats, self._format_ids = dict(_BUILT_IN), []
        self._taken_ids: set[int] = set()
        if self._part:
            root = package.xml(self._part)
            declared = root.iterfind(f"{tag('numFmts')}/{tag('numFmt')}")
            self._formats |= {entry.get("numFmtId"): entry.get("formatCode", "") for entry in declared}
            self._format_ids = [xf.get("numFmtId", "0") for xf in root.iterfind(f"{tag('cellXfs')}/{tag('xf')}")]
            self._taken_ids = {int(entry.get("numFmtId", 0)) for entry in root.iter(tag("numFmt"))}

    def number_format(self, index: int) -> str:
        key = self._format_ids[index] if index < len(self._format_ids) else "0"
        return self._formats.get(key) or ("yyyy-mm-dd" if int(key) in _BUILT_IN_DATES else "General")

    def is_percent(self, index: int) -> bool:
        return "%" in _LITERALS.sub("", self.number_format(index))

    def is_date(self, index: int) -> bool:
        code = _LITERALS.sub("", self.number_format(index)).lower()
        return not re.search("[0#]|general|standard|ndar", code) and bool(re.search("[dmyhs]", code))

    def index(self, style: Style) -> int:
        """The number that a cell's ``s`` takes for this style."""
        if style not in self._indexes:
            marks = "<b/>" * style.bold + "<i/>" * style.italic + "<strike/>" * style.strike + "<u/>" * style.underline
            font = f'<font>{marks}<sz val="{style.size:g}"/><color rgb="FF{style.colour}"/><name val="{FONT}"/></font>'
            fill = f'<fill><patternFill patternType="solid"><fgColor rgb="FF{style.fill}"/></patternFill></fill>'
            line = f'<bottom style="thin"><color rgb="FF{style.rule}"/></bottom>'
            border = f"<border><left/><right/><top/>{line}<diagonal/></border>"
            alignment = f' horizontal="{style.align}"' * bool(style.align) + ' wrapText="1"' * style.wrap
            alignment += f' indent="{style.indent}"' * bool(style.indent)
            self._indexes[style] = self._entry(
                "cellXfs",
                f'<xf numFmtId="{self._format_id(style.number_format)}" fontId="{self._entry("fonts", font)}" '
                f'fillId="{self._entry("fills", fill) if style.fill else 0}" '
                f'borderId="{self._entry("borders", border) if style.rule else 0}" xfId="0" applyNumberFormat="1" '
                'applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
                f'<alignment vertical="center"{alignment}/></xf>',
            )
        return self._indexes[style]

    def conditional_index(self, style: Style) -> int:
        """The number that a conditional format's ``dxfId`` takes for this style."""
        xml = f'<font>{"<b/>" * style.bold}{"<strike/>" * style.strike}<color rgb="FF{style.colour}"/></font>'
        if style.number_format != "General":
            key = self._format_id(style.number_format)
            xml += f'<numFmt numFmtId="{key}" formatCode="{attribute(style.number_format)}"/>'
        if style.fill:
            xml += f'<fill><patternFill><bgColor rgb="FF{style.fill}"/></patternFill></fill>'
        return self._entry("dxfs", f"<dxf>{xml}</dxf>")

    def adopt(self, other: Styles, index: int) -> int:
        """The number here of another workbook's cell style."""
        style = deepcopy(other._listed("cellXfs", index))
        for name, key in (("fonts", "fontId"), ("fills", "fillId"), ("borders", "borderId")):
            style.set(key, str(self._place(name, deepcopy(other._listed(name, int(style.get(key)))))))
        style.set("numFmtId", self._format_id(other.number_format(index)))
        return self._place("cellXfs", style)

    def adopt_conditional(self, other: Styles, index: int) -> int:
        return self._place("dxfs", deepcopy(other._listed("dxfs", index)))

    def tinted(self, index: int, pale: str, dark: str) -> int:
        """That style on a colour against which its font can be read.

        A solid fill has a second colour that never shows. The old one is kept there, for `untinted`.
        """
        style = self._copy_of(index)
        fill, font = (self._listed(name, int(style.get(key, 0))) for name, key in _PARTS_OF_A_STYLE)
        shown = fill.find(f"{tag('patternFill')}[@patternType='solid']/{tag('fgColor')}")
        new = _solid({"rgb": f"FF{dark if _is_light(font.find(tag('color'))) else pale}"})
        if shown is not None:
            new[0].append(new.makeelement(tag("bgColor"), shown.attrib))
        return self._refilled(style, new)

    def untinted(self, index: int) -> int:
        """Where the old colour is lost there is none; or a grey, if the font needs it."""
        style = self._copy_of(index)
        fill, font = (self._listed(name, int(style.get(key, 0))) for name, key in _PARTS_OF_A_STYLE)
        shown, old = (fill.find(f".//{tag(name)}") for name in ("fgColor", "bgColor"))
        # Excel puts an indexed colour there when there is none, and other programs one like the first.
        is_kept = old is not None and {"indexed", "auto"}.isdisjoint(old.attrib) and old.get("rgb") != shown.get("rgb")
        if is_kept and b"LibreOffice" not in self._package.parts.get("docProps/app.xml", b""):
            return self._refilled(style, _solid(old.attrib))
        is_light = _is_light(font.find(tag("color")))
        return self._refilled(style, _solid({"rgb": "FF595959"}) if is_light else fragment(_DEFAULTS["fills"])[0])

    def filled_with(self, colours: Collection[str]) -> set[int]:
        """The cell styles that have one of those colours behind them."""
        root = self._root()
        shown = (fill.find(f".//{tag('fgColor')}") for fill in root.find(tag("fills")))
        fills = {str(n) for n, own in enumerate(shown) if own is not None and own.get("rgb", "")[2:] in colours}
        return {n for n, style in enumerate(root.find(tag("cellXfs"))) if style.get("fillId") in fills}

    def _copy_of(self, index: int) -> Element:
        self._root()
        return deepcopy(self._listed("cellXfs", index))

    def _refilled(self, style: Element, fill: Element) -> int:
        style.attrib.update({"fillId": str(self._place("fills", fill)), "applyFill": "1"})
        return self._place("cellXfs", style)

    def _listed(self, name: str, index: int) -> Element:
        entries = self._package.xml(self._part).find(tag(name))
        return entries[index if index < len(entries) else 0]

    def _format_id(self, code: str) -> str:
        key = next((key for key, known in self._formats.items() if known == code), None)
        if key is None:
            key = str(max([_FIRST_CUSTOM_FORMAT - 1, *self._taken_ids]) + 1)
            self._taken_ids.add(int(key))
            self._formats[key] = code
            self._entry("numFmts", f'<numFmt numFmtId="{key}" formatCode="{attribute(code)}"/>')
        return key

    def _root(self) -> Element:
        if not self._part:
            self._part = self._package.add("xl/styles{}.xml", "spreadsheetml.styles", f'<styleSheet xmlns="{MAIN}"/>')
            self._package.relate(self._workbook_part, "styles", self._part)
        root = self._package.edit(self._part)
        if not self._entries:
            for name, xml in _DEFAULTS.items():
                if not len(entries := child(root, name, _ORDER)):
                    entries.extend(fragment(xml))
                    entries.set("count", str(len(entries)))
        return root

    def _entry(self, name: str, xml: str) -> int:
        return self._place(name, fragment(xml)[0])

    def _place(self, name: str, element: Element) -> int:
        entries = child(self._root(), name, _ORDER)
        if name not in self._entries:
            self._entries[name] = {_signature(entry): n for n, entry in enumerate(entries)}
        index = self._entries[name].setdefault(_signature(element), len(entries))
        if index == len(entries):
            entries.append(element)
            entries.set("count", str(len(entries)))
        return index
