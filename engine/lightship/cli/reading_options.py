"""The flags that settle how a file is read, which import and check share."""

from __future__ import annotations

import argparse

from lightship.checks.envelope import DATUMS
from lightship.cli.options import add_set, assignments
from lightship.importing.tables.options import DECIMAL_MARKS, Options, typed_options
from lightship.language import say


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sheet", metavar="S", help=say("importing.help_sheet"))
    parser.add_argument("--range", metavar="A1:F30", help=say("importing.help_range"))
    parser.add_argument("--table", metavar="N", action="append", default=[], help=say("importing.help_table"))
    parser.add_argument("--total", metavar="Summary!E6", help=say("importing.help_total"))
    parser.add_argument("--map", metavar="weight=F,lcg=I", action="append", default=[], help=say("importing.help_map"))
    examples = {"columns": '"A3:F30 weight=F:kg"', "row": "C12=load", "times": "A3:A9=2", "weight": "C12=38.5"}
    for name, example in examples.items():
        parser.add_argument(
            f"--{name}", metavar=example, action="append", default=[], help=say(f"importing.help_{name}")
        )
    parser.add_argument("--origin", choices=list(DATUMS), type=str.lower, help=say("importing.help_origin"))
    parser.add_argument(
        "--decimal",
        choices=list(DECIMAL_MARKS),
        metavar="point|comma",
        type=str.lower,
        help=say("importing.help_decimal"),
    )
    add_set(parser)


def reading_options(arguments: argparse.Namespace) -> Options:
    typed = vars(arguments) | {"map": ",".join(arguments.map)}
    return typed_options(typed, vars(arguments).__getitem__, assignments(arguments.set))
