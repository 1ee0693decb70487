"""Chromium on a live server, failing on any script error, policy violation or outside request."""

import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.test import Client
from playwright.sync_api import sync_playwright

from directory.base.members import enroll
from tests.support.chromium import FLAGS

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]}


class Tab:
    """Playwright's page, with a little more."""

    def __init__(self, page, url):
        self.page, self.url, self.faults = page, url, []
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on(
            "console",
            lambda line: "Content Security" in line.text and self.faults.append(line.text),
        )
        page.on(
            "request",
            lambda request: (
                request.url.startswith((self.url, "data:")) or self.faults.append(request.url)
            ),
        )

    def __getattr__(self, name):
        return getattr(self.page, name)

    def sign_in(self, agency, role="admin", contact=None):
        member, client = enroll(agency, f"{role}-user", role), Client()
        member.contact = contact
        member.save()
        client.force_login(member.user)
        cookie = {"name": "sessionid", "value": client.cookies["sessionid"].value, "url": self.url}
        self.page.context.add_cookies([cookie])

    def press(self, name):
        """By keyboard."""
        self.page.get_by_role("button", name=name).first.press("Enter")

    def type(self, words):
        """Into whichever field has the focus, which a new page gives a moment after it loads."""
        self.page.locator("input:focus").press_sequentially(words)

    def check(self, name):
        """Look for accessibility faults. With SCREENSHOTS set to a folder, also take a picture."""
        found = Axe().run(self.page, options=WCAG).response["violations"]
        serious = [
            (v["id"], v["nodes"][0]["html"])
            for v in found
            if v["impact"] in ("serious", "critical")
        ]
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=f"{folder}/{name}.png")
        assert serious == []
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.fixture
def tab(live_server, monkeypatch):
    if not (chromium := shutil.which("chromium")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    # Playwright keeps an event loop on this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(base_url=live_server.url, viewport={"width": 1400, "height": 860})
        page.set_default_timeout(20_000)
        yield (tab := Tab(page, live_server.url))
        browser.close()
    assert tab.faults == []
