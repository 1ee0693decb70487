"""What a bridge sends in writing: to stations, wire services and officials."""

from contextlib import suppress
from typing import Any

from directory.models import Channel, Group, Point
from notifications.audience.recipients import MAX_SMS_TEXT
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge
from notifications.channels.routes import is_configured
from notifications.compose.drafts import Draft
from notifications.compose.sending import NobodyThere, send
from notifications.content.sentences import parts, within
from notifications.models import Kind, Priority

SCRIPT, NOTICE, WIRE = "bridge-script", "bridge-notice", "bridge-wire"
NOT_FOR_AIR = "Do not air it."
_AIRING_SECONDS = 3600
# Later parts wait for any call-out, which a very long statement would hold up.
_URGENT_PARTS = 3


def send_script(bridge: Bridge) -> None:
    """A live script is a roll call, whose answer says whether the station aired the message."""
    update = "UPDATE, replacing the last message. " if bridge.supersedes_id else ""
    wanted = "Air this message now. We are calling you to record it."
    if bridge.is_drill:
        wanted = f"This is a drill. {NOT_FOR_AIR} We are calling you: answer and press 1."
    _send(
        bridge,
        _stations(bridge),
        f"{_named(bridge)}{update}{wanted} Script:\n{bridge.script}",
        statement=bridge.text and f"The message, from {bridge.origin}:\n{bridge.text}",
        subject=f"{bridge.name}: {'update and ' if update else ''}announcer's script",
        purpose=NOTICE if bridge.is_drill else SCRIPT,
        ack=None if bridge.is_drill else {"within": _AIRING_SECONDS, "need": "all"},
    )


def tell_wire_services(bridge: Bridge) -> None:
    """A message that was only spoken goes to them as a link to its recording."""
    group = bridge.network and bridge.network.wire_services
    words = bridge.text or (bridge.recording and f"Spoken message: {bridge.recording.url}")
    if group and words and not bridge.is_drill:
        heading = f"{bridge.name}{', update' if bridge.supersedes_id else ''}"
        release = "An update, for" if bridge.supersedes_id else "For"
        text = f"{_named(bridge)}{release} immediate release."
        copy = f"From {bridge.origin}: {words}"
        if not _send(bridge, _members(group), text, WIRE, copy, subject=heading):
            bridge.record("trouble", f"There is nobody in {group} to take the text.")


def withdraw(bridge: Bridge) -> None:
    """Tell those who were sent the script or the text that it does not stand."""
    text = f"{_named(bridge)}The message from {bridge.origin} is withdrawn."
    _send(bridge, _stations(bridge), f"{text} {NOT_FOR_AIR}")
    wire = bridge.notifications.filter(purpose=WIRE).first()
    if wire and bridge.network and bridge.network.wire_services:
        began = within(bridge.text, 200)
        disregard = f"{text} Do not publish it." + (f' It began: "{began}"' if began else "")
        _send(bridge, _members(bridge.network.wire_services), disregard, purpose=WIRE)


def report(bridge: Bridge, trouble: str = "") -> None:
    """Tell the officials whom they must reach some other way."""
    roll = roll_of(bridge)
    missed = roll.without_message
    text = f"{_named(bridge)}{trouble} {len(roll.stations) - len(missed)} of {len(roll.stations)}"
    text += " stations have the message."
    if missed:
        text += " Get it to the others another way. NOT REACHED: "
        text += "; ".join(f"{leg} ({leg.reason or 'cut off'})" for leg in missed) + "."
    if bridge.network:
        _send(bridge, _members(bridge.network.officials), " ".join(text.split()))


def _named(bridge: Bridge) -> str:
    """Every text already opens with the agency's name."""
    return "" if bridge.name == bridge.agency.name else f"{bridge.name}: "


def _stations(bridge: Bridge) -> list[int]:
    legs = bridge.legs.filter(is_official=False, contact__active=True)
    return list(legs.values_list("contact", flat=True))


def _members(group: Group) -> list[int]:
    return list(group.contacts.exclude(kind="resident").values_list("pk", flat=True))


def _send(
    bridge: Bridge,
    to: list[int],
    text: str,
    purpose: str = NOTICE,
    statement: str = "",
    **more: Any,
) -> bool:
    """What one text cannot hold follows in others. The email has it all."""
    whole = f"{text}\n{statement}".strip()
    if len(whole) <= MAX_SMS_TEXT:
        return _queue(bridge, to, whole, purpose, **more)
    first, *rest = parts(whole, MAX_SMS_TEXT - 90)
    more["details"] = f"In full:\n{statement or text}"
    onward = "(It goes on in the next text. The whole text is in our email.)"
    sent = _queue(bridge, to, f"{first}\n{onward}", purpose, **more)
    texted = Point.objects.dialable().filter(contact__in=to, channel=Channel.SMS)
    phones = sorted(set(texted.values_list("contact", flat=True)))
    for number, part in enumerate(rest if is_configured(Channel.SMS) else [], 2):
        later = {} if number <= _URGENT_PARTS else {"priority": Priority.NOTICE}
        label = f"Part {number} of {len(rest) + 1}. {NOT_FOR_AIR if bridge.is_drill else ''}"
        _queue(bridge, phones, f"{label.strip()}\n{part}", NOTICE, channels=[Channel.SMS], **later)
    return sent


def _queue(bridge: Bridge, to: list[int], text: str, purpose: str, **more: Any) -> bool:
    usual: dict[str, Any] = {
        "channels": list(filter(is_configured, [Channel.SMS, Channel.EMAIL])),
        # The wire services' one text goes ahead of the stations' long ones; pages ahead of both.
        "priority": Priority.BRIDGE - (purpose == WIRE),
    }
    draft = Draft(
        bridge.agency,
        bridge.mode,
        text,
        to={"contacts": to},
        kind=Kind.NOTICE,
        purpose=purpose,
        reference=bridge.reference,
        **usual | more,
    )
    with suppress(NobodyThere):
        return bool(to and send(draft))
    return False
