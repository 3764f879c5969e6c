"""``lightship serve``"""

from __future__ import annotations

import argparse

from lightship.language import say

_PORT = 8765


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", metavar="H", default="127.0.0.1", help=say("web.help_host"))
    parser.add_argument("--port", metavar="N", type=int, default=_PORT, help=say("web.help_port", port=_PORT))
    parser.add_argument("--url", metavar="URL", default="", help=say("web.help_url"))
    parser.add_argument("--no-browser", action="store_true", help=say("web.help_no_browser"))


def run(arguments: argparse.Namespace) -> int:
    from lightship.web.server import serve

    serve(arguments.host, arguments.port, arguments.url, not arguments.no_browser)
    return 0
