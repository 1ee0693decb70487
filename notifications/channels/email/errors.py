"""What a mail server's or an email service's refusal means.

Providers agree on neither statuses nor codes, but each names what it objects to. So a refusal
is judged by its words first, and by its status after that.
"""

import re
import smtplib
from collections.abc import Iterator
from typing import Any

import requests
from anymail import exceptions as anymail
from urllib3.exceptions import NewConnectionError

from notifications.channels.errors import Rule, account_fault

RULES = {
    "bounced": Rule("the address bounced", problem="bouncing", returned=True),
    "deferred": Rule("the mail server said to try later", tries=5, wait=15, next_point=True),
    "rejected": Rule("the mail server refused the message", operator=True, returned=True),
    "email-account": account_fault("the email provider refuses our account or sender"),
}

_TOO_FAST = re.compile(r"throttl|rate limit|too many requests")
# Waiting a few seconds does not mend these, though some come as HTTP 429.
_USED_UP = re.compile(r"\b(quota|credits?|daily)\b")
_SENDER = re.compile(
    r"\b(sender|unsigned|unauthenticated|authentication)\b|^(invalid )?from( email| address)?\b"
    r"|\brelay(ing)? (access )?(denied|not)\b"
)
_ACCOUNT = re.compile(
    r"\b(account|credentials?|api key|invalid key|payment|suspended|limit exceeded"
    r"|sending (domain|paused)|(not |un)(verified|authori[sz]ed))\b"
)
# One bad address must never take a route out of use.
_RECIPIENT = re.compile(r"suppress|inactive (recipient|address)|^\d 2 \d+\b|^\d 1 [0-6]\b")
# Postmark's numbers are surer than its words.
_POSTMARK_ACCOUNT = (10, 400, 401, 405, 412, 413)
# Refusals of the key, the bill, or the domain in the request's path.
_ACCOUNT_STATUSES = (401, 402, 403, 404)


def error_code(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return _smtp_code(*next(iter(error.recipients.values())), at_recipient=True)
    if isinstance(error, smtplib.SMTPResponseException):
        if isinstance(error, smtplib.SMTPSenderRefused) and error.smtp_code >= 500:
            return "email-account"
        return _smtp_code(error.smtp_code, error.smtp_error)
    if isinstance(error, anymail.AnymailInvalidAddress):
        return "email-account" if "from_email" in str(error) else "bounced"
    response = getattr(error, "response", None)
    if isinstance(error, anymail.AnymailRecipientsRefused):
        # Mandrill refuses each recipient when it is the sender that it objects to.
        return "email-account" if _blames(_read(response)[1], _SENDER) else "bounced"
    if response is not None:
        return refusal_code(response)
    if cause := _before_sending(error.__cause__):
        return cause
    return "no-response" if isinstance(error, OSError | anymail.AnymailAPIError) else "rejected"


def refusal_code(response: Any) -> str:
    """For a provider's answer: a response from requests, or a dict from Amazon's SDK."""
    status, body = _read(response)
    fields = body if isinstance(body, dict) else {}
    # Mandrill gives its refusals the status 500.
    if status >= 500 and fields.get("status") != "error":
        return "server-error"
    if _blames(body, _USED_UP) or fields.get("ErrorCode") in _POSTMARK_ACCOUNT:
        return "email-account"
    if status == 429 or _blames(body, _TOO_FAST):
        return "throttled"
    if status in _ACCOUNT_STATUSES or _blames(body, _SENDER, _ACCOUNT):
        return "email-account"
    return "server-error" if status >= 500 else "rejected"


def _smtp_code(status: int, reply: bytes | str, at_recipient: bool = False) -> str:
    said = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    if status < 500:
        return "throttled" if _blames(said, _TOO_FAST) else "deferred"
    # In answer to RCPT, an "account" or a "quota" is the recipient's.
    signs = [_SENDER] if at_recipient else [_SENDER, _ACCOUNT, _USED_UP]
    if status in (530, 535) or _blames(said, *signs):
        return "email-account"
    return "bounced" if at_recipient else "rejected"


def _read(response: Any) -> tuple[int, Any]:
    if response is None or isinstance(response, dict):
        answer = response or {}
        return answer.get("ResponseMetadata", {}).get("HTTPStatusCode", 400), answer.get("Error")
    try:
        return response.status_code, response.json()
    except ValueError:
        # A whole web page would hold every word by chance.
        return response.status_code, "" if "<" in response.text else response.text


def _blames(body: Any, *signs: re.Pattern[str]) -> bool:
    phrases = [phrase for phrase in _phrases(body) if not _RECIPIENT.search(phrase)]
    return any(sign.search(phrase) for sign in signs for phrase in phrases)


def _phrases(body: Any) -> Iterator[str]:
    """Each name and text in a body as lowercase words, without addresses and links."""
    if isinstance(body, str):
        text = " ".join(word for word in body[:1000].split() if not re.search("@|://", word))
        text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text)
        yield " ".join(re.findall(r"[a-z0-9]+", text.lower()))
    elif isinstance(body, dict | list):
        for part in [*body, *body.values()] if isinstance(body, dict) else body:
            yield from _phrases(part)


def _before_sending(cause: BaseException | None) -> str:
    """The code for a failure that proves that nothing left, if this is one."""
    # Amazon's SDK may not be installed, so its errors are known by name.
    kind = type(cause).__name__
    if "Credential" in kind:
        return "email-account"
    refused = isinstance(cause, requests.ConnectionError) and any(
        isinstance(getattr(detail, "reason", None), NewConnectionError) for detail in cause.args
    )
    never = refused or kind in ("ConnectTimeout", "ConnectTimeoutError", "EndpointConnectionError")
    return "unreachable" if never else ""
