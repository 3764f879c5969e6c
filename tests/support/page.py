"""`lightship serve` in a process of its own on the loopback address, and a visitor without a browser."""

import http.client
import os
import re
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from werkzeug.datastructures import MultiDict
from werkzeug.datastructures.file_storage import FileStorage
from werkzeug.test import encode_multipart


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    folder: Path  # its temporary files


@contextmanager
def served(folder, *words):
    command = [sys.executable, "-m", "lightship", "serve", "--port", "0", "--no-browser", *words]
    env = os.environ | dict.fromkeys(("TMPDIR", "TEMP"), str(folder)) | {"LIGHTSHIP_DEBUG": ""}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        try:
            yield Server(re.search(r"http\S+", process.stdout.readline())[0], process, folder)
        finally:
            process.terminate()


class Visitor:
    def __init__(self, url):
        self.address, self.cookies = urlsplit(url).netloc, {}

    def ask(self, path, body=None, **headers):
        connection = http.client.HTTPConnection(self.address, timeout=120)
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        headers["Cookie"] = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        connection.request("GET" if body is None else "POST", path, body, headers)
        answer = connection.getresponse()
        answer.data = answer.read()
        connection.close()
        self.cookies |= (cookie.split(";")[0].split("=") for cookie in answer.headers.get_all("Set-Cookie", ()))
        return answer

    def post(self, path, fields=(), **headers):
        return self.ask(path, urlencode(fields), Content_Type="application/x-www-form-urlencoded", **headers)

    def send(self, files, field="files", **headers):
        """`files` are paths, or pairs of a name and a path."""
        pairs = [file if isinstance(file, tuple) else (file.name, file) for file in files]
        form = MultiDict((field, FileStorage(path.open("rb"), name)) for name, path in pairs)
        boundary, body = encode_multipart(form, secrets.token_hex(16))
        for file in form.getlist(field):
            file.close()
        return self.ask("/check", body, Content_Type=f"multipart/form-data; boundary={boundary}", **headers)

    def upload(self, *files, **more):
        """Returns the path of the upload's page."""
        answer = self.send(files, **more)
        assert answer.status == 303, answer.data
        return answer.headers["Location"]

    def wait(self, path):
        end = time.monotonic() + 600
        while (answer := self.ask(path)).status == 202 and time.monotonic() < end:
            pass  # each request waits a while on the server
        return answer
