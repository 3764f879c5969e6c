"""A table's totals, margins and resulting centres, against its items."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from lightship.basics.findings import Effect, Finding, error, warning
from lightship.basics.spelling import excerpt
from lightship.checks.subject import effect, effect_of_replacing
from lightship.core.mass import AXES, Mass, total
from lightship.importing.audit.rows import RowAudit
from lightship.importing.sums.cells import Cells
from lightship.importing.sums.evidence import adds_the_moments, centre_leeway, is_at_their_centre, leeway
from lightship.importing.sums.margins import dilutes, shown_centre
from lightship.importing.sums.shortfalls import Shortfall, by_arithmetic, by_formula, is_mistyped
from lightship.importing.sums.tally import Structure, Tally
from lightship.importing.tables.figures import Figure
from lightship.importing.tables.model import Line
from lightship.language import say
from lightship.vocabulary import mentions
from lightship.vocabulary.labels import groups_mentioned, is_ship_part, label_of

_MOST_NAMED = 8
_A_SLIP = 0.4  # a total further than this from its rows may be of something else
_UNNAMED_MARGIN = 0.2
_ROWS_SAMPLED = 50


def _named(lines: list[Line]) -> str:
    names = [
        say(
            "checks.column" if line.page.turned else "checks.row",
            row=line.page.row_name(line.row),
            name=excerpt(line.name, 30),
        )
        for line in lines[:_MOST_NAMED]
    ]
    return ", ".join(names) + "…" * (len(lines) > _MOST_NAMED)


def _why(shortfall: Shortfall | None) -> str:
    if shortfall is None:
        return ""
    said = {"left_out": shortfall.left_out, "twice": shortfall.twice}
    ending = "_perhaps" * shortfall.guessed
    return "".join(" " + say(f"checks.{key}{ending}", rows=_named(lines)) for key, lines in said.items() if lines)


def _shown_moment(tally: Tally, axis: str) -> tuple[float, float]:
    """The moment that the sheet gives, or would give, for a row; and its rounding."""
    figure = tally.line.figures.get(f"{axis}_moment") if tally.line else None
    if figure:
        return figure.value, figure.step
    moments = [_shown_moment(part, axis) for part in tally.parts]
    return tally.times * fsum(value for value, _ in moments), sum(step for _, step in moments)


def _multiple(tally: Tally) -> float:
    """2 for a total that is one side of the ship, doubled."""
    return tally.parts[0].times if len(tally.parts) == 1 else 1.0


def _arms(tally: Tally, axis: str) -> list[float]:
    return [arm for item in tally.items if (arm := item.value(axis)) is not None] or [0.0]


def _unweighted(tally: Tally, axis: str, figure: Figure) -> str:
    """A sentence, if the stated centre is just the sum or the mean of the arms."""
    arms = _arms(tally, axis)
    ways = {"added": fsum(arms), "averaged": fsum(arms) / len(arms)}
    fitting = (way for way, value in ways.items() if abs(figure.value - value) <= figure.slack)
    return "".join(" " + say(f"checks.arms_{way}") for way in fitting)


class TotalAudit:
    def __init__(self, rows: RowAudit, cells: Cells):
        self.rows, self.cells = rows, cells
        self.verdicts: dict[Tally, bool] = {}  # each wrong total, and whether it is surely a slip
        self.skipped_texts: dict[Line, tuple[str, Effect]] = {}  # the total that skips each, and the effect
        self.diluting: set[Line] = set()  # items with no centre that a stated centre takes as being at 0
        self._faulty: set[Tally] = set()

    def audit(self, structure: Structure) -> Iterator[Finding]:
        sums = structure.sums + [aside for aside in structure.asides if aside.parts]
        yield from (finding for tally in sums for finding in self._overreaching(tally))
        for tally in sorted((own for own in sums if own not in self._faulty), key=lambda own: len(list(own.walk()))):
            inherited = any(part in self._faulty for part in tally.parts)
            found = self._margin(tally) or self._weight(tally)
            if not found and tally not in self._faulty and not inherited:
                found = self._moments(tally) or self._centres(tally)
            if found or inherited:
                self._faulty.add(tally)
            yield from found

    def audit_labelled(self, tallies: list[Tally]) -> Iterator[Finding]:
        """The centres of a weight written beside a table. Words alone do not tie a centre to a weight for certain."""
        for tally in tallies:
            if tally.centres and tally.source and tally.source not in self._faulty:
                by_formula = [entry for entry in tally.centres if self._is_quotient(*entry[1:])]
                whole = replace(tally, parts=[tally.source], line=None, source=None)
                if all(part.agrees for part in whole.walk()) and all(line.has_centre for line in whole.items):
                    yield from self._centres(whole, sure=len(by_formula) == len(tally.centres))

    def _is_quotient(self, figure: Figure, line: Line) -> bool:
        return bool(figure.formula and self.cells.formulas.quotient_in(line.page.cell(*figure.at)))

    def _as_stated(self, line: Line, mass: Mass) -> Mass:
        """With that total's weight, and any centre that divides by it, which shows what a slip does there."""
        centres = ((axis, line.figures.get(axis)) for axis in AXES if axis not in line.derived)
        divided = {axis: own.value for axis, own in centres if own and self._is_quotient(own, line)}
        return replace(mass, weight=line.weight, **divided)  # type: ignore[arg-type]

    def _by_formula(self, tally: Tally, role: str) -> Shortfall | None:
        terms = self.cells.terms(tally.line, role) if tally.line else None
        if not terms or not terms.rows:
            return None
        found = by_formula(terms.rows, tally.parts)
        lacking = [line for line in found.left_out if line.value(role)] if found else []
        return Shortfall(lacking, found.twice) if found and (lacking or found.twice) else None

    def _overreaching(self, whole: Tally) -> Iterator[Finding]:
        """A subtotal whose range takes in the subtotal above it is at fault, and not the total that adds them both."""
        if not whole.line or not (terms := self.cells.terms(whole.line)):
            return
        added = terms.rows
        for part in whole.parts:
            above, *own = part.parts or [part]
            if not (own and above.parts and part.line and part.line in added and above.line in added):
                continue
            lacking = (self._by_formula(part, f"{axis}_moment") for axis in AXES)
            # Unless its name or its moments leave that subtotal out, it may be a running total.
            groups = groups_mentioned(part.name)
            is_own_group = groups and groups.isdisjoint(groups_mentioned(above.name) or {"steel"})
            if is_own_group or any(found and found.left_out == above.items for found in lacking):
                meant, why = part.shown - above.shown, _why(Shortfall([], above.items))
                change = effect(self._as_stated(whole.line, total([whole.bare, above.bare])), whole.mass)
                values = {"stated": part.shown, "meant": meant, "miss": above.shown, "why": why, "effect": change}
                yield error("checks.total_mismatch", part.line.cell("weight"), **values)
                self._faulty.add(part)
                if abs(whole.shown - above.shown - fsum(one.shown for one in whole.parts)) <= whole.step:
                    self.verdicts[whole] = True
                    self._faulty.add(whole)

    def _is_sure(self, tally: Tally, shortfall: Shortfall | None, meant: float) -> bool:
        """Whether these are surely the rows that the total was meant to add, so that the slip is the author's."""
        line = tally.line
        assert line
        figure = line.figures["weight"]
        if (terms := self.cells.terms(line)) and terms.rows:
            # If its formula adds rows that we have put elsewhere, the fault is in our reading.
            read = {own for part in tally.walk() for own in part.own_lines}
            return not tally.doubtful and all(row in read for row in terms.rows if row.weight)
        if any(item.table is not line.table for item in tally.items):
            return is_mistyped(figure, meant)  # which tables it was meant to add is our guess
        if is_mistyped(figure, meant) or (shortfall and shortfall.twice and len(tally.items) > 2):
            return True
        excess, label = figure.value / (meant or 1.0) - 1, label_of(line.name)
        if abs(excess) > _A_SLIP or len(tally.items) < 2:
            return False
        if adds_the_moments(line, tally.parts) or (shortfall and len(shortfall.left_out) < len(tally.items) / 2):
            return True
        if label in ("lightship", "with_margin") or len(tally.parts) == 1:
            # It may have a margin that nothing names, unless its moments have none.
            is_of_a_ship = any(is_ship_part(item.name) for item in tally.items[:_ROWS_SAMPLED])
            return is_of_a_ship and (tally.has_margin or not 0 < excess <= _UNNAMED_MARGIN)
        return bool(label) or is_at_their_centre(line, tally.parts)

    def _margin(self, tally: Tally) -> list[Finding]:
        margin = tally.margin
        if not margin or margin.announced is None:
            return []
        base = sum(part.shown for part in tally.parts)
        meant = base * (1 + margin.announced / 100)
        of_the_whole = base / (1 - margin.announced / 100) if margin.announced < 100 else 0.0
        if (
            min(abs(w - tally.shown) for w in (tally.bare.weight * (1 + margin.announced / 100), of_the_whole))
            <= tally.step
        ):
            return []
        values = {"announced": margin.announced, "percent": margin.percent, "base": base, "shown": tally.shown}
        return [error("checks.total_mismatch__margin", margin.line.cell("weight"), meant=meant, **values)]

    def _weight(self, tally: Tally) -> list[Finding]:
        if tally.line is None or not tally.parts:
            return []
        figure, shown = tally.line.figures["weight"], fsum(part.shown for part in tally.parts)
        miss, room = figure.value - shown, leeway(figure, sum(part.step for part in tally.parts))
        values = [(part, part.shown) for part in tally.parts]
        if abs(miss) <= room:
            # A light row may be missing from a long column, though rounding could explain as much.
            exact = by_arithmetic(miss, values, 1e-9 * abs(shown)) if abs(miss) > 2.5 * figure.own_step else None
            is_shown = self._by_formula(tally, "weight") or (exact and len(exact.left_out) == 1)
            if abs(miss) <= 1e-9 * abs(shown) or not is_shown:
                return []
        true = tally.mass
        mended = true.weight + sum(
            self.rows.meant[line] - line.weight for line in tally.items if line in self.rows.meant
        )
        if abs(miss) > room and min(abs(figure.value - true.weight), abs(figure.value - mended)) <= room + 1e-4 * abs(
            mended - true.weight
        ):
            self.verdicts[tally] = True
            return []  # the fault is in a row or a subtotal, and is reported there
        for line in tally.items if miss < 0 else ():
            if abs(0.999 * line.weight + miss) <= room < 1e-3 * line.weight:
                change = effect_of_replacing(true, line.mass, line.mass.scaled(1e-3))
                self.verdicts[tally] = True
                named = {"name": excerpt(line.name), "weight": line.weight, "total": tally.line.cell("weight")}
                return [
                    error(
                        "checks.kg_for_t__total", line.cell("weight"), meant=line.weight / 1000, effect=change, **named
                    )
                ]
        shortfall = self._by_formula(tally, "weight") or by_arithmetic(
            miss, values, min(room, figure.slack + 3 * figure.step)
        )
        as_shown = replace(true, weight=figure.value, sums=None)
        if shortfall:
            as_shown = total(
                [true, *(line.mass for line in shortfall.twice), *(line.mass.scaled(-1) for line in shortfall.left_out)]
            )
        change = effect(self._as_stated(tally.line, as_shown), true)
        if shortfall and not shortfall.twice and all(line.figures["weight"].text for line in shortfall.left_out):
            self.skipped_texts |= dict.fromkeys(shortfall.left_out, (tally.line.cell("weight"), change))
            self._faulty.add(tally)
            self.verdicts[tally] = True
            return []
        figures = {"stated": figure.value, "meant": shown, "miss": miss, "why": _why(shortfall), "effect": change}
        self.verdicts[tally] = sure = self._is_sure(tally, shortfall, shown)
        remark, key = (error, "checks.total_mismatch") if sure else (warning, "checks.total_mismatch__asked")
        return [remark(key, tally.line.cell("weight"), **figures)]

    def _moments(self, tally: Tally) -> list[Finding]:
        found = []
        for axis in AXES if tally.line and not tally.has_margin else ():
            assert tally.line
            figure = tally.line.figures.get(f"{axis}_moment")
            if not figure or not (moments := [(part, *_shown_moment(part, axis)) for part in tally.parts]):
                continue
            shown, true = fsum(value for _, value, _ in moments), tally.bare.moment(axis)
            room = figure.slack + sum(step for _, _, step in moments) / 2
            centre = getattr(tally.bare, axis)
            loose = centre_leeway(figure._replace(step=0, own_step=0), tally.items, axis, 0.0) * abs(tally.bare.weight)
            stated = tally.line.figures.get(axis) if axis not in tally.line.derived else None
            from_centre = stated and abs(stated.value * tally.shown - figure.value) <= figure.slack
            if (
                abs(figure.value - shown) <= room
                or abs(figure.value - true) <= room + loose * (not shown or bool(self.rows.faulty))
                or (from_centre and stated and centre is not None and abs(stated.value - centre) <= stated.slack)
            ):
                continue
            if (times := _multiple(tally)) != 1 and abs(figure.value * times - shown) <= room * times:
                return [self._not_multiplied(tally, axis, times)]
            miss = figure.value - shown
            shortfall = self._by_formula(tally, f"{axis}_moment") or by_arithmetic(
                miss, [entry[:2] for entry in moments], room
            )
            change = effect(replace(tally.bare, **{axis: figure.value / (tally.shown or 1.0)}), tally.bare)  # type: ignore[arg-type]
            values = {"stated": figure.value, "meant": shown or true, "why": _why(shortfall), "effect": change}
            found.append(
                (
                    figure.at,
                    _why(shortfall),
                    error("checks.total_mismatch__moment", tally.line.cell(f"{axis}_moment"), **values),
                )
            )
        # The same rows missing from both moments are one slip.
        return list(
            {
                why or at: finding for at, why, finding in sorted(found, key=lambda entry: entry[0], reverse=True)
            }.values()
        )[::-1]

    def _not_multiplied(self, tally: Tally, axis: str, times: float) -> Finding:
        """A moment that is not doubled with its weight. It is an error only if a centre is worked out from it."""
        assert tally.line
        centres = [figure for own, figure, _ in tally.centres if own == axis]
        centres += [tally.line.figures[axis]] if axis in tally.line.figures and axis not in tally.line.derived else []
        true = getattr(tally.bare, axis) or 0.0
        is_used = any(abs(figure.value * times - true) <= times * figure.slack < abs(true) / 4 for figure in centres)
        values = {"times": times, "axis": say(f"layout.{axis}"), "wrong": true / times, "meant": true}
        return (error if is_used else warning)(
            "checks.moment_mismatch__multiple", tally.line.cell(f"{axis}_moment"), **values
        )

    def _centres(self, tally: Tally, sure: bool = True) -> list[Finding]:
        # A KG that is corrected for free surfaces is rightly above the items' own.
        stated = [entry for entry in tally.centres if not mentions(entry[2].name, "row.corrected")]
        if tally.line:
            stated += [
                (axis, tally.line.figures[axis], tally.line)
                for axis in AXES
                if axis in tally.line.figures and axis not in tally.line.derived
            ]
        wrong = [(axis, figure, line) for axis, figure, line in stated if not self._is_explained(tally, axis, figure)]
        diluted = [entry for entry in wrong if dilutes(tally, entry[0], entry[1])]
        found = [self._wrong_centre(tally, *entry, sure) for entry in wrong if entry not in diluted]
        return found + ([self._dilution(tally, diluted)] if diluted else [])

    def _is_explained(self, tally: Tally, axis: str, figure: Figure) -> bool:
        centre = getattr(tally.mass, axis)
        if centre is None:
            return True
        room = centre_leeway(figure, tally.items, axis, centre)
        if abs(figure.value - centre) <= room:
            return True
        if dilutes(tally, axis, figure):
            return False
        if tally.has_margin:
            before = shown_centre(Tally(None, 0, 0, tally.parts), axis) if tally.line or tally.margin else None
            shift = centre - (getattr(tally.bare, axis) or 0.0)
            candidates = [getattr(tally.bare, axis), *(() if before is None else (before, before + shift))]
            return any(abs(figure.value - value) <= room for value in candidates) or not self.rows.faulty.isdisjoint(
                tally.items
            )
        unplaced = [line for line in tally.items if line.weight and line.value(axis) is None]
        if unplaced and tally.shown and abs(figure.value - tally.bare.moment(axis) / tally.shown) <= room:
            self.diluting.update(unplaced)
            return True
        moment, step = _shown_moment(tally, axis)
        follows = bool(step and tally.shown) and abs(figure.value - moment / tally.shown) <= room + step / abs(
            tally.shown
        )
        return follows or not (self.rows.faulty.isdisjoint(tally.items) or _unweighted(tally, axis, figure))

    def _dilution(self, tally: Tally, diluted: list[tuple[str, Figure, Line]]) -> Finding:
        diluted = sorted(diluted, key=lambda entry: entry[0] != "vcg")
        details = [
            say(
                "checks.centre_detail",
                axis=say(f"layout.{axis}"),
                cell=line.page.address(*figure.at).rpartition("!")[2],
                stated=figure.value,
                meant=getattr(tally.bare, axis),
            )
            for axis, figure, line in diluted
        ]
        axis, figure, line = diluted[0]
        unsafe = " " + say("checks.unsafe") if axis == "vcg" else ""
        values = {"bare": tally.bare.weight, "weight": tally.shown, "details": "; ".join(details), "unsafe": unsafe}
        values["unsafe"] = Effect(unsafe, abs(tally.shown - tally.bare.weight))
        return error("checks.margin_dilutes_centre", line.page.address(*figure.at), **values)

    def _wrong_centre(self, tally: Tally, axis: str, figure: Figure, line: Line, sure: bool) -> Finding:
        centre = getattr(tally.mass, axis)
        arms, why = _arms(tally, axis), _unweighted(tally, axis, figure)
        values = {"axis": say(f"layout.{axis}"), "stated": figure.value, "meant": centre, "miss": figure.value - centre}
        # Outside the span of the arms, it is measured from somewhere else or in another unit; and a margin may move it.
        is_comparable = (
            min(arms) <= figure.value <= max(arms) and not tally.has_margin and len(arms) == len(tally.items)
        )
        is_own = (
            line is tally.line or self._is_quotient(figure, line) or (line.table is not None and len(line.figures) < 4)
        )
        remark = error if why or (sure and is_comparable and is_own) else warning
        return remark("checks.centre_mismatch", line.page.address(*figure.at), why=why, **values)
