"""What passes between the outbox and a channel. Channels never touch the database."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple, Protocol

from notifications.channels.routes import Route
from notifications.models import Notification


class News(StrEnum):
    ACCEPTED = "accepted"
    HANDED_OVER = "handed-over"  # Accepted, and no receipt is coming.
    DELIVERED = "delivered"
    VOICEMAIL = "voicemail"
    CONFIRMED = "confirmed"
    CALL_ENDED = "call-ended"
    FAILED = "failed"
    WITHDRAWN = "withdrawn"
    NOT_FOUND = "not-found"  # The provider's list does not have it.
    NO_NEWS = "no-news"  # The provider could not be asked.
    BLOCKED = "blocked"  # It arrived, and the recipient answered STOP.


class Report(NamedTuple):
    delivery_id: int
    news: str
    provider_id: str = ""
    error: str = ""


@dataclass(slots=True)
class Job:
    delivery_id: int
    notification: Notification
    route: Route
    address: str
    extension: str
    language: str
    # The text, for SMS.
    body: str = ""
    # The rest is for asking about a delivery that was already sent.
    sent_at: datetime | None = None
    provider_id: str = ""
    other_ids: frozenset[str] = frozenset()
    hang_up: bool = False

    def report(self, news: str, provider_id: str = "", error: str = "") -> Report:
        return Report(self.delivery_id, news, provider_id, error)


class Carrier(Protocol):
    async def send(self, job: Job) -> Report: ...

    async def check(self, job: Job) -> Report: ...
