"""The pages, and what each asks of the jobs."""

from __future__ import annotations

import io
import time
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, g, jsonify, make_response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict

from lightship.api.checking import SUFFIXES
from lightship.api.marking import CopyNames
from lightship.checks.envelope import DATUMS
from lightship.findings import InputError
from lightship.language import knows, say
from lightship.methods.ship_types import SHIP_TYPES
from lightship.methods.variables import VARIABLES
from lightship.review.checked import Checked
from lightship.review.class_table import class_key, class_table, distance_of, gravest
from lightship.review.grid_view import View
from lightship.review.marks_sheet import lightships
from lightship.web import forms, tasks
from lightship.web.declined import Declined
from lightship.web.jobs import Job
from lightship.web.uploads import Sent, Task, Upload, disk_name

pages = Blueprint("pages", __name__)

_PATIENCE = 1.5  # seconds that a request waits for its jobs, before it shows their progress instead
_DOWNLOAD_PATIENCE = 5.0  # longer, as a download that comes at once leaves the results on the screen


@pages.app_context_processor
def _for_every_page() -> dict[str, Any]:
    return {
        "SHIP_TYPES": SHIP_TYPES,
        "VARIABLES": VARIABLES,
        "DATUMS": DATUMS,
        "SUFFIXES": SUFFIXES,
        "forms": forms,
        "knows": knows,
    }


def _upload(key: str) -> Upload:
    """Another visitor's is answered just as one that is not there."""
    upload: Upload | None = g.uploads.of(g.visitor).get(key)
    if upload is None:
        raise Declined(404, "gone")
    return upload


def _file(upload: Upload, number: int) -> Sent:
    if not 1 <= number <= len(upload.files):
        raise Declined(404, "gone")
    return upload.files[number - 1]


def _done(upload: Upload, files: Sequence[Sent], task: Task, patience: float = _PATIENCE) -> list[Job]:
    """Their jobs, if they are done. If not, the request ends here with a page of progress, which asks again."""
    jobs: list[Job] = g.uploads.jobs_for(upload, files, task, g.language)
    end = time.monotonic() + patience
    if all(job.done.wait(max(end - time.monotonic(), 0)) for job in jobs):
        return jobs
    done, running = sum(job.done.is_set() for job in jobs), any(job.process for job in jobs)
    page = render_template("working.html", upload=upload, done=done, total=len(jobs), running=running)
    waited = "?waited" * (request.endpoint in ("pages.table", "pages.all_marked", "pages.download"))
    abort(make_response(page, 202, {"Refresh": f"1; url={request.script_root}{request.path}{waited}"}))


def _checked(file: Sent, job: Job) -> tuple[Checked, View]:
    try:
        result: tuple[Checked, View] = job.result()
    except InputError as refusal:
        return Checked(file.asked.name, refusal.findings, g.language, readable=False), View()
    return result


def _all_checked(upload: Upload) -> list[Checked]:
    return [_checked(*pair)[0] for pair in zip(upload.files, _done(upload, upload.files, tasks.check), strict=True)]


def _sent(download: tasks.Download, back: str) -> ResponseReturnValue:
    """A download leaves the page as it is, so a page of progress is first replaced by one that says it is ready."""
    if "waited" in request.args:
        address = request.script_root + request.path
        return render_template("ready.html", name=download.name, address=address, back=back), {
            "Refresh": f"0; url={address}"
        }
    return send_file(io.BytesIO(download.data), "application/octet-stream", True, download.name)


def _started(upload: Upload) -> ResponseReturnValue:
    try:
        g.uploads.jobs_for(upload, upload.files, tasks.check, g.language)
    except Declined:
        g.uploads.delete(upload)
        raise
    return redirect(url_for(".overview", key=upload.key), 303)


@pages.get("/")
def home() -> str:
    return render_template("home.html", uploads=g.uploads.of(g.visitor).values(), choices=MultiDict())


