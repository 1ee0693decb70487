"""Applying reports to a notification's rows: a few statements, however many reports."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from functools import cached_property
from operator import attrgetter

from django.db.models import F, Q
from django.utils import timezone

from directory.base.bulk import update_rows
from notifications.channels.errors import RANG
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import route_of
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Kind, Notification, Pace, Recipient, Result, Status
from notifications.models.notification import MOST_SETBACKS
from notifications.outbox.attempts import HELD_UP, Attempt
from notifications.outbox.health import Evidence
from notifications.outbox.retry_policy import GOOD, LineKey, Lines, RetryPolicy, line_of, withdraw
from notifications.outbox.timeline import add_to_timeline

_CHANGING = (
    "status",
    "result",
    "error",
    "due_at",
    "sent_at",
    "lease_until",
    "check_at",
    "waits",
    "provider_id",
    "excused",
    "place",
    "answered_at",
)
_state = attrgetter(*_CHANGING)
_MAY_FAIL = (Outcome.FAILED, Outcome.CALL_ENDED, Outcome.NOT_FOUND, Outcome.NO_NEWS)
_ARRIVED = (Result.VOICEMAIL, Result.DELIVERED, Result.CONFIRMED)


class Recorder:
    """Use under the notification's lock. The caller saves the notification."""

    def __init__(self, notification: Notification) -> None:
        self.notification, self.now = notification, timezone.now()
        self.rows: dict[int, Delivery] = {}
        self._reported: list[int] = []
        self.retries: list[Delivery] = []
        self.errors: list[tuple[Delivery, str]] = []
        # Failures that are taken to be the recipient's own, and those that no longer are.
        self.own_failures: list[Delivery] = []
        self.excused: list[Delivery] = []
        self.evidence = Evidence()
        self._keys: dict[tuple[str, int], str] = {}

    @cached_property
    def _paces(self) -> dict[str, Pace]:
        return Pace.objects.in_bulk()

    def key_of(self, row: Delivery) -> str:
        if (row.channel, row.route) not in self._keys:
            route = route_of(row.channel, row.lane, row.route)
            self._keys[row.channel, row.route] = route.key if route else ""
        return self._keys[row.channel, row.route]

    def pace_of(self, row: Delivery) -> Pace:
        return self._paces.get(self.key_of(row)) or Pace()

    def apply(self, reports: Sequence[Report], own: bool = False) -> None:
        """`own` reports answer a worker's request, and so end its lease."""
        self._reported += [report.delivery_id for report in reports]
        people = self._load(self._reported)
        before = {pk: _state(row) for pk, row in self.rows.items()}
        for report in reports:
            if row := self.rows.get(report.delivery_id):
                self._hear(row, report, own)
        self._follow_policy(people)
        changed = [row for pk, row in self.rows.items() if _state(row) != before[pk]]
        update_rows(Delivery, _CHANGING, [(row.pk, *_state(row)) for row in changed])
        Delivery.objects.bulk_create(row for row in self.retries if row.status == Status.QUEUED)
        if self.notification.kind != Kind.CALLOUT:
            changes = [(row, before[row.pk][:3]) for row in changed]
            add_to_timeline(self.notification, changes, self.retries)
        purpose_of(self.notification).changed(self.notification, changed)

    def recount(self, ids: list[int]) -> None:
        """Draw the consequences of rows that were changed by other means."""
        self._reported = list(ids)
        self.apply([])

    def _load(self, ids: list[int]) -> Collection[int] | None:
        """Load what the reports can affect. Returns those people's ids, or None for everyone."""
        if self.notification.kind != Kind.CALLOUT:
            self._fetch(Q())
            return None
        touched = Delivery.objects.filter(pk__among=ids).values_list("address", flat=True)
        addresses = set(touched)
        sharing = self.notification.deliveries.filter(address__among=addresses)
        people = {pk for pk in sharing.values_list("contact", flat=True) if pk}
        self._fetch(Q(contact__among=people))
        # Their other lines may be shared with people who are not affected themselves.
        if others := {row.address for row in self.rows.values()} - addresses:
            self._fetch(Q(address__among=others) & ~Q(contact__among=people))
        return people

    def _fetch(self, which: Q) -> None:
        # Locked, so that a claim cannot take a row that is about to be withdrawn.
        rows = Delivery.objects.filter(which, notification=self.notification).select_for_update()
        # A long outage leaves thousands of excused attempts, which have no more to tell.
        spent = Q(result=Result.FAILED, excused__gt=HELD_UP, excused__gte=F("attempt"))
        self.rows |= {row.pk: row for row in rows.filter(~spent | Q(pk__among=self._reported))}

    def _hear(self, row: Delivery, report: Report, own: bool) -> None:
        attempt, before = Attempt(row, self.notification, self.now), (row.result, row.excused)
        if report.outcome in _MAY_FAIL:
            attempt.pace = self.pace_of(row)
        if report.outcome == Outcome.EXCUSED:
            self._excuse(row)
        else:
            attempt.hear(report)
            self._weigh(attempt, *before)
        if own:
            row.lease_until = None
        if attempt.error:
            self.errors.append((row, attempt.error))
        if attempt.retry_at and self.notification.is_sending(self.now):
            self.retries.append(_next_attempt(row, attempt.retry_at))
        if not self.notification.is_sending(self.now):
            withdraw(row)

    def _weigh(self, attempt: Attempt, result: str, excused: int) -> None:
        """What the report says of the route, and of how the notification is faring."""
        row, whole = attempt.row, self.notification
        if attempt.failure:
            whole.setbacks = min(whole.setbacks + 1, MOST_SETBACKS)
            self.evidence.note_failure(self.key_of(row), attempt.failure)
        if row.result == result or not row.sent_at:
            return
        if row.result in _ARRIVED or row.error in RANG:
            self.evidence.note_success(self.key_of(row), row.sent_at)
        if row.result in GOOD:
            whole.good_attempts += result not in GOOD
            whole.setbacks = max(0, whole.setbacks - 1)
        elif row.result == Result.FAILED and row.excused == excused and row.error not in RANG:
            whole.failed_attempts += 1
            self.own_failures.append(row)

    def _excuse(self, row: Delivery) -> None:
        """Give back the try that this failure used, and put the person back in line."""
        line = [one for one in (*self.rows.values(), *self.retries) if line_of(one) == line_of(row)]
        if row.result != Result.FAILED or any(one.result in GOOD for one in line):
            return
        if not row.excused:
            self.notification.failed_attempts = max(0, self.notification.failed_attempts - 1)
            self.excused.append(row)
        last = max(line, key=lambda one: (one.attempt, one.sent_at is not None))
        row.excused = row.attempt
        if last.status == Status.QUEUED:
            last.excused, last.due_at = last.attempt - 1, min(last.due_at, row.due_at)
        elif last.result == Result.FAILED and self.notification.is_sending(self.now):
            last.excused = last.attempt
            self.retries.append(_next_attempt(last, row.due_at))

    def _follow_policy(self, people: Collection[int] | None) -> None:
        rows = [*sorted(self.rows.values(), key=attrgetter("pk")), *self.retries]
        lines = Lines(rows, purpose_of(self.notification).redials_first)
        lines.withdraw_needless_retries()
        by_person: dict[int | None, list[Delivery]] = defaultdict(list)
        sharers: set[LineKey] = set()
        for row in rows:
            by_person[row.contact_id].append(row)
            if row.status == Status.SHARED:
                sharers.add(line_of(row))
        recipients = Recipient.objects.filter(notification=self.notification)
        if people is not None:
            recipients = recipients.filter(contact__among=people)
        policies = [
            RetryPolicy(
                self.notification, recipient, by_person[recipient.contact_id], lines, self.now
            )
            for recipient in recipients.only("contact", "outcome", "answer", "left_area")
        ]
        for policy in policies:
            policy.advance(sharers)
        tally, moved = Counter(self.notification.tally), []
        for policy in policies:
            if (outcome := policy.outcome()) != policy.recipient.outcome:
                tally.update({policy.recipient.outcome: -1, str(outcome): 1})
                moved.append((policy.recipient.pk, outcome))
        update_rows(Recipient, ["outcome"], moved)
        self.notification.tally = dict(tally)


def _next_attempt(row: Delivery, due_at: datetime) -> Delivery:
    kept = (
        "notification_id",
        "contact_id",
        "lane",
        "step",
        "channel",
        "address",
        "extension",
        "language",
        "place",
        "member",
    )
    same = {name: getattr(row, name) for name in kept}
    # The columns are small, and a week's outage must not overflow them.
    over = int(row.excused > 10_000)
    counts = {"attempt": row.attempt + 1 - over, "excused": row.excused - over}
    return Delivery(**same, **counts, status=Status.QUEUED, due_at=due_at)
