"""One message of our own to one address: a confirmation, a question, a sign-up code."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from directory.models import Agency
from notifications.audience.people import Person
from notifications.audience.recipients import add_recipients
from notifications.audience.routing import Router
from notifications.models import Kind, Lane, Mode, Notification, Priority, State
from notifications.outbox.nudge import nudge


@transaction.atomic
def send_direct(
    agency: Agency,
    channel: str,
    address: str,
    text: str,
    *,
    about: Notification | None = None,
    subject: str = "",
    language: str = "en",
    purpose: str = "",
    reference: str = "",
    expires_in: int = 900,
    lane: str = Lane.PAGE,
    priority: int = Priority.DIRECT,
) -> Notification:
    now = timezone.now()
    message = Notification.objects.create(
        agency=agency,
        mode=about.mode if about else Mode.LIVE,
        kind=Kind.DIRECT,
        state=State.ACTIVE,
        priority=priority,
        in_bulk_lane=lane == Lane.BULK,
        purpose=purpose,
        reference=reference,
        parent=about,
        subject=subject,
        text=text,
        translations={} if language == "en" else {language: text},
        channels=[channel],
        started_at=now,
        expires_at=now + timedelta(seconds=expires_in),
    )
    person = Person(None, "the recipient", language, points=[(channel, address, "")])
    add_recipients(message, [[person]], Router([channel], opted_out=()))
    message.save()
    nudge(message.lane)
    return message
