"""Applying reports to a notification's rows: a few statements, however many reports."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from datetime import datetime
from operator import attrgetter

from django.db.models import Q
from django.utils import timezone

from directory.base.bulk import update_rows
from notifications.channels.reports import Report
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Kind, Notification, Recipient, Status
from notifications.outbox.attempts import Attempt
from notifications.outbox.retry_policy import LineKey, Lines, RetryPolicy, line_of, withdraw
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
)
_state = attrgetter(*_CHANGING)


class Recorder:
    """Use under the notification's lock. The caller saves the notification."""

    def __init__(self, notification: Notification) -> None:
        self.notification, self.now = notification, timezone.now()
        self.rows: dict[int, Delivery] = {}
        self.retries: list[Delivery] = []
        self.errors: list[tuple[Delivery, str]] = []

    def apply(self, reports: Sequence[Report], own: bool = False) -> None:
        """`own` reports answer a worker's request, and so end its lease."""
        people = self._load([report.delivery_id for report in reports])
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

    def _load(self, ids: list[int]) -> Collection[int] | None:
        """Load what the reports can affect. Returns those people's ids, or None for everyone."""
        if self.notification.kind != Kind.CALLOUT:
            self._fetch(Q())
            return None
        touched = Delivery.objects.filter(pk__in=ids).values_list("address", flat=True)
        addresses = set(touched)
        sharing = self.notification.deliveries.filter(address__in=addresses)
        people = {pk for pk in sharing.values_list("contact", flat=True) if pk}
        self._fetch(Q(contact__in=people))
        # Their other lines may be shared with people who are not affected themselves.
        if others := {row.address for row in self.rows.values()} - addresses:
            self._fetch(Q(address__in=others) & ~Q(contact__in=people))
        return people

    def _fetch(self, which: Q) -> None:
        # Locked, so that a claim cannot take a row that is about to be withdrawn.
        rows = Delivery.objects.filter(which, notification=self.notification).select_for_update()
        self.rows |= {row.pk: row for row in rows}

    def _hear(self, row: Delivery, report: Report, own: bool) -> None:
        attempt = Attempt(row, self.notification, self.now)
        attempt.hear(report)
        if own:
            row.lease_until = None
        if attempt.error:
            self.errors.append((row, attempt.error))
        if attempt.retry_at and self.notification.is_sending(self.now):
            self.retries.append(_next_attempt(row, attempt.retry_at))
        if not self.notification.is_sending(self.now):
            withdraw(row)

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
            recipients = recipients.filter(contact__in=people)
        policies = [
            RetryPolicy(
                self.notification, recipient, by_person[recipient.contact_id], lines, self.now
            )
            for recipient in recipients.only("contact", "outcome", "answer")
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
    )
    same = {name: getattr(row, name) for name in kept}
    return Delivery(**same, attempt=row.attempt + 1, status=Status.QUEUED, due_at=due_at)
