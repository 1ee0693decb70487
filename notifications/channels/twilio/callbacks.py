"""Twilio's requests to us: their addresses, their signatures and what they say."""

import hmac
from base64 import b64encode
from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from urllib.parse import unquote_plus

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
    return any(
        RequestValidator(token).validate(url, request.POST, signature) for token in _tokens()
    )


def _tokens() -> list[str]:
    accounts = twilio_accounts().values()
    return [one[name] for one in accounts for name in ("token", "old_token") if one[name]]


def field(request: HttpRequest, name: str, most: int = 200) -> str:
    return value(request.POST, name, most)


def value(form: Mapping[str, Any], name: str, most: int = 200) -> str:
    return str(form.get(name, "")).replace("\0", "")[:most]


def signed_form(path: str, headers: Mapping[str, str], body: bytes) -> dict[str, str] | None:
    """The usual signature: of our URL as we gave it, then each name and value in order."""
    pairs = sorted(map(_pair, body.split(b"&")))
    signed = f"{settings.PUBLIC_URL}{path}{''.join(map(''.join, pairs))}".encode()
    given = headers.get("X-Twilio-Signature", "").encode(errors="replace")
    for token in _tokens():
        if hmac.compare_digest(b64encode(hmac.digest(token.encode(), signed, "sha1")), given):
            return dict(pairs)
    return None


# Most fields are the same in every receipt.
@lru_cache(maxsize=256)
def _pair(encoded: bytes) -> tuple[str, str]:
    name, _, value = encoded.decode(errors="replace").partition("=")
    return unquote_plus(name), unquote_plus(value)


def receipt_in(form: Mapping[str, Any], delivery_id: int) -> Report:
    kind, read = ("Call", call_outcome) if "CallStatus" in form else ("Message", message_outcome)
    outcome, error = read(value(form, f"{kind}Status"), value(form, "ErrorCode"))
    return Report(delivery_id, outcome, value(form, f"{kind}Sid"), error)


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
