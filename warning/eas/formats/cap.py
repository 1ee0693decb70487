"""CAP 1.2 in the IPAWS profile. It is not signed: that takes FEMA's certificate."""

from datetime import datetime
from typing import Any

from lxml import etree

from notifications.models import Mode
from warning.eas.models import Message

NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
CONTENT_TYPE = "application/cap+xml; charset=utf-8"


def alert(message: Message) -> str:
    earlier = _earlier(message)
    # A decoder builds its header from `sent` and `expires`, and must arrive at ours.
    root = _envelope(message, message.dated_at, "Update" if earlier else "Alert", earlier)
    _info(_add(root, "info"), message)
    return _document(root)


def cancellation(message: Message) -> str:
    """It has no <info>, so that nothing can take it for a message to air."""
    related = [*_earlier(message), message]
    sent = max(message.cancelled_at or message.dated_at, message.dated_at)
    return _document(_envelope(message, sent, "Cancel", related))


def identifier(message: Message, cancel: bool = False) -> str:
    return f"{message.identifier}{'-cancel' if cancel else ''}"


def _earlier(message: Message) -> list[Message]:
    """The message that it replaces, and every one before that which had not expired."""
    found, row, at = [], message.replaces, message.issued_at
    while row and at:
        if row == message.replaces or row.expires_at > at:
            found.append(row)
        row = row.replaces
    return found[::-1]


def _envelope(message: Message, sent: datetime, kind: str, related: list[Message]) -> Any:
    drill = message.mode == Mode.DRILL
    root = etree.Element(f"{{{NAMESPACE}}}alert", nsmap={None: NAMESPACE})
    _fill(
        root,
        identifier=identifier(message, kind == "Cancel"),
        sender=message.cap_sender,
        sent=_time(message, sent),
        status="Exercise" if drill else "Actual",
        msgType=kind,
        source=message.notifier.code,
        scope="Restricted" if drill else "Public",
        restriction="A closed-circuit drill for local primary stations." if drill else "",
        code="IPAWSv1.0",
        references=" ".join(
            f"{row.cap_sender},{identifier(row)},{_time(row, row.dated_at)}" for row in related
        ),
    )
    return root


def _info(info: Any, message: Message) -> None:
    traits = message.traits
    _fill(info, language="en-US", category=traits["category"], event=message.event_name)
    _fill(info, **{name: traits[name] for name in ("urgency", "severity", "certainty")})
    _pair(info, "eventCode", "SAME", message.event)
    _fill(
        info,
        effective=_time(message, message.dated_at),
        expires=_time(message, message.expires_at),
        senderName=message.notifier.name,
        headline=f"{message.event_name} for {message.area}"[:160],
        description=(message.script if message.is_test else message.text) or message.event_name,
    )
    for name, value in _parameters(message):
        _pair(info, "parameter", name, value)
    area = _add(info, "area")
    _fill(area, areaDesc=message.area)
    for code in message.locations:
        _pair(area, "geocode", "SAME", code)


def _parameters(message: Message) -> list[tuple[str, str]]:
    pairs = [("EAS-ORG", message.notifier.originator), ("EAS-STN-ID", message.notifier.code)]
    if message.script:
        pairs.append(("EASText", message.script))
    if message.is_test:
        blocked = ["CMAS", "NWEM", *(["EAS", "PUBLIC"] if message.mode == Mode.DRILL else [])]
        return pairs + [("BLOCKCHANNEL", channel) for channel in blocked]
    texts = [("CMAMtext", message.wea_short), ("CMAMlongtext", message.wea_long)]
    return [*pairs, *texts, ("WEAHandling", _handling(message))]


def _handling(message: Message) -> str:
    if message.event == "CAE":
        return "Amber"
    imminent = (
        message.traits["urgency"] in ("Immediate", "Expected")
        and message.traits["severity"] in ("Extreme", "Severe")
        and message.traits["certainty"] in ("Observed", "Likely")
    )
    return "Imminent Threat" if imminent else "Public Safety"


def _time(message: Message, at: datetime) -> str:
    # CAP writes UTC as -00:00.
    text = at.astimezone(message.agency.zone).isoformat(timespec="seconds")
    return text.replace("+00:00", "-00:00")


def _add(parent: Any, name: str) -> Any:
    return etree.SubElement(parent, f"{{{NAMESPACE}}}{name}")


def _fill(parent: Any, **texts: str) -> None:
    for name, text in texts.items():
        if text:
            _add(parent, name).text = "".join(c if c.isprintable() else " " for c in text)


def _pair(parent: Any, tag: str, name: str, value: str) -> None:
    _fill(_add(parent, tag), valueName=name, value=value)


def _document(root: Any) -> str:
    xml: bytes = etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
    return xml.decode()
