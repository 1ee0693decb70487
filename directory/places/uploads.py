"""A file kept between its preview and the admin's go-ahead."""

import shutil
import time
from pathlib import Path
from typing import IO
from uuid import UUID, uuid4

from django.conf import settings
from django.core.exceptions import ValidationError

from directory.models import Agency

KEPT_SECONDS = 86_400


def _folder() -> Path:
    return Path(settings.MEDIA_ROOT) / "place-uploads"


def _path(agency: Agency, ticket: UUID) -> Path:
    return _folder() / f"{agency.pk}-{ticket}"


def keep(agency: Agency, file: IO[bytes]) -> UUID:
    ticket = uuid4()
    _folder().mkdir(parents=True, exist_ok=True)
    file.seek(0)
    with _path(agency, ticket).open("wb") as copy:
        shutil.copyfileobj(file, copy)
    return ticket


def reopen(agency: Agency, ticket: UUID) -> IO[bytes]:
    try:
        return _path(agency, ticket).open("rb")
    except FileNotFoundError:
        raise ValidationError("That upload is gone. Choose the file again.") from None


def discard(agency: Agency, ticket: UUID) -> None:
    _path(agency, ticket).unlink(missing_ok=True)


def discard_old_uploads() -> None:
    for path in _folder().glob("*"):
        if path.stat().st_mtime < time.time() - KEPT_SECONDS:
            path.unlink(missing_ok=True)
