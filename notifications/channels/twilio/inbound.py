"""Texts that people sent to our numbers."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.http import HttpRequest

from notifications.channels.provider import InboundText, Route
from notifications.channels.twilio.accounts import account_of
from notifications.channels.twilio.callbacks import field
from notifications.channels.twilio.client import blocking_client, blocking_errors


def read_text(request: HttpRequest) -> InboundText:
    message_id, sender = field(request, "MessageSid"), field(request, "From")
    if not message_id or not sender:
        raise ValidationError("MessageSid and From are required.")
    return InboundText(message_id, sender, field(request, "Body", 1600), to=field(request, "To"))


def received_texts(route: Route, since: datetime) -> list[InboundText]:
    newest_first = []
    with blocking_errors():
        messages = blocking_client(account_of(route)).messages
        for one in messages.stream(to=route.sender, page_size=200):
            if one.date_created < since:
                break
            if one.direction == "inbound":
                body = (one.body or "").replace("\0", "")
                newest_first.append(InboundText(one.sid, one.from_, body, one.date_created, one.to))
    return newest_first[::-1]
