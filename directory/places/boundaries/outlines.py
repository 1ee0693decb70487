"""A feature's geometry as a valid shape in degrees, or the reason that it is not one."""

from functools import reduce
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import MAX_VERTICES
from directory.places.readers.projection import Pairs, Projector

DECIMALS = 7  # About a centimeter.
# GIS programs allow rings that touch themselves, and digitizing leaves specks of loops.
HARMLESS_CHANGE = 1e-4
MAX_RINGS = 5000


class NotAnArea(Exception):
    """A point or a line, which files of areas often hold as well."""


def read_outline(geometry: Any, project: Projector) -> shapely.Geometry:
    if not geometry:
        raise ValidationError("It has no shape.")
    try:
        polygons = _polygons(geometry)
        _check_limits([ring for rings in polygons for ring in rings])
        arrays = [[_ring(ring, project) for ring in rings] for rings in polygons]
        if geometry["type"] == "Rings":
            shape = _nested(arrays[0])
        else:
            shape = shapely.union_all([_with_holes(*rings) for rings in arrays])
    except (LookupError, TypeError, ValueError, OverflowError, RecursionError):
        raise ValidationError(
            "Its shape is broken: each ring needs three or more corners, each a pair of numbers."
        ) from None
    if shape.area == 0:
        raise ValidationError("Its outline encloses nothing.")
    return shape


def _polygons(geometry: Any) -> list[Any]:
    match geometry["type"]:
        case "Polygon" | "Rings":
            return [geometry["coordinates"]]
        case "MultiPolygon":
            return list(geometry["coordinates"])
        case "GeometryCollection":
            parts = [part for part in geometry["geometries"] if "Polygon" in part["type"]]
            if parts:
                return [rings for part in parts for rings in _polygons(part)]
    raise NotAnArea(f"It is a {geometry['type']!s:.30}, not an area.")


def _check_limits(rings: list[Any]) -> None:
    if len(rings) > MAX_RINGS or sum(map(len, rings)) > MAX_VERTICES:
        raise ValidationError(
            f"A place may have at most {MAX_VERTICES:,} vertices in {MAX_RINGS:,} rings. "
            "Simplify it."
        )


def _ring(positions: Any, project: Projector) -> Pairs:
    pairs = np.array([(x, y) for x, y, *_ in positions], dtype=float)
    if len(pairs) < 3 or not np.isfinite(pairs).all():
        raise ValueError
    degrees = project(pairs)
    if not (np.abs(degrees) < 1e10).all():
        raise ValidationError("Its coordinates do not fit the coordinate system.")
    return degrees.round(DECIMALS)


def _filled(ring: Pairs) -> shapely.Geometry:
    polygon = shapely.Polygon(ring)
    if polygon.is_valid:
        return polygon
    fixed = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    if abs(fixed.area - polygon.area) > HARMLESS_CHANGE * fixed.area:
        reason = shapely.is_valid_reason(polygon)
        raise ValidationError(f"Its outline crosses itself ({reason}).")
    return fixed


def _with_holes(shell: Pairs, *holes: Pairs) -> shapely.Geometry:
    outer = _filled(shell)
    if not holes:
        return outer
    inner = shapely.union_all([_filled(hole) for hole in holes])
    if inner.difference(outer).area > HARMLESS_CHANGE * outer.area:
        raise ValidationError("One of its holes lies outside its outline.")
    return outer.difference(inner)


def _nested(rings: list[Pairs]) -> shapely.Geometry:
    """From the largest ring down, one that lies within the area so far is a hole in it."""

    def add(area: shapely.Geometry, ring: shapely.Geometry) -> shapely.Geometry:
        is_hole = ring.difference(area).area <= HARMLESS_CHANGE * ring.area
        return area.difference(ring) if is_hole else area.union(ring)

    return reduce(add, sorted(map(_filled, rings), key=lambda ring: -ring.area))
