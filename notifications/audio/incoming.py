"""Calls to our number. An app offers a caller something with @offer in its `voice` module."""

import logging
from collections.abc import Callable
from typing import NamedTuple

from django.utils.module_loading import autodiscover_modules
from twilio.twiml.voice_response import VoiceResponse

from notifications.audio import playback

logger = logging.getLogger(__name__)


class Caller(NamedTuple):
    # Caller ID can be forged: ask for a PIN before anything that matters.
    number: str
    called: str
    call_id: str


Offer = Callable[[Caller], VoiceResponse | None]

_offers: list[tuple[int, Offer]] = []


def offer(order: int = 50) -> Callable[[Offer], Offer]:
    """Lowest first. An offer returns None to pass the caller on."""

    def register(function: Offer) -> Offer:
        _offers.append((order, function))
        return function

    return register


def greet(caller: Caller, offers: bool = True) -> VoiceResponse:
    autodiscover_modules("voice")
    for _, function in sorted(_offers, key=lambda pair: pair[0]) if offers else ():
        try:
            if response := function(caller):
                return response
        except Exception:
            # One feature's fault must not keep a warning from the caller.
            logger.exception("%s failed on an incoming call", function.__name__)
    return playback.current_message(caller.number)