@pages.post("/check")
def receive() -> ResponseReturnValue:
    files = forms.sent_files(request.files, g.uploads.limits)
    upload = g.uploads.open(g.visitor, sum(forms.size_of(file) for _, file in files), len(files))
    upload.passed_over = forms.passed_over(request.files)
    for name, file in files:
        file.save(g.uploads.add(upload, name).asked.path)
    return _started(upload)


@pages.post("/estimate")
def estimate() -> ResponseReturnValue:
    try:
        options = forms.options_from(request.form, is_estimate=True)
    except InputError as refusal:
        return render_template("estimate.html", choices=request.form, problems=refusal.findings), 422
    upload, ship_type = g.uploads.open(g.visitor, 0, 1), options.settings["ship_type"]
    file = g.uploads.add(upload, f"{say('web.name_estimate')}.xlsx", ship_type)
    settings = {name: value for name, value in options.settings.items() if name != "ship_type"}
    g.uploads.ask_again(file, replace(file.asked, options=replace(options, settings=settings)), request.form)
    return _started(upload)


@pages.get("/<key>/")
def overview(key: str) -> ResponseReturnValue:
    upload = _upload(key)
    if len(upload.files) == 1:
        return redirect(url_for(".result", key=key, number=1), 303)
    lines = [(file, distance_of(file), gravest(file)) for file in _all_checked(upload)]
    return render_template("class.html", upload=upload, lines=lines, class_key=class_key(line[0] for line in lines))


@pages.get("/<key>/json")
def as_json(key: str) -> ResponseReturnValue:
    return jsonify(files=[file.to_dict() for file in _all_checked(_upload(key))])


@pages.get("/<key>/table")
def table(key: str) -> ResponseReturnValue:
    data = class_table(_all_checked(upload := _upload(key)), upload.passed_over)
    return _sent(tasks.Download(f"{say('web.name_class')}.xlsx", data), url_for(".overview", key=key))


@pages.get("/<key>/marked")
def all_marked(key: str) -> ResponseReturnValue:
    upload, buffer = _upload(key), io.BytesIO()
    files = [file for file, checked in zip(upload.files, _all_checked(upload), strict=True) if checked.readable]
    names = [Path(*map(disk_name, file.asked.name.split("/")[1:-1]), file.asked.path.name) for file in files]
    copies = CopyNames(names)
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, job in zip(names, _done(upload, files, tasks.marked), strict=True):
            try:
                own, data = job.result()
            except InputError as refusal:  # it says why in place of the copy
                own, data = "why.txt", "\n".join(map(str, refusal.findings))
            archive.writestr(copies.take(name, Path(own).suffix, f"-{say('web.name_marked')}").as_posix(), data)
    return _sent(tasks.Download(f"{say('web.name_class')}.zip", buffer.getvalue()), url_for(".overview", key=key))


@pages.post("/<key>/delete")
def delete(key: str) -> ResponseReturnValue:
    g.uploads.delete(_upload(key))
    return redirect(url_for(".home"), 303)


@pages.route("/<key>/<int:number>/", methods=["GET", "POST"])
def result(key: str, number: int) -> ResponseReturnValue:
    upload, problems = _upload(key), []
    file = _file(upload, number)
    if request.method == "POST" and not file.asked.ship_type:
        try:
            options = forms.options_from(request.form, is_estimate=False)
            g.uploads.ask_again(file, replace(file.asked, options=options), request.form)
            return redirect(url_for(".result", key=key, number=number), 303)
        except InputError as refusal:
            problems = refusal.findings
    checked, view = _checked(file, *_done(upload, [file], tasks.check))
    shown = {"checked": checked, "view": view, "lightships": lightships(checked), "problems": problems}
    choices = request.form if problems else file.choices
    page = render_template("file.html", upload=upload, number=number, file=file, choices=choices, **shown)
    return page, 422 if problems else 200


@pages.get(f"/<key>/<int:number>/<any({','.join(tasks.DOWNLOADS)}):kind>")
def download(key: str, number: int, kind: str) -> ResponseReturnValue:
    upload = _upload(key)
    (job,) = _done(upload, [_file(upload, number)], tasks.DOWNLOADS[kind], _DOWNLOAD_PATIENCE)
    return _sent(job.result(), url_for(".result", key=key, number=number))
