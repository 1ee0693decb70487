"""The console's pages while a call-out to 100,000 people is on the screen."""

import json
import os
import shutil
import time
from statistics import median

from playwright.sync_api import sync_playwright

from tests.support.chromium import FLAGS
from tests.support.county import LIFTED, county
from tests.support.servers import Postgres, wait_for

PEOPLE = int(os.environ.get("PEOPLE", 100_000))
SIGN_IN = """
from django.contrib.auth.models import User
from django.test import Client
client = Client()
client.force_login(User.objects.get(username="dispatcher"))
print(client.cookies["sessionid"].value)
"""


def run():
    with Postgres() as postgres:
        yield from _measure("PostgreSQL", postgres.url)
    yield from _measure("embedded", None)


def _measure(name, database):
    with county(database, PEOPLE) as river, sync_playwright() as playwright:
        river.serve(**LIFTED)
        river.carrier.reset(latency=0.1, receipts="none")
        path = f"/console/sent/{river.api.post('notifications/', river.callout(PEOPLE))['id']}/"
        wait_for("the call-out", lambda: time.sleep(0.5) or river.carrier.count() >= PEOPLE, 900)

        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        tab = browser.new_page(base_url=river.install.url)
        session = river.install.python(SIGN_IN)
        tab.context.add_cookies([{"name": "sessionid", "value": session, "url": river.install.url}])

        def ask(url, **headers):
            answer = tab.request.get(url, headers=headers)
            assert answer.ok
            return answer.body()

        def draw():
            tab.goto(path)
            tab.locator("#channels progress").wait_for()

        body = ask(f"{path}progress/")
        assert sum(cell[2] for cell in json.loads(body)["cells"]) == PEOPLE
        for measure, target, act in (
            ("The progress map's figures", "1 s", lambda: ask(f"{path}progress/")),
            ("The call-out's page, map drawn", "2 s", draw),
            ("The desk's refresh", "1 s", lambda: ask("/console/", **{"HX-Request": "true"})),
        ):
            seconds = median(_seconds(act, tab) for _ in range(3))
            yield (
                f"{measure}, {PEOPLE:,} recipients, median of 3, {name}",
                target,
                f"{seconds:.2f} s",
            )
        yield f"Size of those figures, {name}", "", f"{len(body) / 1000:.0f} kB"
        browser.close()


def _seconds(act, tab):
    tab.goto("about:blank")
    time.sleep(3.5 + PEOPLE / 20_000)  # Until the server's shared copy has expired.
    began = time.monotonic()
    act()
    return time.monotonic() - began
