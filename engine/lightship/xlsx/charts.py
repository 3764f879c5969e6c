"""The XML of the native charts that we draw, with the numbers cached in it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import CellValue, encode_text, escape, stored_form
from lightship.xlsx.sheet import Sheet

CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart"
DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main"
PALETTE = (
    *("1F4E79", "E69F00", "009E73", "56B4E9", "CC79A7", "D55E00"),
    *("7A6FAC", "B8B200", "6B4C3B", "2F9599", "E4A5A0", "4D7C2A"),
)


@dataclass(frozen=True)
class Series:
    name: str
    sheet: Sheet
    x: Area
    y: Area
    colour: str


@dataclass(frozen=True)
class Chart:
    kind: Literal["bars", "stacked", "line"]
    title: str
    series: tuple[Series, ...]
    place: Area  # the cells that it covers
    x_title: str = ""
    y_title: str = ""


def cached_points(values: list[CellValue], numeric: bool) -> str:
    shown = [(n, value) for n, value in enumerate(values) if isinstance(value, float if numeric else float | str)]
    points = "".join(f'<c:pt idx="{n}"><c:v>{escape(stored_form(value)[1])}</c:v></c:pt>' for n, value in shown)
    return f'<c:ptCount val="{len(values)}"/>{points}'


def _data(sheet: Sheet, area: Area, numeric: bool = True) -> str:
    points = cached_points([sheet.value(*position) for position in area.positions()], numeric)
    formula = f"<c:f>{escape(sheet.prefix)}{area}</c:f>"
    if numeric:
        return f"<c:numRef>{formula}<c:numCache><c:formatCode>0</c:formatCode>{points}</c:numCache></c:numRef>"
    return f"<c:strRef>{formula}<c:strCache>{points}</c:strCache></c:strRef>"


def _solid(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>'


def _title(text: str, size: int, bold: bool = False, turned: bool = False) -> str:
    if not text:
        return ""
    font = f'sz="{size}" b="{int(bold)}"'
    body = '<a:bodyPr rot="-5400000" vert="horz"/>' if turned else "<a:bodyPr/>"
    return (
        f"<c:title><c:tx><c:rich>{body}<a:p><a:pPr><a:defRPr {font}/></a:pPr>"
        f'<a:r><a:rPr {font}/><a:t>{escape(text)}</a:t></a:r></a:p></c:rich></c:tx><c:overlay val="0"/></c:title>'
    )


def _series(chart: Chart, n: int, series: Series) -> str:
    head = f'<c:idx val="{n}"/><c:order val="{n}"/><c:tx><c:v>{escape(encode_text(series.name))}</c:v></c:tx>'
    y = _data(series.sheet, series.y)
    if chart.kind == "line":
        return (
            f'<c:ser>{head}<c:spPr><a:ln w="22225">{_solid(series.colour)}</a:ln></c:spPr>'
            f'<c:marker><c:symbol val="none"/></c:marker><c:xVal>{_data(series.sheet, series.x)}</c:xVal>'
            f'<c:yVal>{y}</c:yVal><c:smooth val="0"/></c:ser>'
        )
    x = _data(series.sheet, series.x, numeric=chart.kind == "stacked")
    return (
        f'<c:ser>{head}<c:spPr>{_solid(series.colour)}</c:spPr><c:invertIfNegative val="0"/>'
        f"<c:cat>{x}</c:cat><c:val>{y}</c:val></c:ser>"
    )


def _axis(kind: str, number: int, side: str, title: str, *, grid: bool = False, order: str = "minMax") -> str:
    lines = f"<c:majorGridlines><c:spPr><a:ln>{_solid('E0E0E0')}</a:ln></c:spPr></c:majorGridlines>" * grid
    crossing = "max" if kind == "valAx" and side == "b" and grid else "min" if side == "l" and grid else "autoZero"
    return (
        f'<c:{kind}><c:axId val="{number}"/><c:scaling><c:orientation val="{order}"/></c:scaling><c:delete val="0"/>'
        f'<c:axPos val="{side}"/>{lines}{_title(title, 900, turned=side == "l")}'
        f'<c:numFmt formatCode="{"0" if kind == "catAx" else "General"}" sourceLinked="0"/>'
        '<c:majorTickMark val="out"/><c:minorTickMark val="none"/>'
        f'<c:tickLblPos val="{"low" if kind == "catAx" or (side == "b" and not grid) else "nextTo"}"/>'
        f"<c:spPr><a:ln>{_solid('A0A0A0')}</a:ln></c:spPr>"
        f'<c:crossAx val="{3 - number}"/><c:crosses val="{crossing}"/>'
        + ('<c:crossBetween val="between"/>' if kind == "valAx" else "")
        + f"</c:{kind}>"
    )


def _plot(chart: Chart) -> str:
    series = '<c:varyColors val="0"/>' + "".join(_series(chart, n, entry) for n, entry in enumerate(chart.series))
    axes = '<c:axId val="1"/><c:axId val="2"/>'
    if chart.kind == "bars":
        return (
            f'<c:barChart><c:barDir val="bar"/><c:grouping val="clustered"/>{series}<c:gapWidth val="50"/>{axes}'
            f"</c:barChart>{_axis('catAx', 1, 'l', '', order='maxMin')}"
            f"{_axis('valAx', 2, 'b', chart.y_title, grid=True)}"
        )
    value_axis = _axis("valAx", 2, "l", chart.y_title, grid=True)
    if chart.kind == "stacked":
        return (
            f'<c:barChart><c:barDir val="col"/><c:grouping val="stacked"/>{series}<c:gapWidth val="5"/>'
            f'<c:overlap val="100"/>{axes}</c:barChart>{_axis("catAx", 1, "b", chart.x_title)}{value_axis}'
        )
    both = (_axis("valAx", 1, "b", chart.x_title) + value_axis).replace('"between"', '"midCat"')
    return f'<c:scatterChart><c:scatterStyle val="lineMarker"/>{series}{axes}</c:scatterChart>{both}'


def chart_xml(chart: Chart) -> str:
    legend = '<c:legend><c:legendPos val="b"/><c:overlay val="0"/></c:legend>' * (len(chart.series) > 1)
    return (
        f'<c:chartSpace xmlns:c="{CHART}" xmlns:a="{DRAWING}"><c:roundedCorners val="0"/><c:chart>'
        f'{_title(chart.title, 1100, bold=True)}<c:autoTitleDeleted val="0"/>'
        f'<c:plotArea><c:layout/>{_plot(chart)}</c:plotArea>{legend}<c:plotVisOnly val="0"/></c:chart>'
        f"<c:spPr>{_solid('FFFFFF')}<a:ln>{_solid('D0D0D0')}</a:ln></c:spPr>"
        '<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="900"><a:latin typeface="Arial"/></a:defRPr></a:pPr></a:p>'
        "</c:txPr></c:chartSpace>"
    )
