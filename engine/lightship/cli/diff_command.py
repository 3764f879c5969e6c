"""``lightship diff``"""

from __future__ import annotations

import argparse

from lightship.api.calculating import calculate
from lightship.basics.spelling import excerpt, one_line
from lightship.checks.ship import symbol_name
from lightship.cli.console import print_json, print_table
from lightship.cli.options import add_json
from lightship.language import figure, say, speaking
from lightship.ship.results import Results
from lightship.studies.revisions import ByAxis, Change, Difference, difference

_KEYS = ("weight", "lcg", "tcg", "vcg")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD")
    parser.add_argument("new", metavar="NEW")
    add_json(parser)


def _what(change: Change) -> str:
    edits = (
        f"{say(f'layout.{key}')}: {excerpt(old, 30) or '-'} → {excerpt(new, 30) or '-'}"
        for key, (old, new) in change.edits.items()
    )
    return "; ".join(edits) or say(f"studies.{change.status}")


def _line(name: str, figures: ByAxis, remark: str = "") -> list[str | float | None]:
    return [name, *(figures[key] for key in _KEYS), remark]


def _print(found: Difference, results: Results) -> None:
    for name, values in found.particulars.items():
        old, new = (figure(value) if isinstance(value, float) else value or "-" for value in values)
        print(one_line(f"{symbol_name(results, name)}: {old} → {new}"))
    headings = [*(say(f"sheets.{key}") for key in _KEYS), ""]
    lines = [_line(say("studies.before"), found.old), *(_line(f"  {c.name}", c.effect, _what(c)) for c in found.items)]
    if any(found.margins.values()):
        lines.append(_line(f"  {say('layout.sheet_margins')}", found.margins))
    lines += [_line(say("studies.change"), found.change), _line(say("studies.after"), found.new)]
    print()
    print_table([[say("sheets.lightship"), *headings], *lines])
    if found.deadweight:
        print()
        print_table(
            [
                [say("sheets.deadweight"), *headings],
                *(_line(f"  {c.name}", c.effect, _what(c)) for c in found.deadweight),
            ]
        )
    print(f"\n{say('studies.diff_note')}")


def run(arguments: argparse.Namespace) -> int:
    new = calculate(arguments.new)
    found = difference(calculate(arguments.old), new)
    with speaking(new.language):
        if arguments.json:
            print_json(found.to_dict())
        elif found.is_empty:
            print(say("studies.no_difference"))
        else:
            _print(found, new)
    return 0
