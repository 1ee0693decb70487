"""Telling the operator of a refusal that only they can fix."""

import logging
from datetime import timedelta

from django.utils import timezone

from notifications.alarms.fallback import raise_alarm
from notifications.channels.errors import explain, rule_for
from notifications.models import Delivery, Notification, Trouble

logger = logging.getLogger(__name__)

_TELL_AGAIN_AFTER = timedelta(minutes=30)


def report_trouble(notification: Notification, errors: list[tuple[Delivery, str]]) -> None:
    for channel, code in sorted({(row.channel, code) for row, code in errors}):
        if rule_for(code).operator:
            _tell_operator(notification, code, f"Sending by {channel} is failing: {explain(code)}.")


def _tell_operator(notification: Notification, code: str, message: str) -> None:
    now = timezone.now()
    latest = {"message": message, "last_at": now}
    trouble, new = Trouble.objects.update_or_create(
        agency=notification.agency,
        code=code,
        defaults=latest,
        create_defaults=latest | {"told_at": now},
    )
    # Each sender sees why theirs is failing, even when the operator has been told already.
    if not notification.events.filter(kind="trouble", text=message).exists():
        notification.record("trouble", message)
    if new or now - trouble.told_at > _TELL_AGAIN_AFTER:
        Trouble.objects.filter(pk=trouble.pk).update(told_at=now)
        logger.error("%s: %s", notification.agency.slug, message)
        raise_alarm(notification, f"Warning Point needs its operator. {message}", ["sms", "email"])
