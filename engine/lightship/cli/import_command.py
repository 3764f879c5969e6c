"""``lightship import``"""

from __future__ import annotations

import argparse

from lightship.api.importing import import_file
from lightship.basics.spelling import one_line
from lightship.cli.console import print_findings, print_json
from lightship.cli.options import add_json
from lightship.cli.reading_options import add_reading_options, reading_options
from lightship.importing.audit.folding import questions_first
from lightship.importing.describing import description, lightship_text, survey_json
from lightship.language import say


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("-o", "--output", metavar="OUT", help=say("importing.help_output"))
    parser.add_argument("--link", action="store_true", help=say("importing.help_link"))
    add_reading_options(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    done = import_file(arguments.file, reading_options(arguments), arguments.output, arguments.link)
    lightship, reading = done.results.lightship if done.results else None, done.audit.confirmation
    if arguments.json:
        written = {"output": done.output, "lightship": lightship and lightship.to_dict(), "reading": reading.to_dict()}
        print_json(survey_json(done.survey) | written | {"findings": [own.to_dict() for own in done.audit.findings]})
        return 0
    questions, findings = questions_first(done.audit.findings)
    print_findings(questions)
    for text in description(done.survey):
        print(one_line(text))
    print(f"\n{one_line(lightship_text(lightship, reading))}\n")
    print_findings(findings)
    print(one_line(say("cli.written", path=done.output)))
    return 0
