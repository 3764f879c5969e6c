"""``lightship new``"""

from __future__ import annotations

import argparse

from lightship.api.creating import new_workbook
from lightship.basics.files import require_suffix
from lightship.basics.findings import InputError, error
from lightship.basics.saving import write_atomically
from lightship.basics.spelling import fold, suggestion
from lightship.cli.options import add_force, refuse_existing
from lightship.language import current_language, say
from lightship.methods.ship_types import find_ship_type
from lightship.workbook.building.sources import EXAMPLES, TEMPLATES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT.xlsx")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--type", help=say("cli.new_type", names=", ".join(map(_shown, TEMPLATES))))
    start.add_argument("--example", metavar="NAME", help=say("cli.new_example", names=", ".join(map(_shown, EXAMPLES))))
    add_force(parser)


def _shown(name: str) -> str:
    """In Spanish, a ship type goes by its title, spelt so that a shell needs no quotes."""
    kind = find_ship_type(name)
    return fold(kind.title).replace(" ", "_") if kind and current_language() == "es" else name


def _chosen(typed: str | None, known: tuple[str, ...]) -> str | None:
    if typed is None:
        return None
    kind = find_ship_type(typed)
    for name in known:
        if fold(name) == fold(typed) or (kind and fold(name) == fold(kind.name)):
            return name
    shown = list(map(_shown, known))
    hint = suggestion(typed, [*known, *shown], _shown)
    raise InputError(error("cli.unknown_choice", name=typed, hint=hint, names=", ".join(shown)))


def run(arguments: argparse.Namespace) -> int:
    output = arguments.output
    ship_type, example = _chosen(arguments.type, TEMPLATES), _chosen(arguments.example, EXAMPLES)
    require_suffix(output, ".xlsx")
    refuse_existing(output, arguments.force)
    write_atomically(output, new_workbook(ship_type, example))
    print(say("cli.new_example_done" if example else "cli.new_done", path=output))
    return 0
