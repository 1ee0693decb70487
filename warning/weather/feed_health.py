"""When the NWS feed last answered."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from notifications.models import Mark

HEARD, CANCELS_HEARD = "nws:heard", "nws:cancels-heard"
# When the newest alert that the feed has shown us was sent, keep-alives included.
NEWEST = "nws:newest"
SILENCE = timedelta(minutes=5)


def feed_age(mark: str = HEARD) -> timedelta | None:
    """Since the last good poll, or since we began to try. None while polling is off."""
    since = Mark.read(mark) if settings.NWS_USER_AGENT else None
    return timezone.now() - since if since else None


def is_stale() -> bool:
    """It may answer, and yet have nothing new, even the keep-alives that the NWS sends."""
    age, limit = feed_age(NEWEST), timedelta(minutes=settings.NWS_KEEPALIVE_MINUTES)
    return bool(age and limit and age > limit)
