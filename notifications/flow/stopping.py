"""Ending a notification: nothing new leaves, and calls that still ring are hung up."""

from django.utils import timezone

from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.content.purposes import purpose_of
from notifications.models import Notification, Status
from notifications.outbox.nudge import nudge
from notifications.outbox.recorder import Recorder

_TIDY_BATCH = 1000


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


def close_unsent(notification: Notification) -> None:
    """Close a batch of what will never be sent, so that the counts tell the truth."""
    queued = notification.deliveries.filter(status=Status.QUEUED)
    ids = list(queued.values_list("pk", flat=True)[:_TIDY_BATCH])
    Recorder(notification).apply([Report(pk, Outcome.WITHDRAWN) for pk in ids])
    notification.untidy = len(ids) == _TIDY_BATCH
    notification.save()
