"""``lightship export``"""

from __future__ import annotations

import argparse
from pathlib import Path

from lightship.basics.files import refuse_input
from lightship.basics.findings import InputError, error
from lightship.cli.console import print_findings, print_table
from lightship.cli.options import add_force
from lightship.language import current_language, say
from lightship.report.estimate import read_estimate
from lightship.report.exports.csv_files import curve_csv, load_case_csv
from lightship.report.exports.ghs import ghs_commands
from lightship.report.exports.load_case import find_condition, load_case
from lightship.report.outputs import write_outputs
from lightship.workbook.opening import opened

_MARKS = {"point": ".", "comma": ",", "punto": ".", "coma": ","}
_NOT_TEXT = (".xlsx", ".xlsm", ".xls", ".xlsb", ".xltx", ".xltm", ".ods", ".docx")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK")
    parser.add_argument(
        "--to", required=True, choices=("csv", "ghs", "curve"), type=str.lower, help=say("export.help_to")
    )
    parser.add_argument("-o", "--output", required=True, metavar="OUT", type=Path, help=say("export.help_output"))
    parser.add_argument("--condition", metavar="NAME", help=say("export.help_condition"))
    parser.add_argument("--decimal", choices=_MARKS, type=str.lower, help=say("export.help_decimal"))
    add_force(parser)


def _check_call(arguments: argparse.Namespace, mark: str) -> None:
    refuse_input(arguments.output, arguments.book)
    if arguments.output.suffix.lower() in _NOT_TEXT:
        suffix = ".rf" if arguments.to == "ghs" else ".csv"
        raise InputError(error("files.wrong_extension", suffix=suffix), arguments.output)
    if arguments.to == "curve" and arguments.condition is not None:
        raise InputError(error("export.wrong_option__condition"))
    if arguments.to == "ghs" and mark != ".":
        raise InputError(error("export.wrong_option__decimal"))


def run(arguments: argparse.Namespace) -> int:
    mark = _MARKS[arguments.decimal or "point"]
    with opened(arguments.book) as book:
        _check_call(arguments, mark)
        estimate = read_estimate(book, arguments.book)
        results = estimate.results
        case = load_case(
            estimate, None if arguments.condition is None else find_condition(results, arguments.condition)
        )
        if arguments.to == "ghs":
            content = ghs_commands(estimate, case)
        elif arguments.to == "csv":
            content = load_case_csv(case, mark)
        elif results.curve:
            content = curve_csv(results.curve, mark)
        else:
            raise InputError(error("export.no_centre__curve", results.items[0].sources["lcg"].cell))
        write_outputs({arguments.output: content}, arguments.book, arguments.force)
        totals = case.total.to_dict()
        print_table([["", *(say(f"sheets.{key}") for key in totals)], [case.name, *totals.values()]])
        print_findings([finding for finding in results.findings + case.findings if finding.severity != "note"])
        if arguments.to != "ghs" and arguments.decimal is None and current_language() == "es":
            print(say("export.decimal_hint"))
        print(say("cli.written", path=arguments.output))
    return 0
