"""Conference rooms and the seats in them."""

import time
from email.utils import formatdate
from urllib.parse import urljoin

from notifications.sandbox import markup, voice
from notifications.sandbox.calls import Call, Sound
from notifications.sandbox.markup import Verb, flag
from notifications.sandbox.network import Network, new_sid
from notifications.sandbox.recordings import Recording
from notifications.sandbox.timers import Script
from notifications.sandbox.webhooks import ApplicationError, fetch, notify

KICKED = "participant_updated_via_api"
_MAX_REDIRECTS = 10


class Conference:
    def __init__(self, network: Network, noun: Verb, base: str) -> None:
        """The first joiner's noun sets the room's callbacks and recording."""
        self.network, self.noun, self.base = network, noun, base
        self.sid, self.name, self.at = new_sid("CF"), markup.words(noun), time.time()
        self.status = "init"
        self.seats: list[Seat] = []
        self.recording: Recording | None = None
        self.reason_ended: str | None = None
        self.ended_by: str | None = None
        self._sequence = 0
        network.conferences[self.sid] = self

    def start_if_ready(self) -> None:
        if self.status == "init" and len(self.seats) > 1 and any(s.starts for s in self.seats):
            self.status = "in-progress"
            self.report("start", "conference-start")
            if self.noun.get("record") == "record-from-start":
                first = self.seats[0].call.sid
                self.recording = Recording(self.network, self.noun, self.base, first, self.sid)

    def end(self, reason: str, by: str | None = None) -> None:
        if self.status == "completed":
            return
        self.status, self.reason_ended, self.ended_by = "completed", reason, by
        for seat in list(self.seats):
            seat.leave(reason.replace("-", "_"))
        ender = {"CallSidEndingConference": by} if by else {}
        self.report("end", "conference-end", ReasonConferenceEnded=reason, **ender)
        if self.recording:
            self.recording.stop()

    def announce(self, url: str, method: str, seat: "Seat | None" = None) -> Script[None]:
        about = seat.fields() if seat else {}
        try:
            sounds = yield from _listen(self.network, url, method, self._fields() | about)
        except ApplicationError as error:
            # Twilio sends announcement-fail only for faults of its own.
            self.network.complain(error.code, str(error))
            return
        for listener in self.seats:
            if seat in (None, listener):
                listener.call.sounds += sounds
        yield sum(sound.seconds for sound in sounds)
        self.report("announcement", "announcement-end", **about)

    def report(self, subscription: str, event: str, **fields: str) -> None:
        url = self.noun.get("statusCallback")
        if not url or subscription not in self.noun.get("statusCallbackEvent", "").split():
            return
        self._sequence += 1
        form = self._fields() | fields | {"StatusCallbackEvent": event}
        form |= {"SequenceNumber": str(self._sequence), "Timestamp": formatdate(time.time())}
        forms = {"none": [], "twice": [form, form]}.get(self.network.carrier.receipts, [form])
        method = self.noun.get("statusCallbackMethod", "POST")
        script = notify(self.network, urljoin(self.base, url), *forms, method=method)
        self.network.timers.start(script)

    def _fields(self) -> dict[str, str]:
        return {"ConferenceSid": self.sid, "FriendlyName": self.name}


class Seat:
    def __init__(self, room: Conference, call: Call, noun: Verb) -> None:
        self.room, self.call, self.noun, self.at = room, call, noun, time.time()
        self.label: str | None = noun.get("participantLabel")
        self.muted, self.hold, self.present = flag(noun, "muted"), False, True
        self.starts = flag(noun, "startConferenceOnEnter", True)
        self.ends = flag(noun, "endConferenceOnExit")

    def fields(self) -> dict[str, str]:
        flags = {"Muted": self.muted, "Hold": self.hold, "Coaching": False}
        flags |= {"StartConferenceOnEnter": self.starts, "EndConferenceOnExit": self.ends}
        fields = {name: str(value).lower() for name, value in flags.items()}
        label = {"ParticipantLabel": self.label} if self.label else {}
        return fields | label | {"CallSid": self.call.sid}

    def hold_audio(self, base: str) -> Script[None]:
        url, room = self.noun.get("waitUrl"), self.room
        if room.status != "init" or url == "":
            return
        if url is None:
            self.call.sounds.append(Sound("[hold music]", time.time(), 0))
            return
        method = self.noun.get("waitMethod", "POST")
        sounds = yield from _listen(room.network, urljoin(base, url), method, self.call.fields())
        self.call.sounds += sounds

    def leave(self, reason: str) -> None:
        if not self.present:
            return
        room, call, self.present = self.room, self.call, False
        room.seats.remove(self)
        why = {"ReasonParticipantLeft": reason, "ParticipantCallStatus": call.status}
        room.report("leave", "participant-leave", **self.fields(), **why)
        room.network.timers.wake(call.task)
        how = "kicked" if reason == KICKED else "left"
        if self.ends:
            room.end(f"participant-with-end-conference-on-exit-{how}", call.sid)
        elif not room.seats:
            room.end(f"last-participant-{how}", call.sid)


def join(call: Call, noun: Verb, base: str) -> Seat | None:
    network, name = call.network, markup.words(noun)
    rooms = (r for r in network.conferences.values() if r.name == name and r.status != "completed")
    room = next(rooms, None) or Conference(network, noun, base)
    seat = Seat(room, call, noun)
    if seat.label and any(other.label == seat.label for other in room.seats):
        network.complain(16025, f"{name} already has a participant labelled {seat.label}.")
        return None
    if len(room.seats) >= min(250, int(room.noun.get("maxParticipants", 250))):
        network.complain(16001, f"{name} is full.")
        return None
    room.seats.append(seat)
    room.report("join", "participant-join", **seat.fields())
    room.start_if_ready()
    return seat


def seat_of(call: Call) -> Seat | None:
    rooms = call.network.conferences.values() if call.doing == "conference" else ()
    return next((seat for room in rooms for seat in room.seats if seat.call is call), None)


def _listen(network: Network, url: str, method: str, form: dict[str, str]) -> Script[list[Sound]]:
    """An audio file, or TwiML that only speaks. A loop of redirects is heard once."""
    sounds: list[Sound] = []
    seen: list[str] = []
    while url not in seen and len(seen) < _MAX_REDIRECTS:
        seen.append(url)
        fetched = yield from fetch(network, url, form, method)
        if fetched[1].startswith("audio/"):
            return [*sounds, voice.audio(url, fetched)]
        for verb in markup.read(fetched, f"{markup.SPEECH} Redirect"):
            if verb.tag == "Redirect":
                url, method = urljoin(url, markup.words(verb)), verb.get("method", "POST")
                break
            sounds += (yield from voice.render(network, [verb], url))[0]
    return sounds
