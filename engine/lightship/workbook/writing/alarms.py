"""The checks of the whole ship that the workbook makes by itself. They warn, but the results stand."""

from __future__ import annotations

from lightship.checks.whole_ship import BANDS_BEYOND_RANGE, BANDS_IN_RANGE, OFF_CENTRE
from lightship.workbook.writing.terms import Wiring, words
from lightship.workbook.writing.totals import Sums


def write_alarms(wiring: Wiring, lightship: Sums) -> None:
    types, warn_if = wiring.types, wiring.state.warn_if
    beam, draught, depth = map(wiring.symbol, ("B", "T", "D"))
    if beam:
        warn_if(f'AND({types["name"]}<>"-",ABS({lightship.centre("tcg")})>{OFF_CENTRE}*{beam})', words("off_centre"))
    if draught and depth:
        warn_if(f"1*{draught}>1*{depth}", words("draught_over_depth"))
    if types.can_change and wiring.symbol("Lpp"):
        bands = f"IF({types.is_extrapolated},{BANDS_BEYOND_RANGE},{BANDS_IN_RANGE})"
        is_far = f"ABS(LN({lightship['weight']}/{types['estimate']}))>{bands}*LN({types['band']})"
        warn_if(is_far, words("unlike_built_ships"))
    loads = [wiring.columns[part] for part in ("items", "deadweight") if part in wiring.columns]
    if "accommodation" in wiring.columns and all("weight_formula" in columns.numbers for columns in loads):
        takers = "+".join(f"COUNTIF({columns.span('weight_formula')},{words('by_spaces')})" for columns in loads)
        has_spaces = f"COUNT({wiring.columns['accommodation'].span('weight')})>0"
        warn_if(f"AND({has_spaces},{takers}=0)", words("spaces_unused"))
