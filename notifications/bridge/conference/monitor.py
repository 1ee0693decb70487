"""Once a second: see how each bridge stands, meet its deadlines, and ask Twilio for what is due.

All that is due is read from the database, so a round may be cut short anywhere.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import partial

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from notifications.alarms.trouble import carrying_on
from notifications.bridge.conference import carrier, deadlines
from notifications.bridge.flow import dialing, recordings, stages
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge, Line, Seat, Speaker, Stage
from notifications.bridge.models.bridge import IN_ROOM, UNFINISHED
from notifications.bridge.models.leg import ON_THE_LINE

_LOOK_EVERY, _CUE_EVERY = timedelta(seconds=3), timedelta(seconds=6)
# A call that was on its way in may open the room again just after we close it.
_CLOSING_SECONDS = 20
_RECORDING_PATIENCE = timedelta(minutes=5)


def advance_all() -> None:
    busy = Bridge.objects.filter(Q(state__in=UNFINISHED) | Q(room_open=True))
    for bridge in busy.order_by("pk"):
        with carrying_on(bridge, bridge.agency_id):
            _advance(bridge)


def _advance(bridge: Bridge) -> None:
    looked_in = bridge.state
    snapshot = carrier.look(bridge) if bridge.look_at <= timezone.now() else None
    with transaction.atomic():
        bridge.lock()
        if snapshot:
            _believe(bridge, snapshot, fresh=bridge.state == looked_in)
        dialing.follow_outbox(bridge)
        deadlines.meet(bridge)
        if bridge.state in IN_ROOM or (bridge.state == Stage.REPLAYING and stages.playback(bridge)):
            dialing.dial_due(bridge)
        request = _cue(bridge)
    if request:
        request()


def _believe(bridge: Bridge, snapshot: carrier.Snapshot, fresh: bool) -> None:
    """Make up for events that never came."""
    if snapshot.started:
        stages.room_started(bridge, snapshot.started)
    bridge.legs.filter(label__in=snapshot.seated, seat=Seat.OFFERED).update(seat=Seat.TAKEN)
    dialing.calls_ended(bridge, snapshot.calls_over)
    if snapshot.recording:
        recordings.announced(bridge, *snapshot.recording)
    if fresh:
        bridge.look_at = timezone.now() + _LOOK_EVERY
        if bridge.state not in IN_ROOM:
            _let_go(bridge, snapshot.closed)
        bridge.save()
    if bridge.room_sid in snapshot.ended:
        stages.room_ended(bridge, bridge.room_sid)


def _let_go(bridge: Bridge, closed: bool) -> None:
    """Stop watching a room once it has closed and its recording is on its way."""
    now = timezone.now()
    unnamed = bridge.awaits_recording and not bridge.recording_sid
    if unnamed and bridge.ended_at and now > bridge.ended_at + _RECORDING_PATIENCE:
        recordings.lost(bridge, "Twilio never offered one.")
    lingering = bridge.legs.filter(state__in=ON_THE_LINE).exists()
    done = closed and not (unnamed or lingering) and bridge.has_lasted(_CLOSING_SECONDS)
    # By then Twilio has dropped every line itself.
    if done or now > bridge.ends_by + _RECORDING_PATIENCE:
        bridge.room_open = False


def _cue(bridge: Bridge) -> Callable[[], None] | None:
    """The request that would move the bridge on, unless it was made a moment ago."""
    now, request = timezone.now(), None
    if bridge.state == Stage.INTERRUPTED and bridge.cue_at is None:
        request = partial(carrier.announce, bridge)
    elif bridge.state == Stage.STARTING and (bridge.cue_at or now) <= now:
        request = _towards_countdown(bridge)
    if request:
        bridge.cue_at = now + _CUE_EVERY
        bridge.save()
    return request


def _towards_countdown(bridge: Bridge) -> partial[None] | None:
    roll = roll_of(bridge)
    official = roll.official if roll.official_present else None
    if official and not official.label:
        return partial(carrier.move_on, official)
    if bridge.speaker == Speaker.OFFICIAL:
        seated = bridge.room_sid and official and official.seat == Seat.TAKEN
        return partial(carrier.announce, bridge) if seated else None
    if not bridge.room_sid:
        # A room starts only when a line enters to start it, so one steps out and in again.
        inside = [leg for leg in roll.having(Line.READY, Line.JOINED) if leg.seat == Seat.TAKEN]
        entering = official and not bridge.has_lasted(_CUE_EVERY.total_seconds())
        return partial(carrier.move_on, inside[0]) if inside and not entering else None
    return partial(carrier.announce, bridge)
