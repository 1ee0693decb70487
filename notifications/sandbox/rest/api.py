"""The operations on messages, calls, conferences and recordings, and serving them."""

import asyncio
import base64
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any
from urllib.parse import unquote_plus

from aiohttp import web

from notifications.sandbox.carrier.call import create_call, update_call
from notifications.sandbox.carrier.exchange import Exchange
from notifications.sandbox.carrier.records import API_VERSION, Message, Refusal
from notifications.sandbox.carrier.wire import Form
from notifications.sandbox.rest.account import SETUP
from notifications.sandbox.rest.asked import Asked

PAGING = "PageSize Page PageToken"
_SILENCE_SECONDS = 60
_EARLY_SECONDS = 0.2


Handler = Callable[[Asked], Any]
# Method and path, to the handler and the parameters that it understands. Others are refused.
OPERATIONS: dict[tuple[str, str], tuple[Handler, set[str]]] = {}


def operation(method: str, path: str, parameters: str = "") -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        whole = f"/{API_VERSION}/Accounts/{{AccountSid}}/{path}"
        OPERATIONS[method, whole] = handler, set(parameters.split())
        return handler

    return register


@operation(
    "POST",
    "Messages.json",
    "To From MessagingServiceSid Body StatusCallback ValidityPeriod RiskCheck MessageIntent",
)
def _create_message(asked: Asked) -> Any:
    return asked.exchange.create_message(asked.form)


@operation("GET", "Messages.json", f"To From {PAGING}")
def _list_messages(asked: Asked) -> Any:
    exchange, to = asked.exchange, asked.form.get("To")
    rows = exchange.messages_to.get(to, []) if to else list(exchange.messages_by_sid.values())
    return asked.page("messages", reversed(rows), From="sender")


@operation("GET", "Messages/{Sid}.json")
def _fetch_message(asked: Asked) -> Any:
    return asked.show(asked.one(asked.exchange.messages_by_sid))


@operation(
    "POST",
    "Calls.json",
    "To From Url Twiml StatusCallback StatusCallbackEvent SendDigits Timeout"
    " MachineDetection MachineDetectionTimeout",
)
def _create_call(asked: Asked) -> Any:
    return create_call(asked.exchange, asked.form)


@operation("GET", "Calls.json", f"To From Status {PAGING}")
def _list_calls(asked: Asked) -> Any:
    rows = reversed(asked.exchange.calls_by_sid.values())
    return asked.page("calls", rows, To="to", From="sender", Status="status")


@operation("GET", "Calls/{Sid}.json")
def _fetch_call(asked: Asked) -> Any:
    return asked.show(asked.one(asked.exchange.calls_by_sid))


@operation("POST", "Calls/{Sid}.json", "Status Url Twiml")
def _update_call(asked: Asked) -> Any:
    update_call(asked.one(asked.exchange.calls_by_sid), asked.form)
    return _fetch_call(asked)


@operation("GET", "Conferences.json", f"FriendlyName Status {PAGING}")
def _list_conferences(asked: Asked) -> Any:
    rows = reversed(asked.exchange.rooms.values())
    asked.form.setdefault("Status", "in-progress")
    return asked.page("conferences", rows, FriendlyName="name", Status="status")


@operation("GET", "Conferences/{Sid}.json")
def _fetch_conference(asked: Asked) -> Any:
    return asked.show(asked.one(asked.exchange.rooms))


@operation("POST", "Conferences/{Sid}.json", "Status AnnounceUrl AnnounceMethod")
def _update_conference(asked: Asked) -> Any:
    room = asked.one({sid: r for sid, r in asked.exchange.rooms.items() if r.status != "completed"})
    if url := asked.form.get("AnnounceUrl"):
        room.announce(url, asked.form.get("AnnounceMethod", "POST"))
    if asked.form.get("Status") == "completed":
        room.end()
    return asked.show(room)


@operation("GET", "Conferences/{ConferenceSid}/Participants.json", PAGING)
def _list_participants(asked: Asked) -> Any:
    room = asked.one(asked.exchange.rooms, "ConferenceSid")
    return asked.page("participants", map(room.participant_json, room.members))


_PARTICIPANT = "Conferences/{ConferenceSid}/Participants/{CallSid}.json"


