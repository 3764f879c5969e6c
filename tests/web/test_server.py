"""The page as a server: right answers under load, visitors kept apart, limits, and what it leaves behind."""

import io
import json
import mimetypes
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial

import openpyxl
import pytest

from lightship.basics.findings import InputError
from lightship.web.addresses import Addresses
from lightship.web.app import create_app
from lightship.web.declined import Declined
from lightship.web.jobs import Job, Jobs
from lightship.web.limits import Limits
from lightship.web.server import listen
from lightship.web.uploads import Uploads
from support import hard_work
from support.books import DATA, ROOT, edit, plain_book, run
from support.page import Visitor, served

TANKER = DATA / "student-sheets" / "tanker.xlsx"


@contextmanager
def page_with(url="", **limits):
    """In this process, so that its limits can be small."""
    addresses = Addresses("127.0.0.1", url)
    with closing(Uploads(Limits(**limits))) as uploads:
        server, port = listen(create_app(uploads, addresses), "127.0.0.1", 0, addresses, uploads.limits)
        threading.Thread(target=server.run, daemon=True).start()
        yield Visitor(f"http://127.0.0.1:{port}"), uploads


def test_thirty_uploads_at_once_each_get_their_own_answer(page_server, tmp_path, monkeypatch):
    files = [*sorted((DATA / "student-sheets").glob("*.[xc]*")), *sorted((DATA / "cases" / "imports").glob("[bc]*"))]
    files += [ROOT / "workbooks" / "ahts.xlsx", DATA / "cases" / "edits" / "total_stale.xlsx"]
    bad = {"empty.csv": b"", "cut.xlsx": TANKER.read_bytes()[:3000], "essay.txt": b"No weights.", "a.pdf": b"%PDF-1.4"}
    weights = {}
    for n in range(30 - len(files)):
        # These all have one name, so that a mix-up could not go unseen.
        name, data = (
            bad.popitem() if bad else ("pesos.csv", b"Item,Weight\nSteel,%d\nOutfit,70\nMachinery,30" % (500 + n))
        )
        files.append(tmp_path / str(n) / name)
        files[-1].parent.mkdir()
        files[-1].write_bytes(data)
        weights |= {files[-1]: 600 + n} if name == "pesos.csv" else {}
    together = threading.Barrier(30)

    def visit(file):
        visitor = Visitor(page_server.url)
        together.wait()
        return json.loads(visitor.wait(visitor.upload(file) + "json").data)

    with ThreadPoolExecutor(30) as pool:
        answers = dict(zip(files, pool.map(visit, files), strict=True))
    for file, answer in answers.items():
        monkeypatch.chdir(file.parent)
        assert answer == run("check", file.name, "--json", "--lang", "en").json
    assert len(weights) > 10 and {file: answers[file]["files"][0]["lightship"]["weight"] for file in weights} == weights


def test_one_visitor_never_sees_anothers_file(page_server):
    owner, other = Visitor(page_server.url), Visitor(page_server.url)
    path = owner.upload(TANKER)
    other.upload(DATA / "student-sheets" / "coaster.xlsx")
    for stranger in (other, Visitor(page_server.url)):
        endings = ("", "json", "table", "marked", "1/", "1/marked", "1/workbook", "1/report")
        assert {stranger.ask(path + ending).status for ending in endings} == {404}
        assert {stranger.post(path + ending).status for ending in ("delete", "1/")} == {404}
        assert b"tanker.xlsx" not in stranger.ask("/").data
    assert b"27662.236" in owner.wait(path + "1/").data and b"tanker.xlsx" in owner.ask("/").data
    assert owner.post(path + "delete").status == 303 and owner.ask(path).status == 404
    assert not list(page_server.folder.rglob(path.strip("/")))


def test_host_and_origin_are_checked(page_server):
    visitor = Visitor(page_server.url)
    assert visitor.address.startswith("127.0.0.1:")
    assert visitor.ask("/", Host="localhost:1").status == 200
    assert {visitor.ask("/", Host=host).status for host in ("other.example", "127.0.0.1.example", "192.0.2.1")} == {400}
    for headers in ({"Origin": "http://other.example"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}):
        answer = Visitor(page_server.url).send([TANKER], **headers)
        assert answer.status == 403 and "Set-Cookie" not in answer.headers
    assert visitor.send([TANKER], Sec_Fetch_Site="cross-site").status == 403
    assert visitor.send([TANKER], Origin=f"http://{visitor.address}").status == 303


