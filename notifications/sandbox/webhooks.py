"""Signed requests to the application, retried as the URL's fragment asks."""

import base64
import hmac
from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode, urlsplit

from notifications.sandbox.network import Network, new_sid
from notifications.sandbox.timers import Fetch, Fetched, Script

# In place of an HTTP status.
NO_CONNECTION, NO_ANSWER = 0, 1
_TOTAL_MS = 15_000


class ApplicationError(Exception):
    """The application could not be reached, or said something that Twilio would not run."""

    def __init__(self, code: int, problem: str) -> None:
        super().__init__(problem)
        self.code = code


def signature(token: str, url: str, form: Mapping[str, str]) -> str:
    signed = url + "".join(name + form[name] for name in sorted(form))
    return base64.b64encode(hmac.digest(token.encode(), signed.encode(), "sha1")).decode()


def fetch(
    network: Network, url: str, form: Mapping[str, str], method: str = "POST", receipt: bool = False
) -> Script[Fetched]:
    url, _, fragment = url.partition("#")
    options = dict(parse_qsl(fragment))
    retry_on = options.get("rp", "ct").split(",")
    fields = {"AccountSid": network.account.sid, **form} if form else {}
    if method == "GET" and fields:
        url, fields = f"{url}{'&' if urlsplit(url).query else '?'}{urlencode(fields)}", {}
    headers = {
        "X-Twilio-Signature": signature(network.account.token, url, fields),
        "I-Twilio-Idempotency-Token": new_sid(""),
    }
    connect, total = _option(options, "ct", 5000, 10_000), _option(options, "tt", _TOTAL_MS)
    read, failure = _option(options, "rt", _TOTAL_MS), "webhooks are switched off"
    for _ in range(1 + _option(options, "rc", 1, 5) if network.carrier.webhooks else 0):
        read = min(read, total)
        request = Fetch(method, url, fields, headers, connect / 1000, read / 1000, receipt)
        status, content_type, body = yield request
        if 200 <= status < 300:
            return status, content_type, body
        kind = {NO_CONNECTION: "ct", NO_ANSWER: "rt"}.get(status, f"{status // 100}xx")
        failure = f"HTTP {status}" if status >= 100 else body.decode()
        total -= read if kind == "rt" else 0
        if total <= 0 or not {kind, "all"} & set(retry_on):
            break
    raise ApplicationError(11200, f"{method} {url} failed: {failure}")


def notify(
    network: Network, url: str, *forms: Mapping[str, str], method: str = "POST", bulk: bool = False
) -> Script[None]:
    """Status callbacks, in order. Their answers are ignored."""
    for form in forms:
        try:
            yield from fetch(network, url, form, method, bulk)
        except ApplicationError as error:
            network.complain(error.code, str(error))


def _option(options: dict[str, str], name: str, default: int, most: int = _TOTAL_MS) -> int:
    value = options.get(name, "")
    return min(int(value), most) if value.isdecimal() else default
