"""The SAME header of 47 CFR 11.31."""

from datetime import UTC, datetime

from warning.eas.models import Message


def header_of(message: Message, at: datetime) -> str:
    hours, minutes = divmod(message.valid_minutes, 60)
    return (
        f"ZCZC-{message.notifier.originator}-{message.event}-{'-'.join(message.locations)}"
        f"+{hours:02}{minutes:02}-{at.astimezone(UTC):%j%H%M}-{message.notifier.code:<8}-"
    )


def without_sender(header: str) -> str:
    """What a decoder compares to find a repeat."""
    return header.rsplit("-", 2)[0]
