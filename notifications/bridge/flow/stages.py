"""A bridge's passage from state to state. `start`, `end` and `cancel` take its lock; use the
rest under it."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from notifications.bridge.flow import dialing, notices
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge, Leg, Line, Seat, Speaker, Stage
from notifications.bridge.models.bridge import IN_ROOM, UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE

# How long a message can be heard again by phoning in, and a new one counts as its update.
STANDS_FOR = timedelta(hours=6)
# How long the late are kept waiting for the recording before they are read the typed statement.
RECORDING_WAIT = 30


@transaction.atomic
def start(bridge: Bridge, speaker: str = "", by: Any = "") -> None:
    """Go ahead with whoever is there. By default the official speaks, if on the line."""
    bridge.lock()
    if bridge.state not in (Stage.GATHERING, Stage.INTERRUPTED):
        raise Conflict(f"{bridge} is {bridge.state}, so it cannot be started.")
    roll = roll_of(bridge)
    speaker = speaker or (Speaker.OFFICIAL if roll.official_present else Speaker.TYPED)
    if speaker == Speaker.TYPED and not bridge.text:
        raise Conflict("There is no typed statement.")
    if speaker == Speaker.OFFICIAL and not roll.official_present:
        raise Conflict("The official is not on the line.")
    if speaker == Speaker.OFFICIAL and not roll.present:
        raise Conflict("No station is on the line yet.")
    bridge.speaker = speaker
    how = "The official will speak" if speaker == Speaker.OFFICIAL else "The statement will be read"
    bridge.move_to(Stage.STARTING, f"{how}, to {len(roll.present)} of {len(roll.stations)}.", by)
    calls = {leg.call_id for leg in roll.present}
    if not bridge.room_sid and len(calls) + roll.official_present < 2:
        finish(bridge, "A room needs two lines, so each station is read it alone.", whole=False)


def count_down(bridge: Bridge) -> None:
    bridge.countdowns += 1
    bridge.broken |= bridge.countdowns > 1
    bridge.started_at = bridge.started_at or timezone.now()
    bridge.legs.filter(state__in=ON_THE_LINE, seat=Seat.TAKEN).update(from_start=True)
    bridge.move_to(Stage.LIVE, "The countdown began.")


@transaction.atomic
def end(bridge: Bridge, by: Any = "") -> None:
    """The message, or the meeting, is over."""
    bridge.lock()
    if bridge.state not in (Stage.LIVE, Stage.INTERRUPTED):
        raise Conflict(f"{bridge} is {bridge.state}. Only one that is live can be ended.")
    if bridge.speaker == Speaker.TYPED:
        raise Conflict("The statement is being read, and the room will then close by itself.")
    finish(bridge, "It was ended.", by=by)


def finish(bridge: Bridge, words: str, whole: bool = True, by: Any = "") -> None:
    """Close the room, and turn to those who lack the message. Unless `whole`, that is all."""
    if bridge.two_way:
        close(bridge, Stage.COMPLETED, words, by)
        return
    if not (whole or bridge.text or bridge.countdowns):
        fail(bridge, f"{words} There is no typed statement to give instead.")
        return
    if not whole:
        bridge.broken = True
        bridge.legs.update(from_start=False)
    now = timezone.now()
    bridge.started_at = bridge.started_at or now
    bridge.move_to(Stage.REPLAYING, words, by)
    stations = bridge.legs.filter(is_official=False)
    stations.update(dials=0)
    stations.filter(state=Line.MISSING).update(dial_at=now)
    official = bridge.legs.filter(is_official=True, state=Line.CALLING)
    dialing.stop_sending(bridge, "The room has closed.", pk__in=official.values("dial"))
    official.update(state=Line.MISSING, dial=None, dial_at=None)


def playback(bridge: Bridge) -> str:
    """What the late can be given now: the recording, the typed text, or nothing yet."""
    if bridge.broken and bridge.text:
        return Leg.Heard.TEXT
    if bridge.recording_id:
        return Leg.Heard.RECORDING
    waited = timezone.now() - (bridge.ended_at or timezone.now())
    may_come = bridge.awaits_recording and waited.total_seconds() < RECORDING_WAIT
    return Leg.Heard.TEXT if bridge.text and not may_come else ""


@transaction.atomic
def cancel(bridge: Bridge, by: Any = "", reason: str = "") -> None:
    """Stop it, and tell everyone who was written to not to air it. Twice is harmless."""
    bridge.lock()
    if bridge.state == Stage.CANCELLED:
        return
    if bridge.state not in (UNFINISHED if bridge.two_way else (*UNFINISHED, Stage.COMPLETED)):
        raise Conflict(f"{bridge} is {bridge.state}, so there is nothing to cancel.")
    close(bridge, Stage.CANCELLED, f"Cancelled. {reason}".strip(), by)
    if not bridge.two_way:
        notices.withdraw(bridge)


def fail(bridge: Bridge, why: str) -> None:
    close(bridge, Stage.FAILED, why)
    notices.report(bridge, f"FAILED. {why} Activate it again.")


def close(bridge: Bridge, state: str, words: str, by: Any = "") -> None:
    """Nothing more is dialed. The script of a completed bridge still takes answers."""
    bridge.move_to(state, words, by)
    only = {"purpose": dialing.CALLS} if state == Stage.COMPLETED else {}
    dialing.stop_sending(bridge, f"{bridge} is {state}.", **only)
    bridge.legs.filter(state=Line.CALLING).update(state=Line.MISSING, dial=None)
    bridge.legs.update(dial_at=None)


def room_started(bridge: Bridge, room_sid: str) -> None:
    if bridge.state in IN_ROOM and not bridge.room_sid:
        bridge.room_sid, bridge.awaits_recording, bridge.cue_at = room_sid, True, None
        bridge.look_at = timezone.now()
        bridge.save()


def room_ended(bridge: Bridge, room_sid: str) -> None:
    """Before it starts a room may empty and form again, which is no matter."""
    if bridge.state in IN_ROOM and room_sid and room_sid == bridge.room_sid:
        finish(bridge, "Everyone has left the room.", whole=False)
