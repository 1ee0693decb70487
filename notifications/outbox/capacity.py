"""What the providers' caps on requests and calls leave for a lane."""

from collections import Counter
from datetime import datetime

from django.db.models import Count

from directory.models import Channel
from notifications.channels.provider import Route, calls_for_callouts
from notifications.channels.routes import provider_of
from notifications.models import Delivery, Lane


class Capacity:
    """Use under the lock on the paces, which is what makes the caps hold across workers."""

    def __init__(self, lane: str, now: datetime, with_calls: bool) -> None:
        self._requests: Counter[str] = Counter()
        self._calls: Counter[str] = Counter()
        flying = Delivery.objects.filter(lease_until__gt=now).values_list(
            "channel", "route", "lane"
        )
        for channel, index, its_lane, count in flying.annotate(Count("pk")):
            provider = provider_of(channel, index)
            if its_lane == lane or not provider.limits().per_lane:
                self._requests[provider.name] += count
        if with_calls:
            live = Delivery.objects.filter(
                lane__in=Lane.values, channel=Channel.VOICE, check_at__isnull=False
            )
            for index, count in live.values_list("route").annotate(Count("pk")):
                self._calls[provider_of(Channel.VOICE, index).name] += count

    def requests_left(self, route: Route, urgent: bool) -> int:
        """What is not urgent leaves some for what is."""
        provider = provider_of(route.channel, route.index)
        most, _, per_lane = provider.limits()
        if not (urgent or per_lane):
            most = max(1, most - max(1, most // 10))
        return max(0, most - self._requests[provider.name])

    def left_for(self, route: Route, urgent: bool) -> int:
        requests = self.requests_left(route, urgent)
        if route.channel != Channel.VOICE:
            return requests
        provider = provider_of(route.channel, route.index)
        most = provider.limits().calls
        if not urgent:
            most = calls_for_callouts(most)
        return max(0, min(requests, most - self._calls[provider.name]))

    def spend(self, route: Route, requests: int, calls: int = 0) -> None:
        name = provider_of(route.channel, route.index).name
        self._requests[name] += requests
        self._calls[name] += calls
