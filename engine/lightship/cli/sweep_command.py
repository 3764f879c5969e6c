"""``lightship sweep``"""

from __future__ import annotations

import argparse
import sys
from functools import partial
from pathlib import Path

from lightship.basics.files import refuse_input, require_suffix
from lightship.basics.findings import InputError, error
from lightship.basics.numerals import typed_number
from lightship.basics.saving import write_output
from lightship.cli.console import print_findings, print_json, print_progress, print_table
from lightship.cli.options import add_json, assignments
from lightship.language import say, speaking
from lightship.methods.catalogue import CATALOGUE, known_as
from lightship.methods.ship_types import names_ship_type
from lightship.studies.designs import designs_of, refuse_count
from lightship.studies.sweep_chart import add_sweep_chart
from lightship.studies.sweeping import Sweeper, Swept
from lightship.studies.table_files import csv_bytes, heading, xlsx_bytes

_MOST_PRINTED = 30
_MANY = 20_000  # designs, from which progress is shown and a workbook is not held in memory


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK")
    parser.add_argument(
        "--vary", nargs="+", action="extend", default=[], metavar="Lpp=80:90:11", help=say("studies.help_vary")
    )
    parser.add_argument("--designs", metavar="TABLE", help=say("studies.help_designs"))
    parser.add_argument("-o", "--output", metavar="OUT.csv|xlsx", help=say("studies.help_table"))
    add_json(parser)


def _values(name: str, text: str) -> list[float | str]:
    """``80:90:11`` is first, last and count; ``20/22,5/25`` is a list. Commas part a list only if there are several."""
    refusal = InputError(error("studies.bad_range", text=f"{name}={text}"))
    separator = next((sign for sign in ":;/" if sign in text), ",")
    if separator == "," and text.count(",") == 1 and "." not in text and typed_number(text) is not None:
        raise refusal  # one number, or two?
    words = [word.strip() for word in text.split(separator)]
    if names_ship_type(name) or all(known_as(word) in CATALOGUE for word in words):
        return list(words)
    numbers = [number for number in map(typed_number, words) if number is not None]
    if len(numbers) < len(words):
        raise refusal
    if separator != ":":
        return list(numbers)
    if len(numbers) != 3 or not numbers[2].is_integer() or numbers[2] < 1 + (numbers[0] != numbers[1]):
        raise refusal
    first, last, count = numbers[0], numbers[1], int(numbers[2])
    refuse_count(count)
    # Rounded, so that 0.7 in the table is the 0.7 that one would type.
    return [float(f"{first + (last - first) * n / max(count - 1, 1):.14g}") for n in range(count)]


def _check_output(arguments: argparse.Namespace) -> None:
    if arguments.output:
        require_suffix(arguments.output, ".csv", ".xlsx")
        refuse_input(arguments.output, *filter(None, (arguments.book, arguments.designs)))


def _table(swept: Swept, as_csv: bool) -> bytes:
    columns, designs = list(swept.columns()), swept.designs
    if as_csv:
        return csv_bytes(columns, swept.records())
    chart = partial(add_sweep_chart, designs)
    return xlsx_bytes(say("studies.designs"), columns, swept.records(), decorate=chart, is_long=designs.count > _MANY)


def run(arguments: argparse.Namespace) -> int:
    sweeper = Sweeper.of(arguments.book)
    with speaking(sweeper.language):
        _check_output(arguments)
        vary = assignments(arguments.vary)
        if len(vary) < len(arguments.vary):
            raise InputError(error("studies.repeated_symbol", names=" ".join(arguments.vary)))
        designs = designs_of({name: _values(name, text) for name, text in vary.items()}, arguments.designs)
        findings = sweeper.survey(designs)
        swept = sweeper(designs, print_progress) if designs.count > _MANY else sweeper(designs)
        findings += swept.doubts.values()
        failed = [cause for cause in swept.errors if cause]
        if len(failed) == designs.count:
            raise InputError(error("studies.no_design", cause=failed[0]), arguments.book)
        if arguments.output:
            findings += write_output(arguments.output, _table(swept, Path(arguments.output).suffix.lower() == ".csv"))
        if arguments.json:
            print_json({"designs": list(swept.records()), "findings": [finding.to_dict() for finding in findings]})
            return 0
        if designs.count <= _MOST_PRINTED or not arguments.output:
            keys = [*designs.columns, "lightship_weight", "lightship_lcg", "lightship_vcg", "surplus", "warnings"]
            print_table([list(map(heading, keys)), *([record.get(key) for key in keys] for record in swept.records())])
        print_findings(findings)
        if failed:
            print(say("studies.designs_failed", count=len(failed), cause=failed[0]), file=sys.stderr)
        if arguments.output:
            print(say("cli.written", path=arguments.output))
    return 0
