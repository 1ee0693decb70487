"""The real engine on a simulated clock, with a record of what was really done to it."""

from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from unittest.mock import patch

import time_machine
from django.db import connection, transaction
from django.utils import timezone

from directory.base.groups import groups_named
from notifications.alarms import accounts, watchdog
from notifications.channels.provider import PROVIDERS
from notifications.flow import deadlines, storing
from notifications.models import Lane, Mark, Notification
from notifications.outbox.attempts import Attempt
from notifications.workers import drain
from tests.simulation.carrier import Carrier
from tests.support.factories import AgencyFactory, make_contact
from tests.support.outbox import due_times

START = datetime(2027, 3, 1, 12, tzinfo=UTC)
OFF, LANDLINE = {"sms": "30003", "voice": "no-answer"}, {"sms": "30006"}
# A long wait is crossed in this many strides, as by workers that are seldom scheduled.
STRIDES = 3
# The end of an outage is crossed more slowly, for the three checks that condemn an account.
_CHECKS_TAKE = 4.2


@dataclass
class County:
    agency: object
    chief: str
    # Contacts by their numbers.
    staff: dict
    residents: dict


def make_counties():
    """Two agencies on the same senders. They are made once, and each history is rolled back."""
    counties = []
    for area, staff, residents in (("859", 3, 5), ("513", 2, 2)):
        agency, chief = AgencyFactory(), f"chief{area}@example.org"
        make_contact(agency, "Chief", email=chief, groups=["chiefs"])
        agency.fallback_group = groups_named(agency, ["chiefs"])[0]
        agency.save()
        numbers = [f"+1{area}55501{n:02}" for n in range(staff + residents)]
        kinds = [{"kind": "staff"}] * staff + [{"kind": "resident"}] * residents
        people = [
            (n, make_contact(agency, n, sms=n, voice=n, routine_opt_in=True, **kind))
            for n, kind in zip(numbers, kinds, strict=True)
        ]
        counties.append(County(agency, chief, dict(people[:staff]), dict(people[staff:])))
    return counties


@dataclass
class Message:
    """What the dispatcher meant, kept apart from what the engine made of it."""

    pk: int
    county: County
    kind: str
    # Its rank in the design's order, lowest first.
    tier: int
    live: bool
    channels: list
    began: float
    # Cancelled, or put out of date by newer words.
    stopped: bool = False
    corrects: "Message | None" = None
    # The first message of its thread, and whether it takes up earlier words where they stopped.
    updates: "Message | None" = None
    resumes: bool = False
    # Taken back by a person, so that its people are owed no update.
    withdrawn: bool = False
    # The ids of the people whom a call-out is for.
    audience: set = field(default_factory=set)
    said_yes: bool = False
    poisoned: set = field(default_factory=set)

    @property
    def first(self):
        earlier = self.corrects or self.updates
        return earlier.first if earlier else self


_DUE = """
    SELECT lane FROM notifications_delivery
        WHERE (status = 'queued' AND due_at <= %(now)s) OR check_at <= %(now)s
    UNION SELECT 'deadlines' FROM notifications_receipt
    UNION SELECT 'deadlines' FROM notifications_backlog
    UNION SELECT 'deadlines' FROM notifications_notification
        WHERE (state = 'active' AND (expires_at <= %(now)s OR step_due_at <= %(now)s))
        OR (untidy AND (state != 'exhausted' OR expires_at <= %(now)s))
"""


def _due():
    with connection.cursor() as cursor:
        cursor.execute(_DUE, {"now": connection.ops.adapt_datetimefield_value(timezone.now())})
        return {row[0] for row in cursor.fetchall()}


class Killed(BaseException):
    pass


