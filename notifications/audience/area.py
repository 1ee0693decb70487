"""The area that a call-out names, and the homes in it."""

import time
from itertools import islice
from typing import Any

import numpy as np
import shapely
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q
from numpy.typing import NDArray

from directory.formats.geometry import METERS_PER_DEGREE, circle, meters_from, read_area
from directory.models import Agency, Contact, Location, Place
from directory.sites.models import Facility

AREA_KEYS = ("area", "circle", "places")
FAR_KM = 100
# County outlines are generalized, so an area may lie a little outside one and still be ours.
_EDGE_DEGREES = 0.02


def area_of(agency: Agency, to: dict[str, Any]) -> shapely.Geometry | None:
    parts = []
    if "area" in to:
        parts.append(read_area(to["area"]))
    if "circle" in to:
        parts.append(circle(*_center(agency, to["circle"]), to["circle"]["meters"]))
    for part in parts:
        _refuse_if_far(agency, part)
    parts += [p.shape for p in Place.objects.filter(agency=agency, slug__in=to.get("places", []))]
    return shapely.union_all(parts) if parts else None


def hazard_of(agency: Agency, to: dict[str, Any], area: shapely.Geometry) -> shapely.Point:
    spot = to.get("hazard") or to.get("circle")
    return shapely.Point(_center(agency, spot)[::-1]) if spot else area.centroid


def _center(agency: Agency, spot: dict[str, Any]) -> tuple[float, float]:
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
    return Location.objects.order_by().filter(
        agency=agency,
        latitude__range=(south - margin, north + margin),
        longitude__range=(west - margin, east + margin),
    )


def homes_in(agency: Agency, area: shapely.Geometry, hazard: shapely.Point) -> NDArray[np.int64]:
    """Rows of (contact, location) inside the area or on its edge, nearest the hazard first."""
    rows = _in_box(agency, area).values_list("contact", "id", "longitude", "latitude")
    stream, blocks = rows.iterator(chunk_size=20_000), [np.empty((0, 4))]
    shapely.prepare(area)
    while batch := list(islice(stream, 20_000)):
        block = np.array(batch, dtype=float)
        blocks.append(block[shapely.intersects_xy(area, block[:, 2], block[:, 3])])
    homes = np.concatenate(blocks)
    order = np.argsort(meters_from(hazard, homes[:, 2], homes[:, 3]), kind="stable")
    return homes[order, :2].astype(np.int64)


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
