"""The short symbol by which each quantity appears in an equation."""

from __future__ import annotations

from lightship.basics.spelling import excerpt
from lightship.language import say
from lightship.methods.catalogue import Method
from lightship.report.word import omml
from lightship.report.word.markup import RichText, Span

# What follows a space is the subscript. A name that is not here appears as it is.
_SYMBOLS = {
    "Lpp": "L pp",
    "Cb": "C b",
    "displacement": "Δ",
    "demihull_beam": "b",
    "speed": "V",
    "range_nm": "R",
    "rpm": "n p",
    "engine_rpm": "n m",
    "propellers": "N p",
    "watson_k": "K",
    "harvald_cso": "C so",
    "remainder_k": "k m",
    "outfit_k": "k e",
    "engine_room_length": "L m",
    "engine_room_volume": "V m",
    "engine_room_top": "H m",
    "shaft_length": "L s",
    "outside_shaft_length": "L ext",
    "propeller_diameter": "D p",
    "gearbox_hp": "P r",
    "gearbox_torque_index": "Q",
    "gearbox_size": "Z",
    "kva": "S g",
    "ramp_length": "l r",
    "ramp_width": "b r",
    "capacity": "q",
    "sfoc": "c e",
    "heat_rate": "c q",
    "calorific_value": "H i",
    "engine_load": "f MCR",
    "anode_factor": "f a",
    "anode_years": "t a",
    "crew": "N c",
    "passengers": "N pax",
    "count": "N",
    "tanks": "N t",
    "window_count": "N v",
    "accommodation_decks": "N d",
    "enclosed_boats": "N b",
    "winch_houses": "N w",
    "house_height": "h",
    "profile_area": "A p",
    "bulwark_length": "L b",
    "hatch_volume": "V h",
    "double_bottom": "h b",
    "camber": "h c",
    "accommodation_area": "A h",
    "superstructure_area": "A 1",
    "deckhouse_area": "A 2",
    "erections_area": "A sup",
    "rudder_area": "A r",
    "wetted_surface": "S",
    "steel_weight": "W s",
    "fuel_weight": "W f",
    "days": "d",
    "endurance": "t",
    "litres_per_day": "q d",
    "kg_per_day": "m d",
    "kg_each": "m p",
    "reserve": "r",
    "bulb": "k b",
    "block_at_08D": "C b80",
    "block_displacement": "Δ b",
    "watson_numeral": "E",
    "watson_numeral_depth": "E D",
    "equipment_number": "EN",
    "parent_Lpp": "L 0",
    "parent_B": "B 0",
    "parent_D": "D 0",
    "parent_Cb": "C b0",
    "parent_steel": "W s0",
    "parent_lightship": "W 0",
    "waterplane_coefficient": "C wp",
    "buoyancy_height": "KB",
    "metacentric_radius": "BM",
    "tug_steel_k": "k s",
    "tug_outfit_k": "k r",
    "calibration": "f c",
    "engines": "N m",
    "emergency_kva": "S e",
    "engine_room_lcg": "x m",
    "house_lcg": "x h",
    "house_vcg": "z h",
    "bare_hull_vcg": "z 0",
    "house_share": "f h",
    "vcg_calibration": "δz",
    "house_length": "L h",
    "accommodation_rate": "w h",
    "hatch_area": "A e",
    "hatch_rate": "w e",
    "pump_room_dwt": "DWT b",
    "stations": "N x",
    "watson_vcg_margin": "δz",
    "watson_final_vcg_margin": "δz f",
    "cable_length": "l c",
    "cable_length_roro": "l c",
}
_LONGEST = 24
_MARK = "\0"  # which no cell can hold
PRIME = "\u2032"


def symbol_of(name: str) -> str:
    if name.endswith(PRIME):
        base, space, index = symbol_of(name.removesuffix(PRIME)).partition(" ")
        return base + PRIME + space + index
    return _SYMBOLS.get(name) or excerpt(name, _LONGEST)


def axis_symbol(axis: str) -> str:
    """That of an item's weight or of one of its centres."""
    return "W" if axis == "weight" else say(f"layout.{axis}")


def result_symbol(method: Method) -> str:
    if method.name in _SYMBOLS or not (method.unit == "t" or method.role):
        return symbol_of(method.name)
    return axis_symbol(method.role if method.role in ("lcg", "vcg") else "weight")


def as_math(symbol: str) -> omml.Math:
    base, _, index = symbol.partition(" ")
    letter = omml.plain(base) if _is_letter(base) else omml.upright(base)
    return omml.subscripted(letter, omml.upright(index)) if index else letter


def as_words(symbol: str) -> list[RichText]:
    base, _, index = symbol.partition(" ")
    return [Span(base, "Emphasis") if _is_letter(base) else base, Span(index, "Subscript")]


def _is_letter(base: str) -> bool:
    letter = base.removesuffix(PRIME)
    return len(letter) == 1 and letter.isascii()


def marked(name: str) -> str:
    """A quantity's place in a sentence that goes through `with_symbols`."""
    return _MARK + name + _MARK


def with_symbols(text: str) -> list[RichText]:
    pieces = enumerate(text.split(_MARK))
    return [words for n, piece in pieces for words in (as_words(symbol_of(piece)) if n % 2 else [piece])]
