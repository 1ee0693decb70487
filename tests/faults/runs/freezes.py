"""SIGSTOP of each process, at random moments of a call-out."""

import random
import statistics
import time
from contextlib import contextmanager, suppress

import psutil

from tests.faults.alarms import Alarms
from tests.faults.cad import Page
from tests.faults.callout import Callouts
from tests.faults.table import ALARM_TARGET, PAGE_TARGET, count, seconds
from tests.faults.waiting import since, slowest
from tests.support.county import county
from tests.support.servers import wait_for

PEOPLE, RATE = 1000, 40
PARTS = {
    "Web master": "web",
    "A web worker": "web worker",
    "Page worker": "worker page",
    "Call-out worker": "worker bulk",
    "Chores worker": "worker chores",
    "Clock": "clock",
    "Broker": "broker",
}


@contextmanager
def frozen(process):
    process.suspend()
    try:
        yield
    finally:
        with suppress(psutil.NoSuchProcess):  # The supervisor may have killed it.
            process.resume()


class Freezes:
    def __init__(self, river, seed):
        self.river, self.install, self.chance = river, river.install, random.Random(seed)
        self.callouts, self.pages = Callouts(river, river.population), []
        river.carrier.reset(latency=0.1)

    def round(self, part):
        """Seconds from the freezing until the carrier has a new page."""
        self.pages.append(page := Page(self.river))
        self.callouts.keep_going(5 * RATE)
        process = self._process(part)
        time.sleep(self.chance.random())  # Anywhere in the clock's second.
        with frozen(process):
            began = time.time()
            arrived = page.send().arrival()
        self._recover()
        return since(began, arrived)

    def _process(self, part):
        if part == "broker" and self.install.redis:
            return psutil.Process(self.install.redis.process.pid)
        if part == "web worker":
            return self.chance.choice(self._process("web").children())
        return psutil.Process(self.install.children()[part])

    def _recover(self):
        """Until every part has been heard afresh, so that each round has one fault only."""
        beats = "SELECT name, at FROM notifications_mark WHERE name LIKE 'alive:%'"
        for _ in range(2):  # The first may have been on its way before the freezing.
            old = set(self.install.sql(beats))
            wait_for("every part", lambda old=old: not old & set(self.install.sql(beats)))
        wait_for("the web server", self.install.is_healthy)

    def audit(self):
        audit, copies = self.callouts.audit(), [len(page.copies()) for page in self.pages]
        audit.lost += copies.count(0)
        audit.duplicates += sum(copies) - len(copies) + copies.count(0)
        return audit


def on_postgres(report, postgres, options):
    _run(report, postgres.url, "PostgreSQL", options)


def embedded(report, postgres, options):
    _run(report, None, "embedded", options)


def _run(report, database, name, options):
    with county(database, PEOPLE) as river:
        river.serve(TWILIO_SMS_PER_SECOND=RATE)
        freezes = Freezes(river, options.seed)
        report.table(f"Frozen {options.rounds} times, {name}", "New page, median", "Worst")
        for title, part in PARTS.items():
            times = [freezes.round(part) for _ in range(options.rounds)]
            median = None if None in times else statistics.median(times)
            report.row(title, seconds(median), seconds(slowest(times), PAGE_TARGET))
        audit = freezes.audit()
    report.table("Lost", "Duplicates", "Duplicates not on the record")
    report.row(count(audit.lost), audit.duplicates, count(audit.unrecorded))


def stuck(report, postgres, options):
    """With the supervisor frozen too, as if the workers were run without one."""
    with county(postgres.url, PEOPLE) as river:
        river.serve(TWILIO_SMS_PER_SECOND=RATE // 2)
        alarms, page, callouts = Alarms(river), Page(river), Callouts(river, PEOPLE)
        callouts.keep_going(1)
        worker = psutil.Process(river.install.children()["worker page"])
        with frozen(worker.parent()):
            with frozen(worker):
                began = time.time()
                paged, told = page.send().arrival(), alarms.told("the page worker")
                raised = alarms.raised("part-silent")
            thawed = time.time()
            cleared = alarms.cleared()
        report.table("Fault", "New page", "Alarm", "Fallback group told", "Clears in", "Lost")
        report.row(
            "The page worker stays frozen",
            seconds(since(began, paged), PAGE_TARGET),
            seconds(since(began, raised), ALARM_TARGET),
            seconds(since(began, told), ALARM_TARGET),
            seconds(since(thawed, cleared), ALARM_TARGET),
            count(callouts.audit().lost),
        )
