"""Whether a file is audio that a call can play, judged by decoding it."""

from typing import IO, NamedTuple

import numpy as np
import soundfile
from django.core.exceptions import ValidationError

MEGABYTE = 1024 * 1024
_ADVICE = "Save it as WAV or MP3."
# Offset, first bytes, name.
_UNPLAYABLE = [
    (0, b"OggS", "Ogg"),
    (0, b"fLaC", "FLAC"),
    (4, b"ftyp", "M4A or MP4"),
    (0, b"\x1a\x45\xdf\xa3", "WebM"),
    (0, b"\x30\x26\xb2\x75", "WMA"),
    (0, b"#!AMR", "AMR"),
    (0, b"\xff\xf1", "AAC"),
    (0, b"\xff\xf9", "AAC"),
]
_TYPES = {"WAV": "audio/wav", "WAVEX": "audio/wav", "MP3": "audio/mpeg"}
_ENCODINGS = {"PCM_U8", "PCM_16", "PCM_24", "PCM_32", "ULAW", "ALAW", "MPEG_LAYER_III"}
# A tenth of a second that varies less than this (-50 dBFS) is line noise.
_QUIET = 0.003
_LEAST_SOUND = 0.25


class Limits(NamedTuple):
    size: int
    seconds: int
    may_be_silent: bool = False


MESSAGE = Limits(size=25 * MEGABYTE, seconds=300)
# The record of a whole call, which is kept as evidence and not played to anyone.
WHOLE_CALL = Limits(size=500 * MEGABYTE, seconds=4 * 3600 + 60, may_be_silent=True)


class Sound(NamedTuple):
    content_type: str
    seconds: float


def refusal(reason: str) -> ValidationError:
    return ValidationError({"file": reason})


def too_big(limits: Limits) -> ValidationError:
    return refusal(f"The file is over the limit of {limits.size // MEGABYTE} MB.")


def examine(file: IO[bytes], limits: Limits = MESSAGE) -> Sound:
    if file.seek(0, 2) > limits.size:
        raise too_big(limits)
    file.seek(0)
    if not (head := file.read(16)):
        raise refusal("The file is empty.")
    for offset, mark, name in _UNPLAYABLE:
        if head.startswith(mark, offset):
            raise refusal(f"This is {name} audio, which calls cannot play. {_ADVICE}")
    file.seek(0)
    try:
        # By `name` the library would trust a file's extension over its content.
        with _Stream(_Nameless(file)) as audio:
            return Sound(_content_type(audio), _listen(audio, limits))
    except soundfile.SoundFileError:
        raise refusal("This is not WAV or MP3 audio, or it is damaged.") from None
    finally:
        file.seek(0)


class _Stream(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """Or the library seeks after every read, which loses the bits that MP3 frames share."""
        return False


class _Nameless:
    def __init__(self, file: IO[bytes]) -> None:
        self.read, self.seek, self.tell = file.read, file.seek, file.tell


def _content_type(audio: soundfile.SoundFile) -> str:
    if audio.format not in _TYPES:
        raise refusal(f"This is {audio.format} audio, which we do not play. {_ADVICE}")
    if audio.subtype not in _ENCODINGS or audio.channels > 2 or audio.samplerate > 192_000:
        raise refusal(
            f"Calls cannot play this encoding ({audio.subtype_info}, {audio.channels} channels, "
            f"{audio.samplerate} Hz). Save it as 16-bit mono or stereo WAV, or as MP3."
        )
    return _TYPES[audio.format]


def _listen(audio: soundfile.SoundFile, limits: Limits) -> float:
    """Its length by what decodes, since a header may promise more than the file holds."""
    seconds = heard = 0.0
    while len(block := audio.read(max(audio.samplerate // 10, 800), "float32", always_2d=True)):
        length = len(block) / audio.samplerate
        seconds += length
        # A phone line is mono, where channels in opposite phase cancel out.
        heard += length if np.std(block.mean(axis=1)) > _QUIET else 0
        if seconds > limits.seconds + 1:
            raise refusal(f"It is longer than the limit of {limits.seconds // 60} minutes.")
    if not seconds:
        raise refusal("The file holds no audio.")
    if heard < _LEAST_SOUND and not limits.may_be_silent:
        raise refusal("It is silent, or nearly so. Check the microphone and record it again.")
    return round(seconds, 2)
