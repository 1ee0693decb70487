"""Sirens, bridges and EAS."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from directory.models import Contact, Membership, Place, Role
from directory.sites.models import Notifier
from notifications.bridge.activation import credentials, opening
from notifications.bridge.activation.statements import waiting_statements
from notifications.bridge.flow.roll import roll_of
from notifications.bridge.models import Bridge, Network
from notifications.models import Mode
from warning.console.base import REFUSALS, console, given, number_in, once, show, why
from warning.console.composing.confirming import to_review
from warning.eas.compose.drafts import EasDraft, build
from warning.eas.delivery import follow_up
from warning.eas.models import EventCode, Message
from warning.sirens import activations
from warning.sirens.models import Activation, Siren


@console
def sirens(request: HttpRequest, member: Membership) -> HttpResponse:
    if request.method == "POST":
        names = ("mode", "signal", "reason", "directed_by", "media_release", "reference")
        body = {name: given(request, name) for name in names} | {
            "sites": request.POST.getlist("sites")
        }
        if bool(body["sites"]) == (given(request, "where") == "all"):
            raise ValidationError("Choose all sites, or check some.")
        asked = {name: value for name, value in body.items() if value}
        return redirect(to_review(member, "sirens", asked))
    return show(
        request,
        member,
        "sirens",
        system=activations.system_of(member.agency),
        sites=Siren.objects.filter(agency=member.agency),
        buttons=activations.waiting(member.agency),
        cycles=Activation.objects.filter(agency=member.agency).order_by("-pk")[:8],
        signals=Activation.Signal.choices,
    )


@console
def bridges(request: HttpRequest, member: Membership) -> HttpResponse:
    agency = member.agency

    def activate() -> str:
        network = get_object_or_404(Network, agency=agency, pk=number_in(request, "network"))
        official = get_object_or_404(Contact, agency=agency, pk=number_in(request, "official"))
        if given(request, "mode") not in Mode.values:
            raise ValidationError("Say whether this is live or a drill.")
        drafts = waiting_statements(agency).filter(network=network)
        statement = drafts.filter(mode=given(request, "mode")).first()
        text = given(request, "text")
        drills = {one.text.strip() for one in drafts if one.mode == Mode.DRILL}
        if given(request, "mode") == Mode.LIVE and text in drills:
            raise ValidationError("That statement was drafted for a drill, so it cannot go live.")
        message = opening.Message(
            mode=given(request, "mode"), official=official, text=text, statement=statement
        )
        try:
            opening.activate(network, message, given(request, "code_word"), member)
        except credentials.Refused as refusal:  # Caught here, so that the try stays on the record.
            messages.error(request, f"Not done. {refusal}")
        return request.path

    if request.method == "POST":
        return once(request, member, activate)
    statements = list(waiting_statements(agency))
    latest = Bridge.objects.filter(agency=agency).order_by("-pk")[:3]
    return show(
        request,
        member,
        "bridges",
        networks=[
            (network, next((one for one in statements if one.network_id == network.pk), None))
            for network in Network.objects.filter(agency=agency)
        ],
        statements=statements,
        boards=[(bridge, roll_of(bridge)) for bridge in latest],
    )


@console
def eas(request: HttpRequest, member: Membership) -> HttpResponse:
    agency = member.agency
    if request.method != "POST":
        return show(
            request,
            member,
            "eas",
            notifiers=Notifier.objects.filter(agency=agency),
            events=EventCode.objects.filter(agency=agency),
            counties=Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY).defer("geometry"),
            eas=follow_up.waiting(agency),
            issued=Message.objects.filter(agency=agency)
            .prefetch_related("relays")
            .order_by("-pk")[:3],
        )
    member.require(Role.DISPATCHER)
    mode, notifier, event, text = (given(request, n) for n in ("mode", "notifier", "event", "text"))
    places, minutes = request.POST.getlist("locations"), number_in(request, "valid_minutes")
    body: dict[str, Any] = {"mode": mode, "notifier": notifier, "event": event, "text": text}
    body |= {"locations": places, "valid_minutes": minutes}
    body["reference"] = given(request, "reference")[:100]
    if "HX-Request" not in request.headers:
        return redirect(to_review(member, "eas", body))
    draft = EasDraft(agency, by=member, **body)
    draft.mode = mode or Mode.LIVE
    if not (event and places):
        return show(request, member, "eas_timing", problem="Choose the event and the counties.")
    try:
        message, narration = build(draft)
    except REFUSALS as error:
        return show(request, member, "eas_timing", problem=why(error))
    return show(request, member, "eas_timing", message=message, narration=narration)


@require_POST
@console
def change_eas(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    if given(request, "do") == "cancel":
        return redirect(to_review(member, "cancel-eas", {"reason": given(request, "reason")}, pk))
    return redirect(to_review(member, "eas", {"text": given(request, "text")}, pk))
