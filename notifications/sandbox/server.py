"""The sandbox itself: HTTP and SMTP on loopback, served from a thread of their own."""

import asyncio
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from contextlib import AsyncExitStack
from email.message import EmailMessage
from typing import Self

from aiohttp import web
from aiosmtpd.smtp import SMTP

from notifications.sandbox.behaviour import Carrier
from notifications.sandbox.calls import Call
from notifications.sandbox.conferences import Conference
from notifications.sandbox.mail import Email, Postbox
from notifications.sandbox.network import Account, Network
from notifications.sandbox.phones import Phone
from notifications.sandbox.rest.gateway import Gateway
from notifications.sandbox.texts import Message
from notifications.sandbox.timers import Fetched
from notifications.sandbox.wire import Wire

HOST = "127.0.0.1"
Transport = Callable[[str, str, dict[str, str], dict[str, str]], Fetched]


class Sandbox:
    """With a `transport`, nothing happens until `pump()`. Without one, it runs in real time."""

    def __init__(
        self,
        *,
        account_sid: str,
        auth_token: str,
        public_url: str,
        number: str = "+18595550100",
        port: int = 0,
        smtp_port: int = 0,
        transport: Transport | None = None,
        names: Mapping[str, str] | None = None,
        extra_routes: Iterable[web.AbstractRouteDef] = (),
    ) -> None:
        hooks = f"{public_url.rstrip('/')}/hooks/twilio"
        self.account = Account(account_sid, auth_token, number, f"{hooks}/sms/", f"{hooks}/voice/")
        self.port, self.smtp_port, self.transport = port, smtp_port, transport
        self.names = dict(names or {})
        self.carrier = Carrier()
        self._extra_routes = list(extra_routes)
        self._wire: Wire | None = None
        self._stop: Callable[[], object] | None = None
        self.reset()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.port}"

    @property
    def messages(self) -> list[Message]:
        """Every text that we sent, whether or not it reached the phone."""
        return self.network.sent

    @property
    def calls(self) -> list[Call]:
        """Every call that we made."""
        return self.network.dialled

    @property
    def emails(self) -> list[Email]:
        return self.network.emails

    @property
    def conferences(self) -> list[Conference]:
        return list(self.network.conferences.values())

    @property
    def errors(self) -> list[str]:
        """The latest failed webhooks and bad TwiML."""
        return list(self.network.errors)

    def phone(self, number: str) -> Phone:
        return Phone(self.network, number)

    def mailbox(self, address: str) -> list[EmailMessage]:
        return [email.message for email in self.network.mailboxes.get(address.lower(), [])]

    def reset(self) -> None:
        """Forget all traffic, timers and behaviours."""
        self.carrier.reset()
        self.network = Network(self.account, self.carrier)
        self.network.timers.on_change = self._nudge

    def pump(self) -> bool:
        """Do all that is due, on this thread. Says whether there was anything."""
        if self.transport is None:
            raise RuntimeError("Only a sandbox with a transport is pumped.")
        timers, worked = self.network.timers, False
        while timers.is_due():
            worked = True
            if wanted := timers.step():
                task, fetch = wanted
                fetched = self.transport(fetch.method, fetch.url, fetch.form, fetch.headers)
                timers.resume(task, fetched)
        return worked

    def next_due(self) -> float | None:
        return self.network.timers.next_due()

    def start(self) -> Self:
        ready: Future[None] = Future()
        self._thread = threading.Thread(
            target=lambda: asyncio.run(self._serve(ready)), name="sandbox", daemon=True
        )
        self._thread.start()
        ready.result()
        return self

    def stop(self) -> None:
        stop, self._stop = self._stop, None
        if stop:
            stop()
            self._thread.join()

    def _nudge(self) -> None:
        if self._wire:
            self._wire.nudge()

    async def _serve(self, ready: Future[None]) -> None:
        loop, stopping = asyncio.get_running_loop(), asyncio.Event()
        async with AsyncExitStack() as stack:
            try:
                await self._listen(stack)
            except Exception as error:
                ready.set_exception(error)
                return
            self._stop = lambda: loop.call_soon_threadsafe(stopping.set)
            ready.set_result(None)
            await stopping.wait()

    async def _listen(self, stack: AsyncExitStack) -> None:
        self._wire = Wire(lambda: None if self.transport else self.network.timers)
        stack.push_async_callback(self._wire.close)
        gateway = Gateway(lambda: self.network, lambda: self.transport is not None)
        app = web.Application()
        app.add_routes([*gateway.routes(), *self._extra_routes])
        runner = web.AppRunner(
            app, access_log=None, handler_cancellation=True, shutdown_timeout=0.1
        )
        await runner.setup()
        stack.push_async_callback(runner.cleanup)
        await web.TCPSite(runner, HOST, self.port, backlog=1024).start()
        self.port = runner.addresses[0][1]
        self.account.api_url = self.url
        postbox = Postbox(lambda: self.network)
        smtp = await asyncio.get_running_loop().create_server(
            lambda: SMTP(postbox, hostname="localhost", enable_SMTPUTF8=True), HOST, self.smtp_port
        )
        stack.callback(smtp.close)
        self.smtp_port = smtp.sockets[0].getsockname()[1]
        self._nudge()
