"""Running TwiML on a call. A script is a generator that yields what it is waiting for."""

import io
import time
import wave
from collections.abc import Generator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any
from urllib.parse import urljoin
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from notifications.sandbox.carrier.records import Recording
from notifications.sandbox.carrier.room import CHARACTERS_PER_SECOND, enter
from notifications.sandbox.carrier.wire import Form

if TYPE_CHECKING:
    from notifications.sandbox.carrier.call import Call

AUDIO_TYPES = ("audio/mpeg", "audio/wav", "audio/x-wav", "audio/aiff", "audio/gsm", "audio/ulaw")
_SAY_LIMIT = 3000
_LONGEST_CALL = 4 * 3600


@dataclass
class Wait:
    """Resumes with False when the time is up, and True if something came first."""

    seconds: float
    for_keys: bool = False


@dataclass
class Fetch:
    url: str
    form: Form = field(default_factory=dict)
    method: str = "POST"


Script = Generator[Wait | Fetch, Any, Any]


class Broken(Exception):
    """What Twilio calls an application error."""


def run_twiml(call: "Call", url: str | None, document: str | bytes | None) -> Script:
    following: Fetch | str | None = Fetch(url) if url else None
    try:
        while True:
            if isinstance(following, Fetch):
                answer = yield Fetch(
                    following.url, call.fields() | following.form, following.method
                )
                if answer.status != 200 or "xml" not in answer.content_type:
                    raise Broken(f"{following.url} answered {answer.status or 'nothing'}")
                if len(answer.body) > 64_000:
                    raise Broken(f"{following.url} answered with more than 64 kB")
                url, document = following.url, answer.body
                call.script_at = call.script_at or time.time()
            following = yield from _verbs(call, ElementTree.fromstring(document or ""), url or "")
            if not isinstance(following, Fetch):
                return following
    except (Broken, ElementTree.ParseError, ValueError) as error:
        call.error = str(error)
        call.lines.append("We are sorry, an application error has occurred.")
        return "completed"


def _verbs(call: "Call", response: Element, url: str) -> Script:
    """Returns the next document to fetch, or the status with which the call ends."""
    listeners = {"Gather": _gather, "Record": _record, "Dial": _dial}
    for verb in response:
        if verb.tag in ("Hangup", "Reject"):
            return "completed" if verb.tag == "Hangup" else "no-answer"
        if verb.tag == "Redirect":
            return Fetch(urljoin(url, verb.text or ""), method=verb.get("method", "POST"))
        if verb.tag not in listeners:
            yield Wait((yield from _sound(call, verb, url)))
        elif (form := (yield from listeners[verb.tag](call, verb, url))) is not None:
            return Fetch(urljoin(url, verb.get("action", "")), form, verb.get("method", "POST"))
    return "completed"


def _sound(call: "Call", verb: Element, url: str) -> Script:
    """Returns the seconds that it lasts."""
    text, times = (verb.text or "").strip(), int(verb.get("loop", 1)) or 1000
    if verb.tag == "Pause":
        return float(verb.get("length", 1))
    if verb.tag == "Say" and len(text) <= _SAY_LIMIT:
        call.lines.append(text)
        return times * len(text) / CHARACTERS_PER_SECOND
    if verb.tag != "Play":
        raise Broken(f"<{verb.tag}> is unknown here, or too long")
    answer = yield Fetch(urljoin(url, text), method="GET")
    if answer.status != 200 or answer.content_type not in AUDIO_TYPES:
        raise Broken(f"{text} answered {answer.status} with {answer.content_type}")
    call.played.append(answer.body)
    seconds = _length(answer.body)
    call.lines.append(f"[{seconds:.0f} seconds of audio]")
    return times * seconds


def _length(audio: bytes) -> float:
    try:
        with wave.open(io.BytesIO(audio)) as file:
            return float(file.getnframes() / file.getframerate())
    except (wave.Error, EOFError):
        return len(audio) / 8000


def _gather(call: "Call", verb: Element, url: str) -> Script:
    patience, seconds = float(verb.get("timeout", 5)), 0.0
    for inner in verb:
        seconds += yield from _sound(call, inner, url)
    wanted, finish, digits = int(verb.get("numDigits", 99)), verb.get("finishOnKey", "#"), ""
    habit = call.exchange.habit(call.party)
    call.gathers += 1
    if habit.keys and call.gathers > habit.listens:
        yield Wait(0.5)
        call.keys = habit.keys
    while len(digits) < wanted:
        if not call.keys and not (yield Wait(seconds + patience, for_keys=True)):
            break
        key, call.keys, seconds = call.keys[:1], call.keys[1:], 0
        if key == finish:
            break
        digits += key
    call.keys = ""
    return {"Digits": digits} if digits or verb.get("actionOnEmptyResult") == "true" else None


def _record(call: "Call", verb: Element, url: str) -> Script:
    began, exchange = time.time(), call.exchange

    def finish(digits: str) -> Form:
        form = exchange.keep_recording(Recording(max(1, round(time.time() - began)), call.sid))
        if callback := verb.get("recordingStatusCallback"):
            told = form | {"CallSid": call.sid}
            # As on Twilio, the action can come before the audio exists.
            exchange.wire.after(1, lambda: exchange.wire.fetch(urljoin(url, callback), told))
        return form | {"Digits": digits}

    action = urljoin(url, verb.get("action", ""))
    call.on_hang_up = lambda: exchange.wire.fetch(action, call.fields() | finish("hangup"))
    call.lines.append("[beep]")
    yield Wait(float(verb.get("maxLength", 3600)), for_keys=True)
    key, call.keys, call.on_hang_up = call.keys[:1], "", None
    return finish(key)


def _dial(call: "Call", verb: Element, url: str) -> Script:
    conference = verb.find("Conference")
    if conference is None:
        raise Broken("The sandbox dials conferences only")
    if not enter(call, conference, url):
        return None
    ends_at = time.time() + float(verb.get("timeLimit", _LONGEST_CALL))
    # The caller hears the hold document's words; its music is not modeled.
    if (hold := conference.get("waitUrl")) and call.leg and not call.leg.room.started_at:
        answer = yield Fetch(
            urljoin(url, hold), call.fields(), conference.get("waitMethod", "POST")
        )
        if answer.status != 200:
            raise Broken(f"{hold} answered {answer.status}")
        said = (say.text or "" for say in ElementTree.fromstring(answer.body).iter("Say"))
        call.lines += dict.fromkeys(said)
    while call.leg:
        # A key may have been pressed while the hold document was on its way.
        woken = call.keys or (yield Wait(max(0, ends_at - time.time()), for_keys=True))
        starred, call.keys = "*" in call.keys and verb.get("hangupOnStar") == "true", ""
        if call.leg and (starred or not woken):
            call.leg.room.leave(call)
    return {"DialCallStatus": "answered"} if verb.get("action") else None
