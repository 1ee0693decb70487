"""Each Twilio account: its standing, its numbers, their webhooks, and what its rates allow."""

import re
from collections.abc import Iterator
from typing import Any

import requests
from django.conf import settings
from twilio.base.exceptions import TwilioException
from twilio.request_validator import RequestValidator

from directory.models import Channel, Point
from notifications.channels.errors import explain
from notifications.channels.provider import CALL_SECONDS, calls_for_callouts, calls_needed
from notifications.channels.twilio.accounts import (
    NEEDS,
    calling_number,
    service_of,
    texting_number,
    twilio_accounts,
)
from notifications.channels.twilio.callbacks import RETRIES
from notifications.channels.twilio.client import blocking_client
from notifications.channels.twilio.errors import error_code
from notifications.channels.verdicts import FAIL, OK, WARN, Verdict, verdict
from notifications.models import Lane

_NAMES = ("Twilio", "The backup account")
_SLOW_MINUTES = 30
# Seconds, with a message of some 200 characters.
_USUAL_CALL = CALL_SECONDS + 15
_TOLL_FREE = re.compile(r"\+18(\d)\1")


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
    texting = {texting_number(account, lane) for lane in Lane.values}
    texting |= {sender for sender, *_ in account.get("pool", [])}
    calling = {calling_number(account, lane) for lane in Lane.values} - {""}
    for name in sorted(texting | calling):
        yield from _sender(client, account, name, name in texting, name in calling)
    if not calling:
        why = "it has nothing that can call, as a short code only texts."
        yield Verdict(WARN, f"{why} Set its VOICE_FROM_NUMBER.")
    pooled = [sender for sender, *_ in account.get("pool", [])]
    stops = [_reach_of_a_stop(account, n) for n in (texting_number(account, Lane.BULK), *pooled)]
    yield from stops[:1] + [one for one in stops[1:] if one.level != OK]
    yield _signature(account)


def _sender(
    client: Any, account: dict[str, Any], name: str, texts: bool, calls: bool
) -> Iterator[Verdict]:
    if short := not name.startswith("+"):
        listed = client.short_codes.list(short_code=name, limit=20)
        ours = next((one for one in listed if one.short_code == name), None)
    else:
        listed = client.incoming_phone_numbers.list(phone_number=name, limit=20)
        ours = next((one for one in listed if one.phone_number == name), None)
    if ours is None:
        kind = "short codes" if short else "numbers"
        yield Verdict(FAIL, f"{name} is not one of the account's {kind}.")
        return
    able = {"sms": True} if short else ours.capabilities or {}
    uses = {"sms": texts, "voice": calls}
    if lacking := [kind for kind, used in uses.items() if used and not able.get(kind)]:
        yield Verdict(FAIL, f"{name} cannot do {' or '.join(lacking)}.")
    if texts:
        sid = service_of(account, name)
        service = client.messaging.v1.services(sid).fetch() if sid else None
        yield _replies(name, ours, service, FAIL)
        yield from _registration(client, name, ours, service)
    elif name == calling_number(account, Lane.PAGE):
        # A page's voicemail asks for a text to the number that called.
        yield _replies(name, ours, None, WARN)
    if able.get("voice"):
        diverted = ours.voice_application_sid or ours.trunk_sid
        yield _webhook(name, "voice", "" if diverted else ours.voice_url, ours.voice_method, WARN)


def _replies(name: str, sender: Any, service: Any, level: str) -> Verdict:
    if service and not service.use_inbound_webhook_on_number:
        url, method = service.inbound_request_url, service.inbound_method
        return _webhook("the messaging service", "sms", url, method, level)
    diverted = getattr(sender, "sms_application_sid", None)
    return _webhook(name, "sms", "" if diverted else sender.sms_url, sender.sms_method, level)


def _registration(client: Any, name: str, sender: Any, service: Any) -> Iterator[Verdict]:
    if not name.startswith("+"):
        yield verdict(
            service,
            f"{name} is a short code, and its messaging service answers keywords.",
            f"{name} is a short code outside a messaging service, so Twilio does not answer STOP "
            "and HELP. Put it in one, and set its MESSAGING_SERVICE_SID here.",
            WARN,
        )
    elif _TOLL_FREE.match(name):
        asked = client.messaging.v1.tollfree_verifications.list(
            tollfree_phone_number_sid=sender.sid, limit=20
        )
        statuses = [one.status for one in asked]
        yield verdict(
            "TWILIO_APPROVED" in statuses,
            f"{name} is toll-free, and verified.",
            f"{name} is toll-free, and its verification is {', '.join(statuses) or 'missing'}. "
            "It cannot text until that is TWILIO_APPROVED.",
        )
    elif name.startswith("+1"):
        campaigns = service.us_app_to_person.list(limit=20) if service else []
        statuses = [one.campaign_status for one in campaigns]
        yield verdict(
            "VERIFIED" in statuses,
            f"{name} sends through a registered 10DLC campaign.",
            f"{name} cannot text while its 10DLC campaign is {', '.join(statuses)}."
            if statuses
            else f"{name} needs a registered 10DLC campaign, and its MESSAGING_SERVICE_SID set.",
        )


def _reach_of_a_stop(account: dict[str, Any], callouts: str) -> Verdict:
    pages = texting_number(account, Lane.PAGE)
    if pages == callouts:
        why = "a STOP to a call-out also blocks that person's pages, as one number sends both."
        return Verdict(WARN, f"{why} Set its PAGE_FROM_NUMBER.")
    service = service_of(account, pages)
    return verdict(
        not service or service != service_of(account, callouts),
        f"a STOP to {callouts} does not block pages from {pages}.",
        f"{pages} and {callouts} share a messaging service, so a STOP to either blocks both. "
        "Give the page number a service of its own, and set its PAGE_MESSAGING_SERVICE_SID.",
        WARN,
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
    texts, calls = account["sms_per_second"], account["calls_per_second"]
    pooled = sum(rate for _, rate, _ in account.get("pool", []))
    why = f"TWILIO_SMS_PER_SECOND={texts:g}" + f" and {pooled:g} more from the pool" * bool(pooled)
    yield _time_for_all(Channel.SMS, "Texting", texts + pooled, why)
    why, most = f"TWILIO_CALLS_PER_SECOND={calls:g}", settings.TWILIO_MAX_CALLS
    if (held := calls_for_callouts(most) / _USUAL_CALL) < calls:
        yield Verdict(
            WARN,
            f"TWILIO_MAX_CALLS={most} holds call-outs to about {held:.1f} calls a second, if each "
            f"lasts {_USUAL_CALL} s. To use {why}, raise it to "
            f"{calls_needed(calls * _USUAL_CALL):,}, if your account allows that many at once.",
        )
        calls, why = held, f"the {held:.1f} a second that TWILIO_MAX_CALLS allows"
    yield _time_for_all(Channel.VOICE, "Calling", calls, why)


def _time_for_all(channel: str, verb: str, rate: float, why: str) -> Verdict:
    points = Point.objects.filter(channel=channel, contact__active=True)
    count = points.values("address").distinct().count()
    minutes = count / rate / 60
    return Verdict(
        WARN if minutes > _SLOW_MINUTES else OK,
        f"{verb} all {count:,} numbers once would take {minutes:,.0f} minutes, at {why}.",
    )
