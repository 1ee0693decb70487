"""After the room: the message for those who missed it, and the keys that confirm airing."""

from notifications.bridge.calls import words
from notifications.bridge.flow import stages
from notifications.bridge.models import Leg, Line
from notifications.content.speech import VoiceResponse, say

# Far from the 1 that joins, so that a key pressed twice confirms nothing.
AIRING_KEYS = {"7": True, "8": False}


def play(legs: list[Leg]) -> VoiceResponse:
    bridge, response = legs[0].bridge, VoiceResponse()
    for leg in legs:
        leg.state, leg.label, leg.seat = Line.LISTENING, "", ""
        leg.save()
    if not (what := stages.playback(bridge)):
        say(response, words.labeled(bridge, "Stay on the line for the whole message."))
        response.pause(length=3)
        response.redirect(words.leg_url(legs[0], "again"))
        return response
    say(response, f"Here is the whole message from {bridge.origin}.")
    words.count_down(response, bridge)
    if what == Leg.Heard.RECORDING and bridge.recording:
        response.play(bridge.recording.url)
    else:
        say(response, words.statement(bridge))
    response.pause(length=1)
    # Only a call that lasts to here has heard it.
    response.redirect(words.leg_url(legs[0], f"heard-{what}"))
    return response


def heard(legs: list[Leg], how: str) -> VoiceResponse:
    for leg in legs:
        if not leg.heard:
            leg.bridge.record("heard", f"{leg} has the whole message ({how}).")
        leg.state, leg.heard, leg.reason, leg.dial_at = Line.DONE, leg.heard or how, "", None
        leg.save()
    return closing(legs[0], "That is the end of the message.")


def closing(leg: Leg, opening: str) -> VoiceResponse:
    keys = "Press 9 to hear the message again."
    if not leg.bridge.is_drill:
        keys += (
            " Once you have aired it, press 7, reply to our text, or call this number back."
            " Press 8 if you will not air it."
        )
    response = VoiceResponse()
    ask_words = words.labeled(leg.bridge, f"{opening} {keys}")
    words.ask(response, ask_words, words.leg_url(leg, "closing"), timeout=10)
    return response
