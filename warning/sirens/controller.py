"""The signed HTTP interface of docs/planners/sirens.md. Never call it inside a transaction."""

import hashlib
import hmac
import ipaddress
import json
import socket
import time
from typing import Any
from urllib.parse import urlsplit

import requests

from warning.sirens.models import SirenSystem

_TIMEOUT = 4
_MAX_AGE = 60
_MAX_ANSWER = 2**20


class NoAnswer(Exception):
    pass


def command(system: SirenSystem, **fields: Any) -> dict[str, str]:
    """Returns each site's word: "ok", or its alarm."""
    body, stamp = json.dumps(fields).encode(), str(int(time.time()))
    headers = {
        "X-Timestamp": stamp,
        "X-Signature": _signature(system, stamp, body),
        "Content-Type": "application/json",
    }
    try:
        _refuse_link_local(system.controller_url)
        with requests.post(
            system.controller_url,
            body,
            headers=headers,
            timeout=_TIMEOUT,
            allow_redirects=False,
            stream=True,
        ) as response:
            if response.status_code != 200:
                raise NoAnswer(f"The controller answered {response.status_code}.")
            return read_sites(_body(response))
    except OSError:
        raise NoAnswer("The controller cannot be reached.") from None
    except ValueError:
        raise NoAnswer("The controller's address cannot be used.") from None


def read_sites(body: bytes) -> dict[str, str]:
    try:
        return {_clean(number): _clean(word) for number, word in json.loads(body)["sites"].items()}
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise NoAnswer("The controller's answer cannot be read.") from None


def _clean(word: object) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in str(word)[:1000]).split())
    return "ok" if line.lower() == "ok" else line[:200]


def _signature(system: SirenSystem, stamp: str, body: bytes) -> str:
    return hmac.new(system.secret.encode(), f"{stamp}.".encode() + body, hashlib.sha256).hexdigest()


def is_signed(system: SirenSystem, stamp: str, body: bytes, signature: str) -> bool:
    """For what the controller sends of its own accord."""
    fresh = stamp.isdecimal() and len(stamp) < 12 and abs(time.time() - int(stamp)) <= _MAX_AGE
    given = signature.lower().encode()
    return fresh and hmac.compare_digest(_signature(system, stamp, body).encode(), given)


def _body(response: requests.Response) -> bytes:
    """It may come in chunks."""
    body, deadline = b"", time.monotonic() + _TIMEOUT
    for chunk in response.iter_content(2**16):
        body += chunk
        if len(body) > _MAX_ANSWER or time.monotonic() > deadline:
            raise NoAnswer("The controller's answer is too large or too slow.")
    return body


def _refuse_link_local(url: str) -> None:
    """A controller is usually on the inside network, but never at a cloud's metadata address."""
    for *_, address in socket.getaddrinfo(urlsplit(url).hostname, None):
        if ipaddress.ip_address(address[0]).is_link_local:
            raise NoAnswer("The controller's address is link-local.")