@operation("POST", _PARTICIPANT, "Muted AnnounceUrl AnnounceMethod")
def _update_participant(asked: Asked) -> Any:
    room, call = asked.participant()
    if "Muted" in asked.form and call.leg:
        call.leg.muted = asked.form["Muted"].lower() == "true"
        room.tell("mute", "participant-mute" if call.leg.muted else "participant-unmute", call)
    if url := asked.form.get("AnnounceUrl"):
        room.announce(url, asked.form.get("AnnounceMethod", "POST"), call)
    return room.participant_json(call)


@operation("DELETE", _PARTICIPANT)
def _remove_participant(asked: Asked) -> Any:
    room, call = asked.participant()
    room.remove(call)


@operation("GET", "Recordings.json", f"CallSid ConferenceSid {PAGING}")
def _list_recordings(asked: Asked) -> Any:
    rows = reversed(asked.exchange.recordings.values())
    return asked.page("recordings", rows, CallSid="call_sid", ConferenceSid="conference_sid")


@operation("GET", "Recordings/{Sid}.json")
def _fetch_recording(asked: Asked) -> Any:
    return asked.show(asked.one(asked.exchange.recordings))


@operation("DELETE", "Recordings/{Sid}.json")
def _delete_recording(asked: Asked) -> Any:
    del asked.exchange.recordings[asked.one(asked.exchange.recordings).sid]


@operation("GET", "Recordings/{Sid}.wav")
@operation("GET", "Recordings/{Sid:RE[0-9a-f]+}")
def _download_recording(asked: Asked) -> Any:
    return asked.one(asked.exchange.recordings).wav()


@lru_cache(maxsize=256)
def _pair(encoded: bytes) -> tuple[str, str]:
    name, _, value = encoded.decode().partition("=")
    return unquote_plus(name), unquote_plus(value)


def _pairs(body: bytes) -> Iterable[tuple[str, str]]:
    return map(_pair, filter(None, body.split(b"&")))


class Api:
    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange
        login = f"{exchange.account_sid}:{exchange.auth_token}".encode()
        self.authorization = f"Basic {base64.b64encode(login).decode()}"

    def routes(self) -> list[web.RouteDef]:
        served = {**OPERATIONS, **SETUP}
        return [web.route(*key, self._serve(*found)) for key, found in served.items()]

    def _serve(self, handler: Handler, known: set[str]) -> Any:
        async def serve(request: web.Request) -> web.Response:
            carrier = self.exchange.carrier
            carrier.requests += 1
            carrier.peak_requests = max(carrier.peak_requests, carrier.requests)
            try:
                asked = Asked(self.exchange, request, await self._read(request, known))
                if handler in (_create_message, _create_call):
                    return await self._create(handler, asked)
                with self.exchange.wire.lock:
                    result = handler(asked)
            except Refusal as refusal:
                return web.json_response(refusal.as_json(), status=refusal.status)
            finally:
                carrier.requests -= 1
            if isinstance(result, bytes):
                return web.Response(body=result, content_type="audio/x-wav")
            return web.json_response(result) if result else web.Response(status=204)

        return serve

    async def _read(self, request: web.Request, known: set[str]) -> Form:
        if status := self.exchange.carrier.down:
            raise Refusal(status, 20003 if status == 401 else 20_000 + status, "Down, as asked.")
        if request.headers.get("Authorization") != self.authorization:
            raise Refusal(401, 20003, "Authenticate.")
        form: Form = {}
        for name, value in [*request.query.items(), *_pairs(await request.read())]:
            form[name] = f"{form[name]} {value}" if name in form else value
        if unknown := set(form) - known:
            raise Refusal(400, 20001, f"The sandbox does not know {', '.join(sorted(unknown))}.")
        return form

    async def _create(self, handler: Handler, asked: Asked) -> web.Response:
        exchange, carrier = self.exchange, self.exchange.carrier
        early, fault, shown = carrier.receipts == "early", carrier.take_fault(), None
        made = None
        if not fault or fault.accepted:
            with exchange.wire.lock:
                shown = asked.show(made := handler(asked))
        try:
            if early:
                self._deliver(made)
            if wait := carrier.latency + (_EARLY_SECONDS if early else 0):
                await asyncio.sleep(wait)
        finally:
            if not early:
                self._deliver(made)
        if fault and fault.silent:
            await asyncio.sleep(_SILENCE_SECONDS)
        if fault:
            raise Refusal(fault.status, fault.code or 20_000 + fault.status, "A fault, as asked.")
        return web.json_response(shown, status=201)

    def _deliver(self, made: Any) -> None:
        if isinstance(made, Message):
            with self.exchange.wire.lock:
                self.exchange.deliver(made)
