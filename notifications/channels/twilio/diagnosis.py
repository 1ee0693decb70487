"""Each Twilio account: its standing, its numbers, their webhooks, and what its rates allow."""

from collections.abc import Iterator
from typing import Any

import requests
from django.conf import settings
from twilio.base.exceptions import TwilioException
from twilio.request_validator import RequestValidator

from directory.models import Channel, Point
from notifications.channels.errors import explain
from notifications.channels.twilio.accounts import NEEDS, twilio_accounts
from notifications.channels.twilio.callbacks import RETRIES
from notifications.channels.twilio.client import blocking_client
from notifications.channels.twilio.errors import error_code
from notifications.channels.verdicts import FAIL, OK, WARN, Verdict, verdict

_NAMES = ("Twilio", "The backup account")
_SLOW_MINUTES = 30


def _hook(kind: str) -> str:
    return f"{settings.PUBLIC_URL}/hooks/twilio/{kind}/"


def accounts() -> Iterator[Verdict]:
    if not (found := twilio_accounts()):
        yield Verdict(FAIL, f"Nothing can be texted or called. Set {NEEDS}.")
        return
    for index, account in found.items():
        try:
            for level, words in _account(account):
                yield Verdict(level, f"{_NAMES[index]}: {words}")
        except TwilioException as error:
            yield Verdict(FAIL, f"{_NAMES[index]}: {explain(error_code(error))}.")
        except requests.RequestException as error:
            yield Verdict(FAIL, f"{_NAMES[index]} cannot be reached ({type(error).__name__}).")
    if len(found) == 1:
        yield Verdict(WARN, "There is no second account to take over. See TWILIO_BACKUP_….")
    yield from _rates(found[min(found)])


def _account(account: dict[str, Any]) -> Iterator[Verdict]:
    client = blocking_client(account)
    standing = client.api.accounts(account["sid"]).fetch()
    active = standing.status == "active"
    yield verdict(active, "the account is active.", f"the account is {standing.status}.")
    if standing.type == "Trial":
        yield Verdict(FAIL, "a trial account reaches verified numbers only. Upgrade it.")
    if account["api_url"]:
        yield Verdict(WARN, f"it is sent to {account['api_url']}, and not to Twilio itself.")
    service = None
    if account["service"]:
        service = client.messaging.v1.services(account["service"]).fetch()
    for number in dict.fromkeys(filter(None, [account["number"], account["page_number"]])):
        listed = client.incoming_phone_numbers.list(phone_number=number, limit=20)
        if ours := next((one for one in listed if one.phone_number == number), None):
            yield from _number(ours, service)
        else:
            yield Verdict(FAIL, f"{number} is not one of the account's numbers.")
    yield _signature(account)


def _number(number: Any, service: Any) -> Iterator[Verdict]:
    name = number.phone_number
    if lacking := [kind for kind in ("sms", "voice") if not (number.capabilities or {}).get(kind)]:
        yield Verdict(FAIL, f"{name} cannot do {' or '.join(lacking)}.")
    if service and not service.use_inbound_webhook_on_number:
        whose, url, method = (
            "the messaging service",
            service.inbound_request_url,
            service.inbound_method,
        )
    else:
        whose, method = name, number.sms_method
        url = "" if number.sms_application_sid else number.sms_url
    yield _webhook(whose, "sms", url, method, FAIL)
    diverted = number.voice_application_sid or number.trunk_sid
    yield _webhook(name, "voice", "" if diverted else number.voice_url, number.voice_method, WARN)
    if not name.startswith("+1"):
        return
    if name[2] == "8" and name[3] == name[4]:
        yield Verdict(OK, f"{name} is toll-free. Only a test page shows that it is verified.")
    else:
        yield verdict(
            service and service.us_app_to_person_registered,
            f"{name} sends through a registered 10DLC campaign.",
            f"{name} needs a registered 10DLC campaign, and its MESSAGING_SERVICE_SID set here.",
        )


def _webhook(whose: str, kind: str, url: str | None, method: str | None, level: str) -> Verdict:
    what = "replies" if kind == "sms" else "calls"
    return verdict(
        (url or "").partition("#")[0] == _hook(kind) and method == "POST",
        f"{what} to {whose} come to us.",
        f"{what} to {whose} go to {url or 'nowhere that we know'} by {method}. "
        f"Set its webhook to POST {_hook(kind)}{RETRIES}",
        level,
    )


def _signature(account: dict[str, Any]) -> Verdict:
    """A signed request with no message in it is answered 400, and any other 403."""
    signed = RequestValidator(account["token"]).compute_signature(_hook("sms"), {})
    try:
        status: object = requests.post(
            _hook("sms"),
            headers={"X-Twilio-Signature": signed},
            timeout=settings.PROVIDER_TIMEOUT,
            allow_redirects=False,
        ).status_code
    except requests.RequestException as error:
        status = type(error).__name__
    return verdict(
        status == 400,
        "a webhook signed with its token is accepted.",
        f"a webhook signed with its token is not accepted ({status}). The running server may "
        "have another token or PUBLIC_URL: restart it.",
    )


def _rates(account: dict[str, Any]) -> Iterator[Verdict]:
    """Twilio does not reveal an account's rates, so these are the settings' own."""
    for channel, verb, setting in (
        (Channel.SMS, "Texting", "sms"),
        (Channel.VOICE, "Calling", "calls"),
    ):
        rate = account[f"{setting}_per_second"]
        points = Point.objects.filter(channel=channel, contact__active=True)
        count = points.values("address").distinct().count()
        minutes = count / rate / 60
        yield Verdict(
            WARN if minutes > _SLOW_MINUTES else OK,
            f"{verb} all {count:,} numbers once would take {minutes:,.0f} minutes, "
            f"at TWILIO_{setting.upper()}_PER_SECOND={rate:g}.",
        )
