"""Putting the lightship and each loading condition in the water."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from lightship.basics.findings import Finding, InputError
from lightship.basics.spelling import excerpt
from lightship.core.bending import Spread, still_water
from lightship.core.hull import Afloat, Hull
from lightship.core.mass import Mass
from lightship.core.shapes import Piece, trapezoid
from lightship.core.weight_curve import between, pieces_of
from lightship.language import figure, say
from lightship.ship.figures import Figures
from lightship.ship.flotation import Basis, Floating, Flotation
from lightship.ship.hull_form import block_displacement, hull_of, upright
from lightship.ship.results import Item, Results
from lightship.ship.spreading import HEAVY_POINT, allowances

# These bounds are our judgement.
ABOVE_THE_DATA = {"bonjean": 1.05, "waterline": 1.15, "particulars": 1.15}  # times the highest draught that is known
NEAR_THE_DATA = 0.85  # of the lowest draught that is known; under it, the figures are rough
MOSTLY_OWN = 0.1  # of a condition's weight, which may be at guessed heights with nothing said
MOST_WITHOUT_ENDS = 0.02  # of a condition's weight, which may be taken as points


def is_multihull(results: Results) -> bool:
    return "demihull_beam" in results.symbols or bool(results.ship_type and results.ship_type.name == "fast_ferry")


def float_ship(figures: Figures, results: Results) -> tuple[Floating | None, list[Finding]]:
    symbols, draughts, findings = results.symbols, list(figures.ship.waterlines.values()), []
    try:
        hull = hull_of(figures, symbols)
    except InputError as refusal:
        hull, findings = None, refusal.findings
    if not hull and not block_displacement(symbols):
        return None, findings
    basis: Basis = "particulars" if not hull else "bonjean" if len(draughts) > 1 else "waterline"
    loads, name = results.deadweight_items, say("floating.all_listed")
    cases = [(say("layout.lightship"), results.lightship, [0.0] * len(loads))]
    cases += [(name, results.loaded, [100.0] * len(loads))] * bool(loads)
    cases += [(own.name, own.loaded, own.percentages) for own in results.conditions]
    if is_multihull(results):
        return Floating(basis, [Flotation(*case[:2]) for case in cases], [say("floating.multihull")]), findings
    water = _Water(results, hull, basis, draughts if hull else [symbols["T"]])
    listed = "; ".join(map(figure, draughts))
    remarks = [say(f"floating.basis_{basis}", draughts=listed), say("floating.left_out")]
    design = hull.at(symbols["T"], symbols["T"]) if hull and water.is_known_at(symbols.get("T", 0.0)) else None
    return Floating(basis, [water.condition(*case) for case in cases], remarks, design), findings


def _names(items: Iterable[Item]) -> str:
    return excerpt(", ".join(item.name for item in items), 150)


class _Water:
    def __init__(self, results: Results, hull: Hull | None, basis: Basis, draughts: list[float]):
        self._results, self._hull, self._basis = results, hull, basis
        self._lowest = NEAR_THE_DATA * draughts[0]
        self._highest = min(ABOVE_THE_DATA[basis] * draughts[-1], max(results.symbols.get("D", 1e9), draughts[-1]))

    def is_known_at(self, draught: float) -> bool:
        return self._lowest <= draught <= self._highest

    def condition(self, name: str, mass: Mass, percentages: Sequence[float]) -> Flotation:
        results, own = self._results, Flotation(name, mass)
        pairs = zip(results.deadweight_items, percentages, strict=True)
        loads = [(item, item.weight * percent / 100) for item, percent in pairs if item.weight * percent]
        aboard = [*(item for item in results.items if item.weight), *(item for item, _ in loads)]
        no_lcg, no_vcg = ([item for item in aboard if getattr(item, axis) is None] for axis in ("lcg", "vcg"))
        own.remarks += [
            say(f"floating.no_{axis}", names=_names(items))
            for axis, items in (("lcg", no_lcg), ("vcg", no_vcg))
            if items
        ]
        own.level_lcb = None if no_lcg else mass.lcg
        if mass.weight <= 0:
            return own
        if not self._hull:
            draught, km = upright(results.symbols, mass.weight)
            own.draught, own.km = (draught, km) if self._reaches(own, draught) else (None, None)
        elif own.level_lcb is not None:
            afloat = self._hull.floating(mass.weight, own.level_lcb)
            if self._reaches(own, max(afloat.draught_aft, afloat.draught_fwd) if afloat else 1e9) and afloat:
                self._take(own, afloat, loads)
        if own.km is not None and mass.vcg is not None and not no_vcg:
            own.gm = own.km - mass.vcg
        own.is_rough = own.draught is not None and self._least_of(own) < self._lowest
        guessed = sum(abs(item.weight) for item in aboard if "vcg" in item.assumed)
        own.is_guessed = own.gm is not None and guessed > MOSTLY_OWN * mass.weight
        own.remarks += [say("floating.rough")] * own.is_rough + [say("floating.guessed")] * own.is_guessed
        return own

    def _least_of(self, own: Flotation) -> float:
        """With one waterline, any trim takes an end under it, so there the mean draught is what counts."""
        draughts = (own.draught_aft, own.draught_fwd) if self._basis == "bonjean" else (own.draught,)
        return min(draught or 0.0 for draught in draughts)

    def _reaches(self, own: Flotation, draught: float) -> bool:
        own.remarks += [say("floating.beyond", draught=self._highest)] * (draught > self._highest)
        return draught <= self._highest

    def _take(self, own: Flotation, afloat: Afloat, loads: list[tuple[Item, float]]) -> None:
        own.draught_aft, own.draught_fwd, own.km = afloat.draught_aft, afloat.draught_fwd, afloat.km
        own.draught = (afloat.draught_aft + afloat.draught_fwd) / 2
        own.remarks += [say("floating.out_of_the_water")] * (min(afloat.draught_aft, afloat.draught_fwd) < 0)
        results, pieces, points = self._results, list[Piece](), list[tuple[Item, float]]()
        for item, weight in loads:
            spread = _pieces_of_load(item, weight, results)
            pieces += spread
            points += [] if spread else [(item, weight)]
        unspread = [(item, weight) for item, weight in points if not _is_meant_as_a_point(item)]
        shapes = zip(results.items, results.loads, strict=True)
        lumps = [
            item
            for item, load in shapes
            if load.shape == "point" and item.weight > HEAVY_POINT * results.lightship.weight
        ]
        lumps = [item for item in lumps if not _is_meant_as_a_point(item)]
        names = _names([*lumps, *(item for item, _ in unspread)])
        if lumps or sum(abs(weight) for _, weight in unspread) > MOST_WITHOUT_ENDS * own.weight:
            own.remarks.append(say("floating.no_ends", names=names))
            return
        own.remarks += [say("floating.as_points", names=names)] * bool(unspread)
        carried = Spread(pieces, [(item.lcg or 0.0, weight) for item, weight in points])
        own.beam = still_water(_lightship(results) + carried, afloat.buoyancy)


def _is_meant_as_a_point(item: Item) -> bool:
    return item.aft is not None and item.aft == item.fwd == item.lcg


def _pieces_of_load(item: Item, weight: float, results: Results) -> list[Piece]:
    """None of them, if it has no ends, or its LCG is not between them."""
    source = item.sources["lcg"]
    if source.kind == "section_areas" and results.areas:
        return results.areas.spread(weight, source.option)
    if item.lcg is None or item.aft is None or item.fwd is None or not between(item.lcg, item.aft, item.fwd):
        return []
    return [trapezoid(weight, item.lcg, item.aft, item.fwd)]


def _lightship(results: Results) -> Spread:
    """Each item in its own shape, with its margins; not the weight curve, whose intervals would blur the ends."""
    by_group, pieces, points = allowances(results), [], []
    for load in results.loads:
        factor, shift = by_group[load.group].factor, by_group[load.group].shift
        own = pieces_of(load, results.symbols.get("Lpp"), results.areas)
        pieces += [Piece(one.aft + shift, one.fwd + shift, one.at_aft, one.at_fwd).scaled(factor) for one in own]
        points += [] if own else [(load.lcg + shift, load.weight * factor)]
    return Spread(pieces, points)
