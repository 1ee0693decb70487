"""Words as TwiML. The SDK builds it, so users' text stays text."""

import re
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
_SAY_LIMIT, _SCRIPT_BYTES = 2900, 62_000
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def speakable(language: str) -> str:
    return language if language.split("-")[0] in VOICES else "en"


def say(verb: Any, text: str, language: str = "en") -> None:
    language = speakable(language).split("-")[0]
    voice, locale = VOICES[language]
    for part in parts(spoken(_NOT_XML.sub(" ", text), language), _SAY_LIMIT):
        verb.say(part, voice=voice, language=locale)


def farewell(text: str, language: str = "en") -> VoiceResponse:
    response = VoiceResponse()
    say(response, text, language)
    response.hangup()
    return response


def hang_up_after(readings: VoiceResponse) -> VoiceResponse:
    """With as many of the readings as fit, since a longer script would fail the whole call."""
    while len(readings.verbs) > 1 and len(str(readings).encode()) > _SCRIPT_BYTES:
        readings.verbs.pop()
    readings.hangup()
    return readings


def twiml(response: Any = None) -> HttpResponse:
    return HttpResponse(str(response or VoiceResponse()), content_type="text/xml; charset=utf-8")
