"""``lightship check``"""

from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path
from typing import TextIO

from lightship.api.checking import check_hand_in, without_outputs
from lightship.api.hand_ins import HandIn, Unpacker, files_under, is_zip, passed_over
from lightship.basics.files import StrPath, refuse_input, require_suffix
from lightship.basics.findings import SEVERITIES, Finding, InputError, error
from lightship.basics.spelling import one_line
from lightship.cli.console import print_findings, print_json, print_refusal, print_table
from lightship.cli.options import add_json
from lightship.cli.reading_options import add_reading_options, reading_options
from lightship.importing.audit.folding import questions_first
from lightship.importing.describing import lightship_text
from lightship.importing.tables.options import Options
from lightship.language import say, speaking
from lightship.review.checked import Checked

FOUND_ERROR, BAD_INPUT = 1, 2
_MOST_CODES = 4


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help=say("checks.help_files"))
    parser.add_argument("--mark", metavar="OUT", help=say("review.help_mark"))
    parser.add_argument("--summary", metavar="OUT.xlsx", help=say("review.help_summary"))
    add_reading_options(parser)
    add_json(parser)


def _print_file(file: Checked) -> None:
    with speaking(file.language):
        counts = {severity: file.count(severity) for severity in SEVERITIES}
        print(one_line(f"{file.path}: {say('checks.counts', **counts) if file.findings else say('checks.clean')}"))
        questions, findings = questions_first(file.findings)
        print_findings(questions, "  ")
        if file.lightship or file.reading:
            print(one_line(f"  {lightship_text(file.lightship, file.reading)}"))
        if file.seen.uncorrected:
            print(one_line(f"  {file.still_counted}"))
        if file.lightship and file.built_ships:
            print(f"  {file.built_ships.sentence(file.lightship.weight)}")
        print_findings(findings, "  ")


def _print_overview(files: list[Checked]) -> None:
    keys = (
        "checks.file",
        "sheets.weight",
        "sheets.lcg",
        "sheets.vcg",
        "checks.errors",
        "checks.warnings",
        "checks.found",
    )
    rows: list[list[str | float | None]] = [[say(key) for key in keys]]
    for file in files:
        mass = file.lightship
        codes = list(dict.fromkeys(finding.code for finding in file.findings if finding.severity != "note"))
        figures = (mass.weight, mass.lcg, mass.vcg) if mass else (None, None, None)
        listed = ", ".join(codes[:_MOST_CODES]) + "…" * (len(codes) > _MOST_CODES)
        rows.append([file.path, *figures, str(file.count("error")), str(file.count("warning")), listed])
    print()
    print_table(rows)


def _announce(path: StrPath, findings: list[Finding], stream: TextIO) -> None:
    print_findings(findings, "  ", stream)
    print(one_line(say("cli.written", path=path)), file=stream)


def run(arguments: argparse.Namespace) -> int:
    options = reading_options(arguments)
    paths = without_outputs(list(dict.fromkeys(files_under(arguments.files))), arguments.mark, arguments.summary)
    if not any(map(is_zip, paths)):
        return _check(arguments, options, [HandIn(Path(path), path) for path in paths], [])
    with tempfile.TemporaryDirectory(prefix="lightship-") as folder:
        unpacker, hand_ins = Unpacker(Path(folder)), []
        for path in paths:
            is_packed = is_zip(path) and Path(path).is_file()
            hand_ins += unpacker.unpack(Path(path), path, f"{path}/") if is_packed else [HandIn(Path(path), path)]
        return _check(arguments, options, hand_ins, unpacker.passed_over)


def _check(arguments: argparse.Namespace, options: Options, hand_ins: list[HandIn], others: list[str]) -> int:
    """`others` are the files of the zips that are not checked."""
    paths, files = [own.name for own in hand_ins], []
    stream, marker, all_written = sys.stderr if arguments.json else sys.stdout, None, True
    if arguments.mark or arguments.summary:
        from lightship.api.marking import Marker, write_class_table  # a plain check need not wait for the writers
    if arguments.summary:
        require_suffix(arguments.summary, ".xlsx")
        refuse_input(arguments.summary, *paths)
        if arguments.mark and Path(arguments.mark).resolve() == Path(arguments.summary).resolve():
            raise InputError(error("review.bad_option__same"))
    if arguments.mark:
        is_a_class = Path(arguments.files[0]).is_dir() or is_zip(arguments.files[0])
        marker = Marker(paths, arguments.mark, several=len(paths) > 1 or is_a_class)
    for hand_in in hand_ins:
        files.append(file := check_hand_in(hand_in, options))
        if not arguments.json:
            _print_file(file)
        try:
            if marker and file.readable:
                _announce(*marker.write(hand_in.path, file), stream)
        except InputError as refusal:  # one copy that is open in Excel must not stop a whole class's
            print_refusal(refusal)
            all_written = False
    if not arguments.json and len(files) > 1:
        _print_overview(files)
    if arguments.summary:
        unchecked = passed_over(arguments.files) + others
        _announce(arguments.summary, write_class_table(files, unchecked, arguments.summary), stream)
    if arguments.json:
        print_json({"files": [file.to_dict() for file in files]})
    if not (all_written and any(file.readable for file in files)):
        return BAD_INPUT
    return FOUND_ERROR if any(file.count("error") for file in files) else 0
