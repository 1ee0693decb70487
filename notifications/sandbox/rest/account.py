"""The account's own set-up, which `doctor` reads. Its fields are those of Twilio's SDK."""

from typing import Any

from notifications.sandbox.carrier.records import API_VERSION
from notifications.sandbox.rest.asked import Asked


def _account(asked: Asked) -> Any:
    usual = {"sid": asked.exchange.account_sid, "status": "active", "type": "Full"}
    return usual | asked.exchange.carrier.setup.get("account", {})


def _numbers(asked: Asked) -> Any:
    exchange = asked.exchange
    number = {"phone_number": exchange.number, "capabilities": {"sms": True, "voice": True}}
    for kind in ("sms", "voice"):
        number[f"{kind}_url"] = f"{exchange.public_url}/hooks/twilio/{kind}/"
        number[f"{kind}_method"] = "POST"
    return asked.page("incoming_phone_numbers", [number | exchange.carrier.setup.get("number", {})])


def _service(asked: Asked) -> Any:
    usual = {"use_inbound_webhook_on_number": True, "us_app_to_person_registered": True}
    return usual | asked.exchange.carrier.setup.get("service", {})


_ACCOUNT = f"/{API_VERSION}/Accounts/{{AccountSid}}"
SETUP = {
    ("GET", f"{_ACCOUNT}.json"): (_account, set[str]()),
    ("GET", f"{_ACCOUNT}/IncomingPhoneNumbers.json"): (_numbers, {"PhoneNumber", "PageSize"}),
    ("GET", "/v1/Services/{Sid}"): (_service, set[str]()),
}
