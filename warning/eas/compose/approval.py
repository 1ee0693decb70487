"""Other officials ask a notifier, who is paged for a yes or a no."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction

from directory.base.errors import Conflict, describe
from directory.models import Membership, Role
from directory.models.access import roles_from
from notifications.content.sentences import ended, within
from notifications.models import Answer, State
from warning.eas.area_plan.rules import acts_for
from warning.eas.compose.issuing import issue
from warning.eas.delivery import paging
from warning.eas.models import Message
from warning.procedures.actions.messages import withdraw


def request(message: Message, by: Membership | None) -> None:
    notifier, half = message.notifier, max(1, message.agency.approval_wait // 2)
    users = notifier.users.filter(role__in=roles_from(Role.DISPATCHER), user__is_active=True)
    people = {notifier.contact_id, *users.values_list("contact", flat=True)}
    people -= {None, by.contact_id if by else None}
    message.record(f"It needs the approval of {notifier}.")
    message.request = paging.page(
        message,
        paging.APPROVAL,
        sorted(people),
        paging.quoting(
            f"{by or 'A procedure'} asks {notifier} to activate EAS: {message.event_name} for "
            f"{paging.places(message)}. Nothing is sent until you approve.",
            message.script,
        ),
        [(["sms", "email"], half), (["voice"], half)],
        need="one",
    )
    if message.request is None or message.request.state == State.EXHAUSTED:
        message.problem = f"Nobody at {notifier} could be paged to approve it. Phone them."
        message.record(message.problem)
    message.save()


@transaction.atomic
def approve(message: Message, by: Membership) -> None:
    _lock_waiting(message, by)
    _let_go(message, by)


@transaction.atomic
def refuse(message: Message, by: Membership, reason: str = "") -> None:
    _lock_waiting(message, by)
    _close(message, Message.State.REFUSED, f"Refused. {reason}".strip(), by)


def is_decided(message: Message) -> bool:
    answered = message.request is not None and message.request.state == State.ACKNOWLEDGED
    return answered or message.is_stale


def follow_decision(message: Message) -> None:
    """Act on the page's answer, or on the lack of one. Use under the message's lock."""
    page = message.request
    if page is None or message.is_stale:
        _close(message, Message.State.EXPIRED, "Nobody approved it in time. Nothing was sent.", "")
        return
    who = page.acknowledged_by or message.notifier
    if page.answer != Answer.ACKNOWLEDGED:
        _close(message, Message.State.REFUSED, "Refused.", who)
        return
    try:
        with transaction.atomic():
            _let_go(message, who)
    except (Conflict, ValidationError) as error:
        message.lock()
        why = f"Approved too late, and not sent. {describe(error)}"
        _close(message, Message.State.EXPIRED, why, who)


def _lock_waiting(message: Message, by: Membership) -> None:
    if not acts_for(by, message.notifier):
        raise PermissionDenied(f"Only a user of {message.notifier}, or an admin, can decide this.")
    message.lock()
    if message.state != Message.State.AWAITING_APPROVAL:
        raise Conflict(f"{message} is {message.state}, not awaiting approval.")
    if message.is_stale:
        raise Conflict(f"{message} has expired.")


def _let_go(message: Message, who: object) -> None:
    message.problem = ""
    message.record("Approved.", who)
    withdraw(message.request, "It no longer needs an answer.")
    issue(message, who)


def _close(message: Message, state: str, words: str, who: object) -> None:
    message.state, message.problem = state, ""
    message.save()
    message.record(words, who)
    withdraw(message.request, "It no longer needs an answer.")
    text = (
        f"Your request for an EAS {message.event_name} is not going out. "
        f"{within(ended(words), 900)} If it is still needed, phone {message.notifier}."
    )
    paging.notice(message, paging.requester_of(message), text)
