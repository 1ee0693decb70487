"""When the NWS feed last answered."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from notifications.models import Mark

HEARD, CANCELS_HEARD = "nws:heard", "nws:cancels-heard"
SILENCE = timedelta(minutes=5)


def feed_age(mark: str = HEARD) -> timedelta | None:
    """Since the last good poll, or since we began to try. None while polling is off."""
    since = Mark.read(mark) if settings.NWS_USER_AGENT else None
    return timezone.now() - since if since else None
