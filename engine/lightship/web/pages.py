"""The pages, and what each asks of the jobs."""

from __future__ import annotations

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from flask import Blueprint, g, jsonify, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from lightship.api.hand_ins import SUFFIXES, HandIn, Unpacker, disk_name, is_zip
from lightship.api.marking import CopyNames
from lightship.basics.findings import Finding, InputError
from lightship.checks.envelope import DATUMS
from lightship.importing.tables.options import MAPPABLE, SECOND_COLUMNS, Options
from lightship.language import knows, say
from lightship.methods.ship_types import SHIP_TYPES
from lightship.methods.variables import VARIABLES
from lightship.report.lesson import TOLD_BY_THE_LESSON, rough
from lightship.review import wording
from lightship.review.class_table import class_key, class_table, distance_of, gravest
from lightship.review.marks_sheet import lightships
from lightship.review.mending import count_of
from lightship.review.seeing import UNITS_OFFERED
from lightship.web import forms, tasks
from lightship.web.declined import Declined
from lightship.web.uploads import Sent, Upload
from lightship.web.waiting import all_checked, done, file_at, sent, shown_by, upload_at, waited_for

pages = Blueprint("pages", __name__)

_CLASS_PATIENCE = 1.5  # seconds; the rows that are done by then are shown


@pages.app_context_processor
def _for_every_page() -> dict[str, Any]:
    lists = {"SHIP_TYPES": SHIP_TYPES, "VARIABLES": VARIABLES, "DATUMS": DATUMS, "SUFFIXES": SUFFIXES}
    columns = {"ROLES": (*MAPPABLE, *SECOND_COLUMNS), "UNITS": UNITS_OFFERED}
    return lists | columns | {"forms": forms, "knows": knows, "wording": wording, "rough": rough}


def _started(upload: Upload) -> ResponseReturnValue:
    try:
        g.uploads.jobs_for(upload, upload.files, tasks.check, g.language)
    except Declined:
        g.uploads.delete(upload)
        raise
    return redirect(url_for(".overview", key=upload.key), 303)


@pages.get("/")
def home() -> str:
    return render_template("home.html", uploads=g.uploads.of(g.visitor).values(), choices={})


@pages.post("/check")
def receive() -> ResponseReturnValue:
    files = forms.sent_files(request.files, g.uploads.limits)
    upload = g.uploads.open(g.visitor, sum(forms.size_of(file) for _, file in files), len(files))
    try:
        _take_in(upload, files)
    except Declined:
        g.uploads.delete(upload)
        raise
    return _started(upload)


def _take_in(upload: Upload, files: list[tuple[str, FileStorage]]) -> None:
    unpacker, hand_ins = Unpacker(upload.folder, g.uploads.limits.file_bytes), list[HandIn]()
    for name, file in files:
        file.save((own := g.uploads.place_for(upload, name)).path)
        prefix = f"{name[:-4]}/" * (len(files) > 1)
        hand_ins += unpacker.unpack(own.path, name, prefix) if is_zip(name) else [own]
    g.uploads.make_room(upload, unpacker.size, len(hand_ins))
    upload.files = [Sent(tasks.Asked(own)) for own in hand_ins]
    upload.passed_over = forms.passed_over(request.files) + unpacker.passed_over


@pages.post("/estimate")
def estimate() -> ResponseReturnValue:
    try:
        settings = dict(forms.options_from(request.form, is_estimate=True).settings)
    except InputError as refusal:
        return render_template("estimate.html", choices=request.form, problems=refusal.findings), 422
    upload, ship_type = g.uploads.open(g.visitor, 0, 1), settings.pop("ship_type")
    place = g.uploads.place_for(upload, f"{say('web.name_estimate')}.xlsx")
    upload.files = [file := Sent(tasks.Asked(place, Options(settings=settings), ship_type))]
    if earlier := g.uploads.of(g.visitor).get(request.form.get("after")):
        last = earlier.files[0]
        file.last_try = (last.asked, last.lesson) if last.lesson else last.last_try
    return _started(upload)


@pages.get("/<key>/")
def overview(key: str) -> ResponseReturnValue:
    """Each row is shown as soon as its file is done. Until all are, the status is 202."""
    upload = upload_at(key)
    if len(upload.files) == 1:
        return redirect(url_for(".result", key=key, number=1), 303)
    pairs = zip(upload.files, waited_for(upload, upload.files, tasks.check, _CLASS_PATIENCE), strict=True)
    rows = [(file.asked.file.name, shown_by(file, job).checked if job.done.is_set() else None) for file, job in pairs]
    ready = [checked for _, checked in rows if checked]
    helpers = {"distance_of": distance_of, "gravest": gravest}
    page = render_template("class.html", upload=upload, rows=rows, ready=ready, class_key=class_key(ready), **helpers)
    return page, 200 if len(ready) == len(rows) else 202


@pages.get("/<key>/json")
def as_json(key: str) -> ResponseReturnValue:
    return jsonify(files=[file.to_dict() for file in all_checked(upload_at(key))])


@pages.get("/<key>/table")
def table(key: str) -> ResponseReturnValue:
    data = class_table(all_checked(upload := upload_at(key)), upload.passed_over)
    return sent(tasks.Download(f"{say('web.name_class')}.xlsx", data), url_for(".overview", key=key))


