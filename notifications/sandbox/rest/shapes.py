"""Resources as Twilio's JSON."""

import math
from email.utils import formatdate
from functools import lru_cache
from typing import Any

from notifications.sandbox.calls import Call
from notifications.sandbox.conferences import Conference, Seat
from notifications.sandbox.network import API_VERSION, Account
from notifications.sandbox.recordings import Recording
from notifications.sandbox.texts import Message

Json = dict[str, Any]


@lru_cache(maxsize=64)
def _second(epoch: int) -> str:
    return formatdate(epoch).replace("-0000", "+0000")


def _date(at: float | None) -> str | None:
    return None if at is None else _second(int(at))


def _common(account: Account, path: str, at: float) -> Json:
    date, uri = _date(at), f"{account.path}/{path}.json"
    return {"account_sid": account.sid, "date_created": date, "date_updated": date, "uri": uri}


def _resource(account: Account, kind: str, sid: str, at: float) -> Json:
    fields = {"sid": sid, "api_version": API_VERSION, "subresource_uris": {}}
    return _common(account, f"{kind}/{sid}", at) | fields


def _segments(body: str) -> int:
    """Roughly: any character beyond ASCII is taken to need UCS-2."""
    one, several = (160, 153) if body.isascii() else (70, 67)
    return 1 if len(body) <= one else math.ceil(len(body) / several)


def message(account: Account, text: Message) -> Json:
    return _resource(account, "Messages", text.sid, text.at) | {
        "to": text.to,
        "from": text.sender,
        "body": text.body,
        "status": text.status,
        "direction": text.direction,
        "date_sent": _date(text.at),
        "error_code": text.error_code,
        "error_message": None,
        "messaging_service_sid": text.params.get("MessagingServiceSid"),
        "num_media": "0",
        "num_segments": str(_segments(text.body)),
        "price": None,
        "price_unit": "USD",
    }


_UNUSED_ON_CALLS = dict.fromkeys(
    ("parent_call_sid", "phone_number_sid", "group_sid", "trunk_sid", "forwarded_from")
) | {"caller_name": None, "price": None, "price_unit": "USD", "queue_time": "0"}


def call(account: Account, leg: Call) -> Json:
    return _resource(account, "Calls", leg.sid, leg.at) | {
        "to": leg.to,
        "to_formatted": leg.to,
        "from": leg.sender,
        "from_formatted": leg.sender,
        "status": leg.status,
        "direction": leg.direction,
        "answered_by": leg.answered_by,
        "start_time": None if leg.status == "queued" else _date(leg.at),
        "end_time": _date(leg.ended_at),
        "duration": None if leg.ended_at is None else str(leg.duration),
        **_UNUSED_ON_CALLS,
    }


def conference(account: Account, room: Conference) -> Json:
    return _resource(account, "Conferences", room.sid, room.at) | {
        "friendly_name": room.name,
        "region": "us1",
        "status": room.status,
        "reason_conference_ended": room.reason_ended,
        "call_sid_ending_conference": room.ended_by,
    }


def participant(account: Account, seat: Seat) -> Json:
    path = f"Conferences/{seat.room.sid}/Participants/{seat.call.sid}"
    return _common(account, path, seat.at) | {
        "call_sid": seat.call.sid,
        "conference_sid": seat.room.sid,
        "label": seat.label,
        "muted": seat.muted,
        "hold": seat.hold,
        "start_conference_on_enter": seat.starts,
        "end_conference_on_exit": seat.ends,
        "status": "connected",
        "coaching": False,
        "call_sid_to_coach": None,
        "queue_time": None,
    }


def recording(account: Account, audio: Recording) -> Json:
    return _resource(account, "Recordings", audio.sid, audio.at) | {
        "call_sid": audio.call_sid,
        "conference_sid": audio.conference_sid or None,
        "start_time": _date(audio.at),
        "duration": str(audio.duration if audio.status == "completed" else -1),
        "status": audio.status,
        "source": audio.source,
        "channels": 1,
        "media_url": audio.url,
        "error_code": None,
        "encryption_details": None,
        "price": None,
        "price_unit": "USD",
    }
