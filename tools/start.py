"""Sets Lightship up in ``.venv`` and uses it, with nothing but Python and pip.

python tools/start.py page       opens the page in your browser
python tools/start.py example    calculates the catamaran
python tools/start.py test       runs all the tests
python tools/start.py quick      runs the main ones, in under two minutes
"""

from __future__ import annotations

import contextlib
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
QUICK_TESTS = (
    *("engine", "tests/core", "tests/methods", "tests/checks", "tests/report/test_equations.py"),
    *(f"tests/importing/test_{name}.py" for name in ("answers", "corpus", "rules", "tables", "units")),
    *(f"tests/workbook/test_{name}.py" for name in ("bounds_and_shifts", "floating", "inputs", "refusals")),
    *(f"tests/studies/test_{name}.py" for name in ("batch", "sweep", "uncertainty")),
)
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*command: str | Path) -> None:
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(status)


def install(requirement: str) -> None:
    # Debian's Python makes environments only without pip, so the pip outside fills this one where it can.
    outside = [sys.executable, "-m", "pip", "--python", str(PYTHON)]
    if not PYTHON.exists():
        run(sys.executable, "-m", "venv", "--without-pip", ENVIRONMENT)
    if subprocess.run([*outside, "--version"], capture_output=True).returncode:
        run(PYTHON, "-m", "ensurepip")
        outside = [str(PYTHON), "-m", "pip"]
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    run(*outside, "install", "--quiet", "--disable-pip-version-check", "--editable", requirement)


def example() -> None:
    install(".")
    if not (ROOT / "catamaran.xlsx").exists():
        run(PYTHON, "-m", "lightship", "new", "catamaran.xlsx", "--example", "catamaran")
    run(PYTHON, "-m", "lightship", "calc", "catamaran.xlsx")


def page() -> None:
    install(".")
    with contextlib.suppress(KeyboardInterrupt):  # Ctrl+C is how it is stopped
        run(PYTHON, "-m", "lightship", "serve", *sys.argv[2:])


def test(*paths: str) -> None:
    install(".[dev]")
    run(PYTHON, "-m", "pytest", "--numprocesses", "auto", "--dist", "loadfile", *paths, *sys.argv[2:])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this runs before pip can say so
        sys.exit("Lightship needs Python 3.11 or later.")
    commands: dict[str, Callable[[], None]] = {
        "page": page,
        "example": example,
        "test": test,
        "quick": partial(test, *QUICK_TESTS),
    }
    commands.get("".join(sys.argv[1:2]), lambda: sys.exit(__doc__))()
