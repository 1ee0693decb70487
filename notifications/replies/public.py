"""A text in answer to a call-out or a notice."""

import re
from typing import NamedTuple

from notifications.channels.reports import Outcome, Report
from notifications.content.purposes import purpose_of
from notifications.flow.results import apply_reports
from notifications.inbox import choices
from notifications.models import Delivery, Status
from notifications.outbox.retry_policy import GOOD
from notifications.replies.history import PhoneHistory
from notifications.replies.language.all_well import says_all_is_well
from notifications.replies.language.words import clauses_of, words_of
from notifications.replies.language.yeses import THANKS
from notifications.replies.reading import (
    ANSWERS,
    DECLINED,
    PLEA,
    PLEAS,
    QUESTION,
    SAFE,
    UNCLEAR,
    Reading,
)

_CHOICE = "choice"
_POLITE = re.compile(rf"^(?:option|number|opcion) | (?:{THANKS}|please|pls|por favor)$")
_YES = re.compile(r"y|ye+s+|ye[ap]h?|yup|ya|si")
_AS_KEY = {"nope": "no", "n": "no"} | {
    word: str(number)
    for words in ("one two three four five six seven", "uno dos tres cuatro cinco seis siete")
    for number, word in enumerate(words.split(), 1)
}


class Chosen(NamedTuple):
    row: Delivery
    key: str
    # They wrote more than the answer.
    says_more: bool


def chosen_in(history: PhoneHistory, reading: Reading) -> Chosen | None:
    """ "2", "need a ride" and "2, for three of us" are answers. "2 of us are stuck" is not."""
    clauses = clauses_of(reading.typed)
    if reading.quote or not clauses:
        return None
    first = _POLITE.sub("", clauses[0])
    first = _AS_KEY.get(first, "yes" if _YES.fullmatch(first) else first)
    more = bool(clauses[1:]) and not says_all_is_well(clauses[1:])
    if first == choices.HELP_KEY and history.warning:
        return Chosen(history.warning, first, more)
    for key, choice in enumerate(history.asked.notification.choices if history.asked else [], 1):
        labels = {words_of(text) for text in (choice["text"], *choice["translations"].values())}
        if first in {str(key), *labels, *(f"{key} {label}" for label in labels)}:
            assert history.asked
            more = more and words_of(" ".join(clauses[1:])) not in labels
            return Chosen(history.asked, str(key), more)
    return None


def meaning_with(chosen: Chosen | None, meaning: str) -> str:
    if chosen is None:
        return meaning
    if choices.asks_for_help(chosen.row.notification, chosen.key):
        return PLEA
    if chosen.says_more:
        return meaning if meaning in (*PLEAS, QUESTION) else UNCLEAR
    return _CHOICE


def answer(row: Delivery | None, chosen: Chosen | None, meaning: str, reading: Reading) -> bool:
    """Says whether that settles the reply, so that nobody need read it."""
    # "1, but my neighbor is trapped" is not counted as safe.
    if chosen and (
        meaning not in PLEAS or choices.asks_for_help(chosen.row.notification, chosen.key)
    ):
        choices.count(chosen.row, chosen.key)
        return meaning == _CHOICE
    if meaning == DECLINED:
        return bool(row and purpose_of(row.notification).reads_a_no)
    # A digit that the message did not offer is an answer to something that we did not ask.
    stray = reading.typed.strip(" .") in tuple("23456789")
    if meaning not in (*ANSWERS, SAFE) or stray:
        return False
    if row:
        confirm(row)
    # To "Do you need a ride?", a yes is more than a confirmation.
    asked = row and not row.notification.purpose and "?" in row.notification.text
    is_yes = _YES.fullmatch(_POLITE.sub("", words_of(reading.typed)))
    return meaning != SAFE and not (asked and is_yes)


def confirm(row: Delivery) -> None:
    """An "ok" about something else must not stand in for a message that they never got."""
    if row.result in GOOD or row.status == Status.ACCEPTED:
        apply_reports([Report(row.pk, Outcome.CONFIRMED)])


def is_only_thanks(reading: Reading) -> bool:
    return bool(re.fullmatch(THANKS, words_of(reading.typed)))
