"""5,000 replies to one call-out: taking them in, and the screens once they are all open."""

import asyncio
import time
from statistics import median
from urllib.parse import urlencode

import requests
from twilio.request_validator import RequestValidator

from tests.benchmarks.console import SIGN_IN
from tests.benchmarks.posting import post_all
from tests.support.county import LIFTED, county
from tests.support.install import AUTH_TOKEN
from tests.support.servers import Postgres, wait_for

REPLIES = 5000
# One in ten is a plea, and none is a plain confirmation.
_WORDS = ["We have no car", *["Where is the shelter?"] * 6, *["wow"] * 3]
_NUMBERS = """
from notifications.models import Delivery
print(*Delivery.objects.values_list("address", flat=True))
"""


def run():
    with Postgres() as postgres:
        yield from _measure("PostgreSQL", postgres.url)
    yield from _measure("embedded", None)


def _texts(install, numbers):
    url, validator = f"{install.url}/hooks/twilio/sms/", RequestValidator(AUTH_TOKEN)
    for n, number in enumerate(numbers):
        form = {"MessageSid": f"SM{n:032}", "From": number, "Body": _WORDS[n % len(_WORDS)]}
        headers = {"X-Twilio-Signature": validator.compute_signature(url, form)}
        yield url, urlencode(form), headers | {"Content-Type": "application/x-www-form-urlencoded"}


def _measure(name, database):
    with county(database, REPLIES) as river, requests.Session() as browser:
        river.serve(**LIFTED)
        sent = river.api.post("notifications/", river.callout(REPLIES))["id"]
        wait_for("the call-out", lambda: time.sleep(0.5) or river.carrier.count() >= REPLIES, 300)
        texts = list(_texts(river.install, river.install.python(_NUMBERS).split()))

        began = time.monotonic()
        asyncio.run(post_all(texts, at_once=4))
        yield (
            f"Replies taken in a second, {name}",
            "",
            f"{len(texts) / (time.monotonic() - began):.0f}",
        )
        yield f"A page straight after them, {name}", "1 s", f"{river.timed_page()[0]:.2f} s"

        browser.cookies["sessionid"] = river.install.python(SIGN_IN)
        for measure, path in (
            ("The inbox", "inbox/"),
            ("A search of it", "inbox/?q=shelter&page=100"),
            ("The desk", ""),
            ("The map's figures", f"sent/{sent}/progress/"),
        ):
            url = f"{river.install.url}/console/{path}"
            seconds = median(_seconds(browser, url) for _ in range(5))
            yield f"{measure}, {len(texts):,} open, median of 5, {name}", "1 s", f"{seconds:.2f} s"


def _seconds(browser, url):
    began = time.monotonic()
    browser.get(url, headers={"HX-Request": "true"}, timeout=30).raise_for_status()
    return time.monotonic() - began
