"""The real outbox and the real SDK against the sandbox, on a clock that a test can move.

Workers run on the test's own thread, and webhooks reach Django through its test client.
"""

import time
from datetime import UTC, datetime, timedelta
from urllib.parse import urlencode, urlsplit

import pytest
import time_machine
from django.db import connection
from django.test import Client
from django.utils import timezone

from directory.base.scheduled_jobs import all_jobs
from notifications.flow import deadlines
from notifications.models import Lane
from notifications.models.machinery import LONG_AGO
from notifications.sandbox.server import Sandbox
from notifications.workers.drain import DRAINS
from tests.support.factories import make_contact
from tests.support.phones import Phones

ACCOUNT_SID, AUTH_TOKEN, OUR_NUMBER = "AC" + "0" * 32, "test-token", "+18005550100"


_carrier = Client()  # One for all, since each new client builds the middleware again.


def through_django(method, url, form, headers):
    parts = urlsplit(url)
    response = _carrier.generic(
        method,
        parts.path + (f"?{parts.query}" if parts.query else ""),
        urlencode(form or {}, doseq=True),
        "application/x-www-form-urlencoded",
        headers={name: value for name, value in headers.items() if name.lower() != "content-type"},
    )
    body = b"".join(response.streaming_content) if response.streaming else response.content
    return response.status_code, response.get("Content-Type", ""), body


def twilio_account(sandbox, **changes):
    account = {"sid": ACCOUNT_SID, "token": AUTH_TOKEN, "number": OUR_NUMBER}
    account |= {"old_token": "", "page_number": "", "service": "", "api_url": sandbox.url}
    return account | {"sms_per_second": 10_000, "calls_per_second": 10_000} | changes


def new_sandbox(**options):
    return Sandbox(
        account_sid=ACCOUNT_SID,
        auth_token=AUTH_TOKEN,
        public_url="http://127.0.0.1:8000",
        transport=through_django,
        **{"number": OUR_NUMBER} | options,
    )


@pytest.fixture(scope="session")
def _one_sandbox():
    with new_sandbox() as sandbox:
        yield sandbox


@pytest.fixture
def sandbox(_one_sandbox, settings, db):
    """The carrier, with every channel pointed at it and no limits on rates."""
    _one_sandbox.reset()
    settings.TWILIO_ACCOUNTS = [twilio_account(_one_sandbox)]
    settings.EMAIL_ROUTES = [f"smtp://127.0.0.1:{_one_sandbox.smtp_port}"]
    settings.DEFAULT_FROM_EMAIL = "alerts@example.org"
    settings.EMAIL_PER_SECOND = 10_000
    return _one_sandbox


class Clock:
    def __init__(self, traveler, sandbox, jobs):
        self.traveler, self.sandboxes, self.jobs = traveler, [sandbox], jobs
        self.jobs_due = {}

    def set(self, when):
        """Jump, running nothing on the way."""
        self.traveler.move_to(when.astimezone(UTC))

    def settle(self):
        """Let workers and carrier do all that they can without time passing."""
        for _ in range(500):
            lanes = Lane.values if any(when <= timezone.now() for when in due_times()) else []
            met = [deadlines.run_due_deadlines(lane) for lane in lanes]
            drained = [DRAINS[lane].run(patient=False) for lane in lanes]
            pumped = [sandbox.pump() for sandbox in self.sandboxes]
            if not any([*met, *drained, *pumped]):
                return
        raise AssertionError("The outbox never came to rest.")

    def run_jobs(self):
        for name, job in all_jobs().items():
            if self.jobs_due.get(name, LONG_AGO) <= (now := timezone.now()):
                self.jobs_due[name] = now + timedelta(seconds=job.every - 0.5)
                job.work()
        self.settle()

    def advance(self, **duration):
        """Let time pass, stopping at each due time. Jobs run a dozen times on the way."""
        length = timedelta(**duration)
        end, stride = timezone.now() + length, max(length / 12, timedelta(seconds=1))
        stride = stride if self.jobs else length
        jobs_at = timezone.now()
        self.settle()
        while timezone.now() < end:
            self.set(min(end, jobs_at + stride, self._next_moment()))
            self.settle()
            if self.jobs and timezone.now() >= min(end, jobs_at + stride):
                jobs_at = timezone.now()
                self.run_jobs()

    def _next_moment(self):
        now = timezone.now()
        times = [when for when in due_times() if when > now]
        for due in filter(None, (sandbox.next_due() for sandbox in self.sandboxes)):
            times.append(datetime.fromtimestamp(max(due, time.time()) + 0.001, UTC))
        return min(times, default=now + timedelta(days=999)) + timedelta(microseconds=2)


