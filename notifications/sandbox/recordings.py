"""Recordings. The sandbox carries no sound, so each is a plain tone."""

import io
import math
import struct
import time
import wave
from email.utils import formatdate
from urllib.parse import urljoin

from notifications.sandbox.markup import Verb
from notifications.sandbox.network import Network, new_sid
from notifications.sandbox.timers import Script
from notifications.sandbox.webhooks import notify

# 400 Hz is far from every frequency that the Emergency Alert System uses.
_RATE, _HERTZ, _LONGEST = 8000, 400, 5


class Recording:
    def __init__(
        self, network: Network, verb: Verb, base: str, call_sid: str, conference_sid: str = ""
    ) -> None:
        self.network, self.call_sid, self.conference_sid = network, call_sid, conference_sid
        self.sid, self.at, self.status, self.duration = new_sid("RE"), time.time(), "in-progress", 0
        self.source = "Conference" if conference_sid else "RecordVerb"
        self.url = f"{network.account.api_url}{network.account.path}/Recordings/{self.sid}"
        self._verb, self._base = verb, base
        network.recordings[self.sid] = self
        network.timers.start(self._report(self.status))

    def stop(self) -> dict[str, str]:
        self.status, self.duration = "processing", max(1, round(time.time() - self.at))
        self.network.timers.start(self._process())
        return self._fields() | {"RecordingDuration": str(self.duration)}

    def wav(self) -> bytes:
        steps = _RATE // _HERTZ
        samples = (round(6000 * math.sin(math.tau * step / steps)) for step in range(steps))
        buffer = io.BytesIO()
        with wave.open(buffer, "wb") as file:
            file.setparams((1, 2, _RATE, 0, "NONE", ""))
            cycles = _HERTZ * min(self.duration, _LONGEST)
            file.writeframes(struct.pack(f"{steps}h", *samples) * cycles)
        return buffer.getvalue()

    def _process(self) -> Script[None]:
        # As at Twilio, the verb's action is requested before the audio exists.
        yield 0
        self.status = "completed"
        yield from self._report(self.status)

    def _fields(self) -> dict[str, str]:
        return {"RecordingSid": self.sid, "RecordingUrl": self.url}

    def _report(self, status: str) -> Script[None]:
        url = self._verb.get("recordingStatusCallback")
        if not url or status not in self._verb.get("recordingStatusCallbackEvent", "completed"):
            return
        form = self._fields() | {"RecordingStatus": status, "RecordingSource": self.source}
        form |= {"RecordingChannels": "1", "RecordingStartTime": formatdate(self.at)}
        if self.conference_sid:
            form["ConferenceSid"] = self.conference_sid
        else:
            form["CallSid"] = self.call_sid
        if status == "completed":
            form["RecordingDuration"] = str(self.duration)
        method = self._verb.get("recordingStatusCallbackMethod", "POST")
        yield from notify(self.network, urljoin(self._base, url), form, method=method)
