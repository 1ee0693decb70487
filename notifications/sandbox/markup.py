"""Reads TwiML, and refuses what Twilio would refuse or the sandbox cannot run."""

from typing import Any

from lxml import etree

from notifications.sandbox.timers import Fetched
from notifications.sandbox.webhooks import ApplicationError

Verb = Any
SPEECH = "Say Play Pause"
VOICE = f"{SPEECH} Gather Redirect Hangup Reject Record Dial"
MAX_SAY = 4000

_RECORDING = "recordingStatusCallback recordingStatusCallbackEvent recordingStatusCallbackMethod"
_ATTRIBUTES = {
    "Say": "voice language loop",
    "Play": "loop digits",
    "Pause": "length",
    "Gather": "action method input numDigits finishOnKey timeout actionOnEmptyResult",
    "Redirect": "method",
    "Hangup": "",
    "Reject": "reason",
    "Record": f"action method timeout finishOnKey maxLength playBeep trim {_RECORDING}",
    "Dial": "action method hangupOnStar timeLimit",
    "Conference": "muted beep startConferenceOnEnter endConferenceOnExit maxParticipants waitUrl"
    " waitMethod trim record participantLabel statusCallback statusCallbackEvent"
    f" statusCallbackMethod region jitterBufferSize {_RECORDING}",
    "Message": "",
    "Body": "",
}
_CHILDREN = {"Gather": SPEECH, "Dial": "Conference", "Message": "Body"}
_NUMBERS = ("loop", "length", "numDigits", "timeout", "maxLength", "timeLimit", "maxParticipants")


def read(fetched: Fetched, allowed: str) -> list[Verb]:
    _, content_type, body = fetched
    if content_type.split(";")[0] not in ("text/xml", "application/xml", "text/html"):
        raise ApplicationError(12300, f"TwiML cannot be {content_type or 'without a type'}.")
    return parse(body, allowed)


def parse(document: bytes, allowed: str) -> list[Verb]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    try:
        root = etree.fromstring(document, parser)
    except etree.XMLSyntaxError as error:
        raise ApplicationError(12100, f"The TwiML is not XML: {error}") from error
    if root.tag != "Response":
        raise ApplicationError(12100, "TwiML must begin with <Response>.")
    _check(root, allowed)
    return list(root)


def words(verb: Verb) -> str:
    return " ".join(" ".join(verb.itertext()).split())


def flag(verb: Verb, name: str, default: bool = False) -> bool:
    return str(verb.get(name, default)).lower() == "true"


def _check(parent: Verb, allowed: str) -> None:
    for verb in parent:
        if verb.tag not in allowed.split():
            raise ApplicationError(12200, f"<{verb.tag}> cannot run in this <{parent.tag}>.")
        for name, value in verb.items():
            if name not in _ATTRIBUTES[verb.tag].split():
                raise ApplicationError(12200, f"<{verb.tag}> takes no {name} in the sandbox.")
            if name in _NUMBERS and not value.isdecimal():
                raise ApplicationError(12200, f"{name} must be a whole number, not {value!r}.")
        if verb.tag != "Say":
            _check(verb, _CHILDREN.get(verb.tag, ""))
        elif len(words(verb)) > MAX_SAY:
            raise ApplicationError(13520, f"<Say> holds more than {MAX_SAY} characters.")
        if verb.tag == "Dial" and (len(verb) != 1 or not 0 < len(words(verb)) <= 128):
            raise ApplicationError(12200, "<Dial> needs one <Conference>, named in 128 characters.")