def test_a_page_for_a_class_answers_to_its_addresses_and_its_name():
    addresses = Addresses("0.0.0.0")
    assert all(map(addresses.knows_host, ("192.0.2.1:8765", "[2001:db8::1]:8765", f"{socket.gethostname()}:8765")))
    assert not any(map(addresses.knows_host, ("other.example", "", "other.example@192.0.2.1", "[")))


def test_behind_a_proxy():
    with page_with("https://school.example/naval/weights") as (visitor, _):
        home = visitor.ask("/naval/weights/", Host="school.example")
        assert b'action="/naval/weights/check"' in home.data
        assert {"Secure", "HttpOnly", "Path=/naval/weights"} <= set(home.headers["Set-Cookie"].split("; "))
        assert visitor.upload(TANKER, Origin="https://school.example").startswith("/naval/weights/")
        assert visitor.send([TANKER], Origin="https://other.example").status == 403


def test_text_stays_text(page_server, tmp_path):
    trap = "<img src=x>{{7*7}}"
    book = openpyxl.Workbook()
    book.active.title = "<b>\"'&"
    for row in (("Item", "Weight", "LCG"), (trap, 600, 50), ("Machinery", 300), ("Outfit", 100, 80), ("Total", 900)):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    visitor = Visitor(page_server.url)
    path = visitor.upload((f"../../{trap}.xlsx", tmp_path / "a.xlsx"), ("=1+1.xlsx", tmp_path / "a.xlsx"))
    for answer in (visitor.wait(path), visitor.wait(path + "1/"), visitor.post(path + "1/", {"Lpp": trap})):
        assert b"&lt;img src=x&gt;{{7*7}}" in answer.data and b"<img" not in answer.data and b"<b>" not in answer.data
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
    table = openpyxl.load_workbook(io.BytesIO(visitor.wait(path + "table").data)).active
    assert (table["A6"].value, table["A6"].data_type) == ("=1+1.xlsx", "s")
    names = zipfile.ZipFile(io.BytesIO(visitor.wait(path + "marked").data)).namelist()
    assert names == ["_img src=x_{{7_7}}-marked.xlsx", "=1+1-marked.xlsx"]
    assert (
        visitor.post("/estimate", {"ship_type": "tug", "Lpp": "=1+1", "B": 9, "T": 4, "D": 5, "Cb": 0.5}).status == 422
    )


def test_a_workbook_of_ours_comes_back_calculated_in_its_own_language(page_server, example, tmp_path):
    visitor = Visitor(page_server.url)
    path = visitor.upload(plain_book(tmp_path / "mine.xlsx"), edit(example("ahts.es"), {}))
    spanish, mine = (
        openpyxl.load_workbook(io.BytesIO(visitor.wait(f"{path}{n}/workbook").data), data_only=True) for n in (1, 2)
    )
    assert [cell.value for cell in mine["Summary"][9][1:3]] == [1000, 44]
    assert spanish["Resumen"]["A9"].value.startswith("Peso en rosca")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"MCR": "9.500"}, b"could be 9.5 or 9500"),
        ({"T": "25"}, b"T and D are swapped"),
        ({"Cb": ""}, b"needs Block coefficient"),
    ],
)
def test_a_first_estimate_is_not_made_of_doubtful_figures(typed, words, page_server):
    visitor, sound = (
        Visitor(page_server.url),
        {"ship_type": "tanker", "Lpp": 174, "B": "32,2", "T": 11, "D": 19, "Cb": "0,800"},
    )
    answer = visitor.post("/estimate", sound | typed)
    page = visitor.wait(answer.headers["Location"] + "1/") if answer.status == 303 else answer
    assert words in page.data and b"Calculated workbook" not in page.data


def test_past_a_limit_the_refusal_names_it(tmp_path):
    small, large = tmp_path / "small.csv", tmp_path / "large.csv"
    small.write_text("Item,Weight\nSteel,5")
    large.write_bytes(b"1" * 1_400_000)
    with page_with(file_bytes=10**6, upload_bytes=3 * 10**6, upload_files=3, held_files=4) as (visitor, uploads):
        for files, status, words in (
            ([small, large], 413, b"large.csv is over 1 MB"),
            ([small] * 4, 413, b"At most 3 files"),
            ([large] * 3, 413, b"and 3 MB"),
            ([], 400, b"No spreadsheet"),
        ):
            answer = visitor.send(files)
            assert (answer.status, words in answer.data) == (status, True)
        assert not list(uploads.folder.iterdir())
        visitor.upload(small, small, small)
        assert visitor.send([small, small]).status == 503


