"""Files for the API and the admin. Audio is always an attachment, so that no browser plays it."""

from collections.abc import Iterable

from django.http import HttpResponse

from directory.base.errors import Conflict
from warning.eas.delivery import lines
from warning.eas.formats import cap
from warning.eas.models import Message


def audio_download(message: Message) -> HttpResponse:
    response = _attachment(lines.download(message), "audio/wav", f"eas-{message.pk}.wav")
    if message.audio_missing:
        response["X-Audio-Missing"] = message.audio_missing
    return response


def cap_download(message: Message, original: bool = False) -> HttpResponse:
    """Once it is cancelled this is the Cancel, so that the alert is not posted by mistake."""
    if not message.cap:
        raise Conflict(f"{message} was not issued, so it has no CAP.")
    xml = message.cap if original else message.cap_cancel or message.cap
    return _attachment(xml, cap.CONTENT_TYPE, f"eas-{message.pk}.xml")


def log_download(rows: Iterable[str]) -> HttpResponse:
    # Without the mark, Excel garbles every accent.
    return _attachment("\ufeff" + "".join(rows), "text/csv; charset=utf-8", "station-log.csv")


def _attachment(content: str | bytes, content_type: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}"', "Cache-Control": "no-store"}
    return HttpResponse(content, content_type, headers=headers)
