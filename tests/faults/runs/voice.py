"""Faults in the middle of a call-out by voice."""

import time
from functools import partial

from tests.faults import catalog
from tests.faults.table import count, seconds
from tests.faults.waiting import side_by_side, within
from tests.support.county import county
from tests.support.servers import wait_for

PEOPLE, RATE, WORDS = 100, 4, "Shelter now"
# These can never be reached, so the list of the unreached has something to get right.
DEAD_LINES = {f"+1300555{n:04}" for n in range(3)}
LONGEST_OUTAGE = 60
_LINES = "SELECT address, contact_id FROM directory_point WHERE channel = 'voice'"


def run(report, postgres, options):
    outage = min(options.outage, LONGEST_OUTAGE)
    faults = {
        f"503 for {outage} s": catalog.lasting(outage, catalog.down(503)),
        "SIGKILL of the call-out worker": catalog.kill("worker bulk"),
        "SIGKILL of the web server": catalog.kill("web"),
        "20 calls' scripts lost": catalog.changed(lose_scripts=20),
    }
    found = side_by_side(partial(_trial, postgres.url), faults.values())
    report.table(
        f"Fault while calling {PEOPLE} people",
        *("Heard it", "Listed as unreached", "Neither", "Working lines missed"),
        *("Heard it on two calls", "Finished in"),
    )
    for title, cells in zip(faults, found, strict=True):
        report.row(title, *cells)


def _trial(database, fault, ready):
    with county(database, PEOPLE) as river:
        carrier = river.carrier
        carrier.reset(latency=0.1, default={"calls": "answer", "after": 1, "keys": "1"})
        for number in DEAD_LINES:
            carrier.do("behave", number=number, call_error=21217)
        river.serve(TWILIO_CALLS_PER_SECOND=RATE)
        ready()
        began, body = time.time(), river.callout(PEOPLE, channels=["voice"])
        path = f"notifications/{river.api.post('notifications/', body)['id']}/"
        wait_for("calls to be under way", lambda: len(carrier.calls()) >= PEOPLE / 5)
        with fault(river):
            pass
        wait_for("every process", river.install.is_healthy)
        over = within(400, lambda: river.api.get(path)["state"] != "active", every=1)
        took = time.time() - began if over else None
        everyone = dict(river.install.sql(_LINES))
        times = {number: len(carrier.got(number, WORDS, "call")) for number in everyone}
        unheard, listed = {n for n in everyone if not times[n]}, _unreached(river.api, path)
        return (
            PEOPLE - len(unheard),
            len(listed),
            count(sum(everyone[number] not in listed for number in unheard)),
            count(len(unheard - DEAD_LINES)),
            sum(heard > 1 for heard in times.values()),
            seconds(took),
        )


def _unreached(api, path):
    """The contacts on the list for door-to-door teams."""
    listed = api.get(f"{path}unreached.geojson")["features"]
    return {door["properties"]["contact"] for door in listed}
