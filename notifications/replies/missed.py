"""A provider soon stops retrying a reply, so those that came while we were down are fetched."""

import logging
from datetime import datetime, timedelta

from django.utils import timezone

from directory.models import Channel
from notifications.channels.provider import ProviderError, Route
from notifications.channels.routes import phone_provider_of, routes
from notifications.models import Lane, Mark, Reply
from notifications.replies.inbound import receive

logger = logging.getLogger(__name__)

# A provider's list can lag behind the messages themselves.
_OVERLAP = timedelta(minutes=2)


def fetch_missed_replies() -> None:
    for route in {
        route.key: route for lane in Lane for route in routes(Channel.SMS, lane)
    }.values():
        mark, now = f"replies:{route.index}:{route.sender}", timezone.now()
        try:
            _fetch(route, (Mark.read(mark) or now) - _OVERLAP)
        except ProviderError as error:
            logger.warning("Replies could not be fetched: %s", error)
            if Mark.read(mark):
                continue
        Mark.put(mark, now)


def _fetch(route: Route, since: datetime) -> None:
    recent = phone_provider_of(route.channel, route.index).received_texts(route, since)
    seen = Reply.objects.filter(received_at__gte=since - _OVERLAP)
    known = set(seen.values_list("provider_id", flat=True)) if recent else set()
    for text in recent:
        if text.provider_id not in known:
            receive(*text)
