"""Timers and outgoing webhooks, in real time or stepped by a test."""

import asyncio
import heapq
import ipaddress
import itertools
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import parse_qs, urlencode, urlsplit

import aiohttp
from twilio.request_validator import RequestValidator
from yarl import URL

from notifications.sandbox.carrier.courier import Courier

Form = dict[str, str]
Transport = Callable[[str, str, Form, dict[str, str]], tuple[int, str, bytes]]


class Answer(NamedTuple):
    status: int = 0  # Zero when nothing answered.
    content_type: str = ""
    body: bytes = b""


@dataclass
class Request:
    method: str
    url: str
    form: Form
    then: Callable[[Answer], None]
    retries: int
    retry_on: list[str]


_FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def _ignore(answer: Answer) -> None:
    """Nothing waits on the answer to a receipt."""


@lru_cache(maxsize=256)
def _encoded(pair: tuple[str, str]) -> bytes:
    return urlencode([pair]).encode()


@lru_cache(maxsize=16)
def _retrying(fragment: str) -> tuple[int, list[str]]:
    options = {name: values[0] for name, values in parse_qs(fragment).items()}
    return int(options.get("rc", 1)), options.get("rp", "ct").split(",")


def is_loopback(url: str) -> bool:
    return _is_loopback("/".join(url.split("/", 3)[:3]))


@lru_cache(maxsize=16)
def _is_loopback(origin: str) -> bool:
    host = urlsplit(origin).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Wire:
    """Every callback runs holding `lock`."""

    loop: asyncio.AbstractEventLoop
    session: aiohttp.ClientSession
    # For receipts, so that no call waits behind them.
    courier: Courier

    def __init__(self, token: str, transport: Transport | None, is_up: Callable[[], bool]) -> None:
        self.validator, self.transport, self.is_up = RequestValidator(token), transport, is_up
        self.lock = threading.RLock()
        self._timers: list[tuple[float, int, Callable[[], None]]] = []
        self._waiting: deque[Request] = deque()
        self._order = itertools.count()
        self._tasks: set[asyncio.Task[None]] = set()

    def clear(self) -> None:
        self._timers.clear()
        self._waiting.clear()

    def after(self, seconds: float, then: Callable[[], None]) -> None:
        if self.transport:
            heapq.heappush(self._timers, (time.time() + seconds, next(self._order), then))
            return

        def locked() -> None:
            with self.lock:
                then()

        self.loop.call_soon_threadsafe(self.loop.call_later, seconds, locked)

    def fetch(
        self,
        url: str,
        form: Form,
        then: Callable[[Answer], None] = _ignore,
        method: str = "POST",
    ) -> None:
        url, _, fragment = url.partition("#")
        if method == "GET" and form:
            url, form = f"{url}{'&' if '?' in url else '?'}{urlencode(form)}", {}
        self._start(Request(method, url, form, then, *_retrying(fragment)))

    def _start(self, request: Request) -> None:
        if not (self.is_up() and is_loopback(request.url)):
            self.after(0, lambda: request.then(Answer()))
        elif self.transport:
            self._waiting.append(request)
        else:
            self.loop.call_soon_threadsafe(self._spawn, request)

    def _spawn(self, request: Request) -> None:
        self._tasks.add(task := self.loop.create_task(self._send(request)))
        task.add_done_callback(self._tasks.discard)

    def _headers(self, request: Request) -> dict[str, str]:
        return {"X-Twilio-Signature": self.validator.compute_signature(request.url, request.form)}

    async def _send(self, request: Request) -> None:
        form = b"&".join(map(_encoded, request.form.items()))
        headers = self._headers(request) | (_FORM if form else {})
        if request.then is _ignore and form and request.url.startswith("http://"):
            self._finish(request, Answer(await self.courier.post(request.url, headers, form)))
            return
        try:
            async with self.session.request(
                request.method,
                URL(request.url, encoded=True),
                data=form or None,
                headers=headers,
                allow_redirects=False,
            ) as response:
                answer = Answer(response.status, response.content_type, await response.read())
        except (aiohttp.ClientError, TimeoutError):
            answer = Answer()
        self._finish(request, answer)

    def _finish(self, request: Request, answer: Answer) -> None:
        kind = f"{answer.status // 100}xx" if answer.status else "ct"
        with self.lock:
            if request.retries and kind != "2xx" and {kind, "all"} & set(request.retry_on):
                request.retries -= 1
                self._start(request)
            else:
                request.then(answer)

    @property
    def under_way(self) -> int:
        return len(self._tasks)

    def next_due(self) -> float | None:
        return self._timers[0][0] if self._timers else None

    def pump(self) -> bool:
        """When stepped: do everything that is due, on this thread. Says if there was anything."""
        assert self.transport
        for done in itertools.count():
            with self.lock:
                if not self._waiting:
                    if not self._timers or self._timers[0][0] > time.time():
                        return done > 0
                    heapq.heappop(self._timers)[2]()
                    continue
                request = self._waiting.popleft()
            # Without the lock, since the product may call our REST API before it answers.
            answer = self.transport(
                request.method, request.url, request.form, self._headers(request)
            )
            self._finish(request, Answer(*answer))
        return True
