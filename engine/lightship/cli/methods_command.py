"""``lightship methods``"""

from __future__ import annotations

import argparse
from typing import Any

from lightship.basics.findings import InputError
from lightship.basics.numerals import typed_number
from lightship.basics.spelling import fold
from lightship.cli.console import print_findings, print_json, print_table
from lightship.cli.options import add_json, assignments
from lightship.language import figure, say, speaking, unit_text
from lightship.methods import CATALOGUE, Method
from lightship.methods.binding import OTHER_SOURCES, unknown_method
from lightship.methods.catalogue import describe, known_as, variable
from lightship.methods.local_text import local_text
from lightship.methods.ship_types import names_ship_type
from lightship.methods.topics import TOPICS
from lightship.methods.working import estimate, origin_text


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME")
    parser.add_argument("inputs", nargs="*", metavar="input=value")
    add_json(parser)


def _description(method: Method) -> dict[str, Any]:
    inputs = {
        name: {"unit": known.unit, "description": describe(name), "default": known.default}
        for name in method.inputs
        if (known := variable(name))
    }
    return {
        **{
            key: getattr(method, key)
            for key in ("name", "title", "topic", "unit", "formula", "source", "evidence", "remark")
        },
        "range": method.range_text(),
        "inputs": inputs,
    }


def _list_all() -> None:
    width = max(27, *(len(local_text(name)) for name in CATALOGUE))
    for topic in TOPICS:
        print(f"\n{say(f'methods.topic_{topic}')}")
        print_table(
            [
                [f"  {local_text(m.name):{width}}", f"{m.unit:3}", f"{m.evidence_text:23}", m.title]
                for m in CATALOGUE.values()
                if m.topic == topic
            ]
        )
    print(f"\n{say('cli.methods_others')}")
    print_table([[f"  {local_text(name):{width}}", say(f"template.{name}")] for name in OTHER_SOURCES])
    print(f"\n{say('methods.evidence_key')}")


def _describe(method: Method) -> None:
    print(f"{local_text(method.name)} ({method.unit}): {method.title}\n\n  {method.local_formula}\n")
    width = max([22, *(len(local_text(name)) for name in method.accepted_inputs)])
    for name in method.accepted_inputs:
        if known := variable(name):
            default = "" if known.default is None else f" ({say('methods.origin_default')}: {figure(known.default)})"
            print(f"  {local_text(name):{width}} {unit_text(known.unit):8} {describe(name)}{default}")
    print("\n" + say("sheets.source_and_evidence", source=method.source, evidence=method.evidence_text))
    print(
        *filter(None, [method.range_text() and say("sheets.range", range=method.range_text()), method.remark]), sep="\n"
    )


def _evaluate(method: Method, words: list[str], as_json: bool) -> None:
    texts = {
        "ship_type" if names_ship_type(name) else known_as(name): text for name, text in assignments(words).items()
    }
    ship_type = texts.pop("ship_type", None)
    inputs = {name: text if (number := typed_number(text)) is None else number for name, text in texts.items()}
    working, findings = estimate(method, inputs, ship_type)
    if as_json:
        used = {name: value for step in working.steps() for name, value in step.values.items()}
        print_json(
            {"value": working.value, "unit": method.unit, "inputs": used, "findings": [f.to_dict() for f in findings]}
        )
        return
    for step in working.steps():
        print(f"{local_text(step.method.name)} = {step.method.local_formula}")
        for entry in step.inputs:
            origin = "" if entry.origin == "ship" else f"  ({origin_text(entry.origin)})"
            print(f"  {local_text(entry.name)} = {figure(entry.value, '.8g')}{origin}")
    print(f"\n{local_text(method.name)} = {figure(working.value, '.8g')} {method.unit}".removesuffix(" -"))
    print_findings(findings)


def run(arguments: argparse.Namespace) -> int:
    with speaking("es"):
        others = {fold(local_text(name)): name for name in OTHER_SOURCES}
    name = others.get(fold(arguments.name or "")) or known_as(arguments.name or "")
    if not name:
        print_json({"methods": list(map(_description, CATALOGUE.values()))}) if arguments.json else _list_all()
    elif name in OTHER_SOURCES:
        about = say(f"template.{name}")
        print_json({"name": name, "title": about}) if arguments.json else print(f"{local_text(name)}: {about}")
    elif name not in CATALOGUE:
        raise InputError(unknown_method(name))
    elif arguments.inputs:
        _evaluate(CATALOGUE[name], arguments.inputs, arguments.json)
    elif arguments.json:
        method = CATALOGUE[name]
        constant = {} if method.inputs else {"value": method(), "findings": []}
        print_json(_description(method) | constant)
    else:
        _describe(CATALOGUE[name])
    return 0
