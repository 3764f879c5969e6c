"""The addresses under which the page answers. Any other may be another site reaching in through a visitor's browser."""

from __future__ import annotations

import ipaddress
import socket
from urllib.parse import SplitResult, urlsplit

from lightship.basics.findings import InputError, error

_USUAL_PORTS = {"http": 80, "https": 443}


def _ip(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def is_loopback(name: str) -> bool:
    return name == "localhost" or bool((address := _ip(name)) and address.is_loopback)


def _origin(url: str) -> tuple[str, str, int] | None:
    try:
        parts = urlsplit(url)
        return (parts.scheme, parts.hostname, parts.port or _USUAL_PORTS[parts.scheme]) if parts.hostname else None
    except (ValueError, KeyError):
        return None


class Addresses:
    """`url` is the address that visitors type, if that is a proxy's or has a name that we cannot know."""

    def __init__(self, host: str, url: str = ""):
        self.is_private, self._public = is_loopback(host.lower()), _origin(url)
        if url and not self._public:
            raise InputError(error("web.bad_option__url", url=url))
        self.url: SplitResult = urlsplit(url)
        self._names = {self.url.hostname} | (set() if self.is_private else {host.lower(), socket.gethostname().lower()})

    def knows_host(self, header: str) -> bool:
        """Another site can point its own name at this computer, but cannot pass for a bare IP address."""
        if not (origin := _origin(f"http://{header}")) or "@" in header:
            return False
        return origin[1] in self._names or is_loopback(origin[1]) or bool(_ip(origin[1]) and not self.is_private)

    def knows_origin(self, header: str, host: str) -> bool:
        return (origin := _origin(header)) is not None and origin in (self._public, _origin(f"http://{host}"))
