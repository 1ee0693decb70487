"""What a bridge sends in writing: to stations, wire services and officials."""

from contextlib import suppress
from typing import Any

from directory.models import Channel, Group
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge
from notifications.channels.routes import is_configured
from notifications.compose.drafts import Draft
from notifications.compose.sending import NobodyThere, send
from notifications.content.wording import gist
from notifications.models import Kind, Priority

SCRIPT, NOTICE, WIRE = "bridge-script", "bridge-notice", "bridge-wire"
NOT_FOR_AIR = "Do not air it."
_AIRING_SECONDS = 3600


def send_script(bridge: Bridge) -> None:
    """A live script is a roll call, whose answer says whether the station aired the message."""
    update = "UPDATE, replacing the last message. " if bridge.supersedes_id else ""
    opening = f"This is a drill. {NOT_FOR_AIR} " if bridge.is_drill else ""
    _send(
        bridge,
        _stations(bridge),
        f"{opening}{update}{bridge.name} is calling you. Script:\n{bridge.script}",
        subject=f"{bridge.name}: {'update and ' if update else ''}announcer's script",
        details=bridge.text and f"The typed statement:\n{bridge.text}",
        purpose=NOTICE if bridge.is_drill else SCRIPT,
        ack=None if bridge.is_drill else {"within": _AIRING_SECONDS, "need": "all"},
    )


def tell_wire_services(bridge: Bridge) -> None:
    """A message that was only spoken goes to them as a link to its recording."""
    group = bridge.network and bridge.network.wire_services
    words = bridge.text or (bridge.recording and f"Spoken message: {bridge.recording.url}")
    if group and words and not bridge.is_drill:
        heading = f"{bridge.name}{', update' if bridge.supersedes_id else ''}"
        text = f"{heading}. From {bridge.origin}: {words}"
        if not _send(bridge, _members(group), text, subject=heading, purpose=WIRE):
            bridge.record("trouble", f"There is nobody in {group} to take the text.")


def withdraw(bridge: Bridge) -> None:
    """Tell those who were sent the script or the text that it does not stand."""
    text = f"{bridge.name}: the message from {bridge.origin} is withdrawn."
    _send(bridge, _stations(bridge), f"{text} {NOT_FOR_AIR}")
    wire = bridge.notifications.filter(purpose=WIRE).first()
    if wire and bridge.network and bridge.network.wire_services:
        disregard = f'{text} Disregard: "{gist(bridge.text, 200)}"' if bridge.text else text
        _send(bridge, _members(bridge.network.wire_services), disregard, purpose=WIRE)


def report(bridge: Bridge, trouble: str = "") -> None:
    """Tell the officials whom they must reach some other way."""
    roll = roll_of(bridge)
    missed = roll.without_message
    text = f"{bridge.name}: {trouble} {len(roll.stations) - len(missed)} of {len(roll.stations)}"
    text += " stations have the message."
    if missed:
        text += " NOT REACHED: " + "; ".join(f"{leg} ({leg.reason or 'cut off'})" for leg in missed)
    if bridge.network:
        _send(bridge, _members(bridge.network.officials), " ".join(text.split()))


def _stations(bridge: Bridge) -> list[int]:
    legs = bridge.legs.filter(is_official=False, contact__active=True)
    return list(legs.values_list("contact", flat=True))


def _members(group: Group) -> list[int]:
    return list(group.contacts.exclude(kind="resident").values_list("pk", flat=True))


def _send(bridge: Bridge, to: list[int], text: str, purpose: str = NOTICE, **more: Any) -> bool:
    if len(text) > MAX_SMS_TEXT:
        more["details"] = "\n\n".join(filter(None, [text, more.get("details")]))
        text = f"{gist(text, MAX_SMS_TEXT - 40)} (The whole text is in our email.)"
    draft = Draft(
        bridge.agency,
        bridge.mode,
        text,
        list(filter(is_configured, [Channel.SMS, Channel.EMAIL])),
        {"contacts": to},
        kind=Kind.NOTICE,
        # The wire services' one text goes ahead of the stations' long ones; pages ahead of both.
        priority=Priority.BRIDGE - (purpose == WIRE),
        purpose=purpose,
        reference=bridge.reference,
        **more,
    )
    with suppress(NobodyThere):
        return bool(to and send(draft))
    return False
