"""Calls to our number from officials, who may activate, and from stations."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from directory.base.errors import Conflict
from directory.models import Channel, Contact, Point
from notifications.bridge.activation import credentials
from notifications.bridge.activation.opening import Message, open_network
from notifications.bridge.activation.statements import waiting_statements
from notifications.bridge.calls import line, replay
from notifications.bridge.calls.words import ask, labeled
from notifications.bridge.flow import stages
from notifications.bridge.flow.airing import note_airing
from notifications.bridge.flow.reading import REPEATED_UP_TO, readable
from notifications.bridge.models import Bridge, Leg, Network, Pin, Speaker, Stage
from notifications.bridge.models.bridge import IN_ROOM, UNFINISHED
from notifications.channels.twilio.callbacks import hook_url
from notifications.content.speech import VoiceResponse, farewell, say
from notifications.models import Mode

_MODES = {"1": Mode.LIVE, "2": Mode.DRILL}


def _holders(number: str) -> list[int]:
    points = Point.objects.dialable().filter(address=number).exclude(channel=Channel.EMAIL)
    return list(points.values_list("contact", flat=True))


def _networks(official: Contact) -> list[Network]:
    networks = Network.objects.filter(officials__contacts=official)
    return [one for one in networks if one.designated().filter(pk=official.pk).exists()][:9]


def _pins(number: str) -> list[Pin]:
    pins = Pin.objects.filter(contact__in=_holders(number)).select_related("contact")
    return [pin for pin in pins.order_by("pk") if _networks(pin.contact)]


def ask_for_pin(number: str, opening: str = "") -> VoiceResponse | None:
    """None for any caller but an official, who so learns nothing of the network."""
    if not _pins(number):
        return None
    response = VoiceResponse()
    gather = response.gather(action=hook_url("bridge/pin/"), finish_on_key="#", timeout=6)
    say(gather, f"{opening} To activate a network, enter your PIN and then press pound.".strip())
    response.redirect(hook_url("voice/message/"))
    return response


def take_pin(number: str, call: line.Call, digits: str) -> VoiceResponse:
    if not (pins := _pins(number)):
        return farewell("Goodbye.")
    try:
        official = credentials.check_pin(pins, digits, number).contact
    except credentials.Refused as refused:
        again = None if refused.retry_after else ask_for_pin(number, str(refused))
        return again or farewell(f"{refused} Goodbye.")
    own = Leg.objects.filter(contact=official, is_official=True, bridge__state__in=IN_ROOM)
    if leg := own.filter(bridge__two_way=False).last():
        return _join(leg.bridge, [official.pk], call)
    return choose_network(official, "")


def choose_network(official: Contact, digits: str) -> VoiceResponse:
    choices = {str(key): network for key, network in enumerate(_networks(official), 1)}
    if network := choices.get("1" if len(choices) == 1 else digits):
        return _offer(official, network)
    words = " ".join(f"For {network}, press {key}." for key, network in choices.items())
    response = VoiceResponse()
    ask(response, words or "Goodbye.", hook_url(f"bridge/officials/{official.pk}/"), times=2)
    return response


def _offer(official: Contact, network: Network) -> VoiceResponse:
    words = f"{network}. Press 1 to activate it live, or 2 for a drill."
    if running := network.bridges.filter(state__in=UNFINISHED).last():
        words = f"A message from {running.origin} is going out. Yours would replace it. {words}"
    draft = waiting_statements(network.agency).filter(network=network).first()
    if draft:
        words += f" Press 3 to activate it with this {draft.mode} statement: {readable(draft.text)}"
    # The address names the draft, so that the one activated is the one that was heard.
    url = hook_url(f"bridge/officials/{official.pk}/{network.pk}/{draft.pk if draft else 0}/")
    response = VoiceResponse()
    ask(response, words, url, times=1 if draft and len(draft.text) > REPEATED_UP_TO else 2)
    say(response, "Nothing was activated. Goodbye.")
    return response


def activate(
    official: Contact, network: Network, draft_id: int, call: line.Call, digits: str
) -> VoiceResponse:
    """Twilio is given this step's address only after a right PIN, and signs its requests."""
    if network not in _networks(official):
        return farewell("You may no longer activate this network. Goodbye.")
    draft = network.statements.filter(pk=draft_id).first() if digits == "3" else None
    if not (mode := draft.mode if draft else _MODES.get(digits)):
        return _offer(official, network)
    try:
        message = Message(mode, official, statement=draft)
        bridge = open_network(network, message, f"{official}, by phone", call.id)
    except (Conflict, ValidationError) as error:
        why = " ".join(getattr(error, "messages", [str(error)]))
        return farewell(f"Nothing was activated. {why} Goodbye.")
    return _join(bridge, [official.pk], call, "The stations are being called.")


@transaction.atomic
def _join(bridge: Bridge, contacts: list[int], call: line.Call, opening: str = "") -> VoiceResponse:
    bridge.lock()
    legs = list(bridge.legs.filter(contact__in=contacts))
    if bridge.state == Stage.LIVE and legs[0].is_official and bridge.speaker == Speaker.OFFICIAL:
        bridge.move_to(Stage.INTERRUPTED, "The official has called in on another line.")
    line.attach(legs, call)
    return line.carry_on(legs, opening)


def _bridge_of_caller(number: str) -> Bridge | None:
    """The live message that stands, before any later drill."""
    recent = Bridge.objects.filter(
        legs__contact__in=_holders(number),
        legs__is_official=False,
        created_at__gt=timezone.now() - stages.STANDS_FOR,
        state__in=[*UNFINISHED, Stage.COMPLETED],
        # Caller ID can be forged, which must not open a private meeting.
        two_way=False,
    )
    return recent.filter(state__in=UNFINISHED).last() or recent.order_by("mode", "pk").last()


def greet_member(number: str) -> VoiceResponse | None:
    if (bridge := _bridge_of_caller(number)) is None:
        return None
    keys = "The call is recorded. Press 1 to join."
    if bridge.state not in IN_ROOM:
        keys = "Press 1 to hear the message."
        keys += "" if bridge.is_drill else " Press 7 if you have aired it, or 8 if you will not."
    response = VoiceResponse()
    ask(response, labeled(bridge, f"This is {bridge.name}. {keys}"), hook_url("bridge/member/"))
    response.redirect(hook_url("voice/message/"))
    return response


def member_pressed(number: str, call: line.Call, digits: str) -> VoiceResponse:
    if (bridge := _bridge_of_caller(number)) is None:
        return farewell("That message no longer stands. Goodbye.")
    legs = bridge.legs.filter(contact__in=_holders(number), is_official=False)
    if digits == "1":
        return _join(bridge, list(legs.values_list("contact", flat=True)), call)
    if digits not in replay.AIRING_KEYS or bridge.is_drill or bridge.state in IN_ROOM:
        return greet_member(number) or farewell("Goodbye.")
    for leg in legs:
        note_airing(leg, replay.AIRING_KEYS[digits], "by key")
    return farewell("Thank you. Goodbye.")
