"""A class's files as they arrive: loose, in folders, or in a zip such as Moodle's."""

from __future__ import annotations

import os
import re
import shutil
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count, takewhile
from pathlib import Path, PurePath, PurePosixPath

from lightship.basics.files import MAX_BYTES
from lightship.basics.findings import Finding, error
from lightship.basics.spelling import excerpt, one_line

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv", ".txt", ".md", ".docx", ".pdf", ".zip")
MOST_FILES = 200  # to check, in all the zips of one call
MOST_ENTRIES = 5000  # of any kind, in one zip
MOST_UNPACKED = 1000 * 10**6  # bytes
DEEPEST = 3  # the class's zip, a student's within it, and one more

_NOT_WORK = ("readme.md", "thumbs.db", "desktop.ini")
_MOODLE = re.compile(r"(?P<student>.+)_(?P<number>\d+)_assignsubmission_(?:file|onlinetext)_?(?P<file>.*)")
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³]) *(?:\..*)?")
_LONGEST_STEM = 150  # bytes; with what downloads add to it, within any file system's limit
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, NotImplementedError)


@dataclass(frozen=True)
class HandIn:
    path: Path
    name: str  # as its owner knows it
    fault: str = ""  # the key of a message on why there is nothing at `path` to read
    values: dict[str, object] = field(default_factory=dict)

    @property
    def refusal(self) -> Finding:
        return error(self.fault, **self.values)


def is_handed_in(name: PurePath) -> bool:
    """Whether a file at this path within a folder is somebody's work, and not the system's own."""
    is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in name.parts)
    return name.name.lower() not in _NOT_WORK and not is_hidden


def can_be_checked(name: PurePath) -> bool:
    return name.suffix.lower() in SUFFIXES and is_handed_in(name)


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def passed_over(paths: Iterable[str]) -> list[str]:
    """What those folders hold besides spreadsheets and reports."""
    names = (file.relative_to(path) for path in paths for file in Path(path).rglob("*") if file.is_file())
    return sorted(name.as_posix() for name in names if is_handed_in(name) and not can_be_checked(name))


def files_under(paths: Iterable[str]) -> Iterator[str]:
    """Each folder is replaced by the files in it that can be read; so is a pattern, which Windows does not expand."""
    for typed in paths:
        path = Path(typed)
        if path.is_dir():
            found = [file for file in path.rglob("*") if can_be_checked(file.relative_to(path)) and file.is_file()]
        else:
            found = [] if path.exists() or not {"*", "?"} & set(path.name) else list(path.parent.glob(path.name))
        yield from sorted(map(str, found), key=str.casefold) or [typed]


def disk_name(name: str) -> str:
    """As near to its own as is safe, since a text file's sheet is named after it.

    >>> disk_name("../a/b: c?.csv"), disk_name("NUL.xlsx"), disk_name("..")
    ('b_ c_.csv', '_NUL.xlsx', '_')
    """
    stem, suffix = os.path.splitext(re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1]))
    own = (stem.encode(errors="replace")[:_LONGEST_STEM].decode(errors="ignore") + suffix[:10]).rstrip(". ")
    return f"_{own}" if not own or _DEVICE.fullmatch(own) else own