_DUE_TIMES = """
    SELECT due_at FROM notifications_delivery WHERE status = 'queued'
    UNION SELECT check_at FROM notifications_delivery
    UNION SELECT step_due_at FROM notifications_notification
    UNION SELECT send_at FROM notifications_notification WHERE state = 'scheduled'
    UNION SELECT expires_at FROM notifications_notification
        WHERE untidy OR state IN ('active', 'scheduled', 'awaiting_approval')
    UNION SELECT created_at FROM notifications_notification
        WHERE (untidy AND state != 'exhausted') OR EXISTS (SELECT 1 FROM notifications_receipt)
        OR id IN (SELECT notification_id FROM notifications_backlog)
    UNION SELECT free_at FROM notifications_pace WHERE free_at > %(now)s
    UNION SELECT paused_until FROM notifications_pace WHERE paused_until > %(now)s
    UNION SELECT pages_waiting_until FROM notifications_pace WHERE pages_waiting_until > %(now)s
    UNION SELECT callouts_waiting_until FROM notifications_pace
        WHERE callouts_waiting_until > %(now)s
"""


def due_times():
    """Every moment at which the outbox has, or had, something to do. It spares idle rounds."""
    with connection.cursor() as cursor:
        cursor.execute(
            _DUE_TIMES, {"now": connection.ops.adapt_datetimefield_value(timezone.now())}
        )
        found = [row[0] for row in cursor.fetchall() if row[0]]
    times = [datetime.fromisoformat(when) if isinstance(when, str) else when for when in found]
    return [when if when.tzinfo else when.replace(tzinfo=UTC) for when in times]


@pytest.fixture
def clock(sandbox, request):
    with time_machine.travel(datetime.now(UTC).replace(microsecond=0), tick=False) as traveler:
        yield Clock(traveler, sandbox, not request.node.get_closest_marker("outbox_only"))


@pytest.fixture
def phones(sandbox, clock):
    return Phones(sandbox, clock.settle)


class Sent:
    """A notification as the API shows it now."""

    def __init__(self, api, clock, pk):
        self.api, self.clock, self.id = api, clock, pk

    def get(self, part=""):
        self.clock.settle()
        return self.api.get(f"notifications/{self.id}/{part}").json()

    def post(self, action, body=None, api=None):
        return (api or self.api).post(f"notifications/{self.id}/{action}/", body or {})

    def __getattr__(self, name):
        return self.get()[name]

    @property
    def timeline(self):
        return "\n".join(event["text"] for event in self.get("timeline/?limit=1000")["results"])


class Desk:
    """A dispatcher with the API."""

    def __init__(self, api, clock):
        self.api, self.clock = api, clock

    def body(self, **fields):
        body = {"mode": "live", "text": "Hazmat spill, I-75 at Kyles Lane", "channels": ["sms"]}
        return {name: value for name, value in (body | fields).items() if value is not None}

    def request(self, **fields):
        return self.api.post("notifications/", self.body(**fields))

    def preview(self, **fields):
        return self.api.post("notifications/preview/", self.body(**fields)).json()

    def send(self, **fields):
        response = self.request(**fields)
        assert response.status_code == 201, response.data
        return Sent(self.api, self.clock, response.data["id"])

    def page(self, *people, then=(), within=300, need="one", **fields):
        """`then` are the later steps: a contact to be called and texted, or a whole step."""
        steps = [
            step if isinstance(step, dict) else {"to": to(step), "channels": ["sms", "voice"]}
            for step in then
        ]
        ack = {"within": within, "need": need, "then": steps}
        return self.send(**{"to": to(*people), "ack": ack} | fields)


def to(*people):
    return {"contacts": [person.pk for person in people]}


@pytest.fixture
def desk(agency, api_as, clock):
    return Desk(api_as(agency, "dispatcher"), clock)


@pytest.fixture
def chief(agency):
    """The whole fallback group, who has email as well as a phone."""
    number = "+18595550199"
    person = make_contact(
        agency, "Chief", sms=number, voice=number, email="chief@example.org", groups=["chiefs"]
    )
    agency.fallback_group = person.groups.get()
    agency.save()
    return person


def standing_alarms(api):
    return {one["code"]: one for one in api.get("alarms/?standing=true").json()["results"]}


def wait_closely(clock, seconds):
    """With the scheduled jobs run as often as the real clock would."""
    for _ in range(0, seconds, 2):
        clock.advance(seconds=2)
