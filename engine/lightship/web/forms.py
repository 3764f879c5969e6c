"""From what a form sends to files and options."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import PurePosixPath

from werkzeug.datastructures import FileStorage, MultiDict

from lightship.api.hand_ins import can_be_checked, is_handed_in, is_zip
from lightship.basics.findings import InputError, error
from lightship.basics.numerals import readings
from lightship.basics.spelling import excerpt, one_line
from lightship.importing.tables.answers import Marked, Place
from lightship.importing.tables.options import Options, given_by, parse_change, parse_marked, typed_options
from lightship.language import figure, knows, say, unit_text
from lightship.methods.ship_types import SHIP_TYPES
from lightship.methods.variables import VARIABLES
from lightship.review.checked import SeenTable
from lightship.review.seeing import UNITS_OFFERED
from lightship.web.declined import Declined
from lightship.web.limits import MEGABYTE, Limits
from lightship.web.tasks import Asked

NEEDED = ("Lpp", "B", "T", "D", "Cb")  # for a first estimate
OPTIONAL = ("speed", "MCR", "range_nm", "crew", "passengers", "DWT")
_SETTINGS = ("ship_type", "frame_spacing", *VARIABLES)
_NEVER_IN_THOUSANDS = (*NEEDED, "speed", "frame_spacing")


def size_of(file: FileStorage) -> int:
    size = file.stream.seek(0, os.SEEK_END)
    file.stream.seek(0)
    return size


def sent_files(sent: MultiDict[str, FileStorage], limits: Limits) -> list[tuple[str, FileStorage]]:
    """Each with the name to show. Of a folder, only what can be checked is taken."""
    files = [file for file in sent.getlist("files") if file.filename]
    files += [file for file in sent.getlist("folder") if can_be_checked(PurePosixPath(file.filename or ""))]
    if not files:
        raise Declined(400, "no_file")
    if len(files) > limits.upload_files:
        raise Declined(413, "too_much", files=limits.upload_files, megabytes=limits.upload_bytes // MEGABYTE)
    named = [(one_line(file.filename or "")[-250:], file) for file in files]
    for name, file in named:
        if size_of(file) > limits.file_bytes and not is_zip(name):
            raise Declined(413, "too_large", name=excerpt(name), megabytes=limits.file_bytes // MEGABYTE)
    return sorted(named, key=lambda pair: pair[0].casefold())


def passed_over(sent: MultiDict[str, FileStorage]) -> list[str]:
    """What a folder holds besides what can be checked."""
    names = (PurePosixPath(one_line(file.filename)) for file in sent.getlist("folder") if file.filename)
    return sorted(excerpt(str(name), 250) for name in names if is_handed_in(name) and not can_be_checked(name))


def label_for(name: str) -> str:
    return say(f"web.field_{name}") if knows(f"web.field_{name}") else VARIABLES[name].description


def unit_for(name: str) -> str:
    unit = VARIABLES[name].unit if name in VARIABLES else "m" if name == "frame_spacing" else ""
    return "" if unit == "-" else unit_text(unit)


def as_typed(options: Options) -> dict[str, str]:
    """Its particulars, as a form shows them."""
    return {name: text if name == "ship_type" else figure(float(text)) for name, text in options.settings.items()}


def changes(old: Asked, new: Asked) -> list[tuple[str, str, str]]:
    """Each field of a first estimate's form that differs between two tries: its label, and both values."""

    def shown(asked: Asked) -> dict[str, str]:
        numbers = {name: f"{text} {unit_for(name)}".strip() for name, text in as_typed(asked.options).items()}
        return {"ship_type": SHIP_TYPES[asked.ship_type].title} | numbers

    before, after, blank = shown(old), shown(new), say("web.assumed")
    rows = ((label_for(name), before.get(name, blank), after.get(name, blank)) for name in before | after)
    return [row for row in rows if row[1] != row[2]]


