"""What Lightship has to say about an input: findings, and the refusal to go on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from typing import Literal

from lightship.language import current_language, knows, say, speaking

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Finding:
    """One remark. `cell` is like ``Items!C7``, or empty when no cell is to blame."""

    code: str
    severity: Severity
    cell: str
    message: str
    harm: float = field(default=0.0, compare=False, repr=False)  # of its `Effect`, if it has one
    likewise: tuple[Finding, ...] = field(default=(), compare=False, repr=False)  # those it names only by their cells
    key: str = field(default="", compare=False, repr=False)  # of its message
    flags: str = field(default="", compare=False, repr=False)  # how to answer it on the command line

    @property
    def with_flags(self) -> str:
        return f"{self.message} {self.flags}".rstrip()

    def to_dict(self) -> dict[str, str]:
        return {"code": self.code, "severity": self.severity, "cell": self.cell, "message": self.with_flags}

    def __str__(self) -> str:
        place = f"{self.cell}: " if self.cell else ""
        return f"{say('general.' + self.severity)}: {place}{self.with_flags} [{self.code}]"


@dataclass(frozen=True)
class Effect:
    """A sentence on what a correction does, and the size of that in tonnes, by which findings are ranked."""

    sentence: str = ""
    harm: float = 0.0

    def __str__(self) -> str:
        return self.sentence


def code_of(key: str) -> str:
    """The messages ``input.not_a_number__date`` and ``input.not_a_number__result`` are two wordings of one code."""
    return key.partition(".")[2].partition("__")[0]


def make_finding(severity: Severity, key: str, cell: str, values: dict[str, object]) -> Finding:
    harm = sum(value.harm for value in values.values() if isinstance(value, Effect))
    hint = f"flags.{key.replace('.', '_')}"
    flags = say(hint, **values) if knows(hint) else ""
    return Finding(code_of(key), severity, cell, say(key, **values), harm, key=key, flags=flags)


def error(key: str, cell: str = "", /, **values: object) -> Finding:
    """An error whose code is the name of the message `key`, up to any double underscore."""
    return make_finding("error", key, cell, values)


def warning(key: str, cell: str = "", /, **values: object) -> Finding:
    return make_finding("warning", key, cell, values)


def note(key: str, cell: str = "", /, **values: object) -> Finding:
    return make_finding("note", key, cell, values)


def internal_error(cause: BaseException) -> Finding:
    return error("cli.internal_error", cause=f"{type(cause).__name__}: {cause}")


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    """Errors first, without repeats, otherwise in the order found."""
    return sorted(dict.fromkeys(findings), key=lambda finding: SEVERITIES.index(finding.severity))


class InputError(ValueError):
    """The input cannot be calculated. `findings` lists every problem; nothing was written."""

    def __init__(self, findings: Finding | Iterable[Finding], path: str | PathLike[str] | None = None):
        self.findings = [findings] if isinstance(findings, Finding) else by_severity(findings)
        self.path = path
        self.language = current_language()
        super().__init__(self.findings, path)

    def __str__(self) -> str:
        prefix = f"{self.path}: " if self.path else ""
        with speaking(self.language):
            return "\n".join(f"{prefix}{finding}" for finding in self.findings)


@contextmanager
def concerning(path: str | PathLike[str]) -> Iterator[None]:
    """Name `path` in any refusal from inside the block that names no file yet."""
    try:
        yield
    except InputError as refusal:
        refusal.path = refusal.path or path
        raise


class LightshipWarning(UserWarning):
    """A method called from Python was doubtful or outside its range; `code` says which."""

    def __init__(self, code: str, message: str):
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"
