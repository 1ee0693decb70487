"""Words about a message, sent through the outbox. Failing to send them never loses the message."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from directory.models import Channel, Membership
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.channels.routes import is_configured
from notifications.compose.drafts import Draft
from notifications.compose.sending import send
from notifications.content.sentences import within
from notifications.models import Notification, Priority
from warning.eas.models import Message

# The purposes of its notifications.
APPROVAL, LINE, STATION, NEWS = "eas-approval", "eas-line", "eas-station", "eas-news"
DRILL_STATION = "eas-drill"

# Channels, and the seconds to wait for an answer.
Step = tuple[list[str], int]


def page(
    message: Message,
    purpose: str,
    contacts: list[Any],
    text: str,
    steps: list[Step],
    need: str = "all",
) -> Notification | None:
    """Later steps go to those who have not answered."""
    (channels, first_wait), *later = [(_working(wanted), wait) for wanted, wait in steps]
    then = [{"channels": wanted, "within": wait} for wanted, wait in later]
    lifetime = max(message.valid_minutes * 60, sum(wait for _, wait in steps) + 600)
    return _send(
        message,
        text=text,
        channels=channels,
        to={"contacts": contacts},
        ack={"within": first_wait, "need": need, "then": then},
        purpose=purpose,
        details="\n\n".join(filter(None, [message.script, message.header])),
        expires_in=lifetime,
    )


def notice(message: Message, contacts: list[Any], text: str, urgent: bool = False) -> None:
    if contacts:
        channels = _working(Channel.values if urgent else ["sms", "email"])
        priority = Priority.PAGE if urgent else Priority.CORRECTION
        to = {"contacts": contacts}
        _send(message, text=text, channels=channels, to=to, purpose=NEWS, priority=priority)


def requester_of(message: Message) -> list[Any]:
    members = Membership.objects.filter(agency=message.agency, user=message.created_by_id or 0)
    return list(members.exclude(contact=None).values_list("contact", flat=True))


def summary(message: Message) -> str:
    until = timezone.localtime(message.expires_at, message.agency.zone)
    kind = "EAS update" if message.replaces_id else "EAS"
    return f"{kind} {message.event_name} from {message.notifier}, valid to {until:%a %H:%M}"


def places(message: Message) -> str:
    return message.area if len(message.area) <= 200 else f"{len(message.locations)} areas"


def quoting(head: str, words: str) -> str:
    """A station may read these words on the air, so none is dropped unannounced."""
    rest = "That is only its start: take the whole from our email."
    if len(whole := f'{head} It says: "{words}"') <= MAX_SMS_TEXT:
        return whole if words else head
    start = within(words, MAX_SMS_TEXT - len(f'{head} It says: "" {rest}'))
    return f'{head} It says: "{start}" {rest}' if start else f"{head} Its words are in our email."


def _working(channels: list[str]) -> list[str]:
    """Any channel that has a provider is better than none."""
    working = list(filter(is_configured, Channel.values))
    return [channel for channel in channels if channel in working] or working or channels


def _send(message: Message, **fields: Any) -> Notification | None:
    subject = f"EAS: {message.event_name}"
    try:
        return send(
            Draft(message.agency, message.mode, subject=subject, reference=message.tag, **fields)
        )
    except ValidationError as error:
        message.record(f"People could not be told. {' '.join(error.messages)}")
        return None
