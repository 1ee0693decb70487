"""Keeping audio. A recording is written once and never changed."""

import io
from typing import IO

from django.core.files import File
from django.db import transaction
from django.db.models import ManyToOneRel, QuerySet

from directory.base.errors import Conflict
from directory.models import Agency
from notifications.audio.models import Copy, Dictation
from notifications.audio.sound import MESSAGE, Limits, Sound, examine
from notifications.models import Recording

EXTENSIONS = {"audio/wav": "wav", "audio/mpeg": "mp3"}


def store_recording(
    agency: Agency,
    audio: bytes | IO[bytes],
    name: str = "",
    limits: Limits = MESSAGE,
    sendable: bool = True,
) -> Recording:
    """Raises ValidationError, keyed `file`, for whatever a call could not play."""
    file = io.BytesIO(audio) if isinstance(audio, bytes) else audio
    recording = Recording(agency=agency, name=name[:200], sendable=sendable)
    attach(recording, file, examine(file, limits))
    recording.save()
    return recording


def attach(recording: Recording, file: IO[bytes], sound: Sound) -> None:
    recording.content_type, recording.seconds = sound
    name = f"{recording.key}.{EXTENSIONS[sound.content_type]}"
    recording.file.save(name, File(file), save=False)


def messages() -> QuerySet[Recording]:
    """Those that a send may use."""
    return Recording.objects.filter(sendable=True)


def is_in_use(recording: Recording) -> bool:
    return any(
        link.related_model._base_manager.filter(**{link.field.name: recording}).exists()
        for link in Recording._meta.get_fields(include_hidden=True)
        if isinstance(link, ManyToOneRel) and link.related_model not in (Copy, Dictation)
    )


@transaction.atomic
def discard(recording: Recording) -> None:
    if is_in_use(recording):
        raise Conflict(f"{recording} has been used, so it stays on the record.")
    file = recording.file
    recording.delete()
    transaction.on_commit(lambda: file.delete(save=False))
