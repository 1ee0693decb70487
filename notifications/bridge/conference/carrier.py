"""Our requests to Twilio about a room. None is made inside a transaction."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from notifications.bridge.calls.words import leg_url, room_url
from notifications.bridge.models import Bridge, Leg
from notifications.bridge.models.bridge import IN_ROOM
from notifications.bridge.models.leg import ON_THE_LINE
from notifications.channels.provider import ProviderError
from notifications.channels.twilio.conferences import Conferences

logger = logging.getLogger(__name__)


@dataclass
class Snapshot:
    """What Twilio showed. Whatever could not be asked is left empty."""

    started: str = ""
    ended: list[str] = field(default_factory=list)
    seated: set[str] = field(default_factory=set)
    calls_over: set[str] = field(default_factory=set)
    closed: bool = False
    recording: tuple[str, int] | None = None


@contextmanager
def _trying(bridge: Bridge, what: str) -> Iterator[None]:
    """Every request is made again by a later round, until its deadline."""
    try:
        yield
    except ProviderError as error:
        logger.warning("%s: could not %s: %s", bridge, what, error)


def look(bridge: Bridge) -> Snapshot:
    """Also closes the room, if the bridge is past it."""
    snapshot = Snapshot(closed=not bridge.account_sid)
    legs = list(bridge.legs.filter(state__in=ON_THE_LINE))
    if bridge.account_sid:
        with _trying(bridge, "look at the room"):
            _look_at_rooms(bridge, Conferences(bridge.account_sid), snapshot)
    absent = {(leg.account_sid, leg.call_id) for leg in legs if leg.label not in snapshot.seated}
    with _trying(bridge, "ask about a call"):
        clients = {account_sid: Conferences(account_sid) for account_sid in dict(absent)}
        for account_sid, call_id in absent:
            if not clients[account_sid].call_is_up(call_id):
                snapshot.calls_over.add(call_id)
    return snapshot


def _look_at_rooms(bridge: Bridge, conferences: Conferences, snapshot: Snapshot) -> None:
    rooms = conferences.named(bridge.room)
    snapshot.ended = [room.sid for room in rooms if room.ended]
    for room in (room for room in rooms if not room.ended):
        if bridge.state not in IN_ROOM:
            conferences.end(room.sid)
            continue
        snapshot.started = room.sid if room.started else ""
        snapshot.seated |= conferences.labels_in(room.sid)
    snapshot.closed = len(snapshot.ended) == len(rooms)
    if bridge.room_sid in snapshot.ended and not bridge.recording_sid:
        snapshot.recording = conferences.recording_of(bridge.room_sid)


def announce(bridge: Bridge) -> None:
    with _trying(bridge, "announce"):
        Conferences(bridge.account_sid).announce(bridge.room_sid, room_url(bridge, "announce"))


def move_on(leg: Leg) -> None:
    """Make the call ask us again where it should be."""
    with _trying(leg.bridge, "move a call"):
        Conferences(leg.account_sid).redirect_call(leg.call_id, leg_url(leg, "next"))
