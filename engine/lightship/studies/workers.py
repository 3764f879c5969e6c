"""Running one job over many tasks on all cores."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_WORKERS = 61  # all that Windows can wait on
_job: Callable[[Any], Any]
_busy = threading.Lock()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start(job: Callable[[Any], Any]) -> None:
    global _job
    _job = job
    follow_parent()
    gc.freeze()


def follow_parent() -> None:
    """Ctrl+C reaches every process. A worker leaves it to its parent, and ends when that does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        with _busy:
            os._exit(1)


def _work(task: Any) -> Any:
    with _busy:
        return _job(task)


def map_in_processes(job: Callable[[Task], Result], tasks: Sequence[Task]) -> Iterator[Result]:
    """The results in order. `job`, the tasks and the results must pickle, as Windows starts each worker afresh."""
    if len(tasks) < 2:
        yield from map(job, tasks)
        return
    pool = ProcessPoolExecutor(min(cores(), len(tasks), _MOST_WORKERS), initializer=_start, initargs=(job,))
    try:
        yield from pool.map(_work, tasks)
    finally:
        pool.shutdown(cancel_futures=True)
