"""Anymail's webhooks, which by themselves would accept anyone while no secret is set."""

from typing import Any

from anymail.exceptions import AnymailWebhookValidationFailure
from anymail.signals import inbound as inbound_signal
from anymail.signals import tracking as tracking_signal
from anymail.utils import get_request_basic_auth
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import get_resolver
from django.utils.crypto import constant_time_compare
from django.views.decorators.csrf import csrf_exempt

from notifications.mail import inbound, tracking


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


def _mail_came(event: Any, **_: Any) -> None:
    if event.message is not None:
        inbound.take(event.message)


def _news_came(event: Any, esp_name: str, **_: Any) -> None:
    tracking.take(event, esp_name)


inbound_signal.connect(_mail_came)
tracking_signal.connect(_news_came)
