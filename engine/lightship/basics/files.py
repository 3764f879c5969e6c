"""Reading the user's files, and checking their names."""

from __future__ import annotations

import os
from pathlib import Path

from lightship.basics.findings import InputError, error
from lightship.language import say

MAX_BYTES = 200_000_000
MAX_ROWS = 100_000

StrPath = str | os.PathLike[str]


def read_bytes(path: StrPath) -> bytes:
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(error("files.unreadable_file__folder"), path)
        if file.stat().st_size > MAX_BYTES:
            raise InputError(error("files.too_large__bytes", limit=MAX_BYTES // 10**6), path)
        return file.read_bytes()
    except FileNotFoundError:
        raise InputError(error("files.unreadable_file__absent"), path) from None
    except OSError as cause:
        raise InputError(error("files.unreadable_file__refused", cause=cause.strerror), path) from None


def same_file(first: StrPath, second: StrPath) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:
        return False


def refuse_input(output: StrPath, *sources: StrPath) -> None:
    if any(same_file(output, source) for source in sources):
        raise InputError(error("files.would_overwrite_input"), output)


def require_suffix(output: StrPath, *suffixes: str) -> None:
    if Path(output).suffix.lower() not in suffixes:
        raise InputError(error("files.wrong_extension", suffix=f" {say('general.or')} ".join(suffixes)), output)
