"""On Workings, every method worked out from what Ship holds now, with its formula, its source and what uses it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from lightship.basics.spelling import excerpt
from lightship.language import say, unit_text
from lightship.methods.binding import STAND_INS, Binding, Use
from lightship.methods.catalogue import CATALOGUE, Method, describe, variable
from lightship.methods.excel_syntax import number_text, to_excel
from lightship.methods.expression import Number, Quantity, Symbol, walk
from lightship.methods.ship_types import BY_TYPE
from lightship.methods.spanish_names import local_name
from lightship.methods.variables import VARIABLES
from lightship.ship.model import Entry
from lightship.workbook.writing import looks
from lightship.workbook.writing.page import OwnPage
from lightship.workbook.writing.terms import BLANK, NO_VALUE, Wiring, reference
from lightship.xlsx.addresses import Area
from lightship.xlsx.cells import Formula
from lightship.xlsx.tokens import quoted

_VALUE, _USERS = 2, 3  # columns


def has_own_inputs(use: Use) -> bool:
    return any(binding.origin == "given" for binding in use.bindings) or any(map(has_own_inputs, use.nested()))


def source_of(method: Method) -> str:
    return say("sheets.source_and_evidence", source=method.source, evidence=method.evidence_text)


class MethodSheet:
    """A method has one row. A cell that gives it inputs of its own, or takes a mean, has a block as well."""

    def __init__(self, page: OwnPage, wiring: Wiring):
        self._page, self._wiring = page, wiring
        self.rows: dict[str, int] = {}  # of the methods whose inputs Ship lists
        self._blocks: dict[Use | tuple[Use, ...], int] = {}
        self._cells: dict[Use | None, dict[str, str]] = {}  # each block's inputs
        self._users: dict[int, list[str]] = defaultdict(list)
        self._written: list[int] = []
        entries = [entry for entry in wiring.ship.entries if entry.uses]
        used = {method.name: method for entry in entries for use in entry.uses for method in use.methods()}
        listed = [method for method in (used | CATALOGUE).values() if not self.unlisted_inputs(method)]
        page.section(say("sheets.methods"))
        page.paragraph(f"{say('sheets.methods_note')} {say('methods.evidence_key')}", looks.ASIDE)
        self._top = self._headings()
        self.rows = {method.name: row for row, method in enumerate(listed, page.row)}
        for method in listed:
            self._write_method(method)
        for entry in entries:
            wiring.origins[entry] = page.place(self._row_of(entry), _VALUE)

    def value(self, method: Method) -> str | None:
        return self._page.sheet.reference(self.rows[method.name], _VALUE) if method.name in self.rows else None

    def input(self, name: str) -> str | None:
        """A formula for an input's value, by the order of `Binder`. None if nothing can give it."""
        return self._wiring.symbol(name) or self.fallback(name)

    def fallback(self, name: str) -> str | None:
        """What an input is while Ship gives it no value."""
        if name in CATALOGUE:
            return self.value(CATALOGUE[name])
        if name in BY_TYPE:
            return self._wiring.types[name]
        if name in STAND_INS:
            return next(
                (self._wiring.symbol(own) for own in STAND_INS[name] if self._wiring.ship.has(f"{own}_lcg")), None
            )
        default = VARIABLES[name].default if name in VARIABLES else None
        return None if default is None else number_text(default)

    def unlisted_inputs(self, method: Method) -> list[str]:
        """Those that only a new row on Ship could give."""
        found: list[str] = []
        for name in (name for name in method.inputs if not self._wiring.symbol(name)):
            found += self.unlisted_inputs(CATALOGUE[name]) if name in CATALOGUE else [name] * (not self.fallback(name))
        return list(dict.fromkeys(found))

    def empty_inputs(self, method: Method, use: Use | None = None) -> Iterator[str]:
        """For each input, a formula that gives its name while it has no value."""
        given = {binding.name for binding in use.bindings if binding.origin == "given"} if use is not None else ()
        for name in method.inputs:
            cell = self._cells[use][name] if use in self._cells else self.input(name)
            if cell and name not in given and not cell[0].isdigit():
                is_estimated = name in CATALOGUE and not self.unlisted_inputs(CATALOGUE[name])
                inner = "&".join(self.empty_inputs(CATALOGUE[name])) if is_estimated else ""
                yield f"IF(ISNUMBER({cell}),{BLANK},{inner or quoted(' ' + local_name(name))})"

    def estimate(self, method: Method, cells: Mapping[str, str | None]) -> str:
        """The method's formula on those cells, or a dash while one of them has no usable value."""
        own = {name: cells.get(name) or self.input(name) or NO_VALUE for name in method.inputs}
        if NO_VALUE in own.values():
            return NO_VALUE
        formula = f"IFERROR({to_excel(method.expression, lambda symbol: own[to_excel(symbol)])},{NO_VALUE})"
        varying = {name: cell for name, cell in own.items() if not cell[0].isdigit()}
        tests = [f"COUNT({','.join(varying.values())})={len(varying)}"] if varying else []
        tests += [f"{cell}>=0" for name, cell in varying.items() if name in CATALOGUE and not CATALOGUE[name].signed]
        return f"IF(AND({','.join(tests)}),{formula},{NO_VALUE})" if tests else formula

    def is_out_of_range(self, method: Method, use: Use | None = None) -> str:
        """A formula; empty if the method has no range."""
        tests, types, own = [], self._wiring.types, self._cells.get(use, {})
        for limit in method.limits:
            names = [node.name for node in walk(limit.quantity) if isinstance(node, Symbol)]
            find = {name: self.input if name in method.accepted_inputs else self._wiring.symbol for name in names}
            cells = {name: own.get(name) or find[name](name) or "" for name in names}
            if all(cells.values()):
                value = to_excel(limit.quantity, lambda symbol, cells=cells: cells[to_excel(symbol)])  # type: ignore[misc]
                bounds = [None if bound is None else number_text(bound) for bound in (limit.low, limit.high)]
                bounds = [types["low"], types["high"]] if limit.by_type else bounds
                tests += [f"1*{value}{sign}{bound}" for sign, bound in zip("<>", bounds, strict=True) if bound]
        return f"IFERROR(OR({','.join(tests)}),FALSE)" if tests else ""

    def add_user(self, row: int, name: str) -> None:
        """`name` is a formula for what uses the result in that row, and gives an empty text while nothing does."""
        self._users[row].append(name)

    def finish(self) -> None:
        page = self._page
        for row in self._written:
            names = '&" "&'.join(dict.fromkeys(self._users[row]))
            page.sheet.put(row, _USERS, Formula(f"TRIM({names or BLANK})"), looks.SMALL_PRINT)
        first, area = self._top + 1, Area(self._top + 1, 1, page.row, len(page.widths))
        page.highlights.append((area, f'AND($C{first}="",$B{first}<>"")', looks.UNUSED))

    def _headings(self) -> int:
        texts = [say(f"sheets.{word}") for word in ("method", "value", "used_by", "formula_and_source")]
        return self._page.spanning(texts, 3, looks.HEADING, looks.NUMBER_HEADING, *[looks.COLUMN_TITLE] * 2)

    def _result_line(self, title: str, formula: str, about: str) -> int:
        contents = [title, Formula(formula, named=True), None, about]
        row = self._page.spanning(contents, 3, looks.LABEL, looks.FIGURE, looks.SMALL_PRINT, looks.SMALL_PRINT)  # type: ignore[arg-type]
        self._written.append(row)
        return row

    def _about(self, method: Method) -> str:
        limits = method.range_text()
        source = [source_of(method), say("sheets.range", range=limits) if limits else "", method.remark]
        return f"{local_name(method.name)} = {method.local_formula}\n{' '.join(filter(None, source))}"

    def _write_method(self, method: Method) -> None:
        row = self._result_line(_titled(method), self.estimate(method, {}), self._about(method))
        for name in method.inputs:
            self._feeds(name, row, local_name(method.name))

    def _feeds(self, name: str, row: int, user: str) -> None:
        """Note that the result in `row` uses the method `name`, unless Ship gives its value."""
        listed = self._wiring.listed.get(name.lower())
        if name in self.rows and (listed or not self._wiring.symbol(name)):
            unused = [f'C{row}=""']
            unused += [f'TRIM({reference(self._wiring.inputs.place(listed["value"]))})<>""'] if listed else []
            self.add_user(self.rows[name], f"IFERROR(IF(OR({','.join(unused)}),{BLANK},{quoted(user)}),{BLANK})")

    def _row_of(self, entry: Entry) -> int:
        if len(entry.uses) == 1:
            return self._result(entry.uses[0])
        if entry.uses not in self._blocks:
            rows = [self._result(use) for use in entry.uses]
            cells = ",".join(f"B{row}" for row in rows)
            self._page.row += 1
            formula = f"IF(AND(COUNT({cells})={len(rows)},{_is_usable(entry, cells)}),AVERAGE({cells}),{NO_VALUE})"
            self._blocks[entry.uses] = mean = self._result_line(say("sheets.mean"), formula, excerpt(entry.text, 300))
            for row in rows:
                self.add_user(row, f"C{mean}")
        return self._blocks[entry.uses]

    def _result(self, use: Use) -> int:
        if not has_own_inputs(use):
            return self.rows[use.method.name]
        if use not in self._blocks:
            nested = [self._result(own) for own in use.nested() if has_own_inputs(own) or self._is_typed(use, own)]
            self._page.row += 1
            row = self._page.row
            cells = self._cells[use] = {own.name: f"B{row + n}" for n, own in enumerate(use.bindings, 1)}
            title = say("sheets.with_own_inputs", method=_titled(use.method))
            self._blocks[use] = self._result_line(title, self.estimate(use.method, cells), self._about(use.method))
            for binding in use.bindings:
                self._write_input(binding, row, use.method)
            self._cells[use] = {name: self._page.sheet.prefix + cell for name, cell in cells.items()}
            for own in nested:
                self.add_user(own, f"C{row}")
        return self._blocks[use]

    @staticmethod
    def _is_typed(use: Use, nested: Use) -> bool:
        return any(nested in walk(binding.value) for binding in use.bindings if binding.origin == "given")

    def _write_input(self, binding: Binding, row: int, method: Method) -> None:
        name, known, source = binding.name, variable(binding.name), binding.value
        if binding.origin == "given":
            formula = to_excel(source, self._leaf)
        elif isinstance(source, Use) and has_own_inputs(source):
            formula, listed = self._leaf(source), self._wiring.listed.get(name.lower())
            if listed:
                typed = reference(self._wiring.inputs.place(listed["value"]))
                formula = f'IF(TRIM({typed})="",{formula},{self._wiring.symbol(name)})'
        else:
            formula = self.input(name) or NO_VALUE
            self._feeds(name, row, local_name(method.name))
        is_fixed = binding.origin == "given" and isinstance(source, Number)
        value = float(source.value) if is_fixed else Formula(f"IFERROR({formula},{NO_VALUE})", named=True)  # type: ignore[attr-defined]
        origin = f" ({say('methods.origin_given')})" if binding.origin == "given" else ""
        contents = [local_name(name), value, unit_text(known.unit) if known else "-", describe(name) + origin]
        self._page.line(contents, looks.FAINT, looks.ANY_NUMBER, looks.FAINT)

    def _leaf(self, node: Quantity) -> str:
        if isinstance(node, Use):
            return f"B{self._result(node)}"
        return self._wiring.symbol(to_excel(node)) or to_excel(node)


def _titled(method: Method) -> str:
    return f"{method.title} ({unit_text(method.unit)})"


def _is_usable(entry: Entry, cells: str) -> str:
    return "TRUE" if entry.uses[0].method.signed else f"MIN({cells})>=0"
