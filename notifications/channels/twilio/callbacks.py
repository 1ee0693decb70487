"""Twilio's requests to us: their addresses, their signatures and what they say."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from twilio.request_validator import RequestValidator

from notifications.channels.reports import Outcome, Report
from notifications.channels.twilio.accounts import twilio_accounts

# Twilio retries only failed connections unless told otherwise.
RETRIES = "#rc=3&rp=ct,rt,5xx&rt=5000"


def hook_url(path: str) -> str:
    return f"{settings.PUBLIC_URL}/hooks/twilio/{path}{RETRIES}"


def is_signed(request: HttpRequest) -> bool:
    """The URL comes from PUBLIC_URL, since a proxy changes ours."""
    signature = request.headers.get("X-Twilio-Signature", "")
    query = request.META.get("QUERY_STRING")
    url = f"{settings.PUBLIC_URL}{request.path_info}{'?' + query if query else ''}"
    tokens = [a[name] for a in twilio_accounts().values() for name in ("token", "old_token")]
    return any(
        RequestValidator(token).validate(url, request.POST, signature)
        for token in filter(None, tokens)
    )


def field(request: HttpRequest, name: str, most: int = 200) -> str:
    return request.POST.get(name, "").replace("\0", "")[:most]


def read_receipt(request: HttpRequest, delivery_id: int) -> Report:
    kind, read = (
        ("Call", call_outcome) if "CallStatus" in request.POST else ("Message", message_outcome)
    )
    outcome, error = read(field(request, f"{kind}Status"), field(request, "ErrorCode"))
    return Report(delivery_id, outcome, field(request, f"{kind}Sid"), error)


def message_outcome(status: str, error_code: Any) -> tuple[str, str]:
    if status in ("delivered", "read"):
        return Outcome.DELIVERED, ""
    if status in ("failed", "undelivered", "canceled"):
        return Outcome.FAILED, str(error_code or "30008")[:30]
    # We never schedule a text: Twilio has put it off until its quiet hours end.
    if status == "scheduled":
        return Outcome.FAILED, "quiet-hours"
    return Outcome.ACCEPTED, ""


def call_outcome(status: str, error_code: str = "") -> tuple[str, str]:
    if status == "failed" and error_code:
        return Outcome.FAILED, error_code[:30]
    return {
        "completed": (Outcome.CALL_ENDED, ""),
        "canceled": (Outcome.CALL_ENDED, ""),
        "busy": (Outcome.FAILED, "busy"),
        "no-answer": (Outcome.FAILED, "no-answer"),
        "failed": (Outcome.FAILED, "call-failed"),
    }.get(status, (Outcome.ACCEPTED, ""))
