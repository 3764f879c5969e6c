"""The methods that could estimate the same thing, for comparing side by side."""

from __future__ import annotations

from contextlib import suppress

from lightship.basics.findings import InputError
from lightship.language import say
from lightship.methods.binding import Binder, Use
from lightship.methods.catalogue import CATALOGUE, Role
from lightship.methods.syntax import Call, parse_calls

DEPTH_VARIANT_TEXT = "watson_steel(watson_numeral=watson_numeral_depth)"
(_DEPTH_VARIANT,) = parse_calls(DEPTH_VARIANT_TEXT)


def alternatives(binder: Binder, role: Role) -> dict[str, Use]:
    """By title, every method of that role that suits the ship and has all its inputs."""
    calls = {}
    for method in CATALOGUE.values():
        if method.role == role and method.suits(binder.ship_type) and (binder.ship_type or not method.ship_types):
            calls[method.title] = Call(method.name)
            if method.name == _DEPTH_VARIANT.name:
                calls[say("methods.depth_variant")] = _DEPTH_VARIANT
    found = {}
    for title, call in calls.items():
        with suppress(InputError):
            found[title] = binder.bind(call)[0]
    return found


def whole_ship_centres(binder: Binder, use: Use) -> list[Use]:
    """The LCG and VCG methods that go with a whole-ship estimate."""
    found = []
    for axis in ("lcg", "vcg"):
        with suppress(InputError):
            found.append(binder.bind(Call(f"{use.method.name}_{axis}"))[0])
    return found if len(found) == 2 else []
