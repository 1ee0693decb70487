"""An inbound email as plain text, and who or what wrote it."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import getaddresses, parsedate_to_datetime
from enum import StrEnum
from typing import Any

from django.conf import settings
from lxml import etree

OUR_HEADER = "X-Warning-Point"
MAX_TEXT = 100_000
_MAX_HTML = 1_000_000
_UNWANTED = re.compile("[\0\ud800-\udfff\ufeff]")
_REPLY_SUBJECT = re.compile(
    r"\s*(automatic reply|auto[- ]?(reply|response)|out of (the )?office|respuesta automática)\b",
    re.IGNORECASE,
)
_BLOCKS = {"br", "p", "div", "tr", "li", "dt", "table", "pre", "hr", "blockquote"} | {
    f"h{level}" for level in range(1, 7)
}


class Origin(StrEnum):
    PERSON = "person"
    PROGRAM = "program"  # Marked as automatic, as CAD systems and mailing lists do.
    AUTO_REPLY = "auto-reply"
    BOUNCE = "bounce"
    OURS = "ours"


@dataclass(frozen=True)
class Letter:
    # The sender's address can be forged: never act on it alone.
    sender: str
    subject: str
    text: str
    message_id: str
    sent_at: datetime | None
    origin: Origin
    # Anymail's AnymailInboundMessage, for headers and attachments.
    message: Any = field(repr=False, default=None)


def read_letter(message: Any) -> Letter:
    text = message.text or ""
    if not text.strip():
        text = html_to_text(message.html or "")
    senders = getaddresses([_header(message, "From")])
    sender = senders[0][1].lower() if senders else ""
    return Letter(
        sender=sender[:254],
        subject=" ".join(_header(message, "Subject").split())[:1000],
        text=_UNWANTED.sub("", text[:MAX_TEXT]).replace("\r\n", "\n").strip(),
        message_id=_header(message, "Message-ID")[:1000],
        sent_at=_sent_at(message),
        origin=_origin(message, sender, text),
        message=message,
    )


def _header(message: Any, name: str) -> str:
    return _UNWANTED.sub("", str(message.get(name) or "")).strip()


def _sent_at(message: Any) -> datetime | None:
    with suppress(ValueError, OverflowError):
        when = parsedate_to_datetime(_header(message, "Date"))
        return when if when.tzinfo else when.replace(tzinfo=UTC)
    return None


def _origin(message: Any, sender: str, text: str) -> Origin:
    automatic = _header(message, "Auto-Submitted").lower()
    precedence = _header(message, "Precedence").lower()
    robot = sender.partition("@")[0] in ("mailer-daemon", "postmaster")
    if robot or message.get_content_type() == "multipart/report":
        return Origin.BOUNCE
    if (
        automatic.startswith("auto-replied")
        or precedence == "auto_reply"
        or any(name in message for name in ("X-Autoreply", "X-Autorespond"))
        or _REPLY_SUBJECT.match(_header(message, "Subject"))
    ):
        return Origin.AUTO_REPLY
    # Forwarding drops our header, and keeps our link.
    if OUR_HEADER in message or f"{settings.PUBLIC_URL}/answer/" in text:
        return Origin.OURS
    if automatic not in ("", "no") or precedence in ("bulk", "list", "junk"):
        return Origin.PROGRAM
    return Origin.PERSON


def html_to_text(html: str) -> str:
    """Each table row is one line, with a tab between its cells."""
    parser = etree.HTMLParser(target=_Reader(), encoding="utf-8", no_network=True)
    parser.feed(_UNWANTED.sub("", html[:_MAX_HTML]).encode() or b" ")
    lines = parser.close()
    rows = ([" ".join(cell.split()) for cell in line.split("\t")] for line in lines)
    return "\n".join("\t".join(cells).strip() for cells in rows if any(cells))


class _Reader:
    """A target for lxml's parser."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.hidden = self.verbatim = self.cell_is_empty = self.gap = False

    def close(self) -> list[str]:
        return "".join(self.parts).split("\n")

    def start(self, tag: str, attrs: object) -> None:
        self._edge(tag, opening=True)

    def end(self, tag: str) -> None:
        self._edge(tag, opening=False)

    def _edge(self, tag: str, opening: bool) -> None:
        if tag in ("script", "style", "title"):
            self.hidden = opening
        elif tag in ("td", "th", "dd"):
            self.parts.append("\t" if opening else "")
            self.cell_is_empty, self.gap = opening, False
        elif tag in ("tr", "table"):
            self.parts.append("\n")
        elif tag in _BLOCKS:
            # Outlook wraps each cell's text in a paragraph, which must not break the row.
            self.gap = not self.cell_is_empty
            self.verbatim = opening if tag == "pre" else self.verbatim

    def data(self, data: str) -> None:
        if self.hidden:
            return
        if data.strip():
            self.parts.append("\n" if self.gap else "")
            self.cell_is_empty = self.gap = False
        self.parts.append(data if self.verbatim else re.sub(r"\s+", " ", data))
