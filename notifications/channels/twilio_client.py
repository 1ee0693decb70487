"""Twilio's SDK, with the timeouts and the error handling that it lacks."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

import aiohttp
from django.conf import settings
from twilio.base.exceptions import TwilioException
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from notifications.channels.jobs import Job, News, Report
from notifications.channels.lean_http import LeanHttpClient

# Twilio retries only failed connections unless told otherwise.
RETRIES = "#rc=3&rp=ct,rt,5xx&rt=5000"

_async_clients: dict[tuple[str, ...], Any] = {}


def hook_url(path: str) -> str:
    return f"{settings.PUBLIC_URL}/hooks/twilio/{path}{RETRIES}"


def _client(account: dict[str, Any], http_client: Any) -> Any:
    client = Client(account["sid"], account["token"], http_client=http_client)
    if account["api_url"]:
        client.api.base_url = client.messaging.base_url = account["api_url"]
        # Otherwise TWILIO_EDGE or TWILIO_REGION would rewrite the chosen host.
        client.edge = client.region = None
    return client


def blocking_client(account: dict[str, Any]) -> Any:
    """A client for one thread."""
    return _client(account, TwilioHttpClient(timeout=settings.PROVIDER_TIMEOUT))


def async_client(account: dict[str, Any]) -> Any:
    """The courier loop's client. It never retries, since a repeated POST sends twice."""
    key = (account["sid"], account["token"], account["api_url"])
    if key not in _async_clients:
        _async_clients[key] = _client(account, LeanHttpClient())
    return _async_clients[key]


async def close_clients() -> None:
    while _async_clients:
        await _async_clients.popitem()[1].http_client.session.close()


async def create(job: Job, request: Callable[[], Awaitable[Report]]) -> Report:
    try:
        async with asyncio.timeout(settings.PROVIDER_TIMEOUT):
            return await request()
    except TwilioException as error:
        return job.report(News.FAILED, error=error_code(error))
    except aiohttp.ClientConnectorError:
        return job.report(News.FAILED, error="unreachable")
    except (TimeoutError, aiohttp.ClientError, ValueError):
        return job.report(News.FAILED, error="no-response")


async def ask(job: Job, request: Callable[[], Awaitable[Report]]) -> Report:
    try:
        async with asyncio.timeout(settings.PROVIDER_TIMEOUT):
            return await request()
    except (TwilioException, TimeoutError, aiohttp.ClientError, ValueError):
        return job.report(News.NO_NEWS)


def error_code(error: Exception) -> str:
    # A list that fails has no status of its own, but carries the response.
    response = next((part for part in error.args if hasattr(part, "status_code")), None)
    status: int = getattr(error, "status", 0) or getattr(response, "status_code", 500)
    code = getattr(error, "code", None)
    if status >= 500:
        return "server-error"
    return {429: "20429", 401: "20003"}.get(status) or str(code or status)
