"""The moment at which a message becomes real: it gets its header, its CAP and its deliveries."""

from datetime import datetime, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone

from warning.eas import cap, delivery, rota
from warning.eas.header import header_of
from warning.eas.models import Message
from warning.eas.models.messages import MONTHLY
from warning.eas.rules import plan_of
from warning.eas.withdrawal import lock_standing, replace

_WITHDRAWN = (Message.State.REPLACED, Message.State.CANCELLED)
# Decoders take a header dated up to 15 minutes ahead.
_MOST_AHEAD = 10


def issue(message: Message, approved_by: object) -> None:
    """Use under its lock. Raises Conflict or ValidationError if its moment has passed."""
    plan, now = plan_of(message.agency), timezone.now()
    if message.event == MONTHLY:
        rota.monthly_test_at(plan, message.notifier, now)
    if message.replaces:
        lock_standing(message.replaces)
        replace(message.replaces, message, approved_by)
    message.state, message.approved_by = Message.State.DELIVERING, str(approved_by)
    message.issued_at = now.replace(microsecond=0)
    message.begin_validity(message.issued_at)
    message.header = _fresh_header(message, now)
    host = urlsplit(settings.PUBLIC_URL).hostname
    message.cap_sender = plan.cap_sender or f"{message.agency.slug}@{host}"
    message.cap = cap.alert(message)
    message.save()
    message.record(f"Issued: {message.header}", approved_by)
    delivery.begin(message)


def _fresh_header(message: Message, now: datetime) -> str:
    """Decoders drop a header that they have seen, so a correction must not repeat one."""
    headers = [header_of(message, now + timedelta(minutes=ahead)) for ahead in range(_MOST_AHEAD)]
    withdrawn = Message.objects.filter(
        agency=message.agency, state__in=_WITHDRAWN, issued_at__gt=now - timedelta(hours=1)
    )
    used = set(withdrawn.values_list("header", flat=True))
    return next((header for header in headers if header not in used), headers[-1])
