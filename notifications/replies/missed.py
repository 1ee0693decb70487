"""A provider soon stops retrying a reply, so those that came while we were down are fetched."""

import logging
from datetime import datetime, timedelta

from django.utils import timezone

from directory.models import Channel
from notifications.channels.provider import PhoneProvider, ProviderError, Route
from notifications.channels.routes import all_routes, provider_of
from notifications.models import Mark, Reply
from notifications.replies.inbound import receive

logger = logging.getLogger(__name__)

# A provider's list can lag behind the messages themselves.
_OVERLAP = timedelta(minutes=2)


def fetch_missed_replies() -> None:
    for route in (route for route in all_routes() if route.channel == Channel.SMS):
        mark, now = f"replies:{route.index}:{route.sender}", timezone.now()
        try:
            _fetch(route, min(Mark.read(mark) or now, now) - _OVERLAP)
        except ProviderError as error:
            logger.warning("Replies could not be fetched: %s", error)
            if Mark.read(mark):
                continue
        Mark.put(mark, now)


def _fetch(route: Route, since: datetime) -> None:
    provider = provider_of(route.channel, route.index)
    recent = provider.received_texts(route, since) if isinstance(provider, PhoneProvider) else []
    seen = Reply.objects.filter(received_at__gte=since - _OVERLAP)
    known = set(seen.values_list("provider_id", flat=True)) if recent else set()
    for text in recent:
        if text.provider_id not in known:
            receive(*text)
