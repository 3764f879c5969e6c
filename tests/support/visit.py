"""A person at the page, in Chromium. With LIGHTSHIP_SCREENSHOTS=folder, each step is pictured."""

import os
from pathlib import Path

from playwright.sync_api import expect

from lightship.language import say, speaking


class Visit:
    """All but `click_on` and `point_at` use only the keyboard."""

    def __init__(self, page, language, name, folder):
        self.page, self.language, self.name, self.folder, self.steps = page, language, name, folder, 0

    def words(self, key, **values):
        with speaking(self.language):
            return say(key, **values)

    def figure(self, text):
        return text.replace(".", ",") if self.language == "es" else text

    def tab_to(self, control):
        control.wait_for()
        for _ in range(150):
            if control.evaluate("own => own === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"the keyboard does not reach {control}")

    def press(self, role, key, **values):
        self.tab_to(self.page.get_by_role(role, name=self.words(key, **values), exact=True).first)
        self.page.keyboard.press("Enter")

    def type(self, name, text):
        self.tab_to(self.page.locator(f"[name={name}]:visible").first)
        self.page.keyboard.type(text)

    def choose(self, field, paths):
        self.tab_to(self.page.locator(f"[name={field}]"))
        self.page.locator(f"[name={field}]").set_input_files(paths)
        self.press("button", "web.check_button")

    def download(self, key):
        here = self.page.url.partition("?")[0].partition("#")[0]
        with self.page.expect_download() as started:
            self.press("link", key)
        started.value.save_as(path := self.folder / started.value.suggested_filename)
        if self.page.get_by_role("heading", name=self.words("web.ready")).count():
            self.sees("h1", self.words("web.ready"))
            self.press("link", "web.back")
            self.page.wait_for_url(here)
        return path

    def sees(self, selector, text):
        expect(self.page.locator(selector).first).to_contain_text(text)
        self.page.wait_for_load_state()
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "the page is too wide"
        if folder := os.environ.get("LIGHTSHIP_SCREENSHOTS"):
            self.steps += 1
            self.page.screenshot(path=Path(folder) / f"{self.name}-{self.steps:02}.png", full_page=True)

    def click_on(self, key, within="main", **values):
        self.page.locator(within).get_by_role("button", name=self.words(key, **values), exact=True).first.click()

    def point_at(self, sheet, cell, key=None):
        self.page.locator(f'[data-sheet="{sheet}"] [data-at={cell}]').click()
        if key:
            self.click_on(key, "#menu")

    def weighs(self, text):
        self.sees("#weight", self.figure(f": {text} t"))
