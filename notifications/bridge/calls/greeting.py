"""The first moments of a call that we placed. Nobody goes further without pressing a key."""

from django.db import transaction

from directory.formats.addresses import as_dialed
from directory.models import Channel
from notifications.bridge.calls import line
from notifications.bridge.calls.words import ask, goodbye, labeled
from notifications.bridge.flow.reading import readable
from notifications.bridge.models import Bridge, Leg
from notifications.bridge.models.bridge import IN_ROOM
from notifications.channels.reports import Outcome, Report
from notifications.channels.routes import routes
from notifications.channels.twilio.callbacks import hook_url
from notifications.content.sentences import ended
from notifications.content.speech import VoiceResponse
from notifications.flow.results import apply_reports
from notifications.models import Delivery, Lane, Status

# Long enough for a receptionist to fetch the operator.
_ASKINGS = 3
_LEFT = "voicemail"


def greet(bridge: Bridge, delivery: Delivery) -> VoiceResponse:
    legs = _legs_at(bridge, delivery)
    if not legs:
        return goodbye(bridge, f"This is {bridge.name}. This line is no longer needed.")
    response = VoiceResponse()
    words = labeled(bridge, f"This is {_invitation(bridge, legs[0])}")
    join = hook_url(f"bridge/{bridge.pk}/join/{delivery.pk}/")
    if not _wants_voicemail(bridge, legs[0], delivery):
        ask(response, words, join, _ASKINGS)
        response.hangup()
        return response
    # A mailbox's own greeting is over by the second asking. A key still works throughout.
    ask(response, words, join, _ASKINGS - 1)
    ask(response, labeled(bridge, _voicemail(bridge)), join)
    response.redirect(hook_url(f"bridge/{bridge.pk}/voicemail/{delivery.pk}/"))
    return response


def _wants_voicemail(bridge: Bridge, leg: Leg, delivery: Delivery) -> bool:
    """It takes minutes, so it is left once, and never holds up a number that might be answered."""
    if bridge.two_way or leg.is_official:
        return False
    if bridge.events.filter(kind=_LEFT, text=_left_at(delivery)).exists():
        return False
    untried = delivery.notification.deliveries.filter(
        contact=delivery.contact_id, status=Status.STANDBY
    )
    return not (bridge.state in IN_ROOM and untried.exists())


def _voicemail(bridge: Bridge) -> str:
    number = as_dialed(routes(Channel.VOICE, Lane.PAGE)[0].sender)
    back = f"Press 1 now, or call {number} from this phone, to record it."
    if not bridge.text:
        return f"{bridge.origin}, has a message for broadcast. {back}"
    wanted = "" if bridge.is_drill else ", to be aired now"
    return (
        f"Here is the message from {bridge.origin}{wanted}. {ended(readable(bridge.text))} "
        f"That is the end of the message. The announcer's script is in our text and email. {back}"
    )


def _left_at(delivery: Delivery) -> str:
    return f"Nobody pressed a key at {as_dialed(delivery.address)}, so a message was left."


def left_voicemail(bridge: Bridge, delivery: Delivery) -> VoiceResponse:
    bridge.record(_LEFT, _left_at(delivery))
    return goodbye(bridge, "")


def _invitation(bridge: Bridge, leg: Leg) -> str:
    if bridge.two_way:
        return (
            f"{bridge.agency}, with a recorded conference call for {bridge.name}. "
            "Press 1 to join, or 2 to decline. Once in, press star to leave. "
            f"It is about this: {bridge.text}"
        )
    if leg.is_official:
        return f"{bridge.name}, calling {leg}. This call is recorded. Press 1 to join."
    kind = "an update" if bridge.supersedes_id else "an emergency message"
    opening = f"{bridge.name}, with {kind} for the operator on duty."
    if bridge.state not in IN_ROOM:
        return f"{opening} Press 1 when you are ready to record it."
    return f"{opening} This call is recorded. Operator on duty, press 1 to join."


@transaction.atomic
def pressed(bridge: Bridge, delivery: Delivery, call: line.Call, digits: str) -> VoiceResponse:
    bridge.lock()
    legs, declined = _legs_at(bridge, delivery), bridge.two_way and digits == "2"
    # A phone menu's own tones must not pass for an operator.
    if not legs or not (digits == "1" or declined):
        return greet(bridge, delivery)
    apply_reports([Report(delivery.pk, Outcome.CONFIRMED, call.id)])
    line.attach(legs, call)
    if declined:
        return line.dismiss(legs, "You have declined.", reason="declined")
    return line.carry_on(legs)


def _legs_at(bridge: Bridge, delivery: Delivery) -> list[Leg]:
    """A key counts for every station that was called at this number."""
    sharers = delivery.notification.deliveries.filter(
        address=delivery.address, extension=delivery.extension
    ).exclude(status=Status.STANDBY)
    return list(bridge.legs.filter(contact__in=sharers.values("contact")))
