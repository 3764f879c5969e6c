"""Work on a visitor's file. Each job has a process of its own and a time limit, so that no file can stop the rest."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import shutil
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from lightship.basics.findings import InputError, error, internal_error
from lightship.studies.workers import follow_parent
from lightship.web.declined import Declined
from lightship.web.limits import Limits

Work = Callable[[Path], Any]  # it is given a folder of its own, and must pickle
_RESULT = "result.pickle"


class Job:
    def __init__(self, visitor: str, work: Work, language: str, folder: Path):
        self.visitor, self.work, self.language, self.folder = visitor, work, language, folder
        self.done = threading.Event()
        self.process: BaseProcess | None = None
        self.time_limit = 0.0  # set if it ran into it

    def result(self) -> Any:
        """Of a job that is done. Raises InputError if it was refused, or did not get to its end."""
        if self.time_limit:
            raise InputError(error("web.too_slow", seconds=round(self.time_limit)))
        try:
            result = pickle.loads((self.folder / _RESULT).read_bytes())
        except (OSError, EOFError, pickle.UnpicklingError):
            raise InputError(error("web.job_failed")) from None
        if isinstance(result, InputError):
            raise result
        return result


def _do(work: Work, language: str, folder: Path, most_bytes: int) -> None:
    """In the job's process."""
    follow_parent()
    # Not `speaking`, which would overrule a workbook's own language.
    os.environ.update(LIGHTSHIP_LANG=language, OPENBLAS_NUM_THREADS="1")
    if sys.platform == "linux":
        import resource

        with suppress(ValueError, OSError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    try:
        result = pickle.dumps(work(folder))
    except InputError as refusal:
        result = pickle.dumps(refusal)
    except BaseException as cause:  # a panic in the formula engine is no Exception
        result = pickle.dumps(InputError(internal_error(cause)))
    with suppress(OSError):  # the upload has been deleted meanwhile
        (folder / _RESULT).write_bytes(result)


class Jobs:
    """Visitors take turns, so that a student does not wait for a whole class; and a slow job steps aside."""

    def __init__(self, limits: Limits):
        self._limits, self._changed, self._is_open = limits, threading.Condition(), True
        self._waiting: dict[str, list[Job]] = {}
        self._running: set[Job] = set()
        self._slow: set[Job] = set()  # running, but no longer holding up the next
        self._threads = [threading.Thread(target=self._serve, daemon=True) for _ in range(2 * limits.running)]
        for thread in self._threads:
            thread.start()

    def add(self, jobs: Sequence[Job]) -> None:
        """All of them, which are one visitor's, or none."""
        with self._changed:
            everyones, own = sum(map(len, self._waiting.values())), len(self._waiting.get(jobs[0].visitor, ()))
            if len(jobs) + max(everyones, own + self._limits.waiting // 2) > self._limits.waiting:
                raise Declined(503, "busy")
            for job in jobs:
                job.folder.mkdir()
            self._waiting.setdefault(jobs[0].visitor, []).extend(jobs)
            self._changed.notify_all()

    def cancel(self, job: Job) -> None:
        with self._changed:
            if job in (queue := self._waiting.get(job.visitor, [])):
                queue.remove(job)
                job.done.set()
                if not queue:
                    del self._waiting[job.visitor]
            elif job in self._running and job.process:
                job.process.kill()
        job.done.wait(5)
        shutil.rmtree(job.folder, ignore_errors=True)

    def close(self) -> None:
        with self._changed:
            self._is_open = False
            jobs = [*(job for queue in self._waiting.values() for job in queue), *self._running]
            self._changed.notify_all()
        for job in jobs:
            self.cancel(job)

    def _serve(self) -> None:
        while job := self._start_next():
            if job.process:
                job.process.join(early := min(self._limits.slow_seconds, self._limits.job_seconds))
                with self._changed:
                    self._slow.add(job)
                    self._changed.notify_all()
                job.process.join(self._limits.job_seconds - early)
                if job.process.is_alive():
                    job.time_limit = self._limits.job_seconds
                    job.process.kill()
                    job.process.join()
            with self._changed:
                self._running.discard(job)
                self._slow.discard(job)
                job.process = None
                self._changed.notify_all()
            job.done.set()

    def _has_room(self) -> bool:
        return len(self._running - self._slow) < self._limits.running

    def _start_next(self) -> Job | None:
        with self._changed:
            self._changed.wait_for(lambda: (self._waiting and self._has_room()) or not self._is_open)
            if not self._is_open:
                return None
            job, *rest = self._waiting.pop(next(iter(self._waiting)))
            if rest:
                self._waiting[job.visitor] = rest  # now last in turn
            # Started afresh, as on Windows: a fork would copy the server's threads and every visitor's state.
            arguments = job.work, job.language, job.folder, self._limits.job_bytes
            process = multiprocessing.get_context("spawn").Process(target=_do, args=arguments, daemon=True)
            with suppress(OSError):  # the job then has no result, and says so
                process.start()
                job.process = process
            self._running.add(job)
            return job
