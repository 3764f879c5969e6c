"""The ``lightship`` command.

Each command is the module ``<name>_command``, with ``configure(parser)`` and ``run(arguments)``, which
returns the exit status. Only the one that is called gets imported.
"""

from __future__ import annotations

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from lightship import __version__
from lightship.basics.findings import InputError, internal_error
from lightship.cli.console import prepare_console, print_json, print_refusal
from lightship.cli.parser_messages import translated_parser
from lightship.language import LANGUAGES, say, speaking

COMMANDS = (
    "new",
    "calc",
    "methods",
    "import",
    "check",
    "serve",
    "batch",
    "sweep",
    "solve",
    "calibrate",
    "diff",
    "report",
    "export",
    "excel",
)
BAD_INPUT, INTERRUPTED = 2, 130


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lightship", description=say("cli.description"))
    parser.add_argument("--version", action="version", version=f"lightship {__version__}", help=say("parser.version"))
    commands = parser.add_subparsers(dest="command", metavar=say("cli.command"))
    for name in COMMANDS:
        command = commands.add_parser(name, help=say(f"cli.{name}"), description=say(f"cli.{name}"), allow_abbrev=False)
        if words and name == words[0]:
            module = import_module(f"lightship.cli.{name}_command")
            module.configure(command)
            command.add_argument("--lang", choices=LANGUAGES, type=str.lower, help=say("cli.lang"))
            command.set_defaults(run=module.run)
    return parser


def _asked_language(words: Sequence[str]) -> str | None:
    """Looked for ahead of parsing, so that the help is in it too."""
    joined = " ".join(words).lower().replace("--lang=", "--lang ")
    return next((language for language in LANGUAGES if f"--lang {language} " in f"{joined} "), None)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    prepare_console()
    with speaking(_asked_language(words)), translated_parser():
        parser = _parser(words)
        arguments = parser.parse_args(words)
        if arguments.command is None:
            parser.print_help(sys.stderr)
            return BAD_INPUT
        try:
            return int(arguments.run(arguments))
        except InputError as refusal:
            return _refuse(refusal, arguments)
        except KeyboardInterrupt:
            print(say("cli.interrupted"), file=sys.stderr)
            return INTERRUPTED
        except BrokenPipeError:  # the reader of a pipe has seen enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        except BaseException as cause:  # a panic in the formula engine is no Exception
            if isinstance(cause, SystemExit) or os.environ.get("LIGHTSHIP_DEBUG"):
                raise
            return _refuse(InputError(internal_error(cause)), arguments)


def script() -> int:
    """`main`, for a process that ends with it. Collecting a long list's cells would take a tenth of its time."""
    if sys.argv[1:2] == ["calc"] and "--verify" not in sys.argv:
        gc.disable()
    status = main()
    gc.freeze()
    return status


def _refuse(refusal: InputError, arguments: argparse.Namespace) -> int:
    print_refusal(refusal)
    if getattr(arguments, "json", False):
        path = refusal.path and os.fspath(refusal.path)
        print_json({"path": path, "findings": [finding.to_dict() for finding in refusal.findings]})
    return BAD_INPUT
