"""Calls to our number. An app offers a caller something with @offer."""

import logging
from collections.abc import Callable
from typing import NamedTuple

from directory.base.registry import Registry
from notifications.audio.calling_back import playback
from notifications.content.speech import VoiceResponse

logger = logging.getLogger(__name__)


class Caller(NamedTuple):
    # Caller ID can be forged: ask for a PIN before anything that matters.
    number: str
    called: str
    call_id: str


Offer = Callable[[Caller], VoiceResponse | None]

# Each offer, with its place in the order.
OFFERS = Registry[Offer, int]("offer to callers")


def offer(order: int = 50) -> Callable[[Offer], Offer]:
    """Lowest first. An offer returns None to pass the caller on."""

    def register(function: Offer) -> Offer:
        OFFERS.add(function, order)
        return function

    return register


def greet(caller: Caller, offers: bool = True) -> VoiceResponse:
    for function in sorted(OFFERS, key=OFFERS.__getitem__) if offers else ():
        try:
            if response := function(caller):
                return response
        except Exception:
            # One feature's fault must not keep a warning from the caller.
            logger.exception("%s failed on an incoming call", function.__name__)
    return playback.current_message(caller.number)