@pages.get("/<key>/marked")
def all_marked(key: str) -> ResponseReturnValue:
    upload, buffer = upload_at(key), io.BytesIO()
    files = [file for file, checked in zip(upload.files, all_checked(upload), strict=True) if checked.readable]
    shares_a_folder = len({file.asked.file.name.partition("/")[0] for file in upload.files}) == 1
    folders = (file.asked.file.name.split("/")[shares_a_folder:-1] for file in files)
    folders = ([disk_name(part) for part in parts if part.strip(". ")] for parts in folders)
    names = [Path(*parts, file.asked.file.path.name) for file, parts in zip(files, folders, strict=True)]
    copies = CopyNames(names)
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, job in zip(names, done(upload, files, tasks.marked), strict=True):
            try:
                own, data = job.result()
            except InputError as refusal:  # it says why in place of the copy
                own, data = "why.txt", "\n".join(finding.message for finding in refusal.findings)
            archive.writestr(copies.take(name, Path(own).suffix, f"-{say('web.name_marked')}").as_posix(), data)
    return sent(tasks.Download(f"{say('web.name_class')}.zip", buffer.getvalue()), url_for(".overview", key=key))


@pages.post("/<key>/delete")
def delete(key: str) -> ResponseReturnValue:
    g.uploads.delete(upload_at(key))
    return redirect(url_for(".home"), 303)


def _answer(file: Sent) -> None:
    """A form with ``amend`` adds one answer, and ``undo`` takes the last one back. Any other replaces them all."""
    before, form = file.asked.options, request.form
    if "undo" in form:
        options = file.history.pop() if file.history else Options()
    else:
        options = forms.amended(before, form) if "amend" in form else forms.options_from(form, is_estimate=False)
        file.history += [before] * (options != before)
    g.uploads.ask_again(file, replace(file.asked, options=options))


def _carry_over(upload: Upload, file: Sent) -> None:
    (job,) = done(upload, [file], tasks.carry)
    try:
        options, file.progress = job.result()
    except InputError:  # one of the two files cannot be read, which its own check says
        options, file.progress = Options(), None
    g.uploads.ask_again(file, replace(file.asked, options=options, earlier=None))


@pages.route("/<key>/<int:number>/", methods=["GET", "POST"])
def result(key: str, number: int) -> ResponseReturnValue:
    upload, problems = upload_at(key), list[Finding]()
    file = file_at(upload, number)
    if file.asked.earlier:
        _carry_over(upload, file)
    if request.method == "POST" and not file.asked.ship_type:
        try:
            _answer(file)
            return redirect(url_for(".result", key=key, number=number, at=request.form.get("at") or None), 303)
        except InputError as refusal:
            problems = refusal.findings
    checked, view, lesson = shown_by(file, *done(upload, [file], tasks.check))
    if file.history and (refusals := [own for own in checked.findings if own.code == "bad_option"]):
        g.uploads.ask_again(file, replace(file.asked, options=file.history.pop()))  # the last answer is not taken
        file.refusals = refusals
        return redirect(url_for(".result", key=key, number=number), 303)
    problems, file.refusals = problems or file.refusals, []
    choices = forms.as_typed(file.asked.options) | request.form.to_dict()
    shown: dict[str, Any] = {"upload": upload, "number": number, "file": file, "checked": checked, "problems": problems}
    shown["lesson"] = lesson
    if file.asked.ship_type:
        file.lesson, choices = lesson, choices | {"ship_type": file.asked.ship_type, "after": key}
        findings = [own for own in checked.findings if own.code not in TOLD_BY_THE_LESSON]
        return render_template("lesson.html", findings=findings, choices=choices, **shown)
    shown["findings"] = [own for own in checked.findings if wording.kind_of(own) != "question"]
    shown |= {"view": view, "lightships": lightships(checked), "answers": count_of(file.asked.options)}
    return render_template("file.html", choices=choices, **shown), 422 if request.method == "POST" else 200


@pages.post("/<key>/<int:number>/mended")
def mended(key: str, number: int) -> ResponseReturnValue:
    file = file_at(upload := upload_at(key), number)
    (name, new), *_ = forms.sent_files(request.files, g.uploads.limits)
    if is_zip(name) or file.asked.ship_type:
        raise Declined(400, "not_one_file")
    g.uploads.make_room(upload, forms.size_of(new), 0)
    folder = file.asked.file.name.rpartition("/")[0]
    new.save((place := g.uploads.place_for(upload, f"{folder}/{name}".lstrip("/"))).path)
    file.history.clear()
    g.uploads.ask_again(file, tasks.Asked(place, earlier=file.asked.earlier or file.asked))
    return redirect(url_for(".result", key=key, number=number), 303)


@pages.get("/<key>/<int:number>/<name>.png")
def picture(key: str, number: int, name: str) -> ResponseReturnValue:
    file = file_at(upload := upload_at(key), number)
    lesson = shown_by(file, *done(upload, [file], tasks.check)).lesson
    if not lesson or name not in lesson.pictures:
        raise Declined(404, "gone")
    return send_file(io.BytesIO(lesson.pictures[name].png), "image/png")


@pages.get(f"/<key>/<int:number>/<any({','.join(tasks.DOWNLOADS)}):kind>")
def download(key: str, number: int, kind: str) -> ResponseReturnValue:
    upload = upload_at(key)
    (job,) = done(upload, [file_at(upload, number)], tasks.DOWNLOADS[kind])
    return sent(job.result(), url_for(".result", key=key, number=number))
