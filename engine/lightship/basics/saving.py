"""Writing the user's files: never half, never over a change, and never over their own work without a copy."""

from __future__ import annotations

import errno
import os
import shutil
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

from lightship.basics.files import StrPath, read_bytes, same_file
from lightship.basics.findings import Finding, InputError, error, note
from lightship.language import say

Made = TypeVar("Made")

_DRAFTS = ".lightship-*.tmp"
_ABANDONED = 3600  # seconds after which a draft is stale, where the folder cannot be locked
_MOST_TRIES = 20
_TICK = 100  # ns, the finest time that Windows keeps for a file
_SECOND = 10**9


class _ChangedMeanwhile(Exception):
    pass


def write_atomically(path: StrPath, data: bytes) -> None:
    """Put `data` at `path` whole or not at all: a full copy is written beside it, then renamed over it."""
    with _turn_to_write(path) as file:
        _replace(file, data)


def write_output(path: StrPath, data: bytes) -> list[Finding]:
    """As `write_atomically`. A file that is there is first kept, unless it is our own output, untouched."""
    with _turn_to_write(path) as file:
        old = read_bytes(file) if file.exists() else data
        is_users = old and old != data and file.stat().st_mtime_ns % _SECOND != _mark(old)
        kept = [_keep(file, old)] if is_users else []
        if old != data or not file.exists():
            _replace(file, data, marked=True)
    return [note("files.file_kept", name=file.name, kept=copy.name) for copy in kept]


def rewrite(
    source: StrPath, output: StrPath, change: Callable[[bytes], tuple[Made, bytes]]
) -> tuple[Made, list[Finding]]:
    """Write what `change` makes of a file. In place, if the file is saved meanwhile, it starts again from that."""
    for _ in range(_MOST_TRIES):
        before = read_bytes(source)
        made, data = change(before)
        if not same_file(source, output):
            return made, write_output(output, data)
        with suppress(_ChangedMeanwhile):
            if data != before:
                with _turn_to_write(output) as file:
                    _replace(file, data, expected=before)
            return made, []
    raise InputError(error("files.file_open__changing"), source)


def _mark(data: bytes) -> int:
    """Our outputs carry a checksum as the fraction of a second in their time, which any later save replaces."""
    return (zlib.crc32(data) % (_SECOND // _TICK - 1) + 1) * _TICK


def _keep(file: Path, data: bytes) -> Path:
    names = (file.with_stem(f"{file.stem} ({say('cli.kept')}{f' {n}' * (n > 1)})") for n in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    _replace(copy, data)
    with suppress(OSError):
        shutil.copystat(file, copy)
    return copy


def _replace(file: Path, data: bytes, marked: bool = False, expected: bytes | None = None) -> None:
    draft = file.with_name(_DRAFTS.replace("*", os.urandom(6).hex()))
    try:
        with open(draft, "xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):  # some network and USB drives have no modes or times
            if marked:
                now = time.time_ns()
                os.utime(draft, ns=(now, now - (now - _mark(data)) % _SECOND))
            shutil.copymode(file, draft)
        if expected is not None and read_bytes(file) != expected:
            raise _ChangedMeanwhile
        os.replace(draft, file)
    finally:
        with suppress(OSError):
            draft.unlink()


def _lock_beside(file: Path) -> Path | None:
    """The marker that Excel, Word or LibreOffice keeps beside a file it has open."""
    names = [f"~${file.name}", f".~lock.{file.name}#"]
    if file.suffix.lower() == ".docx":  # Word drops the first letters of a long name
        names += [f"~${file.name[1:]}", f"~${file.name[2:]}"]
    return next((lock for lock in map(file.with_name, names) if os.path.lexists(lock)), None)


@contextmanager
def _turn_to_write(path: StrPath) -> Iterator[Path]:
    file = Path(os.path.realpath(path))
    if os.path.isdir(file):
        raise InputError(error("files.cannot_write__folder"), path)
    exists = os.path.exists(file)
    if exists and (lock := _lock_beside(file)):
        raise InputError(error("files.file_open__lock", lock=lock.name), path)
    if exists and not file.stat().st_mode & 0o222:
        raise InputError(error("files.cannot_write__read_only"), path)
    handle = _locked(file.parent)
    try:
        for draft in file.parent.glob(_DRAFTS):
            with suppress(OSError):
                if handle is not None or time.time() - draft.stat().st_mtime > _ABANDONED:
                    draft.unlink()
        yield file
    except OSError as cause:
        raise InputError(error(_failure(cause), cause=cause.strerror), path) from None
    finally:
        if handle is not None:
            os.close(handle)


def _locked(folder: Path) -> int | None:
    """A handle that keeps other runs from writing there until it is closed, or we die; None if there can be none."""
    if sys.platform == "win32":
        for attempt in range(600):
            try:
                return os.open(folder / ".lightship.lock", os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
            except FileExistsError:
                time.sleep(0.05)
            except PermissionError:  # also while another run's lock is being deleted
                if attempt > 20:
                    return None
                time.sleep(0.05)
            except OSError:
                return None
        return None
    import fcntl

    handle = None
    try:
        fcntl.flock(handle := os.open(folder, os.O_RDONLY), fcntl.LOCK_EX)
    except OSError:
        if handle is not None:
            os.close(handle)
        return None
    return handle


def _failure(cause: OSError) -> str:
    if cause.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "files.disk_full"
    if isinstance(cause, PermissionError):
        return "files.file_open__refused"
    if isinstance(cause, FileNotFoundError | NotADirectoryError):
        return "files.cannot_write__no_folder"
    return "files.cannot_write__other"
