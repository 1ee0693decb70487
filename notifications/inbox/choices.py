"""A resident's answer to a call-out by number: one of its choices, or 0 for help."""

from collections import Counter

from django.db import transaction

from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.flow.results import apply_reports
from notifications.inbox import items
from notifications.models import Delivery, Notification, Reply

HELP_KEY = "0"
_HOW: dict[str, str] = {Channel.VOICE: "on the call", Channel.EMAIL: "in the email"}


def is_offered(callout: Notification, key: str) -> bool:
    if key == HELP_KEY:
        return callout.is_warning
    return key in map(str, range(1, len(callout.choices) + 1))


def asks_for_help(callout: Notification, key: str) -> bool:
    return key == HELP_KEY or callout.choices[int(key) - 1]["help"]


def words_for(callout: Notification, key: str) -> str:
    return "I need help" if key == HELP_KEY else callout.choices[int(key) - 1]["text"]


@transaction.atomic
def count(row: Delivery, key: str) -> None:
    """A person's latest answer is the one that counts. One that asks for help confirms nothing."""
    callout = row.notification
    if key != HELP_KEY:
        callout.lock()
        theirs = callout.recipients.filter(contact=row.contact_id or 0)
        tally = Counter(callout.tally)
        tally.subtract(f"choice {one}" for one in theirs.values_list("choice", flat=True) if one)
        tally[f"choice {key}"] += theirs.update(choice=int(key))
        callout.tally = dict(tally)
        callout.save(update_fields=["tally"])
    outcome = Outcome.DELIVERED if asks_for_help(callout, key) else Outcome.CONFIRMED
    if row.sent_at:
        apply_reports([Report(row.pk, outcome)])


@transaction.atomic
def press(callout: Notification, key: str, channel: str, sender: str, row: Delivery | None) -> bool:
    """By a call's key or an email's button. Says whether it asks for help."""
    if row:
        count(row, key)
    plea = asks_for_help(callout, key)
    # "Safe" after "need a ride" is news to whoever is sending one.
    if plea or items.has_open_plea(callout.agency_id, sender):
        kind = Reply.Kind.HELP if plea else Reply.Kind.OTHER
        words = f"Pressed “{words_for(callout, key)}” {_HOW[channel]}."
        items.put_pressed(callout, kind, words, channel, sender, row)
    return plea
