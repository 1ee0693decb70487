"""Conferences."""

import itertools
import time
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from urllib.parse import urljoin
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from notifications.sandbox.carrier.records import Recording, common, new_sid, stamp
from notifications.sandbox.carrier.wire import Answer, Form

if TYPE_CHECKING:
    from notifications.sandbox.carrier.call import Call

CHARACTERS_PER_SECOND = 15


@dataclass
class Leg:
    """A call's seat in a conference."""

    room: "Room"
    label: str
    muted: bool
    starts: bool
    ends: bool


class Room:
    """Only the first joiner's settings count, as on Twilio."""

    def __init__(self, first: "Call", settings: Element, url: str) -> None:
        self.exchange, self.settings, self.url = first.exchange, settings, url
        self.name, self.sid, self.at = (settings.text or "").strip(), new_sid("CF"), time.time()
        self.status = "init"
        self.started_at: float | None = None
        self.members: list[Call] = []
        self._sequence = itertools.count(1)

    def as_json(self, account: str) -> dict[str, Any]:
        shown = {"friendly_name": self.name, "status": self.status}
        return common(account, "Conferences", self.sid, self.at) | shown

    def participant_json(self, call: "Call") -> dict[str, Any]:
        return {
            "account_sid": self.exchange.account_sid,
            "conference_sid": self.sid,
            "call_sid": call.sid,
            "label": call.leg and call.leg.label,
            "muted": bool(call.leg and call.leg.muted),
            "status": "connected",
            "date_created": stamp(call.at),
        }

    def tell(self, kind: str, event: str, call: "Call | None" = None, **more: str) -> None:
        url = self.settings.get("statusCallback")
        if not url or kind not in self.settings.get("statusCallbackEvent", "").split():
            return
        form = self._fields() | {"StatusCallbackEvent": event} | more
        form["Timestamp"] = stamp(time.time()) or ""
        form["SequenceNumber"] = str(next(self._sequence))
        if call and call.leg:
            form |= {"CallSid": call.sid, "ParticipantLabel": call.leg.label}
            form |= {"Muted": str(call.leg.muted).lower(), "Hold": "false"}
        self.exchange.wire.fetch(urljoin(self.url, url), form)

    def _fields(self) -> Form:
        account = self.exchange.account_sid
        return {"AccountSid": account, "ConferenceSid": self.sid, "FriendlyName": self.name}

    def join(self, call: "Call", leg: Leg) -> None:
        call.leg = leg
        self.members.append(call)
        self.tell("join", "participant-join", call)
        starter = any(member.leg and member.leg.starts for member in self.members)
        if not self.started_at and starter and len(self.members) > 1:
            self.status, self.started_at = "in-progress", time.time()
            self.tell("start", "conference-start")

    def leave(self, call: "Call", reason: str = "participant_hung_up") -> None:
        more = {"ReasonParticipantLeft": reason, "ParticipantCallStatus": call.status}
        self.tell("leave", "participant-leave", call, **more)
        last = bool(call.leg and call.leg.ends)
        self.members.remove(call)
        call.leg = None
        if last:
            self.end("participant-with-end-conference-on-exit-left")
        elif not self.members:
            self.end("last-participant-left")

    def remove(self, call: "Call") -> None:
        self.leave(call, "participant_updated_via_api")
        call.wake()

    def end(self, reason: str = "conference-ended-via-api") -> None:
        if self.status == "completed":
            return
        self.status = "completed"
        for call in list(self.members):
            self.remove(call)
        self.tell("end", "conference-end", ReasonConferenceEnded=reason)
        if self.started_at and self.settings.get("record") == "record-from-start":
            seconds = max(1, round(time.time() - self.started_at))
            form = self.exchange.keep_recording(Recording(seconds, conference_sid=self.sid))
            form["RecordingStartTime"] = stamp(self.started_at) or ""
            if url := self.settings.get("recordingStatusCallback"):
                self.exchange.wire.fetch(urljoin(self.url, url), form | {"ConferenceSid": self.sid})

    def relay(self, speaker: "Call", words: str) -> None:
        for call in self.members if self.started_at else []:
            if call is not speaker:
                call.lines.append(words)

    def announce(self, url: str, method: str, to: "Call | None" = None) -> None:
        def play(answer: Answer) -> None:
            if answer.status != 200:
                return  # Twilio reports only its own failures.
            is_twiml = "xml" in answer.content_type
            verbs = list(ElementTree.fromstring(answer.body)) if is_twiml else [Element("Play")]
            lines = [
                v.text or "" if v.tag == "Say" else "[audio]" for v in verbs if v.tag != "Pause"
            ]
            for call in [to] if to else self.members:
                call.lines += lines
            seconds = sum(map(len, lines)) / CHARACTERS_PER_SECOND
            seconds += sum(float(v.get("length", 1)) for v in verbs if v.tag == "Pause")
            self.exchange.wire.after(
                seconds, lambda: self.tell("announcement", "announcement-end", to)
            )

        self.exchange.wire.fetch(url, self._fields(), play, method)


def enter(call: "Call", settings: Element, url: str) -> bool:
    """False if the label is taken or the room is full, when Twilio skips to the next verb."""
    rooms, name = call.exchange.rooms, (settings.text or "").strip()
    room = next((r for r in rooms.values() if r.name == name and r.status != "completed"), None)
    room = room or Room(call, settings, url)
    rooms[room.sid] = room
    label = settings.get("participantLabel", "")
    if label and any(member.leg and member.leg.label == label for member in room.members):
        return False
    if len(room.members) >= int(room.settings.get("maxParticipants", 250)):
        return False
    leg = Leg(
        room,
        label,
        muted=settings.get("muted") == "true",
        starts=settings.get("startConferenceOnEnter") != "false",
        ends=settings.get("endConferenceOnExit") == "true",
    )
    room.join(call, leg)
    return True
