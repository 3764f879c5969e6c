"""A request that is turned down, with what to tell the visitor."""

from __future__ import annotations

from lightship.language import say


class Declined(Exception):
    def __init__(self, status: int, key: str, **values: object):
        self.status, self.message = status, say(f"web.{key}", **values)
        super().__init__(self.message)
