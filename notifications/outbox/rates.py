"""How fast a notification can go, by every setting that limits it."""

from directory.models import Channel
from notifications.channels.provider import CALL_SECONDS, calls_for_callouts
from notifications.channels.routes import provider_of, senders
from notifications.models import Notification

_CHARACTERS_SPOKEN_PER_SECOND = 14


def call_seconds(notification: Notification) -> float:
    if notification.recording:
        return CALL_SECONDS + notification.recording.seconds
    return CALL_SECONDS + len(notification.text) / _CHARACTERS_SPOKEN_PER_SECOND


def set_rate(notification: Notification, channel: str) -> float:
    """Segments, calls or emails a second, over all its senders."""
    return sum(route.per_second for route in senders(channel, notification.lane))


def calls_at_once(notification: Notification) -> int:
    way = senders(Channel.VOICE, notification.lane)[0]
    most = provider_of(Channel.VOICE, way.index).limits().calls
    return most if notification.is_urgent else calls_for_callouts(most)


def held_rate(notification: Notification, channel: str) -> float:
    """What it can keep up. Once the lines are full, a call starts only as another ends."""
    rate = set_rate(notification, channel)
    if rate and channel == Channel.VOICE:
        return min(rate, calls_at_once(notification) / call_seconds(notification))
    return rate
