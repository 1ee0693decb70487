"""Mail sent to us. An app takes some by registering a Mailbox.

The address is the secret, since anyone can forge a sender.
"""

import logging
import re
import secrets
from typing import Any

from django.conf import settings
from django.db import transaction

from directory.base.registry import Registry
from notifications.mail.letters import Letter, Origin, read_letter
from notifications.mail.seen import is_new

logger = logging.getLogger(__name__)

_ADDRESS = re.compile(r"(?<![a-z0-9])([a-z]{1,20})-([a-z0-9]{16,64})@")


class Mailbox:
    # Lower-case letters. Its addresses are NAME-KEY@DOMAIN.
    name = ""
    # Also take mail that a program wrote. Replies, bounces and our own mail are never taken.
    takes_automatic = False

    def find(self, key: str) -> Any:
        """The row that has this key, or None."""
        raise NotImplementedError

    def receive(self, owner: Any, letter: Letter) -> None:
        """Runs once for each message, in a transaction. If it raises, the provider posts again."""
        raise NotImplementedError

    def ignored(self, owner: Any, letter: Letter) -> None:
        """Runs instead of `receive` when the letter's origin rules it out."""
        logger.warning("Mail to a %s address was ignored as %s", self.name, letter.origin)


MAILBOXES = Registry[str, Mailbox]("mailbox")


def register(mailbox: type[Mailbox]) -> type[Mailbox]:
    MAILBOXES.add(mailbox.name, mailbox())
    return mailbox


def new_key() -> str:
    return secrets.token_hex(16)


def address_of(name: str, key: str) -> str:
    """Empty until EMAIL_INBOUND names a domain, or one address that accepts a +tag."""
    local, _, domain = settings.EMAIL_INBOUND.rpartition("@")
    return domain and f"{local}{'+' if local else ''}{name}-{key}@{domain}"


def take(message: Any) -> None:
    """Hand an AnymailInboundMessage to each mailbox that it is addressed to."""
    named = [
        message.envelope_recipient,
        *(one for name in ("To", "Cc", "Bcc", "Delivered-To") for one in message.get_all(name, [])),
    ]
    letter = read_letter(message)
    for name, key in dict.fromkeys(_ADDRESS.findall(" ".join(map(str, named)).lower())):
        mailbox = MAILBOXES.get(name)
        if mailbox and (owner := mailbox.find(key)) is not None:
            _deliver(mailbox, key, owner, letter)
        else:
            logger.warning("Mail came to a %s address that nobody has", name)


@transaction.atomic
def _deliver(mailbox: Mailbox, key: str, owner: Any, letter: Letter) -> None:
    # Some devices reuse one id, or send none: only the same words at the same time are a repeat.
    identity = (letter.message_id, letter.sent_at, letter.subject, letter.text)
    if (letter.message_id or letter.sent_at) and not is_new(mailbox.name, key, *identity):
        return
    if letter.origin == Origin.PERSON or (
        letter.origin == Origin.PROGRAM and mailbox.takes_automatic
    ):
        mailbox.receive(owner, letter)
    else:
        mailbox.ignored(owner, letter)
