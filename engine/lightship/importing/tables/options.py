"""What the user says about a file, to settle what cannot be told from it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from lightship.basics.findings import InputError, error
from lightship.basics.numerals import readings, typed_number
from lightship.basics.spelling import excerpt, suggestion
from lightship.importing.tables.answers import Adjustment, Datum, Mapped, Marked, Place, RowKind
from lightship.importing.tables.headings import LENGTHS, MOMENTS, WEIGHTS, read_heading, units_of
from lightship.importing.tables.layouts import Layout
from lightship.importing.tables.particulars import Given
from lightship.importing.tables.units import moment_unit, unit_called
from lightship.methods.catalogue import CATALOGUE, known_as, variable
from lightship.methods.ship_types import find_ship_type
from lightship.methods.variables import VARIABLES
from lightship.methods.working import invalid_value, unknown_ship_type
from lightship.xlsx.addresses import LAST_COLUMN, Area, column_number

MAPPABLE = ("name", "group", *WEIGHTS, "qty", *LENGTHS, *MOMENTS)
SECOND_COLUMNS = {"other_weight": "weight", "lcg_aft": "lcg"}  # each has the figures that the first column lacks
DECIMAL_MARKS = {"point": ".", "comma": ",", "punto": ".", "coma": ",", ".": ".", ",": ","}
_LARGEST_CHANGE = 1e6
_CELLS = r"\$?[A-Za-z]{1,3}\$?[1-9]\d{0,6}(?::\$?[A-Za-z]{1,3}\$?[1-9]\d{0,6})?"


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    area: Area | None = None
    tables: tuple[int | Place, ...] = ()  # those that count, by number or by their cells
    columns: Mapping[str, Mapped] = field(default_factory=dict)  # of every table
    origin: Datum | None = None
    decimal: str | None = None
    total: str | None = None  # the cell that holds the lightship, like Summary!E6
    settings: Mapping[str, str] = field(default_factory=dict)
    marked: tuple[Marked, ...] = ()
    rows: tuple[tuple[Place, RowKind], ...] = ()  # a later answer overrules an earlier one
    changes: tuple[tuple[Place, Adjustment], ...] = ()  # each applies to the outcome of those before it

    def columns_of(self, layout: Layout) -> Mapping[str, Mapped]:
        if layout.marked and layout.marked.columns:
            return {role: Mapped(None) for role in MAPPABLE} | dict(layout.marked.columns)
        return self.columns


def typed_options(
    typed: Mapping[str, str | None], repeated: Callable[[str], Iterable[str]], settings: Mapping[str, str]
) -> Options:
    """`typed` has the texts of the flags ``sheet``, ``range``, ``total``, ``map``, ``origin`` and ``decimal``;
    `repeated` gives those of ``table``, ``columns``, ``row``, ``times`` and ``weight``."""
    sheet, _, cells = (typed.get("range") or "").rpartition("!")
    return Options(
        sheet=typed.get("sheet") or sheet.strip("'") or None,
        area=parse_range(cells) if typed.get("range") else None,
        tables=tuple(map(parse_table, filter(None, repeated("table")))),
        columns=parse_map(typed.get("map") or ""),
        origin=datum_called(typed.get("origin")),
        decimal=DECIMAL_MARKS.get(typed.get("decimal") or ""),
        total=parse_cell(total) if (total := typed.get("total")) else None,
        settings=settings,
        marked=tuple(map(parse_marked, repeated("columns"))),
        rows=tuple(map(parse_row, repeated("row"))),
        changes=(
            *(parse_change(text, "weight") for text in repeated("weight")),
            *(parse_change(text, "times") for text in repeated("times")),
        ),
    )


def datum_called(text: str | None) -> Datum | None:
    return next((datum for datum in get_args(Datum) if datum == text), None)


def parse_place(text: str) -> Place:
    sheet, _, cells = text.strip().rpartition("!")
    if not re.fullmatch(_CELLS, cells):
        raise InputError(error("importing.bad_option__place", text=excerpt(text)))
    is_quoted = len(sheet) > 2 and sheet[0] == sheet[-1] == "'"
    return Place(sheet[1:-1] if is_quoted else sheet, Area.parse(cells))


def parse_table(text: str) -> int | Place:
    return int(text) if re.fullmatch(r"\s*[+-]?[0-9]{1,9}\s*", text) else parse_place(text)


def parse_row(text: str) -> tuple[Place, RowKind]:
    """Like ``Weights!C12=load``."""
    place, _, word = text.rpartition("=")
    kind = next((kind for kind in get_args(RowKind) if kind == word.strip().lower()), None)
    if not kind:
        raise InputError(error("importing.bad_option__row", text=excerpt(text)))
    return parse_place(place), kind


def parse_change(text: str, kind: Literal["times", "weight"]) -> tuple[Place, Adjustment]:
    """Like ``Weights!C12=-1``. A number that could be read in two ways is refused."""
    place, _, number = text.rpartition("=")
    values = set(readings(number).values())
    if len(values) != 1 or not 0 < abs(min(values)) < _LARGEST_CHANGE:
        raise InputError(error("importing.bad_option__change", text=excerpt(number)))
    return parse_place(place), Adjustment(kind, values.pop())


def parse_marked(text: str) -> Marked:
    """
    >>> marked = parse_marked("My list!A3:F30 weight=F:kg,origin=midships")
    >>> str(marked.place), marked.columns, marked.origin
    ('My list!A3:F30', {'weight': Mapped(column=6, unit='kg')}, 'midships')
    """
    sheet, mark, rest = text.rpartition("!")
    cells, *words = re.split(r"[,; ]+", re.sub(r"\s*=\s*", "=", rest.strip()))
    origins = {f"origin={datum}": datum for datum in get_args(Datum)}
    origin = next((origins[word] for word in words if word in origins), None)
    columns = parse_map(",".join(word for word in words if word not in (*origins, "across")), "across" in words)
    return Marked(parse_place(sheet + mark + cells), columns, origin, "across" in words)


def parse_range(text: str) -> Area:
    if not re.fullmatch(
        r"(\$?[A-Za-z]{1,3}\$?[1-9]\d{0,6}):(\$?[A-Za-z]{1,3}\$?[1-9]\d{0,6})|[A-Za-z]{1,3}:[A-Za-z]{1,3}", text.strip()
    ):
        raise InputError(error("importing.bad_option__range", text=excerpt(text)))
    return Area.parse(text.strip())


def parse_cell(text: str) -> str:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?[1-9]\d{0,6}", text.strip().rpartition("!")[2]):
        raise InputError(error("importing.bad_option__total", text=excerpt(text)))
    return text.strip()


def parse_map(text: str, across: bool = False) -> dict[str, Mapped]:
    """Where the items run `across`, the numbers of rows stand in place of the letters of columns.

    >>> parse_map("peso=F:kg, qty=-")
    {'weight': Mapped(column=6, unit='kg'), 'qty': Mapped(column=None, unit='')}
    """
    columns: dict[str, Mapped] = {}
    names, where = (*MAPPABLE, *SECOND_COLUMNS), r"[1-9]\d{0,6}" if across else "[a-z]{1,3}"
    for pair in filter(str.strip, re.split(r"[,; ]+", re.sub(r"\s*=\s*", "=", text))):
        match = re.fullmatch(rf"(\w+)=({where}|-)(?::([\w.*·-]+))?", pair.lower())
        role = match and (match[1] if match[1] in names else read_heading(match[1]).role)
        unit = _mapped_unit(match[3], role) if match and role and match[3] else ""
        if not match or role not in names or (match[3] and not unit):
            raise InputError(error("importing.bad_option__map", text=excerpt(pair), names=", ".join(MAPPABLE)))
        column = None if match[2] == "-" else int(match[2]) if across else column_number(match[2])
        is_repeated = column in (other.column for other in columns.values())
        if column and (is_repeated or (column > LAST_COLUMN and not across)):
            raise InputError(error("importing.bad_option__map", text=excerpt(pair), names=", ".join(MAPPABLE)))
        columns[str(role)] = Mapped(column, unit)
    return columns


def _mapped_unit(text: str, role: str) -> str:
    """The symbol of a unit typed in any case; empty if such a column cannot be in it."""
    unit = moment_unit(text) if role in MOMENTS else unit_called(text) or unit_called(text.upper())
    return unit if unit in units_of(role) else text if text == "frame" and role in LENGTHS else ""


def given_by(settings: Mapping[str, str]) -> list[Given]:
    """The particulars of ``--set``."""
    given = []
    for typed, text in settings.items():
        name = known_as(typed)
        if name == "ship_type":
            if not (kind := find_ship_type(text)):
                raise InputError(unknown_ship_type(text))
            given.append(Given(name, kind.name, ""))
            continue
        if variable(name) is None and name != "frame_spacing":
            hint = suggestion(name, [*VARIABLES, *CATALOGUE])
            raise InputError(error("input.unknown_symbol__set", name=excerpt(name), hint=hint))
        if (value := typed_number(text)) is None:
            raise InputError(error("methods.not_a_number", name=f"{name} = {excerpt(text)}"))
        if fault := invalid_value(name, value):
            raise InputError(fault)
        given.append(Given(name, value, ""))
    return given
