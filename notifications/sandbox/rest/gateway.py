"""HTTP for the operations: credentials, parameters, error bodies and injected faults."""

import asyncio
import base64
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from aiohttp import web

from notifications.sandbox.behaviour import Refusal
from notifications.sandbox.network import API_VERSION, Network
from notifications.sandbox.rest import calls, conferences, messages, recordings
from notifications.sandbox.rest.operations import Operation, Request, not_found
from notifications.sandbox.timers import Script

OPERATIONS = (
    *messages.OPERATIONS,
    *calls.OPERATIONS,
    *conferences.OPERATIONS,
    *recordings.OPERATIONS,
)
_EARLY_SECONDS = 30


class Gateway:
    def __init__(self, network: Callable[[], Network], stepped: Callable[[], bool]) -> None:
        self._network, self._stepped = network, stepped
        self._in_flight = 0
        account = network().account
        secret = base64.b64encode(f"{account.sid}:{account.token}".encode()).decode()
        self._authorization = f"Basic {secret}"

    def routes(self) -> list[web.RouteDef]:
        root = f"/{API_VERSION}/Accounts/{{AccountSid}}"
        return [
            *(web.route(o.method, f"{root}/{o.path}", self._handler(o)) for o in OPERATIONS),
            web.route("*", f"{root}/{{rest:.*}}", self._handler(None)),
        ]

    def _handler(self, operation: Operation | None) -> Any:
        return partial(self._serve, operation)

    async def _serve(self, operation: Operation | None, http: web.Request) -> web.Response:
        network = self._network()
        carrier = network.carrier
        self._in_flight += 1
        carrier.peak_requests = max(carrier.peak_requests, self._in_flight)
        try:
            try:
                response = await self._answer(network, operation, http)
            except Refusal as refusal:
                response = _error(refusal)
            response.headers["Twilio-Concurrent-Requests"] = str(self._in_flight)
            if carrier.latency:
                await asyncio.sleep(carrier.latency)
            return response
        finally:
            self._in_flight -= 1

    async def _answer(
        self, network: Network, operation: Operation | None, http: web.Request
    ) -> web.Response:
        ours = http.match_info["AccountSid"] == network.account.sid
        if not ours or http.headers.get("Authorization") != self._authorization:
            raise Refusal(20003, "Authenticate", 401)
        if operation is None:
            raise not_found(http.path)
        request = Request(network, http.path, http.match_info, await _params(operation, http))
        with network.timers.lock:
            fault = network.carrier.next_fault() if operation.creates else None
            result = operation.handler(request) if not fault or fault.accepted else None
        if request.receipts:
            await self._send_receipts(network, request.receipts)
        if fault and fault.silent:
            await asyncio.Event().wait()  # Until the client gives up.
        if fault:
            raise fault.refusal()
        if result is None:
            return web.Response(status=204)
        if isinstance(result, bytes):
            return web.Response(body=result, content_type="audio/x-wav")
        return web.json_response(result, status=201 if operation.creates else 200)

    async def _send_receipts(self, network: Network, receipts: Script[None]) -> None:
        if network.carrier.receipts != "early" or self._stepped():
            network.timers.start(receipts)
            return
        sent = asyncio.Event()

        def send() -> Script[None]:
            yield from receipts
            sent.set()

        network.timers.start(send())
        await asyncio.wait_for(sent.wait(), _EARLY_SECONDS)


async def _params(operation: Operation, http: web.Request) -> dict[str, Any]:
    pairs = list(http.query.items())
    if http.method == "POST":
        pairs += parse_qsl((await http.read()).decode(errors="replace"), keep_blank_values=True)
    params: dict[str, Any] = dict(pairs)
    if unknown := params.keys() - operation.params:
        raise Refusal(20001, f"The sandbox takes no {', '.join(sorted(unknown))} here.")
    if "StatusCallbackEvent" in params:
        params["StatusCallbackEvent"] = [v for name, v in pairs if name == "StatusCallbackEvent"]
    return params


def _error(refusal: Refusal) -> web.Response:
    body = {"code": refusal.code, "message": str(refusal), "status": refusal.status}
    body["more_info"] = f"https://www.twilio.com/docs/errors/{refusal.code}"
    return web.json_response(body, status=refusal.status)
