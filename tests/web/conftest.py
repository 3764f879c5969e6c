import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.page import served
from support.visit import Visit

PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1366, "height": 768}


@pytest.fixture(scope="module")
def page_server(tmp_path_factory):
    with served(tmp_path_factory.mktemp("server")) as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        (pytest.fail if os.environ.get("LIGHTSHIP_REQUIRE_BROWSER") else pytest.skip)("Chromium is not installed")
    expect.set_options(timeout=45_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(params=[("en", LAPTOP), ("es", PHONE)], ids=["en-laptop", "es-phone"])
def visit(request, browser, page_server, tmp_path):
    language, size = request.param
    context = browser.new_context(locale=language, viewport=size)
    context.set_default_timeout(45_000)
    page, faults = context.new_page(), []
    page.on("request", lambda sent: sent.url.startswith(page_server.url) or faults.append(sent.url))
    page.on("pageerror", faults.append)
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.goto(page_server.url)
    yield Visit(page, language, f"{request.function.__name__.split('_')[2]}-{language}", tmp_path)
    context.close()
    assert faults == []
