"""A resident's answer to a call-out by number: one of its choices, or 0 for help."""

from django.db import transaction

from directory.models import Channel
from notifications.channels.reports import Outcome, Report
from notifications.flow.receipts import count_choices, take_receipt
from notifications.flow.results import apply_reports
from notifications.inbox import items
from notifications.models import Delivery, Lane, Notification, Reply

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


def _news(row: Delivery, key: str) -> tuple[Report, int | None]:
    """An answer that asks for help confirms nothing."""
    outcome = Outcome.DELIVERED if asks_for_help(row.notification, key) else Outcome.CONFIRMED
    return Report(row.pk, outcome), None if key == HELP_KEY else int(key)


@transaction.atomic
def count(row: Delivery, key: str) -> None:
    report, choice = _news(row, key)
    if choice:
        count_choices({row.pk: choice})
    if row.sent_at:
        apply_reports([report])


def press_in_call(row: Delivery, key: str) -> bool:
    """In a call that we placed, where a hundred a second may do the same."""
    callout = row.notification
    if callout.lane == Lane.PAGE:
        return press(callout, key, Channel.VOICE, row.address, row)
    take_receipt(callout.lane, *_news(row, key))
    return _show(callout, key, Channel.VOICE, row.address, row)


@transaction.atomic
def press(callout: Notification, key: str, channel: str, sender: str, row: Delivery | None) -> bool:
    """By a call's key or an email's button. Says whether it asks for help."""
    if row:
        count(row, key)
    return _show(callout, key, channel, sender, row)


def _show(callout: Notification, key: str, channel: str, sender: str, row: Delivery | None) -> bool:
    plea = asks_for_help(callout, key)
    # "Safe" after "need a ride" is news to whoever is sending one.
    if plea or items.has_open_plea(callout.agency_id, sender):
        kind = Reply.Kind.HELP if plea else Reply.Kind.OTHER
        words = f"Pressed “{words_for(callout, key)}” {_HOW[channel]}."
        with transaction.atomic():
            items.put_pressed(callout, kind, words, channel, sender, row)
    return plea
