"""Options that several commands share."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable

from lightship.basics.files import StrPath
from lightship.basics.findings import InputError, error
from lightship.language import say


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=say("cli.json"))


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--set", nargs="+", action="extend", default=[], metavar="Lpp=90", help=say("cli.set"))


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help=say("cli.force"))


def refuse_existing(path: StrPath, force: bool) -> None:
    if os.path.lexists(path) and not force:
        raise InputError(error("files.file_exists"), path)


def assignments(words: Iterable[str]) -> dict[str, str]:
    """``["Lpp=90", "B=12,5"]`` as a dictionary of texts."""
    pairs = [(word, *word.partition("=")) for word in words]
    if wrong := [word for word, name, sign, _ in pairs if not (name.strip() and sign)]:
        raise InputError(error("cli.bad_assignment", text=word) for word in wrong)
    return {name.strip(): value.strip() for _, name, _, value in pairs}
