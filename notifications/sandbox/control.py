"""The phones page, and the JSON API by which it and other processes drive the sandbox."""

import time
from pathlib import Path
from typing import Any

from aiohttp import web

from notifications.sandbox.carrier.exchange import E164, Exchange
from notifications.sandbox.phone import Phone

PAGE = Path(__file__).parent / "page"
_SHOWN = 24


class Control:
    def __init__(self, exchange: Exchange, names: dict[str, str]) -> None:
        self.exchange, self.names = exchange, names

    def routes(self) -> list[web.AbstractRouteDef]:
        return [
            web.get("/", self.page),
            web.static("/page", PAGE),
            web.get("/control/phones", self.phones),
            web.get("/control/received", self.received),
            web.post("/control/{action}", self.act),
        ]

    async def page(self, request: web.Request) -> web.FileResponse:
        policy = {"Content-Security-Policy": "default-src 'self'; img-src data:"}
        return web.FileResponse(PAGE / "index.html", headers=policy)

    async def phones(self, request: web.Request) -> web.Response:
        """The phones and mailboxes that were busy last, or those that match `q`."""
        exchange, query = self.exchange, request.query.get("q", "").strip().casefold()
        with exchange.wire.lock:
            latest = dict.fromkeys(self.names, 0.0) if query else {}
            latest |= {query: 0.0} if E164.fullmatch(query) else {}
            latest |= {str(mail["To"]): float(mail["X-At"]) for mail in exchange.emails[-200:]}
            recent: list[Any] = [*exchange.messages[-500:], *exchange.calls[-500:]]
            for row in recent:
                latest[row.to] = max(latest.get(row.to, 0), row.at)
            found = [a for a in latest if query in f"{a} {self.names.get(a, '')}".casefold()]
            found.sort(key=lambda address: -latest[address])
            shown = [self._phone(address) for address in found[:_SHOWN]]
        return web.json_response({"phones": shown, "more": max(0, len(found) - _SHOWN)})

    def _phone(self, address: str) -> dict[str, Any]:
        exchange, phone = self.exchange, Phone(self.exchange, address)
        sent = [m for m in exchange.messages_to.get(exchange.number, []) if m.sender == address]
        items: list[dict[str, Any]] = [
            {"kind": "sent" if text.sender == address else "text", "text": text.body, "at": text.at}
            for text in [*phone.texts, *sent]
        ]
        items += [
            {
                "kind": "call",
                "text": call.heard,
                "at": call.at,
                "sid": call.sid,
                "status": call.status,
            }
            for call in phone.calls
        ]
        items += [
            {
                "kind": "email",
                "text": f"{mail['Subject']}\n\n{_words(mail)}",
                "at": float(mail["X-At"]),
            }
            for mail in exchange.mailboxes.get(address, [])
        ]
        return {
            "address": address,
            "name": self.names.get(address, ""),
            "calls": exchange.habit(address).calls,
            "items": sorted(items, key=lambda item: item["at"])[-20:],
        }

    async def received(self, request: web.Request) -> web.Response:
        """Everything that the product sent, or what came after the first `skip` texts."""
        exchange, skip = self.exchange, int(request.query.get("skip", 0))
        texts = [] if "counts" in request.query else exchange.messages[skip:]
        calls = [] if "counts" in request.query else exchange.calls
        return web.json_response(
            {
                "now": time.time(),
                "texts": len(exchange.messages),
                "webhooks_waiting": exchange.wire.under_way,
                "peak_requests": exchange.carrier.peak_requests,
                "messages": [
                    {"to": m.to, "from": m.sender, "body": m.body, "at": m.at, "sid": m.sid}
                    for m in texts
                ],
                "calls": [
                    {"to": c.to, "status": c.status, "at": c.at, "sid": c.sid}
                    | {"answered_at": c.answered_at, "script_at": c.script_at}
                    for c in calls
                ],
            }
        )

    async def act(self, request: web.Request) -> web.Response:
        # Other sites' pages cannot send this type without asking first.
        if request.content_type != "application/json":
            return web.json_response({"error": "Send application/json."}, status=415)
        try:
            given = await request.json()
            with self.exchange.wire.lock:
                self._act(request.match_info["action"], given)
        except (KeyError, TypeError, ValueError) as error:
            return web.json_response({"error": f"{type(error).__name__}: {error}"}, status=400)
        return web.json_response({"at": time.time()})

    def _act(self, action: str, given: dict[str, Any]) -> None:
        exchange = self.exchange
        if action == "reset":
            exchange.reset()
        elif action == "carrier":
            exchange.carrier.change(given)
        elif action in ("send", "dial", "behave"):
            getattr(Phone(exchange, given.pop("number")), action)(**given)
        elif action in ("answer", "press", "speak", "hang_up"):
            getattr(exchange.calls_by_sid[given.pop("sid")], action)(**given)
        else:
            raise ValueError(f"There is no action {action}.")


def _words(mail: Any) -> str:
    body = mail.get_body(("plain", "html"))
    return str(body.get_content()) if body else ""
