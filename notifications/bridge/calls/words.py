"""Words that more than one kind of call uses."""

import re
from collections.abc import Sequence
from typing import Any

from notifications.bridge.flow.reading import REPEATED_UP_TO, readable
from notifications.bridge.models import Bridge, Leg
from notifications.channels.twilio.callbacks import hook_url
from notifications.content.sentences import ended
from notifications.content.speech import VoiceResponse, farewell, say
from notifications.content.wording import spelled

COUNTDOWN = ("Five.", "Four.", "Three.", "Two.", "One.")
_CALL_SIGN = re.compile(r"\b[KW][A-Z]{2,3}\b")


def leg_url(leg: Leg, step: str) -> str:
    return hook_url(f"bridge/legs/{leg.pk}/{step}/")


def room_url(bridge: Bridge, step: str) -> str:
    return hook_url(f"bridge/{bridge.pk}/{step}/")


def labeled(bridge: Bridge, words: str) -> str:
    if not bridge.is_drill:
        return words
    return f"This is a drill. {'' if bridge.two_way else 'Do not air it. '}{words}".strip()


def goodbye(bridge: Bridge, words: str) -> VoiceResponse:
    return farewell(labeled(bridge, f"{words} Goodbye."))


def ask(response: VoiceResponse, words: str, url: str, times: int = 1, timeout: int = 5) -> None:
    for _ in range(times):
        say(response.gather(action=url, num_digits=1, timeout=timeout, finish_on_key=""), words)


def names(legs: Sequence[Leg], most: int) -> str:
    """Call signs are spelled, or the voice would try to pronounce them."""
    said = [_CALL_SIGN.sub(lambda sign: spelled(sign[0]), leg.name) for leg in legs[:most]]
    more = f", and {len(legs) - most} more" if len(legs) > most else ""
    return ", ".join(said).replace("/", " and ") + more


def count_down(verb: Any, bridge: Bridge) -> None:
    say(verb, labeled(bridge, "Start recording."))
    for number in COUNTDOWN:
        say(verb, number)
    verb.pause(length=1)


def statement(bridge: Bridge) -> str:
    """Who speaks, the message twice unless it is long, and a word to stay tuned."""
    text = labeled(bridge, ended(readable(bridge.text)))
    again = f"I repeat. {text}\n" if len(bridge.text) <= REPEATED_UP_TO else ""
    return (
        f"This is a message from {bridge.origin}. {text}\n{again}"
        f"{labeled(bridge, 'Stay tuned for further information.')}"
    )
