"""How features built on the outbox (approval, bridges, EAS) change a notification's behavior.

A feature subclasses Purpose, decorates it with @register, and sends with `Draft(purpose=NAME)`.
Hooks run inside the notification's lock.
"""

from typing import Any

from directory.base.registry import Registry
from notifications.content.speech import VoiceResponse
from notifications.models import Answer, Delivery, Notification, Recipient


class Purpose:
    name = ""
    reply_phrase = "page_reply"
    keys_phrase = "page_keys"
    # The answers that a page takes, and what their buttons say.
    buttons: dict[str, str] = dict(Answer.choices)
    # A bare "ok" is not enough: the reply must carry the code.
    needs_code = False
    # Though it needs a code, a dispatcher may record an answer that was given by radio.
    may_be_relayed = False
    # The first answer settles it, even a refusal.
    decline_ends = False
    # A "no" in reply is the feature's own to read, and needs no dispatcher.
    reads_a_no = False
    # Tell the fallback group if nobody answers.
    loud = True
    # The watchdog raises alarms about how it fares.
    watched = True
    # A provider's failure costs it no try, and it waits for the mending.
    outwaits_outages = True
    # It goes even to an address that has opted out.
    despite_opt_out = False
    # Its own `call` script reports when it has been heard. Otherwise an answer is enough.
    reports_hearing = False
    # A call counts only once a key confirms it; otherwise it is redialed.
    needs_key = False
    # Other channels may stand in when the chosen ones fail. Never so for a call-out.
    other_channels = True
    # Unconfirmed points are tried too.
    unconfirmed_points = False
    partners_in_drills = False
    detect_machines = True
    ring_seconds = 30
    call_tries = 3
    # The next point waits until this one's redials are used up.
    redials_first = False
    redial_seconds: int | None = None

    def call(self, delivery: Delivery, machine: bool) -> VoiceResponse | None:
        """What a call says when answered. None means the usual script."""
        return None

    def key(self, delivery: Delivery, digits: str) -> VoiceResponse | None:
        """What follows a key posted to `calls.key_url`. None means the usual script."""
        return None

    def changed(self, notification: Notification, deliveries: list[Delivery]) -> None:
        """These deliveries have news. Not called for a call-out's plain acceptances."""

    def answered(
        self, notification: Notification, recipient: Recipient, by: Any, typed: str
    ) -> str | None:
        """Someone answered a page, in the words `typed` if by text. May return its confirmation."""
        return None

    def ended(self, notification: Notification) -> None:
        """It has left the active state."""


PURPOSES = Registry[str, Purpose]("purpose")
PURPOSES.add("", Purpose())


def register(purpose: type[Purpose]) -> type[Purpose]:
    PURPOSES.add(purpose.name, purpose())
    return purpose


def purpose_of(notification: Notification) -> Purpose:
    return PURPOSES[notification.purpose]
