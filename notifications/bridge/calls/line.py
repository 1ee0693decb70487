"""Where a call goes next. Each step reads the bridge afresh, under its lock.

`legs` are those that one call stands for: several, when stations share a phone.
"""

from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from notifications.bridge.calls import official, replay, room
from notifications.bridge.calls.words import goodbye
from notifications.bridge.flow import dialing, stages
from notifications.bridge.flow.airing import note_airing
from notifications.bridge.models import Bridge, Leg, Line, Speaker, Stage
from notifications.bridge.models.bridge import IN_ROOM, UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE
from notifications.content.speech import VoiceResponse

_STANDING = (Stage.REPLAYING, Stage.COMPLETED)
_LAST_WORDS = {
    Stage.CANCELLED: "This message has been withdrawn. Do not air it.",
    Stage.FAILED: "The official could not give the message. There is nothing to air yet.",
    Stage.SUPERSEDED: "This message has been replaced by a newer one. Do not air it.",
}


class Call(NamedTuple):
    id: str
    account_sid: str
    over: bool = False


def attach(legs: list[Leg], call: Call) -> None:
    for leg in legs:
        if leg.call_id == call.id and leg.state in ON_THE_LINE:
            continue
        leg.call_id, leg.account_sid, leg.state = call.id, call.account_sid, Line.JOINED
        leg.reason = leg.label = leg.seat = ""
        leg.from_start, leg.dial_at = False, None
        leg.joined_at = leg.joined_at or timezone.now()
        leg.save()
        leg.bridge.record("joined", f"{leg} is on the line.")


def dismiss(legs: list[Leg], words: str, reason: str = "") -> VoiceResponse:
    for leg in legs:
        leg.state, leg.label, leg.seat = Line.DONE, "", ""
        leg.save()
        if reason:
            dialing.give_up(leg, reason)
    return goodbye(legs[0].bridge, words)


@transaction.atomic
def step(bridge: Bridge, leg_id: int, name: str, call: Call, digits: str = "") -> VoiceResponse:
    bridge.lock()
    if call.over:
        dialing.calls_ended(bridge, {call.id})
        return VoiceResponse()
    legs = list(bridge.legs.filter(call_id=call.id))
    if leg_id not in [leg.pk for leg in legs]:
        return goodbye(bridge, "Another call has taken the place of this one.")
    if name == "left":
        return _left(legs)
    if name == "menu" and legs[0].is_official:
        return carry_on(legs, official.act(legs[0], digits), everyone=digits == "9")
    if name == "closing" and digits in replay.AIRING_KEYS and not bridge.is_drill:
        for leg in legs:
            note_airing(leg, replay.AIRING_KEYS[digits], "by key")
        return dismiss(legs, "Thank you.")
    if bridge.state in _STANDING and not legs[0].is_official and not bridge.two_way:
        if name.startswith("heard-"):
            return replay.heard(legs, name.removeprefix("heard-"))
        if name == "closing" and digits != "9":
            return replay.closing(legs[0], "")
    return carry_on(legs)


def _left(legs: list[Leg]) -> VoiceResponse:
    """The call is out of the room and still up: a star was pressed, or the room has closed."""
    leg, bridge = legs[0], legs[0].bridge
    if bridge.state in IN_ROOM and timezone.now() >= bridge.ends_by:
        stages.finish(bridge, "Its time was up.", whole=False)
        legs = list(bridge.legs.filter(call_id=leg.call_id))
    elif bridge.two_way:
        return dismiss(legs, "The call has ended.")
    elif leg.is_official:
        if bridge.state == Stage.LIVE and bridge.speaker == Speaker.OFFICIAL:
            stages.finish(bridge, "The official has finished.", by=leg)
    elif bridge.state in _STANDING and leg.from_start:
        return replay.heard(legs, Leg.Heard.LIVE)
    elif bridge.state in IN_ROOM and leg.state == Line.JOINED:
        for one in legs:
            one.state, one.ready_at = Line.READY, timezone.now()
            one.save()
            bridge.record("ready", f"{one} is ready to record.")
        return carry_on(legs, "You are down as ready.")
    return carry_on(legs)


def carry_on(legs: list[Leg], opening: str = "", everyone: bool = False) -> VoiceResponse:
    leg, bridge = legs[0], legs[0].bridge
    if bridge.state in IN_ROOM:
        if bridge.account_sid not in ("", leg.account_sid):
            return _wrong_account(legs)
        waits = bridge.state in (Stage.GATHERING, Stage.INTERRUPTED)
        if leg.is_official and waits:
            return official.lobby(leg, opening, everyone)
        return _to_room(legs, opening)
    if bridge.state == Stage.SUPERSEDED and (moved := _move_to_update(legs)):
        return carry_on(moved, "That message has been replaced. Stay on the line for a new one.")
    if bridge.two_way:
        return dismiss(legs, "The call has ended.")
    if bridge.state not in _STANDING:
        return dismiss(legs, _LAST_WORDS[Stage(bridge.state)])
    return dismiss(legs, official.parting_words(bridge)) if leg.is_official else replay.play(legs)


def _wrong_account(legs: list[Leg]) -> VoiceResponse:
    """One refused request is enough to send a call through the other Twilio account."""
    leg, bridge, words = legs[0], legs[0].bridge, "This line cannot be joined to the room."
    if leg.dials < (dialing.MOST_DIALS if leg.is_official else 2):
        dialing.redial_through_room_account(legs)
        return goodbye(bridge, f"{words} Hang up, and we will call you right back.")
    later = "" if bridge.two_way or leg.is_official else " We will call you with the message."
    return dismiss(legs, words + later, "called through another Twilio account than the room's")


def _to_room(legs: list[Leg], opening: str) -> VoiceResponse:
    leg, bridge = legs[0], legs[0].bridge
    if not bridge.account_sid:
        bridge.account_sid = leg.account_sid
        bridge.save()
    # Keys are lost while we speak, so those who wait get their advice inside the room.
    if bridge.two_way or bridge.state == Stage.GATHERING:
        advice = ""
    elif leg.is_official and bridge.speaker == Speaker.OFFICIAL:
        advice = "Speak after the countdown. Press star when you have finished."
    elif bridge.state == Stage.STARTING or leg.is_official:
        advice = opening = ""  # There is no time to lose.
    else:
        advice = "The message has begun. Stay on the line afterward to hear the whole of it."
    return room.enter(legs, f"{opening} {advice}".strip())


def _move_to_update(legs: list[Leg]) -> list[Leg]:
    old = legs[0].bridge
    update = Bridge.objects.filter(network=old.network_id or 0, state__in=UNFINISHED).last()
    if update is None:
        return []
    update.lock()
    theirs = update.legs.filter(contact__in=[leg.contact_id for leg in legs])
    moved = list(theirs.filter(state__in=[Line.CALLING, Line.MISSING]))
    attach(moved, Call(legs[0].call_id, legs[0].account_sid))
    old.legs.filter(call_id=legs[0].call_id).update(state=Line.DONE, label="", seat="")
    return moved
