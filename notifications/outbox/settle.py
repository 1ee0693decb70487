"""Where every report enters: from workers, from receipts, from keys pressed."""

import logging
from collections import defaultdict
from collections.abc import Sequence

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import F
from django.utils import timezone

from directory.bulk import update_rows
from directory.models import Channel
from notifications import lifecycle
from notifications.channels.errors import rule_for
from notifications.channels.jobs import Job, News, Report
from notifications.models import Delivery, Kind, Notification, Pace, Receipt
from notifications.outbox.attempts import receipt_due
from notifications.outbox.consequences import act_on_errors
from notifications.outbox.ledger import Ledger
from notifications.outbox.nudge import nudge
from notifications.outbox.pace import backoff

logger = logging.getLogger(__name__)

RECEIPT_BATCH = 500


def settle(reports: Sequence[Report]) -> None:
    ids = [report.delivery_id for report in reports]
    owners = dict(Delivery.objects.filter(pk__in=ids).values_list("pk", "notification"))
    notifications = Notification.objects.filter(pk__in=set(owners.values())).order_by("pk")
    for notification in notifications.select_related("agency").defer("to"):
        with transaction.atomic():
            notification.lock()
            _fold(
                notification, [r for r in reports if owners.get(r.delivery_id) == notification.pk]
            )


def record(results: list[tuple[Job, Report]]) -> None:
    """Record what a worker's requests came to."""
    _note_health(results)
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
def _record(results: list[tuple[Job, Report]]) -> None:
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
        if quick and report.news == News.ACCEPTED and not job.sent_at:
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
        _fold(notification, rest, own=True)


def _fold(notification: Notification, reports: Sequence[Report], own: bool = False) -> None:
    ledger = Ledger(notification)
    ledger.fold(reports, own)
    act_on_errors(notification, ledger.errors)
    lifecycle.review(notification)
    if ledger.errors or any(report.news == News.BLOCKED for report in reports):
        nudge(notification.lane)


def _note_health(results: list[tuple[Job, Report]]) -> None:
    healthy: dict[str, bool] = {}
    for job, report in results:
        if not job.sent_at:
            fine = not (report.error and rule_for(report.error).provider)
            healthy[job.route.key] = healthy.get(job.route.key, True) and fine
    for key, fine in healthy.items():
        pace = Pace.objects.filter(key=key)
        if fine:
            pace.filter(failures__gt=0).update(failures=0)
        else:
            pause = backoff(pace.get().failures)
            pace.update(failures=F("failures") + 1, paused_until=timezone.now() + pause)


def fold_receipts() -> bool:
    """Fold in one batch of call-out receipts. Returns whether there may be more."""
    with transaction.atomic():
        waiting = Receipt.objects.select_for_update(skip_locked=True).order_by("pk")
        rows = list(
            waiting.values_list("pk", "delivery_id", "news", "provider_id", "error")[:RECEIPT_BATCH]
        )
        if rows:
            settle([Report(*row[1:]) for row in rows])
            Receipt.objects.filter(pk__in=[row[0] for row in rows]).delete()
    return len(rows) == RECEIPT_BATCH
