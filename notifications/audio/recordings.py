"""Keeping audio. A recording is written once and never changed."""

import io
from typing import IO

from django.core.files import File

from directory.models import Agency
from notifications.audio.sound import MESSAGE, Limits, Sound, examine
from notifications.models import Recording

EXTENSIONS = {"audio/wav": "wav", "audio/mpeg": "mp3"}


def store_recording(
    agency: Agency, audio: bytes | IO[bytes], name: str = "", limits: Limits = MESSAGE
) -> Recording:
    """Raises ValidationError, keyed `file`, for whatever a call could not play."""
    file = io.BytesIO(audio) if isinstance(audio, bytes) else audio
    recording = Recording(agency=agency, name=name[:200])
    attach(recording, file, examine(file, limits))
    recording.save()
    return recording


def attach(recording: Recording, file: IO[bytes], sound: Sound) -> None:
    recording.content_type, recording.seconds = sound
    name = f"{recording.key}.{EXTENSIONS[sound.content_type]}"
    recording.file.save(name, File(file), save=False)
