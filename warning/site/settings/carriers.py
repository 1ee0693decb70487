"""The phone and email providers, their limits and their prices."""

import json
import re
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from warning.site.settings.environment import env, number, url, whole_number

# A new provider goes last: deliveries name their route by its place among a channel's providers.
PROVIDER_APPS = [
    "notifications.channels.twilio",
    "notifications.channels.email",
]

_SLOWEST = 0.01
_LARGEST_POOL = 20


def _sender(name: str, written: str = "") -> str:
    """A number with its country code, or a short code."""
    given = re.sub(r"[\s().-]", "", written or env.str(name, ""))
    if given and not re.fullmatch(r"\+\d{8,15}|\d{5,6}", given):
        raise ImproperlyConfigured(f"{name} must have its country code, as in +18005550100.")
    return given


def _pool(name: str, account: dict[str, Any]) -> list[tuple[str, float, str]]:
    """Each as NUMBER, NUMBER:RATE or NUMBER:RATE:SERVICE."""
    pool, taken = [], {account["number"], account["page_number"]}
    for entry in filter(None, map(str.strip, env.str(name, "").split(","))):
        parts = re.fullmatch(r"([^:]*\d[^:]*)(?::\s*(\d*\.?\d+)\s*(?::\s*(MG\w+))?)?", entry)
        if not parts or (rate := float(parts[2] or account["sms_per_second"])) < _SLOWEST:
            raise ImproperlyConfigured(
                f"{name} cannot use “{entry}”. Give a number, its rate and any messaging service,"
                " as in +18005550101:25:MG…, with commas between senders."
            )
        if (sender := _sender(name, parts[1])) in taken:
            raise ImproperlyConfigured(f"{name} names {sender}, which is already a sender.")
        taken.add(sender)
        pool.append((sender, rate, parts[3] or ""))
    if len(pool) > _LARGEST_POOL:
        raise ImproperlyConfigured(f"{name} can have at most {_LARGEST_POOL} senders.")
    return pool


def _twilio(prefix: str) -> dict[str, Any]:
    return {
        "sid": env.str(f"{prefix}_ACCOUNT_SID", ""),
        "token": env.str(f"{prefix}_AUTH_TOKEN", ""),
        "old_token": env.str(f"{prefix}_OLD_AUTH_TOKEN", ""),
        "number": _sender(f"{prefix}_FROM_NUMBER"),
        "page_number": _sender(f"{prefix}_PAGE_FROM_NUMBER"),
        "voice_number": _sender(f"{prefix}_VOICE_FROM_NUMBER"),
        "service": env.str(f"{prefix}_MESSAGING_SERVICE_SID", ""),
        "page_service": env.str(f"{prefix}_PAGE_MESSAGING_SERVICE_SID", ""),
        "api_url": url(f"{prefix}_API_URL").rstrip("/"),
        "sms_per_second": number(f"{prefix}_SMS_PER_SECOND", 3, _SLOWEST),
        "calls_per_second": number(f"{prefix}_CALLS_PER_SECOND", 1, _SLOWEST),
    }


# In order of preference: the backup takes over while the first keeps failing.
TWILIO_ACCOUNTS = [_twilio("TWILIO"), _twilio("TWILIO_BACKUP")]
TWILIO_ACCOUNTS[0]["pool"] = _pool("TWILIO_SENDER_POOL", TWILIO_ACCOUNTS[0])
TWILIO_MAX_REQUESTS = whole_number("TWILIO_MAX_REQUESTS", 100, 1)
TWILIO_MAX_CALLS = whole_number("TWILIO_MAX_CALLS", 200, 1)
TWILIO_BUSINESS_PROFILE = env.bool("TWILIO_BUSINESS_PROFILE", False)
PROVIDER_TIMEOUT = number("PROVIDER_TIMEOUT", 8, 0.1)

try:
    ANYMAIL: dict[str, Any] = {"REQUESTS_TIMEOUT": PROVIDER_TIMEOUT} | json.loads(
        env.str("ANYMAIL", "") or "{}"
    )
except (TypeError, ValueError):
    raise ImproperlyConfigured('ANYMAIL must be a JSON object: {"NAME": "value"}') from None
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "")
EMAIL_PER_SECOND = number("EMAIL_PER_SECOND", 14, _SLOWEST)
EMAIL_ROUTES = [
    url(name, schemes="smtp smtp+tls smtp+ssl anymail")
    for name in ("EMAIL_URL", "EMAIL_BACKUP_URL")
]
# A domain, or one address that takes +tags, whose mail the provider posts to us.
EMAIL_INBOUND = env.str("EMAIL_INBOUND", "")

PRICES = {
    "sms": number("PRICE_PER_SEGMENT", 0),
    "voice": number("PRICE_PER_CALL_MINUTE", 0),
    "email": number("PRICE_PER_EMAIL", 0),
}
