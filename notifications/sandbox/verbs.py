"""Runs a call's TwiML."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from urllib.parse import urljoin

from notifications.sandbox import conferences, markup, voice
from notifications.sandbox.calls import UNANSWERED, Call, Sound
from notifications.sandbox.markup import Verb, flag
from notifications.sandbox.recordings import Recording
from notifications.sandbox.timers import Script
from notifications.sandbox.webhooks import ApplicationError, fetch, notify

APOLOGY = "We are sorry, an application error has occurred. Goodbye."
# Past this many documents each takes a second, so that a loop cannot stop the clock.
_INSTANT_DOCUMENTS = 25


@dataclass
class Goto:
    url: str
    method: str = "POST"
    form: dict[str, str] = field(default_factory=dict)


def converse(call: Call, source: Mapping[str, str]) -> Script[None]:
    """`source` has a Url or Twiml, and perhaps a FallbackUrl, as in a REST request."""
    fallback = source.get("FallbackUrl")
    goto: Goto | None = Goto(source.get("Url", ""), source.get("Method", "POST"))
    while goto:
        try:
            goto = yield from _document(call, goto, source.get("Twiml", ""))
        except ApplicationError as error:
            call.network.complain(error.code, str(error))
            call.error = f"{error.code}: {error}"
            if not fallback:
                call.pick_up()
                call.sounds.append(Sound(APOLOGY, time.time(), 0))
                break
            form = {"ErrorCode": str(error.code)}
            goto, fallback = Goto(fallback, source.get("FallbackMethod", "POST"), form), None
    call.end("completed")


def _document(call: Call, goto: Goto, inline: str) -> Script[Goto | None]:
    call.documents += 1
    if call.documents > _INSTANT_DOCUMENTS:
        yield from voice.speak_for(call, 1)
    if goto.url:
        fetched = yield from fetch(call.network, goto.url, call.fields() | goto.form, goto.method)
        verbs = markup.read(fetched, markup.VOICE)
    else:
        verbs = markup.parse(inline.encode(), markup.VOICE)
    for verb in verbs:
        if verb.tag == "Reject" and call.status in UNANSWERED:
            call.end("busy" if verb.get("reason") == "busy" else "no-answer")
            return None
        call.pick_up()
        if verb.tag in ("Hangup", "Reject"):
            return None
        if verb.tag == "Redirect":
            return _goto(verb, goto.url, markup.words(verb))
        if following := (yield from _VERBS.get(verb.tag, _speak)(call, verb, goto.url)):
            return following
    return None


def _goto(verb: Verb, base: str, target: str | None = None, **form: str) -> Goto:
    target = verb.get("action", "") if target is None else target
    url = urljoin(base, target)
    if not url.startswith(("http://", "https://")):
        raise ApplicationError(11100, f"<{verb.tag}> in inline TwiML needs an absolute URL.")
    return Goto(url, verb.get("method", "POST"), form)


def _speak(call: Call, verb: Verb, base: str) -> Script[Goto | None]:
    sounds, seconds = yield from voice.render(call.network, [verb], base)
    call.sounds += sounds
    yield from voice.speak_for(call, seconds)
    return None


def _gather(call: Call, verb: Verb, base: str) -> Script[Goto | None]:
    sounds, seconds = yield from voice.render(call.network, list(verb), base)
    call.sounds += sounds
    if call.behaviour.keys and call.beep_at is None and not call.keys:
        call.press(call.behaviour.keys)
    call.doing = "gathering"
    digits = yield from _digits(call, verb, seconds)
    call.doing = ""
    if digits or flag(verb, "actionOnEmptyResult"):
        return _goto(verb, base, Digits=digits)
    return None


def _digits(call: Call, verb: Verb, speech: float) -> Script[str]:
    digits, timeout = "", int(verb.get("timeout", 5))
    while len(digits) < int(verb.get("numDigits", 1000)):
        if not call.keys:
            yield timeout + (0 if digits else speech)
        key, call.keys = call.keys[:1], call.keys[1:]
        if not key or key == verb.get("finishOnKey", "#"):
            break
        digits += key
    return digits


def _record(call: Call, verb: Verb, base: str) -> Script[Goto | None]:
    """The caller is taken to be talking until a key, a hang-up or maxLength."""
    action = _goto(verb, base)
    recording = Recording(call.network, verb, base, call_sid=call.sid)
    call.doing, call.on_interrupt = "recording", partial(_cut_off, call, recording, action)
    until, finishers = time.time() + int(verb.get("maxLength", 3600)), verb.get("finishOnKey")
    while True:
        key = next((k for k in call.keys if finishers is None or k in finishers), "")
        call.keys = call.keys.partition(key)[2] if key else ""
        if key or not (yield max(0, until - time.time())):
            break
    call.doing, call.on_interrupt = "", None
    action.form = recording.stop() | {"Digits": key}
    return action


def _cut_off(call: Call, recording: Recording, action: Goto, _reason: str) -> None:
    form = call.fields() | recording.stop() | {"Digits": "hangup"}
    if call.ended_at is not None:
        call.network.timers.start(notify(call.network, action.url, form, method=action.method))


def _dial(call: Call, verb: Verb, base: str) -> Script[Goto | None]:
    action = _goto(verb, base, DialCallStatus="completed") if verb.get("action") else None
    seat = conferences.join(call, verb[0], base)
    if seat is None:
        return None
    call.doing, call.on_interrupt = "conference", partial(_dropped, seat, action)
    yield from seat.hold_audio(base)
    until = time.time() + int(verb.get("timeLimit", 4 * 3600))
    while seat.present:
        keys, call.keys = call.keys, ""
        starred = "*" in keys and flag(verb, "hangupOnStar")
        if starred or not (yield max(0, until - time.time())):
            call.keys = keys.partition("*")[2]
            seat.leave("participant_hung_up")
    call.doing, call.on_interrupt = "", None
    return action


def _dropped(seat: conferences.Seat, action: Goto | None, reason: str) -> None:
    seat.leave(reason)
    call = seat.call
    if action and call.ended_at is not None:
        form = call.fields() | action.form
        call.network.timers.start(notify(call.network, action.url, form, method=action.method))


_VERBS = {"Gather": _gather, "Record": _record, "Dial": _dial}
