"""What the console's maps are drawn on."""

from typing import Any

import shapely
from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse

from directory.models import Membership, Place
from directory.places.addresses.roads import network_of
from directory.places.roads.tiles import tile_response
from directory.sites.models import Facility
from warning.console.base import console, signed_in
from warning.sirens.models import Siren
from warning.weather.coverage import as_geojson


def simplified(area: shapely.Geometry | None) -> dict[str, Any] | None:
    """As GeoJSON, with no more detail than a screen can show."""
    return as_geojson(area and shapely.simplify(area, min(area.length / 5000, 1e-4)))


@console
def ground(request: HttpRequest, member: Membership) -> HttpResponse:
    agency, roads = member.agency, network_of(member.agency)
    facilities = Facility.objects.filter(agency=agency).exclude(latitude=None)
    return JsonResponse(
        {
            "tiles": settings.MAP_TILE_URL,
            "credit": settings.MAP_TILE_CREDIT,
            "roads": f"/console/roads/{{z}}/{{x}}/{{y}}.svg?{roads.version}"
            if roads.bounds
            else "",
            "road_bounds": roads.bounds,
            "places": [
                {
                    "name": one.name,
                    "slug": one.slug,
                    "kind": one.kind,
                    "status": one.status,
                    "shape": simplified(one.shape),
                }
                for one in Place.objects.filter(agency=agency)
            ],
            "sirens": [
                [s.latitude, s.longitude, str(s), s.alarm]
                for s in Siren.objects.filter(agency=agency)
            ],
            "facilities": list(facilities.values_list("latitude", "longitude", "name")),
        }
    )


@signed_in
def tile(request: HttpRequest, member: Membership, zoom: int, column: int, row: int) -> Any:
    return tile_response(request, member.agency, zoom, column, row)
