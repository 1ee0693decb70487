"""Two hosts share one PostgreSQL and one Redis, and each in turn is cut off."""

import random
import secrets
import statistics
import time

import requests

from tests.faults import namespaces
from tests.faults.cad import Page
from tests.faults.callout import Callouts
from tests.faults.forwarder import Forwarder
from tests.faults.network import Host, make_switch
from tests.faults.table import PAGE_TARGET, count, seconds
from tests.faults.waiting import since, slowest
from tests.support.county import county
from tests.support.servers import Postgres, wait_for

PEOPLE, RATE, MOST_CUTS = 600, 20, 6
# Longer than it takes the cut-off host to give up on its connections.
CUT_SECONDS = 15


def run(report, postgres, options):
    namespaces.inside(namespaces.NETWORK, _run, report, options)


def _run(report, options):
    make_switch()
    settings = {"SECRET_KEY": secrets.token_hex(32), "TWILIO_SMS_PER_SECOND": RATE}
    with (
        Postgres(max_connections=300) as postgres,
        county(postgres.url, PEOPLE, **settings) as river,
        Host(river.install, 1) as one,
        Host(river.install, 2) as two,
        Forwarder(*((h.address, river.install.port) for h in (one, two)), port=river.install.port),
    ):
        river.carrier.reset(latency=0.1)
        # Or a connection kept from before a cut would hang what is only setting up.
        river.api.session.headers["Connection"] = "close"
        chance, callouts = random.Random(options.seed), Callouts(river, PEOPLE)
        cuts, began = min(options.rounds, MOST_CUTS), time.time()
        times = [_cut(river, callouts, (one, two), n % 2, chance) for n in range(cuts)]
        pause, audit = callouts.longest_pause(began), callouts.audit()
    report.table(f"One of two hosts cut off, {cuts} times", "Median", "Worst")
    titles = ("A page as it is cut off", f"A page {CUT_SECONDS} s later", "A page as it comes back")
    for title, some in zip(titles, zip(*times, strict=True), strict=True):
        median = None if None in some else statistics.median(some)
        report.row(title, seconds(median), seconds(slowest(some), PAGE_TARGET))
    report.table("Longest pause of the call-out", "Lost", "Duplicates", "Not on the record")
    report.row(seconds(pause), count(audit.lost), audit.duplicates, count(audit.unrecorded))


def _cut(river, callouts, hosts, which, chance):
    for host in hosts:
        wait_for("both hosts", lambda host=host: _is_healthy(host))
    first, later, back = (Page(river) for _ in range(3))
    callouts.keep_going((CUT_SECONDS + 10) * RATE)
    time.sleep(1 + chance.random())
    with hosts[which].cut_off():
        began = time.time()
        times = [_timed(first)]
        time.sleep(max(0, began + CUT_SECONDS - time.time()))
        times.append(_timed(later))
    return [*times, _timed(back)]


def _timed(page):
    return since(time.time(), page.send().arrival())


def _is_healthy(host):
    try:
        return requests.get(f"http://{host.address}:{host.install.port}/healthz", timeout=2).ok
    except requests.RequestException:
        return False
