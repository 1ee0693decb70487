"""The first mail server fails in the middle of a send, and EMAIL_BACKUP_URL takes over."""

import time
from functools import partial

from tests.faults.alarms import Alarms
from tests.faults.cad import Page
from tests.faults.forwarder import Forwarder
from tests.faults.table import ALARM_TARGET, REROUTE_TARGET, count, seconds
from tests.faults.waiting import side_by_side, since, within
from tests.support.county import county
from tests.support.servers import wait_for

PEOPLE, RATE, WORDS = 60, 4, "Report to the center"
FAULTS = {
    "Refuses connections": lambda way: way.refusing(),
    "Answers 554 (no service)": lambda way: way.saying(b"554 No service here\r\n"),
    "Connects, and says nothing": lambda way: way.saying(b""),
}


def run(report, postgres, options):
    found = side_by_side(partial(_trial, postgres.url), FAULTS.values())
    report.table("The first mail server", "New page", "Alarm", "Lost", "Duplicates")
    for title, cells in zip(FAULTS, found, strict=True):
        report.row(title, *cells)


def _trial(database, fault, ready):
    with county(database) as river, Forwarder(("127.0.0.1", river.install.smtp_port)) as way:
        river.serve(
            EMAIL_BACKUP_URL=river.install.env["EMAIL_URL"],
            EMAIL_URL=f"smtp://127.0.0.1:{way.port}",
            EMAIL_PER_SECOND=RATE,
        )
        alarms, page = Alarms(river), Page(river, ["email"], "email")
        staff = [river.official(["email"]) for _ in range(PEOPLE)]

        def copies():
            return [len(river.carrier.got(one["email"], WORDS, "email")) for one in staff]

        ready()
        body = {"mode": "live", "text": f"{WORDS}.", "channels": ["email"]}
        river.api.post("notifications/", body | {"to": {"contacts": [one["id"] for one in staff]}})
        wait_for("the first emails", lambda: sum(copies()) >= RATE)
        with fault(way):
            began = time.time()
            paged = page.send().arrival("email")
            alarms.told("are failing")
            raised = alarms.raised("route-failing")
            within(120, lambda: all(copies()), every=2)
            got = copies()
        return (
            seconds(since(began, paged), REROUTE_TARGET),
            seconds(since(began, raised), ALARM_TARGET),
            count(got.count(0)),
            sum(got) - PEOPLE + got.count(0),
        )
