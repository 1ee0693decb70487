"""Rings as valid areas. A flaw too small to hold a home is mended; a larger one is refused."""

import math
from collections import defaultdict

import numpy as np
import shapely
from django.core.exceptions import ValidationError

from directory.formats.geometry import METERS_PER_DEGREE
from directory.places.readers.projection import Pairs

SLIVER_METERS = 10
# GIS programs allow rings that touch themselves, and digitizing leaves specks of loops.
HARMLESS_CHANGE = 1e-4
_MAX_CROSSINGS = 10_000


def with_holes(rings: list[Pairs], mended: list[str]) -> shapely.Geometry:
    """The first ring less the others. What was mended is added to the list."""
    if min(map(len, rings)) > 3 and (whole := shapely.Polygon(rings[0], rings[1:])).is_valid:
        return whole
    outer, *holes = (_filled(ring, mended) for ring in rings)
    if not holes:
        return outer
    inner = shapely.union_all(holes)
    if not (spill := inner.difference(outer)).is_empty:
        if not _is_harmless(spill, outer):
            raise ValidationError(f"One of its holes lies outside its outline {_near(spill)}.")
        mended.append(f"a hole that crossed the outline {_near(spill)}")
    return outer.difference(inner)


def nested(rings: list[Pairs], mended: list[str]) -> shapely.Geometry:
    """Shells and holes in any order: a ring within a shell is a hole, and within a hole a shell."""
    filled = (_filled(ring, mended) for ring in rings)
    # A ring that is given twice must not be its own hole.
    distinct = {shapely.normalize(shape).wkb: shape for shape in filled if not shape.is_empty}
    shapes = sorted(distinct.values(), key=lambda shape: -shape.area)
    if len(shapes) < 2:
        return shapely.union_all(shapes)
    holes_of: dict[int, list[shapely.Geometry]] = {}
    for index, parent in enumerate(_parents(shapes, mended)):
        if parent in holes_of:
            holes_of[parent].append(shapes[index])
        else:
            holes_of[index] = []
    return shapely.union_all(
        [shapes[index].difference(shapely.union_all(holes)) for index, holes in holes_of.items()]
    )


def _parents(shapes: list[shapely.Geometry], mended: list[str]) -> list[int]:
    """For each shape, largest first, the smallest that holds it; -1 if none does."""
    shapely.prepare(shapes)
    around = defaultdict(list)
    tree = shapely.STRtree(shapely.point_on_surface(shapes))
    for outer, inner in tree.query(shapes, "contains").T.tolist():
        if outer < inner:
            around[inner].append(outer)

    def holds(outer: shapely.Geometry, inner: shapely.Geometry) -> bool:
        # Two near copies of one ring are not a shell and its hole.
        if inner.area > outer.area / 2 and _is_sliver(outer.difference(inner)):
            return False
        if outer.covers(inner):
            return True
        spill = inner.difference(outer)
        if not _is_harmless(spill, inner):
            return False
        if not spill.is_empty:
            mended.append(f"a hole that crossed the outline {_near(spill)}")
        return True

    return [
        next((at for at in sorted(around[index], reverse=True) if holds(shapes[at], shape)), -1)
        for index, shape in enumerate(shapes)
    ]


def _filled(ring: Pairs, mended: list[str]) -> shapely.Geometry:
    if len(ring) < 3:
        if len(ring) and not _is_sliver(shapely.minimum_bounding_circle(shapely.MultiPoint(ring))):
            raise ValueError
        polygon = shapely.Polygon()
    elif (polygon := shapely.Polygon(ring)).is_valid:
        return polygon
    else:
        refuse_tangle(ring)
    # This keeps the ground in every loop, so no home on it is left out.
    fixed = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    if fixed.is_empty:
        if len(ring):
            mended.append(f"a sliver with no area {_near(shapely.Point(ring[0]))}")
        return fixed
    # A loop that runs backward, or over the same ground twice, upsets the ring's own area.
    doubt = abs(fixed.area - polygon.area)
    spot = _near(_flaw(polygon))
    if doubt > HARMLESS_CHANGE * fixed.area:
        faces = shapely.get_parts(shapely.polygonize([shapely.node(polygon.exterior)]))
        slivers = [face.area for face in faces if _is_sliver(face)]
        one_piece = len(faces) - len(slivers) < 2
        if not one_piece and doubt > 2 * sum(slivers) + HARMLESS_CHANGE * fixed.area:
            raise ValidationError(
                f"Its outline crosses itself {spot}, so it is unclear who is inside."
            )
    mended.append(f"an outline that touched or crossed itself {spot}")
    return fixed


def refuse_tangle(ring: Pairs) -> None:
    """Corners in the wrong order cross millions of times, and mending them would take hours."""
    if len(ring) < 150:
        return
    ends = np.stack([ring, np.roll(ring, 1, axis=0)], axis=1)
    edges = shapely.linestrings(ends[(ends[:, 0] != ends[:, 1]).any(axis=1)])
    tree, crossings, step = shapely.STRtree(edges), 0, 5_000_000 // len(ring) + 1
    for start in range(0, len(edges), step):
        some = edges[start : start + step]
        # Each edge meets itself and its two neighbors.
        crossings += tree.query(some, "intersects").shape[1] - 3 * len(some)
        # Rounding makes a detailed edge touch itself often, but only close by.
        if crossings > _MAX_CROSSINGS + 10 * len(edges):
            raise ValidationError("Its outline crosses itself thousands of times.")


def _is_harmless(flaw: shapely.Geometry, whole: shapely.Geometry) -> bool:
    return flaw.area <= HARMLESS_CHANGE * whole.area or _is_sliver(flaw)


def _is_sliver(shape: shapely.Geometry) -> bool:
    """Whether it is nowhere as wide as a small house."""
    if not shape.area:
        return True
    squeeze = max(math.cos(math.radians(shape.bounds[1])), 0.1)
    flat = shapely.transform(shape, lambda xy: xy * (squeeze, 1) * METERS_PER_DEGREE)
    radius = SLIVER_METERS / 2
    return bool(flat.area <= radius * flat.length and flat.buffer(-radius).is_empty)


def _flaw(polygon: shapely.Polygon) -> shapely.Point:
    """GEOS gives the place only in words: "Self-intersection[-84.5 39.1]"."""
    numbers = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").split()
    return shapely.Point(list(map(float, numbers[:2])) or polygon.exterior.coords[0])


def _near(shape: shapely.Geometry) -> str:
    spot = shape.representative_point()
    return f"near {spot.y:.5f}, {spot.x:.5f}"
