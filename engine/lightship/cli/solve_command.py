"""``lightship solve``"""

from __future__ import annotations

import argparse

from lightship.api.solving import solve
from lightship.checks.ship import symbol_name
from lightship.cli.calc_command import print_totals
from lightship.cli.console import print_findings, print_json
from lightship.cli.options import add_json, add_set, assignments
from lightship.language import say, speaking


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK")
    parser.add_argument("--for", dest="symbol", required=True, metavar="SYMBOL", help=say("studies.help_for"))
    parser.add_argument("-o", "--output", metavar="OUT", help=say("studies.help_solved"))
    add_set(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    symbol, value, results = solve(
        arguments.book, arguments.symbol.strip(), assignments(arguments.set), arguments.output
    )
    with speaking(results.language):
        if arguments.json:
            print_json({"symbol": symbol, "value": value, **results.to_dict(), "verification": None})
            return 0
        print(say("studies.solved", name=symbol_name(results, symbol), value=value), end="\n\n")
        print_totals(results)
        print()
        print_findings(results.findings)
        print(say("cli.written", path=arguments.output) if arguments.output else say("studies.not_written"))
    return 0
