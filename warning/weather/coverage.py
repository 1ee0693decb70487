"""Which part of an agency an alert covers."""

import json
from functools import cached_property
from typing import Any

import shapely

from directory.models import Agency, Place
from warning.weather.alerts.alert import Info

# County outlines are generalized, so near the edge the alert's own list of counties decides.
_EDGE_DEGREES = 0.01
# Stands for the agency when a polygon covers it and no code of ours is listed.
BY_POLYGON = "polygon"


def as_geojson(shape: shapely.Geometry | None) -> dict[str, Any] | None:
    return None if shape is None else dict(json.loads(shapely.to_geojson(shape)))


def _same_county(code: str, ours: str) -> bool:
    """The first digit is a part of the county; zeros mean the whole state, or the nation."""
    return code[1:] in (ours[1:], f"{ours[1:3]}000", "00000")


class Territory:
    def __init__(self, agency: Agency) -> None:
        self.agency = agency

    @cached_property
    def counties(self) -> list[Place]:
        return list(Place.objects.filter(agency=self.agency, kind=Place.Kind.COUNTY))

    @cached_property
    def outline(self) -> shapely.Geometry:
        return shapely.union_all([county.shape for county in self.counties])

    def codes_in(self, info: Info) -> set[str]:
        counties = {c for c in self.agency.same_codes if any(_same_county(s, c) for s in info.same)}
        return counties | (set(info.ugc) & set(self.agency.zone_codes))

    def zones_in(self, info: Info) -> set[str]:
        """By polygon when there is one, and otherwise by codes. Empty if it is not for us."""
        codes = self.codes_in(info)
        if not (info.polygons and self.counties):
            return codes
        area = shapely.union_all(info.polygons)
        if codes:
            return codes if area.distance(self.outline) < _EDGE_DEGREES else set()
        if not area.intersects(self.outline):
            return set()
        sliver = (info.same or info.ugc) and not area.intersects(
            self.outline.buffer(-_EDGE_DEGREES)
        )
        return set() if sliver else {BY_POLYGON}

    def counties_of(self, zones: set[str]) -> list[Place]:
        only_one = len(self.counties) == 1
        return [county for county in self.counties if county.code in zones or only_one]

    def area_of(self, info: Info, zones: set[str]) -> shapely.Geometry | None:
        if info.broken:
            return None
        shapes = info.polygons or [county.shape for county in self.counties_of(zones)]
        return shapely.union_all(shapes) if shapes else None

    def cities_in(self, info: Info) -> list[str] | None:
        """None if it cannot be known: the alert has no polygon, or no limits are imported."""
        cities = Place.objects.filter(agency=self.agency, kind=Place.Kind.CITY)
        if not (info.polygons and cities):
            return None
        area = shapely.union_all(info.polygons)
        return [city.name for city in cities if area.intersects(city.shape)]
