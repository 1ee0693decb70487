"""The transport under Twilio's async SDK.

The SDK's own builds a multipart writer and log records for every request, which costs as much
as everything else in a send.
"""

import base64
import logging
from functools import lru_cache
from typing import Any
from urllib.parse import quote_plus

import aiohttp
from twilio.http import AsyncHttpClient
from twilio.http.response import Response

_ESCAPES = [quote_plus(chr(code)) for code in range(128)]


# Most values of a call-out are the same in every request.
@lru_cache(maxsize=256)
def _quoted(value: str) -> str:
    return value.translate(_ESCAPES) if value.isascii() else quote_plus(value)


def _form(data: dict[str, Any]) -> bytes:
    return "&".join(
        [
            f"{name}={_quoted(str(value))}"
            for name, values in data.items()
            for value in (values if isinstance(values, list) else (values,))
        ]
    ).encode()


@lru_cache(maxsize=8)
def _login(user: str, password: str) -> str:
    return "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()


class LeanHttpClient(AsyncHttpClient):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(logging.getLogger("twilio"), is_async=True)
        self.session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0),
            cookie_jar=aiohttp.DummyCookieJar(),
            # Callers set the deadline.
            timeout=aiohttp.ClientTimeout(),
        )

    async def request(
        self,
        method: str,
        url: str,
        params: Any = None,
        data: Any = None,
        headers: Any = None,
        auth: Any = None,
        timeout: float | None = None,
        allow_redirects: bool = False,
    ) -> Response:
        async with self.session.request(
            method,
            url,
            params=params or None,
            data=_form(data) if data else None,
            headers=headers | {"Authorization": _login(*auth)},
            allow_redirects=False,
        ) as response:
            body = (await response.read()).decode(errors="replace")
        return Response(response.status, body, response.headers)
