"""Deliveries as lines on a timeline. A call-out has too many; its deliveries are listed apart."""

from typing import Any

from notifications.channels.errors import explain, rule_for
from notifications.models import Delivery, Event, Notification, Result, Status

_NOUNS = {"sms": "Text", "voice": "Call", "email": "Email"}


def add_to_timeline(
    notification: Notification, changes: list[tuple[Delivery, Any]], retries: list[Delivery]
) -> None:
    lines = [
        (row, kind, words)
        for row, before in changes
        for kind, words in _lines_for(row, *before)
        # An outage is told once, and not at each of its attempts.
        if row.excused <= 1 or row.result in _RESULTS
    ]
    lines += [
        (row, "retry", f"will be tried again (attempt {row.attempt})")
        for row in retries
        if row.status == Status.QUEUED and row.excused <= 1
    ]
    if not lines:
        return
    names: dict[Any, str] = dict(notification.recipients.values_list("contact", "name"))
    Event.objects.bulk_create(
        Event(
            notification=notification,
            kind=kind,
            contact_id=row.contact_id,
            text=f"{_NOUNS[row.channel]} to {names[row.contact_id]} at {row.address} {words}.",
        )
        for row, kind, words in lines
    )


def _lines_for(row: Delivery, status: str, result: str, error: str) -> list[tuple[str, str]]:
    lines = []
    if status == Status.STANDBY and row.status == Status.QUEUED:
        lines.append(("fallback", "is next"))
    if status in (Status.SENDING, Status.UNKNOWN) and row.provider_id:
        lines.append(("sent", "was accepted by the provider"))
    if row.result == Result.FAILED and result != Result.FAILED:
        verb = "is given up for lost" if rule_for(row.error).unknown else "failed"
        lines.append(("failed", f"{verb}: {explain(row.error)}"))
    elif row.status == Status.UNKNOWN and status != Status.UNKNOWN:
        lines.append(("unknown", f"may or may not have been sent: {explain(row.error)}"))
    elif (
        row.status == Status.QUEUED
        and row.error
        and not error
        and (row.waits == 1 or status == Status.QUEUED)
    ):
        lines.append(("delayed", f"is delayed: {explain(row.error)}"))
    elif row.result != result and row.result in _RESULTS:
        answered = row.channel == "voice" and row.result == Result.DELIVERED
        lines.append((row.result, "was answered" if answered else _RESULTS[row.result]))
    return lines


_RESULTS: dict[str, str] = {
    Result.UNSENT: "was withdrawn",
    Result.VOICEMAIL: "reached voicemail, which is not an acknowledgement",
    Result.DELIVERED: "was delivered",
    Result.CONFIRMED: "was confirmed",
}
