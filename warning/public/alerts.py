"""The current public alerts. In a surge, each web process asks the database four times a minute."""

from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.feedgenerator import Atom1Feed
from django.views.decorators.cache import cache_control
from django.views.decorators.vary import vary_on_headers

from directory.models import Agency
from notifications.audience.area import AREA_KEYS
from notifications.models import Kind, Mode, Notification, State
from warning.public.signup import language_of
from warning.public.words import WORDS
from warning.weather.alerts.standards import standard_for
from warning.weather.models import WeatherEvent
from warning.weather.standing import standing
from warning.weather.words.prose import paragraphs

SECONDS = 15


def _is_public(one: Notification) -> bool:
    """Only what went to an area: a message to a list of people is those people's business."""
    original = one
    while original.corrects:
        original = original.corrects
    return any(key in original.to for key in AREA_KEYS) and (
        one.corrects is not None or not one.reference.startswith("weather:")
    )


def _load(slug: str) -> tuple[Agency, list[dict[str, Any]]]:
    agency = get_object_or_404(Agency, slug=slug)
    callouts = Notification.objects.filter(
        agency=agency,
        kind=Kind.CALLOUT,
        mode=Mode.LIVE,
        category=Notification.Category.EMERGENCY,
        purpose="",
        state__in=[State.ACTIVE, State.COMPLETED],
        expires_at__gt=timezone.now(),
        corrections=None,
    ).select_related("corrects")
    items: list[dict[str, Any]] = [
        {
            "id": f"sent-{one.pk}",
            "at": one.started_at,
            "en": one.text,
            "es": one.translations.get("es"),
            "partial": True,
        }
        for one in filter(_is_public, callouts)
    ]
    items += [
        {
            "id": f"weather-{event.pk}",
            "at": event.issued_at,
            "en": f"{event.summary} {event.instruction}",
            "es": event.spanish,
            "link": f"/w/{event.pk}",
        }
        for event in standing(agency).filter(level__in=["watch", "warning"])
    ]
    return agency, sorted(items, key=lambda item: item["at"], reverse=True)


def _current(slug: str) -> Any:
    return cache.get_or_set(f"public:{slug}", lambda: _load(slug), SECONDS)


@cache_control(public=True, max_age=SECONDS)
@vary_on_headers("Accept-Language")
def page(request: HttpRequest, slug: str) -> HttpResponse:
    (agency, items), language = _current(slug), language_of(request)
    with timezone.override(agency.zone):
        context = {"agency": agency, "items": items, "language": language, "w": WORDS[language]}
        return render(request, "public/alerts.html", context)


@cache_control(public=True, max_age=SECONDS)
def feed(request: HttpRequest, slug: str) -> HttpResponse:
    (agency, items), link = _current(slug), f"{settings.PUBLIC_URL}/alerts/{slug}/"
    atom = Atom1Feed(f"{agency}: current alerts", link, "", author_name=str(agency))
    for item in items:
        words = " ".join("".join(c if c.isprintable() else " " for c in item["en"]).split())
        atom.add_item(words, link, "", unique_id=f"{link}#{item['id']}", updateddate=item["at"])
    return HttpResponse(atom.writeString("utf-8"), atom.content_type)


def _load_event(pk: int) -> WeatherEvent:
    told = WeatherEvent.objects.filter(round__gt=0).select_related("agency")
    return get_object_or_404(told.defer("area", "covered"), pk=pk)


@cache_control(public=True, max_age=SECONDS)
@vary_on_headers("Accept-Language")
def weather(request: HttpRequest, pk: int) -> HttpResponse:
    """The whole of one alert, to which a text links."""
    event: Any = cache.get_or_set(f"public:weather:{pk}", lambda: _load_event(pk), SECONDS)
    language = language_of(request)
    context = {
        "agency": event.agency,
        "event": event,
        "name": standard_for(event.name).name_es if language == "es" else event.name,
        "is_over": event.ends_at <= timezone.now(),
        "paragraphs": paragraphs(event.description),
        "language": language,
        "w": WORDS[language],
    }
    return render(request, "public/weather.html", context)
