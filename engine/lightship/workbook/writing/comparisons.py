"""On Workings, the estimate beside other methods, a whole-ship formula and sister ships."""

from __future__ import annotations

from lightship.language import say
from lightship.methods.catalogue import CATALOGUE, Method, weakest_evidence
from lightship.workbook.writing import looks
from lightship.workbook.writing.method_sheet import MethodSheet
from lightship.workbook.writing.page import Content, OwnPage
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Wiring
from lightship.workbook.writing.totals import Sums
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

_STEEL = [method for method in CATALOGUE.values() if method.role == "steel"]
_WHOLE = [method for method in CATALOGUE.values() if method.role == "lightship" and method.source_key != "built_ships"]


class Comparisons:
    """It stands at the top but points further down, so its rows are set aside first and filled last."""

    def __init__(self, page: OwnPage, wiring: Wiring):
        self._page, self._wiring, self._top = page, wiring, page.row
        sisters = wiring.columns.get("sisters")
        self._sisters = sorted({*sisters.table.rows, *sisters.spare_rows}) if sisters else []
        page.row += len(_STEEL) + len(_WHOLE) + len(self._sisters) + 13

    def write(self, methods: MethodSheet, lightship: Sums) -> None:
        page = self._page
        resume, page.row = page.row, self._top
        self._write_steel(methods)
        self._write_whole(methods, lightship)
        assert page.row <= resume
        page.row = resume

    def _if_suited(self, method: Method, value: str | None) -> str:
        return f"IF(AND({self._wiring.types.suits(method)},{value}>=0),{value},{NO_VALUE})" if value else NO_VALUE

    def _write_steel(self, methods: MethodSheet) -> None:
        page, hull = self._page, self._wiring.of_hull
        page.section(say("sheets.structure_methods"))
        page.paragraph(say("sheets.structure_methods_note"), looks.ASIDE)
        headings = ("method", "by_method", "with_factor", "against_ours", "evidence")
        page.headings(*(say(f"sheets.{word}") for word in headings))
        watson, by_depth = CATALOGUE["watson_steel"], CATALOGUE["watson_numeral_depth"]
        lines = [(method.title, self._if_suited(method, methods.value(method)), [method]) for method in _STEEL]
        variant = methods.estimate(watson, {"watson_numeral": methods.input(by_depth.name) or NO_VALUE})
        lines.insert(1, (say("methods.depth_variant"), variant, [watson, by_depth]))
        first, chosen = page.row, f"C{page.row + len(lines) + 2}"
        for title, value, own in lines:
            row = page.row
            figures = value, f"IFERROR(B{row}*{hull('factor')},{BLANK})", _against(f"C{row}", chosen)
            contents: list[Content] = [title, *(Formula(text, named=True) for text in figures), weakest_evidence(own)]
            page.line(contents, looks.LABEL, looks.FIGURE, looks.FIGURE, looks.DIFFERENCE, looks.FAINT)
        span = f"C{first}:C{page.row - 1}"
        average = Formula(f"IFERROR(AVERAGE({span}),{BLANK})")
        mean = page.line([say("sheets.mean"), None, average], looks.LABEL, looks.FIGURE)
        spread = map(Formula, (f"MAX({span})-MIN({span})", f"IFERROR(C{mean + 1}/C{mean},{BLANK})"))
        page.line([say("sheets.spread"), None, *spread], looks.LABEL, looks.FIGURE, looks.FIGURE, looks.SHARE)
        name = Formula(f"{quoted(say('sheets.ours_named', name=''))}&{hull('name')}")
        page.line([name, None, Formula(hull("weight")), None], looks.TOTAL_LABEL, looks.TOTAL_FIGURE)

    def _write_whole(self, methods: MethodSheet, lightship: Sums) -> None:
        page, types = self._page, self._wiring.types
        page.section(say("sheets.whole_ship"))
        page.headings(*(say(f"sheets.{word}") for word in ("estimate", "weight", "against_ours", "lcg", "vcg")))
        ours = [Formula(lightship.local("weight")), None, *(Formula(lightship.centre(axis)) for axis in ("lcg", "vcg"))]
        name = say("sheets.ours_named", name=say("layout.lightship"))
        page.line([name, *ours], looks.TOTAL_LABEL, looks.TOTAL_FIGURE)

        def line(title: Content, weight: str, *centres: str) -> None:
            figures = weight, _against(f"B{page.row}", lightship.local("weight")), *centres
            page.line([title, *map(Formula, figures)], looks.LABEL, looks.FIGURE, looks.DIFFERENCE, looks.FIGURE)

        line(Formula(types["opening"]), types["estimate"])
        for method in _WHOLE:
            parts = [CATALOGUE[name] for end in ("", "_lcg", "_vcg") if (name := method.name + end) in CATALOGUE]
            line(method.title, *(self._if_suited(method, methods.value(part)) for part in parts))
        sisters = self._wiring.columns.get("sisters")
        for number in self._sisters if sisters else ():
            assert sisters
            position = number - sisters.table.heading_row + 1
            name, weight = (
                f"INDEX({span},{position})" for span in (sisters.typed_span("name"), sisters.span("weight"))
            )
            is_empty = f'{weight}&""=""'
            line(Formula(f'IFERROR(IF({is_empty},"",{name}&""),"")'), f'IFERROR(IF({is_empty},"",{weight}),"")')


def _against(value: str, ours: str) -> str:
    return f"IFERROR({value}/{ours}-1,{BLANK})"
