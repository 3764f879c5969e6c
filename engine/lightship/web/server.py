"""Running the page under waitress, and leaving nothing behind."""

from __future__ import annotations

import logging
import signal
import socket
import sys
import threading
import webbrowser
from contextlib import closing
from typing import Any

import waitress
from flask import Flask

from lightship.basics.findings import InputError, error
from lightship.language import chosen_language, say
from lightship.web.addresses import Addresses
from lightship.web.app import create_app
from lightship.web.limits import Limits
from lightship.web.uploads import Uploads

_THREADS = 64  # most of them only wait for a job
_CONNECTIONS = 300  # a browser opens up to six
_EVERYWHERE = ("0.0.0.0", "::")


def listen(app: Flask, host: str, port: int, addresses: Addresses, limits: Limits) -> tuple[Any, int]:
    """The server, which is not running yet, and its port."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it would warn whenever a class arrives at once
    try:
        own = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError, UnicodeError) as cause:
        why = getattr(cause, "strerror", None) or cause
        raise InputError(error("web.cannot_listen", host=host, port=port, cause=str(why).split(" (")[0])) from None
    # Waitress takes in a whole request before we see it. Far past our limit it refuses at once, in its own words.
    settings = {"threads": _THREADS, "connection_limit": _CONNECTIONS, "max_request_body_size": 2 * limits.upload_bytes}
    prefix = addresses.url.path.rstrip("/")
    server = waitress.create_server(app, sockets=[own], url_prefix=prefix, asyncore_use_poll=True, **settings)
    return server, own.getsockname()[1]


def serve(host: str, port: int, url: str, opens_browser: bool) -> None:
    """Until it is interrupted."""
    addresses, limits = Addresses(host, url), Limits()
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):  # a program started in the background ignores SIGINT
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: sys.exit(0))
    with closing(Uploads(limits)) as uploads:
        server, port = listen(create_app(uploads, addresses, chosen_language()), host, port, addresses, limits)
        name = "localhost" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
        address = url or f"http://{name}:{port}/"
        print(say("web.serving", address=address, minutes=round(limits.keep_seconds / 60)), flush=True)
        if not addresses.is_private:
            shared = f"http://{socket.gethostname()}:{port}/" if host in _EVERYWHERE and not url else address
            print(say("web.shared", address=shared), flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
