"""The phone and email providers, their limits and their prices."""

from typing import Any

from warning.site.settings.environment import env


def _twilio(prefix: str) -> dict[str, Any]:
    return {
        "sid": env.str(f"{prefix}_ACCOUNT_SID", ""),
        "token": env.str(f"{prefix}_AUTH_TOKEN", ""),
        "old_token": env.str(f"{prefix}_OLD_AUTH_TOKEN", ""),
        "number": env.str(f"{prefix}_FROM_NUMBER", ""),
        "page_number": env.str(f"{prefix}_PAGE_FROM_NUMBER", ""),
        "service": env.str(f"{prefix}_MESSAGING_SERVICE_SID", ""),
        "api_url": env.str(f"{prefix}_API_URL", "").rstrip("/"),
        "sms_per_second": env.float(f"{prefix}_SMS_PER_SECOND", 3),
        "calls_per_second": env.float(f"{prefix}_CALLS_PER_SECOND", 1),
    }


# In order of preference: the backup takes over while the first keeps failing.
TWILIO_ACCOUNTS = [_twilio("TWILIO"), _twilio("TWILIO_BACKUP")]
TWILIO_MAX_REQUESTS = env.int("TWILIO_MAX_REQUESTS", 100)
TWILIO_MAX_CALLS = env.int("TWILIO_MAX_CALLS", 200)
TWILIO_BUSINESS_PROFILE = env.bool("TWILIO_BUSINESS_PROFILE", False)
PROVIDER_TIMEOUT = env.float("PROVIDER_TIMEOUT", 8)

ANYMAIL: dict[str, Any] = env.json("ANYMAIL", {})
ANYMAIL.setdefault("REQUESTS_TIMEOUT", PROVIDER_TIMEOUT)
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", "")
EMAIL_PER_SECOND = env.float("EMAIL_PER_SECOND", 14)
# Each is smtp://, smtp+tls://, smtp+ssl:// or anymail://PROVIDER.
EMAIL_ROUTES = [env.str("EMAIL_URL", ""), env.str("EMAIL_BACKUP_URL", "")]
# A domain, or one address that takes +tags, whose mail the provider posts to us.
EMAIL_INBOUND = env.str("EMAIL_INBOUND", "")

PRICES = {
    "sms": env.float("PRICE_PER_SEGMENT", 0),
    "voice": env.float("PRICE_PER_CALL_MINUTE", 0),
    "email": env.float("PRICE_PER_EMAIL", 0),
}
