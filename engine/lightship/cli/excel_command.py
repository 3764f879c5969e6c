"""``lightship excel``"""

from __future__ import annotations

import argparse

from lightship.api.calculating import check_suffix
from lightship.basics.saving import rewrite
from lightship.basics.spelling import one_line
from lightship.cli.console import print_findings, print_json
from lightship.cli.options import add_json
from lightship.excel.adding import Addition, add_functions
from lightship.excel.configuration import Configuration
from lightship.excel.diagnosis import needs, workbook_steps
from lightship.language import LANGUAGES, say, speaking
from lightship.workbook.opening import language_in, opened


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    for name, action in {"add-functions": _add_functions, "setup": _setup, "doctor": _doctor}.items():
        purpose = say(f"excel.{name.replace('-', '_')}")
        command = actions.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.add_argument("--lang", choices=LANGUAGES, type=str.lower, help=say("cli.lang"))
        command.set_defaults(act=action)
    adding, setup, doctor = actions.choices.values()
    adding.add_argument("book", metavar="BOOK")
    adding.add_argument("-o", "--output", metavar="OUT", help=say("cli.calc_output"))
    add_json(adding)
    setup.add_argument("--force", action="store_true", help=say("excel.setup_force"))
    add_json(doctor)


def run(arguments: argparse.Namespace) -> int:
    arguments.act(arguments)
    return 0


def _add_functions(arguments: argparse.Namespace) -> None:
    output = arguments.output or arguments.book

    def change(original: bytes) -> tuple[Addition, bytes]:
        with opened(arguments.book, original) as book:
            check_suffix(arguments.book, output)
            made = add_functions(book)
            return made, book.to_bytes() if made.added else original

    with speaking(language_in(arguments.book)):
        outcome, kept = rewrite(arguments.book, output, change)
        outcome.findings.extend(kept)
        if arguments.json:
            findings = [finding.to_dict() for finding in outcome.findings]
            print_json({"added": outcome.added, "present": outcome.present, "findings": findings})
            return
        print_findings(outcome.findings, f"{arguments.book}: ")
        print(say("excel.added", added=len(outcome.added), present=len(outcome.present)))
        print(say("cli.written", path=output))
        print(say("excel.try_it"))


def _setup(arguments: argparse.Namespace) -> None:
    configuration = Configuration()
    configuration.set_up(arguments.force)
    print(one_line(say("excel.configured", path=configuration.path)))
    _print_steps(say("excel.remaining"), [*(need.cure for need in needs() if not need.met), *workbook_steps()])


def _doctor(arguments: argparse.Namespace) -> None:
    found = needs()
    if arguments.json:
        print_json({"needs": [{"name": need.name, "state": need.state, "cure": need.cure} for need in found]})
        return
    for need in found:
        print(f"[{say(f'excel.{need.state}')}] {need.title}" + (f"\n    {need.cure}" if need.cure else ""))
    _print_steps(say("excel.in_each_workbook"), workbook_steps())


def _print_steps(heading: str, steps: list[str]) -> None:
    print(f"\n{heading}")
    for number, step in enumerate(steps, 1):
        print(f"{number}. {step}")
