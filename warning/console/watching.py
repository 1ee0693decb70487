"""Watching a send, and what the maps draw."""

from typing import Any

import shapely
from django.conf import settings
from django.db.models import Avg, Count, F, Max, Min, Q
from django.db.models.functions import Floor, Trunc
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404

from directory.models import Contact, Membership, Place
from directory.sites.models import Facility
from notifications.models import Kind, Notification, Result, Status
from notifications.models.notification import MOVES
from notifications.unreached.files import FORMATS, download
from warning.console.shell import console, show
from warning.sirens.models import Siren
from warning.weather.coverage import as_geojson

_CELLS_ACROSS = 40
_REACHED = (Result.DELIVERED, Result.CONFIRMED)


def _own(member: Membership, pk: int) -> Notification:
    rows = Notification.objects.exclude(kind=Kind.DIRECT).defer("to")
    return get_object_or_404(rows, agency=member.agency, pk=pk)


@console
def sent(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    one = _own(member, pk)
    return show(
        request,
        member,
        "sent",
        one=one,
        may_cancel="cancelled" in MOVES.get(one.state, ()),
        events=one.events.order_by("-pk")[:100],
        staff=Contact.objects.filter(pk__in=one.recipients.values("contact"))[:500],
    )


@console
def progress(request: HttpRequest, member: Membership, pk: int) -> HttpResponse:
    """Added up in the database, so that its size does not grow with the head count."""
    one = _own(member, pk)
    tried = one.deliveries.exclude(status__in=[Status.STANDBY, Status.SHARED])
    channels = tried.values("channel").annotate(
        total=Count("pk"), sent=Count("sent_at"), reached=Count("pk", filter=Q(result__in=_REACHED))
    )
    span = tried.aggregate(first=Min("sent_at"), last=Max("sent_at"))
    brief = not span["first"] or (span["last"] - span["first"]).total_seconds() < 600
    moments = tried.exclude(sent_at=None).values_list(
        Trunc("sent_at", "second" if brief else "minute")
    )
    series = sorted((at.timestamp(), n) for at, n in moments.annotate(Count("pk")))
    return JsonResponse(
        {"channels": list(channels.order_by("channel")), "series": series, "cells": _cells(one)}
    )


def _cells(one: Notification) -> list[Any]:
    placed = one.recipients.exclude(latitude=None)
    box = placed.aggregate(
        s=Min("latitude"), n=Max("latitude"), w=Min("longitude"), e=Max("longitude")
    )
    if box["s"] is None:
        return []
    size = max(box["n"] - box["s"], box["e"] - box["w"], 0.001) / _CELLS_ACROSS
    cells = placed.values(row=Floor(F("latitude") / size), column=Floor(F("longitude") / size))
    counted = cells.annotate(
        y=Avg("latitude"),
        x=Avg("longitude"),
        people=Count("pk"),
        reached=Count("pk", filter=Q(outcome__in=_REACHED)),
    )
    return list(counted.values_list("y", "x", "people", "reached"))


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
