"""Beside each row of Items, its shape on the weight curve: the same choice as `ship.spreading`, in formulas."""

from __future__ import annotations

from lightship.core.shapes import PROHASKA_AFT, PROHASKA_FORE, PROHASKA_MIDDLE
from lightship.core.weight_curve import SHORTEST
from lightship.ship.spreading import hull_lcg_formulas
from lightship.workbook.writing import looks
from lightship.workbook.writing.areas import AreaSums
from lightship.workbook.writing.item_rows import ItemRows
from lightship.workbook.writing.terms import BLANK, words
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

SHAPE_KEYS = ("shape", "from", "to", "at_aft", "at_fwd", *(f"helper {key}" for key in ("aft", "fwd", "own shape", "x")))
_AS_THE_HULL = '"hull"'
_MEAN_END, _TILT = (PROHASKA_AFT + PROHASKA_FORE) / 2, "54/7"


def _shape(name: str) -> str:
    return words(f"shape_{name}")


def _between(x: str, aft: str, fwd: str) -> str:
    return f"AND({x}>{aft}+{SHORTEST:f},{x}<{fwd}-{SHORTEST:f})"


class Shapes:
    """Every row has numbers in `from`, `to`, `at_aft` and `at_fwd`, so that whole columns can be multiplied."""

    def __init__(self, rows: ItemRows, areas: AreaSums | None):
        self._rows, self._columns, self._areas, wiring = rows, rows.columns, areas, rows.wiring
        length, note = wiring.symbol("Lpp"), wiring.state.note
        self.length = note("length", Formula(f"IF(ISNUMBER({length}),{length},0)" if length else "0", named=True))
        self._hull = {key: note("hull", Formula(wiring.of_hull(key))) for key in ("own shape", "aft", "fwd")}

    def write(self, ship_lcg: str, shifts: str) -> None:
        """An item without an LCG is put at the ship's, less its group's shift. `shifts` has one for each group."""
        for number in self._rows.numbers:
            lcg, group = (self._columns.cell(number, key) for key in ("lcg", "group"))
            self._put(number, "helper x", f"IF(ISNUMBER({lcg}),{lcg},{ship_lcg}-INDEX({shifts},1,{group}))", "0")
            for key in ("aft", "fwd"):
                self._put(number, f"helper {key}", self._rows.figure(number, key, BLANK))
            self._write_shape(number)
            self._write_piece(number)

    def _put(self, number: int, key: str, formula: str, if_empty: str = BLANK) -> None:
        style = looks.COLUMN_WORDS if key == "shape" else looks.COLUMN_NOT_ZERO
        filled = f'IF({self._columns.cell(number, "weight")}="",{if_empty},{formula})'
        self._columns.formula(number, key, filled, style)

    def _write_shape(self, number: int) -> None:
        columns, wiring, length = self._columns, self._rows.wiring, self.length
        x, aft, fwd, own, rule = (
            columns.cell(number, f"helper {key}") for key in ("x", "aft", "fwd", "own shape", "rule")
        )
        is_mild = f"ABS({_TILT}*({x}/{length}-0.5))<={_MEAN_END!r}"
        as_a_hull = (
            f"IF({_between(x, '0', length)},IF({is_mild},{_shape('prohaska')},{_shape('length')}),{_shape('point')})"
        )
        is_hull = f"1+{columns.cell(number, 'key')}={wiring.hull_position}"
        shape = f"IF({is_hull},{as_a_hull},{_shape('point')})"
        has_ends = f"COUNT({aft},{fwd})=2"
        shape = f"IF(IF({has_ends},{_between(x, aft, fwd)},FALSE),{_shape('ends')},{shape})"
        if followed := hull_lcg_formulas(wiring.ship):
            text = f'SUBSTITUTE({columns.cell(number, "lcg_formula")}," ","")'
            follows = ",".join(f"{text}={quoted(formula)}" for formula in followed)
            shape = f"IF(AND(OR({follows}),NOT({has_ends})),{_AS_THE_HULL},{shape})"
        for name in self._areas.integrals if self._areas else ():
            shape = f'IF({rule}="{name}",{_shape(name)},{shape})'
        self._put(number, "helper own shape", f"IF(ISNUMBER({columns.cell(number, 'lcg')}),{shape},{as_a_hull})")
        self._put(number, "shape", f"IF({own}={_AS_THE_HULL},{self._hull['own shape']},{own})")

    def _write_piece(self, number: int) -> None:
        columns, length = self._columns, self.length
        weight, shape, start, end = (columns.cell(number, key) for key in ("weight", "shape", "from", "to"))
        x, own = columns.cell(number, "helper x"), columns.cell(number, "helper own shape")
        aft, fwd = (
            f"IF({shape}={_shape('length')},{whole},"
            f"IF({own}={_AS_THE_HULL},{self._hull[key]},{columns.cell(number, f'helper {key}')}))"
            for key, whole in (("aft", "0"), ("fwd", length))
        )
        is_straight = f"OR({shape}={_shape('ends')},{shape}={_shape('length')})"
        curve_ends = self._areas.ends if self._areas else ("0", "0")
        cut = f"MAX({aft},3*{x}-2*{fwd})", f"MIN({fwd},3*{x}-2*{aft})"
        for key, straight, hull, curve in zip(("from", "to"), cut, ("0", length), curve_ends, strict=True):
            others = f"IF({shape}={_shape('point')},{x},IF({shape}={_shape('prohaska')},{hull},{curve}))"
            self._put(number, key, f"IF({is_straight},{straight},{others})", "0")
        mean, position = f"{weight}/({end}-{start})", f"({x}-{start})/({end}-{start})"
        self._put(number, "at_aft", f"IF({is_straight},{mean}*(4-6*{position}),0)", "0")
        self._put(number, "at_fwd", f"IF({is_straight},{mean}*(6*{position}-2),0)", "0")

    @property
    def reach(self) -> tuple[str, str]:
        return self._columns.span("from"), self._columns.span("to")

    def totals(self, group: int) -> dict[str, str]:
        """Of a group, the weight in each shape that is the same for all its items; and Prohaska's moment.

        Then how many points and trapezoids it has, since a sum over none of them is time lost at every change.
        """
        group_of, shape, weight, x = map(self._columns.body, ("group", "shape", "weight", "helper x"))
        names = ("prohaska", *(self._areas.integrals if self._areas else ()))
        sums = {name: f"SUMPRODUCT(({group_of}={group})*({shape}={_shape(name)}),{weight})" for name in names}
        counts = {name: f"COUNTIFS({group_of},{group},{shape},{_shape(name)})" for name in ("point", "ends", "length")}
        counts = {"points": counts["point"], "trapezoids": f"{counts['ends']}+{counts['length']}"}
        return sums | {"moment": f"{sums['prohaska'][:-1]},{x})"} | counts

    def weight_aft_of(self, group: int, x: str, step: str, totals: dict[str, str]) -> str:
        """`totals` has the cells that hold that group's."""
        body, length = self._columns.body, self.length
        in_group, at, half = f"({body('group')}={group})", body("from"), f"{step}/2"
        points = f"{in_group}*({body('shape')}={_shape('point')})"
        share = f"({at}<={x}-{half})+({at}>{x}-{half})*({at}<{x}+{half})*({x}+{half}-{at})/{step}"
        straight = _under_pieces(x, *map(body, ("from", "to", "at_aft", "at_fwd")))
        terms = [
            f"IF({totals['points']}=0,0,SUMPRODUCT({points}*({share}),{body('weight')}))",
            f"IF({totals['trapezoids']}=0,0,SUMPRODUCT({in_group}*({straight})))",
            f"IF({length}=0,0,{_under_prohaska(f'{x}/{length}', totals['prohaska'], totals['moment'] + f'/{length}')})",
        ]
        for rule, integral in self._areas.integrals.items() if self._areas else ():
            under = _under_pieces(x, *self._areas.pieces(rule)) if self._areas else ""
            terms.append(f"IF({totals[rule]}=0,0,{totals[rule]}*SUMPRODUCT({under})/{integral})")
        return "+".join(terms)


def _under_pieces(x: str, aft: str, fwd: str, at_aft: str, at_fwd: str) -> str:
    whole = f"({x}>={fwd})*({at_aft}+{at_fwd})*({fwd}-{aft})/2"
    rise = f"({at_fwd}-{at_aft})*({x}-{aft})/({fwd}-{aft}+({fwd}={aft}))"
    return f"{whole}+({x}>{aft})*({x}<{fwd})*({x}-{aft})*({at_aft}+{rise}/2)"


def _under_prohaska(share: str, weight: str, moment: str) -> str:
    """Aft of that share of the length. The shape is a level one, less a triangle on each end's third."""
    tilt, level = f"{_TILT}*({moment}-{weight}/2)", f"{PROHASKA_MIDDLE - _MEAN_END:.6g}*{weight}"
    aft, fore = f"(1-MEDIAN(0,1-3*{share},1)^2)", f"MEDIAN(0,3*{share}-2,1)^2"
    return f"{PROHASKA_MIDDLE}*{weight}*MEDIAN(0,{share},1)-(({level}+{tilt})*{aft}+({level}-{tilt})*{fore})/6"
