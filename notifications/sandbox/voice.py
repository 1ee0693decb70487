"""Say, Play and Pause: what is heard, and how long it takes."""

import io
import time
import wave
from urllib.parse import urljoin

from notifications.sandbox.calls import Call, Sound
from notifications.sandbox.markup import Verb, words
from notifications.sandbox.network import Network
from notifications.sandbox.timers import Fetched, Script
from notifications.sandbox.webhooks import ApplicationError, fetch

CHARACTERS_PER_SECOND = 15
_AUDIO = {"mpeg", "mp3", "wav", "wave", "x-wav", "aiff", "x-aiff", "gsm", "x-gsm", "ulaw", "basic"}


def render(network: Network, verbs: list[Verb], base: str) -> Script[tuple[list[Sound], float]]:
    """The sounds of these verbs, timed from now, and their whole length."""
    sounds, length = [], 0.0
    for verb in verbs:
        if verb.tag == "Pause" or not words(verb):
            length += int(verb.get("length", 1 if verb.tag == "Pause" else 0))
            continue
        if verb.tag == "Play":
            url = urljoin(base, words(verb))
            sound = audio(url, (yield from fetch(network, url, {}, "GET")))
        else:
            text = words(verb)
            sound = Sound(text, 0, len(text) / CHARACTERS_PER_SECOND, verb.get("language", ""))
        loops = int(verb.get("loop", 1)) or 1000
        # An endless loop is written down once.
        for index in range(loops if loops <= 10 else 1):
            at = time.time() + length + index * sound.seconds
            sounds.append(Sound(sound.text, at, sound.seconds, sound.language, sound.audio))
        length += sound.seconds * loops
    return sounds, length


def audio(url: str, fetched: Fetched) -> Sound:
    _, content_type, body = fetched
    kind, _, form = content_type.split(";")[0].partition("/")
    if kind != "audio" or form not in _AUDIO:
        raise ApplicationError(12300, f"{url} is {content_type}, which Twilio does not play.")
    try:
        with wave.open(io.BytesIO(body)) as file:
            seconds = file.getnframes() / file.getframerate()
    except (wave.Error, EOFError, ZeroDivisionError):
        seconds = len(body) / 8000  # A guess: 64 kbit/s.
    return Sound(f"[audio {url}]", time.time(), seconds, audio=body)


def speak_for(call: Call, seconds: float) -> Script[None]:
    """Let time pass that no key interrupts."""
    until = time.time() + seconds
    call.doing, call.hurried = "speaking", False
    while not call.hurried and (yield max(0, until - time.time())):
        pass
    call.doing = ""
