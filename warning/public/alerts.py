"""The current public alerts, as a page, a map and two feeds."""

from typing import Any

import shapely
from django.conf import settings
from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.cache import patch_cache_control
from django.utils.feedgenerator import Atom1Feed
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page

from directory.models import Agency
from directory.places.boundaries.storing import as_geojson
from directory.places.roads.tiles import tile_response
from directory.places.search.locating import MAX_QUERY
from warning.public import affected
from warning.public.board import HEIGHT, SECONDS, WIDTH, Item, board_of
from warning.public.language import in_their_language, language_of
from warning.public.words import WORDS
from warning.weather.alerts.standards import standard_for
from warning.weather.models import WeatherEvent
from warning.weather.words.prose import paragraphs


@gzip_page
@in_their_language
def page(request: HttpRequest, slug: str) -> HttpResponse:
    board, language = board_of(slug), language_of(request)
    typed = request.GET.get("address", "").strip()[:MAX_QUERY]
    context = {
        "agency": board.agency,
        "board": board,
        "items": board.items,
        "size": (WIDTH, HEIGHT),
        "typed": typed,
        "verdict": affected.check(board, typed, request.GET.get("choice", "")) if typed else None,
        "language": language,
        "w": WORDS[language],
    }
    with timezone.override(board.agency.zone):
        response = render(request, "public/alerts.html", context)
    patch_cache_control(response, max_age=SECONDS, **{"private" if typed else "public": True})
    return response


@gzip_page
@cache_control(public=True, max_age=SECONDS)
def drawing(request: HttpRequest, slug: str) -> HttpResponse:
    if not (drawn := board_of(slug).drawing):
        raise Http404
    return HttpResponse(drawn, "image/svg+xml")


def tile(request: HttpRequest, slug: str, zoom: int, column: int, row: int) -> HttpResponse:
    return tile_response(request, get_object_or_404(Agency, slug=slug), zoom, column, row)


def _link(slug: str) -> str:
    return f"{settings.PUBLIC_URL}/alerts/{slug}/"


@cache_control(public=True, max_age=SECONDS)
def feed(request: HttpRequest, slug: str) -> HttpResponse:
    board, link = board_of(slug), _link(slug)
    atom = Atom1Feed(f"{board.agency}: current alerts", link, "", author_name=str(board.agency))
    messages = [message for item in board.items for message in item.messages]
    for one in sorted(messages, key=lambda message: message.at, reverse=True):
        words = " ".join("".join(c if c.isprintable() else " " for c in one.en).split())
        atom.add_item(words, link, "", unique_id=f"{link}#{one.id}", updateddate=one.at)
    return HttpResponse(atom.writeString("utf-8"), atom.content_type)


@gzip_page
@cache_control(public=True, max_age=SECONDS)
def geojson(request: HttpRequest, slug: str) -> HttpResponse:
    """Only what is in force. Anyone's map may read it."""
    features = [_feature(item, slug) for item in board_of(slug).items if item.in_force]
    return JsonResponse(
        {"type": "FeatureCollection", "features": features},
        content_type="application/geo+json",
        headers={"Access-Control-Allow-Origin": "*"},
    )


def _feature(item: Item, slug: str) -> dict[str, Any]:
    latest = item.messages[0]
    area = None if item.area is None else as_geojson(shapely.simplify(item.area, 1e-5))
    properties = {
        "kind": item.kind,
        "status": item.status if item.kind == "zone" else None,
        "title": item.title.en if item.title else None,
        "text": latest.en,
        "text_es": latest.es or None,
        "updated": latest.at,
        "url": f"{_link(slug)}#{item.id}",
        "earlier": [{"text": one.en, "at": one.at} for one in item.messages[1:]],
    }
    return {"type": "Feature", "id": item.id, "geometry": area, "properties": properties}


def _load_event(pk: int) -> WeatherEvent:
    told = WeatherEvent.objects.filter(round__gt=0).select_related("agency")
    return get_object_or_404(told.defer("area", "covered"), pk=pk)


@gzip_page
@cache_control(public=True, max_age=SECONDS)
@in_their_language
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
