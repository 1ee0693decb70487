"""What the carrier keeps, and how Twilio's API shows it."""

import io
import math
import secrets
import struct
import time
import wave
from dataclasses import dataclass, field
from email.utils import formatdate
from functools import lru_cache
from typing import Any

from notifications.sandbox.carrier.wire import Form

API_VERSION = "2010-04-01"


class Refusal(Exception):
    def __init__(self, status: int, code: int, message: str) -> None:
        self.status, self.code, self.message = status, code, message

    def as_json(self) -> dict[str, Any]:
        more = f"https://www.twilio.com/docs/errors/{self.code}"
        return {
            "code": self.code,
            "message": self.message,
            "more_info": more,
            "status": self.status,
        }


def new_sid(prefix: str) -> str:
    return prefix + secrets.token_hex(16)


def stamp(at: float | None) -> str | None:
    return None if at is None else _date(int(at))


@lru_cache(maxsize=64)
def _date(second: int) -> str:
    return formatdate(second).replace("-0000", "+0000")


def common(account: str, kind: str, sid: str, at: float) -> dict[str, Any]:
    return {
        "sid": sid,
        "account_sid": account,
        "api_version": API_VERSION,
        "date_created": stamp(at),
        "date_updated": stamp(at),
        "uri": f"/{API_VERSION}/Accounts/{account}/{kind}/{sid}.json",
    }


@dataclass(slots=True)
class Message:
    to: str
    sender: str
    body: str
    params: Form = field(default_factory=dict)
    direction: str = "outbound-api"
    status: str = "queued"
    error_code: int | None = None
    sid: str = field(default_factory=lambda: new_sid("SM"))
    at: float = field(default_factory=lambda: time.time())

    def as_json(self, account: str) -> dict[str, Any]:
        shown = common(account, "Messages", self.sid, self.at)
        return shown | {
            "to": self.to,
            "from": self.sender,
            "body": self.body,
            "status": self.status,
            "direction": self.direction,
            "error_code": self.error_code,
            "date_sent": None if self.status == "queued" else shown["date_created"],
        }


@dataclass
class Recording:
    seconds: int
    call_sid: str | None = None
    conference_sid: str | None = None
    sid: str = field(default_factory=lambda: new_sid("RE"))
    at: float = field(default_factory=lambda: time.time())

    def as_json(self, account: str) -> dict[str, Any]:
        return common(account, "Recordings", self.sid, self.at) | {
            "call_sid": self.call_sid,
            "conference_sid": self.conference_sid,
            "duration": str(self.seconds),
            "status": "completed",
            "source": "Conference" if self.conference_sid else "RecordVerb",
        }

    def wav(self) -> bytes:
        """A soft hum of the right length, in place of a voice."""
        second = b"".join(
            struct.pack("<h", int(6000 * math.sin(2 * math.pi * 220 * n / 8000)))
            for n in range(8000)
        )
        buffer = io.BytesIO()
        with wave.open(buffer, "wb") as file:
            file.setparams((1, 2, 8000, 0, "NONE", ""))
            file.writeframes(second * self.seconds)
        return buffer.getvalue()
