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
_MAX_ANSWER = 2**20


class NoAnswer(Exception):
    pass


def command(system: SirenSystem, **fields: Any) -> dict[str, str]:
    """Returns each site's word: "ok", or its alarm."""
    body, stamp = json.dumps(fields).encode(), str(int(time.time()))
    signature = hmac.new(system.secret.encode(), f"{stamp}.".encode() + body, hashlib.sha256)
    headers = {
        "X-Timestamp": stamp,
        "X-Signature": signature.hexdigest(),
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
            sites = json.loads(_body(response))["sites"]
        return {
            str(number): " ".join(str(word).replace("\0", "").split())[:200]
            for number, word in sites.items()
        }
    except (ValueError, KeyError, TypeError, AttributeError):
        raise NoAnswer("The controller's answer cannot be read.") from None
    except OSError:
        raise NoAnswer("The controller cannot be reached.") from None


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
