"""The moment at which a message becomes real: it gets its header, its CAP and its deliveries."""

from datetime import datetime, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone

from warning.eas.area_plan import monthly_tests
from warning.eas.area_plan.rules import plan_of
from warning.eas.delivery import primaries
from warning.eas.delivery.withdrawal import lock_standing, replace
from warning.eas.formats import cap
from warning.eas.formats.header import header_of, without_sender
from warning.eas.models import Message
from warning.eas.models.messages import MONTHLY

_WITHDRAWN = (Message.State.REPLACED, Message.State.CANCELLED)
# Decoders take a header dated up to 15 minutes ahead.
_MOST_AHEAD = 10


def issue(message: Message, approved_by: object) -> None:
    """Use under its lock. Raises Conflict or ValidationError if its moment has passed."""
    plan, now = plan_of(message.agency), timezone.now()
    if message.event == MONTHLY:
        monthly_tests.monthly_test_at(plan, message.notifier, now)
    if message.replaces:
        lock_standing(message.replaces)
        replace(message.replaces, message, approved_by)
    message.state, message.approved_by = Message.State.DELIVERING, str(approved_by)
    message.issued_at = now.replace(microsecond=0)
    message.begin_validity(_fresh_date(message, message.issued_at))
    message.header = header_of(message, message.dated_at)
    host = urlsplit(settings.PUBLIC_URL).hostname
    message.cap_sender = plan.cap_sender or f"{message.agency.slug}@{host}"
    message.cap = cap.alert(message)
    message.save()
    message.record(f"Issued: {message.header}", approved_by)
    primaries.begin(message)


def _fresh_date(message: Message, now: datetime) -> datetime:
    """Decoders drop a header that they have seen, whoever sent it, so news must not repeat one."""
    recent = Message.objects.filter(agency=message.agency, issued_at__gt=now - timedelta(hours=1))
    used = {
        without_sender(row.header)
        for row in recent
        # The same words sent twice are best dropped.
        if row.state in _WITHDRAWN or row.script != message.script
    }
    dates = [now + timedelta(minutes=ahead) for ahead in range(_MOST_AHEAD)]
    fresh = (at for at in dates if without_sender(header_of(message, at)) not in used)
    return next(fresh, dates[-1])
