"""Twilio's SDK, with the timeouts and the error handling that it lacks."""

import asyncio
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Any

import aiohttp
import requests
from django.conf import settings
from twilio.base.exceptions import TwilioException
from twilio.http.http_client import TwilioHttpClient
from twilio.rest import Client

from notifications.channels.provider import ProviderError, SendJob
from notifications.channels.reports import Outcome, Report
from notifications.channels.twilio.errors import error_code
from notifications.channels.twilio.http import LeanHttpClient

_async_clients: dict[tuple[str, ...], Any] = {}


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


def account_error(account: dict[str, Any]) -> str:
    try:
        status = blocking_client(account).api.accounts(account["sid"]).fetch().status
    except TwilioException as error:
        return error_code(error)
    except requests.ConnectionError:
        return "unreachable"
    except (requests.RequestException, ValueError):
        return "no-response"
    return "" if status == "active" else "20403"


@contextmanager
def blocking_errors() -> Iterator[None]:
    """Whatever a blocking client raises, as a ProviderError that names only its kind."""
    try:
        yield
    except (TwilioException, requests.RequestException, ValueError) as error:
        raise ProviderError(type(error).__name__) from error


def async_client(account: dict[str, Any]) -> Any:
    """The event loop's client. It never retries, since a repeated POST sends twice."""
    key = (account["sid"], account["token"], account["api_url"])
    if key not in _async_clients:
        _async_clients[key] = _client(account, LeanHttpClient())
    return _async_clients[key]


async def close_clients() -> None:
    while _async_clients:
        await _async_clients.popitem()[1].http_client.session.close()


async def create(job: SendJob, request: Callable[[], Awaitable[Report]]) -> Report:
    try:
        async with asyncio.timeout(settings.PROVIDER_TIMEOUT):
            return await request()
    except TwilioException as error:
        return job.report(Outcome.FAILED, error=error_code(error))
    except aiohttp.ClientConnectorError:
        return job.report(Outcome.FAILED, error="unreachable")
    except (TimeoutError, aiohttp.ClientError, ValueError):
        return job.report(Outcome.FAILED, error="no-response")


async def ask(job: SendJob, request: Callable[[], Awaitable[Report]]) -> Report:
    try:
        async with asyncio.timeout(settings.PROVIDER_TIMEOUT):
            return await request()
    except (TwilioException, TimeoutError, aiohttp.ClientError, ValueError):
        return job.report(Outcome.NO_NEWS)
