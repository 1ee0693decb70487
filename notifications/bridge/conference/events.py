"""What Twilio tells us of a room. It may come late, twice, out of order or never."""

from django.db import transaction
from django.utils import timezone

from notifications.bridge.calls import room, words
from notifications.bridge.flow import recordings, stages
from notifications.bridge.flow.reading import FASTEST
from notifications.bridge.models import Bridge, Seat, Speaker, Stage
from notifications.content.speech import VoiceResponse
from notifications.content.spoken import spoken


@transaction.atomic
def heard(bridge: Bridge, event: str, room_sid: str, label: str) -> None:
    bridge.lock()
    legs = bridge.legs.filter(label=label).exclude(label="")
    reading = bridge.state == Stage.LIVE and bridge.speaker == Speaker.TYPED
    match event:
        case "participant-join":
            legs.filter(seat=Seat.OFFERED).update(seat=Seat.TAKEN)
        case "participant-leave" if legs.update(seat=Seat.LEFT):
            # It may only have pressed star. The call itself tells whether it dropped.
            bridge.look_at = timezone.now()
            bridge.save()
        case "conference-start":
            stages.room_started(bridge, room_sid)
        case "conference-end":
            stages.room_ended(bridge, room_sid)
        # Sooner than that, it is the end of an earlier announcement.
        case "announcement-end" if reading and has_been_read(bridge, FASTEST):
            stages.finish(bridge, "The statement has been read.")
        case "announcement-fail" if reading:
            stages.finish(bridge, "Twilio could not read it to the room.", whole=False)


def has_been_read(bridge: Bridge, speed: int, margin: int = 0) -> bool:
    return bridge.has_lasted(len(spoken(words.statement(bridge))) / speed + margin)


@transaction.atomic
def announcing(bridge: Bridge) -> VoiceResponse:
    """Twilio's fetching the words is the proof that the countdown has begun."""
    bridge.lock()
    if bridge.state == Stage.STARTING:
        stages.count_down(bridge)
    return room.announcement(bridge)


@transaction.atomic
def recorded(bridge: Bridge, status: str, room_sid: str, sid: str, seconds: int) -> None:
    bridge.lock()
    if bridge.room_sid not in ("", room_sid) or not bridge.account_sid:
        return
    if status == "completed":
        recordings.announced(bridge, sid, seconds)
    elif status == "absent":
        recordings.lost(bridge, "Twilio found it silent.")
