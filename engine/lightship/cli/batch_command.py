"""``lightship batch``"""

from __future__ import annotations

import argparse
import sys

from lightship.basics.saving import write_output
from lightship.cli.console import print_findings, print_json, print_progress
from lightship.cli.options import add_json
from lightship.language import say, speaking
from lightship.studies.batch import SUMMARY, Batch, Outcome
from lightship.studies.batch_summary import summary_bytes


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("template", metavar="TEMPLATE")
    parser.add_argument("ships", metavar="SHIPS.csv|xlsx", help=say("studies.help_ships"))
    parser.add_argument("-o", "--output", metavar="DIR", required=True, help=say("studies.help_folder"))
    add_json(parser)


def _to_dict(outcome: Outcome) -> dict[str, object]:
    lightship = {key: outcome.figures.get(f"lightship_{key}") for key in ("weight", "lcg", "tcg", "vcg")}
    return {
        "name": outcome.name,
        "row": outcome.row.number,
        "path": outcome.path and str(outcome.path),
        "lightship": outcome.path and lightship,
        "findings": [finding.to_dict() for finding in outcome.findings + outcome.kept],
    }


def run(arguments: argparse.Namespace) -> int:
    batch = Batch(arguments.template, arguments.ships, arguments.output, keep_findings=arguments.json)
    with speaking(batch.language):
        outcomes = batch.run(print_progress)
        failed = [outcome for outcome in outcomes if outcome.path is None]
        for outcome in failed:
            where = say("studies.row", path=arguments.ships, row=outcome.row.number, name=outcome.name)
            print_findings(outcome.findings, f"{where}: ", sys.stderr)
        summary = batch.folder / SUMMARY
        kept = write_output(summary, summary_bytes(outcomes, [heading.key for heading in batch.table.headings]))
        print_findings([*(found for outcome in outcomes for found in outcome.kept), *kept], stream=sys.stderr)
        if arguments.json:
            print_json({"ships": list(map(_to_dict, outcomes)), "summary": str(summary)})
        else:
            warned = sum(bool(outcome.codes) for outcome in outcomes)
            print(
                say(
                    "studies.batch_done",
                    done=len(outcomes) - len(failed),
                    warned=warned,
                    failed=len(failed),
                    path=summary,
                )
            )
    return int(bool(failed))
