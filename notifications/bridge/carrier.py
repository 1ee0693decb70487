"""Our requests to Twilio about a room. None is made inside a transaction."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import requests
from twilio.base.exceptions import TwilioException

from notifications.bridge.calls.words import leg_url, room_url
from notifications.bridge.models import Bridge, Leg
from notifications.bridge.models.bridge import IN_ROOM
from notifications.bridge.models.leg import ON_THE_LINE
from notifications.channels.routes import twilio_accounts
from notifications.channels.twilio_client import blocking_client

logger = logging.getLogger(__name__)

_UP = ("queued", "ringing", "in-progress")


@dataclass
class Sight:
    """What Twilio showed. Whatever could not be asked is left empty."""

    started: str = ""
    ended: list[str] = field(default_factory=list)
    seated: set[str] = field(default_factory=set)
    calls_over: set[str] = field(default_factory=set)
    closed: bool = False
    recording: tuple[str, int] | None = None


class _NoAccount(Exception):
    pass


def _client(account_sid: str) -> Any:
    for account in twilio_accounts().values():
        if account["sid"] == account_sid:
            return blocking_client(account)
    raise _NoAccount


@contextmanager
def _trying(bridge: Bridge, what: str) -> Iterator[None]:
    """Every request is made again by a later round, until its deadline."""
    try:
        yield
    except (TwilioException, requests.RequestException, ValueError, _NoAccount) as error:
        logger.warning("%s: could not %s: %s", bridge, what, type(error).__name__)


def look(bridge: Bridge) -> Sight:
    """Also closes the room, if the bridge is past it."""
    sight = Sight(closed=not bridge.account_sid)
    legs = list(bridge.legs.filter(state__in=ON_THE_LINE))
    if bridge.account_sid:
        with _trying(bridge, "look at the room"):
            _look_at_rooms(bridge, _client(bridge.account_sid), sight)
    absent = {(leg.account_sid, leg.call_id) for leg in legs if leg.label not in sight.seated}
    with _trying(bridge, "ask about a call"):
        clients = {account_sid: _client(account_sid) for account_sid in dict(absent)}
        for account_sid, call_id in absent:
            if clients[account_sid].calls(call_id).fetch().status not in _UP:
                sight.calls_over.add(call_id)
    return sight


def _look_at_rooms(bridge: Bridge, client: Any, sight: Sight) -> None:
    rooms = client.conferences.list(friendly_name=bridge.room, limit=50)
    sight.ended = [room.sid for room in rooms if room.status == "completed"]
    for room in (room for room in rooms if room.status != "completed"):
        if bridge.state not in IN_ROOM:
            client.conferences(room.sid).update(status="completed")
            continue
        sight.started = room.sid if room.status == "in-progress" else ""
        sight.seated |= {one.label for one in room.participants.list(limit=250) if one.label}
    sight.closed = len(sight.ended) == len(rooms)
    if bridge.room_sid in sight.ended and not bridge.recording_sid:
        for one in client.recordings.list(conference_sid=bridge.room_sid, limit=1):
            if one.status == "completed":
                sight.recording = one.sid, int(one.duration)


def announce(bridge: Bridge) -> None:
    with _trying(bridge, "announce"):
        room = _client(bridge.account_sid).conferences(bridge.room_sid)
        room.update(announce_url=room_url(bridge, "announce"), announce_method="POST")


def move_on(leg: Leg) -> None:
    """Make the call ask us again where it should be."""
    with _trying(leg.bridge, "move a call"):
        _client(leg.account_sid).calls(leg.call_id).update(url=leg_url(leg, "next"))
