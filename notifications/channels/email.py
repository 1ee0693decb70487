"""Email by SMTP or through Anymail, one recipient to a message."""

import asyncio
import smtplib
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from email.utils import make_msgid, parseaddr
from typing import Any
from urllib.parse import unquote, urlsplit

import requests
from anymail import exceptions as anymail
from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from urllib3.exceptions import NewConnectionError

from notifications.channels.jobs import Job, News, Report
from notifications.links import link
from notifications.models import Kind
from notifications.wording import email_subject, labelled, phrase, text_in

CONNECTIONS = 8
SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
# Servers drop idle connections, and a send on a dropped one has an unknown outcome.
_REUSE_SECONDS = 2


def connect(url: str) -> Any:
    parts = urlsplit(url)
    if parts.scheme == "anymail":
        return get_connection(f"anymail.backends.{parts.netloc}.EmailBackend")
    return get_connection(
        "django.core.mail.backends.smtp.EmailBackend",
        host=parts.hostname,
        port=parts.port or SMTP_PORTS[parts.scheme],
        username=unquote(parts.username or ""),
        password=unquote(parts.password or ""),
        use_tls=parts.scheme == "smtp+tls",
        use_ssl=parts.scheme == "smtp+ssl",
        timeout=settings.PROVIDER_TIMEOUT,
    )


def compose(job: Job) -> EmailMessage:
    notification = job.notification
    text, language = text_in(notification, job.language)
    paragraphs = [labelled(notification, text, language), notification.details]
    domain = parseaddr(job.route.sender)[1].rpartition("@")[2]
    headers = {
        "Message-ID": make_msgid(domain=domain),
        "Auto-Submitted": "auto-generated",
        "X-Auto-Response-Suppress": "All",
        "X-Warning-Point": "1",
    }
    if notification.kind != Kind.DIRECT:
        invitation = "answer_link" if notification.kind == Kind.PAGE else "confirm_link"
        paragraphs.append(f"{phrase(invitation, language)}\n{link('answer', job.delivery_id)}")
    if notification.kind == Kind.CALLOUT:
        leave = link("unsubscribe", job.delivery_id)
        paragraphs.append(f"{phrase('unsubscribe_link', language)}\n{leave}")
        headers["List-Unsubscribe"] = f"<{leave}>"
        headers["List-Unsubscribe-Post"] = "List-Unsubscribe=One-Click"
    return EmailMessage(
        email_subject(notification, job.language),
        "\n\n".join(filter(None, [*paragraphs, notification.agency.name])),
        job.route.sender,
        [job.address],
        headers=headers,
    )


class Emails:
    def __init__(self) -> None:
        # Enough threads for both lanes, so a page never waits behind a call-out.
        self._threads = ThreadPoolExecutor(2 * CONNECTIONS, thread_name_prefix="email")
        self._local = threading.local()

    async def send(self, job: Job) -> Report:
        return await asyncio.get_running_loop().run_in_executor(self._threads, self._send, job)

    async def check(self, job: Job) -> Report:
        return job.report(News.NO_NEWS)

    def _send(self, job: Job) -> Report:
        url, message = settings.EMAIL_ROUTES[job.route.index], compose(job)
        tracked = url.startswith("anymail:") and bool(settings.ANYMAIL.get("WEBHOOK_SECRET"))
        if tracked:
            vars(message)["metadata"] = {"delivery": str(job.delivery_id)}
        try:
            message.connection = self._connection(url)
        except smtplib.SMTPAuthenticationError:
            return job.report(News.FAILED, error="email-account")
        except OSError:
            return job.report(News.FAILED, error="unreachable")
        try:
            message.send()
        except (OSError, anymail.AnymailError) as error:
            self._local.used = float("-inf")
            return job.report(News.FAILED, error=_code(error))
        self._local.used = time.monotonic()
        status = getattr(message, "anymail_status", None)
        # Anymail raises for "invalid" and "rejected" only.
        if status and status.status == {"failed"}:
            return job.report(News.FAILED, error="rejected")
        sent_id = str(status.message_id if status else message.extra_headers["Message-ID"])
        return job.report(News.ACCEPTED if tracked else News.HANDED_OVER, sent_id[:200])

    def _connection(self, url: str) -> Any:
        mine = self._local
        if getattr(mine, "url", None) != url or time.monotonic() - mine.used > _REUSE_SECONDS:
            with suppress(AttributeError, OSError):
                mine.connection.close()
            mine.url, mine.used, mine.connection = url, float("-inf"), connect(url)
            mine.connection.open()
        return mine.connection


def _code(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        status = next(iter(error.recipients.values()))[0]
        return "bounced" if status >= 500 else "deferred"
    if isinstance(error, smtplib.SMTPResponseException):
        if error.smtp_code < 500:
            return "deferred"
        return "email-account" if isinstance(error, smtplib.SMTPSenderRefused) else "rejected"
    if isinstance(error, anymail.AnymailRecipientsRefused | anymail.AnymailInvalidAddress):
        return "bounced"
    if status := getattr(error, "status_code", None) or 0:
        known = {429: "throttled", 401: "email-account", 403: "email-account"}
        return known.get(status, "server-error" if status >= 500 else "rejected")
    if _never_connected(error.__cause__):
        return "unreachable"
    return "no-response" if isinstance(error, OSError | anymail.AnymailAPIError) else "rejected"


def _never_connected(cause: BaseException | None) -> bool:
    if isinstance(cause, requests.ConnectTimeout):
        return True
    return isinstance(cause, requests.ConnectionError) and any(
        isinstance(getattr(detail, "reason", None), NewConnectionError) for detail in cause.args
    )
