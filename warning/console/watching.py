"""Watching a send, and what the maps draw."""

from typing import Any

import shapely
from django.conf import settings
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from directory.models import Contact, Membership, Place
from directory.sites.models import Facility
from notifications.content.wording import gist
from notifications.inbox.items import pleas_about
from notifications.models import Kind, Notification, State
from notifications.models.notification import MOVES
from notifications.unreached.files import FORMATS, download
from warning.console.base import console, show
from warning.console.progress import progress_of
from warning.sirens.models import Siren
from warning.weather.coverage import as_geojson


def _own(member: Membership, pk: int) -> Notification:
    rows = Notification.objects.exclude(kind=Kind.DIRECT).defer("to")
    return get_object_or_404(rows, agency=member.agency, pk=pk)


@console
def sent(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    one = _own(member, pk)
    is_page = one.kind == Kind.PAGE
    return show(
        request,
        member,
        "sent",
        one=one,
        approvals=[one] if one.state == State.AWAITING_APPROVAL else [],
        may_cancel="cancelled" in MOVES.get(one.state, ()),
        answers=one.recipients.exclude(answer="").order_by("eta", "pk") if is_page else [],
        pleading=pleas_about(one).values("sender").distinct().order_by().count(),
        events=one.events.order_by("-pk")[:100],
        staff=Contact.objects.filter(pk__in=one.recipients.values("contact"))[:500],
    )


@console
def progress(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    one = _own(member, pk)
    # A room full of people may be watching, and must not take the database from the sending.
    seconds = 3 + one.counts["recipients"] // 20_000
    counted: Any = cache.get_or_set(f"progress:{pk}", lambda: progress_of(one), seconds)
    placed = pleas_about(one).exclude(latitude=None)
    pleas = placed.values_list("latitude", "longitude", "address", "name", "body", "assigned_to")
    return JsonResponse(
        counted | {"pleas": [[*row[:4], gist(row[4], 160), row[5]] for row in pleas]}
    )


@console
def unreached(request: HttpRequest, member: Membership, pk: int, kind: str) -> Any:
    if kind not in FORMATS:
        raise Http404
    return download(_own(member, pk), member, kind)


@console
def ground(request: HttpRequest, member: Membership) -> HttpResponse:
    agency = member.agency
    facilities = Facility.objects.filter(agency=agency).exclude(latitude=None)
    return JsonResponse(
        {
            "tiles": settings.MAP_TILE_URL,
            "credit": settings.MAP_TILE_CREDIT,
            "places": [
                {
                    "name": p.name,
                    "slug": p.slug,
                    "kind": p.kind,
                    "shape": as_geojson(shapely.simplify(p.shape, 1e-4)),
                }
                for p in Place.objects.filter(agency=agency)
            ],
            "sirens": [
                [s.latitude, s.longitude, str(s), s.alarm]
                for s in Siren.objects.filter(agency=agency)
            ],
            "facilities": list(facilities.values_list("latitude", "longitude", "name")),
        }
    )
