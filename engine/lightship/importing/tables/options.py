"""What the user says about a file, to settle what cannot be told from it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import get_args

from lightship.findings import InputError, error
from lightship.importing.tables.headings import LENGTHS, MOMENTS, WEIGHTS, read_heading, units_of
from lightship.importing.tables.model import Datum
from lightship.importing.tables.particulars import Given
from lightship.importing.tables.units import moment_unit, unit_called
from lightship.methods.catalogue import CATALOGUE, known_as, variable
from lightship.methods.ship_types import find_ship_type
from lightship.methods.variables import VARIABLES
from lightship.methods.working import invalid_value, unknown_ship_type
from lightship.numerals import typed_number
from lightship.spelling import excerpt, suggestion
from lightship.xlsx.addresses import LAST_COLUMN, Area, column_number

MAPPABLE = ("name", "group", *WEIGHTS, "qty", *LENGTHS, *MOMENTS)
DECIMAL_MARKS = {"point": ".", "comma": ",", "punto": ".", "coma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class Mapped:
    column: int | None  # None: the table has no such column
    unit: str = ""


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    area: Area | None = None
    tables: tuple[int, ...] = ()
    columns: Mapping[str, Mapped] = field(default_factory=dict)
    origin: Datum | None = None
    decimal: str | None = None
    total: str | None = None  # the cell that holds the lightship, like Summary!E6
    settings: Mapping[str, str] = field(default_factory=dict)


def typed_options(typed: Mapping[str, str | None], tables: Iterable[int], settings: Mapping[str, str]) -> Options:
    """`typed` has the texts of the flags ``sheet``, ``range``, ``total``, ``map``, ``origin`` and ``decimal``."""
    sheet, _, cells = (typed.get("range") or "").rpartition("!")
    return Options(
        sheet=typed.get("sheet") or sheet.strip("'") or None,
        area=parse_range(cells) if typed.get("range") else None,
        tables=tuple(tables),
        columns=parse_map(typed.get("map") or ""),
        origin=next((datum for datum in get_args(Datum) if datum == typed.get("origin")), None),
        decimal=DECIMAL_MARKS.get(typed.get("decimal") or ""),
        total=parse_cell(total) if (total := typed.get("total")) else None,
        settings=settings,
    )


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


def parse_map(text: str) -> dict[str, Mapped]:
    """
    >>> parse_map("peso=F:kg, qty=-")
    {'weight': Mapped(column=6, unit='kg'), 'qty': Mapped(column=None, unit='')}
    """
    columns: dict[str, Mapped] = {}
    for pair in filter(str.strip, re.split(r"[,; ]+", re.sub(r"\s*=\s*", "=", text))):
        match = re.fullmatch(r"(\w+)=([a-z]{1,3}|-)(?::([\w.*·-]+))?", pair.lower())
        role = match and (match[1] if match[1] in MAPPABLE else read_heading(match[1]).role)
        unit = _mapped_unit(match[3], role) if match and role and match[3] else ""
        if not match or role not in MAPPABLE or (match[3] and not unit):
            raise InputError(error("importing.bad_option__map", text=excerpt(pair), names=", ".join(MAPPABLE)))
        column = None if match[2] == "-" else column_number(match[2])
        if column and (column > LAST_COLUMN or column in (other.column for other in columns.values())):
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