def tables_of(flags: list[str], tables: list[SeenTable]) -> list[SeenTable]:
    """Those that a candidate's flags choose. An answer names them by their cells, since numbers may change."""
    return [table for table in tables if flags[0] == "--table" and str(table.number) in flags[1::2]]


def _number(name: str, text: str) -> str:
    """A command takes 9.500 for a decimal. In a form it may well be thousands, unless no ship has so many."""
    text = text.lstrip("≈ ").removesuffix(unit_for(name)).strip()
    values = sorted(set(readings(text).values()), key=abs)
    if len(values) > 1 and name not in _NEVER_IN_THOUSANDS:
        raise InputError(
            error("web.ambiguous_number", name=label_for(name), text=text, decimal=values[0], whole=values[1])
        )
    return repr(values[0]) if values else text


def options_from(form: MultiDict[str, str], is_estimate: bool) -> Options:
    """Raises InputError, as the flags of the same names would."""
    settings = {name: text for name in _SETTINGS if (text := form.get(name, "").strip())}
    if is_estimate and (missing := [name for name in ("ship_type", *NEEDED) if name not in settings]):
        raise InputError(error("web.missing_input", names="; ".join(map(label_for, missing))))
    numbers = {name: text if name == "ship_type" else _number(name, text) for name, text in settings.items()}
    checked = {given.symbol: str(given.value) for given in given_by(numbers)}
    return typed_options(form, form.getlist, checked)


def _from_drop_downs(form: MultiDict[str, str]) -> Marked:
    """A table's form has ``holds-F`` and ``unit-F`` for each column F."""
    roles = [(role, key.removeprefix("holds-")) for key, role in form.items() if key.startswith("holds-") and role]
    names = [role for role, _ in roles]
    if twice := next((role for role in names if names.count(role) > 1 and knows(f"web.holds_{role}")), None):
        raise InputError(error("web.bad_option__twice", name=say(f"web.holds_{twice}")))
    if not {"weight", "unit_weight"} & set(names):
        raise InputError(error("web.bad_option__no_weight"))
    units = {role: unit for role, at in roles if (unit := form.get(f"unit-{at}", "")) in UNITS_OFFERED.get(role, ())}
    words = [f"{role}={at}" + (f":{units[role]}" if role in units else "") for role, at in roles]
    words += [f"origin={form['from']}"] if form.get("from") else []
    return parse_marked(" ".join([form["drop_downs"], *words]))


def amended(before: Options, form: MultiDict[str, str]) -> Options:
    """The answers so far, with the one that the form gives."""
    new = options_from(form, is_estimate=False)
    settings = {name: value for name, value in before.settings.items() if name not in form} | dict(new.settings)
    options = replace(before, settings=settings, decimal=new.decimal if "decimal" in form else before.decimal)
    for own in [_from_drop_downs(form)] if "drop_downs" in form else new.marked:
        others = (other for other in options.marked if not other.place.meets(*own.place))
        options = replace(options, marked=(*others, own))
    for own in new.marked:  # cells that are marked by their corners are meant to count
        chosen = (other for other in options.tables if isinstance(other, Place) and not other.meets(*own.place))
        options = replace(options, tables=(*chosen, own.place), total=None)
    if new.tables or new.total:
        options = replace(options, tables=new.tables, total=new.total)
    if "alone" in form:  # rows that were added from elsewhere go too
        places = [own for own in new.tables if isinstance(own, Place)]
        rows = (row for row in options.rows if row[1] != "item" or any(row[0].meets(*own) for own in places))
        options = replace(options, rows=tuple(rows))
    if kind := form.get("change"):  # "times" or "weight", with the `cells` and the `number` that was typed
        typed = f"{form.get('cells', '')}={form.get('number', '')}"
        change = parse_change(typed, "times" if kind == "times" else "weight")
        options = replace(options, changes=(*options.changes, change))
    return replace(options, rows=(*(row for row in options.rows if row[0] not in dict(new.rows)), *new.rows))
