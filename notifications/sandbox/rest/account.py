"""The account's own set-up, which `doctor` reads. Its fields are those of Twilio's SDK."""

from typing import Any

from notifications.sandbox.carrier.records import API_VERSION
from notifications.sandbox.rest.asked import Asked


def _changes(asked: Asked, part: str) -> dict[str, Any]:
    return asked.exchange.carrier.setup.get(part, {})


def _account(asked: Asked) -> Any:
    usual = {"sid": asked.exchange.account_sid, "status": "active", "type": "Full"}
    return usual | _changes(asked, "account")


def _senders(asked: Asked) -> dict[str, dict[str, Any]]:
    """Ours, and the further ones in the set-up's "senders", each with its own changes."""
    exchange, first = asked.exchange, _changes(asked, "number")
    usual: dict[str, Any] = {"capabilities": {"sms": True, "voice": True}}
    for kind in ("sms", "voice"):
        usual[f"{kind}_url"] = f"{exchange.public_url}/hooks/twilio/{kind}/"
        usual[f"{kind}_method"] = "POST"
    senders = {first.get("phone_number", exchange.number): first} | _changes(asked, "senders")
    return {name: usual | changes for name, changes in senders.items()}


def _numbers(asked: Asked) -> Any:
    rows = [
        row | {"phone_number": name, "sid": f"PN{name[1:]:0>32}"}
        for name, row in _senders(asked).items()
        if name.startswith("+") and asked.form.get("PhoneNumber", "") in name
    ]
    return asked.page("incoming_phone_numbers", rows)


def _short_codes(asked: Asked) -> Any:
    rows = [
        {"short_code": name, "sms_url": row["sms_url"], "sms_method": row["sms_method"]}
        for name, row in _senders(asked).items()
        if name.isdigit() and asked.form.get("ShortCode", "") in name
    ]
    return asked.page("short_codes", rows)


def _service(asked: Asked) -> Any:
    usual = {"use_inbound_webhook_on_number": True, "us_app_to_person_registered": True}
    return usual | {"sid": asked.request.match_info["Sid"]} | _changes(asked, "service")


def _campaigns(asked: Asked) -> Any:
    campaign = {"campaign_status": "VERIFIED"} | _changes(asked, "campaign")
    return _listed("compliance", [campaign] * _service(asked)["us_app_to_person_registered"])


def _verifications(asked: Asked) -> Any:
    """A sender's "verifications" are the statuses of those that were asked for."""
    number = asked.form.get("TollfreePhoneNumberSid", "").removeprefix("PN").lstrip("0")
    statuses = _senders(asked).get(f"+{number}", {}).get("verifications", ["TWILIO_APPROVED"])
    return _listed("verifications", [{"status": status} for status in statuses])


def _listed(key: str, rows: list[Any]) -> Any:
    return {key: rows, "meta": {"key": key, "next_page_url": None}}


_ACCOUNT = f"/{API_VERSION}/Accounts/{{AccountSid}}"
SETUP = {
    ("GET", f"{_ACCOUNT}.json"): (_account, set[str]()),
    ("GET", f"{_ACCOUNT}/IncomingPhoneNumbers.json"): (_numbers, {"PhoneNumber", "PageSize"}),
    ("GET", f"{_ACCOUNT}/SMS/ShortCodes.json"): (_short_codes, {"ShortCode", "PageSize"}),
    ("GET", "/v1/Services/{Sid}"): (_service, set[str]()),
    ("GET", "/v1/Services/{Sid}/Compliance/Usa2p"): (_campaigns, {"PageSize"}),
    ("GET", "/v1/Tollfree/Verifications"): (_verifications, {"TollfreePhoneNumberSid", "PageSize"}),
}
