"""The conference itself: entering it, waiting in it, and what is announced to it.

Stations wait in a room that has not started. Twilio starts it, and its recording, only when the
speaker enters, so the recording holds the message and none of the waiting.
"""

import secrets

from django.utils import timezone

from notifications.bridge.calls import words
from notifications.bridge.models import Bridge, Leg, Line, Seat, Speaker, Stage
from notifications.content.speech import VoiceResponse, say

# Twilio drops each line this long after the limit, even if we are down.
_GRACE_SECONDS = 30
_HOLD_REPEATS = 50


def enter(legs: list[Leg], opening: str) -> VoiceResponse:
    leg, bridge = legs[0], legs[0].bridge
    # New at each entry, since Twilio turns away a label that a dead line still holds.
    label = f"leg-{leg.pk}-{secrets.token_hex(4)}"
    for one in legs:
        one.label, one.seat, one.from_start = label, Seat.OFFERED, False
        one.save()
    speaks = bridge.two_way or (leg.is_official and bridge.speaker == Speaker.OFFICIAL)
    opens = bridge.state == Stage.STARTING and bridge.speaker == Speaker.TYPED
    response = VoiceResponse()
    if opening:
        say(response, words.labeled(bridge, opening))
    dial = response.dial(
        action=words.leg_url(leg, "left"),
        # Keys are not reported from inside a room; the star alone can be heard, by leaving it.
        hangup_on_star=speaks or (leg.state == Line.JOINED and bridge.state == Stage.GATHERING),
        time_limit=max(0, int((bridge.ends_by - timezone.now()).total_seconds())) + _GRACE_SECONDS,
    )
    dial.conference(
        bridge.room,
        participant_label=label,
        muted=not speaks,
        start_conference_on_enter=speaks or opens,
        # Only the first joiner's settings count, so the rest are the same on every leg.
        end_conference_on_exit=False,
        beep=bridge.two_way,
        wait_url=words.room_url(bridge, "hold"),
        record="record-from-start",
        recording_status_callback=words.room_url(bridge, "recorded"),
        recording_status_callback_event="completed absent",
        status_callback=words.room_url(bridge, "event"),
        status_callback_event="start end join leave announcement",
    )
    return response


def hold(bridge: Bridge) -> VoiceResponse:
    """One long document, since each further fetch that failed could drop the line."""
    waiting = (
        "Press star when you are ready to record, if you have not yet. "
        f"Stand by for a countdown, and a message from {bridge.origin}."
    )
    response = VoiceResponse()
    for _ in range(_HOLD_REPEATS):
        say(response, words.labeled(bridge, "Waiting for others." if bridge.two_way else waiting))
        response.pause(length=15)
    return response


def announcement(bridge: Bridge) -> VoiceResponse:
    response = VoiceResponse()
    if bridge.state == Stage.INTERRUPTED:
        say(response, words.labeled(bridge, "The official's line has dropped. Please stand by."))
    elif bridge.state == Stage.LIVE:
        words.count_down(response, bridge)
        if bridge.speaker == Speaker.TYPED:
            say(response, words.statement(bridge))
    response.pause(length=1)
    return response
