"""Email by SMTP or through Anymail, one recipient to a message."""

import asyncio
import logging
import smtplib
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any
from urllib.parse import unquote, urlsplit

from anymail import exceptions as anymail
from django.conf import settings
from django.core.mail import EmailMessage, get_connection

from notifications.channels.email.errors import error_code, refusal_code
from notifications.channels.email.message import compose
from notifications.channels.provider import SendJob
from notifications.channels.reports import Outcome, Report

logger = logging.getLogger(__name__)

CONNECTIONS = 8
SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
# Servers drop idle connections, and a send on a dropped one has an unknown outcome.
_REUSE_SECONDS = 2


def connect(url: str) -> Any:
    parts = urlsplit(url)
    if parts.scheme == "anymail":
        options: Any = {"client_params": _ses_client()} if parts.netloc == "amazon_ses" else {}
        return get_connection(f"anymail.backends.{parts.netloc}.EmailBackend", **options)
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


def _ses_client() -> dict[str, Any]:
    """Amazon's SDK ignores Anymail's timeout, and its own retries could send twice."""
    given = settings.ANYMAIL.get("AMAZON_SES_CLIENT_PARAMS", {})
    config = dict.fromkeys(("connect_timeout", "read_timeout"), settings.PROVIDER_TIMEOUT)
    once = {"retries": {"total_max_attempts": 1}}
    return {**given, "config": config | once | given.get("config", {})}


def _hand_over(message: EmailMessage) -> None:
    try:
        message.send()
    except anymail.AnymailUnsupportedFeature:
        # Nothing has left. Without metadata, receipts are matched by the provider's id.
        if vars(message).pop("metadata", None) is None:
            raise
        message.send()


class Emails:
    def __init__(self) -> None:
        # Enough threads for both lanes, so a page never waits behind a call-out.
        self._threads = ThreadPoolExecutor(2 * CONNECTIONS, thread_name_prefix="email")
        self._local = threading.local()

    async def send(self, job: SendJob) -> Report:
        return await asyncio.get_running_loop().run_in_executor(self._threads, self._send, job)

    def _send(self, job: SendJob) -> Report:
        url, message = settings.EMAIL_ROUTES[job.route.slot], compose(job)
        tracked = url.startswith("anymail:") and bool(settings.ANYMAIL.get("WEBHOOK_SECRET"))
        if tracked:
            vars(message)["metadata"] = {"delivery": str(job.delivery_id)}
        try:
            message.connection = self._connection(url)
        except smtplib.SMTPAuthenticationError:
            return job.report(Outcome.FAILED, error="email-account")
        except OSError:
            return job.report(Outcome.FAILED, error="unreachable")
        except Exception:
            # A missing key, package or region: each backend has its own way to say so.
            logger.exception("Email route %s is not set up properly", job.route.slot)
            return job.report(Outcome.FAILED, error="email-account")
        try:
            _hand_over(message)
        except (OSError, anymail.AnymailError) as error:
            self._local.used = float("-inf")
            return job.report(Outcome.FAILED, error=error_code(error))
        self._local.used = time.monotonic()
        status = getattr(message, "anymail_status", None)
        # Anymail raises for "invalid" and "rejected" only.
        if status and status.status == {"failed"}:
            return job.report(Outcome.FAILED, error=refusal_code(status.esp_response))
        sent_id = str(status.message_id if status else message.extra_headers["Message-ID"])
        return job.report(Outcome.ACCEPTED if tracked else Outcome.HANDED_OVER, sent_id[:200])

    def _connection(self, url: str) -> Any:
        mine = self._local
        if getattr(mine, "url", None) != url or time.monotonic() - mine.used > _REUSE_SECONDS:
            with suppress(AttributeError, OSError):
                mine.connection.close()
            mine.url, mine.used, mine.connection = url, float("-inf"), connect(url)
            mine.connection.open()
        return mine.connection
