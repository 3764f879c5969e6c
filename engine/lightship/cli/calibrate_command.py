"""``lightship calibrate``"""

from __future__ import annotations

import argparse

from lightship.api.calibrating import write_factor
from lightship.basics.findings import InputError, by_severity, concerning, error
from lightship.cli.console import print_findings, print_json, print_table
from lightship.cli.options import add_json
from lightship.language import figure, say
from lightship.methods.ship_types import find_ship_type
from lightship.methods.working import unknown_ship_type
from lightship.studies.calibration import Calibrator, read_parents


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parents", metavar="PARENTS.csv|xlsx", help=say("studies.help_parents"))
    parser.add_argument("--type", help=say("studies.help_type"))
    parser.add_argument("--book", metavar="BOOK", help=say("studies.help_book"))
    parser.add_argument("--write", action="store_true", help=say("studies.help_write"))
    parser.add_argument("-o", "--output", metavar="OUT", help=say("cli.calc_output"))
    add_json(parser)


def _percent(fraction: float | None) -> str | None:
    return None if fraction is None else f"{figure(100 * fraction, '.1f')} %"


def run(arguments: argparse.Namespace) -> int:
    ship_type = find_ship_type(arguments.type) if arguments.type else None
    if arguments.type and ship_type is None:
        raise InputError(unknown_ship_type(arguments.type))
    writes = arguments.write or arguments.output
    if writes and not arguments.book:
        raise InputError(error("studies.no_factor__book"))
    calibrator = Calibrator(ship_type, arguments.book)
    with concerning(arguments.parents):
        parents = read_parents(arguments.parents)
        calibrations = calibrator.calibrate(parents)
    output = arguments.output or arguments.book
    written = write_factor(parents, arguments.book, output) if writes else None
    findings = by_severity(calibrator.findings + (written.findings if written else []))
    if arguments.json:
        print_json(
            {
                "methods": [entry.to_dict() for entry in calibrations],
                "written": written and {name: getattr(written, name) for name in ("factor", "cell", "parents", "of")},
                "findings": [finding.to_dict() for finding in findings],
            }
        )
        return 0
    headings = [
        say("sheets.method"),
        *(say(f"studies.{word}") for word in ("parents", "factor", "scatter", "leave_one_out")),
    ]
    rows = (
        [entry.title, str(len(entry.ratios)), entry.factor, _percent(entry.scatter), _percent(entry.leave_one_out)]
        for entry in calibrations
    )
    print_table([headings, *rows])
    print(f"\n{say('studies.calibration_note')}")
    print_findings(findings)
    if written:
        print(say(f"studies.factor_of_{written.of}", factor=written.factor, cell=written.cell, count=written.parents))
        print(say("cli.written", path=output))
    return 0
