"""Anymail's webhooks, which by themselves would accept anyone while no secret is set."""

from typing import Any

from anymail.exceptions import AnymailWebhookValidationFailure
from anymail.signals import EventType, RejectReason
from anymail.utils import get_request_basic_auth
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import get_resolver
from django.utils.crypto import constant_time_compare
from django.views.decorators.csrf import csrf_exempt

FAILURES = (EventType.BOUNCED, EventType.REJECTED, EventType.FAILED)
_ERRORS = {
    RejectReason.BOUNCED: "bounced",
    RejectReason.INVALID: "bounced",
    RejectReason.UNSUBSCRIBED: "opted-out",
}


def webhook_secrets() -> list[str]:
    given = settings.ANYMAIL.get("WEBHOOK_SECRET") or []
    return [secret for secret in ([given] if isinstance(given, str) else given) if secret]


@csrf_exempt
def webhook(request: HttpRequest, rest: str) -> HttpResponse:
    if not (secrets := webhook_secrets()):
        return HttpResponse("Set WEBHOOK_SECRET in ANYMAIL first.", "text/plain", 403)
    offered = get_request_basic_auth(request) or ""
    if not any(constant_time_compare(offered, secret) for secret in secrets):
        # Amazon sends its credentials only after this challenge.
        challenge = {"WWW-Authenticate": 'Basic realm="Email webhooks"'}
        return HttpResponse("This needs the webhook secret.", "text/plain", 401, headers=challenge)
    view = get_resolver("anymail.urls").resolve(f"/{rest}")
    try:
        response: HttpResponse = view.func(request, *view.args, **view.kwargs)
    except AnymailWebhookValidationFailure as error:
        return HttpResponse(str(error), "text/plain", 400)
    return response


def error_of(event: Any) -> str:
    """Our code for a tracking event that is one of FAILURES."""
    default = "bounced" if event.event_type == EventType.BOUNCED else "rejected"
    return _ERRORS.get(event.reject_reason, default)
