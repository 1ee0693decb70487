"""The SMTP server's handler."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from email import message_from_bytes, policy
from email.message import EmailMessage
from functools import cached_property
from typing import Any

from aiosmtpd.smtp import Envelope

from notifications.sandbox.network import Network


@dataclass
class Email:
    """One recipient's copy. It is parsed when first read, which a benchmark never does."""

    to: str
    sender: str
    raw: bytes
    at: float

    @cached_property
    def message(self) -> EmailMessage:
        return message_from_bytes(self.raw, EmailMessage, policy=policy.default)

    @property
    def subject(self) -> str:
        return str(self.message.get("Subject", ""))

    @property
    def body(self) -> str:
        part = self.message.get_body(("plain", "html"))
        try:
            return str(part.get_content()).replace("\r\n", "\n") if part else ""
        except LookupError:  # An unknown character set.
            return self.raw.decode(errors="replace")


class Postbox:
    def __init__(self, network: Callable[[], Network]) -> None:
        self._network = network

    async def handle_RCPT(
        self, _server: Any, _session: Any, envelope: Envelope, address: str, _options: list[str]
    ) -> str:
        if address.lower() in map(str.lower, self._network().carrier.refused_emails):
            return "550 5.1.1 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server: Any, _session: Any, envelope: Envelope) -> str:
        network, raw = self._network(), envelope.original_content or b""
        with network.timers.lock:
            for address in envelope.rcpt_tos:
                email = Email(address, envelope.mail_from or "", raw, time.time())
                network.emails.append(email)
                network.mailboxes[address.lower()].append(email)
        return "250 OK"
