"""The sandbox's servers, on a thread of their own and on loopback only."""

import asyncio
import email
import email.policy
import socket
import threading
import time
from collections.abc import Iterable
from email.message import EmailMessage
from typing import Any, Self

import aiohttp
import uvloop
from aiohttp import web
from aiosmtpd.smtp import SMTP

from notifications.sandbox.carrier.courier import Courier
from notifications.sandbox.carrier.exchange import Exchange
from notifications.sandbox.carrier.wire import Transport
from notifications.sandbox.control import Control
from notifications.sandbox.phone import Phone
from notifications.sandbox.rest.api import Api

HOST = "127.0.0.1"


class Sandbox(Exchange):
    """With a `transport` it is stepped: nothing moves until `pump`, and webhooks go through it."""

    def __init__(
        self,
        account_sid: str,
        auth_token: str,
        public_url: str,
        number: str = "+18005550100",
        port: int = 0,
        smtp_port: int = 0,
        transport: Transport | None = None,
        names: dict[str, str] | None = None,
        extra_routes: Iterable[web.AbstractRouteDef] = (),
    ) -> None:
        super().__init__(account_sid, auth_token, public_url, number, transport)
        self.port, self.smtp_port, self.names = port, smtp_port, names or {}
        self.extra_routes = list(extra_routes)
        self.pump, self.next_due = self.wire.pump, self.wire.next_due

    def phone(self, number: str) -> Phone:
        return Phone(self, number)

    def mailbox(self, address: str) -> list[EmailMessage]:
        return list(self.mailboxes.get(address, []))

    def start(self) -> None:
        loop = self.wire.loop = uvloop.new_event_loop()
        self._thread = threading.Thread(target=loop.run_forever, name="sandbox", daemon=True)
        self._thread.start()
        asyncio.run_coroutine_threadsafe(self._open(), loop).result()

    def stop(self) -> None:
        loop = self.wire.loop
        asyncio.run_coroutine_threadsafe(self._close(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        self._thread.join()
        loop.close()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    async def _open(self) -> None:
        app = web.Application()
        app.add_routes(
            [*Api(self).routes(), *Control(self, self.names).routes(), *self.extra_routes]
        )
        self._runner = web.AppRunner(
            app, access_log=None, handler_cancellation=True, shutdown_timeout=0.1
        )
        await self._runner.setup()
        listener = socket.create_server((HOST, self.port))
        await web.SockSite(self._runner, listener, backlog=2048).start()
        self.port = listener.getsockname()[1]
        self.url = f"http://{HOST}:{self.port}"
        self._smtp = await self.wire.loop.create_server(
            lambda: SMTP(Postbox(self), hostname="sandbox"), HOST, self.smtp_port
        )
        self.smtp_port = self._smtp.sockets[0].getsockname()[1]
        self.wire.courier = Courier()
        self.wire.session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=128, keepalive_timeout=1),
            timeout=aiohttp.ClientTimeout(sock_connect=5, sock_read=15),
        )

    async def _close(self) -> None:
        self.carrier.webhooks = False
        self._smtp.close()
        await self._runner.cleanup()
        others = asyncio.all_tasks() - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        self.wire.courier.close()
        await self.wire.session.close()


class Postbox:
    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange

    async def handle_RCPT(
        self, server: Any, session: Any, envelope: Any, address: str, _: Any
    ) -> str:
        if address in self.exchange.carrier.refused_emails:
            return "550 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:
        content = envelope.content.replace(b"\r\n", b"\n")
        message = email.message_from_bytes(content, policy=email.policy.default)
        message["X-At"] = str(time.time())
        self.exchange.emails.append(message)
        for address in envelope.rcpt_tos:
            self.exchange.mailboxes[address].append(message)
        return "250 OK"