def test_a_file_that_takes_too_long_says_so():
    with page_with(job_seconds=0.01) as (visitor, _):
        (file,) = json.loads(visitor.wait(visitor.upload(TANKER) + "json").data)["files"]
        assert file["lightship"] is None and [finding["code"] for finding in file["findings"]] == ["too_slow"]


def test_uploads_are_deleted_in_time():
    with page_with(keep_seconds=0.5) as (visitor, uploads):
        path, end = visitor.upload(TANKER), time.monotonic() + 60
        while list(uploads.folder.iterdir()) and time.monotonic() < end:
            time.sleep(0.1)
        assert not list(uploads.folder.iterdir()) and visitor.ask(path).status == 404


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot be asked to stop there")
@pytest.mark.parametrize("sign", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_nothing_is_left_at_exit(sign, tmp_path):
    abandoned = tmp_path / "lightship-page-of-a-killed-server"
    abandoned.mkdir()
    os.utime(abandoned, (0, 0))
    with served(tmp_path) as server:
        Visitor(server.url).upload(*[TANKER] * 8)
        assert len(list(tmp_path.rglob("tanker.xlsx"))) == 8
        server.process.send_signal(getattr(signal, sign))
        assert server.process.wait(60) == 0
    assert list(tmp_path.iterdir()) == []


def test_a_port_in_use_gets_a_message(page_server):
    outcome = run("serve", "--no-browser", "--port", page_server.url.rstrip("/").rpartition(":")[2])
    assert outcome.status == 2 and "[cannot_listen]" in outcome.err and "--port" in outcome.err


def test_calc_loads_nothing_of_the_page(example):
    code = "import sys, lightship.cli as c; c.main(['calc', sys.argv[1]]); print(sorted(sys.modules))"
    loaded = subprocess.run([sys.executable, "-c", code, example("ahts")], capture_output=True, text=True).stdout
    assert "'lxml'" in loaded and not any(f"'{name}'" in loaded for name in ("flask", "jinja2", "waitress"))


def outcome_of(job):
    assert job.done.wait(120)
    try:
        return job.result()
    except InputError as refusal:
        return refusal.findings[0].code


def test_a_job_that_hangs_or_dies_stops_no_other(tmp_path):
    works = hard_work.hang, hard_work.die, hard_work.fail, partial(hard_work.sign, "fine", tmp_path / "log")
    jobs = [Job("one", work, "en", tmp_path / str(n)) for n, work in enumerate(works)]
    with closing(Jobs(Limits(running=1, job_seconds=8))) as pool:
        pool.add(jobs)
        assert list(map(outcome_of, jobs)) == ["too_slow", "job_failed", "internal_error", "fine"]


def test_visitors_take_turns_and_none_fills_the_queue(tmp_path):
    def jobs(visitor, count):
        work = partial(hard_work.sign, visitor, tmp_path / "log")
        return [Job(visitor, work, "en", tmp_path / f"{visitor}{count}{n}") for n in range(count)]

    blocker, tutors, students = Job("x", hard_work.hang, "en", tmp_path / "x"), jobs("t", 4), jobs("s", 1)
    with closing(Jobs(Limits(running=1, waiting=8))) as pool:
        pool.add([blocker])
        pool.add(tutors)
        with pytest.raises(Declined, match="Too much work"):
            pool.add(jobs("t", 1))
        pool.add(students)
        pool.cancel(blocker)
        assert list(map(outcome_of, tutors + students)) == list("tttts")
    assert (tmp_path / "log").read_text() == "tsttt"


def test_an_upload_lasts_from_its_latest_use(monkeypatch):
    with closing(Uploads(Limits(keep_seconds=100))) as uploads:
        upload, start = uploads.open("tutor", 0, 1), time.time()
        for seconds, is_kept in ((90, True), (180, True), (290, False)):
            monkeypatch.setattr(time, "time", lambda seconds=seconds: start + seconds)
            assert bool(uploads.use("tutor", upload.key)) == is_kept


def test_scripts_are_scripts_whatever_the_system_says():
    mimetypes.add_type("text/plain", ".js")
    with page_with() as (visitor, _):
        assert visitor.ask("/static/page.js").headers["Content-Type"].startswith("text/javascript")


def test_the_forms_of_the_released_page_still_work(page_server):
    visitor = Visitor(page_server.url)
    address = visitor.upload(DATA / "student-sheets" / "coaster.xlsx")
    assert visitor.post(f"{address}1/", {"table": "1", "Lpp": "60", "map": ""}).status == 303
    assert json.loads(visitor.wait(f"{address}json").data)["files"][0]["lightship"]["weight"] == pytest.approx(270)
