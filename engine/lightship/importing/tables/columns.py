"""Deciding what each column of a table holds: by the user's word, by its heading, and by arithmetic."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise, permutations, product
from statistics import median

from lightship.basics.findings import Finding, warning
from lightship.core.mass import AXES
from lightship.importing.tables.figures import spelled, voted_mark
from lightship.importing.tables.headings import LENGTHS, MOMENTS, Heading, is_unit
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.options import SECOND_COLUMNS, Options
from lightship.importing.tables.products import Numbers, agreement, multiplies, products, sums_up
from lightship.importing.tables.units import LENGTH_UNITS, MASS_UNITS, UNKNOWN, unit_called, unit_in
from lightship.vocabulary import is_just, mentions, plain
from lightship.vocabulary.labels import Standing, is_lightship, label_of, standing_of, unbracketed
from lightship.xlsx.addresses import column_letters

SAMPLE_ROWS = 200
_CENTRE_ROUNDING = 0.006  # m


@dataclass
class Columns:
    of: dict[str, int] = field(default_factory=dict)  # by role
    units: dict[str, str] = field(default_factory=dict)
    # A second column with the figures that the first lacks: weights under subtotals, or arms aft of midships.
    spills: dict[str, int] = field(default_factory=dict)
    told: set[str] = field(default_factory=set)  # roles whose unit the user gave
    guessed: list[str] = field(default_factory=list)  # roles that no word gave
    contested: bool = False  # two columns could be the same centre
    has_two_weights: bool = False  # a second column could be the weight
    unread: list[int] = field(default_factory=list)  # columns of figures that have no role
    findings: list[Finding] = field(default_factory=list)

    def as_option(self, *roles: str) -> str:
        return ",".join(f"{role}={column_letters(self.of[role])}" for role in roles if role in self.of)


def choose_columns(layout: Layout, options: Options, spacing: float | None) -> Columns | None:
    """None if the table has no weights. `spacing` is that of the frames, if the file gives it."""
    return _Chooser(layout, options).choose(spacing)


class _Chooser:
    def __init__(self, layout: Layout, options: Options):
        self.layout, self.page, self.result = layout, layout.page, Columns()
        self.of, self.rows = self.result.of, layout.rows[:SAMPLE_ROWS]
        told = options.columns_of(layout)
        places = {entry.column for entry in told.values()} - {None}
        self.mapped = told if not places or places & set(layout.headings) else {}
        for role, entry in self.mapped.items():
            if entry.column:
                (self.result.spills if role in SECOND_COLUMNS else self.of)[SECOND_COLUMNS.get(role, role)] = (
                    entry.column
                )
                layout.headings.setdefault(entry.column, Heading())
        self.numbers: dict[int, Numbers] = {}
        self.texts: dict[int, list[str]] = {}
        for column in layout.headings:
            cells = {row: cell for row in self.rows if (cell := spelled(self.page.value(row, column)))}
            texts = [text for row in self.rows if plain(text := self.page.text(row, column))]
            mark = options.decimal or voted_mark(cells.values()) or self.page.decimal_mark or "."
            if cells and (len(cells) >= len(texts) or layout.headings[column].role in ("weight", *AXES)):
                self.numbers[column] = {row: cell.value(mark) for row, cell in cells.items()}
            elif texts:
                self.texts[column] = texts

    def choose(self, spacing: float | None) -> Columns | None:
        self._find_moments_among_arms()
        self._pair_sides()
        for role in (*LENGTHS, "unit_weight"):
            self._by_heading(role)
        self._choose_quantity()
        self._choose_weight()
        if "weight" not in self.of and "unit_weight" not in self.of:
            return None
        if "weight" not in self.of and self._is_for_each_metre():
            return None
        self._choose_moments()
        self._guess_arms()
        self.result.spills = {role: column for role, column in self.result.spills.items() if role in self.of}
        self._choose_texts()
        for role, column in self.of.items():
            mapped = self.mapped.get(role)
            self.result.units[role] = (mapped and mapped.unit) or self.layout.headings[column].unit
        self.result.told = {role for role, entry in self.mapped.items() if entry.unit}
        self._take_units_from_moments()
        self._place_by_frames(spacing)
        used = {*self.of.values(), *self.result.spills.values()}
        self.result.unread = [n for n in self.numbers if n not in used and not self._is_count(n)]
        if self.result.guessed:
            shown = self.result.as_option("name", "weight", *AXES)
            self._doubt("columns", self.of[self.result.guessed[0]], option=shown)
        return self.result

    def _is_for_each_metre(self) -> bool:
        """A rate with nothing to multiply it by, as in a midship section's table."""
        rate, by = (self.layout.headings.get(self.of.get(role, 0), Heading()) for role in ("unit_weight", "qty"))
        words = plain(rate.text)
        return "/ m" in words and (not by.text or (by.role == "area" and "m2" not in words))

    def _take_units_from_moments(self) -> None:
        """A moment in lb·ft tells the unit of a weight or an arm that has none, if it is their plain product."""
        units = self.result.units
        for axis in [axis for axis in AXES if "*" in units.get(f"{axis}_moment", "")]:
            roles = ("weight", axis, f"{axis}_moment")
            weights, arms, moments = (self.numbers.get(self.of.get(role, 0), {}) for role in roles)
            if agreement(weights, arms, moments)[2] != 1:
                continue
            for role, unit in zip(roles, units[roles[2]].split("*"), strict=False):
                if units.get(role) == "" and unit not in ("t", "ton", "m"):
                    units[role] = unit

    def _place_by_frames(self, spacing: float | None) -> None:
        headings, units = self.layout.headings, self.result.units
        frames = [n for n in self._free("station", "") if mentions(headings[n].text, "heading.frame")]
        if frames and self._open("lcg") and self.of.keys().isdisjoint(("lcg_moment", "aft", "fwd")):
            self.of["lcg"], units["lcg"] = frames[0], "frame"
        for role in [role for role, unit in units.items() if unit == "frame" and not spacing]:
            column = self.of.pop(role)
            if "lcg" not in self.of:
                cell = self.page.address(self.layout.heading_row, column)
                self.result.findings.append(warning("importing.missing_length__frames", cell))

    def _doubt(self, wording: str, column: int, **values: object) -> None:
        cell = self.page.address(max(self.layout.heading_row, self.layout.top), column)
        self.result.findings.append(warning(f"importing.ambiguous_reading__{wording}", cell, **values))

    def _free(self, *roles: str) -> list[int]:
        """Columns of figures with such a heading that have no role yet, the surest first."""
        found = [n for n in self.layout.having(*roles) if n in self.numbers and n not in self.of.values()]
        return sorted(found, key=lambda n: not self.layout.headings[n].sure)

    def _open(self, role: str) -> bool:
        return role not in self.of and role not in self.mapped

    def _set(self, role: str, column: int, guessed: bool = False) -> None:
        if self._open(role):
            self.of[role] = column
            self.result.guessed += [role] * guessed

    def _find_moments_among_arms(self) -> None:
        """A column that is the weight times another arm is a moment, whatever its heading seems to say."""
        numbers, headings = self.numbers, self.layout.headings
        weights = [numbers[n] for n in self._free("weight") if set(numbers[n].values()) != {1.0}]
        for arm, other in permutations(self._free(*AXES, "arm"), 2):
            if any(multiplies(weight, numbers[arm], numbers[other], fewest=3) for weight in weights):
                headings[other] = Heading(headings[other].text, "moment")

    def _pair_sides(self) -> None:
        """Distances from midships may be in two columns, one for aft and one for forward."""
        headings = self.layout.headings
        aft, forward = (
            [n for n in self._free("lcg") if mentions(headings[n].text, f"heading.{side}")] for side in ("aft", "fwd")
        )
        if self._open("lcg") and aft and forward and aft[0] != forward[0] and self._interleave(aft[0], forward[0]):
            self._set("lcg", forward[0])
            self.result.spills["lcg"] = aft[0]
            for column in self._free("lcg_moment", "moment"):
                if mentions(headings[column].text, "heading.aft", "heading.fwd"):
                    del self.numbers[column]
            del self.numbers[aft[0]]

    def _interleave(self, first: int, second: int) -> bool:
        rows = [{row for row, value in self.numbers[column].items() if value} for column in (first, second)]
        return len(rows[0] & rows[1]) <= (min(map(len, rows)) > 2)

    def _by_heading(self, role: str) -> None:
        if not self._open(role):
            return
        found = sorted(self._free(role), key=lambda n: self.layout.headings[n].unit == "frame")
        if len(found) > 1 and role in AXES:
            found = [n for n in found if self._gives_a_moment(n)] or found
        if found:
            self._set(role, found[0])
        elif role in AXES and (empty := [n for n in self.layout.having(role) if n not in self.texts]):
            self._set(role, empty[0])
        if (
            role in AXES
            and len(found) > 1
            and self.layout.headings[found[1]].sure
            and not self._is_converted(*found[:2])
        ):
            self.result.contested = True
            other = f"{role}={column_letters(found[1])}"
            self._doubt("twice", found[0], used=column_letters(found[0]), name=role.upper(), option=other)

    def _gives_a_moment(self, arm: int) -> bool:
        pairs = product(self._free("weight"), self._free(*MOMENTS, "moment"))
        return any(
            multiplies(self.numbers[weight], self.numbers[arm], self.numbers[moment]) for weight, moment in pairs
        )

    def _is_converted(self, first: int, second: int) -> bool:
        """Whether one column is the other in frames, or is worked out from it."""
        pairs = [pair for row in self.rows[:5] for pair in permutations(((row, first), (row, second)))]
        return self.layout.headings[second].unit == "frame" or any(self.page.refers(*pair) for pair in pairs)

    def _is_count(self, column: int) -> bool:
        """Whether the column merely numbers the rows."""
        values = list(self.numbers[column].values())
        return len(values) > 1 and sum(b - a == 1 for a, b in pairwise(values)) >= 0.7 * (len(values) - 1)

    def _choose_quantity(self) -> None:
        if "weight" in self.mapped and "unit_weight" not in self.of:
            return
        weights, each = self._free("weight"), self.of.get("unit_weight")
        for column in self._free("qty", "area", ""):
            for unit in [each] if each else weights:
                for whole in weights:
                    factors = self.numbers[column], self.numbers.get(unit, {})
                    if whole != unit and multiplies(*factors, self.numbers[whole], fewest=1):
                        self._set("qty", column)
                        self._set("unit_weight", unit)
                        self._set("weight", whole)
                        return
        counts = [n for n in self._free("qty") if self.layout.headings[n].sure or (each and not self._is_count(n))]
        for column in (counts or (self._free("area") if each else []))[:1]:
            self._set("qty", column)

    def _choose_weight(self) -> None:
        if not self._open("weight"):
            return
        found = self._free("weight")
        if not found:
            if "unit_weight" in self.of or not any(self.layout.headings[n].sure for n in self.layout.having("weight")):
                self._guess_weight()
            return
        headings = self.layout.headings
        moments = self._free(*MOMENTS, "moment")
        centres = [self.of[axis] for axis in AXES if axis in self.of]
        arms = [self.numbers[self.of[axis]] for axis in AXES if self.of.get(axis) in self.numbers]

        def merit(column: int) -> tuple[int, ...]:
            used = sum(multiplies(self.numbers[column], arm, self.numbers[m]) for arm in arms for m in moments)
            used += self._gives_the_centre(column)
            used += any(
                self.page.refers((row, n), (self.rows[0], column)) for row in self.layout.rows[1:][-4:] for n in centres
            )
            text = headings[column].text
            full = len(self.numbers[column]) >= 0.6 * max(len(self.numbers[n]) for n in found)
            is_margin = label_of(unbracketed(text)) == "margin" and sum(self.numbers[column].values()) < heaviest / 2
            ours = standing_of(text) >= Standing.UNSAID and not is_margin
            # Of two weights in a row, the one that is worked out from the other is the result.
            from_other = any(self.page.refers((row, column), (row, n)) for row in self.rows[:5] for n in found)
            whole = from_other or mentions(text, "row.total", "row.with", "standing.final", "standing.own")
            in_tonnes = MASS_UNITS.get(headings[column].unit) == 1
            return used, full, ours, whole, headings[column].sure, in_tonnes, standing_of(text) == Standing.FINAL

        heaviest = max(sum(self.numbers[column].values()) for column in found)
        best = max(found, key=merit)
        self._set("weight", best)
        for twin in [n for n in found if n != best and headings[n].unit == headings[best].unit][:1]:
            if self._interleave(best, twin):
                self.result.spills["weight"] = twin
                return
        ones = dict.fromkeys(self.rows, 1.0)
        whole = sum(self.numbers[best].values())
        rivals = [n for n in found if n != best and merit(n)[:5] == merit(best)[:5]]
        rivals = [n for n in rivals if abs(sum(self.numbers[n].values()) - whole) > 1e-4 * abs(whole)]
        for rival in [n for n in rivals if not multiplies(self.numbers[n], ones, self.numbers[best], fewest=1)][:1]:
            self.result.has_two_weights = True
            other = f"weight={column_letters(rival)}"
            self._doubt("twice", best, used=column_letters(best), name=headings[best].text, option=other)

    def _gives_the_centre(self, column: int) -> bool:
        """Whether the last row's centres are those of the rows above it, weighted by this column."""
        *rows, last = self.numbers[column]
        weights, arms = self.numbers[column], [self.numbers.get(self.of.get(axis, 0), {}) for axis in ("lcg", "vcg")]
        whole = sum(weights[row] for row in rows)
        return bool(whole) and all(
            last in arm
            and abs(sum(weights[row] * arm.get(row, 0.0) for row in rows) / whole - arm[last]) <= _CENTRE_ROUNDING
            for arm in arms
        )

    def _guess_weight(self) -> None:
        """The weight is the factor that the moments share, or else the column that is added up."""
        headings = self.layout.headings
        unknown = [n for n in self._free("") if not self._is_count(n)]
        if "unit_weight" in self.of:
            each, qty = (self.numbers.get(self.of.get(role, 0), {}) for role in ("unit_weight", "qty"))
            for column in [n for n in unknown if multiplies(each, qty, self.numbers[n], fewest=1)][:1]:
                self._set("weight", column)
            return
        if any(len(headings[n].text) > 1 for n in self._free("area")):
            return  # the levers and moments are those of a section
        triples = products(self.numbers)
        # What is multiplied to give a cost is a quantity.
        priced = {factor for triple in triples if headings[triple[2]].role == "ignored" for factor in triple[:2]}
        unknown = [n for n in unknown if n not in priced and not unit_in(headings[n].text, LENGTH_UNITS)]
        shared = Counter(factor for triple in triples for factor in triple[:2] if factor in unknown)
        headed = "lcg" in self.of and "vcg" in self.of
        candidates = [n for n in unknown if shared[n] or sums_up(self.numbers[n]) or headed]
        if candidates:
            self._set("weight", max(candidates, key=lambda n: (shared[n], sums_up(self.numbers[n]), -n)), guessed=True)

    def _weights(self) -> list[Numbers]:
        """The weights, and what they come to with the quantities."""
        own = self.numbers.get(self.of.get("weight") or self.of["unit_weight"], {})
        qty = self.numbers.get(self.of.get("qty", 0))
        return [own, {row: value * qty.get(row, 1.0) for row, value in own.items()}] if qty else [own]

    def _fit(self, arm: int, moment: int) -> float:
        found = (agreement(weights, self.numbers.get(arm, {}), self.numbers[moment]) for weights in self._weights())
        return max(agreeing / rows if rows else 0.0 for agreeing, rows, _ in found)

    def _choose_moments(self) -> None:
        """A heading stands unless hardly any row bears it out, and most rows bear out another."""
        headings, undecided = self.layout.headings, []
        for moment in self._free(*MOMENTS, "moment", ""):
            named = headings[moment].role.removesuffix("_moment")
            fits = {axis: self._fit(self.of[axis], moment) for axis in AXES if axis in self.of}
            proved = [axis for axis in sorted(fits, key=lambda axis: -fits[axis]) if fits[axis] > 0.5]
            proved = [axis for axis in proved if self._open(f"{axis}_moment")]
            if proved and (not fits.get(named) or fits[proved[0]] > 4 * fits[named]):
                self._set(f"{proved[0]}_moment", moment)
            elif fits.get(named) and self._open(f"{named}_moment"):
                self._set(f"{named}_moment", moment)
            elif named and not (fits and is_unit(headings[moment].text)):
                undecided.append((named, moment))
        for named, moment in undecided:
            beside = next((axis for axis in AXES if self.of.get(axis) == moment - 1), None)
            if axis := named if named in AXES else beside:
                self._set(f"{axis}_moment", moment)

    def _guess_arms(self) -> None:
        """An arm with no known heading is found from its moment. Of two, the longer is along the ship."""
        for axis in AXES:
            moment = self.of.get(f"{axis}_moment")
            for arm in self._free("arm", "", *AXES) if moment in self.numbers else ():
                if moment and self._fit(arm, moment) > 0.5:
                    self._set(axis, arm)
        pairs = {
            arm: moment
            for arm in self._free("arm", "")
            for moment in self._free("moment", "")
            if arm != moment and self._fit(arm, moment) > 0.6 and set(self.numbers[arm].values()) != {1.0}
        }
        unknown = [n for n in self._free("arm", "") if n not in pairs.values() and not self._is_count(n)]
        nameless = not self.layout.having(*AXES, "qty", "area", "unit_weight") and len(unknown) in (2, 3)
        arms = list(pairs) or self._free("arm") or (unknown if nameless and self._is_unworded() else [])
        arms = [n for n in arms if not _numbers_the_rows(list(self.numbers[n].values()))]
        arms.sort(key=lambda n: -median(map(abs, self.numbers[n].values())))
        for axis, arm in zip([axis for axis in ("lcg", "vcg", "tcg") if self._open(axis)], arms, strict=False):
            self._set(axis, arm, guessed=True)
            if arm in pairs:
                self._set(f"{axis}_moment", pairs[arm])
        for column in self._free("") if "lcg" in self.of else ():
            if is_just(self.layout.headings[column].text, "heading.base"):
                self._set("vcg", column, guessed=True)
        across = self.numbers.get(self.of.get("tcg", 0))
        if across and self._open("vcg") and "tcg" not in self.mapped and min(across.values()) > 0:
            # Drawn in profile, the height is often called y.
            self._set("vcg", self.of.pop("tcg"), guessed=True)
            if "tcg_moment" in self.of:
                self._set("vcg_moment", self.of.pop("tcg_moment"))

    def _is_unworded(self) -> bool:
        return "weight" in self.result.guessed or ("weight" in self.mapped and not self.layout.having("weight"))

    def _holds_units(self, texts: list[str]) -> bool:
        """Where the weight's heading has its unit, a column of mixed units is that of the quantities."""
        units = [unit_called(text) for text in texts]
        stated = self.layout.headings[self.of.get("weight") or self.of["unit_weight"]].unit
        most = 2 * sum(unit in MASS_UNITS or unit == UNKNOWN for unit in units) >= len(units)
        return all(unit in MASS_UNITS for unit in units) or (most and not stated)

    def _choose_texts(self) -> None:
        headings = self.layout.headings
        free = {n: texts for n, texts in self.texts.items() if n not in self.of.values()}
        for column, texts in free.items():
            if self._holds_units(texts):
                self._set("unit", column)
            elif headings[column].role == "note":
                self._set("note", column)
        free = {n: texts for n, texts in free.items() if n not in self.of.values()}
        weighed = self._weights()[0]

        def merit(column: int) -> tuple[bool, bool, bool, bool, int]:
            names = [self.page.shown_text(row, column) for row in weighed]
            worded = [name for name in names if sum(map(str.isalpha, name)) > 2 and not is_just(name, "row.total")]
            is_condition = any(map(is_lightship, worded)) and len(set(names)) > len(names) / 2
            role = headings[column].role
            return is_condition, len(worded) >= 0.4 * len(names), role == "name", role != "group", len(set(worded))

        if free:
            self._set("name", max(free, key=merit))
        for column in free:
            left_of_name = column < self.of.get("name", 0) and headings[column].role in ("", "name", "station")
            filled = [self.page.shown_text(row, column) for row in weighed]
            repeats = len(set(filled)) < len(filled) and any(sum(map(str.isalpha, text)) > 2 for text in filled)
            if column != self.of.get("name") and (headings[column].role == "group" or (left_of_name and repeats)):
                self._set("group", column)


def _numbers_the_rows(values: list[float]) -> bool:
    return values == list(range(1, len(values) + 1))
