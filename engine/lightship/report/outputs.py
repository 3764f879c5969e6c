"""Writing results without destroying anybody's work.

A file is sealed with a digest of its own content. One whose seal still holds is as Lightship left it and
may be replaced; any other may have been edited, and is replaced only by force.
"""

from __future__ import annotations

import hashlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from lightship.basics.files import MAX_BYTES, StrPath, read_bytes, refuse_input
from lightship.basics.findings import InputError, error
from lightship.basics.saving import write_atomically

BLANK_SEAL = "lightship:" + "0" * 32

_SEAL = re.compile(rb"lightship:[0-9a-f]{32}")
_PNG_SEAL = re.compile(rb"(tEXtComment\0" + _SEAL.pattern + rb").{4}", re.DOTALL)


def _resealed(content: bytes, seal: bytes) -> bytes:
    content = _SEAL.sub(seal, content)
    return _PNG_SEAL.sub(lambda chunk: chunk[1] + zlib.crc32(chunk[1]).to_bytes(4), content)


def sealed_parts(parts: Mapping[str, bytes]) -> dict[str, bytes]:
    """The parts of one file, with their common digest wherever they hold a seal."""
    digest = hashlib.sha256()
    for name in sorted(parts):
        digest.update(name.encode() + _resealed(parts[name], BLANK_SEAL.encode()))
    seal = f"lightship:{digest.hexdigest()[:32]}".encode()
    return {name: _resealed(content, seal) for name, content in parts.items()}


def sealed(content: bytes) -> bytes:
    return sealed_parts({"": content})[""]


def _is_untouched(content: bytes) -> bool:
    parts = {"": content}
    if content.startswith(b"PK"):
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                    return False
                parts = {name: archive.read(name) for name in archive.namelist()}
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
            return False
    return any(map(_SEAL.search, parts.values())) and sealed_parts(parts) == parts


def write_outputs(files: Mapping[Path, bytes], source: StrPath, force: bool, folder: Path | None = None) -> None:
    """Write none of `files` unless all may be replaced. `folder` is made if it is not there."""
    for path, content in files.items():
        refuse_input(path, source)
        if os.path.isfile(path) and not force:
            present = read_bytes(path)
            if present != content and not _is_untouched(present):
                key = "report.file_exists__edited" if _can_be_sealed(content) else "files.file_exists"
                raise InputError(error(key), path)
    if folder:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as cause:
            raise InputError(error("report.cannot_write__pictures", cause=cause.strerror), folder) from None
    for path, content in files.items():
        write_atomically(path, content)


def _can_be_sealed(content: bytes) -> bool:
    return content.startswith(b"PK") or bool(_SEAL.search(content))
