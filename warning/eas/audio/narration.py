"""The spoken part of a message: the opening sentence, the body and the closing sentence."""

import logging
import math
import shutil
import subprocess
from dataclasses import dataclass

import numpy as np
from django.core.exceptions import ValidationError

from notifications.content.spoken import spoken
from notifications.models import Recording
from warning.eas.audio.waves import RATE, Samples, decode, leveled, silence

logger = logging.getLogger(__name__)

SYNTHESIZER = "espeak-ng"
MAX_SECONDS = 120
WORDS_A_MINUTE = 160
_PAUSE = 0.4
_NO_VOICE = (
    "The voice is missing: no recording was given, and espeak-ng is not installed or failed. "
    "Calls to the stations speak the text."
)
_NO_SENTENCES = (
    "The opening and closing sentences are missing from the download, as espeak-ng is not "
    "installed or failed. Calls to the stations speak them."
)


@dataclass(frozen=True)
class Narration:
    samples: Samples | None = None
    seconds: float = 0
    missing: str = ""


def narrate(opening: str, text: str, closing: str, recording: Recording | None) -> Narration:
    """Raises ValidationError if the whole is too long for a decoder to hold."""
    field = "recording" if recording else "text"
    ends = [synthesize(sentence) for sentence in (opening, closing)]
    around = sum(map(_seconds, ends, (opening, closing))) + 2 * _PAUSE
    if recording:
        _refuse_overrun(field, around + recording.seconds)
    body = _recorded(recording) if recording else synthesize(text)
    seconds = around + _seconds(body, text)
    _refuse_overrun(field, seconds)
    if body is None:
        return Narration(None, seconds, _NO_VOICE)
    if ends[0] is None or ends[1] is None:
        return Narration(body, seconds, _NO_SENTENCES)
    pause = silence(_PAUSE)
    return Narration(np.concatenate([ends[0], pause, body, pause, ends[1]]), seconds)


def for_speech(text: str) -> str:
    """As a call would say it. The synthesizer takes [[...]] for phonemes."""
    return spoken(text).replace("[", "(").replace("]", ")")


def synthesizer() -> str | None:
    return shutil.which(SYNTHESIZER)


def synthesize(text: str) -> Samples | None:
    if not text:
        return silence(0)
    if not (program := synthesizer()):
        return None
    command = [program, "-v", "en-us", "-s", str(WORDS_A_MINUTE), "-b", "1", "--stdin", "--stdout"]
    try:
        made = subprocess.run(
            command, input=for_speech(text).encode(), capture_output=True, timeout=20, check=True
        )
        return leveled(decode(made.stdout))
    except (OSError, RuntimeError, subprocess.SubprocessError):
        # The warning still goes: the call speaks it.
        logger.exception("%s failed", SYNTHESIZER)
        return None


def _recorded(recording: Recording) -> Samples:
    try:
        with recording.file.open("rb") as file:
            return leveled(decode(file.read()))
    except (OSError, RuntimeError):
        raise ValidationError({"recording": "Its file cannot be read. Record it again."}) from None


def _seconds(samples: Samples | None, text: str) -> float:
    if samples is None:
        return len(spoken(text).split()) * 60 / WORDS_A_MINUTE
    return len(samples) / RATE


def _refuse_overrun(field: str, seconds: float) -> None:
    if seconds > MAX_SECONDS:
        over = math.ceil(seconds - MAX_SECONDS)
        raise ValidationError(
            {
                field: f"With the opening and closing sentences the audio runs {MAX_SECONDS + over}"
                f" seconds, which is {over} over the limit of two minutes. Shorten it."
            }
        )