class Unpacker:
    """Each file goes into a numbered folder of its own under `folder`: a zip's own paths are only ever shown."""

    def __init__(self, folder: Path, largest_file: int = MAX_BYTES):
        self._folders, self._largest = (folder / f"unpacked-{n}" for n in count()), largest_file
        self.size, self._files = 0, 0
        self.passed_over: list[str] = []

    def unpack(self, path: Path, name: str, prefix: str, depth: int = 1) -> list[HandIn]:
        """The zip's files, with `prefix` before their names; or the zip itself, with what is wrong with it."""
        if depth > DEEPEST:
            return [HandIn(path, name, "review.too_large__nested", {"limit": DEEPEST})]
        try:
            with zipfile.ZipFile(path) as archive:
                return self._unpack(archive, name, prefix, depth)
        except _DAMAGE:
            return [HandIn(path, name, "review.unreadable_file__zip")]

    def _unpack(self, archive: zipfile.ZipFile, name: str, prefix: str, depth: int) -> list[HandIn]:
        limits = {"files": MOST_FILES, "entries": MOST_ENTRIES, "megabytes": MOST_UNPACKED // 10**6}
        too_large = [HandIn(Path(disk_name(name)), name, "review.too_large__zip", dict(limits))]
        if len(archive.infolist()) > MOST_ENTRIES:
            return too_large
        entries = {entry: own for entry, own in _named(archive.infolist()).items() if is_handed_in(own)}
        wanted = {entry: own for entry, own in entries.items() if can_be_checked(own)}
        size = sum(entry.file_size for entry in wanted if self._fits(entry))
        if self.size + size > MOST_UNPACKED or self._files + len(wanted) > MOST_FILES:
            return too_large
        self.size, self._files = self.size + size, self._files + len(wanted)
        found = [
            own for entry, shown in wanted.items() for own in self._take(archive, entry, f"{prefix}{shown}", depth)
        ]
        others = [own for entry, own in entries.items() if entry not in wanted]
        if not found:
            return [_with_nothing(name, others)]
        self.passed_over += [f"{prefix}{own}" for own in others]
        if depth == 1:
            found += [
                _with_nothing(f"{prefix}{folder}", own) for folder, own in _students_without(wanted.values(), others)
            ]
        return sorted(found, key=lambda own: own.name.casefold())

    def _fits(self, entry: zipfile.ZipInfo) -> bool:
        return entry.file_size <= (MOST_UNPACKED // 5 if is_zip(entry.filename) else self._largest)

    def _take(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, depth: int) -> list[HandIn]:
        path = next(self._folders) / disk_name(name)
        if not self._fits(entry):
            return [HandIn(path, name, "review.too_large__packed", {"megabytes": entry.file_size // 10**6})]
        # Python unpacks the other kinds in one piece, whatever size the zip declares.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return [HandIn(path, name, "review.unreadable_file__zip")]
        try:
            path.parent.mkdir()
            with archive.open(entry) as packed, path.open("wb") as file:
                shutil.copyfileobj(packed, file)
        except _DAMAGE:
            return [HandIn(path, name, "review.unreadable_file__zip")]
        return self.unpack(path, name, f"{name[:-4]}/", depth + 1) if is_zip(name) else [HandIn(path, name)]


def _with_nothing(name: str, files: list[PurePosixPath]) -> HandIn:
    names = excerpt(", ".join(own.name for own in files), 200) or "–"
    return HandIn(Path(disk_name(name)), name, "review.unreadable_file__nothing", {"names": names})


def _named(entries: list[zipfile.ZipInfo]) -> dict[zipfile.ZipInfo, PurePosixPath]:
    """Each file's name to show. Moodle's folders become the student's name, with its number only for namesakes."""
    files = {
        entry: [part for part in re.split(r"[/\\]", one_line(entry.filename)) if part.strip(". ")]
        for entry in entries
        if not entry.filename.endswith(("/", "\\"))
    }
    numbers = defaultdict(set)
    for match in filter(None, (_MOODLE.fullmatch(part) for parts in files.values() for part in parts)):
        numbers[match["student"]].add(match["number"])

    def shown(part: str) -> str:
        if not (match := _MOODLE.fullmatch(part)):
            return part
        student = match["student"] + f" ({match['number']})" * (len(numbers[match["student"]]) > 1)
        return f"{student}/{match['file']}"

    return {entry: PurePosixPath(*map(shown, parts)) for entry, parts in files.items() if parts}


def _students_without(
    wanted: Iterable[PurePosixPath], others: list[PurePosixPath]
) -> Iterable[tuple[str, list[PurePosixPath]]]:
    """The folders that hold nothing to check, with what they do hold; but not one student's folder of drawings."""
    checked = [own.parts for own in wanted]
    parents = [parts[:-1] for parts in (*checked, *(own.parts for own in others))]
    level = len(list(takewhile(lambda names: len(set(names)) == 1, zip(*parents, strict=False))))
    if any(len(parts) <= level + 1 for parts in checked):
        return []
    folders = defaultdict(list)
    for own in others:
        if len(own.parts) > level + 1 and all(parts[level] != own.parts[level] for parts in checked):
            folders["/".join(own.parts[: level + 1])].append(own)
    return folders.items()
