"""Visitors' files: each kept apart from all others, and only for a while."""

from __future__ import annotations

import os
import secrets
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from lightship.api.hand_ins import HandIn, disk_name
from lightship.basics.findings import Finding
from lightship.importing.tables.options import Options
from lightship.report.lesson import Lesson
from lightship.review.mending import Progress
from lightship.web.declined import Declined
from lightship.web.jobs import Job, Jobs
from lightship.web.limits import Limits
from lightship.web.tasks import Asked

Task = Callable[[Asked, Path], Any]

_PREFIX = "lightship-page-"
_SWEEP_SECONDS = 30
_ABANDONED = 20 * _SWEEP_SECONDS  # a running server touches its folder at each sweep


@dataclass(eq=False)
class Sent:
    """One file of an upload."""

    asked: Asked
    jobs: dict[tuple[Task, str], Job] = field(default_factory=dict)
    history: list[Options] = field(default_factory=list)  # the answers as they stood before each change
    refusals: list[Finding] = field(default_factory=list)  # of the last answer, until they have been shown
    progress: Progress | None = None  # since the file that this one mends
    lesson: Lesson | None = None  # of a first estimate, once it has been shown
    last_try: tuple[Asked, Lesson] | None = None  # the first estimate before this one


@dataclass(eq=False)
class Upload:
    key: str
    visitor: str
    folder: Path
    size: int
    expires: float
    files: list[Sent] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)

    @property
    def minutes_left(self) -> int:
        return max(round((self.expires - time.time()) / 60), 1)


def _size(file: Sent) -> int:
    path = file.asked.file.path
    return path.stat().st_size if not file.asked.file.fault and path.exists() else 0


class Uploads:
    def __init__(self, limits: Limits):
        self.limits, self._jobs, self._lock = limits, Jobs(limits), threading.RLock()
        self._held: dict[str, Upload] = {}
        self._closed = threading.Event()
        self.folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
        for other in self.folder.parent.glob(f"{_PREFIX}*"):  # of a server that was killed
            with suppress(OSError):
                if time.time() - other.stat().st_mtime > _ABANDONED:
                    shutil.rmtree(other)
        threading.Thread(target=self._sweep, daemon=True).start()

    def open(self, visitor: str, size: int, count: int) -> Upload:
        """An empty upload, with room for `count` files of `size` bytes in all."""
        with self._lock:
            key = secrets.token_hex(16)
            upload = Upload(key, visitor, self.folder / key, 0, time.time() + self.limits.keep_seconds)
            self.make_room(upload, size, count)
            self._held[key] = upload
            upload.folder.mkdir()
            return upload

    def make_room(self, upload: Upload, size: int, count: int) -> None:
        """For `count` more files of `size` bytes in all."""
        with self._lock:
            held, limits = self._held.values(), self.limits
            files = sum(len(own.files) for own in held)
            if size + sum(own.size for own in held) > limits.held_bytes or count + files > limits.held_files:
                raise Declined(503, "full")
            upload.size += size

    def place_for(self, upload: Upload, name: str) -> HandIn:
        folder = upload.folder / secrets.token_hex(8)
        folder.mkdir()
        return HandIn(folder / disk_name(name), name)

    def use(self, visitor: str, key: str) -> Upload | None:
        """Its time starts again at each use."""
        with self._lock:
            if upload := self.of(visitor).get(key):
                upload.expires = time.time() + self.limits.keep_seconds
            return upload

    def of(self, visitor: str) -> dict[str, Upload]:
        with self._lock:
            return {key: own for key, own in self._held.items() if own.visitor == visitor and own.expires > time.time()}

    def jobs_for(self, upload: Upload, files: Sequence[Sent], task: Task, language: str) -> list[Job]:
        """That task's job for each file, started if it is not there yet."""
        with self._lock:
            if upload.key not in self._held:
                raise Declined(404, "gone")
            new = {
                file: Job(upload.visitor, partial(task, file.asked), language, upload.folder / secrets.token_hex(8))
                for file in files
                if (task, language) not in file.jobs
            }
            if new:
                self._jobs.add([new[file] for file in sorted(new, key=_size)])  # a large file is likelier to be slow
            for file, job in new.items():
                file.jobs[task, language] = job
            return [file.jobs[task, language] for file in files]

    def ask_again(self, file: Sent, asked: Asked) -> None:
        with self._lock:
            old, file.jobs, file.asked = file.jobs, {}, asked
        for job in old.values():
            self._jobs.cancel(job)

    def delete(self, upload: Upload) -> None:
        with self._lock:
            self._held.pop(upload.key, None)
        # The last first, or each would be started as the one before it is stopped.
        for job in reversed([job for file in upload.files for job in file.jobs.values()]):
            self._jobs.cancel(job)
        shutil.rmtree(upload.folder, ignore_errors=True)

    def close(self) -> None:
        self._closed.set()
        self._jobs.close()
        shutil.rmtree(self.folder, ignore_errors=True)

    def _sweep(self) -> None:
        while not self._closed.wait(min(_SWEEP_SECONDS, self.limits.keep_seconds)):
            with suppress(OSError):
                os.utime(self.folder)
                with self._lock:
                    expired = [upload for upload in self._held.values() if upload.expires <= time.time()]
                    # Windows does not delete a file that is being read, so some may be left from before.
                    left = [folder for folder in self.folder.iterdir() if folder.name not in self._held]
                for upload in expired:
                    self.delete(upload)
                for folder in left:
                    shutil.rmtree(folder, ignore_errors=True)
