"""What a provider tells us of a delivery, in an answer to our request or in a callback."""

from enum import StrEnum
from typing import NamedTuple


class Outcome(StrEnum):
    ACCEPTED = "accepted"
    HANDED_OVER = "handed-over"  # Accepted, and no receipt is coming.
    ANSWERED = "answered"  # A call was picked up, and has yet to hear the message.
    DELIVERED = "delivered"
    VOICEMAIL = "voicemail"
    CONFIRMED = "confirmed"
    CALL_ENDED = "call-ended"
    FAILED = "failed"
    HELD = "held"  # It waits for a route that is failing.
    EXCUSED = "excused"  # Its failure has turned out to be the route's.
    WITHDRAWN = "withdrawn"
    NOT_FOUND = "not-found"  # The provider's list does not have it.
    NO_NEWS = "no-news"  # The provider could not be asked.
    BLOCKED = "blocked"  # It arrived, and the recipient answered STOP.


class Report(NamedTuple):
    delivery_id: int
    outcome: str
    provider_id: str = ""
    error: str = ""
