"""The Twilio accounts that are set up: the first, and its backup."""

from typing import Any

from django.conf import settings

from notifications.channels.provider import Route

Account = dict[str, Any]
NEEDS = "TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and TWILIO_FROM_NUMBER"


def twilio_accounts() -> dict[int, Account]:
    accounts = enumerate(settings.TWILIO_ACCOUNTS)
    return {n: one for n, one in accounts if one["sid"] and one["token"] and one["number"]}


def account_of(route: Route) -> Account:
    return settings.TWILIO_ACCOUNTS[route.slot]


def account_with(sid: str) -> Account | None:
    return next((one for one in twilio_accounts().values() if one["sid"] == sid), None)
