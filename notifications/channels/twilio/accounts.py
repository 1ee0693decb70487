"""The Twilio accounts that are set up: the first, and its backup."""

from typing import Any

from django.conf import settings

from notifications.channels.provider import Route
from notifications.models import Lane

Account = dict[str, Any]
NEEDS = "TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and TWILIO_FROM_NUMBER"


def twilio_accounts() -> dict[int, Account]:
    accounts = enumerate(settings.TWILIO_ACCOUNTS)
    return {n: one for n, one in accounts if one["sid"] and one["token"] and one["number"]}


def account_of(route: Route) -> Account:
    return settings.TWILIO_ACCOUNTS[route.slot]


def account_with(sid: str) -> Account | None:
    return next((one for one in twilio_accounts().values() if one["sid"] == sid), None)


def texting_number(account: Account, lane: str) -> str:
    return str((lane == Lane.PAGE and account["page_number"]) or account["number"])


def calling_number(account: Account, lane: str) -> str:
    """Empty if the account has only short codes, which cannot call."""
    own = account["page_number"] if lane == Lane.PAGE else ""
    choices = (own, account.get("voice_number", ""), account["number"], account["page_number"])
    return next((number for number in choices if number.startswith("+")), "")


def service_of(account: Account, number: str) -> str:
    """The messaging service that this number texts through, if any."""
    for pooled, _, service in account.get("pool", []):
        if pooled == number:
            return str(service)
    apart = number == account["page_number"] and account.get("page_service")
    return str(apart or account["service"])
