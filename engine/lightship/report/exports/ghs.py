"""The load case as GHS commands. `docs/export.md` says what of this syntax was checked, and against what."""

from __future__ import annotations

import re
import unicodedata

from lightship.basics.findings import InputError, error
from lightship.core.mass import Mass
from lightship.core.shapes import trapezoid
from lightship.language import say
from lightship.report.estimate import Estimate
from lightship.report.exports.digits import digits
from lightship.report.exports.load_case import CaseLine, LoadCase
from lightship.report.outputs import BLANK_SEAL, sealed

LONGEST_NAME = 25


def _harmless(text: str) -> str:
    """Plain letters, and no mark that could end a name, start a command or stand for a variable."""
    letters = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(re.sub(r"[^A-Za-z0-9.,:()_-]", " ", letters).split())


def _comment(text: str) -> str:
    return f"`{_harmless(text)[:110]}"


def _along(x: float) -> str:
    """A letter says forward or aft of the origin, so nothing rests on the sign that GHS gives to x."""
    number = digits(abs(x))
    return number if number == "0" else number + ("f" if x > 0 else "a")


def _figures(mass: Mass) -> str:
    assert mass.lcg is not None and mass.vcg is not None
    starboard = -(mass.tcg or 0.0)
    return f"{digits(mass.weight)}, {_along(mass.lcg)}, {digits(starboard)}, {digits(mass.vcg)}"


def _add(line: CaseLine, label: str) -> str:
    """`label` holds the line's number: each ADD needs a name of its own."""
    name = f"{label} {_harmless(line.name)}"[:LONGEST_NAME].strip()
    command = f'ADD "{name}" {_figures(line.mass)}'
    if line.ends and line.mass.lcg is not None and line.mass.weight:
        shape = trapezoid(1.0, line.mass.lcg, *line.ends)
        command += f" /LENGTH:{_along(shape.fwd)}, {_along(shape.aft)}"
    return command


def ghs_commands(estimate: Estimate, case: LoadCase) -> bytes:
    results = estimate.results
    if case.total.lcg is None or case.total.vcg is None:
        raise InputError(
            error("export.no_centre", results.items[0].sources["lcg" if case.total.lcg is None else "vcg"].cell)
        )
    main = max(case.lightship[: len(results.items)], key=lambda line: line.mass.weight)
    header = (f"{estimate.ship_name}: {case.name}", say("export.ghs_axes"), say("export.ghs_point"))
    commands = [
        *map(_comment, header),
        "UNITS MT",
        _comment(f"{main.name} {main.note}"),
        f"WEIGHT {_figures(main.mass)}",
    ]
    for prefix, lines in (("+", case.lightship), (say("report.deadweight_prefix"), case.deadweight)):
        for number, line in enumerate(lines, 1):
            if line is not main:
                commands += [_comment(line.note)] * bool(line.note)
                commands.append(_add(line, f"{prefix}{number}"))
    return sealed("\r\n".join([*commands, f"`{BLANK_SEAL}", ""]).encode("ascii"))
