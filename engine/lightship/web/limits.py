"""How much the page takes on. `docs/page.md` states the same."""

from __future__ import annotations

from dataclasses import dataclass, field

from lightship.studies.workers import cores

MEGABYTE = 10**6


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 20 * MEGABYTE
    upload_bytes: int = 300 * MEGABYTE
    upload_files: int = 200
    held_bytes: int = 4000 * MEGABYTE  # of all visitors' files
    held_files: int = 2000
    running: int = field(default_factory=lambda: min(cores(), 4))
    slow_seconds: float = 10  # after which a job lets the next one start beside it
    waiting: int = 800  # jobs, of which one visitor may have half
    job_seconds: float = 120
    job_bytes: int = 3000 * MEGABYTE  # of memory; only Linux holds a process to it
    keep_seconds: float = 3600
