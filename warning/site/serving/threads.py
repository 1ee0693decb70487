"""Running a WSGI application on threads, behind aiohttp."""

import asyncio
import io
import sys
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context
from typing import Any, TypeVar
from urllib.parse import unquote_to_bytes

from aiohttp import HttpVersion11, web
from multidict import CIMultiDict

T = TypeVar("T")

# A body up to this size is read, or sent, without holding a thread.
_SMALL = 256 * 1024
# Seconds for which a client may send or take nothing, before it is dropped.
_PATIENCE = 60


class Threads:
    def __init__(self, application: Callable[..., Iterable[bytes]], count: int) -> None:
        self.application, self.pool = application, ThreadPoolExecutor(count, "web")

    async def serve(self, request: web.BaseRequest) -> web.StreamResponse:
        exchange = _Exchange(request)
        try:
            if (request.content_length or 0) > _SMALL:
                body: Any = io.BufferedReader(exchange, _SMALL)
            else:
                body = io.BytesIO(await exchange.small_body())
            return await exchange.loop.run_in_executor(
                self.pool, Context().run, exchange.run, self.application, _environ(request, body)
            )
        except (TimeoutError, ConnectionError):
            if request.transport:
                request.transport.abort()
            return web.Response(status=408)


class _Exchange(io.RawIOBase):
    """One request and its response. As a file, it is the request's body."""

    def __init__(self, request: web.BaseRequest) -> None:
        self.request, self.loop = request, asyncio.get_running_loop()
        self.invited = request.headers.get("Expect", "").lower() != "100-continue"
        self.head: dict[str, Any] = {}

    async def _invite(self) -> None:
        if not self.invited and self.request.transport:
            self.invited = True
            self.request.transport.write(b"HTTP/1.1 100 Continue\r\n\r\n")

    async def small_body(self) -> bytes:
        if not self.request.content_length:
            return b""
        await self._invite()
        async with asyncio.timeout(_PATIENCE):
            return await self.request.read()

    def _on_loop(self, work: Coroutine[Any, Any, T]) -> T:
        waiting = asyncio.wait_for(work, _PATIENCE)
        return asyncio.run_coroutine_threadsafe(waiting, self.loop).result()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._on_loop(self._invite())
        data = self._on_loop(self.request.content.read(len(buffer)))
        buffer[: len(data)] = data
        return len(data)

    def _start(self, status: str, headers: list[tuple[str, str]], _: Any = None) -> None:
        tidy = CIMultiDict((name, value.strip()) for name, value in headers)
        self.head = {"status": int(status[:3]), "reason": status[4:], "headers": tidy}

    def run(
        self, application: Callable[..., Iterable[bytes]], environ: dict[str, Any]
    ) -> web.StreamResponse:
        """All on one thread, since a long response may be reading from that thread's database."""
        chunks, held, stream = application(environ, self._start), bytearray(), None
        try:
            for chunk in chunks:
                held += chunk
                if len(held) > _SMALL:
                    if stream is None:
                        stream = web.StreamResponse(**self.head)
                        if self.request.version < HttpVersion11:
                            stream.force_close()  # With no chunks, nothing else marks the end.
                        self._on_loop(stream.prepare(self.request))
                    self._send(stream, held)
            if stream is not None:
                self._send(stream, held)
                return stream
            return web.Response(body=bytes(held) or None, **self.head)
        finally:
            getattr(chunks, "close", lambda: None)()

    def _send(self, stream: web.StreamResponse, held: bytearray) -> None:
        if self.request.method != "HEAD":
            for at in range(0, len(held), _SMALL):
                self._on_loop(stream.write(bytes(held[at : at + _SMALL])))
        held.clear()


def _environ(request: web.BaseRequest, body: Any) -> dict[str, Any]:
    target = request.raw_path if request.raw_path[0] == "/" else request.rel_url.raw_path_qs
    path, _, query = target.encode(errors="surrogateescape").partition(b"?")
    host, port = (request.get_extra_info("sockname") or ("localhost", 80))[:2]
    environ = {
        "REQUEST_METHOD": request.method,
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(path).decode("latin-1"),
        "QUERY_STRING": query.decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": "HTTP/{}.{}".format(*request.version),
        "REMOTE_ADDR": request.remote or "",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": "http",
        "wsgi.input": body,
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, value in request.raw_headers:
        # With an underscore it could pass for a header that only our proxy may set.
        if b"_" not in name:
            key = name.decode("latin-1").upper().replace("-", "_")
            key = key if key in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{key}"
            joint = "; " if key == "HTTP_COOKIE" else ","
            text = value.decode("latin-1")
            environ[key] = f"{environ[key]}{joint}{text}" if key in environ else text
    if environ.get("HTTP_X_FORWARDED_PROTO") == "https" and request.remote in ("127.0.0.1", "::1"):
        environ["wsgi.url_scheme"] = "https"
    return environ
