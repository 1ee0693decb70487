"""When the NWS feed last answered."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from notifications.models import Mark

HEARD = "nws:heard"


def feed_age() -> timedelta | None:
    """Since the last good poll, or since we began to try. None while polling is off."""
    since = Mark.read(HEARD) if settings.NWS_USER_AGENT else None
    return timezone.now() - since if since else None
