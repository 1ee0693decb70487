"""Words as TwiML. The SDK builds it, so users' text stays text."""

import re
from functools import lru_cache
from typing import Any

from django.http import HttpResponse
from twilio.twiml.voice_response import VoiceResponse

from notifications.content.sentences import parts
from notifications.content.spoken import spoken

__all__ = ["VOICES", "VoiceResponse", "farewell", "hang_up_after", "say", "speakable", "twiml"]

# A voice and a language that do not match fail the call, so only known pairs are used.
VOICES = {
    "en": ("Polly.Joanna", "en-US"),
    "es": ("Polly.Lupe", "es-US"),
    "ar": ("Polly.Zeina", "arb"),
    "de": ("Polly.Vicki", "de-DE"),
    "fr": ("Polly.Chantal", "fr-CA"),
    "ja": ("Polly.Mizuki", "ja-JP"),
    "ko": ("Polly.Seoyeon", "ko-KR"),
    "pt": ("Polly.Camila", "pt-BR"),
    "ru": ("Polly.Tatyana", "ru-RU"),
    "zh": ("Polly.Zhiyu", "cmn-CN"),
}
TWIML = "text/xml; charset=utf-8"
_SAY_LIMIT, _SCRIPT_BYTES = 2900, 62_000
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def speakable(language: str) -> str:
    return language if language.split("-")[0] in VOICES else "en"


def say(verb: Any, text: str, language: str = "en") -> None:
    language = speakable(language).split("-")[0]
    voice, locale = VOICES[language]
    for part in _said(text, language):
        verb.say(part, voice=voice, language=locale)


# A call-out says the same words on thousands of calls.
@lru_cache(maxsize=128)
def _said(text: str, language: str) -> tuple[str, ...]:
    return tuple(parts(spoken(_NOT_XML.sub(" ", text), language), _SAY_LIMIT))


def farewell(text: str, language: str = "en") -> VoiceResponse:
    response = VoiceResponse()
    say(response, text, language)
    response.hangup()
    return response


def hang_up_after(readings: VoiceResponse) -> VoiceResponse:
    """With as many of the readings as fit, since a longer script would fail the whole call."""
    while len(readings.verbs) > 1 and _is_too_long(readings):
        readings.verbs.pop()
    readings.hangup()
    return readings


def _is_too_long(script: VoiceResponse) -> bool:
    """Writing it out is slow, so that is spared where even its worst case fits."""
    verbs = [one for verb in script.verbs for one in (verb, *verb.verbs)]
    most = sum(6 * len(f"{verb.value}{verb.attrs}") + 50 for verb in verbs)
    return most > _SCRIPT_BYTES and len(str(script).encode()) > _SCRIPT_BYTES


def twiml(response: Any = None) -> HttpResponse:
    return HttpResponse(str(response or VoiceResponse()), content_type=TWIML)
