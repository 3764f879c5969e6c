"""``lightship calc``"""

from __future__ import annotations

import argparse

from lightship.api.calculating import calculate_into
from lightship.basics.findings import Finding
from lightship.cli.console import print_findings, print_json, print_table
from lightship.cli.options import add_json, add_set, assignments
from lightship.language import say, speaking
from lightship.ship.headlines import headlines_of
from lightship.ship.results import Results


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK")
    parser.add_argument("-o", "--output", metavar="OUT", help=say("cli.calc_output"))
    add_set(parser)
    parser.add_argument("--verify", action="store_true", help=say("cli.calc_verify"))
    add_json(parser)


def print_totals(results: Results) -> None:
    masses, remarks, _ = headlines_of(results)
    headings = ["", *(say(f"sheets.{key}") for key in ("weight", "lcg", "tcg", "vcg"))]
    print_table([headings, *([name, *mass.to_dict().values()] for name, mass in masses)])
    if remarks:
        print("", *remarks, sep="\n")


def run(arguments: argparse.Namespace) -> int:
    output, verification = arguments.output or arguments.book, None

    def inspect(data: bytes) -> list[Finding]:
        from lightship.api.verifying import require_formulas, verify

        nonlocal verification
        require_formulas()
        verification = verify(data)
        return verification.findings

    results = calculate_into(
        arguments.book, output, assignments(arguments.set), None, inspect if arguments.verify else None
    )
    with speaking(results.language):
        if arguments.json:
            verified = verification and {"compared": verification.compared, "different": verification.different}
            print_json(results.to_dict() | {"verification": verified})
            return 0
        print_totals(results)
        print()
        print_findings(results.findings)
        if verification and verification.compared:
            print(say("cli.verified", compared=verification.compared, different=verification.different))
        print(say("cli.written", path=output))
    return 0
