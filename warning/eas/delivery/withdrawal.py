"""Taking a message back. What is queued never leaves; what is on the air runs to its end code."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Membership, Role
from notifications.content.sentences import ended, within
from notifications.models import Delivery, Notification
from warning.eas.area_plan.rules import acts_for
from warning.eas.delivery import paging
from warning.eas.formats import cap
from warning.eas.models import Message
from warning.eas.models.messages import STANDING
from warning.procedures.actions.messages import withdraw


@transaction.atomic
def cancel(message: Message, by: Membership, reason: str = "") -> None:
    """For the notifier, an admin or whoever asked for it. Cancelling twice is harmless."""
    by.require(Role.DISPATCHER)
    if by.user_id != message.created_by_id and not acts_for(by, message.notifier):
        raise PermissionDenied(f"Only its sender, {message.notifier} or an admin can cancel it.")
    message.lock()
    if message.state == Message.State.CANCELLED:
        return
    if message.state not in (*STANDING, Message.State.AWAITING_APPROVAL):
        raise Conflict(f"{message} is {message.state}, so there is nothing to cancel.")
    _cancel(message, by, reason)


def stand_down(message: Message) -> None:
    """The warning or incident behind a procedure's message is over. Use in a transaction."""
    message.lock()
    if message.stands or message.state == Message.State.AWAITING_APPROVAL:
        reason = "The warning or incident behind it has ended."
        _cancel(message, "", reason)
        if message.issued_at:
            text = (
                f"{paging.summary(message)}, which you approved, was cancelled. {reason} "
                "If the danger goes on, send a new message."
            )
            paging.notice(message, [message.notifier.contact_id], text)


def _cancel(message: Message, by: object, reason: str) -> None:
    message.cancelled_at = timezone.now()
    if message.cap:
        message.cap_cancel = cap.cancellation(message)
    _stop(message, Message.State.CANCELLED, f"Cancelled. {reason}".strip(), by)
    text = (
        f"CANCELLED: {paging.summary(message)}. Do not air it. {within(ended(reason), 500)}".strip()
    )
    paging.notice(message, _told(message), text, urgent=True)


def lock_standing(message: Message) -> None:
    message.lock()
    if not message.stands:
        raise Conflict(f"{message} is no longer in force. Send a new message.")


def replace(earlier: Message, later: Message, by: object) -> None:
    _stop(earlier, Message.State.REPLACED, f"Replaced by {later}.", by)


def give_up(message: Message, why: str) -> None:
    """Stop delivering it, and tell nobody."""
    _stop(message, Message.State.UNDELIVERED, why, "")


def _stop(message: Message, state: str, words: str, by: object) -> None:
    message.state, message.problem = state, ""
    message.save()
    message.record(words, by)
    sent = Notification.objects.filter(agency=message.agency, reference=message.tag)
    for notification in sent.order_by("pk"):
        withdraw(notification, f"{message} was {state}.")
    message.relays.exclude(confirm_by=None).update(confirm_by=None)


def _told(message: Message) -> list[int]:
    """The stations that have had word of it, or may have heard it from a local primary."""
    relays = message.relays.exclude(station=None)
    called = Delivery.objects.filter(notification__in=relays.values("line_call"))
    everyone = set(relays.values_list("station__contact", flat=True))
    if relays.exclude(aired_at=None).exists() or called.exclude(sent_at=None).exists():
        return sorted(everyone)
    pages = Delivery.objects.filter(notification__in=relays.values("page"))
    sent = pages.exclude(sent_at=None).values("address")
    told = set(pages.filter(address__in=sent).values_list("contact", flat=True))
    return sorted(told | set(_told(message.replaces) if message.replaces else []))
