from django.core.exceptions import ValidationError
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from directory.base.errors import describe
from notifications.audio import dictation
from notifications.audio.calling_back import incoming, playback
from notifications.audio.models import Dictation
from notifications.channels.twilio.callbacks import field
from notifications.content.speech import twiml
from notifications.models import Recording
from notifications.webhooks.providers import signed_by


@require_safe
def audio(request: HttpRequest, key: str) -> FileResponse:
    """The key is the secret, since Twilio fetches this without credentials."""
    recording = get_object_or_404(Recording, key=key)
    headers = {
        "Cache-Control": "public, max-age=31536000, immutable",
        "ETag": f'"{recording.key}"',
        "X-Robots-Tag": "noindex",
    }
    return FileResponse(
        recording.file.open("rb"), content_type=recording.content_type, headers=headers
    )


def _caller(request: HttpRequest) -> incoming.Caller:
    return incoming.Caller(field(request, "From"), field(request, "To"), field(request, "CallSid"))


@signed_by("twilio")
def voice(request: HttpRequest, offers: bool = True) -> HttpResponse:
    return twiml(incoming.greet(_caller(request), offers))


@signed_by("twilio")
def voice_key(request: HttpRequest, pk: int) -> HttpResponse:
    return twiml(playback.pressed(field(request, "From"), pk, field(request, "Digits")))


@signed_by("twilio")
def dictate(request: HttpRequest, pk: int, step: str, waits: int = 0) -> HttpResponse:
    row, account = get_object_or_404(Dictation, pk=pk), field(request, "AccountSid")
    sid, digits = field(request, "RecordingSid", 64), field(request, "Digits")
    try:
        match step:
            case "record" if digits == "1":
                return twiml(dictation.record(row))
            case "recorded":
                return twiml(dictation.recorded(row, account, sid))
            case "ready":
                dictation.fetch(row, account, sid)
                return HttpResponse(status=204)
            case "review":
                return twiml(dictation.review(row, account, waits))
            case "choose":
                return twiml(dictation.choose(row, account, digits))
    except ValidationError as error:
        return HttpResponse(describe(error), "text/plain", 400)
    return twiml(dictation.invite(row))
