"""Real time: runs the timers on the event loop, and sends webhooks over HTTP to loopback."""

import asyncio
import ipaddress
import time
from collections.abc import Callable
from urllib.parse import urlsplit

import aiohttp
from yarl import URL

from notifications.sandbox.timers import Fetch, Fetched, Task, Timers
from notifications.sandbox.webhooks import NO_ANSWER, NO_CONNECTION

_RECEIPTS_AT_ONCE = 32


def is_loopback(url: str) -> bool:
    try:
        parts = urlsplit(url)
        host = parts.hostname or ""
        local = host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False
    return local and parts.scheme in ("http", "https") and "@" not in parts.netloc


class Wire:
    def __init__(self, timers: Callable[[], Timers | None]) -> None:
        """`timers` gives None while a test steps them itself."""
        self._timers = timers
        self._loop = asyncio.get_running_loop()
        self._session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0, keepalive_timeout=1),
            cookie_jar=aiohttp.DummyCookieJar(),
        )
        # A backlog of receipts must not hold up a reply or a call.
        self._receipts = asyncio.Semaphore(_RECEIPTS_AT_ONCE)
        self._requests: set[asyncio.Task[None]] = set()
        self._alarm: asyncio.TimerHandle | None = None
        self._nudged = self._closed = False

    def nudge(self) -> None:
        """Safe from any thread."""
        if not self._nudged and not self._closed and self._timers():
            self._nudged = True
            self._loop.call_soon_threadsafe(self._run)

    async def close(self) -> None:
        self._closed = True
        for request in self._requests:
            request.cancel()
        await asyncio.gather(*self._requests, return_exceptions=True)
        await self._session.close()

    def _run(self) -> None:
        self._nudged = False
        if self._alarm:
            self._alarm.cancel()
        if self._closed or not (timers := self._timers()):
            return
        try:
            while timers.is_due():
                if wanted := timers.step():
                    request = self._loop.create_task(self._deliver(timers, *wanted))
                    self._requests.add(request)
                    request.add_done_callback(self._requests.discard)
        finally:
            if (due := timers.next_due()) is not None:
                self._alarm = self._loop.call_later(due - time.time(), self._run)

    async def _deliver(self, timers: Timers, task: Task, fetch: Fetch) -> None:
        if fetch.receipt:
            async with self._receipts:
                timers.resume(task, await self._send(fetch))
        else:
            timers.resume(task, await self._send(fetch))

    async def _send(self, fetch: Fetch) -> Fetched:
        if not is_loopback(fetch.url):
            return NO_CONNECTION, "", b"the sandbox sends only to loopback"
        timeout = aiohttp.ClientTimeout(fetch.read_seconds, sock_connect=fetch.connect_seconds)
        try:
            async with self._session.request(
                fetch.method,
                # As it was signed, with no requoting.
                URL(fetch.url, encoded=True),
                data=fetch.form or None,
                headers=fetch.headers,
                timeout=timeout,
                allow_redirects=False,
            ) as response:
                return response.status, response.content_type, await response.read()
        except (aiohttp.ClientConnectorError, aiohttp.ConnectionTimeoutError, ValueError):
            return NO_CONNECTION, "", b"no connection"
        except (aiohttp.ClientError, TimeoutError):
            return NO_ANSWER, "", b"no answer"
