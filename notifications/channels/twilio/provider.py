from collections.abc import Iterator, Mapping
from datetime import datetime
from importlib import import_module

from django.conf import settings
from django.http import HttpRequest

from directory.models import Channel
from notifications.channels.provider import (
    CallEvent,
    Form,
    InboundText,
    Limits,
    PhoneProvider,
    Route,
    SendJob,
    register,
)
from notifications.channels.reports import Report
from notifications.channels.twilio import accounts, callbacks, client, diagnosis, errors, inbound
from notifications.channels.twilio.sending import Calls, Texts
from notifications.channels.verdicts import Verdict

_SENDERS: dict[str, Texts | Calls] = {Channel.SMS: Texts(), Channel.VOICE: Calls()}


@register
class Twilio(PhoneProvider):
    name, title, channels = "twilio", "Texts and calls", (Channel.SMS, Channel.VOICE)
    needs = accounts.NEEDS
    rules = errors.RULES
    can_look_up, check_every = True, 15

    def routes(self, channel: str, lane: str) -> list[Route]:
        found = []
        for n, one in accounts.twilio_accounts().items():
            if channel == Channel.SMS:
                number = accounts.texting_number(one, lane)
                group = accounts.service_of(one, number)
                found.append(Route(channel, n, number, one["sms_per_second"], group))
            elif number := accounts.calling_number(one, lane):
                found.append(Route(channel, n, number, one["calls_per_second"]))
        return found

    def pool(self, channel: str) -> list[Route]:
        pool = accounts.twilio_accounts().get(0, {}).get("pool", [])
        return [Route(channel, 0, *sender) for sender in pool if channel == Channel.SMS]

    def limits(self) -> Limits:
        return Limits(settings.TWILIO_MAX_REQUESTS, settings.TWILIO_MAX_CALLS)

    async def send(self, job: SendJob) -> Report:
        return await _SENDERS[job.route.channel].send(job)

    async def check(self, job: SendJob) -> Report:
        return await _SENDERS[job.route.channel].check(job)

    def check_account(self, slot: int) -> str:
        return client.account_error(accounts.twilio_accounts()[slot])

    def diagnose(self) -> Iterator[Verdict]:
        return diagnosis.accounts()

    def warm_up(self) -> None:
        import_module("twilio.rest.api.v2010")

    async def close(self) -> None:
        await client.close_clients()

    def hook_url(self, path: str) -> str:
        return callbacks.hook_url(path)

    def is_signed(self, request: HttpRequest) -> bool:
        return callbacks.is_signed(request)

    def signed_form(self, path: str, headers: Mapping[str, str], body: bytes) -> Form | None:
        return callbacks.signed_form(path, headers, body)

    def read_receipt(self, request: HttpRequest, delivery_id: int) -> Report:
        return self.receipt_in(request.POST, delivery_id)

    def receipt_in(self, form: Form, delivery_id: int) -> Report:
        return callbacks.receipt_in(form, delivery_id)

    def read_text(self, request: HttpRequest) -> InboundText:
        return inbound.read_text(request)

    def read_call(self, request: HttpRequest) -> CallEvent:
        return self.call_in(request.POST)

    def call_in(self, form: Form) -> CallEvent:
        return CallEvent(*(callbacks.value(form, n) for n in ("CallSid", "AnsweredBy", "Digits")))

    def received_texts(self, route: Route, since: datetime) -> list[InboundText]:
        return inbound.received_texts(route, since)
