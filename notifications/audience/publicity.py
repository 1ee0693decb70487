"""What of a thread is anybody's business."""

from django.utils import timezone

from notifications.audience.area import AREA_KEYS
from notifications.models import Notification
from notifications.models.thread import Thread


def public_since(thread: Thread) -> int | None:
    """The id of its first emergency message to an area. What went to a list is private."""
    if thread.first.category != Notification.Category.EMERGENCY:
        return None
    to_areas = (one for one in thread.sends if any(key in one.to for key in AREA_KEYS))
    return next((thread.message_of(one).pk for one in to_areas if one.started_at), None)


def made_public(thread: Thread) -> list[Notification]:
    """What anyone may be told of it now, newest first."""
    since = public_since(thread)
    return [one for one in thread.current(timezone.now()) if since and one.pk >= since]
