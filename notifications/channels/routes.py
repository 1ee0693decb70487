"""The configured ways out of each channel, in order of preference."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings

from directory.models import Channel
from notifications.models import Lane

_TWILIO = "TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and TWILIO_FROM_NUMBER"
NEEDS = {"sms": _TWILIO, "voice": _TWILIO, "email": "EMAIL_URL and EMAIL_FROM"}


@dataclass(frozen=True)
class Route:
    channel: str
    index: int
    sender: str
    per_second: float

    @property
    def key(self) -> str:
        # Twilio limits texts by sender, and calls by account.
        return f"{self.channel}:{self.index}:{self.sender if self.channel == Channel.SMS else ''}"

    @property
    def account(self) -> dict[str, Any]:
        return settings.TWILIO_ACCOUNTS[self.index]


def twilio_accounts() -> dict[int, dict[str, Any]]:
    accounts = enumerate(settings.TWILIO_ACCOUNTS)
    return {n: one for n, one in accounts if one["sid"] and one["token"] and one["number"]}


def routes(channel: str, lane: str) -> list[Route]:
    if channel == Channel.EMAIL:
        sender = settings.DEFAULT_FROM_EMAIL
        urls = enumerate(settings.EMAIL_ROUTES)
        return [
            Route(channel, n, sender, settings.EMAIL_PER_SECOND) for n, u in urls if u and sender
        ]
    rate = "sms_per_second" if channel == Channel.SMS else "calls_per_second"
    return [
        Route(channel, n, (lane == Lane.PAGE and one["page_number"]) or one["number"], one[rate])
        for n, one in twilio_accounts().items()
    ]


def is_configured(channel: str) -> bool:
    return bool(routes(channel, Lane.PAGE))
