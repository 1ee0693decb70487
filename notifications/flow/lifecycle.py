"""A notification's passage from state to state."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel
from notifications.content.purposes import purpose_of
from notifications.flow import escalation
from notifications.flow.stopping import stop
from notifications.models import Kind, Notification, State, Status
from notifications.outbox.nudge import nudge


def release(notification: Notification) -> None:
    """Start it now, or leave it for its time. Use under its lock."""
    notification.step_due_at = None
    if notification.send_at > timezone.now():
        notification.state = State.SCHEDULED
        when = notification.send_at.astimezone(notification.agency.zone)
        notification.record("scheduled", f"It will be sent at {when:%Y-%m-%d %H:%M %Z}.")
        notification.save()
        return
    notification.move_to(State.ACTIVE)
    notification.started_at = timezone.now()
    if notification.kind == Kind.PAGE:
        escalation.begin_step(notification)
    else:
        notification.record("started", "Sending began.")
        nudge(notification.lane)
    review(notification)


def review(notification: Notification) -> None:
    """Draw the consequences of its rows having changed, and save it. Use under its lock."""
    if notification.kind == Kind.PAGE:
        escalation.pass_hopeless_steps(notification)
    elif notification.state == State.ACTIVE and _is_finished(notification):
        notification.move_to(State.COMPLETED)
        counts = notification.counts
        notification.record("completed", "Reached {reached} of {recipients}.".format(**counts))
        purpose_of(notification).ended(notification)
    changing = [f.name for f in notification._meta.concrete_fields if f.name not in ("id", "to")]
    notification.save(update_fields=changing)


def _is_finished(notification: Notification) -> bool:
    rows = notification.deliveries
    watched = rows.filter(
        lane=notification.lane, channel__in=Channel.values, check_at__isnull=False
    )
    return not (
        notification.counts["pending"]
        or rows.filter(status=Status.QUEUED).exists()
        or watched.exists()
    )


@transaction.atomic
def cancel(notification: Notification, by: Any = "", reason: str = "") -> None:
    """Cancelling twice is harmless."""
    notification.lock(barring_claims=True)
    if notification.state != State.CANCELLED:
        end(notification, State.CANCELLED, f"Cancelled. {reason}".strip(), by)


def end(notification: Notification, state: str, words: str, by: Any = "") -> None:
    """Cancel or expire it, and any request for its approval. Use under its lock."""
    stop(notification, state)
    notification.record(state, words, by)
    close_approval_request(notification)


def close_approval_request(notification: Notification) -> None:
    for request in notification.children.filter(purpose="approval"):
        try:
            cancel(request, reason="It no longer needs an answer.")
        except Conflict:
            continue  # It was answered, or has expired.
