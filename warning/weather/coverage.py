"""Which part of an agency an alert covers."""

import json
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import shapely

from directory.models import Agency, Place
from warning.weather.alerts.alert import Info

# County outlines are generalized, so nothing is decided by them within this of an edge.
_EDGE_DEGREES = 0.01
# Stands for the agency when a polygon covers it and no code of ours is listed.
BY_POLYGON = "polygon"


def as_geojson(shape: shapely.Geometry | None) -> dict[str, Any] | None:
    return None if shape is None else dict(json.loads(shapely.to_geojson(shape)))


def _same_county(code: str, ours: str) -> bool:
    """The first digit is a part of the county; zeros mean the whole state, or the nation."""
    return code[1:] in (ours[1:], f"{ours[1:3]}000", "00000")


def _joined(places: Iterable[Place]) -> shapely.Geometry:
    return shapely.union_all([place.shape for place in places])


class Territory:
    def __init__(self, agency: Agency) -> None:
        self.agency = agency

    @cached_property
    def counties(self) -> list[Place]:
        return list(Place.objects.filter(agency=self.agency, kind=Place.Kind.COUNTY))

    @cached_property
    def cities(self) -> list[Place]:
        return list(Place.objects.filter(agency=self.agency, kind=Place.Kind.CITY))

    @cached_property
    def outline(self) -> shapely.Geometry:
        return _joined(self.counties)

    def codes_in(self, info: Info) -> set[str]:
        counties = {c for c in self.agency.same_codes if any(_same_county(s, c) for s in info.same)}
        return counties | (set(info.ugc) & set(self.agency.zone_codes))

    def zones_in(self, info: Info) -> set[str]:
        """Empty if it is not for us. Its list of counties or waters decides, if it has one.

        A river's list is of its gauge's counties, which may leave out a bank that floods.
        """
        if (codes := self.codes_in(info)) or not (info.polygons and self.counties):
            return codes
        listed = (info.same and self.agency.same_codes) or (info.ugc and self.agency.zone_codes)
        area = shapely.union_all(info.polygons)
        if (listed and not info.is_river) or not area.intersects(self.outline):
            return set()
        only_a_sliver = listed and not area.intersects(self.outline.buffer(-_EDGE_DEGREES))
        return set() if only_a_sliver else {BY_POLYGON}

    def misses(self, info: Info) -> bool:
        """Its polygon covers none of our counties."""
        if not (info.polygons and self.counties):
            return False
        return bool(shapely.union_all(info.polygons).distance(self.outline) >= _EDGE_DEGREES)

    def counties_of(self, zones: set[str]) -> list[Place]:
        only_one = len(self.counties) == 1
        return [county for county in self.counties if county.code in zones or only_one]

    def area_of(self, info: Info, zones: set[str]) -> shapely.Geometry | None:
        if info.broken:
            return None
        if not info.polygons:
            return _joined(counties) if (counties := self.counties_of(zones)) else None
        area = shapely.union_all(info.polygons)
        return area if info.is_river else self.within(area, zones)

    def within(self, area: shapely.Geometry, zones: set[str]) -> shapely.Geometry:
        """Less those of our counties that are not among these."""
        kept = self.counties_of(zones)
        others = [c for c in self.counties if c not in kept and c.code and area.intersects(c.shape)]
        if not (kept and others):
            return area
        less = _joined(others).difference(_joined(kept).simplify(1e-3).buffer(_EDGE_DEGREES))
        parts = [part for part in shapely.get_parts(area.difference(less)) if part.area > 1e-9]
        return shapely.union_all(parts) if parts else area

    def cities_in(self, info: Info) -> list[str] | None:
        """None if it cannot be known: the alert has no polygon, or no limits are imported."""
        if not (info.polygons and self.cities):
            return None
        area = shapely.union_all(info.polygons)
        return [city.name for city in self.cities if area.intersects(city.shape)]
