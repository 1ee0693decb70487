"""A notification's passage from state to state."""

from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from directory.base.errors import Conflict
from notifications.content.purposes import purpose_of
from notifications.content.wording import phrase
from notifications.flow import escalation
from notifications.flow.stopping import stop
from notifications.models import Kind, Notification, Priority, State, Status
from notifications.models.notification import MOVES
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
        if _warns_the_public(notification):
            stop_all_clears(notification, Q(reference=notification.reference) & ~Q(reference=""))
            _qualify_all_clears(notification)
        nudge(notification.lane)
    review(notification)


def _warns_the_public(notification: Notification) -> bool:
    return notification.kind == Kind.CALLOUT and notification.rank == Priority.EMERGENCY


def _all_clears(agency_id: int) -> QuerySet[Notification]:
    """Those going out, which would arrive after a newer warning and seem to end it."""
    going = Notification.objects.filter(agency=agency_id, state=State.ACTIVE)
    emergency = Notification.Category.EMERGENCY
    going = going.filter(category=emergency, priority=Priority.ALL_CLEAR)
    return going.select_related("agency").order_by("pk")


def stop_all_clears(warning: Notification, which: Q) -> None:
    for all_clear in _all_clears(warning.agency_id).filter(which):
        with suppress(Conflict):  # It has just ended.
            cancel(all_clear, reason=f"{warning} is a newer warning.")


def _qualify_all_clears(warning: Notification) -> None:
    """One about something else still goes, and says that it is."""
    for all_clear in _all_clears(warning.agency_id):
        waiting = all_clear.deliveries.filter(status=Status.QUEUED)
        shared = waiting.filter(address__in=warning.deliveries.values("address"))
        unsure = warning.growing or all_clear.growing
        if phrase("newer_stands") not in all_clear.text and (unsure or shared.exists()):
            all_clear.lock()
            all_clear.text += f"\n{phrase('newer_stands')}"
            for language in all_clear.translations:
                all_clear.translations[language] += f"\n{phrase('newer_stands', language)}"
            all_clear.save(update_fields=["text", "translations"])
            all_clear.record("qualified", f"Since {warning}, it says: {all_clear.text}")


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
    return not (
        notification.growing
        or notification.counts["pending"]
        or notification.deliveries.filter(status=Status.QUEUED).exists()
        or notification.deliveries_under_way().exists()
    )


@transaction.atomic
def cancel(notification: Notification, by: Any = "", reason: str = "") -> None:
    """Cancelling twice is harmless."""
    notification.lock(barring_claims=True)
    if notification.state != State.CANCELLED:
        end(notification, State.CANCELLED, f"Cancelled. {reason}".strip(), by)
        # The people whom an update would have added.
        for held in notification.resends.filter(state=State.AWAITING_APPROVAL):
            cancel(held, by, reason)


def supersede(notification: Notification, by: Any, reason: str) -> None:
    """Stop what is unsent, because newer words follow. Use under its lock."""
    if State.CANCELLED in MOVES.get(notification.state, ()):
        cancel(notification, by, reason)
        notification.superseded = True
        notification.save(update_fields=["superseded"])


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
