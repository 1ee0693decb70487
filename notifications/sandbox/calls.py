"""One call: its state, what was heard on it, and what a person can do to it."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from email.utils import formatdate
from typing import Any

from notifications.sandbox.behaviour import check_keys
from notifications.sandbox.network import API_VERSION, Network, new_sid
from notifications.sandbox.timers import Script, Task, cancel
from notifications.sandbox.webhooks import notify

UNANSWERED = ("queued", "ringing")
LIVE = (*UNANSWERED, "in-progress")


@dataclass
class Sound:
    text: str
    at: float
    seconds: float
    language: str = ""
    audio: bytes | None = None


class Call:
    def __init__(
        self, network: Network, to: str, sender: str, params: dict[str, Any], inbound: bool = False
    ) -> None:
        self.network, self.to, self.sender, self.params = network, to, sender, params
        self.sid, self.at = new_sid("CA"), time.time()
        self.direction = "inbound" if inbound else "outbound-api"
        self.handset = sender if inbound else to
        self.behaviour = network.behaviour(self.handset)
        self.status = "queued"
        self.answered_by: str | None = None
        self.answered_at: float | None = None
        self.ended_at: float | None = None
        self.beep_at: float | None = None
        self.sounds: list[Sound] = []
        self.keys = self.pressed = self.error = ""
        # "speaking", "gathering", "recording", "conference", or nothing.
        self.doing = ""
        self.hurried = False
        self.task: Task | None = None
        self.limit: Task | None = None
        # Tidies up after the running verb when the call is ended or redirected under it.
        self.on_interrupt: Callable[[str], None] | None = None
        self.documents = self._sequence = 0
        network.calls[self.sid] = self
        network.calls_to[to].append(self)
        network.call_logs[self.handset].append(self)
        network.live_calls += 1

    @property
    def heard(self) -> str:
        return " ".join(sound.text for sound in self.sounds)

    @property
    def played(self) -> list[bytes]:
        return [sound.audio for sound in self.sounds if sound.audio is not None]

    @property
    def voicemail(self) -> str:
        """What was said after the greeting. The rest was talked over."""
        if self.beep_at is None:
            return ""
        kept = []
        for sound in self.sounds:
            lost = max(0, self.beep_at - sound.at - 0.001) / max(sound.seconds, 0.001)
            kept.append(sound.text[int(len(sound.text) * lost) :])
        return " ".join(filter(None, kept))

    @property
    def duration(self) -> int:
        if self.answered_at is None:
            return 0
        return round((self.ended_at or time.time()) - self.answered_at)

    def answer(self) -> None:
        with self.network.timers.lock:
            if self.status not in UNANSWERED or self.direction == "inbound":
                raise ValueError(f"The call is not ringing: it is {self.status}.")
            self.pick_up()
            self.network.timers.wake(self.task)

    def press(self, keys: str) -> None:
        """Keys wait for the next verb that listens, as a person waits for the prompt."""
        check_keys(keys)
        with self.network.timers.lock:
            if self.status not in LIVE or (self.status in UNANSWERED and self.handset == self.to):
                raise ValueError(f"Keys need a call in progress: this one is {self.status}.")
            self.keys += keys
            self.pressed += keys
            self.network.timers.wake(self.task)

    def hang_up(self) -> None:
        with self.network.timers.lock:
            self.end("no-answer" if self.status in UNANSWERED else "completed")

    def hurry(self) -> bool:
        """Skip to the end of what is being said outside a Gather, if anything is."""
        with self.network.timers.lock:
            if self.doing != "speaking" or self.status not in LIVE:
                return False
            self.hurried = True
            self.network.timers.wake(self.task)
            return True

    def pick_up(self) -> None:
        if self.status in UNANSWERED:
            self.answered_at = time.time()
            self.report("answered", "in-progress")
            self.limit = self.network.timers.start(self._time_limit())

    def run(self, script: Script[None]) -> None:
        self._interrupt("participant_updated_via_api")
        self.task = self.network.timers.start(script)

    def end(self, status: str, reason: str = "participant_hung_up") -> None:
        if self.status not in LIVE:
            return
        self.status, self.ended_at = status, time.time()
        self.network.live_calls -= 1
        cancel(self.limit)
        self._interrupt(reason)
        self.report("completed", status)

    def fields(self) -> dict[str, str]:
        fields = {"CallSid": self.sid, "From": self.sender, "To": self.to}
        fields |= {"CallStatus": self.status, "Direction": self.direction}
        fields |= {"ApiVersion": API_VERSION, "Caller": self.sender, "Called": self.to}
        return fields | ({"AnsweredBy": self.answered_by} if self.answered_by else {})

    def report(self, event: str, status: str) -> None:
        if status != "initiated":
            self.status = status
        url, manner = self.params.get("StatusCallback"), self.network.carrier.receipts
        wanted = self.params.get("StatusCallbackEvent", ["completed"])
        if not url or event not in wanted or manner == "none":
            return
        form = self.fields() | {"CallStatus": status, "CallbackSource": "call-progress-events"}
        form |= {"SequenceNumber": str(self._sequence), "Timestamp": formatdate(time.time())}
        if event == "completed":
            form["CallDuration"] = str(self.duration)
        self._sequence += 1
        forms = [form, form] if manner == "twice" else [form]
        method = self.params.get("StatusCallbackMethod", "POST")
        self.network.timers.start(notify(self.network, url, *forms, method=method))

    def _interrupt(self, reason: str) -> None:
        cancel(self.task)
        tidy, self.on_interrupt, self.doing = self.on_interrupt, None, ""
        if tidy:
            tidy(reason)

    def _time_limit(self) -> Script[None]:
        yield int(self.params.get("TimeLimit", 4 * 3600))
        self.end("completed")
