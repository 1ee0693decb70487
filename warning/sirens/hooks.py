"""Where a controller reports its sites' alarms, without waiting for a poll."""

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from warning.sirens import controller, polling
from warning.sirens.models import SirenSystem

_FORM = 'Send JSON like {"sites": {"3": "low battery"}}.'


def _refusal(status: int, why: str) -> JsonResponse:
    return JsonResponse({"detail": why}, status=status)


@csrf_exempt
@require_POST
def report(request: HttpRequest, slug: str) -> JsonResponse:
    system = SirenSystem.objects.filter(agency__slug=slug).first()
    stamp, signature = (request.headers.get(name, "") for name in ("X-Timestamp", "X-Signature"))
    try:
        body = request.body
    except RequestDataTooBig:
        return _refusal(413, f"It is too large. {_FORM}")
    if not (system and controller.is_signed(system, stamp, body, signature)):
        return _refusal(403, "The signature is wrong, or X-Timestamp is over a minute off.")
    try:
        words = controller.read_sites(body)
    except controller.NoAnswer:
        return _refusal(400, _FORM)
    if unknown := polling.note_reports(system, words):
        return _refusal(400, f"There is no siren {unknown[0][:20]}. Any others were recorded.")
    return JsonResponse({"sites": len(words)}, status=202)
