"""Twilio's conferences, and the calls in them. Every method may raise ProviderError."""

from typing import NamedTuple

from notifications.channels.provider import ProviderError
from notifications.channels.twilio.accounts import account_with
from notifications.channels.twilio.client import blocking_client, blocking_errors


class Conference(NamedTuple):
    sid: str
    started: bool
    ended: bool


class Conferences:
    """Of one account, for one thread."""

    def __init__(self, account_sid: str) -> None:
        if (account := account_with(account_sid)) is None:
            raise ProviderError("its account is no longer set up")
        self._client = blocking_client(account)

    @blocking_errors()
    def named(self, name: str) -> list[Conference]:
        # Twilio lists one status at a time. In a room's own order, so that none slips between.
        by_sid = {
            room.sid: room
            for status in ("init", "in-progress", "completed")
            for room in self._client.conferences.list(friendly_name=name, status=status, limit=50)
        }
        rooms = by_sid.values()
        return [
            Conference(r.sid, r.status == "in-progress", r.status == "completed") for r in rooms
        ]

    @blocking_errors()
    def labels_in(self, sid: str) -> set[str]:
        participants = self._client.conferences(sid).participants.list(limit=250)
        return {one.label for one in participants if one.label}

    @blocking_errors()
    def announce(self, sid: str, url: str) -> None:
        self._client.conferences(sid).update(announce_url=url, announce_method="POST")

    @blocking_errors()
    def end(self, sid: str) -> None:
        self._client.conferences(sid).update(status="completed")

    @blocking_errors()
    def recording_of(self, sid: str) -> tuple[str, int] | None:
        """Its id and its seconds, once it is complete."""
        found = self._client.recordings.list(conference_sid=sid, limit=1)
        return next(((r.sid, int(r.duration)) for r in found if r.status == "completed"), None)

    @blocking_errors()
    def call_is_up(self, call_id: str) -> bool:
        return self._client.calls(call_id).fetch().status in ("queued", "ringing", "in-progress")

    @blocking_errors()
    def redirect_call(self, call_id: str, url: str) -> None:
        self._client.calls(call_id).update(url=url)
