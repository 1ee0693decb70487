"""A feature's geometry as a valid shape in degrees, or the reason that it is not one."""

from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import MAX_VERTICES, METERS_PER_DEGREE
from directory.places.boundaries.mending import nested, with_holes
from directory.places.readers.features import MALFORMED, check_vertices
from directory.places.readers.projection import Pairs, Projector
from directory.places.readers.shapes import area_vertices, members, polygons_of

DECIMALS = 7  # About a centimeter.
MAX_RINGS = 20_000
# Every call-out to a place and every map of it reads its whole outline.
THIN_ABOVE = 100_000
THIN_METERS = 2


class NotAnArea(Exception):
    """A point or a line, which files of areas often hold as well."""


class NoGround(ValidationError):
    """A shape that holds nobody, so a place loses nothing without it."""


def read_outline(
    geometry: Any, project: Projector, mended: list[str] | None = None
) -> shapely.Geometry:
    """What had to be mended is added to `mended`."""
    mended = [] if mended is None else mended
    try:
        polygons = [rings for rings in polygons_of(geometry) if rings]
        if not polygons:
            if other := next(members(geometry), None):
                raise _not_an_area(str(other["type"]))
            raise NoGround("It has no shape.")
        check_vertices(area_vertices(geometry))
        if sum(map(len, polygons)) > MAX_RINGS:
            raise ValidationError(f"A shape may have at most {MAX_RINGS:,} rings. Simplify it.")
        fill = nested if geometry["type"] == "Rings" else with_holes
        shape = shapely.union_all(
            [fill([_ring(ring, project) for ring in rings], mended) for rings in polygons]
        )
    except (*MALFORMED, shapely.errors.GEOSException):
        raise ValidationError(
            "Its shape is broken: each ring needs three or more corners, each a pair of numbers."
        ) from None
    if shape.area == 0:
        raise NoGround("Its outline encloses nothing.")
    return shape


def _not_an_area(kind: str) -> Exception:
    if kind.removeprefix("Multi") in ("Point", "LineString"):
        return NotAnArea(f"It is a {kind}, not an area.")
    # It may be a part of a place, which must not be stored without it.
    return ValidationError(f"Its kind of shape, {kind:.30}, cannot be read.")


def _ring(positions: Any, project: Projector) -> Pairs:
    pairs = np.array([(x, y) for x, y, *_ in positions], dtype=float)
    if not np.isfinite(pairs).all():
        raise ValueError
    degrees = project(pairs) if len(pairs) else pairs
    if not (np.abs(degrees) < 1e10).all():
        raise ValidationError("Its coordinates do not fit the coordinate system.")
    return degrees.round(DECIMALS)


def thinned(shape: shapely.Geometry) -> tuple[shapely.Geometry, str]:
    """A very detailed shape without the vertices that barely bend its edge, and a note of it."""
    before = shapely.get_num_coordinates(shape)
    if before <= THIN_ABOVE:
        return shape, ""
    thin = shapely.simplify(shape, THIN_METERS / METERS_PER_DEGREE)
    thin = shapely.make_valid(thin, method="structure", keep_collapsed=False)
    after = shapely.get_num_coordinates(thin)
    if after > MAX_VERTICES:
        raise ValidationError(
            f"A place may keep at most {MAX_VERTICES:,} vertices, and this one needs {after:,} "
            f"to stay within {THIN_METERS} meters of its edge. Simplify it, or split it."
        )
    note = (
        f"Thinned from {before:,} vertices to {after:,}, "
        f"which moved its edge by at most {THIN_METERS} meters."
    )
    return thin, note if after < before else ""