class World(ExitStack):
    def __init__(self, counties, has_backup, has_page_number, has_bad_phones, on_send):
        super().__init__()
        self.counties, self.on_send = counties, on_send
        self.messages, self.replies = {}, 0
        # Pairs of number and lane.
        self.opted_out, self.ever_opted_out = set(), set()
        # Seconds that have really passed, whatever the clock says.
        self.elapsed = 0.0
        self.last_fault = self.broken_since = self.kill_at = None
        # The moment of the workers' last round, unless they have been away since.
        self.last_round = None
        self.outages, self.ended_when_watched = 0, set()
        # Pairs of notification and number, for texts that the carrier had taken by then.
        self.said_ok_in_time = set()
        self.may_repeat = self.notices_may_lapse = False
        bad = [[*counties[0].staff][1], [*counties[0].residents][2]] if has_bad_phones else []
        phones = dict(zip(bad, (OFF, LANDLINE), strict=False))
        self.carrier = Carrier(has_backup, has_page_number, phones)
        self.drains = {lane: drain.Drain(lane) for lane in Lane}

        self.enter_context(transaction.atomic())
        self.callback(transaction.set_rollback, True)
        self.traveler = self.enter_context(time_machine.travel(START, tick=False))
        self.enter_context(patch.dict(PROVIDERS, {self.carrier.name: self.carrier}, clear=True))
        self.enter_context(patch.object(drain, "start_requests", self._request))
        self.enter_context(patch.object(Attempt, "hear", self._poisoned(Attempt.hear)))
        self.enter_context(patch.object(storing, "SLICE", 2))
        self.enter_context(patch.dict(storing.LATER_SLICE, {connection.vendor: 2}))
        Mark.put("watchdog:ran")

    def _poisoned(self, hear):
        def heard(attempt, report):
            message = self.messages.get(attempt.notification.pk)
            if message and attempt.row.address in message.poisoned:
                raise RuntimeError("A fault of ours, as asked.")
            hear(attempt, report)

        return heard

    def _request(self, jobs, done):
        """On this thread, in order. A worker may die before its requests, or after them."""
        kill, self.kill_at = self.kill_at, None
        reports = []
        for job in [] if kill == "before" else jobs:
            if not job.sent_at:
                self.on_send(job)
            asked = self.carrier.check(job) if job.sent_at else self.carrier.send(job)
            try:
                asked.send(None)
            except StopIteration as answered:
                reports.append((job, answered.value))
        if kill:
            self.last_fault = self.elapsed
            raise Killed
        for job, report in reports:
            done(job, report)

    def work(self, idle_too=False):
        """All that workers and carrier can do without time passing. Idle rounds are spared."""
        for _ in range(50):
            due, busy = _due(), False
            for lane in Lane:
                if "deadlines" in due:
                    deadlines.run_due_deadlines(lane)
                try:
                    if lane in due or idle_too:
                        self.drains[lane].run(patient=False)
                except Killed:
                    self.drains[lane], busy = drain.Drain(lane), True
            idle_too = False
            if not (self.carrier.call_back() or busy or "deadlines" in due or _due() - due):
                self.last_round = timezone.now()
                return
        raise AssertionError("The outbox never came to rest.")

    def work_a_little(self, steps):
        """So that what comes next finds a call-out half written."""
        for _ in range(steps):
            storing.work_off_backlog()
        try:
            self.drains[Lane.BULK].run(patient=False)
        except Killed:
            self.drains[Lane.BULK] = drain.Drain(Lane.BULK)

    def wait(self, seconds, closely=False):
        """`closely`, the workers run whenever something is due, as real ones do."""
        end = self.elapsed + seconds
        while (left := end - self.elapsed) > 1e-4:
            now = timezone.now()
            due = min((when for when in due_times() if when > now), default=None)
            to_next = (due - now).total_seconds() + 1e-5 if due else left
            step = min(left, max(to_next, 0.25 if closely else seconds / STRIDES))
            if self.broken_since is not None and not closely:
                step = min(step, max(left - _CHECKS_TAKE, _CHECKS_TAKE / 2))
            if step > to_next + 0.5:
                self.last_round = None
            self.elapsed += step
            self.traveler.shift(timedelta(seconds=step))
            if self.broken_since is not None:
                self.last_fault = self.elapsed
                accounts.check_accounts()
            self.work()
        self.keep_watch()

    def keep_watch(self):
        accounts.check_accounts()
        ended = Notification.objects.filter(state__in=("expired", "completed"))
        self.ended_when_watched = set(ended.values_list("pk", flat=True))
        watchdog.review()
        self.work()

    def step_clock(self, seconds):
        self.work(idle_too=True)
        self.traveler.shift(timedelta(seconds=seconds))
        self.last_round, self.last_fault = None, self.elapsed

    def calm_for(self, seconds):
        return self.last_fault is None or self.elapsed - self.last_fault >= seconds
