"""``lightship report``"""

from __future__ import annotations

import argparse
from pathlib import Path

from lightship.api.reporting import report_of
from lightship.basics.files import refuse_input, require_suffix
from lightship.cli.console import print_findings
from lightship.cli.options import add_force
from lightship.language import say, speaking
from lightship.report.outputs import write_outputs
from lightship.workbook.opening import language_in


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("book", metavar="BOOK")
    parser.add_argument("-o", "--output", metavar="OUT.docx", help=say("report.help_output"))
    parser.add_argument("--pictures", metavar="DIR", type=Path, help=say("report.help_pictures"))
    add_force(parser)


def run(arguments: argparse.Namespace) -> int:
    with speaking(language_in(arguments.book)):
        output = Path(arguments.output or Path(arguments.book).with_suffix(".docx"))
        refuse_input(output, arguments.book)
        require_suffix(output, ".docx")
        results, document, pictures = report_of(arguments.book)
        files = {output: document}
        for name, picture in pictures.items() if arguments.pictures else ():
            files[arguments.pictures / f"{name}.png"] = picture.png
            files[arguments.pictures / f"{name}.svg"] = picture.svg
        write_outputs(files, arguments.book, arguments.force, arguments.pictures)
        print_findings([finding for finding in results.findings if finding.severity != "note"])
        for path in files:
            print(say("cli.written", path=path))
    return 0
