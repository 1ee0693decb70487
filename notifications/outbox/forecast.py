"""Whether a send can get to most of its people before it expires."""

from datetime import datetime, timedelta
from functools import cached_property

from directory.models import Channel
from notifications.channels.routes import routes
from notifications.content.segments import count_segments
from notifications.content.wording import sms_text
from notifications.models import Kind, Notification, State, Status
from notifications.outbox.rates import set_rate

# Too soon to say anything of its pace.
_SETTLING = timedelta(seconds=20)


class Forecast:
    """It errs toward hope: each send is taken to reach someone new."""

    def __init__(self, now: datetime) -> None:
        self.now = now

    @cached_property
    def _sending(self) -> list[Notification]:
        rows = Notification.objects.filter(state=State.ACTIVE, expires_at__gt=self.now)
        return list(rows.filter(kind=Kind.CALLOUT).select_related("agency").defer("to"))

    def mostly_unsent(self, one: Notification) -> bool:
        counts = one.counts
        half = counts["recipients"] / 2
        if counts["pending"] <= half or not one.started_at or not one.is_sending(self.now):
            return False
        room = {channel: self._room(one, channel) for channel in one.channels}
        elapsed, left = self.now - one.started_at, one.expires_at - self.now
        late = elapsed > max(left, _SETTLING)
        if not late and counts["pending"] - min(room.values(), default=0) <= half:
            return False
        waiting = counts["pending"] - one.deliveries_under_way().count()
        to_come: float = sum(_queued(one, most, channel=channel) for channel, most in room.items())
        if late:
            # Half its time is gone, so its own pace so far is the better guide.
            to_come = min(to_come, (counts["recipients"] - waiting) * (left / elapsed))
        return waiting - to_come > half and _queued(one, int(half) + 1) > half

    def _room(self, one: Notification, channel: str) -> int:
        """How many it can still send by this channel, after those that go before it."""
        seconds = (one.expires_at - self.now).total_seconds()
        if not (each := _seconds_each(one, channel)):
            return 0
        for other in self._sending:
            if other.rank < one.rank and channel in other.channels and _share(one, other, channel):
                lasts = (other.expires_at - self.now).total_seconds()
                seconds -= min(lasts, other.counts["pending"] * _seconds_each(other, channel))
        return max(0, int(seconds / each))


def _seconds_each(one: Notification, channel: str) -> float:
    for route in routes(channel, one.lane)[:1]:
        units = count_segments(sms_text(one, "en"), route.sender) if channel == Channel.SMS else 1
        return units / set_rate(one, channel)
    return 0


def _share(one: Notification, other: Notification, channel: str) -> bool:
    ours, theirs = ([route.key for route in routes(channel, n.lane)[:1]] for n in (one, other))
    return ours == theirs


def _queued(one: Notification, most: int, **which: str) -> int:
    return one.deliveries.filter(status=Status.QUEUED, **which)[:most].count()
