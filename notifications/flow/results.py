"""Where every report enters: from workers, from receipts, from keys pressed."""

import logging
from collections import defaultdict
from collections.abc import Sequence

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from directory.base.bulk import update_rows
from directory.models import Channel
from notifications.alarms.trouble import report_trouble
from notifications.channels.provider import SendJob
from notifications.channels.reports import Outcome, Report
from notifications.flow import lifecycle
from notifications.models import Delivery, Kind, Lane, Notification, Receipt, Status
from notifications.outbox.attempts import receipt_due
from notifications.outbox.failures import learn_from_errors, note_health
from notifications.outbox.nudge import nudge
from notifications.outbox.recorder import Recorder

logger = logging.getLogger(__name__)

RECEIPT_BATCH = 500


def apply_reports(reports: Sequence[Report]) -> None:
    ids = [report.delivery_id for report in reports]
    owners = dict(Delivery.objects.filter(pk__in=ids).values_list("pk", "notification"))
    notifications = Notification.objects.filter(pk__in=set(owners.values())).order_by("pk")
    for notification in notifications.select_related("agency").defer("to"):
        with transaction.atomic():
            notification.lock()
            _apply(
                notification, [r for r in reports if owners.get(r.delivery_id) == notification.pk]
            )


def record(results: list[tuple[SendJob, Report]]) -> None:
    """Record what a worker's requests came to."""
    note_health(results)
    by_notification = defaultdict(list)
    for job, report in results:
        by_notification[job.notification.pk].append((job, report))
    for pk, some in by_notification.items():
        try:
            _record(some)
        except (InterfaceError, OperationalError):
            raise
        except Exception:
            # The leases run out and the rows are looked up; the other notifications carry on.
            logger.exception("Results for notification %s could not be recorded", pk)


@transaction.atomic
def _record(results: list[tuple[SendJob, Report]]) -> None:
    notification, now = results[0][0].notification, timezone.now()
    notification.lock()
    quick = (
        notification.kind == Kind.CALLOUT
        and notification.strategy == Notification.Strategy.AT_ONCE
        and notification.is_sending(now)
    )
    accepted, rest = defaultdict(list), []
    for job, report in results:
        # Most of a call-out's results change nothing but their own row.
        if quick and report.outcome == Outcome.ACCEPTED and not job.sent_at:
            accepted[job.route.channel].append((report.delivery_id, report.provider_id))
        else:
            rest.append(report)
    for channel in Channel.values:
        due = receipt_due(notification, channel, now)
        fresh = {"status": "accepted", "check_at": due, "lease_until": None, "waits": 0}
        rows = accepted[channel]
        if update_rows(Delivery, ["provider_id"], rows, "status = 'sending'", **fresh) < len(rows):
            # A receipt got there first.
            Delivery.objects.filter(pk__in=[row[0] for row in rows]).update(lease_until=None)
    if rest:
        _apply(notification, rest, own=True)


def _apply(notification: Notification, reports: Sequence[Report], own: bool = False) -> None:
    recorder = Recorder(notification)
    recorder.apply(reports, own)
    act_on_errors(notification, recorder.errors)
    lifecycle.review(notification)
    if recorder.errors or any(report.outcome == Outcome.BLOCKED for report in reports):
        nudge(notification.lane)


def act_on_errors(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    learn_from_errors(notification, errors)
    report_trouble(notification, errors)


def take_receipt(lane: str, report: Report) -> None:
    if lane == Lane.PAGE:
        # Every text brings a "sent", which seldom adds to what its request told us.
        known = Delivery.objects.filter(pk=report.delivery_id, status=Status.ACCEPTED)
        if report.outcome != Outcome.ACCEPTED or not known.exists():
            apply_reports([report])
        return
    # Hundreds arrive each second, and the ORM would cost more than the insert.
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO notifications_receipt (delivery_id, news, provider_id, error)"
            " VALUES (%s, %s, %s, %s)",
            [report.delivery_id, str(report.outcome), report.provider_id, report.error],
        )


def apply_receipts() -> bool:
    """Fold in one batch of call-out receipts. Returns whether there may be more."""
    with transaction.atomic():
        waiting = Receipt.objects.select_for_update(skip_locked=True).order_by("pk")
        rows = list(
            waiting.values_list("pk", "delivery_id", "news", "provider_id", "error")[:RECEIPT_BATCH]
        )
        if rows:
            apply_reports([Report(*row[1:]) for row in rows])
            Receipt.objects.filter(pk__in=[row[0] for row in rows]).delete()
    return len(rows) == RECEIPT_BATCH
