from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from notifications.audio import incoming
from notifications.hooks import field, from_twilio
from notifications.models import Recording
from notifications.speech import twiml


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


@from_twilio
def voice(request: HttpRequest, offers: bool = True) -> HttpResponse:
    return twiml(incoming.greet(_caller(request), offers))
