"""One way in for new and returning residents alike: an address, a code, and then their record."""

import time
from typing import Any

import phonenumbers
import shapely
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from directory.base.clients import client_address
from directory.models import Agency, Contact, Need, Place
from directory.places.addresses.roads import network_of
from warning.public import codes, consent, records
from warning.public.language import in_their_language, language_of
from warning.public.models import Code
from warning.public.words import WORDS, Refusal
from warning.weather.coverage import as_geojson

_OPEN_SECONDS = 1800


class Visit:
    def __init__(self, request: HttpRequest, slug: str) -> None:
        self.request, self.language = request, language_of(request)
        self.agency = get_object_or_404(Agency, slug=slug)
        self.key = f"signup:{self.agency.pk}"
        self.state: dict[str, Any] = request.session.get(self.key, {})

    def field(self, name: str) -> str:
        return self.request.POST.get(name, "").replace("\0", "").strip()

    @property
    def contact(self) -> Contact | None:
        if time.time() > self.state.get("until", 0):
            return None
        found: Contact | None = (
            records.own_records(self.agency).filter(pk=self.state["contact"]).first()
        )
        return found

    def go(self, page: str = "", **state: Any) -> HttpResponse:
        self.request.session[self.key] = self.state | state | {"language": self.language}
        return redirect(f"/signup/{self.agency.slug}/{page}?lang={self.language}")

    def lapse(self) -> HttpResponse:
        """Back to the start, saying so if that lost a change: they would think it was made."""
        return self.go(until=0, notice="lapsed" if self.request.method == "POST" else "")

    def show(self, page: str, problem: str = "", **context: Any) -> HttpResponse:
        words = WORDS[self.language]
        if notice := self.state.get("notice", ""):
            self.request.session[self.key] = self.state | {"notice": ""}
        if notice == "lapsed":
            problem, notice = problem or notice, ""
        notice = words.get(notice, "")
        context |= {"agency": self.agency, "language": self.language, "w": words, "notice": notice}
        return render(
            self.request, f"public/{page}.html", context | {"problem": words.get(problem)}
        )


@never_cache
@in_their_language
def start(request: HttpRequest, slug: str) -> HttpResponse:
    visit, adding = Visit(request, slug), "add" in request.GET
    if adding and visit.contact is None:
        return visit.lapse()
    address, checked = visit.field("address"), request.POST.getlist("agree")
    context: dict[str, Any] = {
        "adding": adding,
        "boxes": consent.boxes(visit.agency, visit.language),
        "links": consent.links(visit.agency, visit.language),
        "checked": checked,
    }
    if request.method != "POST":
        return visit.show("start", **context)
    try:
        agreed = None
        # A form may instead have the single box `consent`, for the channel in `how`.
        if checked or not visit.field("consent"):
            agreed = consent.agreed_to(visit.agency, visit.language, address, checked)
        code = codes.send_code(
            visit.agency,
            address,
            visit.field("how"),
            client_address(request),
            visit.language,
            agreed,
        )
    except Refusal as refusal:
        return visit.show("start", refusal.args[0], **context)
    # On a shared computer, the next person's address must not join the last one's record.
    return visit.go("code/", code=code.pk, until=time.time() + _OPEN_SECONDS if adding else 0)


@never_cache
@in_their_language
def verify(request: HttpRequest, slug: str) -> HttpResponse:
    visit = Visit(request, slug)
    asked = Code.objects.filter(agency=visit.agency, pk=visit.state.get("code", 0)).first()
    if asked is None:
        return visit.lapse()
    context: dict[str, Any] = {
        "address": readable(asked.address),
        "adding": visit.contact is not None,
    }
    if request.method != "POST":
        return visit.show("code", **context)
    try:
        code = codes.use_code(visit.agency, asked.pk, visit.field("code"))
        contact = records.admit(code, visit.language, visit.contact)
    except Refusal as refusal:
        return visit.show("code", refusal.args[0], **context)
    request.session.cycle_key()
    return visit.go("me/", contact=contact.pk, until=time.time() + _OPEN_SECONDS)


@never_cache
@in_their_language
def record(request: HttpRequest, slug: str) -> HttpResponse:
    visit, problem = Visit(request, slug), ""
    if visit.field("do") == "leave":
        return visit.go(until=0, code=0)
    if (contact := visit.contact) is None:
        return visit.lapse()
    if visit.field("do") == "delete":
        records.erase(contact)
        return visit.go(until=0, code=0, notice="deleted")
    shown = _posted(visit) if request.method == "POST" else _stored(contact)
    # Whoever has just switched the page's language most likely wants their alerts in it too.
    if request.method != "POST" and visit.state.get("language", visit.language) != visit.language:
        shown["language"] = visit.language
    if request.method == "POST":
        try:
            records.save(contact, **shown, dropped=request.POST.getlist("remove"))
            lost = records.homes_of(contact).filter(latitude=None).exists()
            return visit.go("me/", notice="" if lost else "saved")
        except Refusal as refusal:
            problem = refusal.args[0]
    places = Place.objects.filter(agency=visit.agency).exclude(kind=Place.Kind.ZONE)
    roads, homes = network_of(visit.agency), records.homes_of(contact)
    ground = {
        "tiles": settings.MAP_TILE_URL,
        "credit": settings.MAP_TILE_CREDIT,
        "shapes": [as_geojson(shapely.simplify(place.shape, 2e-4)) for place in places],
        "roads": f"/map/{slug}/{{z}}/{{x}}/{{y}}.svg?{roads.version}" if roads.bounds else "",
        "road_bounds": roads.bounds,
        "found": list(homes.values_list("latitude", "longitude")),
    }
    return visit.show(
        "record",
        problem,
        form=shown,
        points={
            records.key_of(one): f"{WORDS[visit.language][one.channel]}: {readable(one.address)}"
            for one in contact.points.all()
        },
        ground=ground,
        unfinished=not homes.exists(),
        unplaced=homes.filter(latitude=None),
        needs={kind: WORDS[visit.language][f"need_{kind}"] for kind in Need.Kind.values},
    )


def readable(address: str) -> str:
    if "@" in address or not address.startswith("+"):
        return address
    national = phonenumbers.PhoneNumberFormat.NATIONAL
    return phonenumbers.format_number(phonenumbers.parse(address), national)


def _posted(visit: Visit) -> dict[str, Any]:
    parts = ("street", "city", "pin")
    return {
        "name": visit.field("name"),
        "language": "es" if visit.field("language") == "es" else "en",
        "topics": visit.request.POST.getlist("topics"),
        "needs": visit.request.POST.getlist("needs"),
        "homes": [
            {part: visit.field(f"{part}{n}") for part in parts} for n in range(records.MAX_HOMES)
        ],
    }


def _stored(contact: Contact) -> dict[str, Any]:
    homes = [
        {"street": one.address, "city": one.city, "pin": records.pin_of(one)}
        for one in records.homes_of(contact)
    ]
    chosen = {"routine": contact.routine_opt_in, "weather": contact.subscriptions.exists()}
    return {
        "name": "" if contact.name == records.UNNAMED else contact.name,
        "language": contact.language,
        "topics": [topic for topic, wanted in chosen.items() if wanted],
        "needs": list(contact.needs.values_list("kind", flat=True)),
        "homes": (homes + [{}] * records.MAX_HOMES)[: records.MAX_HOMES],
    }
