"""On Summary, live: the centres beside those of other ships, and GM and the trimming lever at the design draught."""

from __future__ import annotations

from lightship.checks.centres import UNDER_REAL_SHIPS, UNDER_SISTERS, real_ships_note
from lightship.core.hull import SEA_WATER
from lightship.language import say
from lightship.methods import real_centres as real
from lightship.methods.catalogue import CATALOGUE
from lightship.methods.excel_syntax import to_excel
from lightship.methods.expression import Symbol
from lightship.ship.flotation import Floating
from lightship.ship.hull_form import PARTICULARS
from lightship.ship.model import SISTER_RATIOS
from lightship.workbook.own_parts import HEADLINE_ROW
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Wiring
from lightship.workbook.writing.totals import Totals
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

_NEAR_DESIGN = 0.1  # of the displacement: within it, KM and the LCB are taken as those of the design draught
_LCG, _VCG = f"C{HEADLINE_ROW}", f"E{HEADLINE_ROW}"


def _words(key: str, /, **values: object) -> str:
    return quoted(say(f"floating.{key}", **values))


def _or_dash(formula: str) -> Formula:
    return Formula(f"IFERROR({formula},{NO_VALUE})", named=True)


def write_centres(page: OwnPage, wiring: Wiring, radius: str) -> None:
    """`radius` is a formula for the radius of gyration."""
    length, depth = (wiring.symbol(name) or NO_VALUE for name in ("Lpp", "D"))
    page.section(say("floating.centres"))
    page.headings("", *(say(f"floating.{key}") for key in (*SISTER_RATIOS, "radius", "radius_ratio")), "")
    own = f"{_VCG}/{depth}", f"{_LCG}/{length}", radius, f"D{page.row}/{length}"
    ours = page.line([say("floating.this_ship"), *map(_or_dash, own), None], looks.LABEL, looks.FIGURE)
    verdict, sisters = BLANK, wiring.columns.get("sisters")
    if sisters and SISTER_RATIOS.keys() & sisters.numbers.keys():
        means = (f"AVERAGE({sisters.span(key)})" if key in sisters.numbers else NO_VALUE for key in SISTER_RATIOS)
        row = page.line([say("floating.sisters"), *map(_or_dash, means), None, None, None], looks.LABEL, looks.FIGURE)
        is_low = f"1*B{ours}<{1 - UNDER_SISTERS}*B{row}"
        verdict = f"IF(IFERROR({is_low},FALSE),{_words('under_sisters')},{verdict})"
    is_covered = wiring.types.is_one_of(real.TYPES)
    is_covered = f"AND({is_covered},1*{depth}>={real.DEPTHS[0]},1*{depth}<={real.DEPTHS[1]})"
    usual = (f"{real.VCG_PER_DEPTH}+{real.VCG_CONSTANT}/{depth}", real.LCG_SHARE)
    figures = (_or_dash(f"IF({is_covered},{value},{NO_VALUE})") for value in usual)
    row = page.line([say("floating.real_ships"), *figures, None, None, None], looks.LABEL, looks.FIGURE)
    is_low = f"(B{row}-B{ours})*{depth}>{UNDER_REAL_SHIPS}"
    verdict = f"IF(IFERROR({is_low},FALSE),{_words('under_real_ships')},{verdict})"
    page.paragraph(
        say("floating.radius_note") + " " + real_ships_note(),
        looks.ASIDE,
    )
    page.paragraph(Formula(verdict, named=True), looks.CAUTION)


def write_design_draught(page: OwnPage, wiring: Wiring, totals: Totals, floating: Floating | None) -> None:
    """KM and the LCB come from the areas while the hull is as at the last calc. Otherwise KM is estimated."""
    loads, design = totals.deadweight, floating and floating.design
    if loads is None:
        return
    sizes = [wiring.symbol(name) or NO_VALUE for name in PARTICULARS]
    km, lcb, displacement, source = _km(wiring), NO_VALUE, f"{SEA_WATER}*{'*'.join(sizes)}", _words("km_estimated")
    if design:
        is_same = wiring.state.steady([*wiring.hull_checksums(), *(f"N({own})" for own in sizes[:3])])
        pairs = (design.km, km), (design.lcb, lcb), (design.displacement, displacement)
        km, lcb, displacement = (f"IF({is_same},{known!r},{otherwise})" for known, otherwise in pairs)
        source = f"IF({is_same},{_words('km_from_areas')},{source})"

    def both(field: str) -> str:
        return f"({totals.lightship[field]}+{loads[field]})"

    def centre(axis: str) -> str:
        is_whole = f"ABS({both('weight')}-{both(f'{axis}_weight')})<0.000001"
        return f"IF({is_whole},{both(f'{axis}_moment')}/{both('weight')},{NO_VALUE})"

    is_multihull = f'OR({wiring.types["name"]}="fast_ferry",ISNUMBER({wiring.symbol("demihull_beam") or BLANK}))'
    is_near = f"ABS({both('weight')}/({displacement})-1)<={_NEAR_DESIGN}"
    why_not = f"IFERROR(IF({is_near},{BLANK},{_words('not_at_design')}),{_words('no_particulars')})"
    why_not = f"IF({is_multihull},{_words('multihull')},{why_not})"
    why_not = wiring.state.note("not afloat", Formula(why_not, named=True))
    page.section(say("floating.at_design"))
    page.headings(
        "",
        *(say(f"floating.{key}") for key in ("km", "gm")),
        say("sheets.lcg"),
        say("floating.lcb"),
        say("floating.lever"),
    )
    row = page.row
    figures = km, f"B{row}-{centre('vcg')}", centre("lcg"), lcb, f"D{row}-E{row}"
    shown = (_or_dash(f'IF({why_not}="",{formula},{NO_VALUE})') for formula in figures)
    page.line([say("floating.all_listed"), *shown], looks.LABEL, looks.FIGURE)
    said = f'IF({why_not}="",{source}&" "&{_words("summary_left_out")},{why_not})'
    page.paragraph(Formula(said, named=True), looks.ASIDE, lines=3)


def _km(wiring: Wiring) -> str:
    """As `ship.hull_form.upright`, at the design draught."""

    def leaf(node: object) -> str:
        assert isinstance(node, Symbol)
        own = wiring.symbol(node.name)
        if node.name not in CATALOGUE:
            return own or NO_VALUE
        estimate = f"({to_excel(CATALOGUE[node.name].expression, leaf)})"
        return f"IF(ISNUMBER({own}),{own},{estimate})" if own else estimate

    return "+".join(to_excel(CATALOGUE[name].expression, leaf) for name in ("buoyancy_height", "metacentric_radius"))
