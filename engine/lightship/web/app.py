"""The Flask application: what holds for every request and every answer."""

from __future__ import annotations

import mimetypes
import re
import secrets
from contextlib import ExitStack

from flask import Flask, Response, g, render_template, request
from werkzeug.exceptions import HTTPException

from lightship.basics.findings import InputError
from lightship.language import LANGUAGES, figure, say, speaking, system_language
from lightship.web.addresses import Addresses
from lightship.web.declined import Declined
from lightship.web.limits import MEGABYTE
from lightship.web.pages import pages
from lightship.web.uploads import Uploads

_VISITOR, _LANGUAGE = "lightship_visitor", "lightship_language"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def create_app(uploads: Uploads, addresses: Addresses, language: str | None = None) -> Flask:
    """Until a visitor chooses, the page is in `language`, or else in their browser's."""
    # Some programs leave Windows mapping these to plain text, and a browser then refuses them.
    for suffix, kind in ((".js", "text/javascript"), (".css", "text/css"), (".svg", "image/svg+xml")):
        mimetypes.add_type(kind, suffix)
    app, limits = Flask(__name__), uploads.limits
    app.config.update(MAX_CONTENT_LENGTH=limits.upload_bytes + MEGABYTE, MAX_FORM_PARTS=20 * limits.upload_files)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(say=say, figure=figure, limits=limits, MEGABYTE=MEGABYTE, LANGUAGES=LANGUAGES)
    app.register_blueprint(pages)

    @app.before_request
    def admit() -> None:
        known = request.cookies.get(_VISITOR, "")
        g.uploads, g.visitor = uploads, known if re.fullmatch("[0-9a-f]{32}", known) else secrets.token_hex(16)
        browsers = (name[:2].lower() for name in request.accept_languages.values())
        wishes = request.args.get("lang"), request.cookies.get(_LANGUAGE), language, *browsers, system_language()
        g.language, g.speaking = next(wish for wish in wishes if wish in LANGUAGES), ExitStack()
        g.speaking.enter_context(speaking(g.language))
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        if not addresses.knows_host(host):
            raise Declined(400, "wrong_host")
        if request.method == "POST" and (
            request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
            or (origin is not None and not addresses.knows_origin(origin, host))
        ):
            raise Declined(403, "wrong_origin")

    @app.after_request
    def finish(response: Response) -> Response:
        response.headers.update(_HEADERS)
        cookies = {_LANGUAGE: g.language} if "lang" in request.args else {}
        # Not on a refusal: a form on another site sends no cookie, and a new one would part a visitor from their files.
        if response.status_code < 400 and request.endpoint != "static" and g.visitor != request.cookies.get(_VISITOR):
            cookies[_VISITOR] = g.visitor
        for name, value in cookies.items():
            secure, path = addresses.url.scheme == "https", request.script_root or "/"
            response.set_cookie(name, value, path=path, secure=secure, httponly=True, samesite="Lax")
        return response

    @app.teardown_request
    def leave(_: BaseException | None) -> None:
        g.pop("speaking", ExitStack()).close()

    @app.errorhandler(Declined)
    def refused(refusal: Declined) -> tuple[str, int]:
        return render_template("refused.html", messages=[refusal.message]), refusal.status

    @app.errorhandler(InputError)
    def not_done(refusal: InputError) -> tuple[str, int]:
        messages = [f"{own.cell}: " * bool(own.cell) + own.message for own in refusal.findings]
        return render_template("refused.html", messages=messages), 422

    @app.errorhandler(HTTPException)
    def failed(failure: HTTPException) -> tuple[str, int]:
        status = failure.code or 500
        key = "too_much" if status == 413 else "gone" if status < 500 else "job_failed"
        return refused(Declined(status, key, files=limits.upload_files, megabytes=limits.upload_bytes // MEGABYTE))

    return app
