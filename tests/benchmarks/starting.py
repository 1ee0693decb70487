"""A large call-out: its preview, its first send, the pages beside it, and its cancelling."""

import time
from statistics import median

import psutil

from tests.benchmarks.meters import peak_megabytes
from tests.benchmarks.steps import finish, start, state_of
from tests.support.county import LIFTED, p95
from tests.support.servers import wait_for

# The best 10DLC rate.
_PACED = LIFTED | {"TWILIO_SMS_PER_SECOND": 225}
_PAGES, _MOST_PAGES = "+18005550199", 200


def previews(river, people):
    river.serve(**LIFTED)
    body, seconds = river.callout(people), []
    for _ in range(5):
        began = time.monotonic()
        assert river.api.post("notifications/preview/", body)["recipients"] == people
        seconds.append(time.monotonic() - began)
    measure = f"Preview of {people:,} among {river.population:,}: median of 5; worst"
    yield measure, "0.5 s", f"{median(seconds):.2f} s; {max(seconds):.2f} s"


def while_storing(river, people, target):
    """Pages have a number of their own."""
    river.serve(**_PACED | {"TWILIO_PAGE_FROM_NUMBER": _PAGES})
    river.timed_page()
    officials = [river.official() for _ in range(_MOST_PAGES)]
    began = time.time()
    callout = start(river, people)
    answered = time.time() - began
    first = wait_for("the first send", river.carrier.texts)[0]["at"] - began
    measure = f"To {people:,}: the API's answer; the first send"
    yield measure, target, f"{answered:.2f} s; {first:.2f} s"

    pages = []
    while state_of(river, callout)["growing"]:
        if officials:
            pages.append(river.timed_page(officials.pop())[0])
        time.sleep(0.3 if people < river.population else 1)
    assert state_of(river, callout)["counts"]["recipients"] == people
    yield "Until all of it is stored", "", f"{time.time() - began:.0f} s"
    yield f"A page meanwhile, p95 of {len(pages)}", "250 ms", f"{p95(pages) * 1000:.0f} ms"
    children = river.install.children()
    web = max(peak_megabytes(one.pid) for one in psutil.Process(children["web"]).children())
    memory = f"{peak_megabytes(children['worker bulk']):.0f} MB; {web:.0f} MB"
    yield "Peak memory: the call-out worker; a web worker", "250 MB", memory

    asked = time.time()
    river.api.post(f"notifications/{callout['id']}/cancel/")
    time.sleep(3)
    last = river.carrier.texts(skip=river.carrier.count() - 1)[-1]["at"]
    yield "From a cancel to the last send", "2 s", f"{max(0, last - asked):.2f} s"
    finish(river, callout)
    del river.install.env["TWILIO_PAGE_FROM_NUMBER"]


def with_approval(river, people):
    river.serve(**_PACED)
    river.api.patch("agencies/river/", {"approve_above": 1})
    approver, began = river.install.api("river", "approver"), time.monotonic()
    callout = start(river, people)
    asking = time.monotonic() - began
    river.api.patch("agencies/river/", {"approve_above": None})
    began = time.time()
    approver.post(f"notifications/{callout['id']}/approve/")
    first = wait_for("the first send", river.carrier.texts)[0]["at"] - began
    measure = f"To {people:,}, held: the API's answer; from approval to the first send"
    yield measure, "1 s", f"{asking:.2f} s; {first:.2f} s"
    finish(river, callout)
