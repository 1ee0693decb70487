"""What the providers' caps on requests and calls leave for a lane."""

from collections import Counter
from datetime import datetime

from django.db.models import Count

from directory.models import Channel
from notifications.channels.provider import PROVIDERS, Route
from notifications.channels.routes import provider_of
from notifications.models import Delivery, Lane


class Capacity:
    """Use under the lock on the paces, which is what makes the caps hold across workers."""

    def __init__(self, lane: str, now: datetime, with_calls: bool) -> None:
        self._requests: Counter[str] = Counter()
        self._calls: Counter[str] = Counter()
        for name, provider in PROVIDERS.items():
            requests, calls, per_lane = provider.limits()
            # Call-outs leave some of each for pages.
            if lane == Lane.BULK and not per_lane:
                requests = max(1, requests - max(1, requests // 10))
            if lane == Lane.BULK:
                calls = max(1, calls - max(1, min(25, calls // 4)))
            self._requests[name], self._calls[name] = requests, calls
        flying = Delivery.objects.filter(lease_until__gt=now).values_list(
            "channel", "route", "lane"
        )
        for channel, index, its_lane, count in flying.annotate(Count("pk")):
            provider = provider_of(channel, index)
            if its_lane == lane or not provider.limits().per_lane:
                self._requests[provider.name] -= count
        if with_calls:
            live = Delivery.objects.filter(
                lane__in=Lane.values, channel=Channel.VOICE, check_at__isnull=False
            )
            for index, count in live.values_list("route").annotate(Count("pk")):
                self._calls[provider_of(Channel.VOICE, index).name] -= count

    def left_for(self, route: Route) -> int:
        name = provider_of(route.channel, route.index).name
        if route.channel == Channel.VOICE:
            return max(0, min(self._requests[name], self._calls[name]))
        return max(0, self._requests[name])

    def spend(self, route: Route, count: int) -> None:
        name = provider_of(route.channel, route.index).name
        self._requests[name] -= count
        if route.channel == Channel.VOICE:
            self._calls[name] -= count

    @property
    def lookups(self) -> int:
        """What every provider that can be asked about a delivery still has room for."""
        asked = [name for name, provider in PROVIDERS.items() if provider.can_look_up]
        return min((self._requests[name] for name in asked), default=sum(self._requests.values()))
