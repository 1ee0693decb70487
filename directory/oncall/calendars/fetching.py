"""Downloading a calendar, from an address that must not lead inside the operator's network."""

import asyncio
import socket
from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

import aiohttp
from django.conf import settings
from django.core.exceptions import ValidationError
from requests.utils import requote_uri
from yarl import URL

from directory.oncall.calendars.ics.components import MAX_BYTES, TOO_BIG

TIMEOUT_SECONDS = 15
MAX_REDIRECTS = 5
_NAT64 = ip_network("64:ff9b::/96")


def read_url(text: str) -> URL:
    try:
        # Signed addresses break if their escapes are tidied.
        url = URL(requote_uri(text.strip()), encoded=True)
        if url.scheme in ("webcal", "webcals"):
            url = url.with_scheme("https")
        if url.scheme in ("http", "https") and url.host and url.port:
            return url
    except ValueError:
        pass
    raise ValidationError("Give an address that begins https://, http:// or webcal://.")


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv6Address):
        if address in _NAT64:
            return is_public(IPv4Address(address.packed[-4:]))
        if inner := address.ipv4_mapped or address.sixtofour:
            return is_public(inner)
        if address.is_site_local:
            return False
    return address.is_global and not (address.is_multicast or address.is_reserved)


def may_reach(host: str, address: str) -> bool:
    for allowed in map(str.strip, settings.CALENDAR_ALLOWED_HOSTS):
        if allowed.lower() == host.lower():
            return True
        with suppress(ValueError):
            if ip_address(address) in ip_network(allowed, strict=False):
                return True
    return is_public(ip_address(address))


def download(address: str) -> bytes:
    """Messages name the host alone, since the rest of a calendar's address is its password."""
    url = read_url(address)
    try:
        return asyncio.run(asyncio.wait_for(_follow(url), TIMEOUT_SECONDS))
    except TimeoutError:
        problem = f"did not send the calendar within {TIMEOUT_SECONDS} seconds"
    except aiohttp.ClientConnectorDNSError:
        problem = "was not found"
    except aiohttp.ClientSSLError:
        problem = "has no certificate that can be trusted"
    except (aiohttp.ClientError, OSError, ValueError):
        problem = "could not be reached, or broke off"
    raise ValidationError(f"{url.host} {problem}.")


async def _follow(url: URL) -> bytes:
    for _ in range(MAX_REDIRECTS + 1):
        answer = await _get(url)
        if isinstance(answer, bytes):
            return answer
        url = read_url(str(answer))
    raise ValidationError(f"The address redirects more than {MAX_REDIRECTS} times.")


async def _get(url: URL) -> bytes | URL:
    """The body, or where a redirect points."""
    refused = []

    def open_socket(info: Any) -> socket.socket:
        # Judged as it is dialed, so a name cannot resolve one way for us and another for the dial.
        family, kind, protocol, _, target = info
        if not may_reach(url.host or "", target[0]):
            refused.append(target[0])
            raise PermissionError
        return socket.socket(family, kind, protocol)

    connector = aiohttp.TCPConnector(
        resolver=aiohttp.ThreadedResolver(), socket_factory=open_socket
    )
    headers = {"User-Agent": "WarningPoint", "Accept": "text/calendar, */*"}
    try:
        async with (
            aiohttp.ClientSession(connector=connector, headers=headers) as session,
            session.get(url, allow_redirects=False) as response,
        ):
            if response.status in (301, 302, 303, 307, 308) and "Location" in response.headers:
                return url.join(URL(requote_uri(response.headers["Location"]), encoded=True))
            return await _body(response)
    except aiohttp.ClientConnectorError:
        if not refused:
            raise
        raise ValidationError(
            f"{url.host} is an internal host. The operator can allow it in CALENDAR_ALLOWED_HOSTS."
        ) from None


async def _body(response: aiohttp.ClientResponse) -> bytes:
    if response.status != 200:
        hint = " Is the calendar still shared?" if response.status in (401, 403, 404, 410) else ""
        raise ValidationError(f"{response.url.host} answered {response.status}.{hint}")
    body = bytearray()
    async for chunk in response.content.iter_chunked(2**16):
        body += chunk
        if len(body) > MAX_BYTES:
            raise ValidationError(TOO_BIG)
    return bytes(body)
