"""The area that a call-out names, and the homes in it."""

import math
import time
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet
from numpy.typing import NDArray

from directory.base.bulk import columns
from directory.formats.geometry import METERS_PER_DEGREE, circle, meters_from, read_area
from directory.models import Agency, Contact, Location, Place
from directory.sites.models import Facility

AREA_KEYS = ("area", "circle", "places")
FAR_KM = 100
# County outlines are generalized, so an area may lie a little outside one and still be ours.
_EDGE_DEGREES = 0.02


class Scene(NamedTuple):
    area: shapely.Geometry
    hazard: shapely.Point


class Homes(NamedTuple):
    """Columns, with a row for each home. Someone with no home has the id 0."""

    contact: NDArray[np.int64]
    id: NDArray[np.int64]
    longitude: NDArray[np.float64]
    latitude: NDArray[np.float64]
    # As typed. It is read only for a head count.
    city: NDArray[Any]

    @classmethod
    def of(cls, rows: QuerySet[Location], cities: bool = False) -> "Homes":
        kinds: dict[str, type] = {"contact": int, "id": int, "longitude": float, "latitude": float}
        found = columns(rows, **kinds | ({"city": str} if cities else {}))
        return cls._make(found if cities else [*found, np.full(len(found[0]), "", object)])

    @classmethod
    def unknown(cls, contacts: NDArray[np.int64]) -> "Homes":
        blanks = [np.full(len(contacts), blank) for blank in (0, np.nan, np.nan)]
        return cls._make([contacts, *blanks, np.full(len(contacts), "", object)])

    @classmethod
    def joined(cls, parts: Iterable["Homes"]) -> "Homes":
        return cls._make(map(np.concatenate, zip(*parts, strict=True)))

    def take(self, which: NDArray[Any]) -> "Homes":
        return Homes._make(column[which] for column in self)


def area_of(agency: Agency, to: dict[str, Any]) -> shapely.Geometry | None:
    parts = []
    if "area" in to:
        parts.append(read_area(to["area"]))
    if "circle" in to:
        parts.append(circle(*center_of(agency, to["circle"]), to["circle"]["meters"]))
    for part in parts:
        _refuse_if_far(agency, part)
    parts += [p.shape for p in Place.objects.filter(agency=agency, slug__in=to.get("places", []))]
    return shapely.union_all(parts) if parts else None


def scene_of(agency: Agency, to: dict[str, Any]) -> Scene | None:
    area = area_of(agency, to)
    return None if area is None else Scene(area, hazard_of(agency, to, area))


def hazard_of(agency: Agency, to: dict[str, Any], area: shapely.Geometry) -> shapely.Point:
    spot = to.get("hazard") or to.get("circle")
    return shapely.Point(center_of(agency, spot)[::-1]) if spot else area.centroid


def center_of(agency: Agency, spot: dict[str, Any]) -> tuple[float, float]:
    if "facility" not in spot:
        return spot["latitude"], spot["longitude"]
    facility = Facility.objects.filter(agency=agency, slug=spot["facility"]).first()
    if facility is None:
        raise ValidationError(f"There is no facility “{spot['facility']}”.")
    if facility.latitude is None or facility.longitude is None:
        raise ValidationError(f"{facility} has no coordinates; give a latitude and longitude.")
    return facility.latitude, facility.longitude


def _refuse_if_far(agency: Agency, area: shapely.Geometry) -> None:
    hint = "Check that each point is longitude first, then latitude."
    counties = Place.objects.filter(agency=agency, kind=Place.Kind.COUNTY)
    if distances := [area.distance(county.shape) for county in counties]:
        if min(distances) > _EDGE_DEGREES:
            raise ValidationError(f"The area lies wholly outside {agency}'s boundary. {hint}")
        return
    placed = Location.objects.filter(agency=agency, latitude__isnull=False)
    near = _in_box(agency, area, FAR_KM * 1000 / METERS_PER_DEGREE)
    if not near.exists() and placed.exists():
        raise ValidationError(f"The area is far from every contact of {agency}. {hint}")


def _in_box(agency: Agency, area: shapely.Geometry, margin: float = 0) -> Any:
    west, south, east, north = area.bounds
    return _between(agency, west - margin, south - margin, east + margin, north + margin)


def _between(agency: Agency, west: float, south: float, east: float, north: float) -> Any:
    return Location.objects.order_by().filter(
        agency=agency, latitude__range=(south, north), longitude__range=(west, east)
    )


def find_homes(
    agency: Agency,
    area: shapely.Geometry,
    hazard: shapely.Point,
    meters: float = math.inf,
    cities: bool = False,
) -> Homes:
    """Those in the area and this near the hazard, nearest first."""
    rows = _in_box(agency, area)
    shapely.prepare(area)
    if meters < math.inf:
        north = meters / METERS_PER_DEGREE * 1.001
        east = north / math.cos(math.radians(hazard.y))
        rows = _between(
            agency,
            *np.maximum(area.bounds[:2], (hazard.x - east, hazard.y - north)),
            *np.minimum(area.bounds[2:], (hazard.x + east, hazard.y + north)),
        )
    homes = Homes.of(rows, cities)
    inside = np.flatnonzero(shapely.intersects_xy(area, homes.longitude, homes.latitude))
    away = meters_from(hazard, homes.longitude[inside], homes.latitude[inside])
    order = np.lexsort((homes.id[inside], away))
    return homes.take(inside[order[away[order] <= meters]])


def has_more_homes(agency: Agency, area: shapely.Geometry, than: int) -> bool:
    """A quick guess, which errs toward yes."""
    return bool(_in_box(agency, area)[than:].exists())


def count_unplaced(agency: Agency) -> int:
    """People whom no area can find: residents, and anyone with an address, lacking coordinates."""
    key = f"unplaced:{agency.pk}"
    if (kept := cache.get(key)) is not None:
        return int(kept)
    locations, active = (
        Location.objects.filter(contact=OuterRef("pk")),
        Q(agency=agency, active=True),
    )
    addresses = Location.objects.filter(agency=agency, latitude=None).values("contact")
    began = time.monotonic()
    count = (
        Contact.objects.filter(active, ~Exists(locations), kind=Contact.Kind.RESIDENT).count()
        + Contact.objects.filter(active, pk__in=addresses)
        .exclude(Exists(locations.filter(latitude__isnull=False)))
        .count()
    )
    # It reads the whole directory. Where that is slow, a redrawn area need not wait again.
    if time.monotonic() - began > 0.25:
        cache.set(key, count, 60)
    return count
