"""Areas as GeoJSON, checked so that a broken one is an error and never "everywhere"."""

from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from numpy.typing import NDArray

# One limit for places and call-outs, since a county's outline can become a call-out's area.
MAX_VERTICES = 500_000
METERS_PER_DEGREE = 111_195.0


def read_area(geojson: Any) -> shapely.Geometry:
    """Read a Polygon or MultiPolygon, or a Feature or collection of them."""
    try:
        outlines = _outlines(geojson)
        if sum(len(ring) for rings in outlines for ring in rings) > MAX_VERTICES:
            raise ValidationError(f"An area may have at most {MAX_VERTICES:,} vertices.")
        polygons = [_polygon(rings) for rings in outlines]
    except (KeyError, IndexError, TypeError, ValueError, OverflowError, RecursionError):
        raise ValidationError(
            "The area is not GeoJSON: each ring needs four or more [longitude, latitude] pairs."
        ) from None
    if not polygons:
        raise ValidationError("The area is empty.")
    return shapely.union_all(polygons)


def _outlines(geojson: Any) -> list[Any]:
    match geojson["type"]:
        case "Polygon":
            return [geojson["coordinates"]] if geojson["coordinates"] else []
        case "MultiPolygon":
            return list(geojson["coordinates"])
        case "Feature":
            return _outlines(geojson["geometry"])
        case "FeatureCollection":
            return [rings for feature in geojson["features"] for rings in _outlines(feature)]
        case "GeometryCollection":
            return [rings for part in geojson["geometries"] for rings in _outlines(part)]
    raise ValidationError("An area must be a GeoJSON Polygon or MultiPolygon.")


def _polygon(rings: Any) -> shapely.Polygon:
    shell, *holes = (np.array([pair[:2] for pair in ring], dtype=float) for ring in rings)
    for ring in (shell, *holes):
        if not (np.abs(ring) <= (180, 90)).all():
            raise ValidationError(
                "The area has a point off the globe. GeoJSON's order is longitude, then latitude."
            )
    polygon = shapely.Polygon(shell, holes)
    if polygon.convex_hull.area == 0:
        raise ValidationError("The area is empty: its outline encloses nothing.")
    if not polygon.is_valid:
        reason = shapely.is_valid_reason(polygon)
        raise ValidationError(f"The area's outline crosses itself or a hole ({reason}).")
    return polygon


def circle(latitude: float, longitude: float, meters: float) -> shapely.Polygon:
    """A polygon that holds the whole circle and at most 0.1% of the radius more."""
    angles = np.linspace(0, 2 * np.pi, 128, endpoint=False)
    degrees = meters / METERS_PER_DEGREE / np.cos(np.pi / 128)
    east = np.cos(angles) * degrees / np.cos(np.radians(latitude))
    return shapely.Polygon(np.column_stack([longitude + east, latitude + np.sin(angles) * degrees]))


def meters_from(origin: shapely.Point, longitudes: Any, latitudes: Any) -> NDArray[np.float64]:
    """Flat-earth distances, which are ample for ordering homes within a state."""
    east = (np.asarray(longitudes) - origin.x) * np.cos(np.radians(origin.y))
    return np.asarray(np.hypot(east, np.asarray(latitudes) - origin.y) * METERS_PER_DEGREE)


def wedge(
    latitude: float, longitude: float, meters: float, toward: float, spread: float
) -> shapely.Geometry:
    """What lies downwind, and within a tenth of that all around, since wind wavers."""
    bearings = np.radians(toward + np.linspace(-spread / 2, spread / 2, 65))
    degrees = meters / METERS_PER_DEGREE * 1.001
    east = np.sin(bearings) * degrees / np.cos(np.radians(latitude))
    arc = np.column_stack([longitude + east, latitude + np.cos(bearings) * degrees])
    fan = shapely.Polygon([(longitude, latitude), *arc])
    return fan.union(circle(latitude, longitude, meters / 10))
