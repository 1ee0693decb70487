"""One call: its ringing, its ending, and a person's hands on it."""

import itertools
import time
from typing import Any

from notifications.sandbox.carrier.exchange import E164, Exchange
from notifications.sandbox.carrier.records import Refusal, common, new_sid, stamp
from notifications.sandbox.carrier.room import Leg
from notifications.sandbox.carrier.twiml import Fetch, Script, Wait, run_twiml
from notifications.sandbox.carrier.wire import Answer, Form

LIVE = ("queued", "ringing", "in-progress")
GREETING_SECONDS = 8


class Call:
    def __init__(self, exchange: Exchange, params: Form, inbound: bool = False) -> None:
        self.exchange, self.params, self.inbound = exchange, params, inbound
        self.sid, self.at, self.status = new_sid("CA"), time.time(), "queued"
        self.to, self.sender = params.get("To", ""), params.get("From", "")
        # The number of the phone at the far end.
        self.party = self.sender if inbound else self.to
        self.answered_at: float | None = None
        self.ended_at: float | None = None
        # When its first script came, and how often it has been asked for keys.
        self.script_at: float | None = None
        self.gathers = 0
        self.answered_by = self.keys = self.error = ""
        self.lines: list[str] = []
        self.played: list[bytes] = []
        self.leg: Leg | None = None
        # What to tell the product if the person hangs up in the middle of a <Record>.
        self.on_hang_up: Any = None
        self._script: Script | None = None
        self._waiting: Wait | None = None
        self._turn, self._sequence = 0, itertools.count()

    @property
    def heard(self) -> str:
        return "\n".join(self.lines)

    def fields(self) -> Form:
        form = {"AccountSid": self.exchange.account_sid, "CallSid": self.sid}
        form |= {"From": self.sender, "To": self.to, "CallStatus": self.status}
        form["Direction"] = "inbound" if self.inbound else "outbound-api"
        return form | ({"AnsweredBy": self.answered_by} if self.answered_by else {})

    def as_json(self, account: str) -> dict[str, Any]:
        return common(account, "Calls", self.sid, self.at) | {
            "to": self.to,
            "from": self.sender,
            "status": self.status,
            "direction": self.fields()["Direction"],
            "answered_by": self.answered_by or None,
            "start_time": stamp(self.answered_at),
            "end_time": stamp(self.ended_at),
            "queue_time": "0",
        }

    def answer(self) -> None:
        with self.exchange.wire.lock:
            if self.status == "ringing":
                self._resume(True)

    def press(self, keys: str) -> None:
        with self.exchange.wire.lock:
            # Keys are lost unless something is listening, or about to.
            if self.status == "in-progress" and (not self._waiting or self._waiting.for_keys):
                self.keys += keys
                if self._waiting:
                    self._resume(True)

    def speak(self, words: str) -> None:
        with self.exchange.wire.lock:
            if self.leg and not self.leg.muted:
                self.leg.room.relay(self, words)

    def hang_up(self) -> None:
        with self.exchange.wire.lock:
            self.end("completed" if self.status == "in-progress" else "no-answer")

    def wake(self) -> None:
        if self._waiting:
            self._resume(True)

    def end(self, status: str) -> None:
        if self.status not in LIVE:
            return
        self.status, self.ended_at = status, time.time()
        self.exchange.live_calls -= 1
        if self.on_hang_up:
            self.on_hang_up()
        self.run(None)
        duration = round(self.ended_at - (self.answered_at or self.ended_at))
        self._tell("completed", {"CallDuration": str(duration)})

    def run(self, script: Script | None) -> None:
        """Drop whatever the call was doing for this."""
        self._turn += 1
        self._script, self._waiting, self.on_hang_up = script, None, None
        if self.leg:
            self.leg.room.leave(self)
        if script:
            self._resume(None)

    def _resume(self, value: Any) -> None:
        assert self._script
        self._turn += 1
        turn, self._waiting = self._turn, None
        try:
            step = self._script.send(value)
        except StopIteration as stop:
            self.end(stop.value or "completed")
            return

        def go_on(result: Any = False) -> None:
            if self._turn == turn:
                self._resume(result)

        carrier = self.exchange.carrier
        if isinstance(step, Fetch) and carrier.lose_scripts and not self.lines:
            carrier.lose_scripts -= 1
            self.exchange.wire.fetch(step.url, step.form, lambda _: go_on(Answer(502)), step.method)
        elif isinstance(step, Fetch):
            self.exchange.wire.fetch(step.url, step.form, go_on, step.method)
        else:
            self._waiting = step
            self.exchange.wire.after(step.seconds, go_on)

    def _tell(self, event: str, more: Form | None = None) -> None:
        url, receipts = self.params.get("StatusCallback"), self.exchange.carrier.receipts
        if url and event in self.params.get("StatusCallbackEvent", "completed").split():
            form = self.fields() | {"SequenceNumber": str(next(self._sequence))} | (more or {})
            for _ in range({"none": 0, "twice": 2}.get(receipts, 1)):
                self.exchange.wire.fetch(url, form)

    def _outbound(self) -> Script:
        habit, patience = self.exchange.habit(self.to), float(self.params.get("Timeout", 60))
        self._tell("initiated", {"CallStatus": "initiated"})
        yield Wait(0)
        if habit.calls in ("busy", "failed"):
            return habit.calls
        self.status = "ringing"
        self._tell("ringing")
        picks_up = habit.calls in ("answer", "voicemail") and habit.after < patience
        by_hand = yield Wait(habit.after if picks_up else patience)
        if not (by_hand or picks_up):
            return "no-answer"
        self.status, self.answered_at = "in-progress", time.time()
        self._tell("answered")
        detection = None if "SendDigits" in self.params else self.params.get("MachineDetection")
        if detection and (by_hand or habit.calls == "answer"):
            self.answered_by = "human"
        elif detection == "DetectMessageEnd":
            yield Wait(GREETING_SECONDS)
            self.answered_by = "machine_end_beep"
        elif detection:
            self.answered_by = "machine_start"
        return (yield from run_twiml(self, self.params.get("Url"), self.params.get("Twiml")))

    def start(self) -> "Call":
        exchange = self.exchange
        exchange.calls_by_sid[self.sid] = self
        exchange.calls_to[self.party].append(self)
        exchange.live_calls += 1
        if self.inbound:
            self.status, self.answered_at = "in-progress", time.time()
            self.run(run_twiml(self, f"{exchange.public_url}/hooks/twilio/voice/", None))
        else:
            exchange.calls.append(self)
            self.run(self._outbound())
        return self


