"""Twilio's webhooks for bridges."""

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from directory.base.errors import describe
from directory.models import Contact
from notifications.bridge.calls import greeting, line, phoning_in, room
from notifications.bridge.conference import events
from notifications.bridge.models import Bridge, Network
from notifications.channels.twilio.callbacks import field
from notifications.content.speech import twiml
from notifications.models import Delivery
from notifications.webhooks.providers import signed_by


def _call(request: HttpRequest) -> line.Call:
    over = field(request, "CallStatus") == "completed"
    return line.Call(field(request, "CallSid", 64), field(request, "AccountSid", 64), over)


def _bridge(pk: int) -> Bridge:
    return get_object_or_404(Bridge, pk=pk)


@signed_by("twilio")
def join(request: HttpRequest, pk: int, delivery_id: int) -> HttpResponse:
    bridge = _bridge(pk)
    delivery = get_object_or_404(Delivery, pk=delivery_id, notification__in=bridge.notifications)
    return twiml(greeting.pressed(bridge, delivery, _call(request), field(request, "Digits")))


@signed_by("twilio")
def voicemail(request: HttpRequest, pk: int, delivery_id: int) -> HttpResponse:
    bridge = _bridge(pk)
    delivery = get_object_or_404(Delivery, pk=delivery_id, notification__in=bridge.notifications)
    return twiml(greeting.left_voicemail(bridge, delivery))


@signed_by("twilio")
def step(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    bridge = get_object_or_404(Bridge, legs=pk)
    return twiml(line.step(bridge, pk, name, _call(request), field(request, "Digits")))


@signed_by("twilio")
def hold(request: HttpRequest, pk: int) -> HttpResponse:
    return twiml(room.hold(_bridge(pk)))


@signed_by("twilio")
def announce(request: HttpRequest, pk: int) -> HttpResponse:
    return twiml(events.announcing(_bridge(pk)))


@signed_by("twilio")
def event(request: HttpRequest, pk: int) -> HttpResponse:
    names = ("StatusCallbackEvent", "ConferenceSid", "ParticipantLabel")
    events.heard(_bridge(pk), *(field(request, name, 64) for name in names))
    return HttpResponse(status=204)


@signed_by("twilio")
def recorded(request: HttpRequest, pk: int) -> HttpResponse:
    status, room_sid = field(request, "RecordingStatus"), field(request, "ConferenceSid")
    length = field(request, "RecordingDuration", 9)
    seconds = int(length) if length.isdecimal() else 0
    try:
        events.recorded(_bridge(pk), status, room_sid, field(request, "RecordingSid"), seconds)
    except ValidationError as error:
        return HttpResponse(describe(error), "text/plain", 400)
    return HttpResponse(status=204)


@signed_by("twilio")
def pin(request: HttpRequest) -> HttpResponse:
    number, digits = field(request, "From"), field(request, "Digits")
    return twiml(phoning_in.take_pin(number, _call(request), digits))


@signed_by("twilio")
def member(request: HttpRequest) -> HttpResponse:
    number, digits = field(request, "From"), field(request, "Digits")
    return twiml(phoning_in.member_pressed(number, _call(request), digits))


@signed_by("twilio")
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    official = get_object_or_404(Contact, pk=pk)
    return twiml(phoning_in.choose_network(official, field(request, "Digits")))


@signed_by("twilio")
def activate(request: HttpRequest, pk: int, network_id: int, draft_id: int) -> HttpResponse:
    official, digits = get_object_or_404(Contact, pk=pk), field(request, "Digits")
    network = get_object_or_404(Network, pk=network_id)
    return twiml(phoning_in.activate(official, network, draft_id, _call(request), digits))
