"""Twilio is out for minutes, in the middle of a call-out, and pages keep coming."""

import time
from functools import partial

from tests.faults.alarms import Alarms, Monitor
from tests.faults.cad import Page
from tests.faults.callout import Callout
from tests.faults.catalog import down
from tests.faults.forwarder import Forwarder
from tests.faults.table import ALARM_TARGET, REROUTE_TARGET, RESUME_TARGET, count, seconds, yes
from tests.faults.waiting import side_by_side, since, slowest, within
from tests.support.county import county

PEOPLE, RATE, PAGES = 600, 20, 10
# What is in flight together may arrive in any order: two seconds' worth.
MOST_PLACES = 2 * RATE

FAULTS = {
    "503": lambda river, way: down(503)(river),
    "401": lambda river, way: down(401)(river),
    "Refused connections": lambda river, way: way.refusing(),
}


def run(report, postgres, options):
    found = side_by_side(partial(_trial, postgres.url, options.outage), FAULTS.values())
    report.table(f"Twilio out for {options.outage} s", *FAULTS)
    for figure in found[0]:
        report.row(figure, *(one[figure] for one in found))


def _trial(database, length, fault, ready):
    with (
        Monitor() as monitor,
        county(database, PEOPLE, HEARTBEAT_URL=monitor.url) as river,
        Forwarder(("127.0.0.1", river.install.carrier_port)) as way,
    ):
        river.carrier.reset(latency=0.1)
        river.serve(TWILIO_API_URL=f"http://127.0.0.1:{way.port}", TWILIO_SMS_PER_SECOND=RATE)
        alarms, by_email = Alarms(river), Page(river, ["sms", "email"])
        pages = [Page(river) for _ in range(PAGES)]
        ready()
        callout = Callout(river, PEOPLE).under_way(3 * RATE)
        line = callout.addresses("attempt = 1")
        with fault(river, way):
            began = time.time()
            by_email.send()
            for page in pages:
                page.send()
                time.sleep(length / PAGES)
            told = alarms.told("are failing", seconds=10)
            raised = alarms.raised("route-failing")
            withheld = raised and not monitor.hears(river.install)
            withheld = withheld and not any(beat > raised + 1 for beat in monitor.beats)
            mended = time.time()
        paged = [page.arrival() for page in pages]
        resumed = within(60, lambda: callout.first_after(mended))
        cleared, audit = alarms.cleared(), callout.audit()
        repeats = sum(len(page.copies()[1:]) for page in pages)
        return {
            "A page, by email instead": seconds(
                since(began, by_email.arrival("email", 0)), REROUTE_TARGET
            ),
            "Alarm raised": seconds(since(began, raised), ALARM_TARGET),
            "Fallback group has it by email": seconds(since(began, told), ALARM_TARGET),
            "Heartbeat withheld": yes(withheld),
            "After mending: every waiting page out": seconds(
                since(mended, slowest(paged)), RESUME_TARGET
            ),
            "After mending: call-out resumes": seconds(since(mended, resumed), RESUME_TARGET),
            "After mending: alarms clear": seconds(since(mended, cleared), ALARM_TARGET),
            "Heartbeat resumes": yes(monitor.hears(river.install)),
            "Most places that anyone fell back in line": count(
                _fallen_back(line, callout.texts()), MOST_PLACES
            ),
            "Lost": count(audit.lost + paged.count(None)),
            "Duplicates": audit.duplicates + repeats,
            "Duplicates not on the record": count(audit.unrecorded),
        }


def _fallen_back(line, texts):
    places = {address: place for place, address in enumerate(line)}
    arrivals = dict.fromkeys(text["to"] for text in texts)
    return max(place - places[address] for place, address in enumerate(arrivals))
