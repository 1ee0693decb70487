"""Ending a notification: nothing new leaves, and calls that still ring are hung up."""

import logging

from django.db import transaction
from django.utils import timezone

from directory.base.errors import OUTAGES
from directory.models import Channel
from notifications.alarms.fallback import Alarm
from notifications.alarms.trouble import set_aside
from notifications.channels.reports import Outcome, Report
from notifications.content.purposes import purpose_of
from notifications.models import Delivery, Kind, Notification, Result, State, Status
from notifications.outbox import plain
from notifications.outbox.nudge import nudge
from notifications.outbox.recorder import Recorder

logger = logging.getLogger(__name__)

# Rows in one transaction, and how many of them may go the long way.
_TIDY_BATCH, _ONE_BY_ONE = 400, 100


def stop(notification: Notification, state: str) -> None:
    """Use under the notification's lock. The change of state alone is what stops the sending."""
    notification.move_to(state)
    notification.step_due_at = None
    ringing = notification.deliveries.filter(
        lane=notification.lane,
        channel=Channel.VOICE,
        check_at__isnull=False,
        status=Status.ACCEPTED,
        result="",
    )
    if ringing.update(check_at=timezone.now()):
        nudge(notification.lane)
    close_unsent(notification)
    purpose_of(notification).ended(notification)
    if state != State.EXPIRED:
        # Word that nobody has taken it must not go on once somebody has.
        for notice in notification.children.filter(purpose=Alarm.name, state=State.ACTIVE):
            notice.lock()
            if notice.state == State.ACTIVE:
                stop(notice, State.CANCELLED)


def close_unsent(notification: Notification) -> None:
    """Close a batch of what will never be sent, so that the counts tell the truth."""
    queued = notification.deliveries.filter(status=Status.QUEUED)
    ids = list(queued.values_list("pk", flat=True)[:_TIDY_BATCH])
    tally, left = notification.tally, False
    try:
        with transaction.atomic():
            rest = (
                plain.withdraw_untried(notification, ids) if plain.is_plain(notification) else ids
            )
            left = len(rest) > _ONE_BY_ONE and notification.kind == Kind.CALLOUT
            reports = [
                Report(pk, Outcome.WITHDRAWN) for pk in rest[: _ONE_BY_ONE if left else None]
            ]
            Recorder(notification).apply(reports)
    except OUTAGES:
        raise
    except Exception:
        # A bad row must not keep a false alarm from being cancelled.
        logger.exception("What %s had left could not be withdrawn in the usual way", notification)
        notification.tally = tally
        set_aside_rows(notification, ids, Result.UNSENT)
    notification.untidy = left or len(ids) == _TIDY_BATCH
    notification.save()


def set_aside_rows(notification: Notification, ids: list[int], result: str) -> None:
    """Close rows that met a fault of ours, by the plainest means, and raise the alarm."""
    rows, tally = Delivery.objects.filter(pk__in=ids), notification.tally
    rows.filter(result="").update(result=result, error="internal")
    rows.update(status=Status.CLOSED, check_at=None, lease_until=None)
    set_aside(notification)
    try:
        with transaction.atomic():
            Recorder(notification).recount(ids)
    except OUTAGES:
        raise
    except Exception:
        logger.exception("%s could not be counted again", notification)
        notification.tally = tally
