"""The board of zones."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from directory.models import Membership, Place
from notifications.content.parts import hazard_names
from notifications.models import Mode
from warning.console.base import console, given, show
from warning.console.composing.confirming import to_review
from warning.zones import changing, words
from warning.zones.api import StatusSerializer
from warning.zones.models import ZoneChange


@console
def board(request: HttpRequest, member: Membership) -> HttpResponse:
    agency = member.agency
    places = Place.objects.filter(agency=agency).select_related("agency").defer("geometry")
    zones = places.filter(kind=Place.Kind.ZONE) | places.exclude(status=Place.Status.NORMAL)
    if request.method != "POST":
        return show(
            request,
            member,
            "zones",
            zones=zones,
            untold=changing.untold(agency),
            statuses=Place.Status.values,
            hazards=hazard_names(),
        )
    reader = StatusSerializer(data={n: given(request, n) for n in ("mode", "status", "hazard")})
    reader.is_valid(raise_exception=True)
    if not (chosen := zones.filter(slug__in=request.POST.getlist("zones"))):
        raise ValidationError("Check at least one zone.")
    with transaction.atomic():
        changes = [changing.change(one, member, **reader.validated_data) for one in chosen]
    if reader.validated_data["mode"] == Mode.DRILL:
        said = words.message(changes[0].place, changes[0].status, changes[0].hazard).en
        messages.success(request, f"A drill, so nothing changed. The draft would say: {said}")
    else:
        messages.success(request, "The status is changed, and is on the public page.")
    return redirect(request.path)


@require_POST
@console
def review(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    change = get_object_or_404(ZoneChange, agency=member.agency, pk=pk)
    if change.settled or not (drafted := changing.draft_for(change)):
        raise ValidationError(f"{change.place} has changed since, and this needs no call-out.")
    return redirect(to_review(member, drafted.action, drafted.body, drafted.about))
