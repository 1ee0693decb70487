"""The public's pages, which a whole county may ask for at once.

They have threads of their own, so that no dispatcher waits behind them, and each answer that is
fit for anyone is given again for a second.
"""

import asyncio
import time
from collections.abc import Callable, Iterable
from typing import Any

from aiohttp import web

from warning.site.serving.threads import Threads

PATHS = ("/alerts/", "/w/", "/map/", "/static/public/", "/static/notifications/")
_SECONDS, _MOST_KEPT = 1, 200
# Each address check or tile is worked out afresh. Past this many in line, one is turned away.
_MOST_WAITING = 200
_BUSY = (
    "Too many people are asking at once. Try again in a moment.\nIntente de nuevo en un momento."
)


class Crowd:
    def __init__(self, application: Callable[..., Iterable[bytes]]) -> None:
        self._shared, self._own = Threads(application, 2), Threads(application, 1)
        self._kept: dict[Any, tuple[float, asyncio.Future[web.Response | None]]] = {}
        self._waiting = 0

    async def serve(self, request: web.BaseRequest) -> web.StreamResponse:
        if request.path.startswith("/map/") or "address" in request.query:
            return await self._work_out(request)
        if request.method != "GET" or any(name.startswith("If-") for name in request.headers):
            return await self._shared.serve(request)
        key, now = _key(request), time.monotonic()
        until, answer = self._kept.get(key, (0, None))
        if answer and (now < until or not answer.done()):
            if kept := await asyncio.shield(answer):
                return web.Response(body=kept.body, headers=kept.headers)
            return await self._shared.serve(request)
        if len(self._kept) >= _MOST_KEPT:
            self._kept.clear()
        self._kept[key] = now + _SECONDS, (answer := asyncio.get_running_loop().create_future())
        try:
            response = await self._shared.serve(request)
            if isinstance(response, web.Response) and _is_for_anyone(response):
                answer.set_result(web.Response(body=response.body, headers=response.headers))
            return response
        finally:
            if not answer.done():
                answer.set_result(None)

    async def _work_out(self, request: web.BaseRequest) -> web.StreamResponse:
        if self._waiting >= _MOST_WAITING:
            return web.Response(status=503, text=_BUSY, headers={"Retry-After": "5"})
        self._waiting += 1
        try:
            return await self._own.serve(request)
        finally:
            self._waiting -= 1


def _key(request: web.BaseRequest) -> Any:
    """Only what the answer depends on, since shared links carry tracking marks of their own."""
    headers = request.headers
    return (
        request.raw_path.partition("?")[0],
        request.query.getall("lang", [""])[-1],
        request.cookies.get("lang"),
        headers.get("Accept-Language", "")[:2],
        "gzip" in headers.get("Accept-Encoding", ""),
        headers.get("Host"),
        headers.get("X-Forwarded-Proto"),
    )


def _is_for_anyone(response: web.Response) -> bool:
    return response.status == 200 and "public" in response.headers.get("Cache-Control", "")
