"""Twilio does not retry a reply for long, so those that came while we were down are fetched."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone
from requests import RequestException
from twilio.base.exceptions import TwilioException

from notifications.channels.routes import twilio_accounts
from notifications.channels.twilio_client import blocking_client
from notifications.models import Mark, Reply
from notifications.replies.inbound import receive

logger = logging.getLogger(__name__)

# Twilio's list can lag behind the messages themselves.
_OVERLAP = timedelta(minutes=2)


def fetch_missed_replies() -> None:
    for index, account in twilio_accounts().items():
        for number in {account["number"], account["page_number"]} - {""}:
            mark, now = f"replies:{index}:{number}", timezone.now()
            try:
                _fetch(account, number, (Mark.read(mark) or now) - _OVERLAP)
            except (TwilioException, RequestException) as error:
                logger.warning("Replies could not be fetched: %s", type(error).__name__)
                if Mark.read(mark):
                    continue
            Mark.put(mark, now)


def _fetch(account: dict[str, Any], number: str, since: datetime) -> None:
    recent = []
    for message in blocking_client(account).messages.stream(to=number, page_size=200):
        if message.date_created < since:
            break
        if message.direction == "inbound":
            recent.append(message)
    seen = Reply.objects.filter(received_at__gte=since - _OVERLAP)
    known = set(seen.values_list("provider_id", flat=True)) if recent else set()
    for message in reversed(recent):
        if message.sid not in known:
            body = (message.body or "").replace("\0", "")
            receive(message.sid, message.from_, body, message.date_created)
