"""Finding a visitor's upload, and waiting for its jobs."""

from __future__ import annotations

import io
import time
from collections.abc import Sequence
from urllib.parse import urlencode

from flask import abort, g, make_response, render_template, request, send_file
from flask.typing import ResponseReturnValue

from lightship.basics.findings import InputError
from lightship.review.checked import Checked
from lightship.review.grid_view import View
from lightship.web import tasks
from lightship.web.declined import Declined
from lightship.web.jobs import Job
from lightship.web.uploads import Sent, Task, Upload

PATIENCE = 5.0  # seconds that a request waits for its jobs, before it shows their progress instead
_DOWNLOADS = ("pages.table", "pages.all_marked", "pages.download")


def upload_at(key: str) -> Upload:
    """Another visitor's is answered just as one that is not there."""
    upload: Upload | None = g.uploads.use(g.visitor, key)
    if upload is None:
        raise Declined(404, "gone")
    return upload


def file_at(upload: Upload, number: int) -> Sent:
    if not 1 <= number <= len(upload.files):
        raise Declined(404, "gone")
    return upload.files[number - 1]


def waited_for(upload: Upload, files: Sequence[Sent], task: Task, patience: float) -> list[Job]:
    """Their jobs, which may not all be done."""
    jobs: list[Job] = g.uploads.jobs_for(upload, files, task, g.language)
    end = time.monotonic() + patience
    for job in jobs:
        job.done.wait(max(end - time.monotonic(), 0))
    return jobs


def done(upload: Upload, files: Sequence[Sent], task: Task) -> list[Job]:
    """Their jobs, if they are done. If not, the request ends here with a page of progress, which asks again."""
    jobs = waited_for(upload, files, task, PATIENCE)
    if (count := sum(job.done.is_set() for job in jobs)) == len(jobs):
        return jobs
    running = any(job.process for job in jobs)
    page = render_template("working.html", upload=upload, done=count, total=len(jobs), running=running)
    query = "waited" if request.endpoint in _DOWNLOADS else urlencode(request.args)
    abort(
        make_response(page, 202, {"Refresh": f"1; url={request.script_root}{request.path}{'?' * bool(query)}{query}"})
    )


def shown_by(file: Sent, job: Job) -> tasks.Shown:
    try:
        shown: tasks.Shown = job.result()
    except InputError as refusal:
        return tasks.Shown(Checked(file.asked.file.name, refusal.findings, g.language, readable=False), View())
    return shown


def all_checked(upload: Upload) -> list[Checked]:
    jobs = done(upload, upload.files, tasks.check)
    return [shown_by(*pair).checked for pair in zip(upload.files, jobs, strict=True)]


def sent(download: tasks.Download, back: str) -> ResponseReturnValue:
    """A download leaves the page as it is, so a page of progress is first replaced by one that says it is ready."""
    if "waited" in request.args:
        address = request.script_root + request.path
        page = render_template("ready.html", name=download.name, address=address, back=back)
        return page, {"Refresh": f"0; url={address}"}
    return send_file(io.BytesIO(download.data), "application/octet-stream", True, download.name)