def create_call(exchange: Exchange, form: Form) -> Call:
    most = exchange.carrier.max_calls
    if not E164.fullmatch(form.get("To", "")):
        raise Refusal(400, 21211, "The To number is not valid.")
    if "From" not in form or not {"Url", "Twiml"} & set(form):
        raise Refusal(400, 21205, "From is required, and Url or Twiml.")
    if not E164.fullmatch(form["From"]):
        raise Refusal(400, 21212, "The From number cannot place calls.")
    if error := exchange.habit(form["To"]).call_error:
        raise Refusal(400, error, "The call cannot be placed.")
    if len(form.get("Twiml", "")) > 4000:
        raise Refusal(400, 32018, "Twiml may be at most 4000 characters.")
    if most is not None and exchange.live_calls >= most:
        raise Refusal(400, 10004, "Too many calls at once.")
    return Call(exchange, form).start()


def update_call(call: Call, form: Form) -> None:
    status = form.get("Status")
    if status == "completed" or (status == "canceled" and call.status != "in-progress"):
        call.end("completed" if call.status == "in-progress" else "canceled")
    elif status or call.status != "in-progress":
        raise Refusal(400, 21220, "The call is in the wrong state for this.")
    else:
        call.run(run_twiml(call, form.get("Url"), form.get("Twiml")))
